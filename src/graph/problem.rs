//! What an algorithm is given, and what it gives back.

use super::Imbalance;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::{memory, vector};
use crate::number::integer::{Int, Width};
use std::hint::select_unpredictable;

/// A clean problem. With `n` nodes and `C = largest_cost`, `prepare` guarantees:
///
/// - Lower bounds are zero, capacities are finite and positive, and no arc is a loop. Arcs may be
///   parallel, costs negative, nodes isolated, and there may be no nodes at all.
/// - Supplies sum to zero, though the problem may still be infeasible.
/// - Each capacity, `C`, and the sum of the positive supplies are at most `W::MAX / 2`.
/// - All capacities and supplies together stay below `W::Sum::MAX / 4`, so any excess fits.
/// - `64 * path_bound()` fits `W::Sum`. A method whose prices may go further must watch them and
///   end with `Halt::TooNarrow`. At 128 bits, `16 * (n + 1) * path_bound()` fits too.
pub(crate) struct Problem<W: Width> {
    pub(crate) supply: Vec<W::Sum>,
    pub(crate) tail: Vec<u32>,
    pub(crate) head: Vec<u32>,
    pub(crate) capacity: Vec<W>,
    pub(crate) cost: Vec<W>,
    /// No cost is larger in magnitude.
    pub(crate) largest_cost: W,
}

impl<W: Width> Problem<W> {
    /// The start of a problem, with room to add this many arcs.
    pub(crate) fn without_arcs(supply: Vec<W::Sum>, arcs: usize) -> Result<Self, Halt> {
        Ok(Problem {
            supply,
            tail: memory::reserved(arcs)?,
            head: memory::reserved(arcs)?,
            capacity: memory::reserved(arcs)?,
            cost: memory::reserved(arcs)?,
            largest_cost: W::ZERO,
        })
    }

    #[inline]
    pub(crate) fn add_arc(&mut self, [tail, head]: [u32; 2], capacity: W, cost: W) {
        self.tail.push(tail);
        self.head.push(head);
        self.capacity.push(capacity);
        self.cost.push(cost);
        self.largest_cost = self.largest_cost.max(cost.abs());
    }

    /// Adds an arc that costs nothing.
    pub(crate) fn add_free_arc(&mut self, tail: usize, head: usize, capacity: W) {
        self.add_arc([tail as u32, head as u32], capacity, W::ZERO);
    }

    pub(crate) fn nodes(&self) -> usize {
        self.supply.len()
    }

    pub(crate) fn arcs(&self) -> usize {
        self.tail.len()
    }

    #[inline]
    pub(crate) fn ends(&self, arc: usize) -> (usize, usize) {
        (self.tail[arc] as usize, self.head[arc] as usize)
    }

    /// Calls `take` with the ends of each arc whose ends pass `test`. It suits a test that few pass.
    #[inline]
    pub(crate) fn for_ends_where(
        &self,
        context: &mut Context,
        test: impl Fn(u32, u32) -> bool + Copy,
        mut take: impl FnMut(u32, u32) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        context.in_blocks(self.arcs(), |block| {
            let (tail, head) = (&self.tail[block.clone()], &self.head[block]);
            vector::for_each_where([tail, head], test, |arc| take(tail[arc], head[arc]))
        })
    }

    /// Calls `step` with the ends of each arc.
    #[inline]
    pub(crate) fn for_ends(
        &self,
        context: &mut Context,
        mut step: impl FnMut(u32, u32),
    ) -> Result<(), Halt> {
        context.in_blocks(self.arcs(), |block| {
            for (&tail, &head) in self.tail[block.clone()].iter().zip(&self.head[block]) {
                step(tail, head);
            }
            Ok(())
        })
    }

    /// Whether there are sources and sinks, but at most one node in 400 is one.
    pub(crate) fn has_few_terminals(&self) -> bool {
        (1..=self.nodes() / 400).contains(&Imbalance::of(&self.supply).nodes)
    }

