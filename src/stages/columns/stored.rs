//! Column generation on the arcs of a view.
//!
//! Artificial arcs through a hub keep the first sets feasible, and their penalty grows while they
//! carry flow. If that flow stops falling, or lasts a few rounds, a maximum flow finds arcs to replace
//! them, or a cut.

use super::working_set::WorkingSet;
use super::{Columns, Round, generate, routing, shortlist};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::sampled;
use crate::number::scalar::extremes;
use crate::problem::outcome::{Finding, Solution, SparseFlow, Start};
use crate::problem::view::{Arcs, Block, Fields};
use crate::stages::clean::shifted_supplies;
use crate::stages::{Found, Stage, Whole, big_m, route};
use crate::strategy::tuning::DENSE_FEWEST_ARCS;
use crate::strategy::tuning::columns::*;

#[derive(Clone, Copy)]
pub(crate) struct GenerateColumns<Next>(pub(crate) Next);

impl<Next: Stage> Stage for GenerateColumns<Next> {
    fn reduce<T: Whole>(
        self,
        arcs: &dyn Arcs<T>,
        start: Start<i128>,
        context: &mut Context,
    ) -> Found {
        if !super::is_wanted(arcs, context) {
            return self.0.solve(arcs, start, context);
        }
        let supply = shifted_supplies(arcs, context)?;
        if supply.iter().sum::<i128>() != 0 {
            return self.0.solve(arcs, start, context);
        }
        let Some(set) = WorkingSet::new(arcs, &supply, context)? else {
            return self.widened(arcs, start, context);
        };
        context.enter("pricing");
        let mut columns = Sifter {
            next: self.0,
            set,
            potential: None,
            has_flow: start.flow.is_some(),
            penalty: 0,
            hub_flow: 0,
            is_good_start: false,
            finding: None,
        };
        if columns.begin(start, context)? {
            generate(&mut columns, context)?;
        }
        match columns.finding.take() {
            Some(finding) => Ok(finding),
            None => match columns.into_start(context)? {
                Some(rough) => self.0.solve(arcs, rough.as_start(), context),
                None => self.0.solve(arcs, start, context),
            },
        }
    }
}

struct Sifter<'a, T: Whole, Next> {
    next: Next,
    set: WorkingSet<'a, T>,
    potential: Option<Vec<i64>>,
    /// Whether the set's flow is worth starting from.
    has_flow: bool,
    penalty: i128,
    /// That of the last round.
    hub_flow: i128,
    /// Whether the set's optimum is near enough to start a solve on all arcs.
    is_good_start: bool,
    /// `None` leaves the problem to a solve on all arcs: its potentials are too large for the
    /// sweep, or it needs too many arcs or rounds.
    finding: Option<Finding<i128>>,
}

impl<T: Whole, Next: Stage> Columns for Sifter<'_, T, Next> {
    type Error = Halt;

    fn solve(&mut self, round: usize, context: &mut Context) -> Result<Round, Halt> {
        let widened =
            |hint: &Vec<i64>| memory::collected(hint.iter().map(|&potential| potential.into()));
        let potential = self.potential.as_ref().map(widened).transpose()?;
        let start = Start {
            flow: self.has_flow.then_some(&self.set.flow),
            potential: potential.as_deref(),
        };
        match self.next.solve(&self.set.arcs.view(), start, context)? {
            Finding::Optimal(found) => {
                context.log(format_args!(
                    "{} arcs cost {}",
                    self.set.len(),
                    found.objective
                ));
                self.potential = narrowed(&found.potential, found.potential.len())?;
                (self.set.flow, self.has_flow) = (found.flow, true);
                Ok(if self.potential.is_some() {
                    Round::Optimal
                } else {
                    Round::Last
                })
            }
            Finding::Unbounded(cycle) => {
                let cycle =
                    memory::collected(cycle.iter().map(|&place| self.set.source[place as usize]))?;
                if self.relieve(round, context)? {
                    self.finding = Some(Finding::Unbounded(cycle));
                }
                Ok(Round::Last)
            }
            Finding::Infeasible(_) => {
                Err(Halt::Fault("a feasible working set was called infeasible"))
            }
        }
    }

    fn price(&mut self, round: usize, context: &mut Context) -> Result<bool, Halt> {
        let (set, Some(potential)) = (&mut self.set, &self.potential) else {
            return Ok(false);
        };
        // Where the flow fills most of what it is given, the set must grow in proportion.
        let (nodes, carrying) = (set.all.nodes(), set.flow.carried().len());
        let is_starved = carrying > (set.len() / 2).max(FILLED * nodes);
        let kept = ENTERING + round / 4 + if is_starved { carrying / nodes } else { 0 };
        let entering = shortlist::best(set, potential, kept, -1, context)?;
        let hub_flow = set.hub_flow();
        let (needs_hub, is_stuck) = (hub_flow > 0, hub_flow == self.hub_flow);
        self.hub_flow = hub_flow;
        if !needs_hub && entering.is_empty() {
            self.finding = Some(Finding::Optimal(restored(set, potential, context)?));
            return Ok(false);
        }
        if round <= SHEDDING_ROUNDS {
            set.shed(potential, needs_hub)?;
        }
        let is_large = set.len() > DENSE_FEWEST_ARCS.max(set.all.count() / LARGEST_SHARE);
        let stays_starved = is_starved && carrying > set.all.count() / STARVED_SHARE;
        if is_large || stays_starved || round == MOST_ROUNDS {
            self.is_good_start = !needs_hub && !is_starved;
            return Ok(false);
        }
        set.extend(&entering, context)?;
        if needs_hub && (entering.is_empty() || is_stuck || round >= HUB_ROUNDS) {
            return self.relieve(round, context);
        }
        self.penalty = self
            .penalty
            .saturating_mul(PENALTY_GROWTH)
            .min(self.most_penalty());
        self.set.set_penalty(self.penalty);
        Ok(true)
    }

    /// Replaces the hub by arcs that carry a feasible flow.
    fn relieve(&mut self, _: usize, context: &mut Context) -> Result<bool, Halt> {
        self.set.drop_hub()?;
        let routed = routing::grow(&mut self.set, context)?;
        if routed.stranded > 0 {
            self.finding = Some(Finding::Infeasible(routed.sides.smaller()?));
        }
        Ok(routed.stranded == 0)
    }
}

