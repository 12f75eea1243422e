//! Sharing the time among the plans.
//!
//! The plan that is forecast to finish soonest runs. It is looked at whenever its work has grown
//! by half, and pauses if another then looks better. A paused plan keeps its work. Forecasts are
//! bounded by the time spent (see `Pace::time_left`), so the whole costs at most a constant times
//! the best plan alone.

use super::forecast::{self, Pace};
use super::plan::{Plan, State, Task};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::{memory, threads};
use crate::graph::{Budget, Imbalance, Verdict};
use crate::number::integer::Width;
use crate::strategy::tuning::{
    FEW_NODES_LEFT, FINISH_GAIN, FIRST_LOOK, HANDED_OVER, HANDED_OVER_NODES, HANDOVER_GAIN,
    HINT_SHARE, OPTIMISM, PATIENCE, PROBE_SHARE, SET_UP,
};

pub(super) struct Entrant<'a, W: Width> {
    pub(super) plan: Plan,
    pub(super) state: State<'a, W>,
    pub(super) outlook: Outlook,
}

/// What is known of an entrant's time. Times are those of `forecast`.
pub(super) struct Outlook {
    /// The forecast for a run from cold.
    pub(super) whole: f64,
    /// Whether it starts from a good hint, and so may be far faster than that.
    pub(super) is_hinted: bool,
    /// The time that it gets in any case.
    pub(super) granted: f64,
    /// For each arc.
    work: f64,
    pace: Pace,
    has_stalled: bool,
    /// The time that it saves by starting from another entrant's point.
    head_start: f64,
}

impl Outlook {
    /// The entrant of least rank runs. Its rank is the time that it still needs, but less while a
    /// short run would tell much.
    fn rank(&self, plan: Plan, nodes: usize, patience: f64) -> f64 {
        if self.has_stalled {
            return f64::INFINITY;
        }
        let spent = forecast::time_of(plan, self.work);
        if spent < self.granted {
            return f64::NEG_INFINITY;
        }
        let whole = self.whole - self.head_start;
        let left = match self.work == 0.0 {
            true => whole,
            false => self.pace.time_left(plan, whole, spent, nodes),
        };
        if self.is_hinted {
            // A hint that has not paid by now seldom does. The simplex method at least gets on as
            // fast from it as from cold.
            let trial = spent - HINT_SHARE;
            return if plan.is_dual() {
                trial
            } else {
                trial.min(left - patience)
            };
        }
        let optimism = OPTIMISM[plan as usize];
        let probe = (spent.max(SET_UP) - PROBE_SHARE).max(left - optimism);
        probe.min(left - patience)
    }
}

impl<'a, W: Width> Entrant<'a, W> {
    pub(super) fn new(plan: Plan, state: State<'a, W>, whole: f64) -> Self {
        let outlook = Outlook {
            whole,
            is_hinted: false,
            granted: 0.0,
            work: 0.0,
            pace: Pace::default(),
            has_stalled: false,
            head_start: 0.0,
        };
        Entrant {
            plan,
            state,
            outlook,
        }
    }

    fn rank(&self, task: Task<W>) -> f64 {
        self.outlook.rank(self.plan, task.problem.nodes(), 0.0)
    }

    /// Whether it is a dual method whose point is a better start than none.
    fn is_far_along(&self) -> bool {
        let Outlook { work, pace, .. } = &self.outlook;
        self.plan.is_dual()
            && *work > 0.0
            && pace.share_left() <= HANDED_OVER
            && pace.nodes_left() <= HANDED_OVER_NODES
    }

