//! People in a town: where they go to school, and how they leave it.

use crate::formats::generate::network::NO_LIMIT;
use crate::formats::generate::parameter::{amount, between, count};
use crate::formats::generate::plane::{Neighbours, Point, scatter, side_for};
use crate::formats::generate::{Family, Network, Random, Result};

#[derive(Debug, clap::Args)]
pub(crate) struct Schools {
    /// The number of pupils
    #[arg(long, default_value_t = 20000, value_parser = count(1))]
    pupils: usize,
    /// The number of schools
    #[arg(long, default_value_t = 100, value_parser = count(1))]
    schools: usize,
    /// How many of the nearest schools a pupil may attend
    #[arg(long, default_value_t = 6, value_parser = count(1))]
    choices: usize,
    /// The places for every hundred pupils
    #[arg(long, default_value_t = 105, value_parser = between(1, 1000))]
    places: usize,
}

impl Family for Schools {
    /// Half of the pupils live in a few crowded quarters. One without a place costs a penalty.
    fn build(&self, random: &mut Random, network: &mut Network) -> Result {
        const UNPLACED: i64 = 1_000_000;
        let sink = self.pupils + self.schools;
        network.set_nodes(sink + 1)?;
        let side = side_for(self.pupils);
        let (sites, quarters) = (
            scatter(random, self.schools, side),
            scatter(random, 8, side),
        );
        let schools = Neighbours::new(&sites, side);
        for pupil in 0..self.pupils {
            let home = match quarters.get(random.below(2 * quarters.len())) {
                Some(quarter) => quarter.jittered(random, side / 8.0, side),
                None => Point::random(random, side),
            };
            network.ship(pupil, sink, 1);
            for (school, distance) in schools.nearest(home, self.choices) {
                network.arc(pupil, self.pupils + school, 1, distance as i64)?;
            }
            network.arc(pupil, sink, 1, UNPLACED)?;
        }
        let size = (self.pupils * self.places).div_ceil(100 * self.schools) as i64;
        for school in self.pupils..sink {
            network.arc(
                school,
                sink,
                random.uniform(size - size / 2, size + size / 2),
                0,
            )?;
        }
        Ok(())
    }
}

#[derive(Debug, clap::Args)]
pub(crate) struct Evacuation {
    /// The crossings along each side of the town
    #[arg(long, default_value_t = 20, value_parser = between(2, 4096))]
    side: usize,
    /// The number of time steps
    #[arg(long, default_value_t = 60, value_parser = count(1))]
    steps: usize,
    /// The most people who start at a crossing
    #[arg(long, default_value_t = 150, value_parser = amount(1))]
    people: i64,
}

impl Family for Evacuation {
    /// A street grid expanded over time, with exits on its edge. Leaving costs the time taken, and
    /// staying to the end a penalty.
    fn build(&self, random: &mut Random, network: &mut Network) -> Result {
        const STEP_COST: i64 = 10;
        let (side, crossings) = (self.side, self.side * self.side);
        let safety = crossings.saturating_mul(self.steps);
        network.set_nodes(safety.saturating_add(1))?;
        for crossing in 0..crossings {
            let (row, column) = (crossing / side, crossing % side);
            let node = |step: usize| step * crossings + crossing;
            network.ship(crossing, safety, random.uniform(0, self.people));
            for step in 1..self.steps {
                network.arc(node(step - 1), node(step), NO_LIMIT, STEP_COST)?;
            }
            network.arc(
                node(self.steps - 1),
                safety,
                NO_LIMIT,
                100 * STEP_COST * self.steps as i64,
            )?;
            let ways = [
                (row > 0, crossing.wrapping_sub(side)),
                (row + 1 < side, crossing + side),
                (column > 0, crossing.wrapping_sub(1)),
                (column + 1 < side, crossing + 1),
            ];
            for (is_inside, next) in ways {
                let (time, capacity) = (1 + random.below(3), random.uniform(5, 40));
                let cost = STEP_COST * time as i64 + random.uniform(1, 5);
                if is_inside || random.chance(30) {
                    for step in time..self.steps {
                        let head = if is_inside {
                            step * crossings + next
                        } else {
                            safety
                        };
                        network.arc(node(step - time), head, capacity, cost)?;
                    }
                }
            }
        }
        Ok(())
    }
}
