//! *Tasks*: nodes that supply one unit and that no arc enters.
//!
//! A task only chooses one of its arcs, so it needs neither a price nor residual edges. It acts as
//! an edge from the node that it has chosen to each of the others. What is left of the network,
//! the *core*, is often small enough to stay in the cache.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::groups::Groups;
use crate::graph::{NONE, Problem};
use crate::number::integer::{Int, Width};

/// Marks the number of a task, where that of a node or an edge may stand too.
pub(super) const TASK: u32 = 1 << 31;

/// An arc of a task, as one of its ends sees it.
#[derive(Clone, Copy, Default)]
pub(super) struct Choice<W> {
    pub(super) end: u32,
    pub(super) cost: W,
}

impl<W: Width> Choice<W> {
    pub(super) fn none() -> Self {
        Choice {
            end: NONE,
            cost: W::ZERO,
        }
    }
}

/// A problem as its tasks and its core.
pub(super) struct Split<W: Width> {
    /// Each node's number in the core, or its number as a task with the mark.
    pub(super) number: Vec<u32>,
    pub(super) core: Problem<W>,
    /// Each task's arcs, which end in the core.
    pub(super) choices: Groups<Choice<W>>,
    pub(super) tasks: usize,
}

impl<W: Width> Split<W> {
    pub(super) fn new(problem: &Problem<W>, context: &mut Context) -> Result<Self, Halt> {
        let mut number = memory::filled(problem.nodes(), 0u32)?;
        context.for_each(problem.arcs(), |arc| {
            number[problem.head[arc] as usize] = NONE
        })?;
        let (mut supply, mut tasks) = (memory::reserved(problem.nodes())?, 0);
        for (number, &amount) in number.iter_mut().zip(&problem.supply) {
            if *number != NONE && amount == W::Sum::ONE {
                *number = tasks as u32 | TASK;
                tasks += 1;
            } else {
                *number = supply.len() as u32;
                supply.push(amount);
            }
        }
        let (mut own, mut others) = (
            memory::spare(problem.arcs())?,
            memory::spare(problem.arcs())?,
        );
        context.for_each(problem.arcs(), |arc| {
            let is_own = number[problem.tail[arc] as usize] & TASK != 0;
            let list = if is_own { &mut own } else { &mut others };
            list.push(arc as u32);
        })?;
        let mut core = Problem::without_arcs(supply, others.len())?;
        context.for_each(others.len(), |place| {
            let arc = others[place] as usize;
            let (tail, head) = problem.ends(arc);
            core.add_arc(
                [number[tail], number[head]],
                problem.capacity[arc],
                problem.cost[arc],
            );
        })?;
        let task_of = |place: usize| number[problem.tail[own[place] as usize] as usize] & !TASK;
        let choices = Groups::new(tasks, own.len(), context, task_of, |place| Choice {
            end: number[problem.head[own[place] as usize] as usize],
            cost: problem.cost[own[place] as usize],
        })?;
        Ok(Split {
            number,
            core,
            choices,
            tasks,
        })
    }

    /// For each node of the core, the tasks that may choose it.
    pub(super) fn suitors(&self, context: &mut Context) -> Result<Groups<Choice<W>>, Halt> {
        self.choices.transposed(
            self.core.nodes(),
            context,
            |choice| choice.end,
            |task, choice| Choice {
                end: task,
                cost: choice.cost,
            },
        )
    }
}
