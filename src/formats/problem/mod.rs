//! A problem that has been read, in whatever format it came.

pub(crate) mod amount;
pub(crate) mod builder;
pub(crate) mod columns;
pub(crate) mod legend;
pub(crate) mod rules;
mod sparse;

pub(crate) use crate::formats::problem::columns::{Data, Stored, with_columns};

use crate::Network;
use crate::formats::problem::columns::Columns;
use crate::formats::problem::legend::Legend;
use crate::formats::report::Result;
use crate::formats::text::number::Number;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    MinimumCost,
    /// Held as a circulation: a last, unlimited arc of cost -1 leads from the sink to the source.
    /// Unlimited arcs before it lead from that source to any others, and from other sinks to that one.
    MaximumFlow,
    /// Held as supplies of 1 and -1, and arcs of capacity 1.
    Assignment,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Problem {
    pub(crate) kind: Kind,
    pub(crate) nodes: usize,
    /// The file's first node number.
    pub(crate) base: i32,
    pub(crate) tail: Vec<i32>,
    pub(crate) head: Vec<i32>,
    pub(crate) data: Data,
    pub(crate) legend: Legend,
}

/// A problem with its number type known.
pub(crate) struct Typed<'a, T> {
    pub(crate) kind: Kind,
    pub(crate) network: Network<'a, T>,
    pub(crate) legend: &'a Legend,
}

/// Evaluates `$body` with `$typed` bound to the [`Typed`] form of `$problem`.
macro_rules! with_type {
    ($problem:expr, |$typed:ident| $body:expr) => {
        $crate::formats::problem::with_columns!(&$problem.data, |columns| {
            let $typed = &$problem.typed(columns);
            $body
        })
    };
}
pub(crate) use with_type;

impl Problem {
    pub(crate) fn is_real(&self) -> bool {
        matches!(self.data, Data::Real(_))
    }

    pub(crate) fn make_real(&mut self) -> Result {
        while !self.is_real() {
            self.data.widen()?;
        }
        Ok(())
    }

    pub(crate) fn typed<'a, T>(&'a self, columns: &'a Columns<T>) -> Typed<'a, T> {
        let network = Network {
            nodes: self.nodes,
            base: self.base,
            tail: &self.tail,
            head: &self.head,
            lower: (!columns.lower.is_empty()).then_some(&columns.lower),
            upper: Some(&columns.upper),
            cost: &columns.cost,
            supply: Some(&columns.supply),
        };
        Typed {
            kind: self.kind,
            network,
            legend: &self.legend,
        }
    }
}

/// Arcs are given by their index from 0, and nodes by their number in the network.
impl<T: Stored> Typed<'_, T> {
    /// The number of arcs in the file, which are the first of the network's.
    pub(crate) fn listed_arcs(&self) -> usize {
        self.network.tail.len() - self.legend.added_arcs
    }

    pub(crate) fn ends(&self, arc: usize) -> (i32, i32) {
        (self.network.tail[arc], self.network.head[arc])
    }

    /// The numbers that the file gives to the arc's tail and head.
    #[inline]
    pub(crate) fn numbered_ends(&self, arc: usize) -> (i32, i32) {
        let (tail, head) = self.ends(arc);
        (self.number(tail), self.number(head))
    }

    /// The index from 0 of a node or an arc that the library names.
    #[inline]
    pub(crate) fn index(&self, label: i32) -> usize {
        label.wrapping_sub(self.network.base) as usize
    }

    pub(crate) fn lower(&self, arc: usize) -> T {
        self.network.lower.map_or(T::default(), |lower| lower[arc])
    }

    /// `None` for an unlimited arc.
    pub(crate) fn upper(&self, arc: usize) -> Option<T> {
        let upper = self.network.upper?[arc];
        (upper != T::UNLIMITED).then_some(upper)
    }

    /// Every node with its supply.
    pub(crate) fn supplies(&self) -> impl Iterator<Item = (i32, Number)> {
        let supplies = self.network.supply.unwrap_or_default();
        (self.network.base..).zip(supplies.iter().map(|supply| supply.to_number()))
    }

    /// The file's arcs among those of a cycle that the library found.
    pub(crate) fn listed(&self, cycle: &[i32]) -> Vec<usize> {
        let mut arcs: Vec<usize> = cycle.iter().map(|&arc| self.index(arc)).collect();
        // Without its return arc, a maximum flow's cycle is a path from a source.
        if let Some(added) = arcs.iter().position(|&arc| arc >= self.listed_arcs()) {
            arcs.rotate_left(added);
            arcs.retain(|&arc| arc < self.listed_arcs());
        }
        arcs
    }
}
