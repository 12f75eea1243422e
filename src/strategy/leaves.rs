//! Presolve: taking off the trees that hang from a network.
//!
//! All of a leaf's supply goes to its one neighbour, by the cheapest of the arcs between them.
//! Chains and stars, on which every method is quadratic at worst, thus take linear time.

use super::series::seems_thin;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::groups::Groups;
use crate::graph::{NONE, Point, Problem, Verdict};
use crate::number::integer::{Int, Width};
use std::hint::select_unpredictable;

/// Denser problems are not searched for leaves.
const MOST_ARCS_A_NODE: usize = 4;
/// Building the core pays once one node in this many comes off.
const WORTHWHILE: usize = 8;

pub(crate) struct Peeled<W: Width> {
    /// In the order that they came off.
    leaves: Vec<Leaf<W>>,
    /// The flow on the leaves' arcs.
    flow: Vec<W>,
    /// The core's number for each node, or `NONE`.
    number: Vec<u32>,
    /// Each node's supply, with that of the trees that hung from it.
    supply: Vec<W::Sum>,
    is_feasible: bool,
}

struct Leaf<W> {
    node: u32,
    neighbour: u32,
    /// Its potential less the neighbour's.
    rise: W,
}

/// The far ends of a node's arcs, by their number, their sum and the sum of their squares. They
/// are all one node exactly if their variance is zero, so no lists of neighbours are needed.
#[derive(Clone, Copy, Default)]
struct FarEnds {
    count: u32,
    sum: u32,
    squares: u64,
}

impl FarEnds {
    /// A negative number of `arcs` takes them away.
    #[inline(always)]
    fn add(&mut self, node: u32, arcs: i32) {
        let square = u64::from(node) * u64::from(node);
        self.count = self.count.wrapping_add_signed(arcs);
        self.sum = self.sum.wrapping_add(node.wrapping_mul(arcs as u32));
        self.squares = self.squares.wrapping_add(square.wrapping_mul(arcs as u64));
    }

    /// The one neighbour. The sums are exact up to `most_arcs`.
    #[inline(always)]
    fn only(self, most_arcs: u32) -> Option<u32> {
        let is_leaf = (1..=most_arcs).contains(&self.count)
            && u64::from(self.count) * self.squares == u64::from(self.sum).pow(2);
        is_leaf.then(|| self.sum / self.count)
    }
}

/// The nodes that come off, in order.
fn find_leaves<W: Width>(
    problem: &Problem<W>,
    context: &mut Context,
) -> Result<Vec<Leaf<W>>, Halt> {
    let mut ends = memory::filled(problem.nodes(), FarEnds::default())?;
    problem.for_ends(context, |tail, head| {
        ends[tail as usize].add(head, 1);
        ends[head as usize].add(tail, 1);
    })?;
    let most_arcs = u32::MAX / problem.nodes() as u32;
    let mut leaves = memory::spare(problem.nodes())?;
    context.spend(problem.nodes())?;
    for mut node in 0..problem.nodes() as u32 {
        while let Some(neighbour) = ends[node as usize].only(most_arcs) {
            context.spend(1)?;
            let arcs = std::mem::take(&mut ends[node as usize].count);
            ends[neighbour as usize].add(node, -(arcs as i32));
            leaves.push(Leaf {
                node,
                neighbour,
                rise: W::ZERO,
            });
            node = neighbour;
        }
    }
    Ok(leaves)
}

impl<W: Width> Peeled<W> {
    /// `None` if too few nodes would come off.
    pub(crate) fn new(problem: &Problem<W>, context: &mut Context) -> Result<Option<Self>, Halt> {
        let (nodes, arcs) = (problem.nodes(), problem.arcs());
        // At least half the nodes of a tree have at most two neighbours.
        if arcs > MOST_ARCS_A_NODE * nodes || !seems_thin(problem, 2 * WORTHWHILE, context)? {
            return Ok(None);
        }
        let mut leaves = find_leaves(problem, context)?;
        if leaves.len() < nodes / WORTHWHILE {
            return Ok(None);
        }
        // An arc goes with the end that comes off first. The core's arcs make a last group.
        let core = leaves.len() as u32;
        let mut turn = memory::filled(nodes, core)?;
        (leaves.iter().zip(0..)).for_each(|(leaf, place)| turn[leaf.node as usize] = place);
        let owner = |arc| turn[problem.ends(arc).0].min(turn[problem.ends(arc).1]);
        let mut bundles = Groups::new(leaves.len() + 1, arcs, context, owner, |arc| arc as u32)?;
        let mut numbers = 0..;
        for turn in &mut turn {
            *turn = (*turn == core)
                .then(|| numbers.next())
                .flatten()
                .unwrap_or(NONE);
        }
        let mut peeled = Peeled {
            leaves: Vec::new(),
            flow: context.filled(arcs, W::ZERO)?,
            number: turn,
            supply: memory::copied(&problem.supply)?,
            is_feasible: true,
        };
        for (leaf, place) in leaves.iter_mut().zip(0..) {
            let bundle = bundles.of_mut(place);
            context.spend(bundle.len())?;
            leaf.rise = peeled.send_supply(problem, leaf.node, leaf.neighbour, bundle);
        }
        Ok(Some(Peeled { leaves, ..peeled }))
    }

