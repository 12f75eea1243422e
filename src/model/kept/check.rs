//! The proof of a mended optimum, on the model's own data, from the proof of the last one.
//!
//! Only an arc in the journal can have left its bounds, and only a node at such an arc or with a
//! new supply can be out of balance. Only such an arc, or one at a node whose potential has moved,
//! can have the wrong reduced cost. Arcs that are not listed are covered by the windows.

use super::lists::{Link, select};
use super::{EDITED, FREE, FROZEN, Kept, NEAR, NOTED, W, Was, bounds_of, cost_of, is_exact};
use crate::base::error::Halt;
use crate::base::memory;
use crate::number::word::{Narrow, Word};
use crate::problem::network::{Network, Number};

/// Sums over the arcs that carry flow.
#[derive(Clone, Copy)]
pub(super) struct Totals<T: Number> {
    pub(super) objective: <T::Value as Narrow>::Products,
    pub(super) arcs: f64,
    pub(super) flow: f64,
    cost: f64,
}

impl<T: Number> Totals<T> {
    pub(super) fn new() -> Self {
        Totals {
            objective: Default::default(),
            arcs: 0.0,
            flow: 0.0,
            cost: 0.0,
        }
    }

    /// Adds an arc's terms, or with a `sign` of -1 takes them away.
    #[inline]
    pub(super) fn add(&mut self, sign: W<T>, flow: W<T>, cost: W<T>) {
        if flow != W::<T>::ZERO {
            T::Value::add_product(&mut self.objective, sign * flow, cost);
            let amount = sign.real() * flow.size().real();
            self.arcs += sign.real();
            self.flow += amount;
            self.cost += amount * cost.size().real();
        }
    }

    /// The mean flow of an arc, and the mean cost of a unit, in magnitude.
    pub(super) fn means(&self) -> (f64, f64) {
        if self.arcs == 0.0 {
            (0.0, 0.0)
        } else {
            (self.flow / self.arcs, self.cost / self.flow)
        }
    }
}

/// What rounding may do to doubles, which are mended as doubles. On integers it may do nothing.
///
/// The margins are shares of a usual flow and a usual cost, never of a potential, and far inside
/// the tolerances. Data that leave these ranges go back to fixed point.
#[derive(Clone, Copy, Default)]
pub(super) struct Precision<N> {
    pub(super) usual_flow: f64,
    usual_cost: f64,
    /// The largest sum of `|cost * flow|` that the objective has passed through.
    peak: f64,
    /// An amount up to this is the remains of rounding.
    pub(super) dust: N,
    /// By how much any node may have come to miss its supply.
    drift: N,
    /// Mending takes a reduced cost up to this for zero, and the check one up to four times this.
    pub(super) tight: N,
    /// The limit of a potential's magnitude.
    pub(super) highest: N,
    /// The least potential that the caller sees. Real ones keep clear of zero, so that a reduced
    /// cost's error is small beside its terms.
    pub(super) floor: N,
}

const DUST: f64 = 1e-14;
const MOST_DRIFT: f64 = 1e-11;
const TIGHT: f64 = 2.5e-11;
const HIGHEST: f64 = 1e5;
/// The usual flow and cost may fall by this factor before the margins must be set again.
const MOST_FALL: f64 = 4.0;

impl<N: Word> Precision<N> {
    /// `costs` is a sample of the magnitudes on arcs in use.
    pub(super) fn new<T: Number>(totals: &Totals<T>, mut costs: Vec<f64>) -> Self {
        if is_exact::<T>() {
            return Precision {
                highest: N::LARGE,
                ..Default::default()
            };
        }
        let (usual_flow, mut usual_cost) = totals.means();
        costs.retain(|&cost| cost > 0.0);
        if let Some(last) = costs.len().checked_sub(1) {
            usual_cost = usual_cost.min(select(&mut costs, last / 2, |&cost| cost));
        }
        Precision {
            usual_flow,
            usual_cost,
            peak: totals.cost,
            // Whole amounts get no allowance.
            dust: N::of_real((DUST * usual_flow).min(1e-4)),
            drift: N::ZERO,
            tight: N::of_real((TIGHT * usual_cost).min(1e-2)),
            highest: N::of_real(HIGHEST * usual_cost).lesser(N::LARGE),
            floor: N::of_real(usual_cost.log2().ceil().exp2()),
        }
    }

