//! A problem from a recipe that can shrink, and the judging of an answer to it.

use mcflow::{Claim, Error, Judgement, Model, ModelOutcome, Network, Number, Options, Value};
use proptest::prelude::{Strategy, any};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use std::fmt::Write;

pub trait Kind:
    Number + Copy + PartialOrd + std::ops::Add<Output = Self> + std::ops::Sub<Output = Self>
{
    /// The most decades that amounts or costs span, and a cost far above all others.
    const DECADES: f64;
    const BIG_M: f64;
    fn of(value: f64) -> Self;
    fn real(value: Self::Value) -> f64;
    fn reduced(cost: Self, at_tail: Self::Value, at_head: Self::Value) -> f64;
    fn agree(left: Objective<Self>, right: Objective<Self>, scale: f64) -> bool;

    fn as_real(self) -> f64 {
        Self::real(self.to_value())
    }
}

type Objective<T> = <<T as Number>::Value as Value>::Objective;

macro_rules! kind {
    ($($number:ty: $decades:expr, $big_m:expr, $agree:expr;)*) => {$(
        impl Kind for $number {
            const DECADES: f64 = $decades;
            const BIG_M: f64 = $big_m;

            fn of(value: f64) -> Self {
                value as Self
            }

            fn real(value: Self::Value) -> f64 {
                value as f64
            }

            fn reduced(cost: Self, at_tail: Self::Value, at_head: Self::Value) -> f64 {
                Self::real(cost.to_value() - at_tail + at_head)
            }

            fn agree(left: Objective<Self>, right: Objective<Self>, scale: f64) -> bool {
                $agree(left, right, scale)
            }
        }
    )*};
}
kind! {
    i32: 3.0, 2e9, |left, right, _| left == right;
    i64: 9.0, 1e17, |left, right, _| left == right;
    f64: 14.0, 1e25, |left: f64, right: f64, scale: f64| (left - right).abs() <= 1e-8 * scale;
}

/// Each field shrinks towards the plainest problem.
#[derive(Clone, Debug)]
pub struct Recipe {
    pub seed: u32,
    nodes: usize,
    is_dense: bool,
    /// The shares of the type's decades that costs and amounts span.
    cost_span: f64,
    mass_span: f64,
    /// 1: some arcs cost a big M. 2: some flow must take such an arc.
    big_m: u8,
    /// Whether some arcs have no capacity, and whether some cost far less than the usual one.
    has_empty_arcs: bool,
    has_faint_costs: bool,
    /// Whether a solve with a callback starts from a hub at a big M.
    pub has_hub: bool,
    pub balance: &'static str,
    pub maximize: bool,
    /// 1: infeasible. 2: unbounded.
    twin: u8,
    threads: u8,
}

pub fn recipes() -> impl Strategy<Value = Recipe> {
    // Each choice is plain for at least half of the draws.
    let span = || (-1.0..1.0f64).prop_map(|share| share.max(0.0));
    let choice = |plain: u8| (0..plain + 2).prop_map(move |draw| draw.saturating_sub(plain - 1));
    let size = (0.0..1.0f64).prop_map(|share| (100.0 * 50f64.powf(share * share)) as usize);
    let shape = (any::<u32>(), size, any::<bool>(), span(), span());
    (
        shape,
        choice(3),
        choice(4),
        any::<bool>(),
        choice(6),
        choice(3),
        any::<[bool; 3]>(),
    )
        .prop_map(
            |(
                (seed, nodes, is_dense, cost_span, mass_span),
                big_m,
                balance,
                maximize,
                twin,
                threads,
                [has_empty_arcs, has_faint_costs, has_hub],
            )| Recipe {
                seed,
                nodes,
                is_dense: is_dense && nodes < 600,
                cost_span,
                mass_span,
                big_m,
                has_empty_arcs,
                has_faint_costs,
                has_hub,
                balance: ["exact", "surplus", "partial"][balance as usize],
                maximize,
                twin,
                threads: threads + 1,
            },
        )
}

impl Recipe {
    pub fn options(&self, more: &str) -> Options {
        let (balance, threads) = (self.balance, self.threads);
        let maximize = if self.maximize { "on" } else { "off" };
        format!("balance={balance} maximize={maximize} threads={threads} {more}")
            .parse()
            .unwrap()
    }

    pub fn cost<T: Kind>(&self, random: &mut SmallRng) -> f64 {
        let size = spanning::<T>(self.cost_span, random) * 10.0;
        let is_faint = self.has_faint_costs && random.random_bool(0.05);
        let size = if is_faint { size * faint(random) } else { size };
        if self.maximize { -size } else { size }
    }

