//! `SolveCS2`, through which the phase unwrapper SNAPHU calls CS2.
//!
//! The nodes are the cells between the pixels, and a ground node that stands for every cell outside.
//! Each edge between two cells is a pair of opposite arcs.

use super::host::Call;
use super::or_exit;
use crate::base::error::Error;
use crate::base::memory;
use crate::problem::network::{MOST_ARCS, Network};
use crate::problem::outcome::Start;
use std::ffi::{c_int, c_long, c_schar, c_short, c_uint};

/// What SNAPHU lets an edge carry each way.
const CAPACITY: i32 = 200;

/// The cells of an image, which has one more row and one more column of pixels.
#[derive(Clone, Copy)]
struct Grid {
    rows: usize,
    columns: usize,
}

/// An edge, with its place in SNAPHU's arrays of costs and flows.
struct Edge {
    row: usize,
    column: usize,
    from: i32,
    to: i32,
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
    fn node(self, row: usize, column: usize) -> i32 {
        if row < self.rows && column < self.columns {
            (row * self.columns + column) as i32
        } else {
            self.ground() as i32
        }
    }

    fn arcs(self) -> usize {
        2 * (2 * self.ground() + self.rows + self.columns)
    }

    /// The edges from left to right, and then those from top to bottom.
    fn edges(self) -> impl Iterator<Item = Edge> {
        let across = places(self.rows, self.columns + 1).map(move |(row, column)| Edge {
            row,
            column,
            from: self.node(row, column.wrapping_sub(1)),
            to: self.node(row, column),
        });
        let down = places(self.rows + 1, self.columns).map(move |(row, column)| Edge {
            row: self.rows + row,
            column,
            from: self.node(row.wrapping_sub(1), column),
            to: self.node(row, column),
        });
        across.chain(down)
    }

    /// The residue of each cell, and then the ground's supply, which balances them.
    fn supplies(self, residue: impl Fn(usize, usize) -> i32) -> Result<Vec<i32>, Error> {
        let mut supply = memory::reserved(self.ground() + 1)?;
        supply.extend(places(self.rows, self.columns).map(|(row, column)| residue(row, column)));
        let total: i64 = supply.iter().copied().map(i64::from).sum();
        supply.push(i32::try_from(-total).map_err(|_| {
            Error::Overflow(format!("the residues sum to {total}, beyond 32 bits"))
        })?);
        Ok(supply)
    }
}

fn places(rows: usize, columns: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..rows).flat_map(move |row| (0..columns).map(move |column| (row, column)))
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
    // SAFETY: the caller's promise; `Grid` gives only places inside those arrays.
    or_exit("SolveCS2", || unsafe {
        let (Some(free), Some(allocate)) = (host.free, host.allocate) else {
            return Err(Error::Argument(
                "the program lacks Free2DArray or Get2DRowColZeroMem, or hides their symbols"
                    .into(),
            ));
        };
        let grid = Grid::of_image(nrow, ncol)?;
        let supply = grid.supplies(|row, column| (*(*residue.add(row)).add(column)).into())?;
        let by_arc = || memory::reserved::<i32>(grid.arcs());
        let (mut tail, mut head, mut cost) = (by_arc()?, by_arc()?, by_arc()?);
        for edge in grid.edges() {
            tail.extend([edge.from, edge.to]);
            head.extend([edge.to, edge.from]);
            cost.extend([i32::from(*(*costs.add(edge.row)).add(edge.column)); 2]);
        }
        free(residue.cast(), grid.rows as c_uint);
        free(costs.cast(), (2 * grid.rows + 1) as c_uint);

        let network = Network {
            nodes: supply.len(),
            base: 0,
            tail: &tail,
            head: &head,
            lower: None,
            upper: Some(&memory::filled(grid.arcs(), CAPACITY)?),
            cost: &cost,
            supply: Some(&supply),
        };
        let solution = super::solve(&network, Start::default())?.map_err(|witness| {
            Error::Argument(format!("the problem is infeasible: {}", witness.message))
        })?;

        let pointer_size = size_of::<*mut c_short>() as c_int;
        let result =
            allocate(nrow, ncol, pointer_size, size_of::<c_short>()).cast::<*mut c_short>();
        if result.is_null() {
            return Err(Error::Memory);
        }
        let mut amounts = solution.flows();
        for edge in grid.edges() {
            let (along, against) = (amounts.next().unwrap_or(0), amounts.next().unwrap_or(0));
            *(*result.add(edge.row)).add(edge.column) = (along - against) as c_short;
        }
        *flows = result;
        Ok(())
    });
}
