//! What a model should hold, in the plainest form, and random data to fill it with.

use crate::model::Model;
use crate::model::store::ArcData;
use crate::number::amount::Value;
use crate::problem::network::Network;
use crate::problem::network::Number;
use rand::Rng;
use rand::rngs::SmallRng;

pub(super) trait Sample: Number {
    /// So many units: ones for integers, and tenths, which doubles cannot hold, for real data.
    fn units(count: i64) -> Self;
    /// Costs that are far from the others.
    const EXTREMES: [Self; 4];
    fn agree(left: Objective<Self>, right: Objective<Self>, scale: f64) -> bool;
}

type Objective<T> = <<T as crate::Number>::Value as Value>::Objective;

macro_rules! sample_integer {
    ($($integer:ty),*) => {$(
        impl Sample for $integer {
            const EXTREMES: [Self; 4] = [Self::MIN, Self::MIN / 5, Self::MAX / 3, Self::MAX];

            fn units(count: i64) -> Self {
                count as Self
            }

            fn agree(left: Objective<Self>, right: Objective<Self>, _: f64) -> bool {
                left == right
            }
        }
    )*};
}
sample_integer!(i32, i64);

impl Sample for f64 {
    const EXTREMES: [f64; 4] = [-3.7e8, 1e-7, 1.3e6, 1e11];

    fn units(count: i64) -> f64 {
        count as f64 / 10.0
    }

    fn agree(left: f64, right: f64, scale: f64) -> bool {
        (left - right).abs() <= 1e-8 * scale
    }
}

#[derive(Clone, Debug)]
pub(super) struct Mirror<T> {
    pub(super) base: i32,
    pub(super) arcs: Vec<ArcData<T>>,
    pub(super) closed: Vec<usize>,
    /// In units, so that real supplies balance only up to rounding.
    pub(super) supply: Vec<i64>,
}

impl<T: Sample> Mirror<T> {
    pub(super) fn without_arcs(base: i32, supply: Vec<i64>) -> Self {
        Mirror {
            base,
            arcs: Vec::new(),
            closed: Vec::new(),
            supply,
        }
    }

    pub(super) fn with_network<R>(&self, work: impl FnOnce(&Network<T>) -> R) -> R {
        let (tail, head): (Vec<_>, Vec<_>) =
            self.arcs.iter().map(|arc| (arc.tail, arc.head)).unzip();
        let (mut lower, mut upper): (Vec<_>, Vec<_>) =
            self.arcs.iter().map(|arc| (arc.lower, arc.upper)).unzip();
        for &arc in &self.closed {
            (lower[arc], upper[arc]) = Default::default();
        }
        let cost: Vec<_> = self.arcs.iter().map(|arc| arc.cost).collect();
        let supply: Vec<_> = self.supply.iter().map(|&units| T::units(units)).collect();
        work(&Network {
            nodes: supply.len(),
            base: self.base,
            tail: &tail,
            head: &head,
            lower: Some(&lower),
            upper: Some(&upper),
            cost: &cost,
            supply: Some(&supply),
        })
    }

    pub(super) fn load(&self) -> Model<T> {
        self.with_network(Model::load).unwrap()
    }

    pub(super) fn random_node(&self, random: &mut SmallRng) -> i32 {
        self.base + random.random_range(0..self.supply.len() as i32)
    }

    /// Small numbers, so that ties are common.
    pub(super) fn random_arc(&self, random: &mut SmallRng) -> ArcData<T> {
        let lower = if random.random_bool(0.15) {
            random.random_range(-3..=1)
        } else {
            0
        };
        let upper = T::units(lower + random.random_range(0..=6));
        ArcData {
            tail: self.random_node(random),
            head: self.random_node(random),
            lower: T::units(lower),
            upper: if random.random_bool(0.3) {
                T::UNLIMITED
            } else {
                upper
            },
            cost: T::units(random.random_range(-1..=5)),
        }
    }
}

pub(super) fn arcs_of<T: Number>(model: &Model<T>) -> Vec<ArcData<T>> {
    let numbers = (0..model.arcs() as i64).map(|arc| arc + i64::from(model.base()));
    numbers.map(|number| model.arc(number).unwrap()).collect()
}
