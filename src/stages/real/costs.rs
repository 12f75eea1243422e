//! The cheapest flow at real costs, on a network whose amounts are already integers.
//!
//! Costs that only forbid an arc (a "big M") would use up the bits, and swamp the potentials. So
//! they are capped. If no capped arc leaves the bound that its sign calls for, the true cost only
//! holds it there more firmly, and the same potentials prove the optimum.

use super::refine;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::number::amount::Amount;
use crate::number::fixed_point::{Grid, bits, exponent_above, nearest_to_decimal, scaled};
use crate::number::sum::Sum;
use crate::number::total::Total;
use crate::problem::network::Network;
use crate::problem::outcome::{Finding, SparseFlow, Start};
use crate::stages::balance::Hubs;
use crate::stages::derived::{Derived, mapped};
use crate::stages::exact;

/// Negative costs shrink by this share, so that a cycle that is zero up to rounding gains nothing.
const ROUNDING_BIAS: f64 = 256.0 * f64::EPSILON;
/// On unlimited arcs, once a cycle has turned up that is too nearly zero to prove anything. The
/// negative costs are half of such a cycle's terms, so this is just under the tolerance.
const TOLERANCE_BIAS: f64 = 1.85e-9;
/// Costs this many bits above all smaller ones are taken for big Ms.
const GAP_BITS: usize = 16;
/// Potentials this many times what the used arcs call for have lost too many digits.
const SWAMPED: f64 = (1 << 20) as f64;

/// The caller's costs, and a hint.
#[derive(Clone, Copy)]
pub(super) struct Pricing<'a> {
    pub(super) network: &'a Network<'a, f64>,
    pub(super) hubs: Hubs,
    pub(super) flow: Option<&'a SparseFlow<i128>>,
    pub(super) potential: Option<&'a [f64]>,
}

pub(super) enum Cheapest {
    Optimal(Optimum),
    Infeasible(Vec<u32>),
    Unbounded(Vec<u32>),
}

pub(super) struct Optimum {
    pub(super) flow: SparseFlow<i128>,
    pub(super) potential: Vec<f64>,
    /// The potentials for the integer costs that the derived network was left with.
    pub(super) last_potential: Vec<i128>,
    /// The objective, and the places of the costs, if those are short decimals.
    pub(super) decimal_objective: Option<(Total, usize)>,
}

/// The costs that are solved for.
#[derive(Clone, Copy)]
pub(super) struct Costs<'a> {
    network: &'a Network<'a, f64>,
    cap: f64,
    /// Whether unlimited arcs get `TOLERANCE_BIAS`.
    is_lenient: bool,
}

impl Costs<'_> {
    /// The hubs' arcs are free.
    #[inline]
    fn capped(&self, arc: usize) -> f64 {
        self.network
            .cost
            .get(arc)
            .map_or(0.0, |cost| cost.clamp(-self.cap, self.cap))
    }

    #[inline]
    pub(super) fn biased(&self, arc: usize) -> f64 {
        match self.capped(arc) {
            cost if cost >= 0.0 => cost,
            cost if self.is_eased(arc) => cost * (1.0 - TOLERANCE_BIAS),
            cost => cost * (1.0 - ROUNDING_BIAS),
        }
    }

    fn decimal_grid(&self, bits: (i32, i32), context: &mut Context) -> Result<Option<Grid>, Halt> {
        if self.is_lenient {
            return Ok(None);
        }
        Grid::decimal(
            self.network.arcs(),
            |arc| self.capped(arc),
            self.cap,
            bits,
            context,
        )
    }

    /// Whether the arc's cost gets `TOLERANCE_BIAS`.
    #[inline]
    pub(super) fn is_eased(&self, arc: usize) -> bool {
        self.is_lenient && self.capped(arc) < 0.0 && self.network.upper_of(arc).is_none()
    }
}

