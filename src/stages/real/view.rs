//! The caller's arcs in fixed point, as a view.

use crate::number::fixed_point::{Grid, low_bits_of_floor, nearest_whole};
use crate::number::scalar::extremes;
use crate::problem::converted::{Conversion, Converted, Role};
use crate::problem::view::{Arc, Arcs, Block, Fields};
use crate::stages::Whole;

/// Negative costs shrink by this share, so that a cycle that is zero up to rounding gains nothing.
const ROUNDING_BIAS: f64 = 256.0 * f64::EPSILON;
/// On unlimited arcs, once a cycle has turned up that is too nearly zero to prove anything. The
/// negative costs are half of such a cycle's terms, so this is just under the tolerance.
const TOLERANCE_BIAS: f64 = 1.85e-9;

/// Amounts on a grid, cut back to a limit.
#[derive(Clone, Copy)]
pub(super) struct Units {
    pub(super) grid: Grid,
    pub(super) limit: f64,
    pub(super) limit_units: i128,
}

impl Units {
    pub(super) fn new(grid: Grid, limit: f64) -> Self {
        Units {
            grid,
            limit,
            limit_units: grid.measure(limit).ceil() as i128,
        }
    }

    /// The arcs with no costs.
    pub(super) fn view(self, given: &dyn Arcs<f64>) -> impl Arcs<i128> {
        Converted::new(
            given,
            Fixing {
                units: self,
                costs: None,
            },
        )
    }
}

/// Costs on a grid, cut back to a cap, and then reduced by each round of refinement.
pub(super) struct Costs {
    pub(super) cap: f64,
    /// Whether unlimited arcs get `TOLERANCE_BIAS`.
    pub(super) is_lenient: bool,
    /// That of the first solve.
    pub(super) grid: Grid,
    pub(super) rounds: Vec<Round>,
}

/// A solve's potentials, and the digits that the next solve gains.
pub(super) struct Round {
    pub(super) potential: Vec<i128>,
    pub(super) digits: i32,
    /// The exponent of the next solve's unit.
    pub(super) exponent: i32,
}

impl Round {
    /// An arc whose reduced cost passes this is settled.
    #[inline]
    pub(super) fn settled(nodes: usize) -> i128 {
        nodes as i128 + 1
    }

    /// The next solve's cost, for an arc that cost `units` in this one.
    #[inline]
    pub(super) fn next(
        &self,
        units: i128,
        (tail, head): (usize, usize),
        cost: impl FnOnce() -> f64,
    ) -> i128 {
        let (reduced, settled) = (
            units - self.potential[tail] + self.potential[head],
            Round::settled(self.potential.len()),
        );
        if reduced.abs() > settled {
            return (reduced.signum() * settled) << self.digits;
        }
        (reduced << self.digits)
            - (low_bits_of_floor(-cost(), self.exponent) & ((1 << self.digits) - 1))
    }
}

impl Costs {
    /// Whether the arc's cost gets `TOLERANCE_BIAS`.
    pub(super) fn is_eased(&self, arc: Arc<f64>) -> bool {
        self.is_lenient && arc.cost < 0.0 && arc.limit().is_none()
    }

    #[inline]
    pub(super) fn biased(&self, arc: Arc<f64>) -> f64 {
        self.with_bias(
            arc.cost,
            if self.is_eased(arc) {
                TOLERANCE_BIAS
            } else {
                ROUNDING_BIAS
            },
        )
    }

    #[inline(always)]
    fn with_bias(&self, cost: f64, bias: f64) -> f64 {
        let cost = self.capped(cost);
        if cost < 0.0 {
            cost * (1.0 - bias)
        } else {
            cost
        }
    }

    #[inline(always)]
    fn capped(&self, cost: f64) -> f64 {
        let cost = if cost > self.cap { self.cap } else { cost };
        if cost < -self.cap { -self.cap } else { cost }
    }

    /// The first solve's cost. Rounding up keeps a negative cycle negative for the caller.
    fn first(&self, arc: Arc<f64>) -> i128 {
        match self.grid {
            Grid::Binary(_) => self.grid.ceil(self.biased(arc)),
            grid => grid.nearest(self.capped(arc.cost)),
        }
    }

    /// No cost of the next solve is larger in magnitude.
    pub(super) fn largest(&self) -> i128 {
        match self.rounds.last() {
            Some(round) => (Round::settled(round.potential.len()) + 1) << round.digits,
            None => self.grid.ceil(self.cap),
        }
    }
}

pub(super) struct Fixing<'a> {
    pub(super) units: Units,
    pub(super) costs: Option<&'a Costs>,
}

