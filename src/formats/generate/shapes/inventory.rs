//! A supply chain expanded over time. One source feeds the plants, which ship through warehouses
//! to stores; every site can hold stock. Demand is seasonal and peaks above what the plants can
//! make. The source can also meet any demand directly, at the price of a lost sale.

use crate::formats::generate::arithmetic::sin_turns;
use crate::formats::generate::parameter::count;
use crate::formats::generate::plane::{Neighbours, scatter, side_for};
use crate::formats::generate::{Family, Network, Random, Result};

const SOURCE: usize = 0;
const STORES_PER_WAREHOUSE: usize = 8;
const STORES_PER_PLANT: usize = 40;
const SUPPLIERS_PER_SITE: usize = 3;
const MEAN_DEMAND: i64 = 50;
const PERIODS_PER_YEAR: f64 = 52.0;
const DISTANCE_PER_PERIOD: f64 = 300.0;
const LOST_SALE_COST: i64 = 5000;

#[derive(Debug, clap::Args)]
pub(crate) struct Inventory {
    /// The number of stores; there is a warehouse for every 8 and a plant for every 40
    #[arg(long, default_value_t = 160, value_parser = count(1))]
    stores: usize,
    /// The number of periods
    #[arg(long, default_value_t = 104, value_parser = count(1))]
    periods: usize,
}

/// An arc that is repeated in each period: a shipping lane or, from a site to itself, its stock.
struct Lane {
    from: usize,
    to: usize,
    delay: usize,
    capacity: i64,
    cost: i64,
}

/// `tiers` bounds the numbers of the plants, the warehouses and the stores.
fn lanes(random: &mut Random, tiers: [usize; 4]) -> Vec<Lane> {
    let stores = tiers[3] - tiers[2];
    let side = side_for(stores);
    let places = scatter(random, tiers[3], side);
    let mut lanes = Vec::new();
    for tier in 0..3 {
        let sites = tiers[tier]..tiers[tier + 1];
        let throughput = MEAN_DEMAND * (stores / sites.len()) as i64;
        // Plants have no suppliers.
        let first_supplier = tiers[tier.saturating_sub(1)];
        let suppliers = Neighbours::new(&places[first_supplier..sites.start], side);
        for site in sites {
            lanes.push(Lane {
                from: site,
                to: site,
                delay: 1,
                capacity: throughput * random.uniform(2, 8),
                cost: random.uniform(2, 10) * (tier as i64 + 1),
            });
            for (supplier, distance) in suppliers.nearest(places[site], SUPPLIERS_PER_SITE) {
                lanes.push(Lane {
                    from: first_supplier + supplier,
                    to: site,
                    delay: (distance / DISTANCE_PER_PERIOD) as usize,
                    capacity: random.uniform(throughput / 2, 2 * throughput),
                    cost: distance.ceil() as i64,
                });
            }
        }
    }
    lanes
}

impl Family for Inventory {
    fn build(&self, random: &mut Random, network: &mut Network) -> Result {
        let plants = self.stores.div_ceil(STORES_PER_PLANT);
        let first_store = plants + self.stores.div_ceil(STORES_PER_WAREHOUSE);
        let sites = first_store + self.stores;
        network.set_nodes(sites.saturating_mul(self.periods).saturating_add(1))?;
        let node = |period: usize, site: usize| 1 + period * sites + site;
        let lanes = lanes(random, [0, plants, first_store, sites]);
        let mean_output = MEAN_DEMAND * (self.stores / plants) as i64;

        for period in 0..self.periods {
            for plant in 0..plants {
                let output = random.uniform(mean_output * 9 / 10, mean_output * 13 / 10);
                network.arc(
                    SOURCE,
                    node(period, plant),
                    output,
                    random.uniform(100, 200),
                )?;
            }
            for lane in lanes
                .iter()
                .filter(|lane| period + lane.delay < self.periods)
            {
                let (tail, head) = (node(period, lane.from), node(period + lane.delay, lane.to));
                network.arc(tail, head, lane.capacity, lane.cost)?;
            }
            let season = 1.0 - 0.5 * sin_turns(period as f64 / PERIODS_PER_YEAR);
            for store in node(period, first_store)..node(period, sites) {
                let demand = (season * random.uniform(1, 2 * MEAN_DEMAND) as f64).ceil() as i64;
                network.ship(SOURCE, store, demand);
                network.arc(SOURCE, store, demand, LOST_SALE_COST)?;
            }
        }
        Ok(())
    }
}
