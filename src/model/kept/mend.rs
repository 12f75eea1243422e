//! From the last optimum to the next, one edited arc or one excess at a time.
//!
//! A frozen arc whose reduced cost does not suit its flow is mended as in Fulkerson's out-of-kilter
//! method: flow goes round the cheapest cycle through it while that gains, and the search moves the
//! potentials by the rest. Excesses then go to deficits by successive shortest paths.

use super::search::Found;
use super::{FALLS, FEW_EDITS, FREE, FROZEN, Kept, NEAR, NOTED, RISES, UNBALANCED, W, Was};
use super::{bounds_of, cost_of, edge_ends};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::number::amount::Amount;
use crate::number::word::{Narrow, Word};
use crate::problem::network::{Network, Number};

pub(in crate::model) enum Mended {
    /// The flow is feasible and optimal, which is yet to be checked.
    Optimal,
    /// These nodes seem to prove the problem infeasible. Later edits can be mended from here.
    Cut(Vec<u32>),
    /// Edited arcs are left, and a method that starts from the last optimum may be faster.
    TooSlow,
    /// Too much is left to route, which no method does faster from the last optimum than from nothing.
    TooLarge,
    /// The numbers have left their range, or the problem has no optimum.
    Unfit,
}

/// The work that mending may take, given that of a cold solve.
pub(in crate::model) struct Pace {
    pub(in crate::model) started: u64,
    pub(in crate::model) cold: u64,
}

/// A step of mending misses the cache more often than a method's, and takes this much longer.
const STEP_TIME: f64 = 2.0;
/// Shares of a cold solve: what mending always gets, what it may risk, and the whole time that it
/// may expect while edited arcs are left.
const GRANTED: f64 = 0.04;
const RISKED: f64 = 0.25;
const MOST_FOR_ARCS: f64 = 0.6;
/// A search with this little work is never cut short.
const FREE_SEARCH: u64 = 200_000;
/// With an edited arc to mend for this many nodes, small flows go to their bounds at once.
const CROWDED: usize = 32;

/// Whether bounds forbid the flow on so many of the arcs in use that no start is better than it.
pub(in crate::model) fn blocks_much(blocked: usize, used: usize) -> bool {
    blocked > FEW_EDITS.max(used / 4)
}

impl Pace {
    /// The share of a cold solve that mending has taken.
    pub(in crate::model) fn spent(&self, context: &Context) -> f64 {
        STEP_TIME * (context.work() - self.started) as f64 / self.cold as f64
    }

    /// One search may reach every arc of a dense problem, which a cold solve never does.
    fn most_for_a_search(&self) -> u64 {
        ((RISKED * self.cold as f64 / STEP_TIME) as u64).max(FREE_SEARCH)
    }

    /// Whether the work so far promises an end within `most`. Late tasks are the dearest, and past
    /// the risk the end must be near.
    fn allows(&self, tasks: usize, left: usize, most: f64, context: &Context) -> bool {
        let spent = self.spent(context);
        let to_come = spent * left as f64 / (tasks.saturating_sub(left) + 2) as f64;
        spent <= GRANTED || spent + to_come <= most && (spent <= RISKED || to_come <= spent)
    }
}

impl<T: Number> Kept<T> {
    /// A stop leaves the state fit to go on from.
    pub(in crate::model) fn mend(
        &mut self,
        network: &Network<T>,
        pace: &Pace,
        context: &mut Context,
    ) -> Result<Mended, Halt> {
        let mended = self.mend_all(network, pace, context);
        self.is_lost |= matches!(mended, Err(halt) if halt != Halt::Stopped);
        self.search = Default::default();
        mended
    }

