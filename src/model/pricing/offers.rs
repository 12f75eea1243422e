//! Taking the caller's arcs in one round, in memory that does not grow with their number.
//!
//! Each node keeps the most negative arcs that leave it and that enter it. Those alone crowd round
//! a few nodes when costs are nearly a sum of a tail's part and a head's part, as waiting times
//! are, so each node also keeps a sample of its negative arcs.
//!
//! An offer is *idle* if the pricer may see it as negative though it can gain nothing: it has no
//! capacity, or it is zero up to rounding. A pricer that skips stored arcs would choose it for ever
//! in place of better ones. So idle offers are stored too, once no others come.

use super::arc_set::{ArcSet, hash};
use super::ledger::Ledger;
use super::shortlist::Shortlist;
use crate::base::context::Context;
use crate::base::error::{Error, Halt};
use crate::base::memory;
use crate::model::Interruption;
use crate::model::arithmetic::{PROMISED, oriented, reduced};
use crate::model::edits::listed_arcs;
use crate::model::store::{ArcData, Store};
use crate::number::amount::Amount;
use crate::problem::network::Number;
use crate::problem::outcome::SparseFlow;
use std::fmt;
use std::ops::ControlFlow;

/// The arcs that each of a node's lists keeps, beyond one for each arc that carries flow there.
const LEAST_ROOM: u32 = 2;
const ARCS_PER_CARRIER: usize = 8;
/// The share of its terms by which a real reduced cost must be negative. It is a few rounding
/// errors: enough to leave out ties, and so little that a cheap cycle shows beside large potentials.
pub(super) const RESOLUTION: f64 = 1e-15;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Goal {
    /// The potentials dwarf the costs, so arcs are ranked by cost alone.
    Feasibility,
    Optimality,
    /// The arcs go to the ledger alone.
    Probe,
}

/// What one call of a pricer brought.
pub(super) struct Harvest<T> {
    /// The arcs to store, each once.
    pub(super) new: Vec<ArcData<T>>,
    /// Whether they come from the ledger, as the pricer offered none.
    pub(super) is_recalled: bool,
    /// If it offered none, the stored or idle arcs that it offered and that are negative beyond rounding.
    pub(super) repeated: Vec<ArcData<T>>,
}

/// Where a pricing function puts its arcs.
pub struct Offers<'a, T>(pub(super) &'a mut dyn Receiver<T>);

impl<T> fmt::Debug for Offers<'_, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Offers").finish_non_exhaustive()
    }
}

impl<T: Number> Offers<'_, T> {
    /// Takes arcs with lower bounds of zero; `None` means no upper bounds. Those that are stored
    /// already or have no negative reduced cost are dropped.
    ///
    /// After `Break` or an error the solve will end that way, whatever the pricer does next.
    pub fn offer(
        &mut self,
        tail: &[i32],
        head: &[i32],
        upper: Option<&[T]>,
        cost: &[T],
    ) -> Result<ControlFlow<()>, Error> {
        self.0.offer(tail, head, upper, cost)
    }

    /// Whether the model has an arc, open or closed, with these ends, bounds and cost.
    pub fn is_stored(&mut self, tail: i32, head: i32, upper: T, cost: T) -> bool {
        let lower = T::default();
        self.0.is_stored(&ArcData {
            tail,
            head,
            lower,
            upper,
            cost,
        })
    }
}

/// Hides the lifetimes of an `Intake` from the caller.
pub(super) trait Receiver<T> {
    fn offer(
        &mut self,
        tail: &[i32],
        head: &[i32],
        upper: Option<&[T]>,
        cost: &[T],
    ) -> Result<ControlFlow<()>, Error>;
    fn is_stored(&mut self, arc: &ArcData<T>) -> bool;
}

impl<T: Number> Receiver<T> for Intake<'_, '_, T> {
    fn offer(
        &mut self,
        tail: &[i32],
        head: &[i32],
        upper: Option<&[T]>,
        cost: &[T],
    ) -> Result<ControlFlow<()>, Error> {
        if self.interruption.is_none() {
            self.interruption = listed_arcs(tail, head, None, upper, cost)
                .map_err(Interruption::from)
                .and_then(|mut arcs| arcs.try_for_each(|arc| self.consider(arc)))
                .err();
        }
        match &self.interruption {
            None => Ok(ControlFlow::Continue(())),
            Some(Interruption::Stopped) => Ok(ControlFlow::Break(())),
            Some(Interruption::Failed(error)) => Err(error.clone()),
        }
    }

