//! Real bounds and supplies in fixed point.
//!
//! The unit must suit the flows, which are not known yet; a capacity of 1e30 says nothing about
//! them. So amounts past a *horizon* are cut back to a *limit* above all that the nearer ones can
//! add up to. If the optimum presses against the limit, then some far amount is really reached, and
//! the horizon moves out.

use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::base::options::Balance;
use crate::number::fixed_point::{
    EXACT_WHOLES, Grid, LEAST_EXPONENT, bits, exponent_above, scaled,
};
use crate::problem::network::Network;
use crate::stages::derived::{Derived, Role, mapped};

/// How far the horizon lies beyond an amount that is known to matter.
const VIEW: f64 = (1 << 24) as f64;
/// The bits that all capacities and supplies together may take, in the two widths.
const VOLUME_BITS: (i32, i32) = (60, 120);
/// A rounded grid of 64 bits is tried if it gives the amounts that matter this many bits,
const ENOUGH_BITS: i32 = 34;
/// and the smallest amount this many.
const FEWEST_BITS: i32 = 8;
/// The share of a node's own amounts by which it may miss its supply: a fifth of the tolerance.
const SLACK: f64 = 2e-10;
/// The share of the largest flow that cancellation may have left in any supply.
const RESIDUE: f64 = 256.0 * f64::EPSILON;

pub(crate) struct Amounts<'a> {
    network: &'a Network<'a, f64>,
    balance: Balance,
    /// Whether flow may grow until capacities stop it, and not only as far as it is forced to.
    fills_arcs: bool,
    /// The largest amount that the flows are known to reach, or else the smallest amount.
    scale: f64,
    smallest: f64,
    /// A guess at the flows: `scale`, or if nothing is forced the mean of the near amounts.
    likely: f64,
    /// The smallest amount past the horizon.
    nearest_far: f64,
    pub(crate) limit: f64,
    /// The exponent of a bound on all capacities and supplies together.
    volume: i32,
    /// The same for the flow on one arc.
    ceiling: i32,
    forced_total: f64,
    /// The decimal grid that holds every amount within the limit.
    decimal: Option<Grid>,
    is_whole: bool,
}

impl<'a> Amounts<'a> {
    pub(crate) fn new(network: &'a Network<'a, f64>, context: &mut Context) -> Result<Self, Halt> {
        let balance = context.options.balance;
        let mut amounts = Amounts {
            network,
            balance,
            fills_arcs: balance == Balance::Partial,
            scale: 0.0,
            smallest: f64::MAX,
            likely: 0.0,
            nearest_far: f64::INFINITY,
            limit: 0.0,
            volume: 0,
            ceiling: 0,
            forced_total: 0.0,
            decimal: None,
            is_whole: true,
        };
        for values in [network.cost, network.lower.unwrap_or_default()] {
            context.for_each(values.len(), |arc| amounts.fills_arcs |= values[arc] < 0.0)?;
        }
        for (values, role) in amounts.arrays() {
            context.for_each(values.len(), |index| {
                let (value, forced) = (values[index].abs(), forced(values[index], role, balance));
                if value > 0.0 && value < amounts.smallest {
                    amounts.smallest = value;
                }
                amounts.scale = amounts.scale.max(forced);
                amounts.forced_total += forced;
            })?;
        }
        amounts.look_from(amounts.scale.max(amounts.smallest), context)?;
        Ok(amounts)
    }

    /// Moves the horizon past the next far amount.
    pub(crate) fn widen(&mut self, context: &mut Context) -> Result<(), Halt> {
        self.look_from(self.nearest_far, context)
    }

    /// Whether any amount may have been cut back.
    pub(crate) fn has_far(&self) -> bool {
        self.nearest_far.is_finite()
    }