impl<T: Whole> Conversion<f64, T> for Fixing<'_> {
    /// Bounds are rounded outwards, so that a cut which proves this network infeasible is at least
    /// as tight in the caller's.
    #[inline]
    fn amount(&self, value: f64, role: Role) -> T {
        let Units {
            grid,
            limit,
            limit_units,
        } = self.units;
        T::of(match role {
            _ if value > limit => limit_units,
            _ if value < -limit => -limit_units,
            Role::Lower => grid.floor(value),
            Role::Upper => grid.ceil(value),
            Role::Supply => grid.nearest(value),
        })
    }

    fn cost(&self, arc: Arc<f64>) -> T {
        let Some(costs) = self.costs else {
            return T::ZERO;
        };
        let next =
            |units, round: &Round| round.next(units, (arc.tail, arc.head), || costs.biased(arc));
        T::of(costs.rounds.iter().fold(costs.first(arc), next))
    }

    fn cost_range(&self, (least, most): (f64, f64)) -> (T, T) {
        let Some(costs) = self.costs else {
            return Default::default();
        };
        if !costs.rounds.is_empty() {
            return (T::of(-costs.largest()), T::of(costs.largest()));
        }
        // Only an unlimited arc may be eased, which raises its cost.
        let first = |upper, cost| T::of(costs.first(Arc::new(0, 0, upper, cost)));
        (first(0.0, least), first(f64::INFINITY, most))
    }

    #[inline(always)]
    fn costs(&self, block: &Block<f64>, into: &mut Vec<T>) {
        const QUICK: f64 = (1u64 << 49) as f64;
        let Some(costs) = self.costs else {
            return into.resize(block.arcs(), T::ZERO);
        };
        let scale = costs.grid.measure(1.0);
        let is_small = |(least, most): (f64, f64)| most.max(-least) * scale <= QUICK;
        if costs.is_lenient
            || !scale.is_normal()
            || !(is_small((0.0, costs.cap)) || is_small(extremes(block.cost)))
        {
            return into.extend(
                (0..block.arcs()).map(|arc| Conversion::<f64, T>::cost(self, block.arc(arc))),
            );
        }
        if let Grid::Binary(_) = costs.grid {
            into.extend(block.cost.iter().map(|&cost| {
                let units = (costs.with_bias(cost, ROUNDING_BIAS) * scale).ceil();
                // The product may underflow.
                T::of(nearest_whole(if (cost > 0.0) & (units == 0.0) {
                    1.0
                } else {
                    units
                }))
            }));
        } else {
            into.extend(
                block
                    .cost
                    .iter()
                    .map(|&cost| T::of(nearest_whole(costs.capped(cost) * scale))),
            );
        }
        if costs.rounds.is_empty() {
            return;
        }
        // Only the last round's cost is sure to fit `T`.
        for (arc, units) in into.iter_mut().enumerate() {
            let cost = || costs.with_bias(block.cost[arc], ROUNDING_BIAS);
            let next = |units, round: &Round| round.next(units, block.ends(arc), cost);
            *units = T::of(costs.rounds.iter().fold(units.wide(), next));
        }
    }

    fn reads(&self) -> Fields {
        if self.costs.is_some_and(|costs| costs.is_lenient) {
            Fields::All
        } else {
            Fields::Costs
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::stored::Stored;
    use rand::{Rng, SeedableRng, rngs::SmallRng};

    #[test]
    fn blocks_have_the_costs_of_their_arcs() {
        let mut random = SmallRng::seed_from_u64(1);
        let round = Round {
            potential: vec![0, 2, 1 << 30],
            digits: 20,
            exponent: -50,
        };
        for (grid, unit, cap, rounds) in [
            (Grid::Decimal(2), 0.01, 1e4, vec![]),
            (Grid::Multiple(1.0 / 7.0), 1.0 / 7.0, 1e5, vec![]),
            (Grid::Binary(600), 1e-300, 1e190, vec![]),
            (Grid::Binary(-30), 3.3e-14, 1e3, vec![round]),
        ] {
            let mut stored = Stored::without_arcs(vec![0.0; 3]);
            for _ in 0..5000 {
                let whole = f64::from(random.random_range(-2_000_000..2_000_000));
                let cost = if grid == Grid::Decimal(2) {
                    whole / 100.0
                } else {
                    whole * unit
                };
                stored
                    .push(Arc::new(
                        random.random_range(0..3),
                        random.random_range(0..3),
                        1.0,
                        cost,
                    ))
                    .unwrap();
            }
            let (given, costs) = (
                stored.view(),
                Costs {
                    cap,
                    is_lenient: false,
                    grid,
                    rounds,
                },
            );
            let fixed = Converted::new(
                &given,
                Fixing {
                    units: Units::new(Grid::Decimal(0), 9.0),
                    costs: Some(&costs),
                },
            );
            let (least, most): (i64, i64) = fixed.ranges().cost;
            let mut compare = |first, block: &Block<i64>| {
                for (index, &cost) in (first..).zip(block.cost) {
                    assert_eq!(cost, Arcs::<i64>::arc(&fixed, index).cost, "{grid:?}");
                    assert!((least..=most).contains(&cost));
                }
                Ok(())
            };
            fixed.visit(0..5000, Fields::Costs, &mut compare).unwrap();
        }
    }
}
