//! The arcs that column generation solves on, as a network of their own.

use super::shortlist;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::{NONE, sampled};
use crate::methods::max_flow;
use crate::number::integer::Int;
use crate::number::scalar::Scalar;
use crate::problem::network::Network;
use crate::problem::outcome::{Finding, Solution, SparseFlow, Start};
use crate::stages::clean;
use crate::stages::exact;
use crate::stages::survey::{Survey, span};

/// The arcs that each side of a node takes at first. A supply that must be split takes twice as many.
const CHEAPEST: usize = 4;
/// A flow on more arcs a node than this is mostly full arcs, and keeps asking for more.
pub(super) const FILLED: usize = 3;
/// The penalty starts at this many times the dearest of the first arcs.
const FIRST_PENALTY: i64 = 8;
const PENALTY_GROWTH: i64 = 32;
/// Shedding leaves about this many.
const ARCS_A_NODE: usize = 6;
/// Sources and sinks are few if at most one node in this many is one.
const FEW_TERMINALS: usize = 16;

#[derive(Clone, Copy)]
struct Column {
    /// The caller's arc, or `NONE` for an artificial one.
    arc: u32,
    tail: i32,
    head: i32,
    upper: i64,
    cost: i64,
    flow: i64,
}

pub(super) struct WorkingSet {
    columns: Vec<Column>,
    /// The shifted supplies, and none at the hub, which comes last.
    supply: Vec<i64>,
    /// One bit for each of the caller's arcs.
    members: Vec<u64>,
    penalty: i64,
    /// Whether the columns hold a flow that is worth starting from.
    has_flow: bool,
}

impl WorkingSet {
    /// The arcs of the hinted flow, the cheapest at each node, and the artificial arcs. Without
    /// hints, also a few arcs from all over, which join what the cheapest leave apart.
    /// `None` if the flow needs too many arcs for column generation to pay.
    pub(super) fn first<T: Int + Scalar>(
        network: &Network<T>,
        survey: &Survey,
        flow: Option<&SparseFlow<i128>>,
        potential: Option<&[i64]>,
        context: &mut Context,
    ) -> Result<Option<Self>, Halt> {
        let nodes = network.nodes;
        let supply_of = |node| {
            if node < nodes {
                survey.supply_of(network, node) as i64
            } else {
                0
            }
        };
        let mut set = WorkingSet {
            columns: Vec::new(),
            supply: memory::collected((0..nodes + 1).map(supply_of))?,
            members: context.filled(network.arcs().div_ceil(64), 0)?,
            penalty: 0,
            has_flow: flow.is_some(),
        };
        for (arc, amount) in flow
            .iter()
            .flat_map(|flow| flow.carried())
            .take_while(|entry| entry.0 < network.arcs())
        {
            context.spend(1)?;
            let above = amount
                .saturating_sub(network.lower_of(arc).to_i128())
                .min(span(network, arc))
                .min(survey.ceiling);
            if above > 0 {
                set.add(network, arc, above as i64)?;
            }
        }
        if set.len() > FILLED * nodes {
            return Ok(None);
        }
        let terminals = set.supply.iter().filter(|&&supply| supply != 0).count();
        let splits_supplies =
            terminals > nodes / FEW_TERMINALS && survey.total_supply > terminals as i128;
        let kept = if splits_supplies && potential.is_none() {
            2 * CHEAPEST
        } else {
            CHEAPEST
        };
        let zeros = memory::filled(nodes, 0)?;
        for arc in shortlist::cheapest(network, &set, potential.unwrap_or(&zeros), kept, context)? {
            context.spend(1)?;
            set.add(network, arc as usize, 0)?;
        }
        let dearest = set
            .columns
            .iter()
            .map(|column| column.cost.abs())
            .max()
            .unwrap_or(0);
        let spread = potential
            .and_then(|potential| potential.iter().copied().max())
            .unwrap_or(0);
        set.penalty = (dearest + 1)
            .saturating_mul(FIRST_PENALTY)
            .max(spread)
            .min(survey.full_penalty());
        if potential.is_none() {
            for draw in 0..nodes {
                context.spend(1)?;
                set.add(network, sampled(draw, network.arcs()), 0)?;
            }
        }
        if potential.is_none() && (1..=nodes / FEW_TERMINALS).contains(&terminals) {
            set.add_arcs_of_terminals(network, context)?;
            match set.unroutable(context)? {
                0 => return Ok(Some(set)),
                left if left > survey.total_supply / 2 => return Ok(None),
                _ => {}
            }
        }
        for node in 0..nodes {
            let (supply, hub) = (set.supply[node], nodes as i32);
            let (tail, head, cost) = if supply > 0 {
                (node as i32, hub, 0)
            } else {
                (hub, node as i32, set.penalty)
            };
            if supply != 0 {
                memory::push(
                    &mut set.columns,
                    Column {
                        arc: NONE,
                        tail,
                        head,
                        upper: supply.abs() + 1,
                        cost,
                        flow: 0,
                    },
                )?;
            }
        }
        Ok(Some(set))
    }

    /// A large supply needs more than its node's few cheapest arcs.
    fn add_arcs_of_terminals<T: Int + Scalar>(
        &mut self,
        network: &Network<T>,
        context: &mut Context,
    ) -> Result<(), Halt> {
        let most = self.len() + ARCS_A_NODE * network.nodes;
        context.in_blocks(network.arcs(), |block| {
            for arc in block {
                let (tail, head) = network.ends(arc);
                if (self.supply[tail] > 0) | (self.supply[head] < 0) && self.len() < most {
                    self.add(network, arc, 0)?;
                }
            }
            Ok(())
        })
    }

