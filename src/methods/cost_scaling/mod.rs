//! Cost scaling by push-relabel (Goldberg, "An efficient implementation of a scaling minimum-cost
//! flow algorithm", 1997; Goldberg and Kharitonov, "Experimental evaluation of the push-relabel
//! method for the minimum-cost flow problem", 1991).
//!
//! Invariant: the flow is ε-optimal: no edge with room has a reduced cost below -ε. Costs are
//! multiplied by a `scale` above `n`, so a 1-optimal flow is optimal. An edge with room and a
//! negative reduced cost is admissible, and admissible edges form no cycle. Prices only rise.
//!
//! There are `O(log nC)` phases of `O(n² m)` time each.

mod fixing;
mod price_refinement;
mod price_update;
mod refine;
mod rounding;
mod schedule;

use super::max_flow;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::residual::{Edge, Residual};
use crate::graph::{Budget, Imbalance, Point, Problem, Progress, Verdict, sampled};
use crate::number::integer::{Int, Width};
use fixing::FreeArcs;

/// A warm start with excess to route begins no finer than this share of the largest cost.
const WARM_ROUTING: usize = 16;

/// A pseudoflow on the arcs that are not fixed, with scaled prices.
struct State<W: Width> {
    graph: Residual<W>,
    price: Vec<W::Sum>,
    scale: W::Sum,
    epsilon: W::Sum,
    /// The ε that this phase would have had if none had been skipped. A slow phase backs off to it.
    safe_epsilon: W::Sum,
    /// The price updates so far.
    updates: u64,
}

impl<W: Width> State<W> {
    /// The price of the edge's tail at which its reduced cost is zero.
    #[inline(always)]
    fn break_even(&self, edge: &Edge<W>) -> W::Sum {
        edge.cost.widen() * self.scale + self.price[edge.head as usize]
    }

    fn is_epsilon_optimal(&self) -> bool {
        (0..self.graph.nodes()).all(|node| {
            let mut edges = self.graph.edges[self.graph.leaving(node)].iter();
            edges.all(|edge| {
                edge.room == W::ZERO || self.break_even(edge) + self.epsilon >= self.price[node]
            })
        })
    }

    fn divide_epsilon(&mut self, factor: u32) {
        let factor = W::Sum::of_count(factor as usize);
        self.epsilon = (self.epsilon / factor).max(W::Sum::ONE);
        self.safe_epsilon = self.safe_epsilon / factor;
    }

    /// Prices up to this leave room for every sum that a step forms.
    fn price_limit() -> W::Sum {
        W::Sum::MAX >> 2
    }

    /// Raises a node's price by a number of steps of ε.
    #[inline]
    fn raise(&mut self, node: usize, steps: W::Sum) -> Result<(), Halt> {
        let rise = steps.saturating_mul(self.epsilon);
        if rise > Self::price_limit() - self.price[node] {
            return Err(Halt::TooNarrow);
        }
        self.price[node] += rise;
        Ok(())
    }
}

pub(crate) fn solve<W: Width>(
    problem: &Problem<W>,
    start: Option<Point<W>>,
    budget: &mut Budget,
    context: &mut Context,
) -> Result<Progress<W>, Halt> {
    // Without price updates, only a price past its bound would show infeasibility, and slowly.
    if !context.options.price_updates && !max_flow::of_supplies(problem, context)?.is_balanced() {
        context.statistics.add_method("max-flow");
        return Ok(Progress::INFEASIBLE);
    }
    let mut scaling = Scaling::new(problem, start, context)?;
    while !budget.is_spent(context, || Imbalance::of(&scaling.state.graph.excess)) {
        if let Some(verdict) = scaling.phase(context.options.scale_factor, budget, context)? {
            return Ok(Progress::Finished(verdict));
        }
    }
    Ok(Progress::Unfinished(scaling.point()?))
}

/// A solve that may go on.
pub(crate) struct Scaling<'a, W: Width> {
    problem: &'a Problem<W>,
    state: State<W>,
    arcs: FreeArcs<W>,
    /// Whether the budget ended in the middle of a phase.
    is_in_phase: bool,
}

