//! A forest of arcs, rooted and in preorder.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::NONE;
use crate::graph::incidence::Incidence;
use crate::number::amount::Amount;
use crate::problem::network::{Network, Number};

pub(in crate::model) struct Forest {
    preorder: Vec<u32>,
    places: Vec<Place>,
}

#[derive(Clone, Copy)]
struct Place {
    parent: u32,
    /// `NONE` at a root.
    arc: u32,
    points_up: bool,
    /// The subtree is `preorder[rank..rank + size]`.
    rank: u32,
    size: u32,
}

/// The arc between a node and its parent.
pub(in crate::model) struct Branch {
    pub(in crate::model) node: usize,
    pub(in crate::model) parent: usize,
    pub(in crate::model) arc: usize,
    pub(super) points_up: bool,
}

impl Branch {
    /// Turns a flow or cost along the arc into one towards the parent, and back.
    pub(in crate::model) fn upward<V: Amount>(&self, value: V) -> V {
        if self.points_up { value } else { -value }
    }
}

impl Forest {
    /// The arcs must close no cycle.
    pub(in crate::model) fn new<T: Number>(
        network: &Network<T>,
        arcs: &[u32],
        context: &mut Context,
    ) -> Result<Self, Halt> {
        let nodes = network.nodes;
        let ends = |entry: usize| network.ends(arcs[entry] as usize);
        let incidence = Incidence::new(nodes, arcs.len(), |entry| Some(ends(entry)), context)?;
        let unplaced = Place {
            parent: NONE,
            arc: NONE,
            points_up: false,
            rank: NONE,
            size: 1,
        };
        let mut places = memory::filled(nodes, unplaced)?;
        let (mut preorder, mut stack) = (memory::reserved(nodes)?, memory::reserved(nodes)?);
        for root in 0..nodes {
            if places[root].rank == NONE {
                stack.push(root);
            }
            while let Some(node) = stack.pop() {
                context.spend(1)?;
                places[node].rank = preorder.len() as u32;
                preorder.push(node as u32);
                for entry in incidence.at(node) {
                    let (tail, head) = ends(entry);
                    let child = tail + head - node;
                    if places[child].rank == NONE {
                        let (parent, arc, points_up) = (node as u32, arcs[entry], child == tail);
                        places[child] = Place {
                            parent,
                            arc,
                            points_up,
                            ..unplaced
                        };
                        stack.push(child);
                    }
                }
            }
        }
        for &node in preorder.iter().rev() {
            let Place { parent, size, .. } = places[node as usize];
            if parent != NONE {
                places[parent as usize].size += size;
            }
        }
        Ok(Forest { preorder, places })
    }

    /// `None` at a root.
    pub(super) fn branch(&self, node: usize) -> Option<Branch> {
        let place = self.places[node];
        (place.arc != NONE).then_some(Branch {
            node,
            parent: place.parent as usize,
            arc: place.arc as usize,
            points_up: place.points_up,
        })
    }

    /// Every branch, each before those below it.
    pub(in crate::model) fn branches(&self) -> impl DoubleEndedIterator<Item = Branch> + '_ {
        self.preorder
            .iter()
            .filter_map(|&node| self.branch(node as usize))
    }

    pub(super) fn subtree_holds(&self, top: usize, node: usize) -> bool {
        self.places[node].rank.wrapping_sub(self.places[top].rank) < self.places[top].size
    }
}
