//! Making the state from an optimum or from a hint, and taking in new nodes and arcs.

use super::check::{Precision, Totals};
use super::mend::rooms;
use super::{EDITED, FALLS, FREE, FROZEN, Kept, NOTED, RISES, W, Was};
use super::{bounds_of, cost_of, edge_ends, is_exact};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::sets::Sets;
use crate::model::store::grow;
use crate::number::scalar::extremes;
use crate::number::word::{Narrow, Word};
use crate::problem::network::{Network, Number};
use crate::problem::outcome::SparseFlow;

/// About this many costs in use give the usual one.
const COST_SAMPLE: usize = 64;

impl<T: Number> Kept<T> {
    /// The state of a checked optimum at a vertex. `None` if its numbers are out of range, or its
    /// potentials too rough.
    pub(in crate::model) fn of_optimum(
        network: &Network<T>,
        flow: &SparseFlow<T::Value>,
        potential: &[T::Value],
        context: &mut Context,
    ) -> Result<Option<Self>, Halt> {
        let Some(mut kept) = Self::bare(network, potential, context)? else {
            return Ok(None);
        };
        let (mut branches, mut flows) = (Vec::new(), Vec::new());
        for (arc, amount) in flow.carried() {
            context.spend(2)?;
            let flow = amount.clamped();
            let (lower, upper) = bounds_of(network, arc);
            kept.is_lost |= !kept.count_in(network, arc, flow) || flow < lower || flow > upper;
            kept.state[arc] = rooms(network, arc, flow);
            if kept.state[arc] == FREE {
                memory::push(&mut branches, arc as u32)?;
                memory::push(&mut flows, flow)?;
            }
        }
        // Only above a negative lower bound can an empty arc be free.
        for arc in 0..network.lower.map_or(0, <[T]>::len) {
            if kept.state[arc] == FREE && kept.used[arc / 64] >> (arc % 64) & 1 == 0 {
                memory::push(&mut branches, arc as u32)?;
                memory::push(&mut flows, W::<T>::ZERO)?;
            }
        }
        if kept.is_lost
            || !kept.set_precision(network)?
            || !kept.plant(network, &branches, context, |_, place, _| flows[place])?
            || !kept.suits_all_arcs(network, context)?
        {
            return Ok(None);
        }
        kept.lists
            .relist(network, kept.sign, &mut kept.state, context)?;
        Ok(Some(kept))
    }

    /// The state that these potentials suggest, for `mend` and then a full check. Arcs with a
    /// reduced cost go to a bound, and a forest of the others carries what it can of the rest.
    /// `None` if that leaves more than `most_ends` nodes out of balance.
    pub(in crate::model) fn of_potentials(
        network: &Network<T>,
        potential: &[T::Value],
        most_ends: usize,
        context: &mut Context,
    ) -> Result<Option<Self>, Halt> {
        let Some(mut kept) = Self::bare(network, potential, context)? else {
            return Ok(None);
        };
        let (highest, supply) = (
            kept.highest_potential(),
            extremes(network.supply.unwrap_or_default()).1,
        );
        kept.precision = Precision::of_hint::<T>(highest, supply.to_value().clamped());
        if highest > W::<T>::LARGE {
            return Ok(None);
        }
        for node in 0..network.nodes {
            kept.add_excess(node, network.supply_of(node).to_value().clamped());
        }
        let (mut trees, mut branches) =
            (Sets::new(network.nodes)?, memory::reserved(network.nodes)?);
        let mut ends = 0;
        context.in_blocks(network.arcs(), |block| {
            for arc in block {
                let ((lower, upper), (tail, head)) = (bounds_of(network, arc), network.ends(arc));
                let reduced = kept.reduced_cost(network, arc);
                let is_negative = reduced < -kept.precision.tight;
                let flow = if is_negative && upper <= W::<T>::LARGE {
                    upper
                } else {
                    lower
                };
                kept.is_lost |= flow.size() > W::<T>::LARGE;
                kept.state[arc] = rooms(network, arc, flow);
                if flow != W::<T>::ZERO {
                    kept.add_excess(tail, -flow);
                    kept.add_excess(head, flow);
                }
                if is_negative && flow < upper {
                    ends += 2;
                    if ends <= most_ends {
                        memory::push(&mut kept.frozen, (arc as u32, flow))?;
                        kept.state[arc] = FROZEN;
                    }
                } else if reduced.size() <= kept.precision.tight
                    && lower < upper
                    && trees.join(tail, head)
                {
                    branches.push(arc as u32);
                }
            }
            Ok(())
        })?;
        if kept.is_lost || ends > most_ends {
            return Ok(None);
        }
        kept.plant(network, &branches, context, |kept, _, edge| {
            kept.pass_up(network, edge)
        })?;
        for node in 0..network.nodes {
            if kept.excess[node] != W::<T>::ZERO {
                kept.unbalance(node, W::<T>::ZERO)?;
            }
        }
        if kept.is_lost || ends + kept.unbalanced.len() > most_ends {
            return Ok(None);
        }
        // With no optimum to compare with, there is nothing to note.
        kept.state.iter_mut().for_each(|state| *state |= NOTED);
        kept.lists
            .relist(network, kept.sign, &mut kept.state, context)?;
        Ok(Some(kept))
    }

