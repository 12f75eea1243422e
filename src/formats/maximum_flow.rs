//! Solving a file's maximum flow, with the answer that its circulation has.

use crate::base::memory;
use crate::formats::problem::amount::Amount;
use crate::formats::problem::{Stored, Typed};
use crate::number::amount::Amount as _;
use crate::problem::outcome::SparseFlow;
use crate::{
    Answer, Error, MaxFlow, MaxFlowNetwork, MaxFlowOutcome, Observer, Options, Outcome, Solution,
};

pub(crate) fn solve<T: Stored>(
    problem: &Typed<T>,
    options: &Options,
    observer: &mut dyn Observer,
) -> Result<Answer<T::Value>, Error> {
    let circulation = &problem.network;
    let return_arc = circulation.arcs() - 1;
    let (sink, source) = problem.ends(return_arc);
    let network = MaxFlowNetwork {
        nodes: circulation.nodes,
        base: circulation.base,
        tail: &circulation.tail[..return_arc],
        head: &circulation.head[..return_arc],
        upper: &circulation.upper.unwrap_or_default()[..return_arc],
        source,
        sink,
    };
    let answer = crate::max_flow_observed(&network, options, observer)?;
    let outcome = match answer.outcome {
        MaxFlowOutcome::Optimal(found) => Outcome::Optimal(as_circulation(&found)?),
        MaxFlowOutcome::Unbounded(mut path) => {
            memory::push(&mut path.members, circulation.label(return_arc))?;
            Outcome::Unbounded(path)
        }
        MaxFlowOutcome::Stopped => Outcome::Stopped,
    };
    Ok(Answer {
        outcome,
        statistics: answer.statistics,
    })
}

/// The potential is 1 on the nodes that the sources still reach, and 0 on the others.
fn as_circulation<T: Stored>(found: &MaxFlow<T>) -> Result<Solution<T::Value>, Error> {
    let mut flow = SparseFlow::new(found.flows().len() + 1);
    for (arc, amount) in found.flows().chain([found.value()]).enumerate() {
        flow.push(arc, amount)?;
    }
    let sides = found.is_source_side().iter();
    Ok(Solution {
        flow,
        potential: memory::collected(sides.map(|&side| T::Value::from_integer(side.into())))?,
        objective: T::Value::sum_of_products(
            [(T::Value::from_integer(-1), found.value())].into_iter(),
        ),
        left: Default::default(),
    })
}
