//! Models along one line of time. Each is nearly a path, so its trees are deep and its cycles long.

use crate::formats::generate::arithmetic::sin_turns;
use crate::formats::generate::network::NO_LIMIT;
use crate::formats::generate::parameter::{amount, between, count};
use crate::formats::generate::{Family, Network, Random, Result};

const HOURS_PER_DAY: f64 = 24.0;

/// Between a half and one and a half, over each day.
fn daily(hour: usize) -> f64 {
    1.0 + 0.5 * sin_turns(hour as f64 / HOURS_PER_DAY)
}

#[derive(Debug, clap::Args)]
pub(crate) struct LotSizing {
    /// The number of periods
    #[arg(long, default_value_t = 10000, value_parser = count(1))]
    periods: usize,
    /// The ways to produce in each period, such as regular time and overtime
    #[arg(long, default_value_t = 2, value_parser = between(1, 100))]
    modes: usize,
    /// The top cost of holding a unit for a period
    #[arg(long, default_value_t = 5, value_parser = amount(1))]
    max_holding: i64,
    /// The cost of delivering a unit a period late [default: it is not allowed]
    #[arg(long, value_parser = amount(1))]
    backlog: Option<i64>,
}

impl Family for LotSizing {
    fn build(&self, random: &mut Random, network: &mut Network) -> Result {
        let source = self.periods;
        network.set_nodes(source + 1)?;
        let mut spare = 0;
        for period in 0..self.periods {
            let mut cost = 0;
            for _ in 0..self.modes {
                let capacity = 1 + random.uniform(60, 120) / self.modes as i64;
                cost += random.uniform(100, 1000);
                spare += capacity;
                network.arc(source, period, capacity, cost)?;
            }
            let demand = random.uniform(0, 120).min(spare);
            spare -= demand;
            network.ship(source, period, demand);
            if period > 0 {
                network.arc(
                    period - 1,
                    period,
                    NO_LIMIT,
                    random.uniform(1, self.max_holding),
                )?;
                if let Some(cost) = self.backlog {
                    network.arc(period, period - 1, NO_LIMIT, cost)?;
                }
            }
        }
        Ok(())
    }
}

#[derive(Debug, clap::Args)]
pub(crate) struct Storage {
    /// The number of hours
    #[arg(long, default_value_t = 8760, value_parser = count(1))]
    hours: usize,
    /// The number of reservoirs, each of which releases into the next
    #[arg(long, default_value_t = 3, value_parser = count(1))]
    reservoirs: usize,
    /// About how many hours of release a reservoir holds
    #[arg(long, default_value_t = 100, value_parser = between(1, 1_000_000))]
    depth: usize,
}

impl Family for Storage {
    fn build(&self, random: &mut Random, network: &mut Network) -> Result {
        const RELEASE: i64 = 100;
        let sea = self.hours.saturating_mul(self.reservoirs);
        network.set_nodes(sea.saturating_add(1))?;
        let volume = RELEASE * self.depth as i64;
        let mut level = 0.0;
        for hour in 0..self.hours {
            level = 0.99 * level + 20.0 * random.normal();
            let price = (500.0 * daily(hour) + level).max(1.0) as i64;
            for reservoir in 0..self.reservoirs {
                let node = hour * self.reservoirs + reservoir;
                let below = if reservoir + 1 < self.reservoirs {
                    node + 1
                } else {
                    sea
                };
                network.ship(
                    node,
                    sea,
                    random.uniform(0, RELEASE / (1 + reservoir as i64)),
                );
                network.arc(node, below, RELEASE, -price * (4 + reservoir as i64 % 3))?;
                network.arc(node, below, NO_LIMIT, 0)?;
                if hour + 1 < self.hours {
                    network.arc(node, node + self.reservoirs, volume, 0)?;
                }
            }
        }
        Ok(())
    }
}

#[derive(Debug, clap::Args)]
pub(crate) struct Shifts {
    /// The number of hours
    #[arg(long, default_value_t = 8760, value_parser = count(1))]
    hours: usize,
    /// The longest shift
    #[arg(long, default_value_t = 10, value_parser = between(1, 1000))]
    longest: usize,
    /// The staff needed in an average hour
    #[arg(long, default_value_t = 50, value_parser = amount(1))]
    staff: i64,
}

impl Family for Shifts {
    /// The flow across each hour, less what returns idle, is the staff that the hour needs.
    fn build(&self, random: &mut Random, network: &mut Network) -> Result {
        network.set_nodes(self.hours + 1)?;
        for hour in 0..self.hours {
            let needed = daily(hour) * random.uniform(self.staff / 2, 3 * self.staff / 2) as f64;
            network.ship(hour, hour + 1, needed as i64);
            network.arc(hour + 1, hour, NO_LIMIT, 0)?;
            for length in self.longest.div_ceil(3)..=self.longest {
                let cost = 200 + length as i64 * random.uniform(90, 110);
                network.arc(hour, self.hours.min(hour + length), NO_LIMIT, cost)?;
            }
        }
        Ok(())
    }
}

#[derive(Debug, clap::Args)]
pub(crate) struct Intervals {
    /// The number of requests; there is a moment for every four
    #[arg(long, default_value_t = 40000, value_parser = count(1))]
    requests: usize,
    /// The mean length of a request, in moments
    #[arg(long, default_value_t = 50, value_parser = count(1))]
    length: usize,
    /// How many requests can be served at once
    #[arg(long, default_value_t = 40, value_parser = amount(1))]
    rooms: i64,
}

impl Family for Intervals {
    fn build(&self, random: &mut Random, network: &mut Network) -> Result {
        let last = self.requests.div_ceil(4);
        network.set_nodes(last + 1)?;
        network.ship(0, last, self.rooms);
        for moment in 0..last {
            network.arc(moment, moment + 1, self.rooms, 0)?;
        }
        for _ in 0..self.requests {
            let start = random.below(last);
            let end = last.min(start + 1 + (self.length as f64 * random.exponential()) as usize);
            network.arc(
                start,
                end,
                1,
                -((end - start) as i64) * random.uniform(50, 150),
            )?;
        }
        Ok(())
    }
}