impl Pricing<'_> {
    pub(super) fn solve(
        self,
        derived: &mut Derived,
        context: &mut Context,
    ) -> Result<Cheapest, Halt> {
        let sizes = Sizes::new(self.network.cost, context)?;
        let mut costs = Costs {
            network: self.network,
            cap: sizes.largest,
            is_lenient: false,
        };
        let (mut last, mut may_lower_cap) = (None, true);
        if let Some(cap) = sizes.likely_cap(self.network.nodes) {
            // Short decimals that fit 64 bits lose nothing beside a big M.
            let narrow = refine::cost_bits(bits(derived.supply.len() + 1)).0;
            match costs.decimal_grid((narrow, narrow), context)? {
                Some(_) => may_lower_cap = false,
                None => costs.cap = cap,
            }
        }
        loop {
            let flow = last.as_ref().or(self.flow);
            match (Pricing { flow, ..self }).solve_at(costs, derived, context)? {
                Cheapest::Unbounded(cycle) if !self.is_negative(&cycle) => {
                    if cycle
                        .iter()
                        .any(|&arc| self.network.cost[arc as usize].abs() > costs.cap)
                    {
                        (costs.cap, may_lower_cap) = (sizes.largest, false);
                    } else if std::mem::replace(&mut costs.is_lenient, true) {
                        return Err(Halt::Fault("a cycle of no cost was called negative"));
                    }
                }
                Cheapest::Optimal(optimum)
                    if sizes.largest <= SWAMPED * sizes.smallest && costs.cap == sizes.largest =>
                {
                    return Ok(Cheapest::Optimal(optimum));
                }
                Cheapest::Optimal(mut optimum) => {
                    let used = self.largest_used(derived, &optimum.flow, context)?;
                    // No cycle through an arc this dear can pay.
                    let enough = power_of_ten_above(
                        used.max(sizes.smallest) * (derived.supply.len() + 1) as f64,
                    );
                    if used > costs.cap {
                        costs.cap = sizes.largest;
                    } else if may_lower_cap
                        && enough < costs.cap
                        && optimum
                            .potential
                            .iter()
                            .any(|potential| potential.abs() > SWAMPED * enough)
                    {
                        (costs.cap, may_lower_cap) = (enough, false);
                    } else {
                        if costs.cap < sizes.largest && self.carries_capped(costs, &optimum.flow) {
                            optimum.decimal_objective = None;
                        }
                        return Ok(Cheapest::Optimal(optimum));
                    }
                    last = Some(optimum.flow);
                }
                proof => return Ok(proof),
            }
            context.enter("prepare");
        }
    }

    fn solve_at(
        self,
        costs: Costs,
        derived: &mut Derived,
        context: &mut Context,
    ) -> Result<Cheapest, Halt> {
        let node_bits = bits(derived.supply.len() + 1);
        let decimal = costs.decimal_grid(refine::cost_bits(node_bits), context)?;
        let grid = decimal.unwrap_or(Grid::Binary(refine::first_exponent(costs.cap, node_bits)));
        context.log(format_args!("costs in units of {:e}", grid.real(1)));
        derived.cost = Vec::new();
        let mut cost = memory::reserved(derived.arcs())?;
        context.in_blocks(derived.arcs(), |block| {
            match grid {
                Grid::Decimal(_) => cost.extend(block.map(|arc| grid.floor(costs.capped(arc)))),
                Grid::Binary(_) => cost.extend(block.map(|arc| grid.ceil(costs.biased(arc)))),
            }
            Ok(())
        })?;
        derived.cost = cost;

        let on_grid = |hint| {
            mapped(
                hint,
                |potential| grid.measure(potential).round() as i128,
                context,
            )
        };
        let potential = self.potential.map(on_grid).transpose()?;
        let potential = self
            .hubs
            .extend_potential(derived, potential.as_deref(), self.flow)?;
        let start = Start {
            flow: self.flow,
            potential: potential.as_deref(),
        };
        let finding = exact::solve(&derived.network(), start, context)?;
        match (grid, finding) {
            (Grid::Binary(exponent), Finding::Optimal(solution)) => {
                refine::until_precise(costs, derived, exponent, solution, context)
            }
            (Grid::Decimal(places), Finding::Optimal(mut solution)) => {
                self.hubs.anchor(&mut solution.potential);
                Ok(Cheapest::Optimal(Optimum {
                    flow: solution.flow,
                    potential: mapped(&solution.potential, |units| grid.real(units), context)?,
                    last_potential: solution.potential,
                    decimal_objective: Some((solution.objective, places)),
                }))
            }
            (_, Finding::Infeasible(cut)) => Ok(Cheapest::Infeasible(cut)),
            (_, Finding::Unbounded(cycle)) => Ok(Cheapest::Unbounded(cycle)),
        }
    }

    /// Whether a cycle proves the caller's problem unbounded.
    fn is_negative(self, cycle: &[u32]) -> bool {
        let costs = || cycle.iter().map(|&arc| self.network.cost[arc as usize]);
        let margin: f64 = costs().map(f64::cycle_margin).sum();
        costs().fold(Sum::default(), |sum, cost| sum + cost).value() < -margin
    }

    /// The largest cost, in magnitude, of an arc that is not at the bound that its sign calls for.
    fn largest_used(
        self,
        derived: &Derived,
        flow: &SparseFlow<i128>,
        context: &mut Context,
    ) -> Result<f64, Halt> {
        let (network, mut largest) = (derived.network(), 0.0f64);
        for (arc, (amount, &cost)) in flow.dense().zip(self.network.cost).enumerate() {
            context.spend(1)?;
            let resting = if cost < 0.0 {
                network.upper_of(arc)
            } else {
                Some(network.lower_of(arc))
            };
            if resting != Some(amount) {
                largest = largest.max(cost.abs());
            }
        }
        Ok(largest)
    }

    fn carries_capped(self, costs: Costs, flow: &SparseFlow<i128>) -> bool {
        let cost = |arc: usize| self.network.cost.get(arc).map_or(0.0, |cost| cost.abs());
        flow.carried().any(|(arc, _)| cost(arc) > costs.cap)
    }
}

