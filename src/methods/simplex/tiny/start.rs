//! The first tree: shortest paths to the demands, loaded with what supply they can carry.

use super::{ARC_BITS, Arc, MOST_ARCS, MOST_NODES, Slot, Tree, at, members};
use crate::graph::{NONE, Problem};
use crate::number::integer::{Int, Width};
use std::hint::select_unpredictable;

const NO_ARC: u16 = u16::MAX;

impl<W: Width> Tree<W> {
    pub(super) fn first(problem: &Problem<W>, arcs: &mut [Arc<W>]) -> Self {
        let mut tree = Tree {
            slots: [Slot::default(); MOST_NODES],
            path: [0; MOST_NODES],
            potential: [W::Sum::ZERO; MOST_NODES],
        };
        let (order, onward) = shortest_paths(problem, arcs);
        let order = &order[..problem.nodes()];
        let mut excess = [W::ZERO; MOST_NODES];
        excess
            .iter_mut()
            .zip(&problem.supply)
            .for_each(|(excess, &supply)| *excess = W::of(supply));
        for &lower in order.iter().rev() {
            let (mut down, index) = (excess[at(lower)], usize::from(onward[at(lower)]));
            if let Some(arc) = arcs.get_mut(index) {
                let capacity = problem.capacity[index];
                excess[at(arc.head)] += down.min(capacity);
                if down < capacity {
                    tree.slots[at(lower)] = Slot {
                        arc: index as u32,
                        lower,
                        upper: arc.head,
                        up: capacity - down,
                        down,
                    };
                    continue;
                }
                arc.reverse();
                down -= capacity;
            }
            if down < W::ZERO {
                down += W::MAX;
                tree.potential[at(lower)] = -problem.path_bound() << ARC_BITS;
            }
            tree.slots[at(lower)] = Slot {
                arc: NONE,
                lower,
                upper: 0,
                up: W::MAX - down,
                down,
            };
        }
        for node in order.iter().map(|&node| at(node)) {
            let slot = tree.slots[node];
            tree.path[node] = 1 << node;
            if let Some(arc) = arcs.get(slot.arc as usize) {
                tree.path[node] |= tree.path[at(slot.upper)];
                tree.potential[node] =
                    tree.potential[at(slot.upper)] + (arc.cost.widen() << ARC_BITS);
            }
        }
        tree
    }
}

/// Dijkstra's search back from the demands, with negative costs as zero. Gives every node, each
/// after the next on its path, and the arc to that one.
fn shortest_paths<W: Width>(
    problem: &Problem<W>,
    arcs: &[Arc<W>],
) -> ([u8; MOST_NODES], [u16; MOST_NODES]) {
    let (mut first_in, mut next_in) = ([NO_ARC; MOST_NODES], [NO_ARC; MOST_ARCS]);
    for (index, (arc, next)) in arcs.iter().zip(&mut next_in).enumerate() {
        *next = std::mem::replace(&mut first_in[at(arc.head)], index as u16);
    }
    let (mut distance, mut onward) = ([W::Sum::MAX; MOST_NODES], [NO_ARC; MOST_NODES]);
    let (mut frontier, mut waiting) = (0u64, 0u64);
    for (node, &supply) in problem.supply.iter().enumerate() {
        waiting |= 1 << node;
        if supply < W::Sum::ZERO {
            (distance[node], frontier) = (W::Sum::ZERO, frontier | 1 << node);
        }
    }
    let mut order = [0; MOST_NODES];
    for place in &mut order[..problem.nodes()] {
        let nearer = |best: (W::Sum, usize), node| {
            select_unpredictable(distance[node] < best.0, (distance[node], node), best)
        };
        let (reached, node) =
            members(frontier).fold((W::Sum::MAX, at(waiting.trailing_zeros() as u8)), nearer);
        (*place, frontier, waiting) = (node as u8, frontier & !(1 << node), waiting & !(1 << node));
        let mut index = if reached == W::Sum::MAX {
            NO_ARC
        } else {
            first_in[node]
        };
        while let Some(arc) = arcs.get(usize::from(index)) {
            let through = reached + arc.cost.max(W::ZERO).widen();
            if through < distance[at(arc.tail)] {
                (distance[at(arc.tail)], onward[at(arc.tail)]) = (through, index);
                frontier |= 1 << at(arc.tail);
            }
            index = next_in[usize::from(index)];
        }
    }
    (order, onward)
}
