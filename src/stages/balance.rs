//! The `balance` option, as extra nodes and arcs that cost nothing.
//!
//! Each source gets an arc, as wide as its supply, to a *store* that takes what stays behind. Under
//! `partial` each sink gets an arc from a *reserve* that makes up what is not met. The reserve is
//! filled from the store, by the least amount that leaves the problem feasible; a maximum flow finds
//! that amount. A large cost would do the same, but in wider numbers.

use super::{detour, exact, reroute};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::base::options::Balance;
use crate::number::integer::Int;
use crate::number::scalar::Scalar;
use crate::problem::network::Network;
use crate::problem::outcome::{Finding, Left, Solution, SparseFlow, Start};
use crate::stages::derived::Derived;

pub(crate) fn solve<T: Int + Scalar>(
    network: &Network<T>,
    start: Start<i128>,
    context: &mut Context,
) -> Result<Finding<i128>, Halt> {
    let (balance, limit) = (context.options.balance, T::MAX.to_i128());
    if balance == Balance::Exact {
        let finding = exact::solve(network, start, context)?;
        return reroute::below(limit, network, finding, context);
    }
    let mut derived = Derived::of_integers(network, context)?;
    let hubs = Hubs::add(&mut derived, balance, context)?;
    let flow = hubs.extend_flow(&derived, start.flow, context)?;
    if let Some(cut) = hubs.settle_shortfall(&mut derived, context)? {
        return Ok(Finding::Infeasible(hubs.own_cut(&cut)?));
    }
    while derived.cost.len() < derived.arcs() {
        memory::push(&mut derived.cost, 0)?;
    }
    let potential = hubs.extend_potential(&derived, start.potential, flow.as_ref())?;
    let start = Start {
        flow: flow.as_ref(),
        potential: potential.as_deref(),
    };
    let finding = exact::solve(&derived.network(), start, context)?;
    Ok(
        match reroute::below(limit, &derived.network(), finding, context)? {
            Finding::Optimal(mut solution) => {
                hubs.anchor(&mut solution.potential);
                solution.potential.truncate(network.nodes);
                let mut flow = SparseFlow::new(network.arcs());
                for (arc, amount) in solution
                    .flow
                    .carried()
                    .take_while(|next| next.0 < network.arcs())
                {
                    flow.push(arc, amount)?;
                }
                Finding::Optimal(Solution {
                    left: hubs.left(&derived, &solution.flow),
                    flow,
                    ..solution
                })
            }
            Finding::Infeasible(cut) => Finding::Infeasible(hubs.own_cut(&cut)?),
            unbounded => unbounded,
        },
    )
}

/// The store and the reserve. They follow the caller's nodes, and their arcs the caller's arcs.
#[derive(Clone, Copy)]
pub(super) struct Hubs {
    balance: Balance,
    nodes: usize,
    arcs: usize,
}

impl Hubs {
    /// The caller's network as it is.
    pub(super) fn none(derived: &Derived) -> Self {
        Hubs {
            balance: Balance::Exact,
            nodes: derived.supply.len(),
            arcs: derived.arcs(),
        }
    }

    /// Under `exact` this adds only the store, without arcs.
    pub(super) fn add(
        derived: &mut Derived,
        balance: Balance,
        context: &mut Context,
    ) -> Result<Self, Halt> {
        let hubs = Hubs {
            balance,
            ..Hubs::none(derived)
        };
        let store = derived.add_node(-derived.supply.iter().sum::<i128>())?;
        if balance != Balance::Exact {
            derived.reserve_arcs(hubs.nodes + 1, context)?;
        }
        let mut demand = 0;
        for node in 0..hubs.nodes {
            context.spend(1)?;
            let supply = derived.supply[node];
            if supply > 0 && balance != Balance::Exact {
                derived.add_arc(node, store, supply)?;
            } else if supply < 0 && balance == Balance::Partial {
                derived.add_arc(hubs.reserve(), node, -supply)?;
                demand -= supply;
            }
        }
        if balance == Balance::Partial {
            let reserve = derived.add_node(0)?;
            derived.add_arc(store, reserve, demand)?;
        }
        Ok(hubs)
    }

    pub(super) fn store(self) -> usize {
        self.nodes
    }

