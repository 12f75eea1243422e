//! The point that the method moves, in floating point.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::{Point, Problem};
use crate::number::integer::{Int, Width};

#[derive(Clone, Copy, Default)]
pub(super) struct Arc {
    pub(super) tail: u32,
    pub(super) head: u32,
    pub(super) flow: f64,
    /// The capacity less the flow, kept apart so that it stays accurate when it is small.
    pub(super) room: f64,
    pub(super) reduced_cost: f64,
    /// The duals of the lower and upper bounds, the paper's `s` and `z`. Their difference is the
    /// reduced cost, or tends to it.
    pub(super) lower_slack: f64,
    pub(super) upper_slack: f64,
    /// How much flow a unit of potential across the arc moves: the paper's `D`.
    pub(super) weight: f64,
    /// Whether the last step suggests that the optimum has zero reduced cost here.
    pub(super) seems_tight: bool,
}

impl Arc {
    /// The value at the tail less that at the head.
    #[inline]
    pub(super) fn across(&self, values: &[f64]) -> f64 {
        values[self.tail as usize] - values[self.head as usize]
    }

    /// Books `amount` of flow along the arc in the excesses of its ends.
    #[inline]
    pub(super) fn carry(&self, amount: f64, excess: &mut [f64]) {
        excess[self.tail as usize] -= amount;
        excess[self.head as usize] += amount;
    }
}

pub(super) struct Iterate {
    pub(super) arcs: Vec<Arc>,
    pub(super) supply: Vec<f64>,
    pub(super) potential: Vec<f64>,
    /// The duality gap, or an estimate of it.
    pub(super) gap: f64,
}

impl Iterate {
    /// Zero flows and potentials. The step's own `start` moves them inside.
    pub(super) fn new<W: Width>(problem: &Problem<W>, context: &mut Context) -> Result<Self, Halt> {
        let mut arcs = memory::reserved(problem.arcs())?;
        context.for_each(problem.arcs(), |arc| {
            arcs.push(Arc {
                tail: problem.tail[arc],
                head: problem.head[arc],
                room: real(problem.capacity[arc]),
                reduced_cost: real(problem.cost[arc]),
                ..Arc::default()
            });
        })?;
        Ok(Iterate {
            arcs,
            supply: memory::collected(problem.supply.iter().map(|&supply| real(supply)))?,
            potential: memory::filled(problem.nodes(), 0.0)?,
            gap: f64::INFINITY,
        })
    }

    /// The nearest integer point.
    pub(super) fn rounded<W: Width>(&self, problem: &Problem<W>) -> Result<Point<W>, Halt> {
        let (amounts, most) = (
            self.arcs.iter().zip(&problem.capacity),
            problem.path_bound() << 1,
        );
        Ok(Point {
            flow: memory::collected(
                amounts.map(|(arc, &capacity)| whole(arc.flow + 0.5, W::ZERO, capacity)),
            )?,
            potential: memory::collected(
                self.potential
                    .iter()
                    .map(|&value| whole(value, -most, most)),
            )?,
        })
    }

    pub(super) fn move_potentials(&mut self, length: f64, direction: &[f64]) {
        for (potential, change) in self.potential.iter_mut().zip(direction) {
            *potential += length * change;
        }
    }
}

/// The nearest double. Narrow types skip the slow conversion from 128 bits.
#[inline]
pub(super) fn real<T: Int>(value: T) -> f64 {
    match size_of::<T>() {
        16 => value.to_i128() as f64,
        _ => i64::of(value) as f64,
    }
}

/// The integer part of `value`, brought into `least..=most`.
#[inline]
pub(super) fn whole<T: Int>(value: f64, least: T, most: T) -> T {
    let truncated = match size_of::<T>() {
        16 => value as i128,
        _ => i128::from(value as i64),
    };
    T::of(truncated.clamp(least.to_i128(), most.to_i128()))
}

/// The greater of two numbers in one instruction; `f64::max` takes several to care for NaN.
#[inline]
pub(super) fn greater(first: f64, second: f64) -> f64 {
    if first > second { first } else { second }
}

/// A fixed sequence spread evenly over `0..1`: multiples of the golden ratio.
#[inline]
pub(super) fn scattered(index: usize) -> f64 {
    f64::from((index as u32).wrapping_mul(0x9E37_79B9)) / 4_294_967_296.0
}
