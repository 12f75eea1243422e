//! Presolve: taking out nodes that have at most two neighbours.
//!
//! Such a node lies between two bundles of arcs, whose net flows differ by its supply. Their convex
//! costs add up to one convex cost between the neighbours, which is written as parallel arcs again.
//! A round takes out nodes that are not adjacent, and rounds follow one another while they pay, so
//! a series-parallel network may vanish whole.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::groups::Groups;
use crate::graph::{NONE, Point, Problem, Verdict, is_sampled};
use crate::number::integer::{Int, Width};
use std::hint::select_unpredictable;

/// A round pays if it takes out one node in this many.
const NODE_SHARE: usize = 8;
/// Larger problems are judged by a sample of their nodes.
const FEW_NODES: usize = 4096;

/// Marks the number of a node that is taken out.
const OUT: u32 = 1 << 31;

/// Up to two neighbours of a node, and the number of its arcs.
#[derive(Clone, Copy)]
struct Neighbours {
    ends: [u32; 2],
    arcs: u32,
}

impl Neighbours {
    const NONE: Self = Neighbours {
        ends: [NONE; 2],
        arcs: 0,
    };
    const MANY: [u32; 2] = [OUT; 2];

    #[inline(always)]
    fn add(&mut self, other: u32) {
        let [first, second] = self.ends;
        let more = select_unpredictable(second == NONE, [other, first], Self::MANY);
        self.ends = select_unpredictable((first == other) | (second == other), self.ends, more);
        self.arcs += 1;
    }

    fn are_few(&self) -> bool {
        self.ends != Self::MANY
    }
}

/// An arc of a node that is taken out, as a piece of the cost of the net flow along its chain.
#[derive(Clone, Copy, Default)]
struct Segment<W> {
    slope: W,
    /// An arc that points the other way is full at first, and empties as the net flow grows.
    is_along: bool,
    length: W,
    arc: u32,
}

/// A node that is taken out. Its chain leads from the first of `ends` through it to the second.
struct Link<S> {
    node: u32,
    ends: [u32; 2],
    /// The net flow into the node while its arcs in the core are empty.
    base: S,
    /// Where its arcs in the core end.
    end: u32,
}

pub(crate) struct Contracted<W: Width> {
    /// Each node's number in the core, or its link's with the mark.
    number: Vec<u32>,
    links: Vec<Link<W::Sum>>,
    /// For link `l`, group `2 l` leads to its node and group `2 l + 1` away, each by rising slope.
    segments: Groups<Segment<W>>,
    /// The arcs that stay come first, in their order.
    core: Problem<W>,
    staying: usize,
    is_feasible: bool,
}

/// Whether enough nodes seem to have at most two neighbours.
pub(crate) fn may_pay<W: Width>(problem: &Problem<W>, context: &mut Context) -> Result<bool, Halt> {
    seems_thin(problem, NODE_SHARE, context)
}

/// Whether one node in `share` may have at most two neighbours. It reads the ends of each arc once.
pub(super) fn seems_thin<W: Width>(
    problem: &Problem<W>,
    share: usize,
    context: &mut Context,
) -> Result<bool, Halt> {
    if problem.nodes() <= FEW_NODES {
        return Ok(problem.arcs() <= 16 * FEW_NODES);
    }
    let mut sample = memory::filled(problem.nodes() / 32 + 1, Neighbours::NONE)?;
    let has_sampled_end = |tail, head| is_sampled(tail) | is_sampled(head);
    problem.for_ends_where(context, has_sampled_end, |tail, head| {
        let (node, other) = select_unpredictable(is_sampled(tail), (tail, head), (head, tail));
        sample[node as usize / 32].add(other);
        if is_sampled(other) {
            sample[other as usize / 32].add(node);
        }
        Ok(())
    })?;
    let few = sample.iter().filter(|node| node.are_few()).count();
    Ok(share * few >= sample.len())
}

