//! `INIDAT` and `RELAX4` of RELAX-IV (Bertsekas and Tseng), on the caller's COMMON blocks.

use super::host::{COMMON_BLOCKS, Lists};
use super::or_exit;
use super::relax_state::{Entry, Graph, State};
use crate::base::error::Error;
use std::slice;

/// The `next` entry of an arc that is on no list.
const UNLISTED: i32 = -1;

/// Fills FOU, NXTOU, FIN and NXTIN, for callers that walk them. `RELAX4` does not need them.
///
/// # Safety
/// The blocks that the program declares have RELAX-IV's types and room for N nodes and NA arcs.
#[unsafe(no_mangle)]
unsafe extern "C" fn inidat_() {
    // SAFETY: the caller's promise.
    or_exit("INIDAT", || unsafe {
        let graph = common_graph()?;
        link(&COMMON_BLOCKS.leaving, graph.nodes, graph.tail, |_| true);
        link(&COMMON_BLOCKS.entering, graph.nodes, graph.head, |_| true);
        Ok(())
    });
}

/// Solves the problem in the COMMON blocks, from their flow and reduced costs if REPEAT is true.
///
/// # Safety
/// As for `inidat_`.
#[unsafe(no_mangle)]
unsafe extern "C" fn relax4_() {
    // SAFETY: the caller's promise. Different blocks do not overlap.
    or_exit("RELAX4", || unsafe {
        let blocks = &COMMON_BLOCKS;
        let graph = common_graph()?;
        let array = |block, name, length| {
            require(block, name).map(|()| slice::from_raw_parts_mut(block as *mut i32, length))
        };
        let mut state = State {
            graph,
            x: array(blocks.x, "ARRAYX", graph.arcs())?,
            u: array(blocks.u, "ARRAYU", graph.arcs())?,
            rc: array(blocks.rc, "ARRAYRC", graph.arcs())?,
            dfct: array(blocks.dfct, "ARRAYB", graph.nodes)?,
        };
        let infeasibility = state.optimise(match blocks.repeat.as_ref() {
            None | Some(0) => Entry::Demands,
            Some(_) => Entry::Repeat,
        })?;

        let is_balanced = |arc: usize| state.rc[arc] == 0;
        link(
            &blocks.balanced_leaving,
            graph.nodes,
            graph.tail,
            is_balanced,
        );
        link(
            &blocks.balanced_entering,
            graph.nodes,
            graph.head,
            is_balanced,
        );
        if let Some(counters) = blocks.output.as_mut() {
            counters.fill(0);
        }
        match (infeasibility, blocks.feasible.as_mut()) {
            (None, _) => {}
            (Some(_), Some(feasible)) => *feasible = 0,
            (Some(witness), None) => {
                // C flushes its buffer after Fortran's, so this follows the program's own output.
                libc::puts(c" PROBLEM IS FOUND TO BE INFEASIBLE.".as_ptr());
                return Err(Error::Argument(witness.message));
            }
        }
        Ok(())
    });
}

fn require(block: *const i32, name: &str) -> Result<(), Error> {
    if block.is_null() {
        return Err(Error::Argument(format!(
            "the program has no COMMON block /{name}/, or hides its symbol"
        )));
    }
    Ok(())
}

/// # Safety
/// As for `inidat_`.
unsafe fn common_graph() -> Result<Graph<'static>, Error> {
    let blocks = &COMMON_BLOCKS;
    require(blocks.input, "INPUT")?;
    require(blocks.startn, "ARRAYS")?;
    require(blocks.endn, "ARRAYE")?;
    // SAFETY: the caller's promise.
    unsafe {
        let (nodes, arcs) = (*blocks.input, *blocks.input.add(1));
        Graph::new(nodes, arcs, blocks.startn, blocks.endn)
    }
}

/// Lists the chosen arcs at their `ends` in rising order, if the program has both blocks.
///
/// # Safety
/// Blocks that exist have an entry for each node and for each of `ends`.
unsafe fn link(lists: &Lists, nodes: usize, ends: &[i32], is_chosen: impl Fn(usize) -> bool) {
    if lists.first.is_null() || lists.next.is_null() {
        return;
    }
    // SAFETY: the caller's promise.
    let (first, next) = unsafe {
        (
            slice::from_raw_parts_mut(lists.first, nodes),
            slice::from_raw_parts_mut(lists.next, ends.len()),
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
