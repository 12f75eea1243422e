//! A preconditioner in the form `L D L'`, which all kinds share.

use super::forest::Branch;
use super::iterate::Arc;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;

/// An entry of a sparse matrix.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) from: u32,
    pub(super) to: u32,
    pub(super) weight: f64,
}

pub(super) struct Factor {
    /// In the order of elimination, the share of its excess that each node passes to a later one.
    pub(super) shares: Vec<Link>,
    /// The inverse of `D`. It is zero at the last node of a component, whose equation is redundant.
    pub(super) resistance: Vec<f64>,
}

impl Factor {
    pub(super) fn new(nodes: usize) -> Result<Self, Halt> {
        Ok(Factor {
            shares: memory::reserved(nodes)?,
            resistance: memory::filled(nodes, 0.0)?,
        })
    }

    pub(super) fn clear(&mut self) {
        self.shares.clear();
        self.resistance.fill(0.0);
    }

    /// Takes `links` into the diagonal alone. This must precede `complete`.
    pub(super) fn add_diagonal(
        &mut self,
        links: &[Link],
        context: &mut Context,
    ) -> Result<(), Halt> {
        context.for_each(links.len(), |index| {
            let link = links[index];
            self.resistance[link.from as usize] += link.weight;
            self.resistance[link.to as usize] += link.weight;
        })
    }

    /// Factorises exactly the sum of that diagonal and the Laplacian of a forest.
    pub(super) fn complete(
        &mut self,
        arcs: &[Arc],
        branches: &[Branch],
        context: &mut Context,
    ) -> Result<(), Halt> {
        let pivot = &mut self.resistance;
        context.for_each(branches.len(), |index| {
            let Branch { node, parent, arc } = branches[index];
            let (weight, diagonal) = (arcs[arc as usize].weight, pivot[node as usize]);
            let share = weight / (weight + diagonal);
            self.shares.push(Link {
                from: node,
                to: parent,
                weight: share,
            });
            pivot[node as usize] += weight;
            pivot[parent as usize] += share * diagonal;
        })?;
        for pivot in pivot.iter_mut().filter(|pivot| **pivot > 0.0) {
            *pivot = 1.0 / *pivot;
        }
        Ok(())
    }

    /// Turns excesses into the potentials that carry them off, and returns the energy of that flow.
    pub(super) fn solve(&self, values: &mut [f64], context: &mut Context) -> Result<f64, Halt> {
        let shares = &self.shares[..];
        context.in_blocks(shares.len(), |block| {
            for share in &shares[block] {
                values[share.to as usize] += share.weight * values[share.from as usize];
            }
            Ok(())
        })?;
        context.spend(values.len())?;
        let mut energy = 0.0;
        for (value, resistance) in values.iter_mut().zip(&self.resistance) {
            let potential = *value * resistance;
            energy += *value * potential;
            *value = potential;
        }
        context.in_blocks(shares.len(), |block| {
            for share in shares[shares.len() - block.end..shares.len() - block.start]
                .iter()
                .rev()
            {
                values[share.from as usize] += share.weight * values[share.to as usize];
            }
            Ok(())
        })?;
        Ok(energy)
    }
}