impl<W: Width> Contracted<W> {
    /// `None` if too few nodes would come out, if they have fewer than one arc in `arc_share`, or
    /// if sums of two costs might be too large.
    pub(crate) fn new(
        problem: &Problem<W>,
        arc_share: usize,
        context: &mut Context,
    ) -> Result<Option<Self>, Halt> {
        if !may_double_costs(problem) {
            return Ok(None);
        }
        let mut neighbours = memory::filled(problem.nodes(), Neighbours::NONE)?;
        problem.for_ends(context, |tail, head| {
            neighbours[tail as usize].add(head);
            neighbours[head as usize].add(tail);
        })?;
        let mut number: Vec<u32> = memory::reserved(problem.nodes())?;
        let mut links = memory::spare(problem.nodes())?;
        let (mut supply, mut arcs) = (memory::reserved(problem.nodes())?, 0);
        context.for_each(problem.nodes(), |node| {
            let ends = neighbours[node].ends;
            let stays = |&end: &u32| {
                number
                    .get(end as usize)
                    .is_none_or(|number| number & OUT == 0)
            };
            if neighbours[node].are_few() && ends.iter().all(stays) {
                number.push(links.len() as u32 | OUT);
                links.push(Link {
                    node: node as u32,
                    ends,
                    base: W::Sum::ZERO,
                    end: 0,
                });
                arcs += neighbours[node].arcs as usize;
            } else {
                number.push(supply.len() as u32);
                supply.push(problem.supply[node]);
            }
        })?;
        if links.is_empty()
            || NODE_SHARE * links.len() < problem.nodes()
            || arc_share * arcs < problem.arcs()
        {
            return Ok(None);
        }
        drop(neighbours);
        let mut core = Problem::without_arcs(supply, problem.arcs())?;
        let mut leaving = memory::reserved(arcs)?;
        context.for_each(problem.arcs(), |arc| {
            let (tail, head) = (problem.tail[arc], problem.head[arc]);
            let ends = [number[tail as usize], number[head as usize]];
            if (ends[0] | ends[1]) & OUT == 0 {
                return core.add_arc(ends, problem.capacity[arc], problem.cost[arc]);
            }
            let enters = ends[1] & OUT != 0;
            let (link, other) = if enters {
                (ends[1] & !OUT, tail)
            } else {
                (ends[0] & !OUT, head)
            };
            let is_second = other != links[link as usize].ends[0];
            leaving.push((
                2 * link + u32::from(is_second),
                arc as u32,
                enters != is_second,
            ));
        })?;
        let group_of = |place: usize| leaving[place].0;
        let segments = Groups::new(2 * links.len(), arcs, context, group_of, |place| {
            let (_, arc, is_along) = leaving[place];
            let (cost, length) = (problem.cost[arc as usize], problem.capacity[arc as usize]);
            let slope = if is_along { cost } else { -cost };
            Segment {
                slope,
                is_along,
                length,
                arc,
            }
        })?;
        let staying = core.arcs();
        let mut contracted = Contracted {
            number,
            links,
            segments,
            core,
            staying,
            is_feasible: true,
        };
        let mut sum = Vec::new();
        for link in 0..contracted.links.len() {
            contracted.join(link, problem, &mut sum, context)?;
        }
        Ok(Some(contracted))
    }

    /// Gives the core the arcs and supplies that stand for a link.
    fn join(
        &mut self,
        index: usize,
        problem: &Problem<W>,
        sum: &mut Vec<(W::Sum, W::Sum, W)>,
        context: &mut Context,
    ) -> Result<(), Halt> {
        let groups = [2 * index as u32, 2 * index as u32 + 1];
        for group in groups {
            let segments = self.segments.of_mut(group);
            context.spend(4 * segments.len() + 1)?;
            // On a tie, emptying comes before filling, so that no flow circles for nothing.
            segments.sort_unstable_by_key(|segment| (segment.slope, segment.is_along));
        }
        let link = &mut self.links[index];
        let supply = problem.supply[link.node as usize];
        let [mut inward, mut outward] = groups.map(|group| self.segments.of(group));
        // In terms of the net flow into the node, where the next segment of each bundle starts.
        let (mut start_in, mut start_out) = (least_flow(inward), least_flow(outward) - supply);
        let least = start_in.max(start_out);
        let most = (start_in + length(inward)).min(start_out + length(outward));
        if least > most {
            self.is_feasible = false;
            return Ok(());
        }
        sum.clear();
        let (mut from, mut cheapest) = (least, least);
        while let ([first, ..], [second, ..]) = (inward, outward) {
            let (end_in, end_out) = (
                start_in + first.length.widen(),
                start_out + second.length.widen(),
            );
            let (to, slope) = (end_in.min(end_out), first.slope + second.slope);
            if to > from {
                memory::push(sum, (from, to, slope))?;
                from = to;
                cheapest = if slope < W::ZERO { to } else { cheapest };
            }
            if end_in == to {
                (start_in, inward) = (to, &inward[1..]);
            } else {
                (start_out, outward) = (to, &outward[1..]);
            }
        }
        // Within this range, the node's supply is only shared out between its neighbours.
        let base = cheapest.clamp(W::Sum::ZERO.min(-supply), W::Sum::ZERO.max(-supply));
        let [first, second] = link
            .ends
            .map(|end| self.number.get(end as usize).copied().unwrap_or(NONE));
        for (end, amount) in [(first, -base), (second, base + supply)] {
            if end != NONE {
                self.core.supply[end as usize] += amount;
            }
        }
        for &(from, to, slope) in &*sum {
            if from < base {
                self.core
                    .add_arc([second, first], W::of(to.min(base) - from), -slope);
            }
            if to > base {
                self.core
                    .add_arc([first, second], W::of(to - from.max(base)), slope);
            }
        }
        (link.base, link.end) = (base, self.core.arcs() as u32);
        Ok(())
    }

