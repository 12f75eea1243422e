//! The primal network simplex method (Löbel, "Solving large-scale real-world minimum-cost flow
//! problems by a network simplex method", 1996).
//!
//! Invariant: the basis is a spanning tree on the nodes and an artificial root. Tree arcs have
//! zero reduced cost, and all others sit at a bound. The tree is strongly feasible (Cunningham):
//! every node can send some flow to the root along it, which rules out cycling.
//!
//! Artificial arcs join nodes to the root. One that carries demand costs the penalty, and one that
//! leaves the tree is gone for good. Flow on them at the full penalty proves infeasibility.
//!
//! A pivot takes `O(m)` time at worst. A few for each node are usual, but the only bound on their
//! number is pseudo-polynomial.

mod arcs;
mod basis;
mod forest;
mod pricing;
mod start;
mod thread;
pub(crate) mod tiny;

use super::max_flow;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::base::options::{Pricing, SimplexStart};
use crate::graph::{Budget, Point, Problem, Progress};
use crate::number::integer::{Int, Width};
use arcs::{BEYOND_CACHE, TINY};
use basis::{Basis, Cycle};
use forest::Forest;
use pricing::{Blocks, CandidateList, MultiplePartial, Rule};

/// The gradual penalty grows by this factor.
const PENALTY_GROWTH: usize = 2;
/// The arcs that the candidate list keeps from one block to the next.
const CANDIDATES: usize = 16;

/// A cold solve is stuck if one pivot for every `FIRST_STRETCH` nodes routes less than one part in
/// `STUCK` of the supply.
const FIRST_STRETCH: usize = 16;
const STUCK: i128 = 500;

pub(crate) fn solve<W: Width>(
    problem: &Problem<W>,
    start: Option<Point<W>>,
    budget: &mut Budget,
    context: &mut Context,
) -> Result<Progress<W>, Halt> {
    let may_stick = start.is_none()
        && context.options.simplex_start == SimplexStart::Paths
        && problem.has_few_terminals();
    let mut simplex = Simplex::new(problem, start, context)?;
    if may_stick {
        if problem.arcs() >= BEYOND_CACHE {
            // Few terminals leave most pivots cheap beside a block's cache misses.
            simplex.block /= 2;
        }
        let (before, pivots) = (
            simplex.basis.unrouted().amount,
            problem.nodes() / FIRST_STRETCH,
        );
        let ending = simplex.run(pivots as u64, budget, context)?;
        let after = simplex.basis.unrouted().amount;
        if ending != Ending::OutOfPivots {
            return simplex.into_progress(ending, context);
        }
        if (before - after) * STUCK < after {
            // Where the cheap paths are far too narrow for the supply, pivots spend their time on
            // the flow that is routed already. A maximum flow makes a start that needs a tenth as many.
            drop(simplex);
            let Some(start) = feasible_start(problem, context)? else {
                return Ok(Progress::INFEASIBLE);
            };
            simplex = Simplex::new(problem, Some(start), context)?;
        }
    }
    let ending = simplex.run(u64::MAX, budget, context)?;
    simplex.into_progress(ending, context)
}

fn feasible_start<W: Width>(
    problem: &Problem<W>,
    context: &mut Context,
) -> Result<Option<Point<W>>, Halt> {
    context.statistics.add_method("max-flow");
    let graph = max_flow::of_supplies(problem, context)?;
    if !graph.is_balanced() {
        return Ok(None);
    }
    Ok(Some(Point {
        flow: graph.flows(context)?,
        potential: memory::filled(problem.nodes(), W::Sum::ZERO)?,
    }))
}

#[derive(Clone, Copy, PartialEq)]
enum Ending {
    /// No arc has a negative reduced cost.
    Priced,
    OutOfPivots,
    OutOfBudget,
}

/// A solve between two pivots.
struct Simplex<'a, W: Width> {
    problem: &'a Problem<W>,
    basis: Basis<W>,
    /// The start's potentials, and room for the answer's flow.
    start: Point<W>,
    penalty: W::Sum,
    /// The arcs that are priced for one pivot.
    block: usize,
}

impl<'a, W: Width> Simplex<'a, W> {
    fn new(
        problem: &'a Problem<W>,
        start: Option<Point<W>>,
        context: &mut Context,
    ) -> Result<Self, Halt> {
        let is_warm = start.is_some();
        let (mut forest, mut start) = match start {
            Some(point) => {
                let mut forest = Forest::of_open_arcs(problem, &point.flow, context)?;
                forest.hang_idle_nodes(problem, &point, context)?;
                (forest, point)
            }
            None => {
                let forest = match context.options.simplex_start {
                    SimplexStart::Paths => Forest::of_shortest_paths(problem, context)?,
                    _ => Forest::bare(problem.nodes())?,
                };
                (forest, Point::zero(problem, context)?)
            }
        };
        let Some(mut basis) = start::plant(problem, &mut forest, &mut start.flow, context)? else {
            return match is_warm {
                true => Simplex::new(problem, None, context),
                false => Err(Halt::Fault("the supplies pass their bound")),
            };
        };
        let penalty = match context.options.simplex_start {
            SimplexStart::GradualPenalty => first_penalty(problem),
            _ => problem.path_bound(),
        };
        basis.set_potentials(penalty, &start.potential);
        for &arc in &forest.loose {
            let arc = arc as usize;
            settle(
                &mut basis,
                arc,
                start.flow[arc],
                problem.capacity[arc],
                context,
            )?;
        }
        let block = match problem.arcs() {
            arcs @ ..TINY => 2 * arcs.isqrt() + 1,
            arcs => arcs.isqrt(),
        };
        Ok(Simplex {
            problem,
            basis,
            start,
            penalty,
            block,
        })
    }

