//! Circulations with no lower bounds, in which zero flow is feasible.

use crate::formats::generate::arithmetic::power;
use crate::formats::generate::parameter::{between, count, require};
use crate::formats::generate::random::Urn;
use crate::formats::generate::{Family, Network, Random, Result};

/// Joins each node of a torus to the next nodes in its row and its column. `draw` gives the
/// capacity and cost of an arc from its length.
fn torus(
    network: &mut Network,
    (columns, rows): (usize, usize),
    (row_reach, column_reach): (usize, usize),
    mut draw: impl FnMut(usize) -> (i64, i64),
) -> Result {
    let nodes = columns.saturating_mul(rows);
    network.set_nodes(nodes)?;
    for tail in 0..nodes {
        let column = tail % columns;
        let along = (1..=row_reach).map(|d| (d, tail - column + (column + d) % columns));
        let down = (1..=column_reach).map(|d| (d, (tail + d * columns) % nodes));
        for (length, head) in along.chain(down) {
            let (capacity, cost) = draw(length);
            network.arc(tail, head, capacity, cost)?;
        }
    }
    Ok(())
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum TorusPreset {
    /// Degree 10
    #[value(name = "30x30")]
    SmallSquare,
    /// Degree 10
    #[value(name = "180x5")]
    SmallLong,
    /// Degree 20
    #[value(name = "100x100")]
    LargeSquare,
    /// Degree 20
    #[value(name = "1000x10")]
    LargeLong,
}

#[derive(Debug, clap::Args)]
pub(crate) struct Torus {
    /// Columns x rows; sets whatever is not given
    #[arg(long, value_enum, default_value = "30x30")]
    preset: TorusPreset,
    /// The number of columns
    #[arg(long, value_parser = count(2))]
    columns: Option<usize>,
    /// The number of rows
    #[arg(long, value_parser = count(1))]
    rows: Option<usize>,
    /// The arcs that leave each node, up to half of them along its column
    #[arg(long, value_parser = between(1, 100))]
    degree: Option<usize>,
}

impl Family for Torus {
    fn build(&self, random: &mut Random, network: &mut Network) -> Result {
        let (columns, rows, degree) = match self.preset {
            TorusPreset::SmallSquare => (30, 30, 10),
            TorusPreset::SmallLong => (180, 5, 10),
            TorusPreset::LargeSquare => (100, 100, 20),
            TorusPreset::LargeLong => (1000, 10, 20),
        };
        let (columns, rows) = (self.columns.unwrap_or(columns), self.rows.unwrap_or(rows));
        let degree = self.degree.unwrap_or(degree);
        let column_reach = (degree / 2).min(rows - 1);
        let row_reach = degree - column_reach;
        require!(
            row_reach < columns,
            "--degree {degree} needs --columns above {row_reach}"
        );
        torus(
            network,
            (columns, rows),
            (row_reach, column_reach),
            |length| {
                let top = power(1.2, length).ceil() as i64;
                (random.uniform(0, top), random.uniform(-10000, 10000))
            },
        )
    }
}

#[derive(Debug, clap::Args)]
pub(crate) struct Mesh {
    /// The number of rows and of columns
    #[arg(long, default_value_t = 91, value_parser = count(2))]
    side: usize,
    /// How many nodes ahead each node reaches, in its row and in its column
    #[arg(long, default_value_t = 1, value_parser = count(1))]
    reach: usize,
}

impl Family for Mesh {
    fn build(&self, random: &mut Random, network: &mut Network) -> Result {
        let &Self { side, reach } = self;
        require!(reach < side, "--reach {reach} must be below --side {side}");
        torus(network, (side, side), (reach, reach), |length| {
            let capacity = (1 + random.below(1000)).div_ceil(length);
            (capacity as i64, random.uniform(-1000, 1000))
        })
    }
}

#[derive(Debug, clap::Args)]
pub(crate) struct Rlg {
    /// The nodes in each layer
    #[arg(long, default_value_t = 128, value_parser = count(3))]
    rows: usize,
    /// The number of layers
    #[arg(long, default_value_t = 64, value_parser = count(1))]
    columns: usize,
}

impl Family for Rlg {
    fn build(&self, random: &mut Random, network: &mut Network) -> Result {
        const END_CAPACITY: i64 = 30000;
        let rows = self.rows;
        network.set_nodes(rows.saturating_mul(self.columns).saturating_add(2))?;
        let node = |column: usize, row: usize| 1 + column * rows + row;
        let (source, sink) = (0, node(self.columns, 0));
        for row in 0..rows {
            network.arc(source, node(0, row), END_CAPACITY, 0)?;
        }
        let mut urn = Urn::new(0..rows);
        for column in 1..self.columns {
            for tail in node(column - 1, 0)..node(column, 0) {
                for &row in urn.draw(random, 3) {
                    network.arc(tail, node(column, row), random.uniform(1, 10000), 0)?;
                }
            }
        }
        for tail in sink - rows..sink {
            network.arc(tail, sink, END_CAPACITY, 0)?;
        }
        network.arc(sink, source, END_CAPACITY * rows as i64, -1)
    }
}