    fn mend_all(
        &mut self,
        network: &Network<T>,
        pace: &Pace,
        context: &mut Context,
    ) -> Result<Mended, Halt> {
        context.check()?;
        if !self.is_lost {
            self.take_additions(network)?;
        }
        if !self.is_lost {
            self.thaw_the_easy(network, pace, context)?;
        }
        let excess = |&node: &u32| T::Value::of_word(self.excess[node as usize]);
        let (net, gross) = self.unbalanced.iter().map(excess).fold(
            Default::default(),
            |(net, gross): (T::Value, T::Value), excess| (net + excess, gross + excess.magnitude()),
        );
        if self.is_lost {
            return Ok(Mended::Unfit);
        } else if !self.precision.is_rounding(net.clamped(), gross.clamped()) {
            return Ok(self.cut(memory::collected(0..network.nodes as u32)?));
        }
        if self.totals.flow > 0.0
            && gross.approximate() > 8.0 * self.totals.flow
            && network.arcs() > FEW_EDITS
        {
            return Ok(Mended::TooLarge);
        }
        let mut ends = [Vec::new(), Vec::new()];
        for &node in &self.unbalanced {
            let excess = self.excess[node as usize];
            if excess != W::<T>::ZERO {
                memory::push(&mut ends[usize::from(excess < W::<T>::ZERO)], node as usize)?;
            }
        }
        let tasks = self.frozen.len() + ends[0].len() + ends[1].len();
        loop {
            for ends in &mut ends {
                while ends
                    .pop_if(|node| self.excess[*node] == W::<T>::ZERO)
                    .is_some()
                {}
            }
            let left = self.frozen.len() + ends[0].len() + ends[1].len();
            if self.is_lost {
                return Ok(Mended::Unfit);
            } else if self.frozen.is_empty() && ends.iter().any(Vec::is_empty) {
                return Ok(Mended::Optimal);
            } else if !self.frozen.is_empty() && !pace.allows(tasks, left, MOST_FOR_ARCS, context) {
                return Ok(Mended::TooSlow);
            } else if !pace.allows(tasks, left, 1.5, context) {
                return Ok(Mended::TooLarge);
            }
            self.relist_if_stale(network, context)?;
            if !self.frozen.is_empty() {
                let step = |context: &mut Context| self.mend_last_arc(network, context);
                if context.within(pace.most_for_a_search(), step)?.is_none() {
                    self.is_lost = true;
                    return Ok(Mended::TooSlow);
                }
                continue;
            }
            let ends = [0, 1].map(|side| ends[side][ends[side].len() - 1]);
            match self.find_path(network, ends, None, context)? {
                Found::Path(from, to) => {
                    let most = self.excess[from].lesser(-self.excess[to]);
                    let amount = self.send(network, (from, to), most, context)?;
                    self.add_excess(from, -amount);
                    self.add_excess(to, amount);
                }
                Found::Cut(nodes) => return Ok(self.cut(nodes)),
                Found::Nothing => return Ok(Mended::Unfit),
            }
        }
    }

    /// Whether real data fall short by more than rounding is left to a solve in fixed point.
    fn cut(&self, nodes: Vec<u32>) -> Mended {
        const CLEAR_SHORTFALL: f64 = 1e-8;
        let excesses = nodes.iter().map(|&node| self.excess[node as usize].real());
        let (net, gross) = excesses.fold((0.0, self.totals.flow), |(net, gross), excess| {
            (net + excess, gross + excess.abs())
        });
        if T::Value::IS_EXACT || f64::abs(net) > CLEAR_SHORTFALL * gross {
            Mended::Cut(nodes)
        } else {
            Mended::Unfit
        }
    }

    fn relist_if_stale(&mut self, network: &Network<T>, context: &mut Context) -> Result<(), Halt> {
        if self.lists.is_stale(network.arcs()) {
            context.count("relistings", 1);
            let listed = self
                .lists
                .relist(network, self.sign, &mut self.state, context);
            return listed.inspect_err(|_| self.is_lost = true);
        }
        Ok(())
    }

    /// Brings each frozen arc within its bounds, and thaws those that need no search.
    fn thaw_the_easy(
        &mut self,
        network: &Network<T>,
        pace: &Pace,
        context: &mut Context,
    ) -> Result<(), Halt> {
        for entry in 0..self.frozen.len() {
            let arc = self.frozen[entry].0 as usize;
            if self.state[arc] & FREE == FREE {
                self.forest.cut(self.child_of(network, arc));
            }
            self.state[arc] &= !FREE;
            context.spend(8 + std::mem::take(&mut self.forest.steps))?;
            if pace.spent(context) > RISKED {
                self.is_lost = true;
                return Ok(());
            }
        }
        let (mut kept, mut blocked) = (0, 0);
        for entry in 0..self.frozen.len() {
            let (arc, old) = (self.frozen[entry].0 as usize, self.frozen[entry].1);
            let (lower, upper) = bounds_of(network, arc);
            let flow = old.greater(lower).lesser(upper);
            let cost = network.cost[arc].to_value().clamped();
            blocked += usize::from(old > upper);
            if blocks_much(blocked, self.totals.arcs as usize)
                || cost.size() > W::<T>::LARGE
                || flow.size() > W::<T>::LARGE
                || !self.precision.resolves(flow - old)
            {
                self.is_lost = true;
                return Ok(());
            }
            if flow != old {
                let (tail, head) = network.ends(arc);
                self.unbalance(tail, old - flow)?;
                self.unbalance(head, flow - old)?;
            }
            let is_at_bound = flow == lower || flow == upper;
            if is_at_bound && self.gaining_edge(network, arc, flow).is_none() {
                self.place(network, arc, flow)?;
            } else {
                self.frozen[kept] = (arc as u32, flow);
                kept += 1;
            }
        }
        self.frozen.truncate(kept);
        if kept > network.nodes / CROWDED + 8 {
            self.push_small_flows(network)?;
        }
        Ok(())
    }