    /// Margins for a hint, from the largest potential and the largest supply.
    pub(super) fn of_hint<T: Number>(highest: N, supply: N) -> Self {
        let share = if is_exact::<T>() { 0.0 } else { DUST };
        Precision {
            dust: N::of_real((share * supply.real()).min(1e-4)),
            tight: N::of_real(share * highest.real()),
            highest: N::LARGE,
            ..Default::default()
        }
    }

    /// Whether what was found within the margins of a hint is accurate enough for these.
    pub(super) fn covers(&self, hint: &Self) -> bool {
        hint.tight <= self.tight && hint.dust.real() <= MOST_DRIFT * self.usual_flow
    }

    /// Whether a change of an amount is told apart from rounding, and is of an ordinary size.
    #[inline]
    pub(super) fn resolves(&self, change: N) -> bool {
        change == N::ZERO || self.dust < change.size() && change.size() <= N::LARGE
    }

    /// Whether excesses of this net sum, and this sum of magnitudes, may cancel.
    pub(super) fn is_rounding(&self, net: N, gross: N) -> bool {
        net == N::ZERO
            || self.dust > N::ZERO
                && net.size().real() <= 64.0 * self.dust.real() + DUST * gross.real()
    }
}

impl<T: Number> Kept<T> {
    /// Checks the mended flow. If it holds, it becomes the last optimum, and this gives the arcs
    /// whose flows have changed. Otherwise only the last optimum's flow can still be read.
    pub(in crate::model) fn check(&mut self, network: &Network<T>) -> Result<Verdict, Halt> {
        let mut changed = memory::reserved(self.journal.arcs.len())?;
        let mut edited = memory::reserved(self.journal.arcs.len())?;
        let (mut totals, mut holds, mut fits) = (self.totals, self.frozen.is_empty(), true);
        self.clear_excesses();
        // The excesses are now counted afresh, from the supplies and the flows.
        for &(node, old) in &self.journal.supplied {
            let change = network.supply_of(node as usize).to_value() - old.to_value();
            self.excess[node as usize] = change.clamped();
        }
        for &Was {
            arc,
            flow: old,
            cost,
        } in &self.journal.arcs
        {
            let arc = arc as usize;
            let (flow, (lower, upper)) = (self.flow(network, arc), bounds_of(network, arc));
            holds &= lower <= flow && flow <= upper && self.state[arc] & FROZEN == 0;
            holds &= self.suits(
                self.reduced_cost(network, arc),
                super::mend::rooms(network, arc, flow),
            );
            holds &= self.state[arc] & NEAR != 0
                || self.may_be_left_out(network, arc, self.precision.tight);
            if self.state[arc] & EDITED != 0 {
                edited.push(arc as u32);
            }
            totals.add(-W::<T>::ONE, old, cost);
            totals.add(W::<T>::ONE, flow, cost_of(network, arc));
            if flow != old {
                changed.push(arc as u32);
                let value = T::Value::of_word(flow);
                fits &= T::saturated(value).to_value() == value;
                let (tail, head) = network.ends(arc);
                for (node, amount) in [(tail, old - flow), (head, flow - old)] {
                    fits &= self.excess[node].size() <= W::<T>::FAR;
                    self.excess[node] =
                        self.excess[node].lesser(W::<T>::FAR).greater(-W::<T>::FAR) + amount;
                }
            }
        }
        let ends = changed
            .iter()
            .flat_map(|&arc| <[usize; 2]>::from(network.ends(arc as usize)));
        let supplied = self.journal.supplied.iter().map(|entry| entry.0 as usize);
        let mut miss = W::<T>::ZERO;
        for node in ends.chain(supplied) {
            miss = miss.greater(std::mem::take(&mut self.excess[node]).size());
        }
        for entry in 0..self.journal.lifted.len() {
            holds &= self.suits_its_arcs(network, self.journal.lifted[entry] as usize);
        }

        // The counts above have used up the excesses, so a failure here must lose the state.
        let is_clear = self.closes_no_cycle(network, &edited);
        fits &= is_clear.inspect_err(|_| self.is_lost = true)?;

        let precision = &mut self.precision;
        let (usual_flow, usual_cost) = totals.means();
        precision.drift = precision.drift + miss;
        precision.peak = precision.peak.max(totals.cost);
        if is_exact::<T>() {
            holds &= miss == W::<T>::ZERO;
        } else {
            fits &= holds
                && precision.drift.real() <= (MOST_DRIFT * usual_flow).min(0.5)
                && MOST_FALL * usual_flow >= precision.usual_flow
                && MOST_FALL * usual_cost >= precision.usual_cost
                && totals.cost >= 1e-6 * precision.peak;
        }
        self.is_lost |= !(fits && holds);
        Ok(match (fits, holds) {
            (false, _) => Verdict::Unfit,
            (_, false) => Verdict::Fails,
            _ => {
                self.commit(network, totals, &changed);
                Verdict::Holds(changed)
            }
        })
    }

