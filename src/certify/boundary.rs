//! What a set of nodes must move across its boundary, and what can cross.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::base::options::Balance;
use crate::number::amount::Amount;
use crate::number::scalar::Scalar;
use crate::problem::view::Arcs;

#[derive(Default)]
pub(crate) struct Boundary<V: Amount> {
    pub(crate) outward: Crossing<V>,
    pub(crate) inward: Crossing<V>,
}

/// One direction across the boundary.
#[derive(Default)]
pub(crate) struct Crossing<V: Amount> {
    pub(crate) needed: V::Sum,
    room: V::Sum,
    /// The error that rounding of the terms may explain.
    rounding: V,
    is_unlimited: bool,
}

impl<V: Amount> Crossing<V> {
    /// The amount needed and the room, if that is too little by more than rounding.
    pub(crate) fn shortage(&self) -> Option<(V, V)> {
        (!self.is_unlimited && self.needed > self.room + self.rounding)
            .then(|| (V::total(self.needed), V::total(self.room)))
    }

    fn need(&mut self, amount: V) {
        self.needed = self.needed + amount;
        self.rounding = self.rounding + amount.rounding();
    }

    fn allow(&mut self, amount: V) {
        self.room = self.room + amount;
        self.rounding = self.rounding + amount.rounding();
    }
}

impl<V: Amount> Boundary<V> {
    /// A node may be listed more than once.
    pub(crate) fn of<T: Scalar<Widened = V>>(
        nodes: &[u32],
        arcs: &dyn Arcs<T>,
        balance: Balance,
        context: &mut Context,
    ) -> Result<Self, Halt> {
        let mut inside = memory::zeroed::<bool>(arcs.nodes())?;
        let Boundary {
            mut outward,
            mut inward,
        } = Boundary::default();
        for node in nodes.iter().map(|&node| node as usize) {
            if !std::mem::replace(&mut inside[node], true) {
                let (least, most) = balance.outflow_range(arcs.supply(node).wide());
                outward.need(least);
                inward.need(-most);
            }
        }
        arcs.for_each(context, |_, arc| {
            let (along, against) = match (inside[arc.tail], inside[arc.head]) {
                (true, false) => (&mut outward, &mut inward),
                (false, true) => (&mut inward, &mut outward),
                _ => return Ok(()),
            };
            match arc.limit() {
                Some(upper) => along.allow(upper),
                None => along.is_unlimited = true,
            }
            against.allow(-arc.lower.wide());
            Ok(())
        })?;
        Ok(Boundary { outward, inward })
    }

    /// That of the direction which falls short, if one does.
    pub(crate) fn shortage(&self) -> Option<(V, V)> {
        self.outward.shortage().or(self.inward.shortage())
    }
}
