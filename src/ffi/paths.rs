//! Splitting a flow into paths and cycles.

use super::arguments::{count, optional, required};
use super::results::{Exported, Output, apart, widened};
use super::status::{self, guard};
use crate::base::error::Error;
use crate::paths::{NetworkFlow, Paths};
use crate::problem::validate;

/// Splits a flow into paths and cycles, in time proportional to the network and the result. Each
/// path leads from a node that sends more than it receives to one that receives more than it sends.
/// The paths come first, in the order of their first nodes. A cycle starts and ends at its lowest
/// node. The arguments up to `head` are those of mcflow_solve_i64.
///
///   supply [nodes]           NULL: not known. Otherwise each node's outflow minus inflow must lie
///                            between zero and its supply.
///   flow [arcs]              the flow on each arc; a negative one runs from the head to the tail
///   count [1]                output: the number of paths and cycles
///   steps [1]                output: the sum of their lengths
///   amount [*count]          output: the flow that each one carries, which is positive
///   length [*count]          output: the number of arcs in each one
///   arc [*steps]             output: the arcs of the first path, then those of the second, and so on
///   node [*steps + *count]   output: the nodes likewise; a path has one more node than it has arcs
///
/// Call it first with NULL for the four arrays, to learn their sizes. The same flow always gives the
/// same paths. Returns 0 or an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_paths_i64(
    nodes: i32,
    arcs: i64,
    base: i32,
    tail: *const i32,
    head: *const i32,
    supply: *const i64,
    flow: *const i64,
    count: *mut i64,
    steps: *mut i64,
    amount: *mut i64,
    length: *mut i32,
    arc: *mut i64,
    node: *mut i32,
) -> i32 {
    let outputs = ([count, steps], amount, arc, [length, node]);
    unsafe { split((nodes, arcs, base), [tail, head], [supply, flow], outputs) }
}

/// mcflow_paths_i64 for 32-bit data.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_paths_i32(
    nodes: i32,
    arcs: i64,
    base: i32,
    tail: *const i32,
    head: *const i32,
    supply: *const i32,
    flow: *const i32,
    count: *mut i64,
    steps: *mut i64,
    amount: *mut i32,
    length: *mut i32,
    arc: *mut i64,
    node: *mut i32,
) -> i32 {
    let outputs = ([count, steps], amount, arc, [length, node]);
    unsafe { split((nodes, arcs, base), [tail, head], [supply, flow], outputs) }
}

/// mcflow_paths_i64 for doubles. The amounts add up to each flow within the tolerance of a solve.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mcflow_paths_f64(
    nodes: i32,
    arcs: i64,
    base: i32,
    tail: *const i32,
    head: *const i32,
    supply: *const f64,
    flow: *const f64,
    count: *mut i64,
    steps: *mut i64,
    amount: *mut f64,
    length: *mut i32,
    arc: *mut i64,
    node: *mut i32,
) -> i32 {
    let outputs = ([count, steps], amount, arc, [length, node]);
    unsafe { split((nodes, arcs, base), [tail, head], [supply, flow], outputs) }
}

/// The two sizes, the amounts, the arcs, and the lengths and the nodes.
type Outputs<T> = ([*mut i64; 2], *mut T, *mut i64, [*mut i32; 2]);

unsafe fn split<T: Exported>(
    (nodes, arcs, base): (i32, i64, i32),
    [tail, head]: [*const i32; 2],
    [supply, flow]: [*const T; 2],
    outputs: Outputs<T>,
) -> i32 {
    guard(|| {
        let (nodes, arcs) = (count("nodes", nodes)?, count("arcs", arcs)?);
        validate::sizes(nodes, arcs, base)?;
        let supply = unsafe { optional("supply", supply, nodes) }?;
        let paths = crate::paths(&NetworkFlow {
            nodes,
            base,
            tail: unsafe { required("tail", tail, arcs) }?,
            head: unsafe { required("head", head, arcs) }?,
            flow: &widened(unsafe { required("flow", flow, arcs) }?)?,
            supply: supply.map(widened).transpose()?.as_deref(),
        })?;
        unsafe { deliver(&paths, base, outputs) }?;
        Ok(status::optimal())
    })
}

unsafe fn deliver<T: Exported>(
    paths: &Paths<T::Value>,
    base: i32,
    ([count, steps], amount, arc, [length, node]): Outputs<T>,
) -> Result<(), Error> {
    let found = paths.iter().len();
    let total: usize = paths.iter().map(|path| path.arcs.len()).sum();
    let count = unsafe { Output::new("count", count, 1) }?;
    let steps = unsafe { Output::new("steps", steps, 1) }?;
    let amount = unsafe { Output::new("amount", amount, found) }?;
    let length = unsafe { Output::new("length", length, found) }?;
    let arc = unsafe { Output::new("arc", arc, total) }?;
    let node = unsafe { Output::new("node", node, total + found) }?;
    apart(&[
        count.extent(),
        steps.extent(),
        amount.extent(),
        length.extent(),
        arc.extent(),
        node.extent(),
    ])?;
    let amounts = paths.iter().map(|path| path.amount);
    amount.admit_each(("path", base), amounts.clone().enumerate())?;

    count.write([found as i64]);
    steps.write([total as i64]);
    amount.write_narrowed(amounts);
    length.write(paths.iter().map(|path| path.arcs.len() as i32));
    arc.write(
        paths
            .iter()
            .flat_map(|path| path.arcs)
            .map(|&arc| arc.into()),
    );
    node.write(paths.iter().flat_map(|path| path.nodes).copied());
    Ok(())
}
