//! Verifying an answer.

use super::arguments::{self, RawNetwork, optional, required};
use super::results::{Exported, Holds, widened};
use super::status::{self, MCFLOW_REJECTED, guard};
use crate::base::memory;
use crate::{Claim, Error, Judgement, Network};
use std::ffi::c_char;

/// Checks that a flow from any solver is optimal, without solving the problem. The arguments up to
/// `options` are those of mcflow_solve_i64. Of the options, only `balance` and `maximize` matter.
///
///   flow [arcs]        the flow that is said to be optimal
///   potential [nodes]  the potentials that are said to prove it; NULL: search for a cheaper flow
///   objective [1]      what the flow is said to cost; NULL: not checked
///
/// Returns MCFLOW_OPTIMAL, an error, or MCFLOW_REJECTED with a message that names the first arc or
/// node at fault.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_check_i64(
    nodes: i32,
    arcs: i64,
    base: i32,
    tail: *const i32,
    head: *const i32,
    lower: *const i64,
    upper: *const i64,
    cost: *const i64,
    supply: *const i64,
    options: *const c_char,
    flow: *const i64,
    potential: *const i64,
    objective: *const i64,
) -> i32 {
    let network = RawNetwork::new(
        nodes,
        arcs,
        base,
        [tail, head],
        [lower, upper, cost, supply],
    );
    unsafe { check(network, options, flow, potential, objective) }
}

/// mcflow_check_i64 for 32-bit data.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_check_i32(
    nodes: i32,
    arcs: i64,
    base: i32,
    tail: *const i32,
    head: *const i32,
    lower: *const i32,
    upper: *const i32,
    cost: *const i32,
    supply: *const i32,
    options: *const c_char,
    flow: *const i32,
    potential: *const i64,
    objective: *const i64,
) -> i32 {
    let network = RawNetwork::new(
        nodes,
        arcs,
        base,
        [tail, head],
        [lower, upper, cost, supply],
    );
    unsafe { check(network, options, flow, potential, objective) }
}

/// mcflow_check_i64 for doubles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_check_f64(
    nodes: i32,
    arcs: i64,
    base: i32,
    tail: *const i32,
    head: *const i32,
    lower: *const f64,
    upper: *const f64,
    cost: *const f64,
    supply: *const f64,
    options: *const c_char,
    flow: *const f64,
    potential: *const f64,
    objective: *const f64,
) -> i32 {
    let network = RawNetwork::new(
        nodes,
        arcs,
        base,
        [tail, head],
        [lower, upper, cost, supply],
    );
    unsafe { check(network, options, flow, potential, objective) }
}

/// Checks that a set of nodes proves the problem infeasible: its net supply lies outside what its
/// boundary arcs can carry. The arguments up to `options` and the status are as in mcflow_check_i64.
///
///   node [count]  the set, as mcflow_model_get_cut gives it
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_check_cut_i64(
    nodes: i32,
    arcs: i64,
    base: i32,
    tail: *const i32,
    head: *const i32,
    lower: *const i64,
    upper: *const i64,
    cost: *const i64,
    supply: *const i64,
    options: *const c_char,
    count: i32,
    node: *const i32,
) -> i32 {
    let network = RawNetwork::new(
        nodes,
        arcs,
        base,
        [tail, head],
        [lower, upper, cost, supply],
    );
    unsafe { check_cut(network, options, count, node) }
}

/// mcflow_check_cut_i64 for 32-bit data.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_check_cut_i32(
    nodes: i32,
    arcs: i64,
    base: i32,
    tail: *const i32,
    head: *const i32,
    lower: *const i32,
    upper: *const i32,
    cost: *const i32,
    supply: *const i32,
    options: *const c_char,
    count: i32,
    node: *const i32,
) -> i32 {
    let network = RawNetwork::new(
        nodes,
        arcs,
        base,
        [tail, head],
        [lower, upper, cost, supply],
    );
    unsafe { check_cut(network, options, count, node) }
}

/// mcflow_check_cut_i64 for doubles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_check_cut_f64(
    nodes: i32,
    arcs: i64,
    base: i32,
    tail: *const i32,
    head: *const i32,
    lower: *const f64,
    upper: *const f64,
    cost: *const f64,
    supply: *const f64,
    options: *const c_char,
    count: i32,
    node: *const i32,
) -> i32 {
    let network = RawNetwork::new(
        nodes,
        arcs,
        base,
        [tail, head],
        [lower, upper, cost, supply],
    );
    unsafe { check_cut(network, options, count, node) }
}

