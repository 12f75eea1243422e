//! Reduced costs and bounds, in the type of flows.

use crate::number::amount::Amount;
use crate::problem::network::{Network, Number};

/// The share of its terms to which a real reduced cost is promised.
pub(super) const PROMISED: f64 = 1e-9;
/// The share of its terms below which a real reduced cost is rounding noise.
pub(super) const NOISE: f64 = 1e-13;

/// `cost - at_tail + at_head`. A real one within `tolerance` of its terms is zero.
#[inline]
pub(super) fn reduced<V: Amount>(cost: V, at_tail: V, at_head: V, tolerance: f64) -> V {
    let reduced = cost - (at_tail - at_head);
    let share = |term: V| tolerance * term.approximate().abs();
    if !V::IS_EXACT && reduced.approximate().abs() <= share(cost) + share(at_tail) + share(at_head)
    {
        V::ZERO
    } else {
        reduced
    }
}

#[inline]
pub(super) fn reduced_cost<T: Number>(
    network: &Network<T>,
    potential: &[T::Value],
    arc: usize,
    tolerance: f64,
) -> T::Value {
    let (tail, head) = network.ends(arc);
    reduced(
        network.cost[arc].to_value(),
        potential[tail],
        potential[head],
        tolerance,
    )
}

/// An arc's lower and upper bound, with `HUGE` for no limit.
#[inline]
pub(super) fn bounds<T: Number>(network: &Network<T>, arc: usize) -> (T::Value, T::Value) {
    let upper = network.upper_of(arc).map_or(Amount::HUGE, T::to_value);
    (network.lower_of(arc).to_value(), upper)
}

/// A cost or a potential as it is in the problem that minimises.
#[inline]
pub(super) fn oriented<V: Amount>(value: V, maximize: bool) -> V {
    if maximize { -value } else { value }
}