    /// Pivots, and raises the penalty, until there is a verdict or a limit is reached.
    fn run(
        &mut self,
        most_pivots: u64,
        budget: &mut Budget,
        context: &mut Context,
    ) -> Result<Ending, Halt> {
        let (basis, block) = (&mut self.basis, self.block);
        let (arcs, full_penalty) = (self.problem.arcs(), self.problem.path_bound());
        loop {
            debug_assert!(basis.holds_invariant());
            let ending = match context.options.pricing {
                Pricing::CandidateList if arcs >= TINY => {
                    let rule = CandidateList::new(block, CANDIDATES.min(block / 16))?;
                    optimise(basis, rule, most_pivots, budget, context)
                }
                Pricing::MultiplePartial => optimise(
                    basis,
                    MultiplePartial::new(arcs)?,
                    most_pivots,
                    budget,
                    context,
                ),
                pricing => {
                    let size = match pricing {
                        Pricing::FirstEligible => 1,
                        Pricing::Dantzig => arcs,
                        _ => block,
                    };
                    optimise(basis, Blocks::new(size), most_pivots, budget, context)
                }
            }?;
            debug_assert!(basis.holds_invariant());
            if ending != Ending::Priced
                || self.penalty == full_penalty
                || basis.unrouted().nodes == 0
            {
                return Ok(ending);
            }
            self.penalty = full_penalty.min(self.penalty * W::Sum::of_count(PENALTY_GROWTH));
            basis.set_potentials(self.penalty, &self.start.potential);
        }
    }

    fn into_progress(self, ending: Ending, context: &mut Context) -> Result<Progress<W>, Halt> {
        if ending == Ending::Priced && self.basis.unrouted().nodes > 0 {
            return Ok(Progress::INFEASIBLE);
        }
        let point = self.basis.into_point(self.start.flow, context)?;
        Ok(match ending {
            Ending::Priced => Progress::optimal(point),
            _ => Progress::unfinished(point, self.problem),
        })
    }
}

/// More than any arc costs, and than any path gains: no cycle through the root may be negative.
fn first_penalty<W: Width>(problem: &Problem<W>) -> W::Sum {
    let (least, most) = (
        problem.largest_cost.widen() + W::Sum::ONE,
        problem.path_bound(),
    );
    problem.cost.iter().fold(least, |penalty, &cost| {
        most.min(penalty - cost.min(W::ZERO).widen())
    })
}

/// Pivots on an arc of a warm start that is neither in the tree nor at a bound.
fn settle<W: Width>(
    basis: &mut Basis<W>,
    arc: usize,
    flow: W,
    capacity: W,
    context: &mut Context,
) -> Result<(), Halt> {
    let entering = basis.arcs.order.place_of(arc);
    let mut room = capacity - flow;
    if basis.arcs.reduced_cost(entering, &basis.potential) > W::Sum::ZERO {
        basis.arcs.reverse(entering);
        room = flow;
    }
    pivot(basis, entering, room, context).map(drop)
}

#[inline(always)]
fn pivot<W: Width>(
    basis: &mut Basis<W>,
    entering: usize,
    room: W,
    context: &mut Context,
) -> Result<Cycle<W>, Halt> {
    let cycle = basis.find_cycle(entering, room);
    basis.send_round(&cycle);
    let moved = basis.exchange(&cycle);
    // Potentials move several at a time.
    context.spend(cycle.length() + moved / 8)?;
    basis.renumber_if_scattered(context)?;
    Ok(cycle)
}

/// Pivots until no arc has a negative reduced cost, or a limit is reached.
fn optimise<W: Width>(
    basis: &mut Basis<W>,
    mut rule: impl Rule<W>,
    most_pivots: u64,
    budget: &mut Budget,
    context: &mut Context,
) -> Result<Ending, Halt> {
    let (mut pivots, mut degenerate) = (0, 0);
    let mut pivot_on = || {
        while let Some(entering) = rule.select(&basis.arcs, &basis.potential, context)? {
            if budget.is_spent(context, || basis.unrouted()) {
                return Ok(Ending::OutOfBudget);
            }
            if pivots == most_pivots {
                return Ok(Ending::OutOfPivots);
            }
            let room = basis.arcs.signed_capacity[entering].abs();
            let cycle = pivot(basis, entering, room, context)?;
            pivots += 1;
            degenerate += u64::from(cycle.amount == W::ZERO);
        }
        Ok(Ending::Priced)
    };
    let result = pivot_on();
    context.count("pivots", pivots);
    context.count("degenerate-pivots", degenerate);
    result
}
