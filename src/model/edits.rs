//! Edits. Each checks and allocates first and writes last, so one that fails changes nothing.

use super::Model;
use super::store::{ArcData, reserve};
use crate::base::error::Error;
use crate::problem::network::Number;
use crate::problem::validate;

impl<T: Number> Model<T> {
    /// Gives `arcs[k]` the cost `cost[k]`. In every edit, the last entry for an arc or node holds.
    pub fn set_costs(&mut self, arcs: &[i64], cost: &[T]) -> Result<(), Error> {
        check_length("cost", Some(cost), arcs.len())?;
        let mut changes = 0;
        for (&number, &cost) in arcs.iter().zip(cost) {
            changes += usize::from(self.store.cost[self.arc_index(number)?] != cost);
            if !cost.is_finite() {
                return Err(Error::Argument(format!(
                    "arc {number}: cost {cost} is not finite"
                )));
            }
        }
        self.admit(changes, 0)?;
        for (&number, &cost) in arcs.iter().zip(cost) {
            let arc = self.arc_index(number)?;
            if self.store.cost[arc] != cost {
                self.freeze(arc);
            }
            self.store.cost[arc] = cost;
        }
        self.forget_ending();
        Ok(())
    }

    /// Sets the bounds of the listed arcs. `None` keeps that bound. A closed arc stays closed.
    pub fn set_bounds(
        &mut self,
        arcs: &[i64],
        lower: Option<&[T]>,
        upper: Option<&[T]>,
    ) -> Result<(), Error> {
        check_length("lower", lower, arcs.len())?;
        check_length("upper", upper, arcs.len())?;
        self.rebound(arcs, None, |entry, arc| ArcData {
            lower: lower.map_or(arc.lower, |lower| lower[entry]),
            upper: upper.map_or(arc.upper, |upper| upper[entry]),
            ..arc
        })
    }

    /// A closed arc carries nothing. It keeps its number and its data, which can still be edited.
    pub fn close_arcs(&mut self, arcs: &[i64]) -> Result<(), Error> {
        self.set_open(arcs, false)
    }

    /// Puts the bounds of closed arcs back in force.
    pub fn reopen_arcs(&mut self, arcs: &[i64]) -> Result<(), Error> {
        self.set_open(arcs, true)
    }

    pub(crate) fn set_open(&mut self, arcs: &[i64], open: bool) -> Result<(), Error> {
        self.rebound(arcs, Some(open), |_, arc| arc)
    }

    fn rebound(
        &mut self,
        arcs: &[i64],
        open: Option<bool>,
        edited: impl Fn(usize, ArcData<T>) -> ArcData<T>,
    ) -> Result<(), Error> {
        let mut changes = 0;
        for (entry, &number) in arcs.iter().enumerate() {
            let arc = self.arc_index(number)?;
            let data = edited(entry, self.store.arc(arc));
            changes +=
                usize::from(data != self.store.arc(arc) || open == Some(!self.store.is_open(arc)));
            self.check_arc(number, &data)?;
            self.store
                .allow(data.lower, data.upper, open != Some(false))?;
        }
        self.admit(changes, 0)?;
        for (entry, &number) in arcs.iter().enumerate() {
            let arc = self.arc_index(number)?;
            let data = edited(entry, self.store.arc(arc));
            let is_open = open.unwrap_or(self.store.is_open(arc));
            if (data, is_open) != (self.store.arc(arc), self.store.is_open(arc)) {
                self.freeze(arc);
            }
            self.store.place(arc, data.lower, data.upper, is_open);
        }
        self.forget_ending();
        Ok(())
    }

    /// Gives `nodes[k]` the supply `supply[k]`.
    pub fn set_supplies(&mut self, nodes: &[i32], supply: &[T]) -> Result<(), Error> {
        check_length("supply", Some(supply), nodes.len())?;
        for (&number, &supply) in nodes.iter().zip(supply) {
            index("node", number.into(), self.base(), self.nodes())?;
            check_supply(number.into(), supply)?;
        }
        self.admit(0, nodes.len())?;
        let base = self.base();
        for (&number, &supply) in nodes.iter().zip(supply) {
            let node = (number - base) as usize;
            let old = std::mem::replace(&mut self.store.supply[node], supply);
            if let Some(kept) = &mut self.kept {
                kept.resupply(node, old, supply);
            }
        }
        self.forget_ending();
        Ok(())
    }

