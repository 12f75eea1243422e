//! `SolveCS2`, through which the phase unwrapper SNAPHU calls CS2.
//!
//! The nodes are the cells between the pixels, and a ground node that stands for every cell outside.
//! Each edge between two cells is a pair of opposite arcs. SNAPHU's arrays are read in place.

use super::host::Call;
use super::or_exit;
use crate::base::error::{Error, Halt};
use crate::base::memory;
use crate::problem::network::MOST_ARCS;
use crate::problem::view::{Arc, Arcs, BLOCK, Block, Fields, Ranges, Visitor};
use std::ffi::{c_int, c_long, c_schar, c_short, c_uint};
use std::ops::Range;

/// What SNAPHU lets an edge carry each way.
const CAPACITY: i64 = 200;

/// The cells of an image, which has one more row and one more column of pixels.
#[derive(Clone, Copy)]
struct Grid {
    rows: usize,
    columns: usize,
}

impl Grid {
    fn of_image(nrow: c_long, ncol: c_long) -> Result<Self, Error> {
        let most_pixels = (MOST_ARCS / 4) as c_long;
        if nrow < 1 || ncol < 1 || nrow.saturating_mul(ncol) > most_pixels {
            return Err(Error::Argument(format!(
                "the image is {nrow} by {ncol}; it must have from 1 to {most_pixels} pixels"
            )));
        }
        Ok(Grid {
            rows: nrow as usize - 1,
            columns: ncol as usize - 1,
        })
    }

    fn ground(self) -> usize {
        self.rows * self.columns
    }

    /// An index that has wrapped below zero is outside too.
    #[inline]
    fn node(self, row: usize, column: usize) -> usize {
        if row < self.rows && column < self.columns {
            row * self.columns + column
        } else {
            self.ground()
        }
    }

    fn edges(self) -> usize {
        2 * self.ground() + self.rows + self.columns
    }

    /// An edge's row and column in SNAPHU's arrays of costs and flows. The edges from left to right
    /// come first, and then those from top to bottom.
    fn place(self, edge: usize) -> (usize, usize) {
        match edge.checked_sub(self.ground() + self.rows) {
            None => (edge / (self.columns + 1), edge % (self.columns + 1)),
            Some(edge) => (self.rows + edge / self.columns, edge % self.columns),
        }
    }

    /// The cells that the edge at a place leads from and to.
    #[inline]
    fn ends(self, row: usize, column: usize) -> [usize; 2] {
        match row.checked_sub(self.rows) {
            None => [
                self.node(row, column.wrapping_sub(1)),
                self.node(row, column),
            ],
            Some(row) => [
                self.node(row.wrapping_sub(1), column),
                self.node(row, column),
            ],
        }
    }
}

/// The problem as a view. Edge `e` is arc `2 e`, and the arc against it follows.
struct Image<'a> {
    grid: Grid,
    residues: Vec<&'a [c_schar]>,
    costs: Vec<&'a [c_short]>,
    /// The ground's, which balances the residues.
    ground_supply: i64,
    ranges: Ranges<i64>,
}

impl<'a> Image<'a> {
    fn new(grid: Grid, residues: Vec<&'a [c_schar]>, costs: Vec<&'a [c_short]>) -> Self {
        let all_residues = residues.iter().copied().flatten();
        let ranges_of = |row: &&[c_short]| {
            let (least, most) = row
                .iter()
                .fold((c_short::MAX, c_short::MIN), |range, &cost| {
                    (range.0.min(cost), range.1.max(cost))
                });
            Ranges {
                cost: (least.into(), most.into()),
                lower: (0, 0),
                upper: (CAPACITY, CAPACITY),
                has_loops: grid.ground() == 0,
            }
        };
        let rows = costs.iter().filter(|row| !row.is_empty());
        Image {
            grid,
            ground_supply: -all_residues.map(|&residue| i64::from(residue)).sum::<i64>(),
            ranges: rows.map(ranges_of).fold(Ranges::empty(), Ranges::union),
            residues,
            costs,
        }
    }
}

