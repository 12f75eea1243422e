//! The two hubs of `balance`.
//!
//! Each source gets an arc, as wide as its supply, to a *store* that takes what stays behind. Under
//! `partial` each sink gets an arc from a *reserve* that makes up what is not met. The reserve is
//! filled from the store, by the least amount that leaves the problem feasible; a maximum flow finds
//! that amount. A large cost would do the same, but in wider numbers.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::base::options::Balance;
use crate::certify::boundary::Boundary;
use crate::number::amount::Value;
use crate::number::scalar::extremes;
use crate::problem::converted::{Cast, Converted};
use crate::problem::outcome::{Finding, Left, SparseFlow};
use crate::problem::stored::{Extended, Stored};
use crate::problem::view::{Arc, Arcs};
use crate::stages::Whole;
use crate::stages::route::{Routed, route};

/// The hubs follow the caller's nodes, and their arcs the caller's arcs.
pub(crate) struct Hubs {
    balance: Balance,
    nodes: usize,
    arcs: usize,
    /// The hubs' arcs, and the supplies of all nodes.
    pub(crate) extra: Stored<i128>,
}

impl Hubs {
    /// The caller's network as it is.
    pub(crate) fn none<T: Whole>(own: &dyn Arcs<T>) -> Result<Self, Halt> {
        let supply = memory::collected((0..own.nodes()).map(|node| own.supply(node).wide()))?;
        Ok(Hubs {
            balance: Balance::Exact,
            nodes: own.nodes(),
            arcs: own.count(),
            extra: Stored::without_arcs(supply),
        })
    }

    /// Under `exact` this adds only the store, without arcs.
    pub(crate) fn add(&mut self, balance: Balance, context: &mut Context) -> Result<(), Halt> {
        self.balance = balance;
        let (store, reserve, extra) = (self.store(), self.reserve(), &mut self.extra);
        let net = extra.supply.iter().sum::<i128>();
        memory::push(&mut extra.supply, -net)?;
        if balance == Balance::Partial {
            memory::push(&mut extra.supply, 0)?;
        }
        context.in_blocks(self.nodes, |mut block| {
            block.try_for_each(|node| match (extra.supply[node], balance) {
                (supply @ 1.., Balance::Surplus | Balance::Partial) => {
                    extra.push(Arc::new(node, store, supply, 0))
                }
                (supply @ ..=-1, Balance::Partial) => {
                    extra.push(Arc::new(reserve, node, -supply, 0))
                }
                _ => Ok(()),
            })
        })
    }

    pub(crate) fn store(&self) -> usize {
        self.nodes
    }

    fn reserve(&self) -> usize {
        self.nodes + 1
    }

    pub(crate) fn fit_64_bits(&self) -> bool {
        self.extra
            .supply
            .iter()
            .map(|supply| supply.abs())
            .sum::<i128>()
            < i64::MAX.into()
    }

    /// The whole network.
    pub(crate) fn after<'a, T: Whole>(&'a self, own: &'a dyn Arcs<T>) -> Extended<'a, T> {
        Extended {
            own,
            extra: self.extra.view(),
        }
    }

    /// A maximum flow takes any amounts, and reads no costs.
    fn route<T: Whole>(
        &self,
        own: &dyn Arcs<T>,
        start: &SparseFlow<i128>,
        context: &mut Context,
    ) -> Result<Routed, Halt> {
        if self.fit_64_bits() {
            return route(&self.after(own), start, context);
        }
        let wide = Converted::new(own, Cast);
        route::<i128>(&self.after(&wide), start, context)
    }

    /// Under `partial`, lets the store fill the reserve.
    fn link(&mut self) -> Result<(), Halt> {
        if self.balance != Balance::Partial {
            return Ok(());
        }
        let demand = self.extra.supply[..self.nodes]
            .iter()
            .map(|&supply| (-supply).max(0))
            .sum();
        self.extra
            .push(Arc::new(self.store(), self.reserve(), demand, 0))
    }

    /// Takes an amount that goes from one node to another out of their supplies.
    pub(crate) fn send(&mut self, from: usize, to: usize, amount: i128) {
        self.extra.supply[from] -= amount;
        self.extra.supply[to] += amount;
    }

    /// Fixes what the store gives the reserve, or finds a cut. Hubs with nothing to do lose their arcs.
    pub(crate) fn settle_shortfall<T: Whole>(
        &mut self,
        own: &dyn Arcs<T>,
        context: &mut Context,
    ) -> Result<Option<Vec<u32>>, Halt> {
        if self.balance == Balance::Partial {
            let closed = self.route(own, &SparseFlow::new(0), context)?;
            // Without lower bounds, the zero flow is feasible.
            if closed.stranded > 0 && own.ranges().has_lower() {
                let count = self.extra.count();
                self.link()?;
                let open = self.route(own, &closed.flow, context)?;
                self.extra.truncate(count);
                if open.stranded > 0 {
                    return open.sides.smaller().map(Some);
                }
            }
            self.send(self.store(), self.reserve(), closed.stranded);
        }
        let (Left { supply, demand }, store) = (self.left(), self.store());
        if supply < 0 {
            return memory::filled(1, store as u32).map(Some);
        }
        self.extra.retain(|_, arc| {
            if arc.head == store {
                supply > 0
            } else {
                demand > 0
            }
        });
        Ok(None)
    }