    /// The supply that a maximum flow on the set leaves behind.
    fn unroutable(&self, context: &mut Context) -> Result<i128, Halt> {
        self.as_network(|network| {
            let problem =
                clean::problem::<i64, i128>(network, &Survey::new(network, context)?, context)?;
            let graph = max_flow::of_supplies(&problem, context)?;
            Ok(graph.excess.iter().map(|&excess| excess.max(0)).sum())
        })
    }

    fn as_network<R>(
        &self,
        work: impl FnOnce(&Network<i64>) -> Result<R, Halt>,
    ) -> Result<R, Halt> {
        let columns = || self.columns.iter();
        work(&Network {
            nodes: self.supply.len(),
            base: 0,
            tail: &memory::collected(columns().map(|column| column.tail))?,
            head: &memory::collected(columns().map(|column| column.head))?,
            lower: None,
            upper: Some(&memory::collected(columns().map(|column| column.upper))?),
            cost: &memory::collected(columns().map(|column| column.cost))?,
            supply: Some(&self.supply),
        })
    }

    pub(super) fn len(&self) -> usize {
        self.columns.len()
    }

    #[inline]
    pub(super) fn contains(&self, arc: usize) -> bool {
        self.members[arc / 64] >> (arc % 64) & 1 == 1
    }

    fn add<T: Int + Scalar>(
        &mut self,
        network: &Network<T>,
        arc: usize,
        flow: i64,
    ) -> Result<(), Halt> {
        if self.contains(arc) {
            return Ok(());
        }
        self.members[arc / 64] |= 1 << (arc % 64);
        let (tail, head) = network.ends(arc);
        let upper = span(network, arc).min(i64::MAX.into()) as i64;
        let cost = i64::of(network.cost[arc]);
        memory::push(
            &mut self.columns,
            Column {
                arc: arc as u32,
                tail: tail as i32,
                head: head as i32,
                upper,
                cost,
                flow,
            },
        )
    }

    /// Solves the set as a network, from the last flow.
    pub(super) fn solve(
        &self,
        potential: Option<&[i64]>,
        context: &mut Context,
    ) -> Result<Finding<i128>, Halt> {
        let mut flow = SparseFlow::new(self.len());
        self.columns
            .iter()
            .enumerate()
            .try_for_each(|(place, column)| flow.push(place, column.flow.into()))?;
        let potential = potential
            .map(|potential| memory::collected(potential.iter().map(|&potential| potential.into())))
            .transpose()?;
        let start = Start {
            flow: self.has_flow.then_some(&flow),
            potential: potential.as_deref(),
        };
        self.as_network(|network| {
            exact::solve_whole(network, &Survey::new(network, context)?, start, context)
        })
    }

    pub(super) fn take_flow(&mut self, solution: &Solution<i128>) {
        self.columns.iter_mut().for_each(|column| column.flow = 0);
        solution
            .flow
            .carried()
            .for_each(|(place, amount)| self.columns[place].flow = amount as i64);
        self.has_flow = true;
    }

    pub(super) fn carrying(&self) -> usize {
        self.columns.iter().filter(|column| column.flow > 0).count()
    }

    pub(super) fn needs_hub(&self) -> bool {
        self.columns
            .iter()
            .any(|column| column.arc == NONE && column.flow > 0)
    }

    /// Returns false if the penalty already passes the cost of any path.
    pub(super) fn raise_penalty(&mut self, survey: &Survey) -> bool {
        let (old, hub) = (self.penalty, self.supply.len() as i32 - 1);
        self.penalty = old
            .saturating_mul(PENALTY_GROWTH)
            .min(survey.full_penalty());
        self.columns
            .iter_mut()
            .filter(|column| column.tail == hub)
            .for_each(|column| column.cost = self.penalty);
        self.penalty > old
    }

    /// Drops the artificial arcs once they are all empty, and the least promising of too many others.
    pub(super) fn shed(&mut self, potential: &[i64]) {
        if !self.needs_hub() {
            self.columns.retain(|column| column.arc != NONE);
        }
        let most = (ARCS_A_NODE * self.supply.len()).max(3 * self.carrying());
        if self.len() > most {
            let reduced = |column: &Column| {
                column.cost - potential[column.tail as usize] + potential[column.head as usize]
            };
            let mut sample: [i64; 256] =
                std::array::from_fn(|draw| reduced(&self.columns[sampled(draw, self.len())]));
            let limit = (*sample.select_nth_unstable(256 * most / self.len()).1).max(0);
            self.columns.retain(|column| {
                let stays = column.arc == NONE || reduced(column) <= limit;
                if !stays {
                    self.members[column.arc as usize / 64] &= !(1 << (column.arc % 64));
                }
                stays
            });
        }
    }

    pub(super) fn extend<T: Int + Scalar>(
        &mut self,
        network: &Network<T>,
        entering: &[u32],
        context: &mut Context,
    ) -> Result<(), Halt> {
        entering.iter().try_for_each(|&arc| {
            context
                .spend(1)
                .and_then(|()| self.add(network, arc as usize, 0))
        })
    }

    /// The caller's arcs that carry more than their lower bound, with how much more.
    pub(super) fn carried(&self) -> Result<Vec<(u32, i64)>, Halt> {
        let mut carried = memory::reserved(self.carrying())?;
        let carrying = self.columns.iter().filter(|column| column.flow > 0);
        carried.extend(carrying.map(|column| (column.arc, column.flow)));
        Ok(carried)
    }
}
