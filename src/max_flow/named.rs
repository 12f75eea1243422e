//! A maximum flow by a named minimum-cost method: a return arc earns one for each unit.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::graph::{Problem, Verdict};
use crate::methods::max_flow::{self, Capacitated, Terminals};
use crate::number::integer::{Int, Width};
use crate::strategy::named;

pub(super) struct Found<W> {
    pub(super) flow: Vec<W>,
    pub(super) value: i128,
    pub(super) is_source_side: Vec<bool>,
}

pub(super) fn solve<W: Width>(
    arcs: &dyn Capacitated<W>,
    terminals: Terminals,
    context: &mut Context,
) -> Result<Found<W>, Halt> {
    let (mut total, mut sent) = (0, 0);
    max_flow::each_arc(arcs, context, |_, tail, _, capacity| {
        total += capacity.to_i128();
        sent += capacity.to_i128() * i128::from(tail == terminals.source);
    })?;
    if total < (i64::MAX / 16).into() {
        solve_in::<W, i64>(arcs, terminals, sent, context)
    } else {
        solve_in::<W, i128>(arcs, terminals, sent, context)
    }
}

/// No more than `most` can leave the source.
fn solve_in<W: Width, V: Width>(
    arcs: &dyn Capacitated<W>,
    Terminals { source, sink }: Terminals,
    most: i128,
    context: &mut Context,
) -> Result<Found<W>, Halt> {
    let is_useful =
        |tail, head, capacity| capacity > W::ZERO && tail != head && tail != sink && head != source;
    let supply = context.filled(arcs.nodes(), V::Sum::ZERO)?;
    let mut problem = Problem::<V>::without_arcs(supply, arcs.arcs() + 1)?;
    problem.add_free_arc(sink as usize, source as usize, V::of(most + 1));
    (problem.cost[0], problem.largest_cost) = (-V::ONE, V::ONE);
    max_flow::each_arc(arcs, context, |_, tail, head, capacity| {
        if is_useful(tail, head, capacity) {
            problem.add_free_arc(tail as usize, head as usize, V::of(capacity));
        }
    })?;
    let Verdict::Optimal(point) = named::solve(&problem, None, context)? else {
        return Err(Halt::Fault("a circulation was called infeasible"));
    };
    let mut flow = context.filled(arcs.arcs(), W::ZERO)?;
    let mut place = 0;
    max_flow::each_arc(arcs, context, |arc, tail, head, capacity| {
        if is_useful(tail, head, capacity) {
            place += 1;
            flow[arc] = W::of(point.flow[place]);
        }
    })?;
    // Emptied, the return arc leaves no edge from the source to the sink.
    let flow_of = |arc| if arc == 0 { V::ZERO } else { point.flow[arc] };
    Ok(Found {
        flow,
        value: point.flow[0].to_i128(),
        is_source_side: max_flow::reach_of(source, &problem, flow_of, context)?,
    })
}
