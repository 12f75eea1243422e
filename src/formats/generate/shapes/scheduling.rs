//! Cluster scheduling in the manner of Quincy and Firmament. Each task sends one unit to the
//! sink: through a slot of a machine that it prefers, of a rack, or of any machine; or else
//! through its job's node, which means that it waits.

use crate::formats::generate::parameter::count;
use crate::formats::generate::random::Urn;
use crate::formats::generate::{Family, Network, Random, Result};

const SINK: usize = 0;
const CLUSTER: usize = 1;
const MACHINES_PER_RACK: usize = 40;
const TASKS_PER_JOB: usize = 100;

#[derive(Debug, clap::Args)]
pub(crate) struct Scheduling {
    /// The number of machines
    #[arg(long, default_value_t = 1000, value_parser = count(1))]
    machines: usize,
    /// The tasks that a machine can run
    #[arg(long, default_value_t = 12, value_parser = count(1))]
    slots: usize,
    /// The number of tasks [default: nine for every ten slots]
    #[arg(long, value_parser = count(1))]
    tasks: Option<usize>,
    /// How many machines each task prefers
    #[arg(long, default_value_t = 7, value_parser = count(0))]
    preferences: usize,
}

impl Family for Scheduling {
    fn build(&self, random: &mut Random, network: &mut Network) -> Result {
        let &Self {
            machines, slots, ..
        } = self;
        let all_slots = machines.saturating_mul(slots);
        let tasks = self.tasks.unwrap_or(all_slots - all_slots / 10);
        let (racks, jobs) = (
            machines.div_ceil(MACHINES_PER_RACK),
            tasks.div_ceil(TASKS_PER_JOB),
        );
        let parts = [racks, machines, all_slots, jobs, tasks];
        network.set_nodes(parts.into_iter().fold(2, usize::saturating_add))?;
        // Each machine is followed by its slots, and each job by its tasks.
        let rack_node = |rack: usize| 2 + rack;
        let machine_node = |machine: usize| rack_node(racks) + machine * (slots + 1);
        let job_node = |job: usize| machine_node(machines) + job * (TASKS_PER_JOB + 1);

        for rack in 0..racks {
            network.arc(
                CLUSTER,
                rack_node(rack),
                (MACHINES_PER_RACK * slots) as i64,
                0,
            )?;
        }
        for machine in 0..machines {
            let node = machine_node(machine);
            network.arc(
                rack_node(machine / MACHINES_PER_RACK),
                node,
                slots as i64,
                0,
            )?;
            for slot in 1..=slots {
                // A busier machine is dearer, which spreads the load.
                network.arc(node, node + slot, 1, 10 * (slot as i64 - 1))?;
                network.arc(node + slot, SINK, 1, 0)?;
            }
        }

        // A job's data lies on a run of machines, so its tasks compete for them.
        let run = self.preferences.max(2 * MACHINES_PER_RACK).min(machines);
        let mut offsets = Urn::new(0..run);
        for job in 0..jobs {
            let (waiting, size) = (
                job_node(job),
                TASKS_PER_JOB.min(tasks - job * TASKS_PER_JOB),
            );
            let (home, patience) = (random.below(machines), random.uniform(1500, 3000));
            network.arc(waiting, SINK, size as i64, 0)?;
            for task in waiting + 1..=waiting + size {
                network.ship(task, SINK, 1);
                network.arc(task, waiting, 1, patience + random.uniform(0, 500))?;
                network.arc(task, CLUSTER, 1, random.uniform(1000, 2000))?;
                let rack = rack_node(home / MACHINES_PER_RACK);
                network.arc(task, rack, 1, random.uniform(500, 1000))?;
                for offset in offsets.draw(random, self.preferences) {
                    let machine = machine_node((home + offset) % machines);
                    network.arc(task, machine, 1, random.uniform(0, 500))?;
                }
            }
        }
        Ok(())
    }
}
