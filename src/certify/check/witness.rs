//! Checking the proofs that there is no optimum.

use super::{Data, Objection, require};
use crate::base::context::Context;
use crate::base::memory;
use crate::certify::boundary::Boundary;
use crate::number::amount::Amount;
use crate::number::scalar::Scalar;
use crate::problem::view::Arcs;

impl<T: Scalar> Data<'_, T> {
    pub(in crate::certify) fn cut(
        &self,
        nodes: &[u32],
        context: &mut Context,
    ) -> Result<(), Objection> {
        require!(
            Boundary::of(nodes, self.arcs, self.balance, context)?
                .shortage()
                .is_some(),
            "the node set proves nothing: its boundary arcs can carry its net supply"
        );
        Ok(())
    }

    pub(in crate::certify) fn cycle(&self, members: &[u32]) -> Result<(), Objection> {
        let arcs = self.arcs;
        let mut surplus_arcs = memory::zeroed::<i128>(arcs.nodes())?;
        for index in members.iter().map(|&index| index as usize) {
            let arc = arcs.arc(index);
            require!(
                arc.limit().is_none(),
                "arc {}: it has an upper bound",
                arcs.label(index)
            );
            surplus_arcs[arc.tail] += 1;
            surplus_arcs[arc.head] -= 1;
        }
        for (node, &count) in surplus_arcs.iter().enumerate() {
            require!(
                count == 0,
                "node {}: the arcs do not enter it as often as they leave it, so they are no cycle",
                arcs.label(node)
            );
        }
        let (cost, margin) = cycle_cost(arcs, members);
        require!(
            self.loss(cost) < -margin,
            "the cycle costs {cost} a unit, which does not count as {}",
            self.sign(false)
        );
        Ok(())
    }
}

/// The cost of a unit round a cycle, and how far from zero it must be to prove anything.
pub(crate) fn cycle_cost<T: Scalar>(arcs: &dyn Arcs<T>, cycle: &[u32]) -> (T::Widened, T::Widened) {
    let (mut sum, mut margin) = (<T::Widened as Amount>::Sum::default(), T::Widened::ZERO);
    for &arc in cycle {
        let cost = arcs.arc(arc as usize).cost.wide();
        (sum, margin) = (sum + cost, margin + cost.cycle_margin());
    }
    (T::Widened::total(sum), margin)
}
