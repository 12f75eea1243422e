//! Multiple-object tracking as a circulation (Zhang, Li and Nevatia, 2008). A unit of flow is a
//! track: it pays to enter and to leave, and gains from each detection and each short link.

use crate::formats::generate::parameter::{between, count};
use crate::formats::generate::plane::{Neighbours, Point, scatter, side_for};
use crate::formats::generate::{Family, Network, Random, Result};

// Costs are log-likelihoods, in the fixed point that trackers hand to integer solvers.
const ENTRY_COST: i64 = 50_000_000;
const BEST_DETECTION: i64 = -30_000_000;
const BEST_LINK: i64 = -50_000_000;
const COST_PER_DISTANCE: f64 = 600_000.0;
const COST_PER_SKIPPED_FRAME: i64 = 35_000_000;

const LINKS_PER_FRAME: usize = 2;
const STEP_DEVIATION: f64 = 15.0;
const REPLACED_PERCENT: usize = 2;
const CLUTTER_PERCENT: usize = 8;

#[derive(Debug, clap::Args)]
pub(crate) struct Tracking {
    /// The number of frames
    #[arg(long, default_value_t = 400, value_parser = count(1))]
    frames: usize,
    /// The detections in each frame
    #[arg(long, default_value_t = 50, value_parser = count(1))]
    objects: usize,
    /// How many frames ahead a link may reach
    #[arg(long, default_value_t = 2, value_parser = between(1, 100))]
    reach: usize,
}

impl Tracking {
    /// Objects wander, and now and then leave for good. Some are missed, and clutter is seen instead.
    fn detections(&self, random: &mut Random, side: f64) -> Vec<Point> {
        let mut objects = scatter(random, self.objects, side);
        let mut seen = Vec::with_capacity(self.frames * self.objects);
        for _ in 0..self.frames {
            random.shuffle(&mut objects);
            for object in &mut objects {
                let elsewhere = Point::random(random, side);
                let moved = object.jittered(random, STEP_DEVIATION, side);
                *object = if random.chance(REPLACED_PERCENT) {
                    elsewhere
                } else {
                    moved
                };
                seen.push(if random.chance(CLUTTER_PERCENT) {
                    elsewhere
                } else {
                    *object
                });
            }
        }
        seen
    }
}

impl Family for Tracking {
    fn build(&self, random: &mut Random, network: &mut Network) -> Result {
        let count = self.frames.saturating_mul(self.objects);
        network.set_nodes(count.saturating_add(1).saturating_mul(2))?;
        let (source, sink) = (0, 2 * count + 1);
        let (before, after) = (|seen: usize| 2 * seen + 1, |seen: usize| 2 * seen + 2);
        for seen in 0..count {
            let doubt = (2e6 * random.exponential()) as i64;
            network.arc(source, before(seen), 1, ENTRY_COST)?;
            network.arc(before(seen), after(seen), 1, BEST_DETECTION + doubt)?;
            network.arc(after(seen), sink, 1, ENTRY_COST)?;
        }

        let side = side_for(self.objects);
        let detections = self.detections(random, side);
        let frames: Vec<_> = (detections.chunks(self.objects))
            .map(|frame| Neighbours::new(frame, side))
            .collect();
        for (seen, &place) in detections.iter().enumerate() {
            let next = seen / self.objects + 1;
            for (skipped, frame) in frames[next..].iter().take(self.reach).enumerate() {
                for (object, distance) in frame.nearest(place, LINKS_PER_FRAME) {
                    let later = (next + skipped) * self.objects + object;
                    let cost = BEST_LINK
                        + (COST_PER_DISTANCE * distance) as i64
                        + COST_PER_SKIPPED_FRAME * skipped as i64;
                    network.arc(after(seen), before(later), 1, cost)?;
                }
            }
        }
        network.arc(sink, source, count as i64, 0)
    }
}
