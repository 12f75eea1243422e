//! Solving the parts of a network that no arc joins one by one, or on several threads.
//!
//! No method takes linear time, and each part then fits the cache and gets the method that suits it.

use super::part::Part;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::{memory, threads};
use crate::graph::groups::Groups;
use crate::graph::sets::Sets;
use crate::graph::{NONE, Point, Problem, Verdict, sampled};
use crate::number::integer::{Int, Width};
use crate::stages::clean::CleanStage;
use crate::strategy::tuning::PRESOLVE_SHARE;
use std::sync::atomic::{AtomicUsize, Ordering};

/// A round of the search for components reads this many arcs for each node, or more.
const ARCS_A_ROUND: usize = 2;
const MOST_ROUNDS: usize = 5;

#[derive(Clone, Copy)]
pub(crate) struct Components<Next>(pub(crate) Next);

impl<Next: CleanStage> CleanStage for Components<Next> {
    fn reduce<W: Width>(
        self,
        problem: &Problem<W>,
        start: Option<Point<W>>,
        context: &mut Context,
    ) -> Result<Verdict<W>, Halt> {
        let labels = super::is_wanted(problem, &start, context).then(|| label(problem, context));
        let Some((count, of_node)) = labels.transpose()?.flatten() else {
            return self.0.solve(problem, start, context);
        };
        let mut net = memory::filled(count, W::Sum::ZERO)?;
        of_node
            .iter()
            .zip(&problem.supply)
            .for_each(|(&label, &supply)| net[label as usize] += supply);
        if net.iter().any(|&net| net != W::Sum::ZERO) {
            return Ok(Verdict::Infeasible);
        }
        let nodes = Groups::new(
            count,
            problem.nodes(),
            context,
            |node| of_node[node],
            |node| node as u32,
        )?;
        let arcs = Groups::new(
            count,
            problem.arcs(),
            context,
            |arc| of_node[problem.tail[arc] as usize],
            |arc| arc as u32,
        )?;
        let part = |label: usize| Part {
            nodes: nodes.of(label as u32),
            arcs: arcs.of(label as u32),
        };
        let mut number = of_node;
        (0..count).for_each(|label| part(label).number(&mut number));
        context.count("components", count as u64);

        // Each thread takes the next part that is left, and runs it alone.
        let next = AtomicUsize::new(0);
        let task = |_, context: &mut Context| {
            context.alone(|context| {
                let mut found = Vec::new();
                let labels = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
                for label in labels
                    .take_while(|&label| label < count)
                    .filter(|&label| !part(label).arcs.is_empty())
                {
                    let Verdict::Optimal(point) = self.0.solve(
                        &part(label).problem(problem, &number, context)?,
                        None,
                        context,
                    )?
                    else {
                        next.store(count, Ordering::Relaxed);
                        return Ok(None);
                    };
                    memory::push(&mut found, (label, point))?;
                }
                Ok(Some(found))
            })
        };
        let merge = |left: Option<Vec<_>>, right: Option<Vec<_>>| {
            let Some((mut left, right)) = left.zip(right) else {
                return Ok(None);
            };
            right
                .into_iter()
                .try_for_each(|found| memory::push(&mut left, found))?;
            Ok(Some(left))
        };
        let Some(found) = threads::share(
            0..context.options.threads.min(count),
            context,
            &task,
            &merge,
        )?
        else {
            return Ok(Verdict::Infeasible);
        };
        let mut whole = Point::zero(problem, context)?;
        for (label, mut point) in found {
            // Parts may lie at any level, so they start from the same.
            let least = point.potential.iter().copied().min().unwrap_or_default();
            point
                .potential
                .iter_mut()
                .for_each(|potential| *potential -= least);
            part(label).put_back(&point, &mut whole);
        }
        Ok(Verdict::Optimal(whole))
    }
}

/// The number of components and each node's, unless one of them has nearly all the arcs.
fn label<W: Width>(
    problem: &Problem<W>,
    context: &mut Context,
) -> Result<Option<(usize, Vec<u32>)>, Halt> {
    let (nodes, arcs) = (problem.nodes(), problem.arcs());
    let (mut sets, mut count) = (Sets::new(nodes)?, nodes);
    // A few arcs for each node mostly join nearly all, so the arcs come in rounds of that many.
    let rounds = (arcs / nodes / ARCS_A_ROUND).clamp(1, MOST_ROUNDS);
    for round in 0..rounds {
        context.in_blocks((arcs - round).div_ceil(rounds), |block| {
            for (tail, head) in block.map(|place| problem.ends(place * rounds + round)) {
                count -= usize::from(sets.join(head, tail));
            }
            Ok(())
        })?;
        if has_giant(problem, &mut sets) {
            return Ok(None);
        }
    }
    let (mut of_node, mut labels) = (memory::filled(nodes, NONE)?, 0..);
    context.for_each(nodes, |node| {
        let leader = sets.leader(node);
        if of_node[leader] == NONE {
            of_node[leader] = labels.next().unwrap_or(NONE);
        }
        of_node[node] = of_node[leader];
    })?;
    Ok(Some((count, of_node)))
}

/// Whether one set has nearly all the arcs of a sample.
fn has_giant<W: Width>(problem: &Problem<W>, sets: &mut Sets) -> bool {
    const DRAWS: usize = 64;
    let mut sample: [usize; DRAWS] = std::array::from_fn(|draw| {
        sets.leader(problem.tail[sampled(draw, problem.arcs())] as usize)
    });
    let middle = *sample.select_nth_unstable(DRAWS / 2).1;
    sample.iter().filter(|&&leader| leader != middle).count() < DRAWS / PRESOLVE_SHARE
}
