//! A maximum flow that arrives as a minimum-cost flow.
//!
//! Only a source and a sink have supplies, and only their arcs have costs. All arcs from the source
//! to inner nodes cost the same, and so do all from inner nodes to the sink. The inner network then
//! acts as one arc from the source to the sink, whose capacity is the maximum flow. It competes with
//! the direct arcs between the two, such as a return arc or a bypass. The two may also be one node.
//!
//! A few other arcs may cost more, as penalty arcs do. They stay empty, and are priced at the end.

use super::layout::Layout;
use super::{BLOCK, Capacitated, Terminals, minimum_cut};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::{NONE, Point, Problem, Progress, sampled};
use crate::number::integer::{Int, Width};
use std::ops::Range;

/// The arcs looked at for a quick refusal.
const SAMPLE: usize = 32;
/// At most one arc in this many is a penalty arc.
const PENALTY_SHARE: usize = 1000;

pub(crate) struct Disguised<'a, W: Width> {
    problem: &'a Problem<W>,
    source: u32,
    sink: u32,
    /// The cost of an arc out of the source, and of one into the sink.
    costs: [W::Sum; 2],
    /// Each direct arc, after the cost of one more unit from the source to the sink by way of it.
    direct: Vec<(W::Sum, u32)>,
    /// What the direct arcs that are cheaper than the inner network leave to it.
    wanted: W::Sum,
    /// More than the inner network can carry, so no arc of a minimum cut has this capacity.
    bound: W::Sum,
    has_penalties: bool,
}

