//! The primal network simplex method (Löbel, "Solving large-scale real-world minimum-cost flow
//! problems by a network simplex method", 1996).
//!
//! Invariant: the basis is a spanning tree on the nodes and an artificial root. Tree arcs have
//! zero reduced cost, and all others sit at a bound. The tree is strongly feasible (Cunningham):
//! every node can send some flow to the root along it, which rules out cycling.
//!
//! Artificial arcs join nodes to the root. One that carries demand costs the penalty, and one that
//! leaves the tree is gone for good. Flow on them at the full penalty proves infeasibility.

mod arcs;
mod basis;
mod pricing;
mod start;
mod thread;

use super::{Point, Problem, Verdict};
use crate::context::Context;
use crate::error::Halt;
use crate::integer::{Int, Width};
use crate::options::{Pricing, SimplexStart};
use basis::Basis;
use pricing::Rule;

/// The gradual penalty starts at the largest cost and grows by this factor.
const PENALTY_GROWTH: usize = 2;

pub(crate) fn solve<W: Width>(
    problem: &Problem<W>,
    start: Option<Point<W>>,
    context: &mut Context,
) -> Result<Verdict<W>, Halt> {
    let full_penalty = problem.path_bound();
    let mut penalty = match context.options.simplex_start {
        SimplexStart::GradualPenalty => problem.largest_cost.widen() + W::Sum::ONE,
        _ => full_penalty,
    };
    let mut basis = start::first_basis(problem, start, context)?;
    loop {
        basis.set_potentials(penalty);
        let arcs = problem.arcs();
        match context.options.pricing {
            Pricing::Block => optimise(&mut basis, pricing::Block::new(arcs), context),
            Pricing::MultiplePartial => {
                optimise(&mut basis, pricing::MultiplePartial::new(arcs)?, context)
            }
            Pricing::FirstEligible => optimise(&mut basis, pricing::Block::of_size(1), context),
            Pricing::Dantzig => optimise(&mut basis, pricing::Block::of_size(arcs), context),
        }?;
        if !basis.has_artificial_flow() {
            return Ok(Verdict::Optimal(basis.into_point(context)?));
        }
        if penalty == full_penalty {
            return Ok(Verdict::Infeasible);
        }
        penalty = full_penalty.min(penalty * W::Sum::of_count(PENALTY_GROWTH));
    }
}

/// Pivots until no arc has a negative reduced cost.
fn optimise<W: Width>(
    basis: &mut Basis<W>,
    mut rule: impl Rule<W>,
    context: &mut Context,
) -> Result<(), Halt> {
    let (mut pivots, mut degenerate) = (0, 0);
    let mut pivot_on = || {
        while let Some(entering) = rule.select(&basis.arcs, &basis.potential, context)? {
            let cycle = basis.find_cycle(entering);
            basis.send_round(&cycle);
            let moved = basis.exchange(&cycle);
            pivots += 1;
            degenerate += u64::from(cycle.amount == W::ZERO);
            context.spend(cycle.length() + moved)?;
            basis.renumber_if_scattered(context)?;
        }
        Ok(())
    };
    let result = pivot_on();
    context.count("pivots", pivots);
    context.count("degenerate-pivots", degenerate);
    result
}