impl<T: Whole, Next: Stage> Sifter<'_, T, Next> {
    /// Takes the arcs of the hinted flow, the cheapest at each node, and the artificial arcs.
    /// Without hints, also a few arcs from all over, which join what the cheapest leave apart.
    /// False if the flow needs too many arcs for column generation to pay.
    fn begin(&mut self, start: Start<i128>, context: &mut Context) -> Result<bool, Halt> {
        let (all, set) = (self.set.all, &mut self.set);
        let nodes = all.nodes();
        for (arc, amount) in start
            .flow
            .iter()
            .flat_map(|flow| flow.carried_in(0..all.count()))
        {
            context.spend(1)?;
            set.add_carrying(arc, amount.saturating_sub(all.arc(arc).lower.wide()))?;
            if set.len() > FILLED * nodes {
                return Ok(false);
            }
        }
        self.potential = start
            .potential
            .map(|hint| narrowed(hint, nodes + 1))
            .transpose()?
            .flatten();
        let is_cold = self.potential.is_none();
        let terminals = set
            .arcs
            .supply
            .iter()
            .filter(|&&supply| supply != T::ZERO)
            .count();
        let total: i128 = set
            .arcs
            .supply
            .iter()
            .map(|supply| supply.wide().max(0))
            .sum();
        let splits_supplies = terminals > nodes / FEW_TERMINALS && total > terminals as i128;
        let kept = if splits_supplies && is_cold {
            2 * CHEAPEST
        } else {
            CHEAPEST
        };
        let zeros = memory::filled(nodes + 1, 0)?;
        let potential = self.potential.as_ref().unwrap_or(&zeros);
        set.extend(
            &shortlist::best(set, potential, kept, i64::MAX - 1, context)?,
            context,
        )?;

        let view = set.arcs.view();
        let dearest =
            big_m::gap(&view, context)?.map_or(view.ranges.largest_cost(), |foot| foot as i128);
        let spread = extremes(potential).1;
        if is_cold {
            set.extend(
                &memory::collected((0..nodes).map(|draw| sampled(draw, all.count()) as u32))?,
                context,
            )?;
        }
        if is_cold && (1..=nodes / FEW_TERMINALS).contains(&terminals) {
            add_arcs_of_terminals(set, context)?;
            match route::on_all(&set.arcs.view(), &SparseFlow::new(0), context)?.stranded {
                0 => return Ok(true),
                stranded if stranded > total / 2 => return Ok(false),
                _ => {}
            }
        }
        self.penalty = (dearest + 1)
            .saturating_mul(FIRST_PENALTY)
            .max(spread.into())
            .min(self.most_penalty());
        self.set.add_hub(self.penalty)?;
        Ok(true)
    }

    fn into_start(self, context: &mut Context) -> Result<Option<Solution<i128>>, Halt> {
        let potential = self.potential.filter(|_| self.is_good_start);
        potential
            .map(|potential| restored(&self.set, &potential, context))
            .transpose()
    }

    /// More than any path costs, or else the most that leaves the set in 64 bits.
    fn most_penalty(&self) -> i128 {
        let nodes = self.set.all.nodes() as i128 + 2;
        nodes
            .saturating_mul(self.set.all.ranges().largest_cost() + 1)
            .min(i128::from(i64::MAX / 128) / nodes)
    }
}

/// A large supply needs more than its node's few cheapest arcs.
fn add_arcs_of_terminals<T: Whole>(
    set: &mut WorkingSet<T>,
    context: &mut Context,
) -> Result<(), Halt> {
    let has_terminal = |supply: &[T], block: &Block<T>, arc| {
        let (tail, head) = block.ends(arc);
        (supply[tail] > T::ZERO) | (supply[head] < T::ZERO)
    };
    set.add_some(Fields::Costs, has_terminal, context)
}

/// The first `count` potentials, from zero up and in 64 bits, if the sweep can take them.
fn narrowed(potential: &[i128], count: usize) -> Result<Option<Vec<i64>>, Halt> {
    let (least, most) = extremes(potential);
    let heights = (0..count).map(|node| {
        potential
            .get(node)
            .map_or(0, |potential| (potential - least) as i64)
    });
    (most.saturating_sub(least) < shortlist::POTENTIAL_LIMIT.into())
        .then(|| memory::collected(heights))
        .transpose()
}

fn restored<T: Whole>(
    set: &WorkingSet<T>,
    potential: &[i64],
    context: &mut Context,
) -> Result<Solution<i128>, Halt> {
    let (all, mut flow) = (set.all, set.spread_out(&set.flow)?);
    if all.ranges().has_lower() {
        let above = std::mem::replace(&mut flow, SparseFlow::new(all.count()));
        let mut above = above.dense();
        all.for_each(context, |index, arc| {
            flow.push(index, arc.lower.wide() + above.next().unwrap_or(0))
        })?;
    }
    let potential = memory::collected(
        potential[..all.nodes()]
            .iter()
            .map(|&potential| potential.into()),
    )?;
    let objective = all.cost_of(&flow, context)?;
    Ok(Solution::new(flow, potential, objective))
}
