//! Solving again: mending the kept state, else a method from the last optimum, else a cold solve.
//!
//! The warm attempts share one budget, a part of the work that the last cold solve took. So a bad
//! start costs at most that part more than no start.

use super::kept::{Kept, Mended, Pace, Verdict, blocks_much};
use super::{Interruption, Model, ModelOutcome, basis, tamper};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::base::options::{Algorithm, Balance};
use crate::certify::last_check;
use crate::number::amount::Amount;
use crate::problem::network::Number;
use crate::problem::outcome::{Finding, Outcome, Solution, SparseFlow, Start};
use crate::problem::validate;
use crate::solve::{conclude, find, room_for_hubs};

/// The name of mending in the statistics.
const METHOD: &str = "out-of-kilter";
/// The share of a cold solve after which a warm method gives way.
const WARM_SHARE: f64 = 0.3;
/// Until a cold solve has been seen, it is taken to need this work for each arc and each node.
const GUESSED_WORK: [u64; 2] = [20, 500];
/// Below this work, the costs that a solve does not count matter most.
const LEAST_WORK: u64 = 20_000;
/// Of so many warm starts in a row that give way, one is followed by a new state.
const SETBACKS_PER_TRY: u8 = 4;
/// A search for one path takes at least about this work.
const PATH_WORK: u64 = 1000;

impl<T: Number> Model<T> {
    pub(super) fn solve_again(
        &mut self,
        context: &mut Context,
    ) -> Result<ModelOutcome, Interruption> {
        let options = context.options;
        let mends = options.algorithm == Algorithm::Auto && options.balance == Balance::Exact;
        let guess = GUESSED_WORK[0] * self.arcs() as u64 + GUESSED_WORK[1] * self.nodes() as u64;
        let pace = Pace {
            started: context.work(),
            cold: self.cold_work.unwrap_or(guess).max(LEAST_WORK),
        };
        let mut share = WARM_SHARE;
        if mends && let Some(ending) = self.mend_kept(&pace, &mut share, context)? {
            self.setbacks = 0;
            return Ok(ending);
        }
        self.retire()?;
        if mends && let Some(ending) = self.mend_hint(&pace, context)? {
            return Ok(ending);
        }
        context.enter("prepare");
        // A named method may be far slower than the guess, and gains less from a start.
        let budget = match options.algorithm {
            Algorithm::Auto if self.is_much_blocked() => Some(0),
            Algorithm::Auto => Some(((share - pace.spent(context)) * pace.cold as f64) as u64),
            _ => self.cold_work.map(|cold| cold.max(LEAST_WORK) / 2),
        };
        let (ending, gave_way) = self.solve_stored(budget, context)?;
        // One large edit is often followed by another, so the state is then kept only now and then.
        let is_large = self.arcs() as u64 > LEAST_WORK / GUESSED_WORK[0];
        self.setbacks = if gave_way && is_large {
            self.setbacks.wrapping_add(1)
        } else {
            0
        };
        let keeps = mends && (self.setbacks == 0 || self.setbacks % SETBACKS_PER_TRY == 2);
        if let (ModelOutcome::Optimal, true, Some(last)) = (&ending, keeps, &self.last) {
            context.enter("keep");
            // The optimum stands if there is no time or no memory for its state.
            let kept =
                Kept::of_optimum(&self.store.network(), &last.flow, &last.potential, context);
            self.kept = kept.ok().flatten();
        }
        Ok(ending)
    }

    /// Whether bounds now forbid much of the last flow. A cold solve may then be far quicker than
    /// the last one was, so a part of that is too much to risk.
    fn is_much_blocked(&self) -> bool {
        let (Some(last), None) = (&self.last, &self.hint) else {
            return false;
        };
        let network = self.store.network();
        let is_blocked = |&(arc, flow): &(usize, T::Value)| {
            (network.upper_of(arc)).is_some_and(|upper| flow > upper.to_value())
        };
        let blocked = last.flow.carried().filter(is_blocked).count();
        blocks_much(blocked, last.flow.carried().len())
    }

    /// Without an ending, it may lower the `share` of a cold solve that is worth another warm try.
    fn mend_kept(
        &mut self,
        pace: &Pace,
        share: &mut f64,
        context: &mut Context,
    ) -> Result<Option<ModelOutcome>, Interruption> {
        let is_wanted = |kept: &&mut Kept<T>| kept.maximizes() == context.options.maximize;
        let (Some(kept), None) = (self.kept.as_mut().filter(is_wanted), &self.hint) else {
            return Ok(None);
        };
        let network = self.store.network();
        context.check()?;
        self.last = None;
        context.statistics.add_method(METHOD);
        context.enter(METHOD);
        let mended = kept.mend(&network, pace, context)?;
        context.enter("certify");
        match mended {
            Mended::Optimal => match kept.check(&network)? {
                Verdict::Holds(changed) => {
                    self.changed = changed;
                    Ok(Some(ModelOutcome::Optimal))
                }
                Verdict::Unfit => Ok(None),
                Verdict::Fails => Err(Halt::Fault("a mended optimum failed its check").into()),
            },
            Mended::Cut(mut nodes) => {
                nodes.sort_unstable();
                // A search gives up on paths that are too long, so its cut may prove nothing.
                let arcs = validate::network(&network, context)??;
                Ok(
                    match conclude(&arcs, Finding::Infeasible(nodes), context)? {
                        Ok(Outcome::Infeasible(witness)) => Some(ModelOutcome::Infeasible(witness)),
                        _ => None,
                    },
                )
            }
            Mended::TooLarge => {
                *share = 0.0;
                Ok(None)
            }
            Mended::TooSlow | Mended::Unfit => Ok(None),
        }
    }

