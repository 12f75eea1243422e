//! How long a plan will take, before it runs and while it does.
//!
//! A time is the logarithm to base two of nanoseconds for each arc, on the machine of the fit.
//! It is reckoned from counted work and never read from a clock, so that runs repeat.

use super::logarithm::log2;
use super::plan::Plan;
use super::shape::Shape;
use crate::graph::Imbalance;
use crate::number::integer::Width;
use crate::strategy::tuning::{
    FEATURES, FITS, LEAST_LEFT, MOST_LEFT, PACE_FEATURES, STEADY_LEFT, STEADY_PACE,
};

/// The time of a whole run from cold.
pub(super) fn whole<W: Width>(plan: Plan, shape: &Shape<W>) -> f64 {
    let terms = FEATURES.iter().zip(shape.features);
    FITS[plan as usize].typical_time
        + terms
            .map(|(feature, value)| feature.weights[plan as usize] * (value - feature.typical))
            .sum::<f64>()
}

/// The time of so much of a plan's work for each arc.
pub(super) fn time_of(plan: Plan, work: f64) -> f64 {
    log2(1.0 + work * FITS[plan as usize].step_nanoseconds)
}

/// How fast a run has been routing the supply.
#[derive(Default)]
pub(super) struct Pace {
    first: Option<Imbalance>,
    before: Imbalance,
    now: Imbalance,
}

impl Pace {
    pub(super) fn note(&mut self, left: Imbalance) {
        self.before = if self.first.is_some() { self.now } else { left };
        self.first.get_or_insert(left);
        self.now = left;
    }

    /// The share of the first imbalance that is left.
    pub(super) fn share_left(&self) -> f64 {
        let first = self.first.unwrap_or_default().amount;
        (self.now.amount as f64 + 1e-9) / (first as f64 + 1e-9)
    }

    /// The same share of the unbalanced nodes.
    pub(super) fn nodes_left(&self) -> f64 {
        self.now.nodes as f64 / self.first.unwrap_or_default().nodes.max(1) as f64
    }

    /// The features of `tuning::PACE_FEATURES` that follow the first three.
    pub(super) fn features(&self, nodes: usize) -> [f64; 4] {
        let ratio = |now: f64, before: f64| log2((now + 1e-9) / (before + 1e-9)).clamp(-3.0, 1.0);
        [
            log2(self.share_left()).clamp(-12.0, 2.0),
            ratio(self.now.amount as f64, self.before.amount as f64),
            log2((self.now.nodes + 1) as f64 / nodes as f64),
            ratio(self.now.nodes as f64, self.before.nodes as f64),
        ]
    }

    /// The time that is left of a run that was forecast to take `whole` and has taken `spent`.
    ///
    /// The bounds make a wrong forecast cost a constant factor: a run that drags on looks ever
    /// worse, and one that has hardly begun never looks hopeless.
    pub(super) fn time_left(&self, plan: Plan, whole: f64, spent: f64, nodes: usize) -> f64 {
        let values = [1.0, whole, spent].into_iter().chain(self.features(nodes));
        let terms = PACE_FEATURES.iter().zip(values);
        let left: f64 = terms
            .map(|(weights, value)| weights[plan as usize] * value)
            .sum();
        let least = spent + LEAST_LEFT[plan as usize];
        let is_steady = self.share_left() <= 0.5
            && self.now.amount as f64 <= STEADY_PACE * self.before.amount as f64;
        // A dual method shows early how it will fare. The others may only look worse by taking long.
        let most = match plan.is_dual() {
            true if is_steady => spent + STEADY_LEFT,
            true => spent.max(whole) + MOST_LEFT,
            false => spent.max(whole),
        };
        left.clamp(least, most)
    }
}
