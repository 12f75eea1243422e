//! Seeded random numbers. PCG's output is fixed by its definition; the distributions are written
//! here because a crate's may change between versions, or call the system's `ln`.

use std::ops::Range;

use rand_pcg::Pcg64;
use rand_pcg::rand_core::Rng;

use super::arithmetic::ln;

/// A clone replays the stream.
#[derive(Clone)]
pub(super) struct Random(Pcg64);

impl Random {
    pub(super) fn new(seed: u64) -> Self {
        Self(Pcg64::new(seed.into(), 0))
    }

    /// A stream of its own, whose use leaves this one as it is.
    pub(super) fn fork(&mut self) -> Self {
        Self::new(self.0.next_u64())
    }

    /// The bias is below `bound` / 2^64.
    fn scaled(&mut self, bound: u64) -> u64 {
        ((u128::from(self.0.next_u64()) * u128::from(bound)) >> 64) as u64
    }

    pub(super) fn below(&mut self, bound: usize) -> usize {
        self.scaled(bound as u64) as usize
    }

    /// Both ends are included.
    pub(super) fn uniform(&mut self, least: i64, most: i64) -> i64 {
        debug_assert!(least <= most);
        least + self.scaled(most.abs_diff(least) + 1) as i64
    }

    pub(super) fn chance(&mut self, percent: usize) -> bool {
        self.below(100) < percent
    }

    /// Uniform in (0, 1).
    pub(super) fn fraction(&mut self) -> f64 {
        const STEPS: u64 = 1 << 52;
        (self.scaled(STEPS) as f64 + 0.5) / STEPS as f64
    }

    pub(super) fn exponential(&mut self) -> f64 {
        -ln(self.fraction())
    }

    /// A standard normal variate, by Marsaglia's polar method.
    pub(super) fn normal(&mut self) -> f64 {
        loop {
            let (x, y) = (2.0 * self.fraction() - 1.0, 2.0 * self.fraction() - 1.0);
            let square = x * x + y * y;
            if square < 1.0 {
                return x * (-2.0 * ln(square) / square).sqrt();
            }
        }
    }

    pub(super) fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }
}

/// Draws distinct numbers from a range, in constant time for each.
pub(super) struct Urn(Vec<usize>);

impl Urn {
    pub(super) fn new(range: Range<usize>) -> Self {
        Self(range.collect())
    }

    /// `count` distinct numbers in random order, or all if there are fewer. They are put back.
    pub(super) fn draw(&mut self, random: &mut Random, count: usize) -> &[usize] {
        let items = &mut self.0;
        let count = count.min(items.len());
        for drawn in 0..count {
            let pick = drawn + random.below(items.len() - drawn);
            items.swap(drawn, pick);
        }
        &items[..count]
    }
}
