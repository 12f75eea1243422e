//! An approximate Cholesky factor of a Laplacian (Kyng and Sachdeva; Gao, Kyng and Spielman).
//!
//! Eliminating a node would join all its neighbours to each other. Here each is joined to one
//! heavier neighbour, drawn so that the expected matrix is the exact one. The graph thus never
//! grows and stays connected, and nodes of degree one or two are eliminated exactly. Nothing is
//! subtracted, so weights of very different sizes do no harm.

use super::factor::{Factor, Link};
use super::iterate::scattered;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::graph::NONE;

/// Nodes go in order of degree, and all degrees from this one up count as equal.
const TOP_DEGREE: usize = 255;

/// An edge as one of its ends lists it. Halves `2 * e` and `2 * e + 1` make edge `e`.
#[derive(Clone, Copy)]
struct Half {
    next: u32,
    /// `NONE` once the edge is gone.
    other: u32,
    weight: f64,
}

#[derive(Clone, Copy)]
struct Node {
    first: u32,
    /// Parallel edges count. `NONE` once the node is eliminated.
    degree: u32,
    /// Its place among the neighbours of the node being eliminated, if that place names it.
    place: u32,
}

#[derive(Clone, Copy)]
struct Neighbour {
    node: u32,
    /// The half in the list of the node being eliminated.
    half: u32,
    weight: f64,
    /// The weight of this neighbour and all later ones.
    onward: f64,
}

/// The buffers, kept from one factorisation to the next.
#[derive(Default)]
pub(super) struct Elimination {
    halves: Vec<Half>,
    nodes: Vec<Node>,
    neighbours: Vec<Neighbour>,
    /// Each node is listed under its degree or a lower one.
    by_degree: Vec<Vec<u32>>,
    least_degree: usize,
}

impl Elimination {
    pub(super) fn factorise(
        &mut self,
        links: &[Link],
        factor: &mut Factor,
        context: &mut Context,
    ) -> Result<(), Halt> {
        self.load(factor.resistance.len(), links, context)?;
        while let Some(node) = self.take_least()? {
            self.gather(node, context)?;
            self.eliminate(node, factor)?;
        }
        Ok(())
    }

    fn load(&mut self, nodes: usize, links: &[Link], context: &mut Context) -> Result<(), Halt> {
        if self.halves.capacity() < 2 * links.len() {
            self.halves = memory::reserved(2 * links.len())?;
        }
        self.halves.clear();
        self.nodes = memory::filled(
            nodes,
            Node {
                first: NONE,
                degree: 0,
                place: 0,
            },
        )?;
        context.for_each(links.len(), |index| {
            let Link { from, to, weight } = links[index];
            for (end, other) in [(from, to), (to, from)] {
                let node = &mut self.nodes[end as usize];
                let next = std::mem::replace(&mut node.first, self.halves.len() as u32);
                node.degree += 1;
                self.halves.push(Half {
                    next,
                    other,
                    weight,
                });
            }
        })?;
        self.by_degree.resize(TOP_DEGREE + 1, Vec::new());
        context.in_blocks(nodes, |mut block| {
            block.try_for_each(|node| self.list(node as u32))
        })
    }

    #[inline]
    fn list(&mut self, node: u32) -> Result<(), Halt> {
        let degree = TOP_DEGREE.min(self.nodes[node as usize].degree as usize);
        self.least_degree = self.least_degree.min(degree);
        memory::push(&mut self.by_degree[degree], node)
    }

    fn take_least(&mut self) -> Result<Option<u32>, Halt> {
        while self.least_degree <= TOP_DEGREE {
            let Some(node) = self.by_degree[self.least_degree].pop() else {
                self.least_degree += 1;
                continue;
            };
            match self.nodes[node as usize].degree {
                NONE => {}
                degree if TOP_DEGREE.min(degree as usize) > self.least_degree => self.list(node)?,
                _ => return Ok(Some(node)),
            }
        }
        Ok(None)
    }

    /// Lists the node's neighbours, lightest first, and merges parallel edges.
    fn gather(&mut self, node: u32, context: &mut Context) -> Result<(), Halt> {
        self.neighbours.clear();
        let (mut half, mut work) = (self.nodes[node as usize].first, 1);
        while half != NONE {
            let Half {
                next,
                other,
                weight,
            } = self.halves[half as usize];
            if other != NONE {
                let end = &mut self.nodes[other as usize];
                match self.neighbours.get_mut(end.place as usize) {
                    Some(neighbour) if neighbour.node == other => {
                        neighbour.weight += weight;
                        self.cut(half, other)?;
                    }
                    _ => {
                        end.place = self.neighbours.len() as u32;
                        let neighbour = Neighbour {
                            node: other,
                            half,
                            weight,
                            onward: 0.0,
                        };
                        memory::push(&mut self.neighbours, neighbour)?;
                    }
                }
            }
            (half, work) = (next, work + 1);
        }
        // Positive doubles are ordered as their bits. With no ties, every sort gives one order.
        self.neighbours
            .sort_unstable_by_key(|neighbour| (neighbour.weight.to_bits(), neighbour.node));
        context.spend(work)
    }

    /// Removes the edge of `half` from its other end.
    #[inline]
    fn cut(&mut self, half: u32, other: u32) -> Result<(), Halt> {
        self.halves[half as usize ^ 1].other = NONE;
        self.nodes[other as usize].degree -= 1;
        self.list(other)
    }

    fn eliminate(&mut self, node: u32, factor: &mut Factor) -> Result<(), Halt> {
        self.nodes[node as usize].degree = NONE;
        let Some(&heaviest) = self.neighbours.last() else {
            return Ok(());
        };
        let mut total = 0.0;
        for neighbour in self.neighbours.iter_mut().rev() {
            total += neighbour.weight;
            neighbour.onward = total;
        }
        let resistance = 1.0 / total;
        factor.resistance[node as usize] = resistance;
        for (place, neighbour) in self.neighbours.iter().enumerate() {
            let share = neighbour.weight * resistance;
            memory::push(
                &mut factor.shares,
                Link {
                    from: node,
                    to: neighbour.node,
                    weight: share,
                },
            )?;
            let [next, later @ ..] = &self.neighbours[place + 1..] else {
                break;
            };
            let drawn = scattered(factor.shares.len()) * next.onward;
            let skipped = later.partition_point(|later| later.onward > drawn);
            let partner = self.neighbours[place + 1 + skipped].node;
            // The old edge becomes the new one: its near half moves to the partner's list.
            let (half, weight) = (neighbour.half as usize, share * next.onward);
            let end = &mut self.nodes[partner as usize];
            self.halves[half] = Half {
                next: end.first,
                other: neighbour.node,
                weight,
            };
            (end.first, end.degree) = (neighbour.half, end.degree + 1);
            let far = &mut self.halves[half ^ 1];
            (far.other, far.weight) = (partner, weight);
        }
        self.cut(heaviest.half, heaviest.node)
    }
}