    /// The new nodes take the next numbers. `None` gives them no supply.
    pub fn add_nodes(&mut self, count: usize, supply: Option<&[T]>) -> Result<(), Error> {
        check_length("supply", supply, count)?;
        let nodes = self.nodes().saturating_add(count);
        validate::sizes(nodes, self.arcs(), self.base())?;
        let given = supply.unwrap_or_default();
        for (number, &supply) in (self.nodes() as i64 + i64::from(self.base())..).zip(given) {
            check_supply(number, supply)?;
        }
        reserve(&mut self.store.supply, count)?;
        self.store.supply.extend_from_slice(given);
        self.store.supply.resize(nodes, T::default());
        self.forget_ending();
        Ok(())
    }

    /// The new arcs take the next numbers. `None` means lower bounds of zero, or no upper ones.
    pub fn add_arcs(
        &mut self,
        tail: &[i32],
        head: &[i32],
        lower: Option<&[T]>,
        upper: Option<&[T]>,
        cost: &[T],
    ) -> Result<(), Error> {
        let arcs = listed_arcs(tail, head, lower, upper, cost)?;
        for (number, arc) in (self.arcs() as i64 + i64::from(self.base())..).zip(arcs.clone()) {
            self.check_arc(number, &arc)?;
        }
        self.store.append(arcs)?;
        self.forget_ending();
        Ok(())
    }

    /// The last step of an edit that can fail: making room for it in the kept state.
    fn admit(&mut self, arcs: usize, nodes: usize) -> Result<(), Error> {
        if let Some(kept) = &mut self.kept
            && !kept.admit(arcs, nodes)?
        {
            self.retire()?;
        }
        Ok(())
    }

    #[inline]
    fn freeze(&mut self, arc: usize) {
        if let Some(kept) = &mut self.kept {
            kept.freeze(&self.store.network(), arc);
        }
    }

    pub(super) fn arc_index(&self, number: i64) -> Result<usize, Error> {
        index("arc", number, self.base(), self.arcs())
    }

    fn check_arc(&self, number: i64, arc: &ArcData<T>) -> Result<(), Error> {
        let fault = self.store.fault(arc);
        fault.map_or(Ok(()), |cause| {
            Err(Error::Argument(format!("arc {number}: {cause}")))
        })
    }
}

/// The arcs in the caller's parallel arrays.
#[inline]
pub(super) fn listed_arcs<T: Number>(
    tail: &[i32],
    head: &[i32],
    lower: Option<&[T]>,
    upper: Option<&[T]>,
    cost: &[T],
) -> Result<impl ExactSizeIterator<Item = ArcData<T>> + Clone, Error> {
    check_length("head", Some(head), tail.len())?;
    check_length("lower", lower, tail.len())?;
    check_length("upper", upper, tail.len())?;
    check_length("cost", Some(cost), tail.len())?;
    Ok((0..tail.len()).map(move |entry| ArcData {
        tail: tail[entry],
        head: head[entry],
        lower: lower.map_or(T::default(), |lower| lower[entry]),
        upper: upper.map_or(T::UNLIMITED, |upper| upper[entry]),
        cost: cost[entry],
    }))
}

#[inline]
pub(super) fn check_length<X>(name: &str, array: Option<&[X]>, wanted: usize) -> Result<(), Error> {
    match array.map(<[X]>::len) {
        Some(length) if length != wanted => Err(Error::Argument(format!(
            "{name} has {length} entries, not {wanted}"
        ))),
        _ => Ok(()),
    }
}

fn check_supply<T: Number>(node: i64, supply: T) -> Result<(), Error> {
    if supply.is_finite() {
        Ok(())
    } else {
        Err(Error::Argument(format!(
            "node {node}: supply {supply} is not finite"
        )))
    }
}

/// The index from 0 of the caller's node or arc.
fn index(noun: &str, number: i64, base: i32, count: usize) -> Result<usize, Error> {
    let (first, last) = (i64::from(base), i64::from(base) + count as i64 - 1);
    if (first..=last).contains(&number) {
        Ok((number - first) as usize)
    } else {
        Err(Error::Argument(format!(
            "{noun} {number} is outside {first}..{last}"
        )))
    }
}