    /// Runs until there is a verdict, or its rank passes the `rival`'s.
    fn take_turn(
        &mut self,
        task: Task<'a, W>,
        rival: f64,
        context: &mut Context,
    ) -> Result<Option<Verdict<W>>, Halt> {
        let Entrant {
            plan,
            state,
            outlook,
        } = self;
        let (plan, nodes, arcs) = (*plan, task.problem.nodes(), task.problem.arcs() as f64);
        let (began, earlier) = (context.work(), outlook.work);
        let (mut looks, mut is_paused) = (0, false);
        let review = &mut |left: Imbalance, work: u64| {
            outlook.work = earlier + (work - began) as f64 / arcs;
            // The first look of a turn follows the set-up, and shows no progress.
            if looks > 0 || earlier == 0.0 {
                outlook.pace.note(if plan == Plan::Scaling {
                    Imbalance::default()
                } else {
                    left
                });
            }
            if cfg!(fitting) && looks > 0 {
                eprintln!("look {} {:?}", outlook.work, outlook.pace.features(nodes));
            }
            is_paused = looks > 0 && outlook.rank(plan, nodes, PATIENCE) > rival;
            looks += 1;
            let stretch = FIRST_LOOK.max(outlook.work / 2.0);
            (!is_paused).then_some(work + (stretch * arcs) as u64)
        };
        let budget = &mut Budget::reviewed(review);
        let paused = std::mem::replace(state, State::At(None));
        let ending = paused.resume(plan, task, budget, context)?;
        outlook.work = earlier + (context.work() - began) as f64 / arcs;
        context.log(format_args!(
            "{plan:?} has taken {:.0} steps an arc",
            outlook.work
        ));
        outlook.has_stalled = !is_paused;
        Ok(ending.map_continue(|paused| *state = paused).break_value())
    }
}

/// The entrants that share one thread.
pub(super) struct Contest<'a, W: Width> {
    pub(super) task: Task<'a, W>,
    pub(super) entrants: Vec<Entrant<'a, W>>,
}

impl<'a, W: Width> Contest<'a, W> {
    /// Runs until there is a verdict, or every entrant's rank is above `bar` or it has stalled.
    pub(super) fn run(
        &mut self,
        bar: f64,
        context: &mut Context,
    ) -> Result<Option<Verdict<W>>, Halt> {
        loop {
            self.sort();
            let rank_at = |place: usize| {
                let entrant = self.entrants.get(place);
                entrant.map_or(f64::INFINITY, |entrant| entrant.rank(self.task))
            };
            let (best, rival) = (rank_at(0), rank_at(1).min(bar));
            if best >= bar {
                return Ok(None);
            }
            self.prepare_turn(context)?;
            if let Some(verdict) = self.entrants[0].take_turn(self.task, rival, context)? {
                return Ok(Some(verdict));
            }
        }
    }

    /// Gives each of the best entrants a thread of its own. The others share the last thread.
    pub(super) fn finish(
        mut self,
        threads: usize,
        context: &mut Context,
    ) -> Result<Verdict<W>, Halt> {
        if threads == 1 || self.entrants.len() == 1 {
            let verdict = self.run(f64::INFINITY, context)?;
            return verdict.ok_or(Halt::Fault("every plan stalled"));
        }
        self.sort();
        let mut entrants = memory::reserved(1)?;
        // Only relaxation stalls. It goes to a rival's thread, which may drop out.
        let place = self
            .entrants
            .iter()
            .position(|entrant| entrant.plan != Plan::Relaxation);
        let Some(place) = place else {
            return self.finish(1, context);
        };
        self.entrants.swap(0, place);
        self.prepare_turn(context)?;
        entrants.push(self.entrants.remove(0));
        let own = Contest {
            task: self.task,
            entrants,
        };
        threads::race(
            context,
            |context| own.finish(1, context),
            |context| self.finish(threads - 1, context),
        )
    }

    /// Puts the best entrant first. Those that have not begun count on the point that they would get.
    fn sort(&mut self) {
        let giver = self.entrants.iter().find(|entrant| entrant.is_far_along());
        let nodes_left = giver.map(|giver| giver.outlook.pace.nodes_left());
        for entrant in &mut self.entrants {
            if let State::At(None) = entrant.state {
                entrant.outlook.head_start = match (entrant.plan, nodes_left) {
                    (_, None) => 0.0,
                    (Plan::Simplex, Some(..=FEW_NODES_LEFT)) => FINISH_GAIN,
                    _ => HANDOVER_GAIN,
                };
            }
        }
        let task = self.task;
        self.entrants
            .sort_unstable_by(|one, other| one.rank(task).total_cmp(&other.rank(task)));
    }

    /// Frees a paused relaxation's graph. If the first entrant has not begun, it starts from the
    /// point of a dual method that has routed most of the supply.
    fn prepare_turn(&mut self, context: &mut Context) -> Result<(), Halt> {
        let Some((first, others)) = self.entrants.split_first_mut() else {
            return Ok(());
        };
        for other in others {
            other.state.rest(context)?;
            if let (State::At(None), State::At(Some(point))) = (&first.state, &other.state)
                && other.is_far_along()
            {
                first.state = State::At(Some(point.copied()?));
            }
        }
        Ok(())
    }
}
