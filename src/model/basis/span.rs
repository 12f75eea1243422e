//! Joining trees of tight arcs by moving their potentials, in O(m log n).
//!
//! As in Prim's method, a set of trees grows one tree at a time. All trees outside it share one
//! shift. Edges out of the set put a floor under that shift and edges into it a ceiling; the shift
//! goes to one of the two, where an edge turns tight and brings its tree in.
//! Invariant: no slack is negative.

use super::slack::{Position, Slacks};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::incidence::Incidence;
use crate::graph::queue::Queue;
use crate::graph::sets::Sets;
use crate::model::arithmetic::{oriented, reduced_cost};
use crate::model::store::Store;
use crate::number::amount::Amount;
use crate::problem::network::Number;

/// An arc, and the tree outside the set that it would bring in.
type Join = (u32, u32);

/// The joins in one direction, each with the limit that it puts on the shift.
struct Limits<V> {
    queue: Queue<V, Join>,
    least: Vec<V>,
}

impl<V: Amount> Limits<V> {
    fn new(nodes: usize) -> Result<Self, Halt> {
        Ok(Limits {
            queue: Queue::new(),
            least: memory::filled(nodes, V::HUGE)?,
        })
    }

    fn add(&mut self, limit: V, join: Join) -> Result<(), Halt> {
        if limit < self.least[join.1 as usize] {
            self.least[join.1 as usize] = limit;
            self.queue.push(limit, join)?;
        }
        Ok(())
    }

    fn tightest(&mut self, is_inside: &[bool]) -> Option<(V, Join)> {
        while is_inside[self.queue.peek()?.1.1 as usize] {
            self.queue.pop();
        }
        self.queue.peek()
    }
}

/// The arcs that join the `trees`, and the shift of each node's potential that makes them tight.
pub(super) fn join_trees<T: Number>(
    store: &Store<T>,
    slacks: &Slacks<T>,
    mut trees: Sets,
    context: &mut Context,
) -> Result<(Vec<u32>, Vec<T::Value>), Halt> {
    let (network, nodes) = (&slacks.network, slacks.network.nodes);
    let tree_of = memory::collected((0..nodes).map(|node| trees.leader(node) as u32))?;
    let trees_at = |arc| {
        let (tail, head) = network.ends(arc);
        (tree_of[tail] as usize, tree_of[head] as usize)
    };
    let open_ends = |arc| store.is_open(arc).then(|| trees_at(arc));
    let crossing = Incidence::new(nodes, network.arcs(), open_ends, context)?;

    let mut is_inside = memory::filled(nodes, false)?;
    let mut shift = memory::filled(nodes, T::Value::ZERO)?;
    // Floors are negated, so that the tightest is the least. Fixed arcs limit nothing.
    let (mut floors, mut ceilings) = (Limits::new(nodes)?, Limits::new(nodes)?);
    let mut fixed = Limits::new(nodes)?;
    let mut joins = Vec::new();
    for mut tree in (0..nodes).filter(|&node| tree_of[node] as usize == node) {
        while !std::mem::replace(&mut is_inside[tree], true) {
            context.spend(crossing.at(tree).len() + 1)?;
            for arc in crossing.at(tree) {
                let (tail, head) = trees_at(arc);
                let other = tail + head - tree;
                if is_inside[other] {
                    continue;
                }
                let join = (arc as u32, other as u32);
                match slacks.edge(arc) {
                    Some(edge) if tree_of[edge.from] as usize == tree => {
                        floors.add(edge.slack - shift[tree], join)?;
                    }
                    Some(edge) => ceilings.add(edge.slack + shift[tree], join)?,
                    None => {
                        debug_assert!(slacks.position(arc) == Position::Fixed);
                        let reduced = reduced_cost(network, slacks.potential, arc, 0.0);
                        let gap = oriented(reduced, slacks.maximize == (other == tail));
                        fixed.add(shift[tree] + gap, join)?;
                    }
                }
            }
            let floor = floors
                .tightest(&is_inside)
                .map(|(limit, join)| (-limit, join));
            let nearest = match (floor, ceilings.tightest(&is_inside)) {
                (Some(floor), Some(ceiling)) if floor.0.magnitude() < ceiling.0.magnitude() => {
                    Some(floor)
                }
                (floor, ceiling) => ceiling.or(floor),
            };
            if let Some((limit, (arc, next))) = nearest.or_else(|| fixed.tightest(&is_inside)) {
                memory::push(&mut joins, arc)?;
                tree = next as usize;
                shift[tree] = limit;
            }
        }
    }
    context.for_each(nodes, |node| shift[node] = shift[tree_of[node] as usize])?;
    Ok((joins, shift))
}
