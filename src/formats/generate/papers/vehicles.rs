//! Vehicle scheduling with one depot (Löbel, 1996), on a random timetable. Each trip's end has a
//! vehicle to give and its start needs one; the depot can serve them all, at a high price.

use crate::formats::generate::parameter::{amount, count};
use crate::formats::generate::plane::{Point, scatter};
use crate::formats::generate::{Family, Network, Random, Result};

const STOPS: usize = 60;
const TOWN_SIDE: f64 = 30.0;
const TRAVEL_COST: i64 = 10;
const WAITING_COST: i64 = 2;
const DEPOT_COST: i64 = 100;
const VEHICLE_COST: i64 = 1_000_000;

#[derive(Debug, clap::Args)]
pub(crate) struct Vehicles {
    /// The number T of trips; there are 2T + 1 nodes
    #[arg(long, default_value_t = 1000, value_parser = count(1))]
    trips: usize,
    /// The most minutes between linked trips: 68 gives about 0.045 T² arcs, no limit 0.45 T²
    #[arg(long, value_parser = amount(0))]
    max_gap: Option<i64>,
}

struct Trip {
    from: Point,
    to: Point,
    departure: i64,
    arrival: i64,
}

fn minutes(from: Point, to: Point) -> i64 {
    from.distance(to).ceil() as i64
}

/// Sorted by departure.
fn timetable(random: &mut Random, trips: usize) -> Vec<Trip> {
    let stops = scatter(random, STOPS, TOWN_SIDE);
    let trip = |_| {
        let (from, to) = (stops[random.below(STOPS)], stops[random.below(STOPS)]);
        let departure = random.uniform(300, 1380);
        let arrival = departure + minutes(from, to) + random.uniform(10, 40);
        Trip {
            from,
            to,
            departure,
            arrival,
        }
    };
    let mut trips: Vec<Trip> = (0..trips).map(trip).collect();
    trips.sort_by_key(|trip| trip.departure);
    trips
}

impl Family for Vehicles {
    fn build(&self, random: &mut Random, network: &mut Network) -> Result {
        let (first_start, depot) = (self.trips, 2 * self.trips);
        network.set_nodes(depot + 1)?;
        let trips = timetable(random, self.trips);
        let centre = Point {
            x: TOWN_SIDE / 2.0,
            y: TOWN_SIDE / 2.0,
        };
        let depot_run = |stop| DEPOT_COST + TRAVEL_COST * minutes(centre, stop);

        for (end, trip) in trips.iter().enumerate() {
            network.ship(end, first_start + end, 1);
            network.arc(
                depot,
                first_start + end,
                1,
                VEHICLE_COST + depot_run(trip.from),
            )?;
            network.arc(end, depot, 1, depot_run(trip.to))?;
            let too_early = trips.partition_point(|next| next.departure < trip.arrival);
            for (start, next) in trips.iter().enumerate().skip(too_early) {
                let (gap, travel) = (next.departure - trip.arrival, minutes(trip.to, next.from));
                if self.max_gap.is_some_and(|most| gap > most) {
                    break;
                }
                if travel <= gap {
                    let cost = TRAVEL_COST * travel + WAITING_COST * (gap - travel);
                    network.arc(end, first_start + start, 1, cost)?;
                }
            }
        }
        Ok(())
    }
}
