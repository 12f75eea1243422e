//! Verifying an answer.

use super::arguments::{self, RawNetwork, optional, required};
use super::results::{Exported, Holds, widened};
use super::status::{self, MCFLOW_REJECTED, guard};
use crate::{Claim, Judgement};
use std::ffi::c_char;

/// Verifies an answer from any solver, with code that the solvers do not share. The arguments up to
/// `options` are those of mcflow_solve_i64; of the options, only `balance` has an effect.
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

/// mcflow_check_i64 for real data.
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

unsafe fn check<T: Exported>(
    network: RawNetwork<T>,
    options: *const c_char,
    flow: *const T,
    potential: *const T::Wide,
    objective: *const T::Wide,
) -> i32 {
    guard(|| {
        let network = unsafe { network.borrow() }?;
        let options = unsafe { arguments::options(options) }?;
        let flow = unsafe { required("flow", flow, network.arcs()) }?;
        let potential = unsafe { optional("potential", potential, network.nodes) }?;
        let objective = unsafe { optional("objective", objective, 1) }?;
        let (flow, potential) = (widened(flow)?, potential.map(widened).transpose()?);
        let claim = Claim::Optimal {
            flow: &flow,
            potential: potential.as_deref(),
            objective: objective.map(|objective| objective[0].widen()),
        };
        Ok(match crate::check(&network, claim, &options)? {
            Judgement::Holds => status::optimal(),
            Judgement::Fails(fault) => status::explained(MCFLOW_REJECTED, fault),
        })
    })
}
