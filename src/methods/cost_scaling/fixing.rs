//! Speculative arc fixing: a phase leaves out the arcs whose reduced cost is far from zero.
//!
//! The graph is built again for each phase, so the free edges lie close together. Arcs are fixed
//! only while the flow is conserved, so what is left is always feasible. A fixed arc that the
//! prices have turned against (a fix-in) is free again in the next phase.

use super::State;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::residual::Residual;
use crate::graph::{Problem, sampled, slack};
use crate::number::integer::{Int, Width};

/// The arcs whose slack is sampled to choose a limit.
const SAMPLE: usize = 512;
/// A phase mends fix-ins of up to this many times the last ε at little cost.
const TOLERATED: usize = 16;

pub(super) struct FreeArcs<W> {
    /// The flow on every arc, as of the end of the last phase.
    pub(super) flow: Vec<W>,
    /// The arcs in the graph, unless it holds all.
    free: Option<Vec<u32>>,
    /// Arcs are fixed beyond this many times the last ε.
    threshold: usize,
    /// About this many arcs stay free in any case. With fewer the graph falls apart, and its
    /// pieces drift against the fixed arcs between them.
    fewest: usize,
}

impl<W: Width> FreeArcs<W> {
    pub(super) fn new(problem: &Problem<W>, flow: Vec<W>, context: &Context) -> Self {
        FreeArcs {
            flow,
            free: None,
            threshold: context.options.fixing_threshold as usize,
            fewest: 2 * problem.nodes(),
        }
    }

    /// Chooses the arcs for the next phase, and builds its graph. After fix-ins that the next
    /// phase would be slow to mend, it raises ε and fixes less from then on.
    pub(super) fn fix_and_release(
        &mut self,
        problem: &Problem<W>,
        state: &mut State<W>,
        context: &mut Context,
    ) -> Result<(), Halt> {
        // After skipped phases the prices are far from those that the reduced costs suggest.
        let is_worthwhile = context.options.arc_fixing
            && self.fewest < problem.arcs()
            && state.safe_epsilon <= state.epsilon
            && state.graph.is_balanced();
        if self.free.is_none() && !is_worthwhile {
            let is_built = !state.graph.first.is_empty();
            return if is_built {
                Ok(())
            } else {
                state.graph.link(
                    problem,
                    problem.arcs(),
                    |arc| arc,
                    |arc| self.flow[arc],
                    context,
                )
            };
        }
        let limit = self.limit(problem, state);
        let mut free = self
            .free
            .take()
            .map_or_else(|| memory::reserved(problem.arcs()), Ok)?;
        free.clear();
        let mut worst = W::Sum::ZERO;
        context.in_blocks(problem.arcs(), |block| {
            let mut count = free.len();
            free.resize(count + block.len(), 0);
            for arc in block {
                let slack = self.slack(problem, state, arc);
                worst = worst.max(-slack);
                free[count] = arc as u32;
                count += usize::from(slack <= limit);
            }
            free.truncate(count);
            Ok(())
        })?;
        if worst > state.epsilon {
            context.count("fix-ins", 1);
            let mendable = worst / W::Sum::of_count(TOLERATED);
            // A fix-in that undoes a phase shows that far too few arcs were free, as when most of
            // them are parallel.
            let more = match mendable > state.epsilon {
                true => self.fewest.max(free.len()),
                false => self.fewest / 4,
            };
            state.epsilon = state.epsilon.max(mendable);
            self.fewest = problem.arcs().min(self.fewest + more + 1);
        }
        let flow_of = |arc| self.flow[arc];
        state.graph.link(
            problem,
            free.len(),
            |place| free[place] as usize,
            flow_of,
            context,
        )?;
        self.free = Some(free);
        Ok(())
    }

    /// The least reduced cost of the arc's edges that have room.
    #[inline]
    pub(super) fn slack(&self, problem: &Problem<W>, state: &State<W>, arc: usize) -> W::Sum {
        let (tail, head) = problem.ends(arc);
        let reduced =
            problem.cost[arc].widen() * state.scale - state.price[tail] + state.price[head];
        slack(self.flow[arc], problem.capacity[arc], reduced)
    }

    /// The slack beyond which an arc is fixed. Rounding moves a price by up to `scale`.
    fn limit(&self, problem: &Problem<W>, state: &State<W>) -> W::Sum {
        if self.fewest >= problem.arcs() {
            return W::Sum::MAX;
        }
        let mut sample: [W::Sum; SAMPLE] =
            std::array::from_fn(|draw| self.slack(problem, state, sampled(draw, problem.arcs())));
        let quantile = *sample
            .select_nth_unstable(SAMPLE * self.fewest / problem.arcs())
            .1;
        let speculative = state
            .epsilon
            .saturating_mul(W::Sum::of_count(self.threshold));
        speculative.max(quantile).max(state.scale)
    }

    pub(super) fn record_flows(
        &mut self,
        graph: &Residual<W>,
        context: &mut Context,
    ) -> Result<(), Halt> {
        context.for_each(graph.backward.len(), |place| {
            let arc = self
                .free
                .as_ref()
                .map_or(place, |free| free[place] as usize);
            self.flow[arc] = graph.edges[graph.backward[place] as usize].room;
        })
    }
}
