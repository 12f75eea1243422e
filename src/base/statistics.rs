//! What a solve did.

use std::ops::AddAssign;
use std::time::Duration;

/// The methods that ran, the time of each phase, and each method's own counts.
#[derive(Clone, Debug, Default)]
pub struct Statistics {
    methods: Vec<&'static str>,
    times: Vec<(&'static str, Duration)>,
    counts: Vec<(&'static str, u64)>,
}

impl Statistics {
    /// The methods that ran, in the order that they started, joined by `+`.
    pub fn method(&self) -> String {
        if self.methods.is_empty() {
            "none".into()
        } else {
            self.methods.join("+")
        }
    }

    /// Each phase with its time.
    pub fn times(&self) -> impl Iterator<Item = (&'static str, Duration)> + '_ {
        self.times.iter().copied()
    }

    /// Each counter with its value.
    pub fn counts(&self) -> impl Iterator<Item = (&'static str, u64)> + '_ {
        self.counts.iter().copied()
    }

    pub(crate) fn add_method(&mut self, name: &'static str) {
        if !self.methods.contains(&name) && self.methods.try_reserve(1).is_ok() {
            self.methods.push(name);
        }
    }

    pub(crate) fn add_time(&mut self, phase: &'static str, time: Duration) {
        add(&mut self.times, phase, time);
    }

    pub(crate) fn add_count(&mut self, name: &'static str, count: u64) {
        add(&mut self.counts, name, count);
    }

    /// Takes in the methods and counts of another thread, whose times overlap these.
    pub(crate) fn add_counts_of(&mut self, other: &Statistics) {
        other.methods.iter().for_each(|name| self.add_method(name));
        other
            .counts()
            .for_each(|(name, count)| self.add_count(name, count));
    }
}

/// With no memory left a new entry is dropped, which is better than an abort.
fn add<V: AddAssign>(list: &mut Vec<(&'static str, V)>, name: &'static str, amount: V) {
    if let Some(entry) = list.iter_mut().find(|entry| entry.0 == name) {
        entry.1 += amount;
    } else if list.try_reserve(1).is_ok() {
        list.push((name, amount));
    }
}
