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
pub(crate) mod growing;
mod pricing;
mod start;
mod thread;
pub(crate) mod tiny;

use super::max_flow;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::base::options::{Pricing, SimplexStart};
use crate::graph::{Budget, Imbalance, Point, Problem, Progress, Verdict};
use crate::number::integer::{Int, Width};
use arcs::{BEYOND_CACHE, TINY};
use basis::Basis;
use forest::Forest;
use pricing::{Blocks, CandidateList, MultiplePartial, Rule};
use std::ops::ControlFlow;

/// The gradual penalty grows by this factor.
const PENALTY_GROWTH: usize = 2;
/// The work of a pivot is this much, `WORK_AN_ARC` for each arc of its cycle, and its shift of
/// potentials. The unit is the pricing of one arc.
const WORK_A_PIVOT: usize = 40;
const WORK_AN_ARC: usize = 4;
/// Pricing this many arcs takes about as long as a step of the other methods.
const ARCS_A_STEP: usize = 2;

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
    let simplex = Simplex::new(problem, start, context)?;
    Ok(match simplex.resume(budget, context)? {
        ControlFlow::Break(verdict) => Progress::Finished(verdict),
        ControlFlow::Continue(simplex) => {
            Progress::unfinished(simplex.into_point(context)?, problem)
        }
    })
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
pub(crate) struct Simplex<'a, W: Width> {
    problem: &'a Problem<W>,
    basis: Basis<W>,
    /// The start's potentials, and room for the answer's flow.
    start: Point<W>,
    penalty: W::Sum,
    /// The arcs that are priced for one pivot.
    block: usize,
    /// The pivots before the solve is tested for being stuck. It is tested at most once.
    trial_pivots: u64,
}

impl<'a, W: Width> Simplex<'a, W> {
    pub(crate) fn new(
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
        let may_stick = !is_warm
            && context.options.simplex_start == SimplexStart::Paths
            && problem.has_few_terminals();
        let block = match problem.arcs() {
            arcs @ ..TINY => 2 * arcs.isqrt() + 1,
            // Few terminals leave most pivots cheap beside a block's cache misses.
            arcs @ BEYOND_CACHE.. if may_stick => arcs.isqrt() / 2,
            arcs => arcs.isqrt(),
        };
        Ok(Simplex {
            problem,
            basis,
            start,
            penalty,
            block,
            trial_pivots: match may_stick {
                true => (problem.nodes() / FIRST_STRETCH) as u64,
                false => u64::MAX,
            },
        })
    }

    /// Goes on until there is a verdict or the budget is spent.
    pub(crate) fn resume(
        mut self,
        budget: &mut Budget,
        context: &mut Context,
    ) -> Result<ControlFlow<Verdict<W>, Self>, Halt> {
        let problem = self.problem;
        loop {
            match self.run(budget, context)? {
                Ending::OutOfBudget => return Ok(ControlFlow::Continue(self)),
                Ending::Priced if self.basis.unrouted().nodes > 0 => {
                    return Ok(ControlFlow::Break(Verdict::Infeasible));
                }
                Ending::Priced => {
                    let point = self.into_point(context)?;
                    return Ok(ControlFlow::Break(Verdict::Optimal(point)));
                }
                Ending::OutOfPivots => self.trial_pivots = u64::MAX,
            }
            let left = self.basis.unrouted().amount;
            if (Imbalance::of(&problem.supply).amount - left) * STUCK < left {
                // Where the cheap paths are far too narrow for the supply, pivots spend their time
                // on the flow that is routed already. A maximum flow makes a start that needs a
                // tenth as many.
                drop(self);
                let Some(start) = feasible_start(problem, context)? else {
                    return Ok(ControlFlow::Break(Verdict::Infeasible));
                };
                self = Simplex::new(problem, Some(start), context)?;
            }
        }
    }

    /// Pivots as far as the budget allows. Supply that cannot be routed stays where it is.
    pub(crate) fn run_within(
        &mut self,
        budget: &mut Budget,
        context: &mut Context,
    ) -> Result<(), Halt> {
        self.trial_pivots = u64::MAX;
        self.run(budget, context).map(drop)
    }

    /// Pivots, and raises the penalty, until there is a verdict or a limit is reached.
    fn run(&mut self, budget: &mut Budget, context: &mut Context) -> Result<Ending, Halt> {
        let most_pivots = &mut self.trial_pivots;
        let (basis, block) = (&mut self.basis, self.block);
        let (arcs, full_penalty) = (self.problem.arcs(), self.problem.path_bound());
        loop {
            debug_assert!(basis.holds_invariant());
            let ending = match context.options.pricing {
                Pricing::CandidateList if arcs >= TINY => {
                    let rule = CandidateList::new(block, arcs / self.problem.nodes())?;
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

    /// The flow on the real arcs, and the tree's potentials, which may be of any range.
    pub(crate) fn into_point(self, context: &mut Context) -> Result<Point<W>, Halt> {
        self.basis.into_point(self.start.flow, context)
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

/// Returns the amount sent and the work.
#[inline(always)]
fn pivot<W: Width>(
    basis: &mut Basis<W>,
    entering: usize,
    room: W,
    context: &mut Context,
) -> Result<(W, usize), Halt> {
    let cycle = basis.find_cycle(entering, room);
    basis.send_round(&cycle);
    let work = WORK_A_PIVOT + WORK_AN_ARC * cycle.length() + basis.exchange(&cycle);
    context.spend(work / ARCS_A_STEP)?;
    basis.renumber_if_scattered(context)?;
    Ok((cycle.amount, work))
}

/// Pivots until no arc has a negative reduced cost, or a limit is reached.
fn optimise<W: Width>(
    basis: &mut Basis<W>,
    mut rule: impl Rule<W>,
    most_pivots: &mut u64,
    budget: &mut Budget,
    context: &mut Context,
) -> Result<Ending, Halt> {
    let (mut pivots, mut degenerate) = (0, 0);
    let mut pivot_on = || {
        while let Some(entering) = rule.select(&basis.arcs, &basis.potential, context)? {
            if budget.is_spent(context, || basis.unrouted()) {
                return Ok(Ending::OutOfBudget);
            }
            if pivots == *most_pivots {
                return Ok(Ending::OutOfPivots);
            }
            let room = basis.arcs.signed_capacity[entering].abs();
            let (amount, work) = pivot(basis, entering, room, context)?;
            rule.note_pivot(work);
            pivots += 1;
            degenerate += u64::from(amount == W::ZERO);
        }
        Ok(Ending::Priced)
    };
    let result = pivot_on();
    *most_pivots -= pivots;
    context.count("pivots", pivots);
    context.count("degenerate-pivots", degenerate);
    result
}
