//! Checking a flow: bounds, conservation, cost and optimality, in that order.

use super::residual::Flow;
use super::{Data, Objection, require, search};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::base::options::Balance;
use crate::number::amount::{Amount, Value};
use crate::number::scalar::Scalar;
use crate::problem::outcome::{Solution, SparseFlow};
use crate::problem::view::{Arc, Arcs, Block};

impl<T: Scalar> Data<'_, T> {
    pub(in crate::certify) fn optimum(
        &self,
        amounts: &SparseFlow<T::Widened>,
        potential: Option<&[T::Widened]>,
        objective: Option<<T::Widened as Value>::Objective>,
        context: &mut Context,
    ) -> Result<(), Objection> {
        if let Some((potential, objective)) = potential.zip(objective)
            && self.holds_in_64_bits(amounts, potential, objective, context)?
        {
            return Ok(());
        }
        self.optimum_in_full(amounts, potential, objective, context)
    }

    pub(super) fn optimum_in_full(
        &self,
        amounts: &SparseFlow<T::Widened>,
        potential: Option<&[T::Widened]>,
        objective: Option<<T::Widened as Value>::Objective>,
        context: &mut Context,
    ) -> Result<(), Objection> {
        let arcs = self.arcs;
        self.require_numbers(
            amounts.carried(),
            (amounts.arcs, arcs.count()),
            "arc",
            "flow",
        )?;
        if let Some(potential) = potential {
            let values = potential.iter().copied().enumerate();
            self.require_numbers(values, (potential.len(), arcs.nodes()), "node", "potential")?;
        }
        let flow = self.feasible(amounts, context)?;
        let terms = amounts
            .carried()
            .map(|(arc, amount)| (arcs.arc(arc).cost.wide(), amount));
        if let Some(stated) = objective
            && let Some(actual) = T::Widened::other_objective(terms, stated)
        {
            return Err(Objection::Flaw(format!(
                "the objective is given as {stated}, but the flows cost {actual}"
            )));
        }
        if let Some(potential) = potential {
            flow.complementary(potential, context)?;
            flow.level_with_hubs(potential)?;
        }
        if self.balance == Balance::Partial {
            search::no_more_fits(&flow, context)?;
        }
        if potential.is_none() {
            search::no_cheaper_cycle(&flow, context)?;
        }
        Ok(())
    }

    fn require_numbers(
        &self,
        values: impl Iterator<Item = (usize, T::Widened)>,
        (given, count): (usize, usize),
        place: &str,
        name: &str,
    ) -> Result<(), Objection> {
        require!(given == count, "{given} {name}s for {count} {place}s");
        for (index, value) in values {
            require!(
                value.is_in_range(),
                "{place} {}: {name} {value} is out of range",
                self.arcs.label(index)
            );
        }
        Ok(())
    }

    fn feasible<'a>(
        &'a self,
        amounts: &'a SparseFlow<T::Widened>,
        context: &mut Context,
    ) -> Result<Flow<'a, T>, Objection> {
        let arcs = self.arcs;
        let tolerances = amounts.carried().map(|(_, amount)| amount.tolerance());
        let slack = tolerances.fold(T::Widened::ZERO, Amount::at_least);
        let mut outflow = memory::zeroed::<<T::Widened as Amount>::Sum>(arcs.nodes())?;
        let mut take = |(index, amount): (usize, T::Widened)| {
            context.spend(1)?;
            let (arc, label) = (arcs.arc(index), || arcs.label(index));
            let lower = arc.lower.wide();
            require!(
                lower - amount <= slack,
                "arc {}: flow {amount} is below lower bound {lower}",
                label()
            );
            if let Some(upper) = arc.limit() {
                require!(
                    amount - upper <= slack,
                    "arc {}: flow {amount} is above upper bound {upper}",
                    label()
                );
            }
            if arc.tail != arc.head {
                outflow[arc.tail] = outflow[arc.tail] + amount;
                outflow[arc.head] = outflow[arc.head] + -amount;
            }
            Ok(())
        };
        // Without lower bounds, an empty arc is within its bounds.
        if arcs.ranges().has_lower() {
            amounts.dense().enumerate().try_for_each(&mut take)?;
        } else {
            amounts.carried().try_for_each(&mut take)?;
        }
        for (node, &sum) in outflow.iter().enumerate() {
            context.spend(1)?;
            let (net, (least, most)) = (T::Widened::total(sum), self.outflow_range(node));
            require!(
                least - net <= slack && net - most <= slack,
                "node {}: outflow minus inflow is {net}, but its supply is {}",
                arcs.label(node),
                arcs.supply(node)
            );
        }
        Ok(Flow {
            data: self,
            amounts,
            outflow,
            slack,
        })
    }

    /// Whether the potentials call for more flow on an arc, and whether for less.
    #[inline(always)]
    fn pull(&self, cost: T, tail: T::Widened, head: T::Widened) -> (bool, bool) {
        let loss = self.loss(cost.wide() - (tail - head));
        let noise = cost.wide().tolerance() + tail.tolerance() + head.tolerance();
        (loss < -noise, loss > noise)
    }
}

