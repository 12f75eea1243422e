//! The model's own copy of a network, in the layout that a solve reads in place.

use super::arithmetic::{oriented, reduced};
use super::outside_a_solve;
use crate::base::error::{Error, Halt};
use crate::base::memory;
use crate::problem::network::{Network, Number};
use crate::problem::validate;

/// A valid network. A closed arc has both bounds at zero here, and its own set aside.
pub(super) struct Store<T> {
    base: i32,
    tail: Vec<i32>,
    head: Vec<i32>,
    lower: Column<T>,
    upper: Column<T>,
    pub(super) cost: Vec<T>,
    pub(super) supply: Vec<T>,
    set_aside: Column<Option<(T, T)>>,
}

/// One arc as the caller gave it, in the caller's numbering.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
#[non_exhaustive]
pub struct ArcData<T> {
    /// The node that it leaves.
    pub tail: i32,
    /// The node that it enters.
    pub head: i32,
    /// The least flow.
    pub lower: T,
    /// The most flow, or [`Number::UNLIMITED`].
    pub upper: T,
    /// The cost of a unit of flow.
    pub cost: T,
}

/// A value for each arc, which takes no memory until one differs from the usual.
struct Column<X> {
    usual: X,
    values: Option<Vec<X>>,
}

impl<X: Copy + PartialEq> Column<X> {
    fn new(usual: X, given: Option<&[X]>) -> Result<Self, Halt> {
        let given = given.filter(|given| given.iter().any(|&value| value != usual));
        let values = given.map(memory::copied).transpose()?;
        Ok(Column { usual, values })
    }

    #[inline]
    fn get(&self, arc: usize) -> X {
        self.values
            .as_ref()
            .map_or(self.usual, |values| values[arc])
    }

    /// Makes sure that `value` can be set or pushed.
    fn allow(&mut self, value: X, arcs: usize) -> Result<(), Halt> {
        if self.values.is_none() && value != self.usual {
            self.values = Some(memory::filled(arcs, self.usual)?);
        }
        Ok(())
    }

    fn reserve(&mut self, more: usize) -> Result<(), Halt> {
        self.values
            .as_mut()
            .map_or(Ok(()), |values| reserve(values, more))
    }

    fn set(&mut self, arc: usize, value: X) {
        if let Some(values) = &mut self.values {
            values[arc] = value;
        }
    }

    fn push(&mut self, value: X) {
        if let Some(values) = &mut self.values {
            values.push(value);
        }
    }
}

/// Makes room for `more` items, in amortised constant time each.
#[inline]
pub(super) fn reserve<X>(vector: &mut Vec<X>, more: usize) -> Result<(), Halt> {
    vector.try_reserve(more).map_err(|_| Halt::OutOfMemory)
}

/// Lengthens a vector that may be large, so its room grows by only an eighth.
pub(super) fn grow<X: Clone>(vector: &mut Vec<X>, length: usize, value: X) -> Result<(), Halt> {
    if length > vector.capacity() {
        let more = (length - vector.len()).max(vector.len() / 8);
        vector
            .try_reserve_exact(more)
            .map_err(|_| Halt::OutOfMemory)?;
    }
    vector.resize(length, value);
    Ok(())
}

impl<T: Number> Store<T> {
    pub(super) fn new(network: &Network<T>) -> Result<Self, Error> {
        outside_a_solve(|context| validate::network(network, context))??;
        Ok(Store {
            base: network.base,
            tail: memory::copied(network.tail)?,
            head: memory::copied(network.head)?,
            lower: Column::new(T::default(), network.lower)?,
            upper: Column::new(T::UNLIMITED, network.upper)?,
            cost: memory::copied(network.cost)?,
            supply: memory::collected((0..network.nodes).map(|node| network.supply_of(node)))?,
            set_aside: Column::new(None, None)?,
        })
    }

    pub(super) fn network(&self) -> Network<'_, T> {
        Network {
            nodes: self.supply.len(),
            base: self.base,
            tail: &self.tail,
            head: &self.head,
            lower: self.lower.values.as_deref(),
            upper: self.upper.values.as_deref(),
            cost: &self.cost,
            supply: Some(&self.supply),
        }
    }

    #[inline]
    pub(super) fn is_open(&self, arc: usize) -> bool {
        self.set_aside.get(arc).is_none()
    }

    #[inline]
    pub(super) fn arc(&self, arc: usize) -> ArcData<T> {
        let in_force = (self.lower.get(arc), self.upper.get(arc));
        let (lower, upper) = self.set_aside.get(arc).unwrap_or(in_force);
        ArcData {
            tail: self.tail[arc],
            head: self.head[arc],
            lower,
            upper,
            cost: self.cost[arc],
        }
    }

    /// The reduced cost of an arc between this network's nodes, negated under `maximize`.
    #[inline]
    pub(super) fn reduced(
        &self,
        arc: &ArcData<T>,
        potential: &[T::Value],
        tolerance: f64,
        maximize: bool,
    ) -> T::Value {
        let at = |node: i32| potential[(node - self.base) as usize];
        oriented(
            reduced(arc.cost.to_value(), at(arc.tail), at(arc.head), tolerance),
            maximize,
        )
    }

    /// Allocates what `place` needs for such an arc, and changes no arc.
    pub(super) fn allow(&mut self, lower: T, upper: T, is_open: bool) -> Result<(), Halt> {
        let arcs = self.tail.len();
        self.lower.allow(lower, arcs)?;
        self.upper.allow(upper, arcs)?;
        if !is_open {
            self.upper.allow(T::default(), arcs)?;
            self.set_aside.allow(Some((lower, upper)), arcs)?;
        }
        Ok(())
    }

    /// Sets an arc's bounds and state, which `allow` has seen.
    pub(super) fn place(&mut self, arc: usize, lower: T, upper: T, is_open: bool) {
        let in_force = if is_open {
            (lower, upper)
        } else {
            Default::default()
        };
        self.lower.set(arc, in_force.0);
        self.upper.set(arc, in_force.1);
        self.set_aside
            .set(arc, (!is_open).then_some((lower, upper)));
    }

    /// Appends valid arcs: all of them, or none.
    pub(super) fn append(
        &mut self,
        arcs: impl ExactSizeIterator<Item = ArcData<T>> + Clone,
    ) -> Result<(), Error> {
        let more = arcs.len();
        validate::sizes(self.supply.len(), self.tail.len() + more, self.base)?;
        for arc in arcs.clone() {
            self.allow(arc.lower, arc.upper, true)?;
        }
        reserve(&mut self.tail, more)?;
        reserve(&mut self.head, more)?;
        reserve(&mut self.cost, more)?;
        self.lower.reserve(more)?;
        self.upper.reserve(more)?;
        self.set_aside.reserve(more)?;
        for arc in arcs {
            self.tail.push(arc.tail);
            self.head.push(arc.head);
            self.cost.push(arc.cost);
            self.lower.push(arc.lower);
            self.upper.push(arc.upper);
            self.set_aside.push(None);
        }
        Ok(())
    }

    /// What is wrong with such an arc in this network, in the words of a solve.
    pub(super) fn fault(&self, arc: &ArcData<T>) -> Option<String> {
        let alone = Network {
            tail: &[arc.tail],
            head: &[arc.head],
            lower: Some(&[arc.lower]),
            upper: Some(&[arc.upper]),
            cost: &[arc.cost],
            ..self.network()
        };
        validate::arc_fault(&alone, 0)
    }
}
