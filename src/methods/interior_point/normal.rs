//! The normal equations, solved by preconditioned conjugate gradients.
//!
//! Their matrix is the graph's Laplacian under the arcs' weights. The solution is the change in
//! potential whose flows, weight times difference, carry off given excesses.

use super::cholesky::Elimination;
use super::factor::{Factor, Link};
use super::forest::{Forest, Role};
use super::iterate::Arc;
use super::preconditioner::Kind;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use std::fmt;

/// The diagonal hides the error between clusters of nodes, so it serves this many steps at most.
const MOST_DIAGONAL_STEPS: usize = 30;
/// The iterates have passed what doubles can hold once this many solves have not converged.
const MOST_FAILURES: usize = 6;
/// Whatever the tolerance, a solve leaves at most this part of its error's energy.
const LEAST_PROGRESS: f64 = 0.01;
/// Rounding keeps a solve from reducing its error's energy by more than this.
const LEAST_REDUCTION: f64 = 1e-26;

pub(super) struct NormalEquations {
    /// The right-hand side, less what `solution` carries off.
    pub(super) excess: Vec<f64>,
    pub(super) solution: Vec<f64>,
    pub(super) forest: Forest,
    links: Vec<Link>,
    kind: Kind,
    factor: Factor,
    elimination: Elimination,
    direction: Vec<f64>,
    /// In turn the preconditioned excess, and the matrix times the direction.
    scratch: Vec<f64>,
    steps: usize,
    failures: usize,
    /// Since the preconditioner was built.
    iterations: usize,
}

impl NormalEquations {
    pub(super) fn new(nodes: usize, arcs: usize, context: &Context) -> Result<Self, Halt> {
        Ok(NormalEquations {
            excess: memory::filled(nodes, 0.0)?,
            solution: memory::filled(nodes, 0.0)?,
            forest: Forest::new(nodes, arcs)?,
            links: memory::reserved(arcs)?,
            kind: Kind::first(context.options.preconditioner),
            factor: Factor::new(nodes)?,
            elimination: Elimination::default(),
            direction: memory::filled(nodes, 0.0)?,
            scratch: memory::filled(nodes, 0.0)?,
            steps: 0,
            failures: 0,
            iterations: 0,
        })
    }

    /// Takes the arcs' weights, and builds the preconditioner for them.
    pub(super) fn prepare(&mut self, arcs: &[Arc], context: &mut Context) -> Result<(), Halt> {
        self.steps += 1;
        let is_overdue = self.kind == Kind::Diagonal && self.steps > MOST_DIAGONAL_STEPS;
        if let Some((next, limit)) = self.successor(context)
            && (self.iterations > limit || is_overdue)
        {
            self.kind = next;
        }
        self.build(arcs, context)
    }

    fn successor(&self, context: &Context) -> Option<(Kind, usize)> {
        self.kind
            .successor(context.options.preconditioner, self.excess.len())
    }

    fn build(&mut self, arcs: &[Arc], context: &mut Context) -> Result<(), Halt> {
        let forest = &mut self.forest;
        self.iterations = 0;
        self.links.clear();
        self.factor.clear();
        let link = |arc: &Arc| Link {
            from: arc.tail,
            to: arc.head,
            weight: arc.weight,
        };
        if self.kind == Kind::Diagonal {
            context.for_each(arcs.len(), |arc| self.links.push(link(&arcs[arc])))?;
            self.factor.add_diagonal(&self.links, context)?;
            return self.factor.complete(arcs, &[], context);
        }
        forest.span(arcs, context)?;
        context.for_each(arcs.len(), |arc| {
            if forest.roles[arc] == Role::Chord {
                self.links.push(link(&arcs[arc]));
            }
        })?;
        if self.kind == Kind::TreeAndDiagonal {
            self.factor.add_diagonal(&self.links, context)?;
        }
        context.for_each(forest.branches.len(), |index| {
            self.links
                .push(link(&arcs[forest.branches[index].arc as usize]));
        })?;
        match self.kind {
            Kind::Cholesky => self
                .elimination
                .factorise(&self.links, &mut self.factor, context),
            _ => self.factor.complete(arcs, &forest.branches, context),
        }?;
        Ok(())
    }

    pub(super) fn keep_failing(&self) -> bool {
        self.failures >= MOST_FAILURES
    }

