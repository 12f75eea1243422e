//! Presolve: taking off the trees that hang from a network.
//!
//! All of a leaf's supply goes to its one neighbour, by the cheapest of the arcs between them.
//! Chains and stars, on which every method is quadratic at worst, thus take linear time.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::groups::Groups;
use crate::graph::{NONE, Point, Problem, Verdict};
use crate::number::integer::{Int, Width};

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

impl<W: Width> Peeled<W> {
    /// `None` if too few nodes would come off.
    pub(crate) fn new(problem: &Problem<W>, context: &mut Context) -> Result<Option<Self>, Halt> {
        let nodes = problem.nodes();
        if problem.arcs() > MOST_ARCS_A_NODE * nodes || !has_leaf(problem, context)? {
            return Ok(None);
        }
        let node_at = |end: usize| [&problem.tail, &problem.head][end % 2][end / 2];
        let incident = Groups::new(nodes, 2 * problem.arcs(), context, node_at, |end| {
            (end as u32 / 2, node_at(end ^ 1))
        })?;
        let mut degree = count_neighbours(&incident, nodes, context)?;
        let mut peeled = Peeled {
            leaves: Vec::new(),
            flow: context.filled(problem.arcs(), W::ZERO)?,
            number: memory::filled(nodes, 0)?,
            supply: memory::copied(&problem.supply)?,
            is_feasible: true,
        };
        let mut bundle = Vec::new();
        for mut node in 0..nodes as u32 {
            while degree[node as usize] == 1 {
                context.spend(incident.of(node).len())?;
                bundle.clear();
                let mut neighbour = NONE;
                for &(arc, other) in incident
                    .of(node)
                    .iter()
                    .filter(|end| peeled.number[end.1 as usize] != NONE)
                {
                    memory::push(&mut bundle, arc as usize)?;
                    neighbour = other;
                }
                let rise = peeled.send_supply(problem, node, neighbour, &mut bundle);
                memory::push(
                    &mut peeled.leaves,
                    Leaf {
                        node,
                        neighbour,
                        rise,
                    },
                )?;
                (peeled.number[node as usize], degree[node as usize]) = (NONE, 0);
                degree[neighbour as usize] -= 1;
                node = neighbour;
            }
        }
        let staying = peeled.number.iter_mut().filter(|number| **number != NONE);
        staying.zip(0..).for_each(|(number, next)| *number = next);
        Ok((peeled.leaves.len() >= nodes / WORTHWHILE).then_some(peeled))
    }

    /// Starts with the arcs into the leaf full, and moves flow toward the neighbour the cheapest
    /// way first. Returns the cost of the last unit.
    fn send_supply(
        &mut self,
        problem: &Problem<W>,
        leaf: u32,
        neighbour: u32,
        bundle: &mut [usize],
    ) -> W {
        let leaves = |arc: usize| problem.tail[arc] == leaf;
        let cost = |arc: usize| {
            if leaves(arc) {
                problem.cost[arc]
            } else {
                -problem.cost[arc]
            }
        };
        // On a tie, emptying comes before filling, so that no flow circles for nothing.
        bundle.sort_unstable_by_key(|&arc| (cost(arc), leaves(arc), arc));
        let supply = self.supply[leaf as usize];
        self.supply[neighbour as usize] += supply;
        let entering = bundle.iter().filter(|&&arc| !leaves(arc));
        let mut left = entering.fold(supply, |left, &arc| left + problem.capacity[arc].widen());
        let mut rise = cost(bundle[0]);
        for &arc in &*bundle {
            let amount = W::of(left.clamp(W::Sum::ZERO, problem.capacity[arc].widen()));
            self.flow[arc] = if leaves(arc) {
                amount
            } else {
                problem.capacity[arc] - amount
            };
            left -= amount.widen();
            if amount > W::ZERO {
                rise = cost(arc);
            }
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

/// Whether some node's least and greatest neighbour are the same.
fn has_leaf<W: Width>(problem: &Problem<W>, context: &mut Context) -> Result<bool, Halt> {
    let mut range = memory::filled(problem.nodes(), (NONE, 0))?;
    context.for_each(problem.arcs(), |arc| {
        let (tail, head) = (problem.tail[arc], problem.head[arc]);
        for (node, other) in [(tail, head), (head, tail)] {
            let range = &mut range[node as usize];
            *range = (range.0.min(other), range.1.max(other));
        }
    })?;
    Ok(range.iter().any(|range| range.0 == range.1))
}

fn count_neighbours(
    incident: &Groups<(u32, u32)>,
    nodes: usize,
    context: &mut Context,
) -> Result<Vec<u32>, Halt> {
    let (mut degree, mut seen_from) = (memory::reserved(nodes)?, memory::filled(nodes, NONE)?);
    for node in 0..nodes as u32 {
        context.spend(incident.of(node).len() + 1)?;
        let is_new =
            |end: &&(u32, u32)| std::mem::replace(&mut seen_from[end.1 as usize], node) != node;
        degree.push(incident.of(node).iter().filter(is_new).count() as u32);
    }
    Ok(degree)
}
