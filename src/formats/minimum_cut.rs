//! The minimum cut that the potentials of a maximum flow show.

use crate::base::context::{Context, Unobserved};
use crate::base::error::Halt;
use crate::base::memory;
use crate::formats::problem::amount::Amount;
use crate::formats::problem::{Stored, Typed};
use crate::graph::incidence::Incidence;
use crate::{Options, Solution};

/// Sets the potential to 1 on the nodes that the sources still reach, and to 0 on the others.
///
/// That is the smallest source side, whichever method found the flow. The search keeps within the
/// side that the old potentials show, so a rounded flow cannot lead it to the sink.
pub(crate) fn mark_source_side<T: Stored>(
    problem: &Typed<T>,
    solution: &mut Solution<T::Value>,
) -> Result<(), Halt> {
    let network = &problem.network;
    let return_arc = network.arcs() - 1;
    let (_, source) = network.ends(return_arc);
    let (untimed, mut observer) = (Options::default(), Unobserved);
    let context = &mut Context::new(&untimed, &mut observer);
    let arcs = Incidence::new(
        network.nodes,
        return_arc,
        |arc| Some(network.ends(arc)),
        context,
    )?;
    let flows = memory::collected(solution.flows())?;
    let (zero, one) = (T::Value::default(), T::Value::from_integer(1));
    let old = solution.potentials();
    let mut side = memory::filled(network.nodes, zero)?;
    let mut waiting = memory::reserved(network.nodes)?;
    side[source] = one;
    waiting.push(source);
    while let Some(node) = waiting.pop() {
        for arc in arcs.at(node) {
            let (next, has_room) = match network.ends(arc) {
                (tail, head) if tail == node => (
                    head,
                    problem
                        .upper(arc)
                        .is_none_or(|upper| flows[arc] < upper.to_flow()),
                ),
                (tail, _) => (tail, flows[arc] > zero),
            };
            if has_room && side[next] == zero && !old[source].clearly_exceeds(old[next]) {
                side[next] = one;
                waiting.push(next);
            }
        }
    }
    solution.potential = side;
    Ok(())
}