    /// Among many excesses a search soon meets a deficit, where a cycle would have to come back.
    fn push_small_flows(&mut self, network: &Network<T>) -> Result<(), Halt> {
        let small = W::<T>::of_real(self.totals.means().0 * 1.01);
        for entry in (0..self.frozen.len()).rev() {
            let (arc, flow) = (self.frozen[entry].0 as usize, self.frozen[entry].1);
            if let Some((edge, _)) = self.gaining_edge(network, arc, flow)
                && let amount = room(network, edge, flow)
                && amount <= small
            {
                let (from, to) = edge_ends(network, edge);
                self.unbalance(from, -amount)?;
                self.unbalance(to, amount)?;
                let flow = self.pushed(network, edge, flow, amount);
                self.place(network, arc, flow)?;
                self.frozen.swap_remove(entry);
            }
        }
        Ok(())
    }

    pub(super) fn unbalance(&mut self, node: usize, amount: W<T>) -> Result<(), Halt> {
        if self.mark(node, UNBALANCED) {
            memory::push(&mut self.unbalanced, node as u32)?;
        }
        self.add_excess(node, amount);
        Ok(())
    }

    /// The edge of an arc that has room and a negative reduced cost, and what a unit gains on it.
    #[inline]
    pub(super) fn gaining_edge(
        &self,
        network: &Network<T>,
        arc: usize,
        flow: W<T>,
    ) -> Option<(u32, W<T>)> {
        let (reduced, (lower, upper)) = (self.reduced_cost(network, arc), bounds_of(network, arc));
        if reduced < -self.precision.tight && flow < upper {
            Some((2 * arc as u32, -reduced))
        } else {
            (reduced > self.precision.tight && flow > lower)
                .then_some((2 * arc as u32 + 1, reduced))
        }
    }

    /// Takes one step for the last frozen arc: thaws it, moves potentials, or sends flow round it.
    fn mend_last_arc(&mut self, network: &Network<T>, context: &mut Context) -> Result<(), Halt> {
        let last = self.frozen.len() - 1;
        let (arc, flow) = (self.frozen[last].0 as usize, self.frozen[last].1);
        let ((lower, upper), (tail, head)) = (bounds_of(network, arc), network.ends(arc));
        let edge = if let Some((edge, gain)) = self.gaining_edge(network, arc, flow) {
            let (from, to) = edge_ends(network, edge);
            match self.find_path(network, [to, from], Some(gain), context)? {
                Found::Path(..) => edge,
                _ => return Ok(()),
            }
        } else if lower < flow && flow < upper && self.forest.root(tail) == self.forest.root(head) {
            // The arc would close a cycle in the forest. That costs nothing, and is broken.
            self.search.path.clear();
            2 * arc as u32 + u32::from(flow - lower < upper - flow)
        } else {
            self.frozen.pop();
            return self.place(network, arc, flow);
        };
        let (from, to) = edge_ends(network, edge);
        let amount = self.send(network, (to, from), room(network, edge, flow), context)?;
        self.frozen[last].1 = self.pushed(network, edge, flow, amount);
        Ok(())
    }