    fn reserve(self) -> usize {
        self.nodes + 1
    }

    /// Fixes what the store gives the reserve, or finds a cut.
    pub(super) fn settle_shortfall(
        self,
        derived: &mut Derived,
        context: &mut Context,
    ) -> Result<Option<Vec<u32>>, Halt> {
        if self.balance != Balance::Partial {
            return Ok(None);
        }
        detour::fix(derived, derived.arcs() - 1, context)
    }

    /// A hint for the caller's arcs, with the hubs' arcs taking up what it leaves.
    pub(super) fn extend_flow(
        self,
        derived: &Derived,
        hint: Option<&SparseFlow<i128>>,
        context: &mut Context,
    ) -> Result<Option<SparseFlow<i128>>, Halt> {
        let Some(hint) = hint else { return Ok(None) };
        let network = derived.network();
        let mut flow = SparseFlow::new(derived.arcs());
        let mut excess = memory::copied(&derived.supply)?;
        let mut send = |arc, amount: Option<i128>| {
            context.spend(1)?;
            let (tail, head) = network.ends(arc);
            let amount = amount.unwrap_or_else(|| {
                let wanted = if tail < self.nodes {
                    excess[tail]
                } else {
                    excess[head].saturating_neg()
                };
                wanted.clamp(0, network.upper_of(arc).unwrap_or(0))
            });
            excess[tail] = excess[tail].saturating_sub(amount);
            excess[head] = excess[head].saturating_add(amount);
            flow.push(arc, amount)
        };
        for (arc, amount) in hint.carried().take_while(|next| next.0 < self.arcs) {
            send(arc, Some(amount))?;
        }
        (self.arcs..derived.arcs()).try_for_each(|arc| send(arc, None))?;
        Ok(Some(flow))
    }

    /// A hint for the caller's nodes, with each hub as near its neighbours as the flow allows.
    pub(super) fn extend_potential(
        self,
        derived: &Derived,
        hint: Option<&[i128]>,
        flow: Option<&SparseFlow<i128>>,
    ) -> Result<Option<Vec<i128>>, Halt> {
        let Some(hint) = hint else { return Ok(None) };
        let hint = &hint[..hint.len().min(self.nodes)];
        let least = hint.iter().copied().min().unwrap_or(0);
        let (mut store, mut reserve) = (hint.iter().copied().max().unwrap_or(0), least);
        let mut potential = memory::filled(derived.supply.len(), least)?;
        potential[..hint.len()].copy_from_slice(hint);
        let carried = flow.into_iter().flat_map(SparseFlow::carried);
        for (arc, _) in carried.filter(|next| (self.arcs..derived.arcs()).contains(&next.0)) {
            let (tail, head) = derived.network().ends(arc);
            if tail < self.nodes {
                store = store.min(potential[tail]);
            } else {
                reserve = reserve.max(potential[head]);
            }
        }
        for (hub, level) in potential[self.nodes..].iter_mut().zip([store, reserve]) {
            *hub = level;
        }
        Ok(Some(potential))
    }

    /// Under `surplus`, shifts the potentials so that the store's is zero: the duals of the LP.
    pub(super) fn anchor(self, potential: &mut [i128]) {
        if self.balance == Balance::Surplus {
            let level = potential[self.store()];
            potential.iter_mut().for_each(|value| *value -= level);
        }
    }

    pub(super) fn left(self, derived: &Derived, flow: &SparseFlow<i128>) -> Left<i128> {
        let mut left = Left::default();
        for (arc, amount) in flow.carried().filter(|next| next.0 >= self.arcs) {
            if derived.network().ends(arc).0 < self.nodes {
                left.supply += amount;
            } else {
                left.demand += amount;
            }
        }
        left
    }

    /// The caller's nodes on the side of a cut that is without the store.
    pub(super) fn own_cut(self, cut: &[u32]) -> Result<Vec<u32>, Halt> {
        let holds = |node: u32| cut.binary_search(&node).is_ok();
        let side = !holds(self.store() as u32);
        let mut own = Vec::new();
        for node in (0..self.nodes as u32).filter(|&node| holds(node) == side) {
            memory::push(&mut own, node)?;
        }
        Ok(own)
    }
}