    /// Starts a new system, whose right-hand side the caller completes in `excess`.
    pub(super) fn set_supply(&mut self, supply: &[f64]) {
        self.excess.copy_from_slice(supply);
        self.solution.fill(0.0);
    }

    /// Improves `solution` until the energy of its error seems below `tolerance`.
    pub(super) fn solve(
        &mut self,
        arcs: &[Arc],
        tolerance: f64,
        context: &mut Context,
    ) -> Result<(), Halt> {
        loop {
            let successor = self.successor(context);
            let last_resort = self.kind.most_iterations(self.excess.len());
            let most = successor.map_or(last_resort, |(_, limit)| 2 * limit);
            let has_converged = self.descend(arcs, tolerance, most, context)?;
            match successor {
                Some((next, _)) if !has_converged => self.kind = next,
                _ => {
                    self.failures += usize::from(!has_converged);
                    return Ok(());
                }
            }
            self.build(arcs, context)?;
        }
    }

    /// Takes at most `most` conjugate gradient iterations, and tells whether they were enough.
    fn descend(
        &mut self,
        arcs: &[Arc],
        tolerance: f64,
        most: usize,
        context: &mut Context,
    ) -> Result<bool, Halt> {
        let mut energy = self.precondition(context)?;
        let floor = energy * LEAST_REDUCTION;
        let mut goal = tolerance.min(energy * LEAST_PROGRESS);
        self.direction.copy_from_slice(&self.scratch);
        for _ in 0..most {
            if energy <= goal && self.kind == Kind::TreeAndDiagonal {
                // This kind can underrate the error by any factor; the tree alone never does.
                goal = energy * (tolerance / self.tree_energy(arcs, context)?).min(1.0);
            }
            if energy <= goal.max(floor) {
                return Ok(true);
            }
            self.iterations += 1;
            context.count("cg-iterations", 1);
            let length = energy / self.multiply(context)?;
            if !length.is_finite() {
                break;
            }
            add_multiple(&mut self.solution, length, &self.direction);
            add_multiple(&mut self.excess, -length, &self.scratch);
            let previous = std::mem::replace(&mut energy, self.precondition(context)?);
            let kept = energy / previous;
            for (direction, fresh) in self.direction.iter_mut().zip(&self.scratch) {
                *direction = fresh + kept * *direction;
            }
        }
        Ok(false)
    }

    /// The energy of the flow that carries off the excess within the forest.
    fn tree_energy(&mut self, arcs: &[Arc], context: &mut Context) -> Result<f64, Halt> {
        self.scratch.copy_from_slice(&self.excess);
        let mut energy = 0.0;
        context.for_each(self.forest.branches.len(), |index| {
            let branch = self.forest.branches[index];
            let flow = self.scratch[branch.node as usize];
            self.scratch[branch.parent as usize] += flow;
            energy += flow * flow / arcs[branch.arc as usize].weight;
        })?;
        Ok(energy)
    }

    /// Applies the preconditioner to the excess, and returns its estimate of the error's energy.
    fn precondition(&mut self, context: &mut Context) -> Result<f64, Halt> {
        self.scratch.copy_from_slice(&self.excess);
        self.factor.solve(&mut self.scratch, context)
    }

    /// Applies the matrix to the direction, and returns the direction's energy.
    fn multiply(&mut self, context: &mut Context) -> Result<f64, Halt> {
        let (direction, product) = (
            &self.direction[..],
            &mut self.scratch[..self.direction.len()],
        );
        product.fill(0.0);
        let mut energy = 0.0;
        context.in_blocks(self.links.len(), |block| {
            let mut sum = 0.0;
            for link in &self.links[block] {
                let (from, to) = (link.from as usize, link.to as usize);
                let across = direction[from] - direction[to];
                let flow = link.weight * across;
                product[from] += flow;
                product[to] -= flow;
                sum += flow * across;
            }
            energy += sum;
            Ok(())
        })?;
        Ok(energy)
    }
}

fn add_multiple(values: &mut [f64], multiple: f64, added: &[f64]) {
    for (value, added) in values.iter_mut().zip(added) {
        *value += multiple * added;
    }
}

/// The last step's work, for the log.
impl fmt::Display for NormalEquations {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (iterations, kind, arcs) = (self.iterations, self.kind, self.links.len());
        write!(
            formatter,
            "{iterations} iterations on {arcs} arcs with {kind:?}"
        )
    }
}
