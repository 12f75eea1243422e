//! What can be learnt of a problem in one pass and a small sample.

use crate::algorithms::{Point, Problem, sampled};
use crate::context::Context;
use crate::error::Halt;
use crate::integer::{Int, Width};

const SAMPLE: usize = 255;

pub(super) struct Shape<W: Width> {
    pub(super) is_warm: bool,
    /// The nodes with an excess or a deficit at the start.
    pub(super) unbalanced: usize,
    /// The sum of the excesses at the start.
    pub(super) to_route: W::Sum,
    pub(super) median_capacity: W,
    /// Of the magnitudes that are not zero; zero if the sample has none.
    pub(super) median_cost: W,
}

impl<W: Width> Shape<W> {
    /// The problem must have arcs.
    pub(super) fn new(
        problem: &Problem<W>,
        start: Option<&Point<W>>,
        context: &mut Context,
    ) -> Result<Self, Halt> {
        let left = start
            .map(|point| problem.excesses(|arc| point.flow[arc], context))
            .transpose()?;
        let excess = left.as_ref().unwrap_or(&problem.supply);
        Ok(Shape {
            is_warm: start.is_some(),
            unbalanced: excess
                .iter()
                .filter(|&&excess| excess != W::Sum::ZERO)
                .count(),
            to_route: excess
                .iter()
                .fold(W::Sum::ZERO, |sum, &excess| sum + excess.max(W::Sum::ZERO)),
            median_capacity: median(&problem.capacity),
            median_cost: median(&problem.cost),
        })
    }
}

fn median<W: Width>(values: &[W]) -> W {
    let mut sample: [W; SAMPLE] =
        std::array::from_fn(|draw| values[sampled(draw, values.len())].abs());
    let zeros = sample.iter().filter(|&&value| value == W::ZERO).count();
    *sample.select_nth_unstable((zeros + SAMPLE - 1) / 2).1
}
