//! Stars. Each leaf ships to or from one hub, and is joined both ways to all of them.

use crate::formats::generate::parameter::count;
use crate::formats::generate::{Family, Network, Random, Result};

#[derive(Debug, clap::Args)]
pub(crate) struct Star {
    /// The number of leaves
    #[arg(long, default_value_t = 16384, value_parser = count(1))]
    leaves: usize,
    /// The number of hubs
    #[arg(long, default_value_t = 1, value_parser = count(1))]
    hubs: usize,
}

impl Family for Star {
    fn build(&self, random: &mut Random, network: &mut Network) -> Result {
        network.set_nodes(self.hubs + self.leaves)?;
        for leaf in self.hubs..self.hubs + self.leaves {
            let (own_hub, supply) = (random.below(self.hubs), random.uniform(-100, 100));
            network.ship(leaf, own_hub, supply);
            for hub in 0..self.hubs {
                let needed = if hub == own_hub { supply.abs() } else { 0 };
                for (tail, head) in [(leaf, hub), (hub, leaf)] {
                    let capacity = needed + random.uniform(1, 100);
                    network.arc(tail, head, capacity, random.uniform(1, 1000))?;
                }
            }
        }
        Ok(())
    }
}
