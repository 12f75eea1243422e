//! A start for a long network, by a rolling horizon.
//!
//! On a network that is nearly a path, each pivot's cycle and subtree grow with the length. So the
//! simplex method solves a short window of the layers, in which one node stands for the hubs and
//! all that lies ahead. The flows in the window's first part are kept, and the window moves on.
//! What lies far ahead seldom matters, so few pivots are left for the whole network.

use super::layers::Layers;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::groups::Groups;
use crate::graph::{Budget, Imbalance, NONE, Point, Problem};
use crate::methods::simplex::Simplex;
use crate::number::integer::{Int, Width};
use crate::strategy::tuning::{STRIDE_LAYERS, STRIDE_NODES, WINDOW_WORK};

/// `None` if the horizon floods arcs that have no real limit, which would be a poor start.
pub(super) fn start<W: Width>(
    problem: &Problem<W>,
    layers: &Layers,
    context: &mut Context,
) -> Result<Option<Point<W>>, Halt> {
    let width = 1 << (layers.log_width + 0.5) as u32;
    // A window is one stride and half of the next.
    let half = STRIDE_NODES.max(STRIDE_LAYERS * width) / 2;
    let mut sweep = Sweep::new(problem, &layers.order, half, context)?;
    let flood = flood(problem, context)?;
    for first in (0..layers.order.len().div_ceil(half)).step_by(2) {
        let window = sweep.window(first, context)?;
        if Imbalance::of(&window.supply).amount > W::MAX.to_i128() / 2 {
            return Ok(None);
        }
        let budget = &mut Budget::of(WINDOW_WORK * window.arcs() as u64, context);
        // An infeasible window leaves some excess behind, for the last solve to route.
        let mut simplex = Simplex::new(&window, None, context)?;
        simplex.run_within(budget, context)?;
        if sweep.keep(first, &simplex.into_point(context)?) >= flood {
            return Ok(None);
        }
    }
    sweep.point.normalise(problem);
    Ok(Some(sweep.point))
}

/// The capacity of the arcs without a real limit, which a bounded problem never fills.
fn flood<W: Width>(problem: &Problem<W>, context: &mut Context) -> Result<W, Halt> {
    let supply = Imbalance::of(&problem.supply).amount;
    let (mut top, mut next) = (W::ZERO, W::ZERO);
    context.for_each(problem.arcs(), |arc| {
        let capacity = problem.capacity[arc];
        if capacity != top {
            (top, next) = (top.max(capacity), next.max(top.min(capacity)));
        }
    })?;
    let is_unlimited = top.to_i128() > supply.max(2 * next.to_i128());
    Ok(if is_unlimited { top } else { W::MAX })
}

/// The layers are cut into parts of equal size. A window holds three, and keeps two.
struct Sweep<'a, W: Width> {
    problem: &'a Problem<W>,
    order: &'a [u32],
    part_size: usize,
    /// Each node's place in the order, or `NONE` for a hub.
    place: Vec<u32>,
    /// The arcs, by the first part that they touch.
    arcs: Groups<u32>,
    /// The supplies, with the kept flows.
    excess: Vec<W::Sum>,
    point: Point<W>,
    has_hubs: bool,
}

impl<'a, W: Width> Sweep<'a, W> {
    fn new(
        problem: &'a Problem<W>,
        order: &'a [u32],
        part_size: usize,
        context: &mut Context,
    ) -> Result<Self, Halt> {
        let mut place = context.filled(problem.nodes(), NONE)?;
        context.for_each(order.len(), |at| place[order[at] as usize] = at as u32)?;
        // Arcs between hubs go beyond the last window.
        let last = (order.len().div_ceil(part_size) + 2) as u32;
        let part_of = |arc| {
            let (tail, head) = problem.ends(arc);
            last.min(place[tail].min(place[head]) / part_size as u32)
        };
        let parts = last as usize + 1;
        Ok(Sweep {
            arcs: Groups::new(parts, problem.arcs(), context, part_of, |arc| arc as u32)?,
            excess: memory::copied(&problem.supply)?,
            point: Point::zero(problem, context)?,
            has_hubs: order.len() < problem.nodes(),
            problem,
            order,
            part_size,
            place,
        })
    }

    fn nodes_of(&self, first: usize, parts: usize) -> &'a [u32] {
        let rest = &self.order[first * self.part_size..];
        &rest[..rest.len().min(parts * self.part_size)]
    }

    /// The problem on three parts and one more node, which is the last.
    fn window(&self, first: usize, context: &mut Context) -> Result<Problem<W>, Halt> {
        let (problem, nodes) = (self.problem, self.nodes_of(first, 3));
        let mut supply = memory::reserved(nodes.len() + 1)?;
        supply.extend(nodes.iter().map(|&node| self.excess[node as usize]));
        supply.push(supply.iter().fold(W::Sum::ZERO, |rest, &own| rest - own));
        let parts = || (first..first + 3).map(|part| self.arcs.of(part as u32));
        let count = parts().map(<[u32]>::len).sum();
        context.spend(count)?;
        let mut window = Problem::without_arcs(supply, count)?;
        let number = |node: usize| {
            (self.place[node] as usize - first * self.part_size).min(nodes.len()) as u32
        };
        let kept = count - self.arcs.of(first as u32 + 2).len();
        let is_ahead = |node| self.place[node] != NONE && number(node) as usize == nodes.len();
        for (index, arc) in parts().flatten().map(|&arc| arc as usize).enumerate() {
            let (tail, head) = problem.ends(arc);
            // The hubs take up what the window lacks. A way to them through the nodes ahead would
            // be free, and far too good.
            if self.has_hubs && index >= kept && (is_ahead(tail) || is_ahead(head)) {
                continue;
            }
            window.tail.push(number(tail));
            window.head.push(number(head));
            window.capacity.push(problem.capacity[arc]);
            window.cost.push(problem.cost[arc]);
        }
        window.largest_cost = problem.largest_cost;
        Ok(window)
    }

    /// Keeps the flows of a window's first two parts, and its potentials. Returns the largest flow.
    fn keep(&mut self, first: usize, found: &Point<W>) -> W {
        let mut largest = W::ZERO;
        let arcs = (first..first + 2).flat_map(|part| self.arcs.of(part as u32));
        for (&arc, &flow) in arcs.zip(&found.flow) {
            let (tail, head) = self.problem.ends(arc as usize);
            self.point.flow[arc as usize] = flow;
            self.excess[tail] -= flow.widen();
            self.excess[head] += flow.widen();
            largest = largest.max(flow);
        }
        // Hubs stay at zero. Without them, windows agree at their first common node.
        let nodes = self.nodes_of(first, 3);
        let shift = match self.has_hubs {
            true => -found.potential[nodes.len()],
            false => self.point.potential[nodes[0] as usize] - found.potential[0],
        };
        let most = self.problem.path_bound();
        for (&node, &potential) in nodes.iter().zip(&found.potential) {
            self.point.potential[node as usize] = (potential + shift).clamp(-most, most);
        }
        largest
    }
}