/// Checks that some unlimited arcs form a cycle whose cost is negative (positive under
/// maximize=on). The problem is then unbounded if it has a flow at all, which is not checked. The
/// arguments up to `options` and the status are as in mcflow_check_i64.
///
///   arc [count]  the arcs in any order, as mcflow_model_get_cycle gives them
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_check_cycle_i64(
    nodes: i32,
    arcs: i64,
    base: i32,
    tail: *const i32,
    head: *const i32,
    lower: *const i64,
    upper: *const i64,
    cost: *const i64,
    supply: *const i64,
    options: *const c_char,
    count: i64,
    arc: *const i64,
) -> i32 {
    let network = RawNetwork::new(
        nodes,
        arcs,
        base,
        [tail, head],
        [lower, upper, cost, supply],
    );
    unsafe { check_cycle(network, options, count, arc) }
}

/// mcflow_check_cycle_i64 for 32-bit data.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_check_cycle_i32(
    nodes: i32,
    arcs: i64,
    base: i32,
    tail: *const i32,
    head: *const i32,
    lower: *const i32,
    upper: *const i32,
    cost: *const i32,
    supply: *const i32,
    options: *const c_char,
    count: i64,
    arc: *const i64,
) -> i32 {
    let network = RawNetwork::new(
        nodes,
        arcs,
        base,
        [tail, head],
        [lower, upper, cost, supply],
    );
    unsafe { check_cycle(network, options, count, arc) }
}

/// mcflow_check_cycle_i64 for doubles.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_check_cycle_f64(
    nodes: i32,
    arcs: i64,
    base: i32,
    tail: *const i32,
    head: *const i32,
    lower: *const f64,
    upper: *const f64,
    cost: *const f64,
    supply: *const f64,
    options: *const c_char,
    count: i64,
    arc: *const i64,
) -> i32 {
    let network = RawNetwork::new(
        nodes,
        arcs,
        base,
        [tail, head],
        [lower, upper, cost, supply],
    );
    unsafe { check_cycle(network, options, count, arc) }
}

unsafe fn check<T: Exported>(
    network: RawNetwork<T>,
    options: *const c_char,
    flow: *const T,
    potential: *const T::Wide,
    objective: *const T::Wide,
) -> i32 {
    guard(|| {
        let network = unsafe { network.borrow() }?;
        let flow = unsafe { required("flow", flow, network.arcs()) }?;
        let potential = unsafe { optional("potential", potential, network.nodes) }?;
        let objective = unsafe { optional("objective", objective, 1) }?;
        let (flow, potential) = (widened(flow)?, potential.map(widened).transpose()?);
        let claim = Claim::Optimal {
            flow: &flow,
            potential: potential.as_deref(),
            objective: objective.map(|objective| objective[0].widen()),
        };
        unsafe { judge(&network, claim, options) }
    })
}

unsafe fn check_cut<T: Exported>(
    network: RawNetwork<T>,
    options: *const c_char,
    count: i32,
    node: *const i32,
) -> i32 {
    guard(|| unsafe {
        let nodes = required("node", node, arguments::count("count", count)?)?;
        judge(&network.borrow()?, Claim::Infeasible(nodes), options)
    })
}

unsafe fn check_cycle<T: Exported>(
    network: RawNetwork<T>,
    options: *const c_char,
    count: i64,
    arc: *const i64,
) -> i32 {
    guard(|| unsafe {
        let (network, arcs) = (
            network.borrow()?,
            required("arc", arc, arguments::count("count", count)?)?,
        );
        if let Some(arc) = arcs.iter().find(|&&arc| i32::try_from(arc).is_err()) {
            return Ok(status::explained(
                MCFLOW_REJECTED,
                format_args!("there is no arc {arc}"),
            ));
        }
        let arcs = memory::collected(arcs.iter().map(|&arc| arc as i32))?;
        judge(&network, Claim::Unbounded(&arcs), options)
    })
}

unsafe fn judge<T: Exported>(
    network: &Network<T>,
    claim: Claim<T::Value>,
    options: *const c_char,
) -> Result<i32, Error> {
    let options = unsafe { arguments::options(options) }?;
    Ok(match crate::check(network, claim, &options)? {
        Judgement::Holds => status::optimal(),
        Judgement::Fails(fault) => status::explained(MCFLOW_REJECTED, fault),
    })
}
