//! An integer copy of the caller's network, to which nodes and arcs can be added.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::number::integer::Int;
use crate::number::scalar::Scalar;
use crate::problem::network::Network;
use std::borrow::Cow;

/// The upper bound of an arc without a limit.
pub(crate) const UNLIMITED: i128 = i128::MAX;

pub(crate) struct Derived<'a> {
    base: i32,
    tail: Cow<'a, [i32]>,
    head: Cow<'a, [i32]>,
    lower: Option<Vec<i128>>,
    upper: Option<Vec<i128>>,
    pub(crate) cost: Vec<i128>,
    pub(crate) supply: Vec<i128>,
}

/// What an amount is, which decides the way that it may be rounded.
#[derive(Clone, Copy)]
pub(crate) enum Role {
    Lower,
    Upper,
    Supply,
}

impl<'a> Derived<'a> {
    pub(crate) fn of_integers<T: Int + Scalar>(
        network: &Network<'a, T>,
        context: &mut Context,
    ) -> Result<Self, Halt> {
        let mut derived = Derived::new(network, |amount, _| amount.to_i128(), context)?;
        derived.cost = mapped(network.cost, T::to_i128, context)?;
        Ok(derived)
    }

    /// Converts the bounds and supplies. The costs are left empty, for the caller to set.
    pub(crate) fn new<T: Scalar>(
        network: &Network<'a, T>,
        convert: impl Fn(T, Role) -> i128,
        context: &mut Context,
    ) -> Result<Self, Halt> {
        let mut amounts = |given: Option<&[T]>, role| {
            let amount = |value| match role {
                Role::Upper if value == T::NO_LIMIT => UNLIMITED,
                _ => convert(value, role),
            };
            given
                .map(|given| mapped(given, amount, context))
                .transpose()
        };
        Ok(Derived {
            base: network.base,
            lower: amounts(network.lower, Role::Lower)?,
            upper: amounts(network.upper, Role::Upper)?,
            supply: match amounts(network.supply, Role::Supply)? {
                Some(supply) => supply,
                None => memory::filled(network.nodes, 0)?,
            },
            tail: network.tail.into(),
            head: network.head.into(),
            cost: Vec::new(),
        })
    }

    pub(crate) fn network(&self) -> Network<'_, i128> {
        Network {
            nodes: self.supply.len(),
            base: self.base,
            tail: &self.tail,
            head: &self.head,
            lower: self.lower.as_deref(),
            upper: self.upper.as_deref(),
            cost: &self.cost,
            supply: Some(&self.supply),
        }
    }

    pub(crate) fn arcs(&self) -> usize {
        self.tail.len()
    }

    pub(crate) fn add_node(&mut self, supply: i128) -> Result<usize, Halt> {
        memory::push(&mut self.supply, supply)?;
        Ok(self.supply.len() - 1)
    }

    /// Makes room for `count` more arcs. Growing on demand would copy whole arrays at a stroke,
    /// which takes longer than a time limit may.
    pub(crate) fn reserve_arcs(&mut self, count: usize, context: &mut Context) -> Result<(), Halt> {
        if self.upper.is_none() {
            self.upper = Some(context.filled(self.arcs(), UNLIMITED)?);
        }
        for bounds in [&mut self.lower, &mut self.upper].into_iter().flatten() {
            *bounds = with_room(bounds, count, context)?;
        }
        for ends in [&mut self.tail, &mut self.head] {
            *ends = with_room(ends, count, context)?.into();
        }
        if !self.cost.is_empty() {
            self.cost = with_room(&self.cost, count, context)?;
        }
        Ok(())
    }

    /// Adds an arc with lower bound zero, after `reserve_arcs`. Its cost is for the caller to add.
    pub(crate) fn add_arc(&mut self, tail: usize, head: usize, upper: i128) -> Result<(), Halt> {
        if let Some(uppers) = &mut self.upper {
            memory::push(uppers, upper)?;
        }
        if let Some(lower) = &mut self.lower {
            memory::push(lower, 0)?;
        }
        for (ends, node) in [(&mut self.tail, tail), (&mut self.head, head)] {
            memory::push(ends.to_mut(), node as i32 + self.base)?;
        }
        Ok(())
    }

    /// Drops the added arcs from `first` on, and leaves their flows behind in the supplies.
    pub(crate) fn fix_from(&mut self, first: usize, flows: &[i128]) {
        for (arc, &flow) in (first..).zip(flows) {
            let (tail, head) = self.network().ends(arc);
            self.supply[tail] -= flow;
            self.supply[head] += flow;
        }
        for ends in [&mut self.tail, &mut self.head] {
            if let Cow::Owned(ends) = ends {
                ends.truncate(first);
            }
        }
        for bounds in [&mut self.lower, &mut self.upper].into_iter().flatten() {
            bounds.truncate(first);
        }
    }
}

/// A copy that takes `room` pushes without allocating again.
fn with_room<T: Copy>(items: &[T], room: usize, context: &mut Context) -> Result<Vec<T>, Halt> {
    let mut copy = memory::reserved(items.len() + room)?;
    context.in_blocks(items.len(), |block| {
        copy.extend_from_slice(&items[block]);
        Ok(())
    })?;
    Ok(copy)
}

/// `convert` of each item, with the work spent.
pub(crate) fn mapped<T: Copy, U>(
    items: &[T],
    convert: impl Fn(T) -> U,
    context: &mut Context,
) -> Result<Vec<U>, Halt> {
    let mut converted = memory::reserved(items.len())?;
    context.in_blocks(items.len(), |block| {
        converted.extend(items[block].iter().map(|&item| convert(item)));
        Ok(())
    })?;
    Ok(converted)
}