    /// `(n + 1) * (C + 1)`: more than any simple path costs, in magnitude.
    pub(crate) fn path_bound(&self) -> W::Sum {
        W::Sum::of_count(self.nodes() + 1) * (self.largest_cost.widen() + W::Sum::ONE)
    }

    #[inline]
    pub(crate) fn reduced_cost(&self, arc: usize, potential: &[W::Sum]) -> W::Sum {
        let (tail, head) = self.ends(arc);
        self.cost[arc].widen() - potential[tail] + potential[head]
    }

    /// How far the least reduced cost of an edge with room lies below zero.
    pub(crate) fn violation(
        &self,
        flow: &[W],
        potential: &[W::Sum],
        context: &mut Context,
    ) -> Result<W::Sum, Halt> {
        let mut least = W::Sum::ZERO;
        context.in_blocks(self.arcs(), |block| {
            let ends = self.tail[block.clone()]
                .iter()
                .zip(&self.head[block.clone()]);
            let amounts = flow[block.clone()]
                .iter()
                .zip(&self.capacity[block.clone()]);
            for (((&tail, &head), cost), (&flow, &capacity)) in
                ends.zip(&self.cost[block]).zip(amounts)
            {
                let reduced = cost.widen() - potential[tail as usize] + potential[head as usize];
                least = least.min(slack(flow, capacity, reduced));
            }
            Ok(())
        })?;
        Ok(-least)
    }

    /// Whether no edge with room has a negative reduced cost. It spends no work, so that an
    /// assertion changes no choice.
    pub(crate) fn is_complementary(&self, point: &Point<W>) -> bool {
        (0..self.arcs()).all(|arc| {
            let reduced = self.reduced_cost(arc, &point.potential);
            slack(point.flow[arc], self.capacity[arc], reduced) >= W::Sum::ZERO
        })
    }

    /// Fails unless the flow is feasible and the potentials prove it optimal.
    #[cfg(test)]
    pub(crate) fn verify(&self, point: &Point<W>, context: &mut Context) -> Result<(), Halt> {
        let mut holds = self.violation(&point.flow, &point.potential, context)? == W::Sum::ZERO;
        context.in_blocks(self.arcs(), |block| {
            let amounts = point.flow[block.clone()].iter().zip(&self.capacity[block]);
            holds &= amounts.fold(true, |holds, (&flow, &capacity)| {
                holds & (flow >= W::ZERO) & (flow <= capacity)
            });
            Ok(())
        })?;
        let excess = self.excesses(|arc| point.flow[arc], context)?;
        holds &= excess.iter().all(|&excess| excess == W::Sum::ZERO);
        if holds {
            Ok(())
        } else {
            Err(Halt::Fault("the answer fails its own proof"))
        }
    }

    /// The problem on the arcs for which `fixed` gives no flow, and those arcs' numbers.
    ///
    /// The fixed flows go into the supplies, which fit `W::Sum` but may not fit `W`.
    pub(crate) fn restricted(
        &self,
        mut fixed: impl FnMut(usize) -> Option<W>,
        context: &mut Context,
    ) -> Result<(Self, Vec<u32>), Halt> {
        let mut supply = memory::copied(&self.supply)?;
        let mut kept = memory::reserved(self.arcs())?;
        context.for_each(self.arcs(), |arc| match fixed(arc) {
            None => kept.push(arc as u32),
            Some(flow) if flow == W::ZERO => {}
            Some(flow) => {
                let (tail, head) = self.ends(arc);
                supply[tail] -= flow.widen();
                supply[head] += flow.widen();
            }
        })?;
        let mut part = Problem {
            supply,
            tail: memory::reserved(kept.len())?,
            head: memory::reserved(kept.len())?,
            capacity: memory::reserved(kept.len())?,
            cost: memory::reserved(kept.len())?,
            largest_cost: self.largest_cost,
        };
        context.for_each(kept.len(), |place| {
            let arc = kept[place] as usize;
            part.tail.push(self.tail[arc]);
            part.head.push(self.head[arc]);
            part.capacity.push(self.capacity[arc]);
            part.cost.push(self.cost[arc]);
        })?;
        Ok((part, kept))
    }

