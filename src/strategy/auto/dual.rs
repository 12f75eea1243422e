//! Trying shortest paths and relaxation.
//!
//! Work is counted for each arc. A primal solve from cold takes about 200 such steps.

use super::shape::Shape;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::options::Algorithm;
use crate::graph::{Budget, Imbalance, Point, Problem, Progress, Verdict};
use crate::number::integer::Width;
use crate::strategy::named;

/// Shortest paths suit up to this many unbalanced nodes, whose excess fills up to this many arcs,
/// and up to three a node.
const FEW_NODES: usize = 512;
const FEW_ARCS: usize = 30;
const PATHS_BUDGET: u64 = 150;

/// Relaxation loses where each unbalanced node fills more than this many arcs.
const HEAVY: usize = 16;
/// Relaxation is looked at after this much work, and after each doubling up to its budget.
const FIRST_LOOK: u64 = 4;
const RELAXATION_BUDGET: u64 = 512;
const WARM_BUDGET: u64 = 100;
/// With unit supplies it nearly always wins, though it may be slow to start.
const FIRST_LOOK_AT_UNITS: u64 = 32;

/// Up to this many nodes the simplex method routes a few hundred last units faster than a cold start.
const SIMPLEX_NODES: usize = 40_000;

/// `None` if neither method suits.
pub(super) fn attempt<W: Width>(
    problem: &Problem<W>,
    shape: &Shape<W>,
    start: Option<&Point<W>>,
    context: &mut Context,
) -> Result<Option<Verdict<W>>, Halt> {
    let reroutes_locally = shape.has_sparse_flow && shape.imbalance.nodes > 0;
    if start.is_some() && !shape.has_unit_flows && !reroutes_locally {
        return Ok(None);
    }
    let start = start.map(Point::copied).transpose()?;
    if start.is_some() {
        return within(WARM_BUDGET, Algorithm::Relaxation, problem, start, context);
    }
    if shape.imbalance.nodes > 0
        && needs_few_paths(shape, &shape.imbalance)
        && !shape.has_many_negative_costs
    {
        return within(
            PATHS_BUDGET,
            Algorithm::ShortestPath,
            problem,
            start,
            context,
        );
    }
    let load = shape.imbalance.amount / shape.median_capacity.to_i128();
    let is_heavy = load > (HEAVY * shape.imbalance.nodes) as i128;
    if !shape.has_unit_flows && (is_heavy || shape.usual_cost == W::ZERO || shape.suits_simplex) {
        return Ok(None);
    }
    let (mut pace, mut left) = (Pace::new(problem, shape), Imbalance::default());
    let look = &mut |now, work| {
        left = now;
        pace.next_look(left.amount, work)
    };
    let budget = &mut Budget::reviewed(look);
    let point = match named::run(Algorithm::Relaxation, problem, start, budget, context)? {
        Progress::Finished(verdict) => return Ok(Some(verdict)),
        Progress::Unfinished(point) => point,
    };
    // Relaxation that passed its first look has done most of the work, which a small finish keeps.
    if pace.looks <= 2 {
        Ok(None)
    } else if left.nodes <= FEW_NODES / 4 && needs_few_paths(shape, &left) {
        within(
            PATHS_BUDGET,
            Algorithm::ShortestPath,
            problem,
            Some(point),
            context,
        )
    } else if shape.has_unit_flows && problem.nodes() <= SIMPLEX_NODES {
        named::finish(Algorithm::Simplex, problem, Some(point), context).map(Some)
    } else {
        Ok(None)
    }
}

fn needs_few_paths<W: Width>(shape: &Shape<W>, imbalance: &Imbalance) -> bool {
    let arcs_filled = imbalance.amount / shape.median_capacity.to_i128();
    let is_light = arcs_filled <= FEW_ARCS.min(3 * imbalance.nodes) as i128
        || imbalance.amount <= imbalance.nodes as i128;
    imbalance.nodes <= FEW_NODES && is_light
}

fn within<W: Width>(
    budget: u64,
    algorithm: Algorithm,
    problem: &Problem<W>,
    start: Option<Point<W>>,
    context: &mut Context,
) -> Result<Option<Verdict<W>>, Halt> {
    let budget = &mut Budget::of(budget * problem.arcs() as u64, context);
    Ok(named::run(algorithm, problem, start, budget, context)?.verdict())
}

/// Where relaxation wins, the excess falls faster than the work grows. Where it loses, a long tail
/// of ever larger searches follows a slow start.
struct Pace {
    looks: usize,
    has_few_nodes: bool,
    /// The work and the excess at the start, and the excess at the last look.
    first_work: u64,
    first: i128,
    last: i128,
    stretch: u64,
    budget: u64,
}

impl Pace {
    fn new<W: Width>(problem: &Problem<W>, shape: &Shape<W>) -> Self {
        let arcs = problem.arcs() as u64;
        let first_look = if shape.has_unit_flows {
            FIRST_LOOK_AT_UNITS
        } else {
            FIRST_LOOK
        };
        Pace {
            looks: 0,
            has_few_nodes: !shape.has_many_negative_costs
                && shape.imbalance.nodes <= problem.nodes() / 16,
            first_work: 0,
            first: 0,
            last: 0,
            stretch: first_look * arcs,
            budget: RELAXATION_BUDGET * arcs,
        }
    }

    /// The work at which to look again, or `None` to give up.
    fn next_look(&mut self, excess: i128, work: u64) -> Option<u64> {
        let last = std::mem::replace(&mut self.last, excess);
        let limit = match self.looks {
            0 => {
                (self.first_work, self.first) = (work, excess);
                excess
            }
            // From few nodes the searches take a while to meet, and then gather speed.
            1 if self.has_few_nodes => self.first + self.first / 8,
            2 if self.has_few_nodes && last > self.first - self.first / 3 => last - last / 3,
            1 => self.first - self.first / 3,
            2 => (self.first / 5).min(last - last / 3),
            _ => last - last / 3 - last / 9,
        };
        let stretch = self.stretch << self.looks;
        self.looks += 1;
        (excess <= limit && stretch <= self.budget).then_some(self.first_work + stretch)
    }
}