    /// Hands the core to `solve`, and puts the links back into its answer.
    pub(crate) fn solve_core(
        self,
        problem: &Problem<W>,
        context: &mut Context,
        solve: impl FnOnce(&Problem<W>, &mut Context) -> Result<Verdict<W>, Halt>,
    ) -> Result<Verdict<W>, Halt> {
        if !self.is_feasible {
            return Ok(Verdict::Infeasible);
        }
        let Verdict::Optimal(found) = solve(&self.core, context)? else {
            return Ok(Verdict::Infeasible);
        };
        let (mut flow, mut next) = (memory::reserved(problem.arcs())?, 0);
        context.for_each(problem.arcs(), |arc| {
            let (tail, head) = problem.ends(arc);
            let stays = (self.number[tail] | self.number[head]) & OUT == 0;
            flow.push(if stays { found.flow[next] } else { W::ZERO });
            next += usize::from(stays);
        })?;
        let of_core = |&number: &u32| {
            found
                .potential
                .get(number as usize)
                .copied()
                .unwrap_or_default()
        };
        let mut potential = memory::collected(self.number.iter().map(of_core))?;
        let mut start = self.staying;
        for (link, group) in self.links.iter().zip((0..).step_by(2)) {
            let mut net = link.base;
            for arc in std::mem::replace(&mut start, link.end as usize)..link.end as usize {
                let is_along = self.core.tail[arc] == self.number[link.ends[0] as usize];
                net += (if is_along {
                    found.flow[arc]
                } else {
                    -found.flow[arc]
                })
                .widen();
            }
            let [inward, outward] = [group, group + 1].map(|group| self.segments.of(group));
            context.spend(inward.len() + outward.len() + 1)?;
            let supply = problem.supply[link.node as usize];
            let [last_in, next_in] = spread(inward, net, &mut flow);
            let [last_out, next_out] = spread(outward, net + supply, &mut flow);
            let below_first = |slope: W| potential[link.ends[0] as usize] - slope.widen();
            let above_second = |slope: W| potential[link.ends[1] as usize] + slope.widen();
            // The core's proof makes every bound from below at most every bound from above.
            let floor = next_in.map(below_first).max(last_out.map(above_second));
            let ceiling = [last_in.map(below_first), next_out.map(above_second)];
            let height = floor.or(ceiling.into_iter().flatten().min());
            potential[link.node as usize] = height.unwrap_or_default();
        }
        Ok(Verdict::Optimal(Point { flow, potential }))
    }
}

/// Whether the guarantees of `Problem` would still hold at twice the costs.
fn may_double_costs<W: Width>(problem: &Problem<W>) -> bool {
    let factor = match size_of::<W>() {
        16 => 128 * (problem.nodes() + 1),
        _ => 128,
    };
    problem.largest_cost <= W::MAX >> 2
        && problem.path_bound() <= W::Sum::MAX / W::Sum::of_count(factor)
}

fn length<W: Width>(segments: &[Segment<W>]) -> W::Sum {
    segments
        .iter()
        .fold(W::Sum::ZERO, |sum, segment| sum + segment.length.widen())
}

/// The net flow when only the arcs that point the other way are full.
fn least_flow<W: Width>(segments: &[Segment<W>]) -> W::Sum {
    let against = segments.iter().filter(|segment| !segment.is_along);
    against.fold(W::Sum::ZERO, |sum, segment| sum - segment.length.widen())
}

/// Sets the cheapest flows of a bundle that make `net`. Gives the slopes of its last unit and of
/// its next, where it has them.
fn spread<W: Width>(segments: &[Segment<W>], net: W::Sum, flow: &mut [W]) -> [Option<W>; 2] {
    let (mut left, mut last, mut next) = (net - least_flow(segments), None, None);
    for segment in segments {
        let passed = W::of(left.min(segment.length.widen()));
        flow[segment.arc as usize] = if segment.is_along {
            passed
        } else {
            segment.length - passed
        };
        left -= passed.widen();
        if passed > W::ZERO {
            last = Some(segment.slope);
        }
        if passed < segment.length {
            next.get_or_insert(segment.slope);
        }
    }
    [last, next]
}