impl<'a, W: Width> Disguised<'a, W> {
    pub(crate) fn recognise(
        problem: &'a Problem<W>,
        context: &mut Context,
    ) -> Result<Option<Self>, Halt> {
        if has_three_costs_apart(problem) {
            return Ok(None);
        }
        let mut supplied =
            (0..problem.nodes()).filter(|&node| problem.supply[node] != W::Sum::ZERO);
        match [supplied.next(), supplied.next(), supplied.next()] {
            [Some(first), Some(second), None] => {
                let is_source = problem.supply[first] > W::Sum::ZERO;
                let (source, sink) = if is_source {
                    (first, second)
                } else {
                    (second, first)
                };
                return Self::with_terminals(problem, source as u32, sink as u32, context);
            }
            [None, ..] => {}
            _ => return Ok(None),
        }
        // An arc that earns is the return arc, or leaves the source, or enters the sink.
        let Some(earning) = problem.cost.iter().position(|&cost| cost < W::ZERO) else {
            return Ok(None);
        };
        let (tail, head) = (problem.tail[earning], problem.head[earning]);
        let widest = |near: &[u32], node: u32, far: &[u32]| {
            let arcs = (0..near.len()).filter(|&arc| near[arc] == node);
            arcs.max_by_key(|&arc| problem.capacity[arc])
                .map_or(node, |arc| far[arc])
        };
        for guess in 0..5 {
            let (source, sink) = match guess {
                0 => (head, tail),
                1 => (tail, widest(&problem.head, tail, &problem.tail)),
                2 => (widest(&problem.tail, head, &problem.head), head),
                3 => (tail, tail),
                _ => (head, head),
            };
            if let Some(found) = Self::with_terminals(problem, source, sink, context)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    fn with_terminals(
        problem: &'a Problem<W>,
        source: u32,
        sink: u32,
        context: &mut Context,
    ) -> Result<Option<Self>, Halt> {
        let is_terminal = |node| (node == source) | (node == sink);
        // For each terminal, the cost of its arcs with the stream and the least against it.
        let (mut with, mut against) = ([W::MAX; 2], [W::MAX; 2]);
        let (mut counts, mut penalties) = ([0; 2], 0);
        let (mut direct, mut totals) = (Vec::new(), [W::Sum::ZERO; 2]);
        let arcs = problem.tail.iter().zip(&problem.head).zip(&problem.cost);
        for (arc, ((&tail, &head), &cost)) in arcs.enumerate() {
            if arc % BLOCK == 0 {
                context.spend(BLOCK)?;
            }
            match (is_terminal(tail), is_terminal(head)) {
                (false, false) if cost == W::ZERO => {}
                (false, false) if cost > W::ZERO => penalties += 1,
                (false, false) => return Ok(None),
                (true, true) => {
                    let onward = if tail == source { cost } else { -cost };
                    memory::push(&mut direct, (onward.widen(), arc as u32))?;
                }
                _ if tail == source || head == sink => {
                    let side = usize::from(head == sink);
                    totals[side] += problem.capacity[arc].widen();
                    if cost < with[side] {
                        with[side] = cost;
                        penalties += std::mem::take(&mut counts[side]);
                    }
                    counts[side] += usize::from(cost == with[side]);
                    penalties += usize::from(cost != with[side]);
                }
                _ => {
                    let least = &mut against[usize::from(tail == sink)];
                    *least = cost.min(*least);
                }
            }
            if penalties > problem.arcs() / PENALTY_SHARE {
                return Ok(None);
            }
        }
        if counts.contains(&0) {
            return Ok(None);
        }
        let [out, into] = with;
        direct.sort_unstable();
        let inner_cost = out.widen() + into.widen();
        // Start with every return arc full. Taking flow off one is then a way to the sink.
        let mut wanted = problem.supply[source as usize];
        for &(cost, arc) in &direct {
            let capacity = problem.capacity[arc as usize].widen();
            if problem.tail[arc as usize] == sink {
                wanted += capacity;
            }
            if cost < inner_cost {
                wanted -= capacity;
            }
        }
        if source == sink && inner_cost < W::Sum::ZERO {
            wanted = W::Sum::MAX;
        }
        // An arc against the stream must not close a cycle that earns.
        let is_one_way = against[0] >= -out && against[1] >= -into;
        Ok((is_one_way && wanted > W::Sum::ZERO).then_some(Disguised {
            problem,
            source,
            sink,
            costs: [out.widen(), into.widen()],
            direct,
            wanted,
            bound: totals[0].min(totals[1]) + W::Sum::ONE,
            has_penalties: penalties > 0,
        }))
    }

    /// It is unfinished if a penalty arc may have to carry flow.
    pub(crate) fn solve(&self, context: &mut Context) -> Result<Progress<W>, Halt> {
        let (problem, zero) = (self.problem, W::Sum::ZERO);
        // Arcs that stand for "unlimited" often make the problem wider than its flow needs.
        let is_narrow = self.bound.to_i128() <= (i32::MAX / 2).into();
        let inner_flow = if is_narrow {
            Self::inner_flow::<i32>
        } else {
            Self::inner_flow::<W>
        };
        let (mut flow, is_source_side, value) = inner_flow(self, self.source, context)?;
        if value > self.wanted {
            flow = inner_flow(self, NONE, context)?.0;
        }
        let inner_cost = self.costs[0] + self.costs[1];
        // The source's potential less the sink's is the cost of the dearest way that is taken.
        let (mut left, mut gap) = match self.source == self.sink {
            true => (zero, zero),
            false => (zero.max(self.wanted - value), inner_cost),
        };
        for &(cost, arc) in &self.direct {
            let (arc, capacity) = (arc as usize, problem.capacity[arc as usize]);
            let mut taken = capacity;
            if cost >= inner_cost {
                taken = W::of(left.min(capacity.widen()));
                gap = if left > zero { cost } else { gap };
                left -= taken.widen();
            }
            let is_return = problem.tail[arc] == self.sink;
            flow[arc] = if is_return { capacity - taken } else { taken };
        }
        if left > zero && !self.has_penalties {
            return Ok(Progress::INFEASIBLE);
        }
        let levels = [self.costs[1], gap - self.costs[0]];
        let level = |&is_source_side: &bool| levels[usize::from(is_source_side)];
        let mut potential = memory::collected(is_source_side.iter().map(level))?;
        (
            potential[self.source as usize],
            potential[self.sink as usize],
        ) = (gap, zero);
        let point = Point { flow, potential };
        let is_optimal = !self.has_penalties || left == zero && problem.is_complementary(&point);
        Ok(match is_optimal {
            true => Progress::optimal(point),
            false => Progress::unfinished(point, problem),
        })
    }

    fn is_penalty(&self, arc: usize) -> bool {
        let usual = match self.problem.ends(arc) {
            (_, head) if head == self.sink as usize => self.costs[1],
            (tail, _) if tail == self.source as usize => self.costs[0],
            _ => W::Sum::ZERO,
        };
        self.problem.cost[arc].widen() > usual
    }

    /// A maximum flow through the inner network, with its cut and its value. If `source` is `NONE`,
    /// the source is an ordinary node that sends just what is wanted.
    fn inner_flow<V: Width>(
        &self,
        source: u32,
        context: &mut Context,
    ) -> Result<InnerFlow<W>, Halt> {
        let mut excess = context.filled(self.problem.nodes(), V::Sum::ZERO)?;
        if source == NONE {
            excess[self.source as usize] = V::Sum::of(self.wanted);
        }
        let terminals = Terminals {
            source,
            sink: self.sink,
        };
        let mut layout = Layout::<V>::build(self, terminals, excess, context)?;
        let is_source_side = minimum_cut(&mut layout.graph, context)?;
        let mut flow = memory::reserved(self.problem.arcs())?;
        let take = &mut |_, block: &[V]| flow.extend(block.iter().map(|&amount| W::of(amount)));
        let (value, _) = layout.read(take, context)?;
        Ok((flow, is_source_side, W::Sum::of(value)))
    }
}

/// The flow on each arc, whether each node is on the source's side, and the value.
type InnerFlow<W> = (Vec<W>, Vec<bool>, <W as Width>::Sum);

/// The inner network: the direct arcs, the penalty arcs and those into the source are closed.
impl<W: Width, V: Width> Capacitated<V> for Disguised<'_, W> {
    fn nodes(&self) -> usize {
        self.problem.nodes()
    }

    fn arcs(&self) -> usize {
        self.problem.arcs()
    }

    fn ends(&self, block: Range<usize>, tail: &mut [u32], head: &mut [u32]) {
        tail.copy_from_slice(&self.problem.tail[block.clone()]);
        head.copy_from_slice(&self.problem.head[block]);
    }

    fn capacities(&self, block: Range<usize>, capacity: &mut [V]) {
        let Disguised {
            problem,
            source,
            sink,
            ..
        } = *self;
        let ends = problem.tail[block.clone()]
            .iter()
            .zip(&problem.head[block.clone()]);
        let arcs = ends.zip(&problem.capacity[block.clone()]);
        let bound = W::of(self.bound.min(W::MAX.widen()));
        for (capacity, ((&tail, &head), &own)) in capacity.iter_mut().zip(arcs) {
            let is_closed = (tail == source) & (head == sink) | (head == source) & (source != sink);
            *capacity = if is_closed {
                V::ZERO
            } else {
                V::of(own.min(bound))
            };
        }
        if self.has_penalties {
            for (capacity, _) in (capacity.iter_mut().zip(block)).filter(|it| self.is_penalty(it.1))
            {
                *capacity = V::ZERO;
            }
        }
    }
}

/// Whether a sample has three arcs with costs and no end in common, which no two nodes can touch.
fn has_three_costs_apart<W: Width>(problem: &Problem<W>) -> bool {
    let (mut touched, mut found) = ([NONE; 4], 0);
    for arc in (0..SAMPLE.min(problem.arcs())).map(|draw| sampled(draw, problem.arcs())) {
        let ends = [problem.tail[arc], problem.head[arc]];
        if problem.cost[arc] != W::ZERO && !ends.iter().any(|end| touched.contains(end)) {
            let Some(places) = touched.get_mut(found..found + 2) else {
                return true;
            };
            places.copy_from_slice(&ends);
            found += 2;
        }
    }
    false
}