    fn is_stored(&mut self, arc: &ArcData<T>) -> bool {
        self.has_asked = true;
        self.stored
            .find(arc, |other| self.store.arc(other))
            .is_some()
    }
}

/// One call's offers.
pub(super) struct Intake<'a, 'c, T: Number> {
    store: &'a Store<T>,
    stored: ArcSet,
    is_repeated: Vec<bool>,
    ledger: &'a mut Ledger<T>,
    potential: &'a [T::Value],
    goal: Goal,
    room: Vec<u32>,
    /// The best by tail, the best by head, a sample by tail, and a sample by head.
    lists: [Shortlist<T>; 4],
    /// The idle offers by tail, which matter only while `lists` are empty.
    idle: Shortlist<T>,
    is_fruitful: bool,
    /// Whether the pricer has asked what is stored.
    has_asked: bool,
    interruption: Option<Interruption>,
    context: &'a mut Context<'c>,
}

impl<'a, 'c, T: Number> Intake<'a, 'c, T> {
    pub(super) fn new(
        store: &'a Store<T>,
        flow: Option<&SparseFlow<T::Value>>,
        potential: &'a [T::Value],
        goal: Goal,
        ledger: &'a mut Ledger<T>,
        context: &'a mut Context<'c>,
    ) -> Result<Self, Halt> {
        let network = store.network();
        let mut stored = ArcSet::with_room(network.arcs())?;
        let mut room = memory::filled(network.nodes, LEAST_ROOM)?;
        let mut widen = |arc: usize| {
            let (tail, head) = network.ends(arc);
            room[tail] += 1;
            room[head] += 1;
        };
        // A node that needs many arcs multiplies them in each round. Without a flow to go by, a
        // share of the stored arcs stands in for those that carry it.
        match flow.filter(|_| goal == Goal::Optimality) {
            Some(flow) => flow.carried().for_each(|(arc, _)| widen(arc)),
            None => context.for_each(network.arcs(), |arc| {
                if arc % ARCS_PER_CARRIER == 0 {
                    widen(arc)
                }
            })?,
        }
        context.for_each(network.arcs(), |arc| {
            stored.insert(&store.arc(arc), arc, |other| store.arc(other));
        })?;
        let list = || Shortlist::new(network.nodes);
        let lists = [list()?, list()?, list()?, list()?];
        Ok(Intake {
            store,
            stored,
            is_repeated: memory::filled(network.arcs(), false)?,
            ledger,
            potential,
            goal,
            room,
            lists,
            idle: list()?,
            is_fruitful: false,
            has_asked: false,
            interruption: None,
            context,
        })
    }

    #[inline]
    fn consider(&mut self, arc: ArcData<T>) -> Result<(), Interruption> {
        self.context.spend(1)?;
        let base = self.store.network().base;
        let [tail, head] = [arc.tail, arc.head].map(|node| node.wrapping_sub(base) as usize);
        let is_sound = arc.cost.is_finite() && arc.upper >= arc.lower;
        let (Some(&at_tail), Some(&at_head), true) =
            (self.potential.get(tail), self.potential.get(head), is_sound)
        else {
            return Err(self.refusal(&arc).into());
        };
        let maximize = self.context.options.maximize;
        let reduced = oriented(
            reduced(arc.cost.to_value(), at_tail, at_head, RESOLUTION),
            maximize,
        );
        if reduced > Amount::ZERO || T::Value::IS_EXACT && reduced == Amount::ZERO {
            return Ok(());
        }
        if self.goal == Goal::Probe {
            if reduced == Amount::ZERO {
                return Ok(());
            }
            for (node, side) in [(tail, 0), (head, 1)] {
                let crowd = &mut self.ledger.crowds[node][side];
                *crowd = crowd.saturating_add(1);
            }
            return Ok(self.ledger.note(arc)?);
        }
        if !self.ledger.is_full() {
            self.ledger.note(arc)?;
        }
        if reduced == Amount::ZERO || arc.upper == arc.lower {
            return Ok(self.set_aside(arc, tail, reduced)?);
        }
        let price = if self.goal == Goal::Optimality {
            reduced
        } else {
            oriented(arc.cost.to_value(), maximize)
        };
        let chance = hash(&arc, self.store.cost.len() as u64);
        let merit = merit(price.approximate(), chance);
        let entries = [(tail, merit), (head, merit), (tail, chance), (head, chance)];
        let mut is_new = false;
        for (list, (node, merit)) in self.lists.iter_mut().zip(entries) {
            if list.admits(node, merit) {
                if !is_new
                    && let Some(number) = self.stored.find(&arc, |other| self.store.arc(other))
                {
                    self.is_repeated[number] = true;
                    break;
                }
                (is_new, self.is_fruitful) = (true, true);
                list.keep(node, merit, arc, self.room[node] as usize)?;
            }
        }
        Ok(())
    }