    pub(super) fn clear_excesses(&mut self) {
        for node in std::mem::take(&mut self.unbalanced) {
            (self.excess[node as usize], self.marks[node as usize]) = Default::default();
        }
    }

    /// Whether a reduced cost lets an arc with these rooms gain nothing.
    #[inline]
    pub(super) fn suits(&self, reduced: W<T>, rooms: u8) -> bool {
        let margin = W::<T>::of_real(4.0) * self.precision.tight;
        (u8::from(reduced < -margin) | u8::from(reduced > margin) << 1) & rooms & FREE == 0
    }

    fn suits_its_arcs(&mut self, network: &Network<T>, node: usize) -> bool {
        let in_window = |side| {
            self.lists
                .leeway(node, side)
                .is_none_or(|leeway| leeway >= -self.precision.tight)
        };
        let here = self.lists.nodes[node].potential;
        let signs = [W::<T>::ONE, -W::<T>::ONE];
        let holds = in_window(0) && in_window(1) && here.size() <= self.precision.highest;
        self.lists
            .links(node)
            .iter()
            .fold(holds, |holds, &Link { to, edge }| {
                let (arc, fall) = (
                    edge as usize / 2,
                    here - self.lists.nodes[to as usize].potential,
                );
                let reduced = self.sign * cost_of(network, arc) - signs[edge as usize & 1] * fall;
                holds & self.suits(reduced, self.state[arc])
            })
    }

    fn commit(&mut self, network: &Network<T>, totals: Totals<T>, changed: &[u32]) {
        for arc in changed.iter().map(|&arc| arc as usize) {
            let is_used = self.flow(network, arc) != W::<T>::ZERO;
            let word = &mut self.used[arc / 64];
            *word = *word & !(1 << (arc % 64)) | u64::from(is_used) << (arc % 64);
        }
        let journal = std::mem::take(&mut self.journal);
        for was in journal.arcs {
            self.state[was.arc as usize] &= !(NOTED | EDITED);
        }
        for node in journal
            .supplied
            .iter()
            .map(|entry| entry.0)
            .chain(journal.lifted)
        {
            self.marks[node as usize] = 0;
        }
        (self.totals, self.frozen, self.solved_arcs) = (totals, Vec::new(), network.arcs());
    }
}

pub(in crate::model) enum Verdict {
    Holds(Vec<u32>),
    /// Rounding has gone too far or may hide a cycle, or a flow does not fit the model's type.
    Unfit,
    Fails,
}

#[cfg(test)]
impl Kept<i64> {
    /// Mends and checks. In between, fault 1 spoils a potential, and fault 2 the forest's flows.
    pub(in crate::model) fn holds_after(&mut self, network: &Network<i64>, fault: usize) -> bool {
        let pace = super::Pace {
            started: 0,
            cold: u64::MAX,
        };
        crate::model::outside_a_solve(|context| self.mend(network, &pace, context)).unwrap();
        match fault {
            1 => self.lists.nodes[0].potential += 100,
            2 => self.forest.flow.iter_mut().for_each(|flow| *flow += 1),
            _ => {}
        }
        matches!(self.check(network), Ok(Verdict::Holds(_)))
    }
}