    /// Starts with the arcs into the leaf full, and moves flow toward the neighbour the cheapest
    /// way first. Returns the cost of the last unit.
    #[inline]
    fn send_supply(
        &mut self,
        problem: &Problem<W>,
        leaf: u32,
        neighbour: u32,
        bundle: &mut [u32],
    ) -> W {
        let leaves = |arc: u32| problem.tail[arc as usize] == leaf;
        let capacity = |arc: u32| problem.capacity[arc as usize];
        let cost = |arc: u32| {
            let cost = problem.cost[arc as usize];
            if leaves(arc) { cost } else { -cost }
        };
        // On a tie, emptying comes before filling, so that no flow circles for nothing.
        let key = |&arc: &u32| (cost(arc), leaves(arc), arc);
        match bundle {
            [first, second] if key(first) > key(second) => std::mem::swap(first, second),
            [_] | [_, _] => {}
            _ => bundle.sort_unstable_by_key(key),
        }
        let supply = self.supply[leaf as usize];
        self.supply[neighbour as usize] += supply;
        let entering = bundle.iter().filter(|&&arc| !leaves(arc));
        let mut left = entering.fold(supply, |left, &arc| left + capacity(arc).widen());
        let mut rise = cost(bundle[0]);
        for &arc in &*bundle {
            let amount = W::of(left.max(W::Sum::ZERO).min(capacity(arc).widen()));
            self.flow[arc as usize] =
                select_unpredictable(leaves(arc), amount, capacity(arc) - amount);
            left -= amount.widen();
            rise = select_unpredictable(amount > W::ZERO, cost(arc), rise);
        }
        self.is_feasible &= left == W::Sum::ZERO;
        rise
    }

    /// Hands what is left to `solve`, and puts the trees back on its answer.
    pub(crate) fn solve_core(
        self,
        problem: &Problem<W>,
        start: Option<Point<W>>,
        context: &mut Context,
        solve: impl FnOnce(&Problem<W>, Option<Point<W>>, &mut Context) -> Result<Verdict<W>, Halt>,
    ) -> Result<Verdict<W>, Halt> {
        let Peeled {
            leaves,
            mut flow,
            number,
            supply,
            is_feasible,
        } = self;
        if !is_feasible {
            return Ok(Verdict::Infeasible);
        }
        let stays = |node: u32| number[node as usize] != NONE;
        let on_core = |mut values: Vec<W::Sum>| {
            let mut numbers = number.iter();
            values.retain(|_| numbers.next() != Some(&NONE));
            values
        };
        let is_peeled = |arc: usize| !stays(problem.tail[arc]) || !stays(problem.head[arc]);
        let (mut core, arcs) =
            problem.restricted(|arc| is_peeled(arc).then_some(W::ZERO), context)?;
        core.supply = on_core(supply);
        context.for_each(core.arcs(), |arc| {
            core.tail[arc] = number[core.tail[arc] as usize];
            core.head[arc] = number[core.head[arc] as usize];
        })?;
        let start = start.map(|start| {
            let flow = memory::collected(arcs.iter().map(|&arc| start.flow[arc as usize]))?;
            let mut point = Point {
                flow,
                potential: on_core(start.potential),
            };
            point.normalise(&core);
            Ok(point)
        });
        let Verdict::Optimal(found) = solve(&core, start.transpose()?, context)? else {
            return Ok(Verdict::Infeasible);
        };
        context.for_each(arcs.len(), |place| {
            flow[arcs[place] as usize] = found.flow[place]
        })?;
        let heights = number.iter().map(|&number| {
            found
                .potential
                .get(number as usize)
                .copied()
                .unwrap_or_default()
        });
        let mut potential = memory::collected(heights)?;
        for leaf in leaves.iter().rev() {
            potential[leaf.node as usize] = potential[leaf.neighbour as usize] + leaf.rise.widen();
        }
        Ok(Verdict::Optimal(Point { flow, potential }))
    }
}

#[cfg(test)]
mod tests {
    use super::FarEnds;

    #[test]
    fn a_hub_whose_sums_wrapped_becomes_a_leaf_again() {
        const NODES: u32 = 400_000_000;
        let (mut ends, most_arcs) = (FarEnds::default(), u32::MAX / NODES);
        let others = NODES - 1000..NODES - 1;
        ends.add(NODES - 1, most_arcs as i32);
        for node in others.clone() {
            ends.add(node, 300);
        }
        for node in others {
            assert_eq!(ends.only(most_arcs), None);
            ends.add(node, -300);
        }
        assert_eq!(ends.only(most_arcs), Some(NODES - 1));
        // One more arc would wrap the sum, so the node stays in the core.
        ends.add(NODES - 1, 1);
        assert_eq!(ends.only(most_arcs), None);
    }
}
