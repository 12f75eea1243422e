//! `INIDAT` and `RELAX4` of RELAX-IV (Bertsekas and Tseng), on the caller's COMMON blocks.

use super::host::{Block, Call, CommonBlocks};
use super::relax_state::{Entry, Graph, State, TooLarge};
use super::{or_exit, succeeds};
use crate::base::error::Error;
use std::ffi::CStr;
use std::slice;

/// The `next` entry of an arc that is on no list.
const UNLISTED: i32 = -1;

/// Fills FOU, NXTOU, FIN and NXTIN, for callers that walk them. `RELAX4` does not need them.
///
/// # Safety
/// The blocks that the caller declares have RELAX-IV's types and room for N nodes and NA arcs.
#[unsafe(no_mangle)]
unsafe extern "C" fn inidat_() {
    let call = Call::of_this_entry_point();
    // SAFETY: the caller's promise.
    unsafe { on_blocks("INIDAT", c"inidat_", &call, list_arcs) }
}

/// Solves the problem in the COMMON blocks, from their flow and reduced costs if REPEAT is true.
///
/// # Safety
/// As for `inidat_`, here and in every function below.
#[unsafe(no_mangle)]
unsafe extern "C" fn relax4_() {
    let call = Call::of_this_entry_point();
    // SAFETY: the caller's promise.
    unsafe { on_blocks("RELAX4", c"relax4_", &call, optimise) }
}

/// Runs `body` on the caller's blocks. A failure clears `/FS/`, or without it ends the process.
unsafe fn on_blocks(
    name: &str,
    symbol: &CStr,
    call: &Call,
    body: unsafe fn(&CommonBlocks) -> Result<(), Error>,
) {
    let mut blocks = CommonBlocks::default();
    or_exit(name, || {
        call.common_blocks(symbol).map(|found| blocks = found)
    });
    // SAFETY: the caller's promise.
    unsafe {
        if !succeeds(name, || body(&blocks)) {
            match blocks[Block::Feasible].as_mut() {
                // Without /INPUT/, a symbol of that name need not be RELAX-IV's.
                Some(feasible) if !blocks[Block::Input].is_null() => *feasible = 0,
                _ => std::process::exit(1),
            }
        }
    }
}

unsafe fn list_arcs(blocks: &CommonBlocks) -> Result<(), Error> {
    // SAFETY: the caller's promise.
    unsafe {
        let graph = common_graph(blocks)?;
        for (first, next, ends) in [
            (Block::FirstLeaving, Block::NextLeaving, graph.tail),
            (Block::FirstEntering, Block::NextEntering, graph.head),
        ] {
            link([blocks[first], blocks[next]], graph.nodes, ends, |_| true);
        }
    }
    Ok(())
}

unsafe fn optimise(blocks: &CommonBlocks) -> Result<(), Error> {
    // SAFETY: the caller's promise. Different blocks do not overlap.
    unsafe {
        let graph = common_graph(blocks)?;
        let array = |block, length| {
            required(blocks, block).map(|start| slice::from_raw_parts_mut(start, length))
        };
        let mut state = State {
            graph,
            x: array(Block::Flows, graph.arcs())?,
            u: array(Block::Room, graph.arcs())?,
            rc: array(Block::ReducedCosts, graph.arcs())?,
            dfct: array(Block::Deficits, graph.nodes)?,
        };
        let entry = match blocks[Block::Repeat].cast::<u8>().as_ref() {
            None | Some(0) => Entry::Demands,
            Some(_) => Entry::Repeat,
        };
        let infeasibility = state.optimise(entry, TooLarge::Fail)?;

        for (first, next, ends) in [
            (
                Block::FirstBalancedLeaving,
                Block::NextBalancedLeaving,
                graph.tail,
            ),
            (
                Block::FirstBalancedEntering,
                Block::NextBalancedEntering,
                graph.head,
            ),
        ] {
            link([blocks[first], blocks[next]], graph.nodes, ends, |arc| {
                state.rc[arc] == 0
            });
        }
        if let Some(counters) = blocks[Block::Counters].cast::<[i32; 5]>().as_mut() {
            counters.fill(0);
        }
        match (infeasibility, blocks[Block::Feasible].as_mut()) {
            (None, _) => {}
            (Some(_), Some(feasible)) => *feasible = 0,
            (Some(witness), None) => {
                // C flushes its buffer after Fortran's, so this follows the program's own output.
                libc::puts(c" PROBLEM IS FOUND TO BE INFEASIBLE.".as_ptr());
                return Err(Error::Argument(witness.message));
            }
        }
    }
    Ok(())
}

fn required(blocks: &CommonBlocks, block: Block) -> Result<*mut i32, Error> {
    if blocks[block].is_null() {
        return Err(Error::Argument(format!(
            "the program has no COMMON block /{}/, or hides its symbol",
            block.name()
        )));
    }
    Ok(blocks[block])
}

unsafe fn common_graph(blocks: &CommonBlocks) -> Result<Graph<'static>, Error> {
    let input = required(blocks, Block::Input)?;
    let (tail, head) = (
        required(blocks, Block::Tails)?,
        required(blocks, Block::Heads)?,
    );
    // SAFETY: the caller's promise.
    unsafe { Graph::new(*input, *input.add(1), tail, head) }
}

/// Lists the chosen arcs at their `ends` in rising order, if the caller has both blocks.
unsafe fn link(
    [first, next]: [*mut i32; 2],
    nodes: usize,
    ends: &[i32],
    is_chosen: impl Fn(usize) -> bool,
) {
    if first.is_null() || next.is_null() {
        return;
    }
    // SAFETY: the caller's promise.
    let (first, next) = unsafe {
        (
            slice::from_raw_parts_mut(first, nodes),
            slice::from_raw_parts_mut(next, ends.len()),
        )
    };
    first.fill(0);
    for (arc, &node) in ends.iter().enumerate().rev() {
        next[arc] = if is_chosen(arc) {
            std::mem::replace(&mut first[node as usize - 1], arc as i32 + 1)
        } else {
            UNLISTED
        };
    }
}