/// Whether exact potentials prove a feasible flow cheapest.
pub(crate) fn is_complementary<T: Scalar<Widened = i128>>(
    arcs: &dyn Arcs<T>,
    solution: &Solution<i128>,
    context: &mut Context,
) -> Result<bool, Halt> {
    let data = &Data {
        arcs,
        balance: Balance::Exact,
        maximizes: false,
    };
    let flow = Flow {
        data,
        amounts: &solution.flow,
        outflow: Vec::new(),
        slack: 0,
    };
    Ok(flow
        .first_misplaced(&solution.potential, context)?
        .is_none())
}

impl<T: Scalar> Flow<'_, T> {
    fn complementary(
        &self,
        potential: &[T::Widened],
        context: &mut Context,
    ) -> Result<(), Objection> {
        let Some((index, amount)) = self.first_misplaced(potential, context)? else {
            return Ok(());
        };
        let (data, reduced) = (self.data, self.data.arcs.arc(index).reduced_cost(potential));
        let is_dear = data.loss(reduced) > Amount::ZERO;
        Err(Objection::Flaw(format!(
            "arc {}: reduced cost {reduced} is {}, but flow {amount} is {} bound",
            data.arcs.label(index),
            data.sign(is_dear),
            if is_dear {
                "above the lower"
            } else {
                "below the upper"
            }
        )))
    }

    /// The first arc that is not at the bound which its reduced cost calls for, and its flow.
    fn first_misplaced(
        &self,
        potential: &[T::Widened],
        context: &mut Context,
    ) -> Result<Option<(usize, T::Widened)>, Halt> {
        let pull = |arc: Arc<T>| {
            self.data
                .pull(arc.cost, potential[arc.tail], potential[arc.head])
        };
        let is_placed = |arc, amount| {
            let ((wants_more, wants_less), (can_rise, can_fall)) =
                (pull(arc), self.room_on(arc, amount));
            !(wants_more & can_rise | wants_less & can_fall)
        };
        let of_block = |first: usize, block: &Block<T>| {
            // Most arcs are empty, and in place if they want no flow. So count those that want some.
            let at = |node: &i32| potential[(node - block.base) as u32 as usize];
            let all = block.tail.iter().zip(block.head).zip(block.cost);
            let mut wanting = all.fold(0, |count, ((tail, head), &cost)| {
                count + usize::from(self.data.pull(cost, at(tail), at(head)).0)
            });
            let (range, mut is_sound) = (first..first + block.arcs(), block.lower.is_none());
            for (index, amount) in self.amounts.carried_in(range.clone()) {
                let arc = block.arc(index - first);
                is_sound &= is_placed(arc, amount);
                wanting -= usize::from(pull(arc).0);
            }
            if is_sound && wanting == 0 {
                return None;
            }
            let mut all = range.clone().zip(self.amounts.dense_in(range));
            all.find(|&(index, amount)| !is_placed(block.arc(index - first), amount))
        };
        self.data
            .arcs
            .fold_shared(None, context, of_block, Option::or)
    }

    /// Among the sources, and among the sinks, a node whose net outflow could rise has no lower
    /// potential than one whose net outflow could fall. Under `maximize` it has no higher one.
    fn level_with_hubs(&self, potential: &[T::Widened]) -> Result<(), Objection> {
        let data = self.data;
        if data.balance == Balance::Exact {
            return Ok(());
        }
        let level = |node: usize| data.loss(potential[node]);
        let order = |&a: &usize, &b: &usize| {
            level(a)
                .partial_cmp(&level(b))
                .unwrap_or(std::cmp::Ordering::Equal)
        };
        for hub in [self.source_hub(), self.sink_hub()] {
            let members = || (0..potential.len()).filter(|&node| self.hub_of(node) == hub);
            let rising = members().filter(|&node| self.room_at(node).0).min_by(order);
            let falling = members().filter(|&node| self.room_at(node).1).max_by(order);
            if let Some((rising, falling)) = rising.zip(falling) {
                let (own, other) = (potential[rising], potential[falling]);
                require!(
                    level(falling) - level(rising) <= own.tolerance() + other.tolerance(),
                    "node {}: its potential {own} is {} the {other} of node {}, but its net outflow could rise in place of that node's",
                    data.arcs.label(rising),
                    if data.maximizes { "above" } else { "below" },
                    data.arcs.label(falling)
                );
            }
        }
        Ok(())
    }
}