    pub fn big_m<T: Kind>(&self) -> T {
        T::of(if self.maximize { -T::BIG_M } else { T::BIG_M })
    }

    pub fn mass<T: Kind>(&self, random: &mut SmallRng) -> f64 {
        spanning::<T>(self.mass_span, random)
    }
}

/// A share that brings a cost near the rounding of the others. As an integer, it is then zero.
pub fn faint(random: &mut SmallRng) -> f64 {
    10f64.powf(random.random_range(-16.0..-9.0))
}

fn spanning<T: Kind>(span: f64, random: &mut SmallRng) -> f64 {
    random.random_range(1.0..20.0) * 10f64.powf(random.random::<f64>() * span * T::DECADES)
}

pub enum Answer<T: Kind> {
    Optimal(Vec<T::Value>, Vec<T::Value>, Objective<T>),
    Infeasible(Vec<i32>),
    Unbounded(Vec<i32>),
}

impl<T: Kind> Answer<T> {
    /// Arcs beyond the model's own carry nothing.
    pub fn of(model: &Model<T>, ending: ModelOutcome, arcs: usize) -> Self {
        match ending {
            ModelOutcome::Optimal => {
                let mut flow: Vec<_> = model.flows().unwrap().collect();
                flow.resize(arcs, T::of(0.0).to_value());
                Answer::Optimal(
                    flow,
                    model.potentials().unwrap().to_vec(),
                    model.objective().unwrap(),
                )
            }
            ModelOutcome::Infeasible(cut) => Answer::Infeasible(cut.members),
            ModelOutcome::Unbounded(cycle) => Answer::Unbounded(cycle.members),
            ModelOutcome::Stopped => panic!("stopped without a limit"),
        }
    }
}

/// Like `mcflow::ArcData`, which only the library can build.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PlainArc<T> {
    pub tail: i32,
    pub head: i32,
    pub lower: T,
    pub upper: T,
    pub cost: T,
}

#[derive(Clone)]
pub struct Instance<T> {
    pub tail: Vec<i32>,
    pub head: Vec<i32>,
    pub lower: Vec<T>,
    pub upper: Vec<T>,
    pub cost: Vec<T>,
    pub supply: Vec<T>,
}

impl<T: Kind> Instance<T> {
    pub fn without_arcs(supply: Vec<T>) -> Self {
        let (tail, head, lower, upper, cost) = Default::default();
        Instance {
            tail,
            head,
            lower,
            upper,
            cost,
            supply,
        }
    }

    /// Random arcs, with the supplies of a random flow on them.
    pub fn new(recipe: &Recipe) -> Self {
        let random = &mut SmallRng::seed_from_u64(recipe.seed.into());
        let (nodes, zero) = (recipe.nodes, T::of(0.0));
        let mut instance = Self::without_arcs(vec![zero; nodes]);
        let degree = if recipe.is_dense {
            random.random_range(25..60)
        } else {
            random.random_range(2..7)
        };
        let reach = [8, nodes][random.random_range(0..2)];
        let limited =
            [0.0, 0.5, 1.0][random.random_range(0..3)] / if recipe.is_dense { 2.0 } else { 1.0 };
        let big_m = recipe.big_m::<T>();
        for _ in 0..degree * nodes {
            let tail = random.random_range(0..nodes);
            let head = (tail + nodes + random.random_range(0..reach) - reach / 2) % nodes;
            let carries = tail != head && random.random_bool(0.7 / degree as f64);
            let flow = if carries {
                T::of(recipe.mass::<T>(random))
            } else {
                zero
            };
            instance.supply[tail] = instance.supply[tail] + flow;
            instance.supply[head] = instance.supply[head] - flow;
            let (mut upper, mut cost) = (T::UNLIMITED, recipe.cost::<T>(random));
            if random.random_bool(limited) {
                upper = flow + T::of(recipe.mass::<T>(random));
                cost *= if random.random_bool(0.03) { -1.0 } else { 1.0 };
            }
            if recipe.has_empty_arcs && !carries && random.random_bool(0.1) {
                upper = zero;
            }
            let is_forbidden = recipe.big_m > 0 && !carries && random.random_bool(0.05);
            instance.push(PlainArc {
                tail: tail as i32,
                head: head as i32,
                lower: if random.random_bool(0.02) { flow } else { zero },
                upper,
                cost: if is_forbidden { big_m } else { T::of(cost) },
            });
        }
        let last = nodes as i32 - 1;
        let unlimited = |tail, head, cost| PlainArc {
            tail,
            head,
            lower: zero,
            upper: T::UNLIMITED,
            cost,
        };
        if recipe.big_m == 2 || recipe.twin == 1 {
            // A new node needs much, and can get it only at a big M, or not at all.
            let amount = T::of(
                instance
                    .supply
                    .iter()
                    .map(|supply| supply.as_real())
                    .fold(1.0, f64::max),
            );
            instance.supply[0] = instance.supply[0] + amount;
            instance.supply.push(zero - amount);
            let ends = if recipe.twin == 1 {
                (last + 1, 0)
            } else {
                (0, last + 1)
            };
            instance.push(unlimited(ends.0, ends.1, big_m));
        }
        if recipe.twin == 2 {
            let cost = T::of(recipe.cost::<T>(random));
            instance.push(unlimited(1, last, cost));
            instance.push(unlimited(last, 1, zero - cost - cost));
        }
        if recipe.balance != "exact" {
            let sign = if recipe.balance == "surplus" {
                1.0
            } else {
                -1.0
            };
            for supply in instance
                .supply
                .iter_mut()
                .step_by(3)
                .filter(|supply| supply.as_real() * sign > 0.0)
            {
                *supply = *supply + *supply;
            }
        }
        instance
    }

