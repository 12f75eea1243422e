//! GRIDGRAPH (Resende and Veiga, 1993): arcs run rightward and downward, and the supply is the
//! maximum flow from the first column to the last.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::formats::generate::parameter::{amount, count};
use crate::formats::generate::{Family, Network, Random, Result};

const NARROW_SIDE: usize = 16;

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Preset {
    /// As many rows as columns
    Square,
    /// 16 rows
    Long,
    /// 16 columns
    Wide,
}

#[derive(Debug, clap::Args)]
pub(crate) struct Grid {
    /// With --nodes, sets the rows and columns
    #[arg(long, value_enum, default_value = "square")]
    preset: Preset,
    /// About how many nodes the grid has
    #[arg(long, default_value_t = 16384, value_parser = count(32))]
    nodes: usize,
    /// The number of rows
    #[arg(long, value_parser = count(1))]
    rows: Option<usize>,
    /// The number of columns
    #[arg(long, value_parser = count(2))]
    columns: Option<usize>,
    /// The top capacity
    #[arg(long, default_value_t = 10000, value_parser = amount(1))]
    max_capacity: i64,
    /// The top cost
    #[arg(long, default_value_t = 10000, value_parser = amount(1))]
    max_cost: i64,
}

/// The capacity of the arc that leaves each node in each direction, or 0 if there is none.
struct Capacities {
    columns: usize,
    right: Vec<i64>,
    down: Vec<i64>,
}

impl Capacities {
    fn leaving(&self, node: usize) -> i64 {
        self.right[node] + self.down[node]
    }

    fn entering_last_column(&self, node: usize) -> i64 {
        self.right[node - 1] + node.checked_sub(self.columns).map_or(0, |up| self.down[up])
    }

    /// The network is planar with both ends on its outer face, so its least cut is a shortest
    /// path through the faces from top to bottom. Crossing an arc costs its capacity if the arc
    /// leaves the source's side, and nothing otherwise.
    fn maximum_flow(&self) -> i64 {
        let columns = self.columns;
        let rows = self.right.len() / columns;
        // Face (row, gap) lies above that row, and to the left of the column numbered `gap`.
        let mut settled = vec![false; rows * (columns + 1)];
        let mut heap: BinaryHeap<_> = (0..=columns).map(|gap| Reverse((0, 0, gap))).collect();
        while let Some(Reverse((cut, row, gap))) = heap.pop() {
            if row == rows {
                return cut;
            }
            if std::mem::replace(&mut settled[row * (columns + 1) + gap], true) {
                continue;
            }
            let node = row * columns + gap;
            let below = match gap {
                0 => self.leaving(node),
                _ if gap == columns => self.entering_last_column(node - 1),
                _ => self.right[node - 1],
            };
            heap.push(Reverse((cut + below, row + 1, gap)));
            if row > 0 {
                heap.push(Reverse((cut, row - 1, gap)));
                heap.push(Reverse((cut, row, (gap + 1).min(columns))));
                if gap > 0 {
                    heap.push(Reverse((cut + self.down[node - 1 - columns], row, gap - 1)));
                }
            }
        }
        unreachable!("every face has a way down")
    }
}

impl Family for Grid {
    fn build(&self, random: &mut Random, network: &mut Network) -> Result {
        let side = (self.nodes as f64).sqrt().round() as usize;
        let (rows, columns) = match self.preset {
            Preset::Square => (side, side),
            Preset::Long => (NARROW_SIDE, self.nodes / NARROW_SIDE),
            Preset::Wide => (self.nodes / NARROW_SIDE, NARROW_SIDE),
        };
        let (rows, columns) = (self.rows.unwrap_or(rows), self.columns.unwrap_or(columns));
        let grid = rows.saturating_mul(columns);
        network.set_nodes(grid.saturating_add(2))?;
        let (source, sink) = (grid, grid + 1);

        let mut costs = random.fork();
        let mut add = |tail, head, capacity| {
            let cost = costs.uniform(1, self.max_cost);
            network.arc(tail, head, capacity, cost)
        };
        let (mut right, mut down) = (vec![0; grid], vec![0; grid]);
        for node in (0..columns).flat_map(|column| (column..grid).step_by(columns)) {
            if (node + 1) % columns > 0 {
                right[node] = random.uniform(1, self.max_capacity);
                add(node, node + 1, right[node])?;
            }
            if node + columns < grid {
                down[node] = random.uniform(1, self.max_capacity);
                add(node, node + columns, down[node])?;
            }
        }
        let capacities = Capacities {
            columns,
            right,
            down,
        };
        for first in (0..grid).step_by(columns) {
            add(source, first, capacities.leaving(first))?;
        }
        for last in (columns - 1..grid).step_by(columns) {
            add(last, sink, capacities.entering_last_column(last))?;
        }
        network.ship(source, sink, capacities.maximum_flow());
        Ok(())
    }
}