    /// The check of a real optimum allows a share of the potentials, and they do not keep their level.
    fn suits_all_arcs(&self, network: &Network<T>, context: &mut Context) -> Result<bool, Halt> {
        let mut holds = true;
        if !is_exact::<T>() {
            context.for_each(network.arcs(), |arc| {
                holds &= self.suits(self.reduced_cost(network, arc), self.state[arc]);
            })?;
        }
        Ok(holds)
    }

    /// Sends a leaf's excess along its edge as far as the bounds allow, and gives the arc's flow.
    fn pass_up(&mut self, network: &Network<T>, edge: u32) -> W<T> {
        let (node, parent) = edge_ends(network, edge);
        let (arc, along) = (
            edge as usize / 2,
            [W::<T>::ONE, -W::<T>::ONE][edge as usize & 1],
        );
        let (lower, upper) = bounds_of(network, arc);
        let flow = (lower + along * self.excess[node])
            .greater(lower)
            .lesser(upper);
        self.is_lost |= flow.size() > W::<T>::LARGE;
        self.add_excess(node, -along * (flow - lower));
        self.add_excess(parent, along * (flow - lower));
        flow
    }

    /// After `of_potentials` and `mend`, makes the flow the last optimum, if it is accurate enough.
    pub(in crate::model) fn adopt(
        &mut self,
        network: &Network<T>,
        context: &mut Context,
    ) -> Result<bool, Halt> {
        let mut fits = true;
        context.for_each(network.arcs(), |arc| {
            self.state[arc] &= !NOTED;
            if self.state[arc] & FALLS != 0 || network.lower.is_some() {
                fits &= self.count_in(network, arc, self.flow(network, arc));
            }
        })?;
        self.clear_excesses();
        self.marks.fill(0);
        self.journal = Default::default();
        let hinted = self.precision;
        if !(fits && self.set_precision(network)? && self.precision.covers(&hinted)) {
            return Ok(false);
        }
        // No earlier optimum vouches for any cycle, and each negative one has a negative edge.
        let mut suspects = Vec::new();
        for arc in (0..network.arcs() as u32).take_while(|_| self.has_negative_edges) {
            context.spend(1)?;
            let is_negative = |edge| {
                (self.length_if_wide(network, edge)).is_some_and(|length| length < W::<T>::ZERO)
            };
            if is_negative(2 * arc) || is_negative(2 * arc + 1) {
                memory::push(&mut suspects, arc)?;
            }
        }
        self.closes_no_cycle(network, &suspects)
    }

    /// Enters an arc's flow in the totals. Gives whether it is in range.
    #[inline]
    fn count_in(&mut self, network: &Network<T>, arc: usize, flow: W<T>) -> bool {
        self.used[arc / 64] |= u64::from(flow != W::<T>::ZERO) << (arc % 64);
        self.totals.add(W::<T>::ONE, flow, cost_of(network, arc));
        let value = T::Value::of_word(flow);
        flow.size() <= W::<T>::LARGE && T::saturated(value).to_value() == value
    }

    /// Gives whether the potentials are small enough for it.
    fn set_precision(&mut self, network: &Network<T>) -> Result<bool, Halt> {
        let words = self.used.iter().enumerate().filter(|word| *word.1 != 0);
        let mut costs = Vec::new();
        for (place, word) in words.clone().step_by(words.count() / COST_SAMPLE + 1) {
            let turn = place as u32 % 64;
            let bit = (word.rotate_right(turn).trailing_zeros() + turn) % 64;
            memory::push(
                &mut costs,
                cost_of(network, 64 * place + bit as usize).size().real(),
            )?;
        }
        self.precision = Precision::new(&self.totals, costs);
        Ok(self.highest_potential() <= self.precision.highest)
    }