    pub fn push(&mut self, arc: PlainArc<T>) {
        self.tail.push(arc.tail);
        self.head.push(arc.head);
        self.lower.push(arc.lower);
        self.upper.push(arc.upper);
        self.cost.push(arc.cost);
    }

    pub fn arcs(&self) -> impl Iterator<Item = PlainArc<T>> {
        (0..self.tail.len()).map(|arc| PlainArc {
            tail: self.tail[arc],
            head: self.head[arc],
            lower: self.lower[arc],
            upper: self.upper[arc],
            cost: self.cost[arc],
        })
    }

    pub fn network(&self) -> Network<'_, T> {
        Network {
            nodes: self.supply.len(),
            base: 0,
            tail: &self.tail,
            head: &self.head,
            lower: Some(&self.lower),
            upper: Some(&self.upper),
            cost: &self.cost,
            supply: Some(&self.supply),
        }
    }

    pub fn judge(&self, recipe: &Recipe, answer: Result<Answer<T>, Error>) {
        let answer = answer.map_err(|error| error.to_string());
        if let Err(flaw) = answer.and_then(|answer| self.flaw(recipe, answer)) {
            let file = format!("{}/seed-{}.min", env!("CARGO_TARGET_TMPDIR"), recipe.seed);
            std::fs::write(&file, self.dimacs()).unwrap();
            panic!("{flaw}, in {file}");
        }
    }

    fn flaw(&self, recipe: &Recipe, answer: Answer<T>) -> Result<(), String> {
        let network = self.network();
        let options = recipe.options("threads=1 column-generation=off algorithm=simplex");
        let plain = mcflow::solve(&network, &options)
            .map_err(|error| format!("the plain solve: {error}"))?;
        let claim = match (&answer, Answer::<T>::from(plain.outcome)) {
            (Answer::Optimal(flow, potential, objective), Answer::Optimal(other, _, wanted)) => {
                let terms = other
                    .iter()
                    .zip(&self.cost)
                    .map(|(&flow, cost)| (T::real(flow) * cost.as_real()).abs());
                if !T::agree(*objective, wanted, terms.sum()) {
                    return Err(format!("the objective is {objective}, not {wanted}"));
                }
                Claim::Optimal {
                    flow,
                    potential: Some(potential),
                    objective: Some(*objective),
                }
            }
            (Answer::Infeasible(cut), Answer::Infeasible(_)) => Claim::Infeasible(cut),
            (Answer::Unbounded(cycle), Answer::Unbounded(_)) => Claim::Unbounded(cycle),
            _ => return Err("the plain solve has another outcome".into()),
        };
        match mcflow::check(&network, claim, &options) {
            Ok(Judgement::Holds) => Ok(()),
            judgement => Err(format!("{judgement:?}")),
        }
    }

    fn dimacs(&self) -> String {
        let mut text = format!("p min {} {}\n", self.supply.len(), self.tail.len());
        for (node, supply) in self.supply.iter().enumerate() {
            writeln!(text, "n {} {supply:?}", node + 1).unwrap();
        }
        for PlainArc {
            tail,
            head,
            lower,
            upper,
            cost,
        } in self.arcs()
        {
            let upper = if upper == T::UNLIMITED {
                "inf".into()
            } else {
                format!("{upper:?}")
            };
            writeln!(
                text,
                "a {} {} {lower:?} {upper} {cost:?}",
                tail + 1,
                head + 1
            )
            .unwrap();
        }
        text
    }
}