    /// The methods make little of potentials without a flow, which is where mending starts.
    fn mend_hint(
        &mut self,
        pace: &Pace,
        context: &mut Context,
    ) -> Result<Option<ModelOutcome>, Interruption> {
        let (network, start) = (self.store.network(), self.start());
        let (None, Some(potential)) = (start.flow, start.potential) else {
            return Ok(None);
        };
        context.check()?;
        context.statistics.add_method(METHOD);
        context.enter(METHOD);
        let most_ends = (pace.cold / PATH_WORK) as usize;
        let Some(mut kept) = Kept::of_potentials(&network, potential, most_ends, context)? else {
            return Ok(None);
        };
        if !matches!(kept.mend(&network, pace, context)?, Mended::Optimal)
            || !kept.adopt(&network, context)?
        {
            return Ok(None);
        }
        context.enter("certify");
        let mut solution = kept.solution(&network)?;
        tamper("hint", &mut solution.potential);
        match self.last_check(&solution, context) {
            Err(Interruption::Failed(_)) if !T::Value::IS_EXACT => return Ok(None),
            checked => checked?,
        }
        self.accept(solution);
        self.kept = Some(kept);
        Ok(Some(ModelOutcome::Optimal))
    }

    /// Solves on the stored arcs. With a `budget`, a warm solve that passes it starts again cold,
    /// and the flag tells of that.
    pub(super) fn solve_stored(
        &mut self,
        budget: Option<u64>,
        context: &mut Context,
    ) -> Result<(ModelOutcome, bool), Interruption> {
        let (network, start) = (self.store.network(), self.start());
        if !T::Value::IS_EXACT || context.options.balance != Balance::Exact {
            room_for_hubs(&network)?;
        }
        let arcs = validate::network(&network, context)??;
        let mut finding = None;
        let is_warm = start.flow.is_some() || start.potential.is_some();
        if is_warm && budget != Some(0) {
            finding = context.within(budget.unwrap_or(u64::MAX), |context| {
                find(&arcs, start, context)
            })?;
        }
        let gave_way = is_warm && finding.is_none();
        let mut finding = match finding {
            Some(finding) => finding,
            None => {
                context.enter("prepare");
                let before = context.work();
                let finding = find(&arcs, Start::default(), context)?;
                if matches!(finding, Finding::Optimal(_)) {
                    self.cold_work = Some(context.work() - before);
                }
                finding
            }
        };
        if let Finding::Optimal(solution) = &mut finding {
            context.enter("certify");
            basis::move_to_vertex(&network, solution, context)?;
            tamper("vertex", &mut solution.potential);
        }
        let ending = match conclude(&arcs, finding, context)?? {
            Outcome::Optimal(solution) => {
                self.accept(solution);
                ModelOutcome::Optimal
            }
            Outcome::Infeasible(witness) => ModelOutcome::Infeasible(witness),
            Outcome::Unbounded(witness) => ModelOutcome::Unbounded(witness),
            Outcome::Stopped => return Err(Interruption::Stopped),
        };
        Ok((ending, gave_way))
    }

    pub(super) fn last_check(
        &self,
        solution: &Solution<T::Value>,
        context: &mut Context,
    ) -> Result<(), Interruption> {
        let arcs = validate::network(&self.store.network(), context)??;
        Ok(last_check::optimum(&arcs, solution, context)??)
    }

    fn start(&self) -> Start<'_, T::Value> {
        match (&self.hint, &self.last) {
            (Some(hint), _) => hint.as_start(),
            (None, last) => last.as_ref().map(Solution::as_start).unwrap_or_default(),
        }
    }

    /// Makes `solution` the start of the next solve.
    fn accept(&mut self, solution: Solution<T::Value>) {
        let replaced = self.last.replace(solution).map(|last| last.flow);
        self.previous = self
            .previous
            .take()
            .or(replaced)
            .or_else(|| Some(SparseFlow::new(0)));
        self.hint = None;
    }

    /// Gives up the kept state for its last optimum.
    pub(super) fn retire(&mut self) -> Result<(), Halt> {
        if let (Some(kept), None) = (&self.kept, &self.last) {
            self.last = Some(kept.solution(&self.store.network())?);
        }
        self.kept = None;
        Ok(())
    }

    /// After a solve that has found an optimum afresh, lists the arcs whose flows it has changed.
    pub(super) fn list_changes(&mut self) -> Result<(), Halt> {
        let (Some(before), Some(last)) = (&self.previous, &self.last) else {
            return Ok(());
        };
        let (mut changed, mut before) = (Vec::new(), before.carried().peekable());
        for (arc, flow) in last
            .flow
            .carried()
            .chain([(usize::MAX, Default::default())])
        {
            while let Some((emptied, _)) = before.next_if(|old| old.0 < arc) {
                memory::push(&mut changed, emptied as u32)?;
            }
            if before.next_if(|old| old.0 == arc).unwrap_or_default().1 != flow {
                memory::push(&mut changed, arc as u32)?;
            }
        }
        drop(before);
        (self.changed, self.previous) = (changed, None);
        Ok(())
    }
}
