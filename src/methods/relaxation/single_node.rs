//! The single-node iteration: ascent along one price.

use super::state::{BLOCK, State};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::methods::pseudoflow::{signed, watched};
use crate::number::integer::{Int, Width};

/// Each breakpoint costs a scan of the node, so a turn passes only this many.
const MOST_BREAKPOINTS: usize = 4;

/// Fills the node's balanced edges and raises its price to the next breakpoint, while its surplus
/// covers them. Returns whether the price moved.
///
/// The last step may have a slope of zero. It gains nothing, but like a bid in an auction it keeps
/// the surplus from coming straight back.
pub(super) fn iterate<const SIDE: usize, W: Width>(
    state: &mut State<W>,
    node: usize,
    context: &mut Context,
) -> Result<bool, Halt> {
    let edges = state.graph.leaving(node);
    if edges.len() >= state.hub_degree {
        return Ok(false);
    }
    let first_price = state.price[node];
    for _ in 0..MOST_BREAKPOINTS {
        context.spend(edges.len() + 1)?;
        let price = state.price[node];
        let (mut slope, mut step) = (state.surplus::<SIDE>(node), W::Sum::MAX);
        state.balanced.clear();
        for start in edges.clone().step_by(BLOCK) {
            let scan = state.scan::<SIDE>(start, edges.end, price);
            step = step.min(scan.step);
            for index in scan {
                slope -= state.room::<SIDE>(index).widen();
                memory::push(&mut state.balanced, index as u32)?;
            }
        }
        if slope < W::Sum::ZERO || step == W::Sum::MAX {
            break;
        }
        while let Some(index) = state.balanced.pop() {
            state.push::<SIDE>(node, index as usize, state.room::<SIDE>(index as usize));
        }
        state.price[node] = watched(price + signed::<SIDE, _>(step))?;
        if slope == W::Sum::ZERO {
            break;
        }
    }
    let has_moved = state.price[node] != first_price;
    state.counts.single_node += u64::from(has_moved);
    Ok(has_moved)
}
