//! Shortest paths straight from a view whose parallel and opposite arcs stand together.
//!
//! It takes networks with single units to route, as in phase unwrapping. There is no clean copy of
//! the arcs: a bundle takes 40 bytes, however many arcs it has.

use super::{Found, Stage, Whole};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::base::options::{Algorithm, Choice};
use crate::graph::bundles::{Census, Piece, Pieces};
use crate::graph::{Budget, Imbalance, sampled};
use crate::methods::shortest_path::bundled::{self, Routed};
use crate::problem::outcome::{Finding, Solution, SparseFlow, Start};
use crate::problem::view::{Arc, Arcs, Fields};
use crate::strategy::tuning::{
    LAST_UNITS_BUDGET, NEARLY_ROUTED, TINY, UNITS_A_TERMINAL, unit_paths_budget,
};
use std::borrow::Cow;

/// No cost or amount is larger, so that all of them and the prices fit 32 bits.
const LIMIT: i64 = i32::MAX as i64 >> 5;

#[derive(Clone, Copy)]
pub(crate) struct Bundled<Next>(pub(crate) Next);

impl<Next: Stage> Stage for Bundled<Next> {
    fn reduce<T: Whole>(
        self,
        arcs: &dyn Arcs<T>,
        start: Start<i128>,
        context: &mut Context,
    ) -> Found {
        let is_free = context.options.algorithm == Algorithm::Auto
            && start.flow.is_none()
            && start.potential.is_none();
        let routed = match T::narrow(arcs).filter(|&arcs| is_free && suits(arcs)) {
            Some(arcs) => route(arcs, context),
            None => Ok(None),
        };
        match routed {
            Ok(Some((solution, true))) => Ok(Finding::Optimal(solution)),
            Ok(Some((rough, false))) => self.0.solve(arcs, rough.as_start(), context),
            Ok(None) | Err(Halt::TooNarrow) => self.0.solve(arcs, start, context),
            Err(halt) => Err(halt),
        }
    }
}

/// Whether the numbers are plain, and nearly all arcs of a sample stand beside one of their bundle.
fn suits(arcs: &dyn Arcs<i64>) -> bool {
    let ranges = arcs.ranges();
    let pair = |index: usize| {
        let Arc { tail, head, .. } = arcs.arc(index);
        (tail.min(head), tail.max(head))
    };
    let is_alone = |&draw: &usize| {
        let index = 1 + sampled(draw, arcs.count() - 2);
        pair(index) != pair(index - 1) && pair(index) != pair(index + 1)
    };
    arcs.count() >= TINY
        && !ranges.has_lower()
        && ranges.cost.0 >= 0
        && ranges.cost.1 <= LIMIT
        && (0..64).filter(is_alone).nth(8).is_none()
}

/// A complementary flow and whether it is conserved, or `None` if the supplies do not suit.
fn route(
    arcs: &dyn Arcs<i64>,
    context: &mut Context,
) -> Result<Option<(Solution<i128>, bool)>, Halt> {
    let (mut terminals, mut amount, mut net) = (0, 0, 0);
    let supply = arcs.supplies()?;
    context.for_each(supply.len(), |node| {
        let own = supply[node];
        terminals += i128::from(own != 0);
        amount += i128::from(own.max(0));
        net += i128::from(own);
    })?;
    if net != 0 || amount > (UNITS_A_TERMINAL * terminals).min(LIMIT.into()) {
        return Ok(None);
    }
    let supply = match supply {
        Cow::Borrowed(supply) => memory::copied(supply)?,
        Cow::Owned(supply) => supply,
    };
    context
        .statistics
        .add_method(Algorithm::ShortestPath.word());
    context.enter(Algorithm::ShortestPath.word());
    let pieces = Capped {
        arcs,
        ceiling: amount as i64 + 1,
    };
    let census = Census::of_runs(arcs.nodes(), &pieces, context)?;
    let began = context.work();
    let work = unit_paths_budget(arcs.nodes()) * arcs.count() as u64;
    // The last units travel furthest, and no other method finishes them sooner.
    let review = &mut |left: Imbalance, now: u64| {
        let end = match left.nodes as i128 <= terminals / NEARLY_ROUTED {
            true => began + LAST_UNITS_BUDGET * work,
            false => began + work,
        };
        (now < end).then_some(end)
    };
    let budget = &mut Budget::reviewed(review);
    let Routed {
        graph,
        convex,
        price,
        ..
    } = bundled::route::<i32, i32>(census, supply, budget, context)?;
    context.enter("certify");
    let mut carried = memory::spare(arcs.count())?;
    convex.for_each_change(&graph, context, |arc, amount| {
        carried.push((arc as u32, amount))
    })?;
    let is_conserved = graph.is_balanced();
    drop((graph, convex));
    carried.sort_unstable_by_key(|&(arc, _)| arc);
    let mut flow = SparseFlow::with_room(arcs.count(), carried.len())?;
    for (arc, amount) in carried {
        flow.push(arc as usize, amount.into())?;
    }
    let solution = Solution {
        objective: arcs.cost_of(&flow, context)?,
        flow,
        potential: memory::collected(price.into_iter().map(i128::from))?,
        left: Default::default(),
    };
    Ok(Some((solution, is_conserved)))
}

/// The arcs of a view, with a ceiling on their capacities that no flow reaches.
struct Capped<'a> {
    arcs: &'a dyn Arcs<i64>,
    ceiling: i64,
}

impl Capped<'_> {
    #[inline(always)]
    fn piece(&self, arc: Arc<i64>) -> Piece<i32> {
        Piece {
            tail: arc.tail as u32,
            head: arc.head as u32,
            capacity: arc.upper.min(self.ceiling) as i32,
            cost: arc.cost as i32,
        }
    }
}

impl Pieces<i32> for Capped<'_> {
    fn count(&self) -> usize {
        self.arcs.count()
    }

    fn get(&self, arc: usize) -> Piece<i32> {
        self.piece(self.arcs.arc(arc))
    }

    fn read(&self, start: usize, pieces: &mut [Piece<i32>]) -> Result<(), Halt> {
        self.arcs.visit(
            start..start + pieces.len(),
            Fields::All,
            &mut |first, block| {
                for (piece, arc) in pieces[first - start..].iter_mut().zip(block.iter()) {
                    *piece = self.piece(arc);
                }
                Ok(())
            },
        )
    }
}