impl<'a, W: Width> Scaling<'a, W> {
    pub(crate) fn new(
        problem: &'a Problem<W>,
        start: Option<Point<W>>,
        context: &mut Context,
    ) -> Result<Self, Halt> {
        let scale = W::Sum::of_count(problem.nodes().max(1) + 1);
        let is_warm = start.is_some();
        let Point {
            flow,
            potential: mut price,
        } = start.map_or_else(|| Point::zero(problem, context), Ok)?;
        let excess = problem.excesses(|arc| flow[arc], context)?;
        let mut error = problem.largest_cost.widen();
        if is_warm {
            let must_route = excess.iter().any(|&excess| excess != W::Sum::ZERO);
            let least = if must_route {
                error / W::Sum::of_count(WARM_ROUTING)
            } else {
                W::Sum::ZERO
            };
            error = least.max(problem.violation(&flow, &price, context)?);
        }
        let limit = State::<W>::price_limit() / scale;
        if error > limit || price.iter().any(|&price| price > limit) {
            return Err(Halt::TooNarrow);
        }
        price.iter_mut().for_each(|price| *price = *price * scale);
        let epsilon = error.max(W::Sum::ONE) * scale;
        let state = State {
            graph: Residual::without_edges(excess),
            price,
            scale,
            epsilon,
            safe_epsilon: epsilon,
            updates: 0,
        };
        Ok(Scaling {
            problem,
            state,
            arcs: FreeArcs::new(problem, flow, context),
            is_in_phase: false,
        })
    }

    /// Skips the phases above `cost`, which a few huge costs or errors would only waste. The next
    /// phase raises its ε again if it turns out to be slow.
    pub(crate) fn skip_to(&mut self, cost: W::Sum) {
        let state = &mut self.state;
        let epsilon = cost.max(W::Sum::ONE).saturating_mul(state.scale);
        state.epsilon = state.epsilon.min(epsilon);
    }

    /// ε, in the problem's costs.
    pub(crate) fn tolerance(&self) -> W::Sum {
        self.state.epsilon / self.state.scale
    }

    pub(crate) fn is_in_phase(&self) -> bool {
        self.is_in_phase
    }

    /// Divides ε by `factor`, and makes the flow conserved and ε-optimal, unless the budget
    /// ends first; the next call then goes on with the same phase.
    /// Gives the verdict once there is one, and must not be called after that.
    pub(crate) fn phase(
        &mut self,
        factor: u32,
        budget: &mut Budget,
        context: &mut Context,
    ) -> Result<Option<Verdict<W>>, Halt> {
        let Scaling {
            problem,
            state,
            arcs,
            is_in_phase,
        } = self;
        if !*is_in_phase {
            arcs.fix_and_release(problem, state, context)?;
            state.divide_epsilon(factor);
            context.log(format_args!(
                "epsilon {}/{} on {} arcs",
                state.epsilon,
                state.scale,
                state.graph.backward.len()
            ));
            let may_skip = context.options.price_refinement && state.graph.is_balanced();
            if !(may_skip && state.refine_prices(context)?) {
                context.count("refines", 1);
                state.saturate_admissible_edges(context)?;
                *is_in_phase = true;
            }
        }
        if *is_in_phase && !state.refine(budget, context)? {
            return Ok(Some(Verdict::Infeasible));
        }
        *is_in_phase = !state.graph.is_balanced();
        if !*is_in_phase {
            state.safe_epsilon = W::Sum::ZERO;
        }
        arcs.record_flows(&state.graph, context)?;
        debug_assert!(state.is_epsilon_optimal());
        if state.epsilon < state.scale
            && !*is_in_phase
            && let Some(potential) = state.rounded_prices(context)?
            && problem.violation(&arcs.flow, &potential, context)? == W::Sum::ZERO
        {
            let flow = std::mem::take(&mut arcs.flow);
            return Ok(Some(Verdict::Optimal(Point { flow, potential })));
        }
        Ok(None)
    }

    /// An estimate of the arcs at a bound whose reduced cost is within ε of zero, away from the
    /// nodes that no flow touches.
    pub(crate) fn undecided_arcs_a_node(&self, context: &mut Context) -> Result<f64, Halt> {
        const SAMPLE: usize = 2048;
        let Scaling {
            problem,
            state,
            arcs,
            ..
        } = self;
        let is_idle = problem.idle_nodes(&arcs.flow, context)?;
        let undecided = (0..SAMPLE)
            .map(|draw| sampled(draw, problem.arcs()))
            .filter(|&arc| {
                let is_at_bound =
                    arcs.flow[arc] == W::ZERO || arcs.flow[arc] == problem.capacity[arc];
                is_at_bound
                    && !is_idle[problem.tail[arc] as usize]
                    && arcs.slack(problem, state, arc) < state.epsilon
            });
        Ok((undecided.count() * problem.arcs()) as f64 / (SAMPLE * problem.nodes()) as f64)
    }

    /// The flow and prices so far, as a start for another method.
    pub(crate) fn point(&self) -> Result<Point<W>, Halt> {
        let State { price, scale, .. } = &self.state;
        let mut point = Point {
            flow: memory::copied(&self.arcs.flow)?,
            potential: memory::collected(price.iter().map(|&price| price / *scale))?,
        };
        point.normalise(self.problem);
        Ok(point)
    }

    /// Frees the graph between two phases. The next phase builds it again.
    pub(crate) fn rest(&mut self) {
        debug_assert!(!self.is_in_phase);
        self.state.graph = Residual::without_edges(std::mem::take(&mut self.state.graph.excess));
    }
}