    fn arrays(&self) -> [(&'a [f64], Role); 3] {
        let Network {
            lower,
            upper,
            supply,
            ..
        } = *self.network;
        [
            (lower, Role::Lower),
            (upper, Role::Upper),
            (supply, Role::Supply),
        ]
        .map(|(values, role)| (values.unwrap_or_default(), role))
    }

    /// Sums are kept as multiples of `scale`, so that they cannot overflow.
    fn look_from(&mut self, scale: f64, context: &mut Context) -> Result<(), Halt> {
        let network = self.network;
        let horizon = (scale * VIEW).min(f64::MAX);
        (self.scale, self.nearest_far) = (scale, f64::INFINITY);
        let mut near = 1.0;
        for (values, role) in self.arrays() {
            let counts = self.fills_arcs || !matches!(role, Role::Upper);
            context.for_each(if counts { values.len() } else { 0 }, |index| {
                let value = values[index].abs();
                if value <= horizon {
                    near += value / scale;
                } else {
                    self.nearest_far = self.nearest_far.min(value);
                }
            })?;
        }
        let mean = near / (network.arcs() + 1) as f64;
        self.likely = if self.forced_total > 0.0 {
            scale
        } else {
            scale * mean.max(1.0)
        };
        let limit = 4.0 * near;
        self.limit = (limit * scale).min(f64::MAX);

        let (mut total, mut widest) = (
            1.0,
            if network.upper.is_some() {
                0.0
            } else {
                f64::INFINITY
            },
        );
        for (values, role) in self.arrays() {
            context.for_each(values.len(), |index| {
                let value = (values[index].abs() / scale).min(limit);
                if values[index] == f64::INFINITY {
                    widest = f64::INFINITY;
                } else if matches!(role, Role::Upper) && !self.fills_arcs {
                    widest = widest.max(value);
                } else {
                    (total, widest) = (total + value, widest.max(value));
                }
            })?;
        }
        let all_arcs = (network.arcs() + 2 * network.nodes) as f64;
        let volume = 2.0 * widest.min(total) * all_arcs + 4.0 * total;
        self.ceiling = exponent_above(4.0 * total) + exponent_above(scale);
        self.volume = exponent_above(volume) + exponent_above(scale);

        let [(lower, _), (upper, _), (supply, _)] = self.arrays();
        let within_limit = |index: usize| {
            let value = match index.checked_sub(lower.len()) {
                None => lower[index],
                Some(index) if index < upper.len() => upper[index],
                Some(index) => supply[index - upper.len()],
            };
            if value.abs() <= self.limit {
                value
            } else {
                0.0
            }
        };
        let count = lower.len() + upper.len() + supply.len();
        let decimal = Grid::decimal(count, within_limit, volume * scale, VOLUME_BITS, context)?;
        self.is_whole = decimal.map_or_else(
            || (0..count).all(|index| within_limit(index).fract() == 0.0),
            |grid| grid == Grid::Decimal(0),
        );
        self.decimal = decimal;
        Ok(())
    }

    /// The grid to try first: a decimal one, or a rounded one if that is likely to do. If all arcs
    /// together need 128 bits, column generation can still price in 64 while each flow fits them.
    pub(crate) fn first_grid(&self) -> Grid {
        let coarsest = (exponent_above(self.likely) - ENOUGH_BITS)
            .min(exponent_above(self.smallest) - FEWEST_BITS);
        let fine = self.fine_exponent();
        let exponents = [self.volume, self.ceiling].map(|size| size - VOLUME_BITS.0);
        let coarse = exponents
            .into_iter()
            .find(|&exponent| !self.is_whole && exponent <= coarsest);
        self.decimal
            .unwrap_or(Grid::Binary(coarse.map_or(fine, |coarse| coarse.max(fine))))
    }

    /// The grid that holds every amount exactly, or as nearly as 128 bits allow.
    pub(crate) fn fine_grid(&self) -> Grid {
        Grid::Binary(self.fine_exponent())
    }

    fn fine_exponent(&self) -> i32 {
        let last_bit = exponent_above(self.smallest) - f64::MANTISSA_DIGITS as i32;
        let exact = if self.is_whole {
            last_bit.max(0)
        } else {
            last_bit
        };
        exact.max(self.volume - VOLUME_BITS.1).max(LEAST_EXPONENT)
    }

    /// Whether the amounts are whole numbers that no rounding can have touched.
    pub(crate) fn are_exact(&self) -> bool {
        self.is_whole && self.forced_total <= EXACT_WHOLES
    }

    pub(crate) fn limit_on(&self, grid: Grid) -> i128 {
        grid.measure(self.limit).ceil() as i128
    }

    /// Bounds are rounded outwards, so that a cut which proves this network infeasible is at least
    /// as tight in the caller's.
    pub(crate) fn network_on(
        &self,
        grid: Grid,
        context: &mut Context,
    ) -> Result<Derived<'a>, Halt> {
        let limit = self.limit_on(grid);
        let convert = |value: f64, role| match role {
            _ if value > self.limit => limit,
            _ if value < -self.limit => -limit,
            Role::Lower => grid.floor(value),
            Role::Upper => grid.ceil(value),
            Role::Supply => grid.nearest(value),
        };
        Derived::new(self.network, convert, context)
    }

    /// The units by which each node may miss its supply on account of rounding. It follows the
    /// node's own amounts, so that a large flow elsewhere hides no shortfall here.
    pub(crate) fn slack_on(&self, grid: Grid, context: &mut Context) -> Result<Vec<i128>, Halt> {
        let network = self.network;
        if self.are_exact() {
            return memory::filled(network.nodes, 0);
        }
        let units = |value, role| grid.measure(forced(value, role, self.balance));
        let supply = |node| units(network.supply_of(node), Role::Supply);
        let mut own = memory::collected((0..network.nodes).map(supply))?;
        let mut degree = memory::filled(network.nodes, 0u32)?;
        // Every feasible flow has an arc that carries this much.
        let mut peak = 0.0f64;
        context.for_each(network.arcs(), |arc| {
            let upper = network
                .upper_of(arc)
                .map_or(0.0, |upper| units(upper, Role::Upper));
            let amount = units(network.lower_of(arc), Role::Lower).max(upper);
            peak = peak.max(amount);
            let (tail, head) = network.ends(arc);
            for node in [tail, head] {
                own[node] += amount;
                degree[node] += 1;
            }
        })?;
        context.for_each(network.nodes, |node| {
            if degree[node] > 0 {
                peak = peak.max(supply(node) / f64::from(degree[node]));
            }
        })?;
        let least = i128::from(matches!(grid, Grid::Binary(_)));
        let slack = |own: f64| {
            let allowed = (SLACK * own + RESIDUE * peak).min(SLACK * peak);
            allowed.max(4.0 * f64::EPSILON * own) as i128 + least
        };
        mapped(&own, slack, context)
    }

    /// About the slack of all nodes together.
    pub(crate) fn most_slack(&self) -> f64 {
        2.0 * SLACK * self.forced_total
    }

    /// A flow below this is taken for the trace of rounding, if the largest is `peak`.
    pub(crate) fn noise(&self, peak: f64) -> f64 {
        let share = scaled(f64::EPSILON, 4 + bits(self.network.nodes) / 2);
        (share * peak).min(self.smallest / 2.0)
    }
}

/// The flow that an amount forces.
fn forced(value: f64, role: Role, balance: Balance) -> f64 {
    match (role, balance) {
        (Role::Lower, _) => value.max(0.0),
        (Role::Upper, _) | (Role::Supply, Balance::Surplus) => (-value).max(0.0),
        (Role::Supply, Balance::Exact) => value.abs(),
        (Role::Supply, Balance::Partial) => 0.0,
    }
}
