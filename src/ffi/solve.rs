//! One call, arrays in and arrays out.

use super::arguments::{self, RawNetwork};
use super::results::{Exported, SolutionOutputs};
use super::status::{self, guard};
use crate::problem::outcome::Outcome;
use std::ffi::c_char;

/// Finds a cheapest flow in one call. It reads the arrays in place.
///
///   nodes, arcs        the counts, at most 500,000,000 and 1,000,000,000
///   base               the number of the first node and of the first arc: 0 or 1
///   tail, head [arcs]  the node that each arc leaves, and the node that it enters
///   lower [arcs]       the least flow on each arc; NULL: all zero
///   upper [arcs]       the most flow on each arc, or INT64_MAX for no limit; NULL: all unlimited
///   cost [arcs]        the cost of a unit of flow on each arc
///   supply [nodes]     outflow minus inflow at each node; NULL: all zero
///   options            name=value words, such as "algorithm=simplex time-limit=5"; NULL: the
///                      defaults. mcflow_options lists them.
///   flow [arcs]        output: an optimal flow
///   potential [nodes]  output: the potentials that prove it
///   objective [1]      output: the sum of cost * flow
///
/// Returns MCFLOW_OPTIMAL, MCFLOW_INFEASIBLE, MCFLOW_UNBOUNDED, MCFLOW_STOPPED or an error. If an
/// output does not fit its type, the status is MCFLOW_ERROR_OVERFLOW and the message names the
/// output; pass NULL for it to get the others.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_solve_i64(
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
    flow: *mut i64,
    potential: *mut i64,
    objective: *mut i64,
) -> i32 {
    let network = RawNetwork::new(
        nodes,
        arcs,
        base,
        [tail, head],
        [lower, upper, cost, supply],
    );
    unsafe { solve(network, options, flow, potential, objective) }
}

/// mcflow_solve_i64 for 32-bit data. An upper bound of INT32_MAX is unlimited.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_solve_i32(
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
    flow: *mut i32,
    potential: *mut i64,
    objective: *mut i64,
) -> i32 {
    let network = RawNetwork::new(
        nodes,
        arcs,
        base,
        [tail, head],
        [lower, upper, cost, supply],
    );
    unsafe { solve(network, options, flow, potential, objective) }
}

/// mcflow_solve_i64 for doubles. An upper bound of INFINITY is unlimited. NaN anywhere, or any
/// other infinite number, is MCFLOW_ERROR_ARGUMENT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_solve_f64(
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
    flow: *mut f64,
    potential: *mut f64,
    objective: *mut f64,
) -> i32 {
    let network = RawNetwork::new(
        nodes,
        arcs,
        base,
        [tail, head],
        [lower, upper, cost, supply],
    );
    unsafe { solve(network, options, flow, potential, objective) }
}

unsafe fn solve<T: Exported>(
    network: RawNetwork<T>,
    options: *const c_char,
    flow: *mut T,
    potential: *mut T::Wide,
    objective: *mut T::Wide,
) -> i32 {
    guard(|| {
        let network = unsafe { network.borrow() }?;
        let options = unsafe { arguments::options(options) }?;
        let (sizes, base) = ((network.nodes, network.arcs()), network.base);
        let outputs = unsafe { SolutionOutputs::new(sizes, flow, potential, objective) }?;
        Ok(match crate::solve(&network, &options)?.outcome {
            Outcome::Optimal(solution) => {
                outputs.deliver(&solution, solution.potentials(), base)?;
                status::optimal()
            }
            Outcome::Infeasible(cut) => status::infeasible(&cut),
            Outcome::Unbounded(cycle) => status::unbounded(&cycle),
            Outcome::Stopped => status::stopped(),
        })
    })
}