    /// Sends up to `most` along the search's path, and gives the amount.
    fn send(
        &mut self,
        network: &Network<T>,
        (start, end): (usize, usize),
        most: W<T>,
        context: &mut Context,
    ) -> Result<W<T>, Halt> {
        self.drop_loops(network, start)?;
        let path = std::mem::take(&mut self.search.path);
        // Each tree gets its root where the path leaves it, so that the flow climbs through it.
        let entries =
            || std::iter::once(start).chain(path.iter().map(|&edge| edge_ends(network, edge).1));
        let exits = path
            .iter()
            .map(|&edge| edge_ends(network, edge).0)
            .chain([end]);
        let mut amount = most;
        for (mut node, exit) in entries().zip(exits) {
            self.forest.make_root(exit);
            while let (Some(edge), Some(parent)) =
                (self.forest.edge(node), self.forest.parent(node))
            {
                amount = amount.lesser(room(network, edge, self.forest.flow[node]));
                node = parent;
                self.forest.steps += 3;
            }
        }
        for &edge in &path {
            amount = amount.lesser(room(network, edge, self.flow(network, edge as usize / 2)));
        }
        if amount > W::<T>::LARGE {
            self.is_lost = true;
            return Ok(W::<T>::ZERO);
        }
        for mut node in entries() {
            while let (Some(edge), Some(parent)) =
                (self.forest.edge(node), self.forest.parent(node))
            {
                let arc = edge as usize / 2;
                self.note(network, arc, self.forest.flow[node])?;
                let flow = self.pushed(network, edge, self.forest.flow[node], amount);
                self.forest.flow[node] = flow;
                let rooms = rooms(network, arc, flow);
                if rooms != FREE {
                    self.forest.cut(node);
                    self.state[arc] = self.state[arc] & !FREE | rooms;
                }
                node = parent;
            }
        }
        // In this order each tree is hung by its root, or by a piece that is cut off.
        for &edge in &path {
            let arc = edge as usize / 2;
            let flow = self.flow(network, arc);
            self.note(network, arc, flow)?;
            let flow = self.pushed(network, edge, flow, amount);
            self.settle(network, edge, flow);
        }
        context.count("augmentations", 1);
        // The next search spends these: a stop here would lose the amount.
        self.forest.steps += 8 * path.len();
        self.search.path = path;
        Ok(amount)
    }

    /// The flow after `amount` has gone along an edge. A real one meets a bound that is very near.
    #[inline]
    fn pushed(&mut self, network: &Network<T>, edge: u32, flow: W<T>, amount: W<T>) -> W<T> {
        let (lower, upper) = bounds_of(network, edge as usize / 2);
        let is_full = room(network, edge, flow) - amount <= self.precision.dust;
        let flow = match (edge & 1, is_full) {
            (0, true) => upper,
            (0, false) => flow + amount,
            (_, true) => lower,
            (_, false) => flow - amount,
        };
        self.is_lost |= flow.size() > W::<T>::LARGE;
        flow
    }

    /// Enters an arc in the journal before its flow changes.
    #[inline]
    fn note(&mut self, network: &Network<T>, arc: usize, flow: W<T>) -> Result<(), Halt> {
        if self.state[arc] & NOTED == 0 {
            let cost = cost_of(network, arc);
            memory::push(
                &mut self.journal.arcs,
                Was {
                    arc: arc as u32,
                    flow,
                    cost,
                },
            )?;
            self.state[arc] |= NOTED;
        }
        Ok(())
    }

    /// Thaws an arc whose reduced cost suits its flow.
    #[inline]
    fn place(&mut self, network: &Network<T>, arc: usize, flow: W<T>) -> Result<(), Halt> {
        self.settle(network, 2 * arc as u32, flow);
        let (ends, cost) = (network.ends(arc), self.sign * cost_of(network, arc));
        if self.state[arc] & NEAR != 0 {
            self.lists.recost(arc, ends, cost);
        } else if !self.may_be_left_out(network, arc, W::<T>::ZERO) {
            self.lists.enlist(arc, ends, cost, &mut self.state[arc])?;
        }
        Ok(())
    }

    #[inline]
    pub(super) fn may_be_left_out(&self, network: &Network<T>, arc: usize, margin: W<T>) -> bool {
        match self.state[arc] & FREE {
            0 => true,
            RISES => self.lists.covers(
                arc,
                network.ends(arc),
                self.sign * cost_of(network, arc) + margin,
            ),
            _ => false,
        }
    }

    /// Gives its flow to the arc of an edge. It is not in the forest, and closes no cycle there.
    #[inline]
    pub(super) fn settle(&mut self, network: &Network<T>, edge: u32, flow: W<T>) {
        let arc = edge as usize / 2;
        let rooms = rooms(network, arc, flow);
        self.state[arc] = self.state[arc] & !(FREE | FROZEN) | rooms;
        if rooms == FREE {
            let (from, to) = edge_ends(network, edge);
            self.forest.hang(from, to, edge, flow);
        }
    }
}

#[inline]
fn room<T: Number>(network: &Network<T>, edge: u32, flow: W<T>) -> W<T> {
    let (lower, upper) = bounds_of(network, edge as usize / 2);
    if edge & 1 == 0 {
        upper - flow
    } else {
        flow - lower
    }
}

/// The state of an arc with this flow.
#[inline]
pub(super) fn rooms<T: Number>(network: &Network<T>, arc: usize, flow: W<T>) -> u8 {
    let (lower, upper) = bounds_of(network, arc);
    (u8::from(flow < upper) * RISES) | (u8::from(flow > lower) * FALLS)
}