/// The magnitudes of the costs that are not zero.
struct Sizes {
    smallest: f64,
    largest: f64,
    /// How many there are with each exponent, from the smallest up; empty if they span few.
    counts: Vec<u32>,
}

impl Sizes {
    fn new(costs: &[f64], context: &mut Context) -> Result<Self, Halt> {
        let (mut smallest, mut largest) = (f64::MAX, 0.0f64);
        context.for_each(costs.len(), |arc| {
            if costs[arc] != 0.0 {
                (smallest, largest) = (
                    smallest.min(costs[arc].abs()),
                    largest.max(costs[arc].abs()),
                );
            }
        })?;
        let first = exponent_above(smallest);
        let span = usize::try_from(exponent_above(largest) - first).unwrap_or(0);
        let mut counts = Vec::new();
        if span > GAP_BITS {
            counts = memory::filled(span + 1, 0)?;
            context.for_each(costs.len(), |arc| {
                if costs[arc] != 0.0 {
                    counts[(exponent_above(costs[arc]) - first) as usize] += 1;
                }
            })?;
        }
        Ok(Sizes {
            smallest,
            largest,
            counts,
        })
    }

    /// A cap in the first wide gap that has enough arcs below it to carry a flow.
    fn likely_cap(&self, nodes: usize) -> Option<f64> {
        const HEADROOM_BITS: i32 = 4;
        let mut below = 0;
        let place = self.counts.windows(GAP_BITS + 1).position(|window| {
            below += window[0] as usize;
            2 * below >= nodes && window[1..].iter().all(|&count| count == 0)
        })?;
        let exponent = exponent_above(self.smallest) + place as i32 + HEADROOM_BITS;
        Some(power_of_ten_above(scaled(1.0, exponent)))
    }
}

/// As a cap it keeps short decimals short.
fn power_of_ten_above(value: f64) -> f64 {
    nearest_to_decimal(1, value.log10().ceil() as i32).map_or(value, |power| power.max(value))
}
