//! `relaxalg`, the wrapper of RELAX-IV that R's optmatch and rcbalance call, with 12 arguments.

use super::relax_state::{Entry, Graph, State, TooLarge};
use super::succeeds;
use std::ptr::NonNull;
use std::slice;

/// Minimises the costs in `rc`; `cost` is only held against `large`, as in the original.
///
/// If a cost or a capacity is beyond `large`, nothing is written. Otherwise `supply` returns the
/// deficits, `capacity` the room left, and `rc` the reduced costs. A failure looks like an infeasible
/// problem, and prints its cause.
///
/// # Safety
/// Each array has an entry for every arc, and `supply` for every node. Those that are written do
/// not overlap another, except that `cost` may be `rc`.
#[unsafe(no_mangle)]
unsafe extern "C" fn relaxalg_(
    nodes: *const i32,
    arcs: *const i32,
    tail: *mut i32,
    head: *mut i32,
    cost: *mut i32,
    capacity: *mut i32,
    supply: *mut i32,
    flow: *mut i32,
    rc: *mut i32,
    _crash: *const i32,
    large: *const i32,
    feasible: *mut i32,
) {
    // R passes null for an empty vector.
    let start = |array| NonNull::new(array).unwrap_or(NonNull::dangling()).as_ptr();
    // SAFETY: the caller's promise. The last use of `cost` comes before the first of `rc`.
    let is_done = succeeds("relaxalg", || unsafe {
        let graph = Graph::new(*nodes, *arcs, start(tail), start(head))?;
        let by_arc = |array| slice::from_raw_parts_mut(start(array), graph.arcs());
        let large = i64::from(*large);
        let cost = slice::from_raw_parts(start(cost), graph.arcs());
        if cost.iter().any(|&cost| i64::from(cost).abs() > large)
            || by_arc(capacity).iter().any(|&room| i64::from(room) > large)
        {
            return Ok(());
        }
        let mut state = State {
            graph,
            x: by_arc(flow),
            u: by_arc(capacity),
            rc: by_arc(rc),
            dfct: slice::from_raw_parts_mut(start(supply), graph.nodes),
        };
        *feasible = state
            .optimise(Entry::Supplies, TooLarge::Clamp)?
            .is_none()
            .into();
        Ok(())
    });
    if !is_done {
        // SAFETY: the caller's promise. rcbalance takes any flow but zero for a success.
        unsafe {
            *feasible = 0;
            start(flow).write_bytes(0, usize::try_from(*arcs).unwrap_or(0));
        }
    }
}