impl Arcs<i64> for Image<'_> {
    fn nodes(&self) -> usize {
        self.grid.ground() + 1
    }

    fn count(&self) -> usize {
        2 * self.grid.edges()
    }

    fn ranges(&self) -> Ranges<i64> {
        self.ranges
    }

    fn supply(&self, node: usize) -> i64 {
        if node == self.grid.ground() {
            return self.ground_supply;
        }
        self.residues[node / self.grid.columns][node % self.grid.columns].into()
    }

    fn arc(&self, index: usize) -> Arc<i64> {
        let (row, column) = self.grid.place(index / 2);
        let (ends, cost) = (self.grid.ends(row, column), self.costs[row][column]);
        Arc::new(ends[index % 2], ends[1 - index % 2], CAPACITY, cost.into())
    }

    fn visit(&self, range: Range<usize>, _: Fields, visitor: Visitor<i64>) -> Result<(), Halt> {
        /// The edges in a block, which lies within one row.
        const EDGES: usize = BLOCK / 8;
        let (mut tail, mut head, mut cost) = ([[0; 2]; EDGES], [[0; 2]; EDGES], [[0; 2]; EDGES]);
        let mut first = range.start;
        while first < range.end {
            let (row, start) = self.grid.place(first / 2);
            let costs = &self.costs[row][start..];
            let edges = costs.len().min(EDGES);
            for (edge, &each_way) in costs[..edges].iter().enumerate() {
                let [from, to] = self.grid.ends(row, start + edge).map(|node| node as i32);
                (tail[edge], head[edge], cost[edge]) =
                    ([from, to], [to, from], [each_way.into(); 2]);
            }
            let part = first % 2..(2 * edges).min(first % 2 + range.end - first);
            let block = Block {
                nodes: self.nodes(),
                base: 0,
                tail: &tail.as_flattened()[part.clone()],
                head: &head.as_flattened()[part.clone()],
                lower: None,
                upper: Some(&[CAPACITY; 2 * EDGES][part.clone()]),
                cost: &cost.as_flattened()[part.clone()],
                supply: None,
            };
            visitor(first, &block)?;
            first += part.len();
        }
        Ok(())
    }
}

/// The rows of one of SNAPHU's arrays.
///
/// # Safety
/// `array` points to `count` rows of these lengths, which last as long as the result.
unsafe fn rows<'a, T>(
    array: *mut *mut T,
    count: usize,
    length: impl Fn(usize) -> usize,
) -> Result<Vec<&'a [T]>, Halt> {
    memory::collected((0..count).map(|row| match length(row) {
        0 => &[][..],
        // SAFETY: the caller's promise.
        length => unsafe { std::slice::from_raw_parts(*array.add(row), length) },
    }))
}

/// Stores the net flow on each edge in `*flows`. It frees both inputs and allocates the result with
/// the program's own functions.
///
/// # Safety
/// `residue` and `costs` are SNAPHU's arrays of row pointers for an image of this size.
#[unsafe(no_mangle)]
unsafe extern "C" fn SolveCS2(
    residue: *mut *mut c_schar,
    costs: *mut *mut c_short,
    nrow: c_long,
    ncol: c_long,
    _scale_factor: c_long,
    flows: *mut *mut *mut c_short,
) {
    let host = Call::of_this_entry_point().snaphu_memory();
    // SAFETY: the caller's promise; `Grid` gives only places inside those arrays, and the image is
    // dropped before they are freed.
    or_exit("SolveCS2", || unsafe {
        let (Some(free), Some(allocate)) = (host.free, host.allocate) else {
            return Err(Error::Argument(
                "the program lacks Free2DArray or Get2DRowColZeroMem, or hides their symbols"
                    .into(),
            ));
        };
        let grid = Grid::of_image(nrow, ncol)?;
        let edge_rows = 2 * grid.rows + 1;
        let image = Image::new(
            grid,
            rows(residue, grid.rows, |_| grid.columns)?,
            rows(costs, edge_rows, |row| {
                grid.columns + usize::from(row < grid.rows)
            })?,
        );
        let solution = super::solve_view(&image)?.map_err(|witness| {
            Error::Argument(format!("the problem is infeasible: {}", witness.message))
        })?;
        drop(image);
        free(residue.cast(), grid.rows as c_uint);
        free(costs.cast(), edge_rows as c_uint);

        let pointer_size = size_of::<*mut c_short>() as c_int;
        let result =
            allocate(nrow, ncol, pointer_size, size_of::<c_short>()).cast::<*mut c_short>();
        if result.is_null() {
            return Err(Error::Memory);
        }
        // The result starts as zeros.
        for (arc, amount) in solution.flow.carried() {
            let (row, column) = grid.place(arc / 2);
            *(*result.add(row)).add(column) +=
                if arc % 2 == 0 { amount } else { -amount } as c_short;
        }
        *flows = result;
        Ok(())
    });
}
