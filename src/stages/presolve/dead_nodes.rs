//! Dropping the nodes that can carry nothing.
//!
//! A node without supply that only sends, or only receives, leaves all its arcs empty. That may do
//! the same to its neighbours, as for the places that a network over time cannot reach yet.

use super::part::Part;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::incidence::Incidence;
use crate::graph::{Point, Problem, Verdict};
use crate::methods::max_flow::Disguised;
use crate::number::integer::{Int, Width};
use crate::stages::clean::CleanStage;
use crate::strategy::tuning::{DEAD_SEEDS, PRESOLVE_SHARE};

#[derive(Clone, Copy)]
pub(crate) struct DeadNodes<Next>(pub(crate) Next);

impl<Next: CleanStage> CleanStage for DeadNodes<Next> {
    fn reduce<W: Width>(
        self,
        problem: &Problem<W>,
        start: Option<Point<W>>,
        context: &mut Context,
    ) -> Result<Verdict<W>, Halt> {
        let dead = super::is_wanted(problem, &start, context).then(|| Dead::find(problem, context));
        let Some(Dead {
            order,
            mut is_dead,
            incidence,
        }) = dead.transpose()?.flatten()
        else {
            return self.0.solve(problem, start, context);
        };
        context.count("dead-nodes", order.len() as u64);
        let (mut nodes, mut arcs) = (memory::reserved(problem.nodes() - order.len())?, Vec::new());
        nodes.extend((0..problem.nodes() as u32).filter(|&node| !is_dead[node as usize]));
        context.in_blocks(problem.arcs(), |block| {
            let mut live =
                block.filter(|&arc| !is_dead[problem.ends(arc).0] && !is_dead[problem.ends(arc).1]);
            live.try_for_each(|arc| memory::push(&mut arcs, arc as u32))
        })?;
        let (part, mut number) = (
            Part {
                nodes: &nodes,
                arcs: &arcs,
            },
            memory::filled(problem.nodes(), 0)?,
        );
        part.number(&mut number);
        let Verdict::Optimal(found) =
            self.0
                .solve(&part.problem(problem, &number, context)?, None, context)?
        else {
            return Ok(Verdict::Infeasible);
        };
        let mut whole = Point::zero(problem, context)?;
        part.put_back(&found, &mut whole);

        // When a node was dropped, its arcs to the others all left it or all entered it. It comes
        // back as near to a live node's level as leaves none of them a negative reduced cost.
        let level = found.potential.first().copied().unwrap_or_default();
        for node in order.iter().rev().map(|&node| node as usize) {
            context.spend(incidence.at(node).len() + 1)?;
            whole.potential[node] =
                incidence
                    .at(node)
                    .fold(level, |level, arc| match problem.ends(arc) {
                        (tail, head) if tail == node && !is_dead[head] => {
                            level.min(whole.potential[head] + problem.cost[arc].widen())
                        }
                        (tail, head) if head == node && !is_dead[tail] => {
                            level.max(whole.potential[tail] - problem.cost[arc].widen())
                        }
                        _ => level,
                    });
            is_dead[node] = false;
        }
        Ok(Verdict::Optimal(whole))
    }
}

struct Dead {
    /// In the order that they were dropped.
    order: Vec<u32>,
    is_dead: Vec<bool>,
    incidence: Incidence,
}

impl Dead {
    /// `None` if too few arcs would go.
    fn find<W: Width>(problem: &Problem<W>, context: &mut Context) -> Result<Option<Self>, Halt> {
        let nodes = problem.nodes();
        if problem
            .supply
            .iter()
            .filter(|&&supply| supply == W::Sum::ZERO)
            .count()
            < nodes / PRESOLVE_SHARE
        {
            return Ok(None);
        }
        // A maximum flow passes over dead nodes in less time than it takes to drop them.
        if count_seeds(problem, context)? <= nodes / DEAD_SEEDS
            || Disguised::recognise(problem, context)?.is_some()
        {
            return Ok(None);
        }
        // The arcs that leave each node, and those that enter it.
        let mut degree = memory::filled(nodes, [0u32; 2])?;
        problem.for_ends(context, |tail, head| {
            degree[tail as usize][0] += 1;
            degree[head as usize][1] += 1;
        })?;
        let is_stuck = |node: usize, degree: [u32; 2]| {
            problem.supply[node] == W::Sum::ZERO && degree.contains(&0)
        };
        let incidence = Incidence::new(
            nodes,
            problem.arcs(),
            |arc| Some(problem.ends(arc)),
            context,
        )?;
        let (mut order, mut is_dead) = (memory::reserved(nodes)?, memory::filled(nodes, false)?);
        order.extend(
            (0..nodes as u32).filter(|&node| is_stuck(node as usize, degree[node as usize])),
        );
        let (mut done, mut dropped) = (0, 0);
        while let Some(node) = order.get(done).map(|&node| node as usize) {
            context.spend(incidence.at(node).len() + 1)?;
            (done, is_dead[node]) = (done + 1, true);
            for (tail, head) in incidence.at(node).map(|arc| problem.ends(arc)) {
                let (other, side) = if tail == node { (head, 1) } else { (tail, 0) };
                if !is_dead[other] {
                    let was_stuck = is_stuck(other, degree[other]);
                    degree[other][side] -= 1;
                    dropped += 1;
                    if !was_stuck && is_stuck(other, degree[other]) {
                        order.push(other as u32);
                    }
                }
            }
        }
        Ok(
            (dropped >= problem.arcs() / PRESOLVE_SHARE).then_some(Dead {
                order,
                is_dead,
                incidence,
            }),
        )
    }
}

/// The nodes without supply that have arcs out or arcs in, but not both.
fn count_seeds<W: Width>(problem: &Problem<W>, context: &mut Context) -> Result<usize, Halt> {
    let mut has_arcs = memory::filled(problem.nodes(), [false; 2])?;
    let marks = &mut has_arcs[..];
    problem.for_ends(context, move |tail, head| {
        (marks[tail as usize][0], marks[head as usize][1]) = (true, true);
    })?;
    let nodes = has_arcs.iter().zip(&problem.supply);
    Ok(nodes
        .filter(|&(&[sends, receives], &supply)| (sends != receives) & (supply == W::Sum::ZERO))
        .count())
}