    /// A state with these potentials and no flow, and without lists.
    fn bare(
        network: &Network<T>,
        potential: &[T::Value],
        context: &mut Context,
    ) -> Result<Option<Self>, Halt> {
        let (least, most) = extremes(network.cost);
        if [least, most]
            .iter()
            .any(|cost| cost.to_value().clamped().size() > W::<T>::LARGE)
        {
            return Ok(None);
        }
        let one = W::<T>::ONE;
        let mut kept = Kept {
            sign: if context.options.maximize { -one } else { one },
            state: context.filled(network.arcs(), RISES)?,
            lists: Default::default(),
            forest: Default::default(),
            excess: Vec::new(),
            marks: Vec::new(),
            frozen: Vec::new(),
            unbalanced: Vec::new(),
            journal: Default::default(),
            used: memory::filled(network.arcs().div_ceil(64), 0)?,
            solved_arcs: network.arcs(),
            totals: Totals::new(),
            precision: Default::default(),
            search: Default::default(),
            has_negative_edges: false,
            is_lost: false,
        };
        if !is_exact::<T>() {
            let cheapest = if context.options.maximize {
                -most.to_value()
            } else {
                least.to_value()
            };
            let lowest = extremes(network.lower.unwrap_or_default()).0.to_value();
            kept.has_negative_edges = cheapest.clamped().lesser(lowest.clamped()) < W::<T>::ZERO;
        }
        kept.grow_nodes(network.nodes)?;
        let least = extremes(potential).0;
        for (node, &potential) in kept.lists.nodes.iter_mut().zip(potential) {
            node.potential = kept.sign * (potential - least).clamped();
        }
        if network.lower.is_some() || network.upper.is_some() {
            context.for_each(network.arcs(), |arc| {
                kept.state[arc] = rooms(network, arc, W::<T>::ZERO)
            })?;
        }
        Ok(Some(kept))
    }

    fn highest_potential(&self) -> W<T> {
        (self.lists.nodes.iter()).fold(W::<T>::ZERO, |highest, node| {
            node.potential.size().greater(highest)
        })
    }

    /// Strips the leaves off these arcs, and gives each arc the flow that `flow_of` finds for its
    /// place and its edge from the leaf. Gives false if the arcs have a cycle.
    fn plant(
        &mut self,
        network: &Network<T>,
        arcs: &[u32],
        context: &mut Context,
        mut flow_of: impl FnMut(&mut Self, usize, u32) -> W<T>,
    ) -> Result<bool, Halt> {
        // Each node's degree, and the exclusive or of its arcs' places: at a leaf, the one place.
        let mut star = memory::filled(network.nodes, (0u32, 0u32))?;
        context.for_each(arcs.len(), |place| {
            for node in <[usize; 2]>::from(network.ends(arcs[place] as usize)) {
                star[node] = (star[node].0 + 1, star[node].1 ^ place as u32);
            }
        })?;
        let mut left = arcs.len();
        for mut node in 0..network.nodes {
            while let (1, place) = star[node] {
                context.spend(4)?;
                let arc = arcs[place as usize];
                let (tail, head) = network.ends(arc as usize);
                let (parent, edge) = (tail + head - node, 2 * arc + u32::from(node == head));
                let flow = flow_of(self, place as usize, edge);
                self.settle(network, edge, flow);
                star[node].0 = 0;
                star[parent] = (star[parent].0 - 1, star[parent].1 ^ place);
                (node, left) = (parent, left - 1);
            }
        }
        self.forest.steps = 0;
        Ok(left == 0)
    }

    fn grow_nodes(&mut self, nodes: usize) -> Result<(), Halt> {
        self.lists.grow(nodes)?;
        self.forest.grow(nodes)?;
        grow(&mut self.excess, nodes, W::<T>::ZERO)?;
        grow(&mut self.marks, nodes, 0)
    }

    /// Takes new nodes as changes of supply, and new arcs as frozen at a flow of zero.
    pub(super) fn take_additions(&mut self, network: &Network<T>) -> Result<(), Halt> {
        let (nodes, arcs) = (
            self.marks.len()..network.nodes,
            self.state.len()..network.arcs(),
        );
        if !self.admit(arcs.len(), nodes.len())? {
            self.is_lost = true;
            return Ok(());
        }
        self.grow_nodes(nodes.end)?;
        grow(&mut self.used, arcs.end.div_ceil(64), 0)?;
        grow(&mut self.state, arcs.end, FROZEN | NOTED | EDITED)?;
        for node in nodes {
            self.resupply(node, T::default(), network.supply_of(node));
        }
        for arc in arcs.map(|arc| arc as u32) {
            let (flow, cost) = Default::default();
            self.journal.arcs.push(Was { arc, flow, cost });
            self.frozen.push((arc, flow));
        }
        Ok(())
    }
}