    /// For each node, whether it has no supply and no flow passes it.
    pub(crate) fn idle_nodes(&self, flow: &[W], context: &mut Context) -> Result<Vec<bool>, Halt> {
        let mut is_idle =
            memory::collected(self.supply.iter().map(|&supply| supply == W::Sum::ZERO))?;
        context.for_each(self.arcs(), |arc| {
            if flow[arc] != W::ZERO {
                let (tail, head) = self.ends(arc);
                (is_idle[tail], is_idle[head]) = (false, false);
            }
        })?;
        Ok(is_idle)
    }

    /// Supply plus inflow minus outflow at each node.
    pub(crate) fn excesses(
        &self,
        flow_of: impl Fn(usize) -> W,
        context: &mut Context,
    ) -> Result<Vec<W::Sum>, Halt> {
        let mut excess = memory::copied(&self.supply)?;
        context.for_each(self.arcs(), |arc| {
            let flow = flow_of(arc);
            if flow != W::ZERO {
                let (tail, head) = self.ends(arc);
                excess[tail] -= flow.widen();
                excess[head] += flow.widen();
            }
        })?;
        Ok(excess)
    }
}

/// The least reduced cost among an arc's two edges that have room.
#[inline(always)]
pub(crate) fn slack<W: Width>(flow: W, capacity: W, reduced: W::Sum) -> W::Sum {
    let along = select_unpredictable(flow < capacity, reduced, W::Sum::MAX);
    along.min(select_unpredictable(flow > W::ZERO, -reduced, W::Sum::MAX))
}

/// A flow within the capacities, and potentials.
///
/// As a start it need not be conserved nor complementary, and its potentials lie in
/// `0..=4 * path_bound()`.
pub(crate) struct Point<W: Width> {
    pub(crate) flow: Vec<W>,
    pub(crate) potential: Vec<W::Sum>,
}

impl<W: Width> Point<W> {
    pub(crate) fn zero(problem: &Problem<W>, context: &mut Context) -> Result<Self, Halt> {
        Ok(Point {
            flow: context.filled(problem.arcs(), W::ZERO)?,
            potential: context.filled(problem.nodes(), W::Sum::ZERO)?,
        })
    }

    pub(crate) fn copied(&self) -> Result<Self, Halt> {
        Ok(Point {
            flow: memory::copied(&self.flow)?,
            potential: memory::copied(&self.potential)?,
        })
    }

    /// Brings the potentials of a method's answer into the range of a start.
    pub(crate) fn normalise(&mut self, problem: &Problem<W>) {
        let least = self.potential.iter().copied().min().unwrap_or_default();
        let most = problem.path_bound() << 2;
        self.potential
            .iter_mut()
            .for_each(|potential| *potential = most.min(*potential - least));
    }
}

pub(crate) enum Verdict<W: Width> {
    /// The flow is conserved, arcs of positive reduced cost are empty, and those of negative
    /// reduced cost are full. Potentials are at most `W::Sum::MAX / 4` in magnitude.
    Optimal(Point<W>),
    /// No flow meets the supplies. `certify` finds the cut.
    Infeasible,
}

/// How a method's run ends.
pub(crate) enum Progress<W: Width> {
    Finished(Verdict<W>),
    /// The budget is spent or the method has stalled. The point is a start for any method.
    Unfinished(Point<W>),
}

impl<W: Width> Progress<W> {
    pub(crate) const INFEASIBLE: Self = Progress::Finished(Verdict::Infeasible);

    pub(crate) fn optimal(point: Point<W>) -> Self {
        Progress::Finished(Verdict::Optimal(point))
    }

    #[cfg(test)]
    pub(crate) fn verdict(self) -> Option<Verdict<W>> {
        match self {
            Progress::Finished(verdict) => Some(verdict),
            Progress::Unfinished(_) => None,
        }
    }

    /// Takes potentials of any range.
    pub(crate) fn unfinished(mut point: Point<W>, problem: &Problem<W>) -> Self {
        point.normalise(problem);
        Progress::Unfinished(point)
    }
}
