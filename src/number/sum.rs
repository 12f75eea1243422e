//! Sums of doubles with twice their precision (Knuth's two-sum).

use crate::base::memory::Zeroable;
use std::ops::Add;

/// `high + low`, where `high` is the nearest double. Fields compare in this order.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub(crate) struct Sum {
    high: f64,
    low: f64,
}

// SAFETY: it holds two doubles and nothing else.
unsafe impl Zeroable for Sum {}

impl Sum {
    pub(crate) fn value(self) -> f64 {
        self.high
    }

    fn of_two(left: f64, right: f64) -> Sum {
        let high = left + right;
        let right_part = high - left;
        let low = (left - (high - right_part)) + (right - right_part);
        Sum {
            high,
            low: if high.is_finite() { low } else { 0.0 },
        }
    }
}

impl Add<f64> for Sum {
    type Output = Sum;

    #[inline]
    fn add(self, term: f64) -> Sum {
        let sum = Sum::of_two(self.high, term);
        Sum::of_two(sum.high, sum.low + self.low)
    }
}