    /// Moves the supplies, each within its slack, so that the network is feasible; or finds a cut
    /// that no such move mends.
    ///
    /// A maximum flow without the slack strands some excess. Augmenting paths can move it all
    /// without passing more than that amount over any one arc, so the slack is opened only that far.
    pub(crate) fn use_slack<T: Whole>(
        &mut self,
        own: &dyn Arcs<T>,
        slack: &[i128],
        context: &mut Context,
    ) -> Result<Option<Vec<u32>>, Halt> {
        let (count, store) = (self.extra.count(), self.store());
        self.link()?;
        let (closed, first) = (
            self.route(own, &SparseFlow::new(0), context)?,
            self.extra.count(),
        );
        for (node, &slack) in slack.iter().enumerate() {
            context.spend(2)?;
            self.extra
                .push(Arc::new(node, store, slack.min(closed.stranded), 0))?;
            self.extra
                .push(Arc::new(store, node, slack.min(closed.stranded), 0))?;
        }
        let open = self.route(own, &closed.flow, context)?;
        for (index, amount) in open.flow.carried_in(self.arcs + first..usize::MAX) {
            let arc = self.extra.arc(index - self.arcs);
            self.send(arc.tail, arc.head, amount);
        }
        self.extra.truncate(count);
        (open.stranded > 0)
            .then(|| open.sides.smaller())
            .transpose()
    }

    /// A hint for the caller's arcs, with the hubs' arcs taking up what it leaves.
    pub(crate) fn extend_flow<T: Whole>(
        &self,
        whole: &dyn Arcs<T>,
        hint: &SparseFlow<i128>,
        context: &mut Context,
    ) -> Result<SparseFlow<i128>, Halt> {
        let mut flow = SparseFlow::new(whole.count());
        let mut excess = memory::copied(&self.extra.supply)?;
        let mut send = |index, amount: Option<i128>| {
            context.spend(1)?;
            let Arc {
                tail, head, upper, ..
            } = whole.arc(index);
            let wanted = if tail < self.nodes {
                excess[tail]
            } else {
                excess[head].saturating_neg()
            };
            let amount = amount.unwrap_or_else(|| wanted.clamp(0, upper.wide()));
            excess[tail] = excess[tail].saturating_sub(amount);
            excess[head] = excess[head].saturating_add(amount);
            flow.push(index, amount)
        };
        hint.carried_in(0..self.arcs)
            .try_for_each(|(arc, amount)| send(arc, Some(amount)))?;
        (self.arcs..whole.count()).try_for_each(|arc| send(arc, None))?;
        Ok(flow)
    }

    /// A hint for the caller's nodes, with each hub as near its neighbours as the flow allows.
    pub(crate) fn extend_potential(
        &self,
        hint: &[i128],
        flow: Option<&SparseFlow<i128>>,
    ) -> Result<Vec<i128>, Halt> {
        let hint = &hint[..hint.len().min(self.nodes)];
        let (least, most) = extremes(hint);
        let (mut store, mut reserve) = (most, least);
        let mut potential = memory::filled(self.extra.supply.len(), least)?;
        potential[..hint.len()].copy_from_slice(hint);
        let hub_arcs = self.arcs..self.arcs + self.extra.count();
        for (index, _) in flow
            .iter()
            .flat_map(|flow| flow.carried_in(hub_arcs.clone()))
        {
            let arc = self.extra.arc(index - self.arcs);
            if arc.tail < self.nodes {
                store = store.min(potential[arc.tail]);
            } else {
                reserve = reserve.max(potential[arc.head]);
            }
        }
        for (hub, level) in potential[self.nodes..].iter_mut().zip([store, reserve]) {
            *hub = level;
        }
        Ok(potential)
    }

    /// Under `surplus`, a node at the store's level. With it at zero, the potentials are the duals
    /// of the linear program. A store without arcs is level with the highest source.
    pub(crate) fn anchor(&self, potential: &[i128]) -> Option<usize> {
        let sources = (0..self.nodes).filter(|&node| self.extra.supply[node] > 0);
        let highest = || sources.max_by_key(|&node| potential[node]);
        (self.balance == Balance::Surplus).then(|| {
            (self.extra.count() == 0)
                .then(highest)
                .flatten()
                .unwrap_or(self.store())
        })
    }

    /// What the hubs take and give.
    pub(crate) fn left(&self) -> Left<i128> {
        let supply = |hub| self.extra.supply.get(hub).copied().unwrap_or(0);
        Left {
            supply: -supply(self.store()),
            demand: supply(self.reserve()),
        }
    }

    /// The side of a cut that proves the caller's problem infeasible: the one without the store,
    /// or the one that starves if the store has lost its arcs.
    pub(crate) fn side_of<T: Whole>(
        &self,
        cut: &[u32],
        own: &dyn Arcs<T>,
        context: &mut Context,
    ) -> Result<Vec<u32>, Halt> {
        let holds = |node: u32| cut.binary_search(&node).is_ok();
        let side = if self.balance == Balance::Surplus
            && self.extra.count() == 0
            && self.left().supply == 0
        {
            Boundary::of(cut, &self.after(own), Balance::Exact, context)?
                .inward
                .shortage()
                .is_some()
        } else {
            !holds(self.store() as u32)
        };
        let mut nodes = Vec::new();
        for node in (0..self.extra.supply.len() as u32).filter(|&node| holds(node) == side) {
            memory::push(&mut nodes, node)?;
        }
        Ok(nodes)
    }

    /// The caller's nodes on that side.
    pub(crate) fn own_cut<V: Value>(&self, mut side: Vec<u32>) -> Finding<V> {
        side.retain(|&node| (node as usize) < self.nodes);
        Finding::Infeasible(side)
    }
}
