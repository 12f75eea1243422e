//! Duals of problems whose constraints bound differences. The potentials are the times or places
//! that the user wants, and most arcs are unlimited.

use crate::formats::generate::network::NO_LIMIT;
use crate::formats::generate::parameter::{between, count};
use crate::formats::generate::{Family, Network, Random, Result};

#[derive(Debug, clap::Args)]
pub(crate) struct Project {
    /// The number of events
    #[arg(long, default_value_t = 10000, value_parser = count(2))]
    events: usize,
    /// How many events ahead an activity may end
    #[arg(long, default_value_t = 50, value_parser = count(1))]
    reach: usize,
    /// The percentage of activities that can be shortened at a price
    #[arg(long, default_value_t = 50, value_parser = between(0, 100))]
    crash_percent: usize,
}

impl Family for Project {
    /// An activity's arc costs minus its duration, and carries what a day less of it is worth.
    fn build(&self, random: &mut Random, network: &mut Network) -> Result {
        network.set_nodes(self.events)?;
        for event in 0..self.events - 1 {
            for _ in 0..3 {
                let end = (self.events - 1).min(event + 1 + random.below(self.reach));
                let mut duration = random.uniform(2, 100);
                network.ship(event, end, random.uniform(0, 3));
                if random.chance(self.crash_percent) {
                    network.arc(event, end, random.uniform(1, 20), -duration)?;
                    duration /= 2;
                }
                network.arc(event, end, NO_LIMIT, -duration)?;
            }
        }
        Ok(())
    }
}

#[derive(Debug, clap::Args)]
pub(crate) struct Placement {
    /// The number of rows, each of eight times as many cells
    #[arg(long, default_value_t = 32, value_parser = between(1, 4096))]
    rows: usize,
    /// The percentage of each row that is free
    #[arg(long, default_value_t = 20, value_parser = between(0, 90))]
    free_percent: usize,
}

impl Family for Placement {
    /// The least total width of the nets, with the order of each row's cells fixed. Each cell has
    /// a net, with a node for either end.
    fn build(&self, random: &mut Random, network: &mut Network) -> Result {
        const NET_REACH: f64 = 3.0;
        let (rows, columns) = (self.rows, 8 * self.rows);
        let (cells, origin) = (rows * columns, 3 * rows * columns);
        network.set_nodes(origin + 1)?;
        for row in 0..rows {
            let (mut previous, mut width, mut total) = (origin, 0, 0);
            for cell in row * columns..(row + 1) * columns {
                network.arc(previous, cell, NO_LIMIT, -width)?;
                (previous, width) = (cell, random.uniform(2, 20));
                total += width;
            }
            let length = total * 100 / (100 - self.free_percent as i64);
            network.arc(previous, origin, NO_LIMIT, length - width)?;
        }
        for cell in 0..cells {
            let (left, right) = (cells + 2 * cell, cells + 2 * cell + 1);
            network.ship(left, right, 1);
            let mut pin = cell;
            for _ in 0..2 + (1.5 * random.exponential()) as usize {
                let offset = random.uniform(0, 2);
                network.arc(left, pin, NO_LIMIT, offset)?;
                network.arc(pin, right, NO_LIMIT, -offset)?;
                let mut near = |place: usize, reach: f64, count: usize| {
                    ((place as f64 + 0.5 + reach * random.normal()) as usize).min(count - 1)
                };
                pin = near(cell / columns, NET_REACH, rows) * columns
                    + near(cell % columns, 4.0 * NET_REACH, columns);
            }
        }
        Ok(())
    }
}