    fn set_aside(&mut self, arc: ArcData<T>, tail: usize, reduced: T::Value) -> Result<(), Halt> {
        if self.is_fruitful {
            return Ok(());
        }
        let merit = merit(reduced.approximate(), hash(&arc, 0));
        match self.stored.find(&arc, |other| self.store.arc(other)) {
            Some(number) => self.is_repeated[number] = true,
            None if self.idle.admits(tail, merit) => {
                self.idle.keep(tail, merit, arc, self.room[tail] as usize)?
            }
            None => {}
        }
        Ok(())
    }

    #[cold]
    fn refusal(&self, arc: &ArcData<T>) -> Error {
        let cause = self.store.fault(arc).unwrap_or_default();
        Error::Argument(format!(
            "the offered arc from {} to {}: {cause}",
            arc.tail, arc.head
        ))
    }

    /// If no offer was new and of use, idle ones stand in, or else earlier ones that were passed over.
    pub(super) fn into_harvest(mut self) -> Result<Harvest<T>, Interruption> {
        if let Some(interruption) = self.interruption {
            return Err(interruption);
        }
        // To store the ties of a pricer that offers stored arcs too would uncover nothing.
        let skips_stored = self.has_asked || !self.is_repeated.contains(&true);
        let takes_idle = !self.is_fruitful && self.idle.len() > 0 && skips_stored;
        let is_recalled = !self.is_fruitful && !takes_idle && self.goal != Goal::Probe;
        let mut repeated = Vec::new();
        if is_recalled {
            let numbers = (0..self.is_repeated.len()).filter(|&number| self.is_repeated[number]);
            let stored = numbers.map(|number| self.store.arc(number));
            let maximize = self.context.options.maximize;
            for arc in stored.chain(self.idle.drain()) {
                if self.store.reduced(&arc, self.potential, PROMISED, maximize) < Amount::ZERO {
                    memory::push(&mut repeated, arc)?;
                }
            }
            for place in 0..self.ledger.arcs.len() {
                self.consider(self.ledger.arcs[place])?;
            }
        }
        let lists = if takes_idle {
            std::slice::from_mut(&mut self.idle)
        } else {
            &mut self.lists
        };
        let mut seen = ArcSet::with_room(lists.iter().map(Shortlist::len).sum())?;
        let mut new = Vec::new();
        for arc in lists.iter_mut().flat_map(Shortlist::drain) {
            self.context.spend(1)?;
            if seen.insert(&arc, new.len(), |other| new[other]) {
                memory::push(&mut new, arc)?;
            }
        }
        Ok(Harvest {
            new,
            is_recalled,
            repeated,
        })
    }
}

/// Higher for a lower price, with ties broken by chance.
#[inline]
fn merit(price: f64, chance: u64) -> u64 {
    const TIE_BITS: u64 = 0xfff;
    let bits = price.to_bits();
    let falling = if price.is_sign_negative() {
        bits
    } else {
        !bits ^ (1 << 63)
    };
    falling & !TIE_BITS | chance & TIE_BITS
}
