//! GOTO, Goldberg's grid on a torus. Rows are dear and columns cheap; the rows are cut open
//! between a source and a sink, and one path through the whole grid can carry all the supply.

use crate::formats::generate::arithmetic::{power, root};
use crate::formats::generate::parameter::{amount, count, require};
use crate::formats::generate::{Family, Network, Random, Result};

const SOURCE: usize = 0;
const TOP_COLUMN_COST: i64 = 7;

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Preset {
    /// 8n arcs
    #[value(name = "8")]
    Eight,
    /// 16n arcs
    #[value(name = "16")]
    Sixteen,
    /// n⌊√n⌋ arcs
    I,
    /// n√n arcs
    Sr,
}

#[derive(Debug, clap::Args)]
pub(crate) struct Goto {
    /// Sets the number of arcs
    #[arg(long, value_enum, default_value = "8", ignore_case = true)]
    preset: Preset,
    /// The number of nodes, n
    #[arg(long, default_value_t = 2048, value_parser = count(15))]
    nodes: usize,
    /// The number of arcs, from 6n to n^(5/3)
    #[arg(long, conflicts_with = "preset")]
    arcs: Option<u32>,
    /// The top capacity
    #[arg(long, default_value_t = 16384, value_parser = amount(1))]
    max_capacity: i64,
    /// The top cost
    #[arg(long, default_value_t = 4096, value_parser = amount(1))]
    max_cost: i64,
}

#[derive(Clone, Copy)]
struct Layout {
    columns: usize,
    rows: usize,
    spare_nodes: usize,
    row_reach: usize,
    column_reach: usize,
}

impl Layout {
    /// The layout with the longest reaches whose arcs fit.
    fn new(nodes: usize, arcs: u64) -> Self {
        let rows = nodes / (root(nodes as f64, 3) as usize).pow(2);
        let mut layout = Self {
            columns: nodes / rows,
            rows,
            spare_nodes: nodes % rows,
            row_reach: 1,
            column_reach: 1,
        };
        let steps: [fn(usize, usize) -> _; 3] = [
            |_, k| ((k + 1) * (k + 1), k + 1),
            |dx, dy| (dx, dy + 1),
            |dx, dy| (dx + 1, dy),
        ];
        for step in steps {
            loop {
                let (row_reach, column_reach) = step(layout.row_reach, layout.column_reach);
                let wider = Self {
                    row_reach,
                    column_reach,
                    ..layout
                };
                if row_reach >= layout.columns || column_reach >= rows || wider.arcs() > arcs {
                    break;
                }
                layout = wider;
            }
        }
        layout
    }

    fn grid_nodes(&self) -> usize {
        self.columns * self.rows
    }

    fn sink(&self) -> usize {
        self.grid_nodes() - 1
    }

    /// All but the spare arcs.
    fn arcs(&self) -> u64 {
        let (grid, dx) = (self.grid_nodes() as u64, self.row_reach as u64);
        let (second_copies, loops) = (self.rows as u64 * dx * (dx + 1) / 2, 2 * dx);
        let spare_path = (self.spare_nodes + usize::from(self.spare_nodes > 0)) as u64;
        grid * (dx + self.column_reach as u64) + second_copies - loops + spare_path + grid - 1
    }
}

impl Goto {
    fn arcs(&self) -> Result<u64> {
        let n = self.nodes as u64;
        let arcs = self.arcs.map(u64::from).unwrap_or(match self.preset {
            Preset::Eight => 8 * n,
            Preset::Sixteen => 16 * n,
            Preset::I => n * n.isqrt(),
            Preset::Sr => u128::from(n).pow(3).isqrt() as u64,
        });
        require!(
            6 * n <= arcs && u128::from(arcs).pow(3) <= u128::from(n).saturating_pow(5),
            "{arcs} arcs are outside 6n..n^(5/3) for --nodes {n}"
        );
        Ok(arcs)
    }
}

impl Family for Goto {
    fn build(&self, random: &mut Random, network: &mut Network) -> Result {
        let arcs = self.arcs()?;
        network.set_nodes(self.nodes)?;
        let layout = Layout::new(self.nodes, arcs);
        let Layout {
            columns,
            rows,
            row_reach,
            column_reach,
            ..
        } = layout;
        let (grid, sink) = (layout.grid_nodes(), layout.sink());

        let decay = root(self.max_capacity as f64, row_reach.max(column_reach) + 2);
        let divisors: Vec<f64> = (0..row_reach).map(|k| power(decay, k)).collect();
        let capacity_at = |random: &mut Random, length: usize| {
            (random.uniform(1, self.max_capacity) as f64 / divisors[length - 1]).ceil() as i64
        };
        let spare_capacity = (self.max_capacity as f64).sqrt().ceil() as i64;
        let mut supply = spare_capacity;

        for tail in 0..grid {
            for length in 1..=row_reach {
                let capacity = capacity_at(random, length);
                let cost = random.uniform(0, self.max_cost - 1);
                let copies: &[_] = if tail % columns + length < columns {
                    &[(tail, tail + length)]
                } else {
                    &[(tail, sink), (SOURCE, tail + length - columns)]
                };
                for &(from, to) in copies.iter().filter(|(from, to)| from != to) {
                    supply += if to == sink { capacity } else { 0 };
                    network.arc(from, to, capacity, cost)?;
                }
            }
            for length in 1..=column_reach {
                let (head, capacity) = ((tail + length * columns) % grid, capacity_at(random, 1));
                network.arc(tail, head, capacity, random.uniform(0, TOP_COLUMN_COST))?;
            }
        }

        let mut tails = 0..grid;
        if layout.spare_nodes > 0 {
            tails = grid..self.nodes;
            let mut tail = SOURCE;
            for head in tails.clone().chain([sink]) {
                network.arc(tail, head, spare_capacity, self.max_cost / 2)?;
                tail = head;
            }
        }
        for _ in layout.arcs()..arcs {
            let tail = tails.start + random.below(tails.len());
            // Any grid node but the tail.
            let head = (tail + 1 + random.below(grid - usize::from(tail < grid))) % grid;
            let capacity = capacity_at(random, row_reach);
            network.arc(tail, head, capacity, random.uniform(0, TOP_COLUMN_COST))?;
        }

        let column_by_column = |step: usize| step % rows * columns + step / rows;
        for step in 1..grid {
            let (tail, head) = (column_by_column(step - 1), column_by_column(step));
            network.arc(tail, head, supply, self.max_cost / rows as i64)?;
        }
        network.ship(SOURCE, sink, supply);
        Ok(())
    }
}
