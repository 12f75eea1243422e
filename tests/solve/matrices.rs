//! Assignment and transport on matrices, against the general solver on the same pairs.

use mcflow::{
    Error, Matrix, MatrixAnswer, MatrixCost, MatrixOutcome, Network, Options, Outcome, Value,
};
use rand::{Rng, SeedableRng, rngs::SmallRng};
use std::ops::ControlFlow;

const INF: f64 = f64::INFINITY;

/// A problem in doubles, by rows. It has no masses if it is an assignment.
#[derive(Debug)]
struct Case {
    shape: [usize; 2],
    cost: Vec<f64>,
    mass: Option<[Vec<f64>; 2]>,
    balance: &'static str,
    maximize: bool,
}

fn draw(random: &mut SmallRng, most: usize, is_whole: bool) -> Case {
    let mut shape = [0, 1].map(|_| random.random_range(most / 20..=most));
    match random.random_range(0..4) {
        0 => shape[random.random_range(0..2)] /= 10,
        1 => {}
        _ => shape[1] = shape[0],
    }
    let points = shape.map(|count| {
        (0..count)
            .map(|_| random.random::<[u16; 2]>().map(|x| f64::from(x) / 65536.0))
            .collect::<Vec<_>>()
    });
    let kind = random.random_range(0..8);
    let forbidden = [0.0, 0.0, 0.0, 0.3, 0.9][random.random_range(0..5)];
    let reach = [INF, INF, INF, 0.1][random.random_range(0..4)];
    let mut cost = Vec::new();
    for (a, b) in points[0]
        .iter()
        .flat_map(|a| points[1].iter().map(move |b| (a, b)))
    {
        let squared = (a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2);
        let value = match kind {
            0 => random.random::<f64>() - 0.3,
            1 => f64::from(random.random_range(0..3)),
            2 => squared,
            3 => (a[0] - b[0]).abs(),
            4 => a[0] * b[0],
            5 => -(-40.0 * squared).exp(),
            6 if squared > 0.05 => {
                if is_whole {
                    1e5
                } else {
                    1e15
                }
            }
            _ => squared.sqrt() + 100.0 * a[1],
        };
        let value = if is_whole {
            (value * 1e4).round()
        } else {
            value
        };
        cost.push(if squared > reach || random.random_bool(forbidden) {
            INF
        } else {
            value
        });
    }
    let balance = ["exact", "exact", "surplus", "partial"][random.random_range(0..4)];
    let mass = random.random_bool(0.6).then(|| {
        let (kind, empty) = (
            random.random_range(0..3),
            [0.0, 0.0, 0.4][random.random_range(0..3)],
        );
        let mut mass = shape.map(|count| {
            let one = |_| match kind {
                _ if random.random_bool(empty) => 0.0,
                0 => 1.0,
                _ if is_whole => f64::from(random.random_range(1..100)),
                1 => random.random(),
                _ => 10f64.powf(-25.0 * random.random::<f64>()),
            };
            (0..count).map(one).collect::<Vec<f64>>()
        });
        let totals = mass.each_ref().map(|mass| mass.iter().sum::<f64>());
        let light = usize::from(totals[1] < totals[0]);
        if totals[light] > 0.0 && random.random_bool(if balance == "exact" { 0.95 } else { 0.3 }) {
            let ratio = totals[1 - light] / totals[light];
            let scaled = |mass: f64| {
                if is_whole {
                    (mass * ratio).floor()
                } else {
                    mass * ratio
                }
            };
            mass[light]
                .iter_mut()
                .for_each(|mass| *mass = scaled(*mass));
            if is_whole {
                mass[light][0] += totals[1 - light] - mass[light].iter().sum::<f64>();
            }
        }
        mass
    });
    Case {
        shape,
        cost,
        mass,
        balance,
        maximize: random.random_bool(0.25),
    }
}

impl Case {
    fn options(&self, more: &str) -> Options {
        let maximize = if self.maximize { "on" } else { "off" };
        format!("balance={} maximize={maximize} {more}", self.balance)
            .parse()
            .unwrap()
    }

    fn masses(&self) -> [Vec<f64>; 2] {
        self.mass
            .clone()
            .unwrap_or(self.shape.map(|count| vec![1.0; count]))
    }

    fn may_stay(&self) -> [bool; 2] {
        match (self.balance, &self.mass) {
            ("partial", _) => [true; 2],
            (_, None) => [self.shape[0] > self.shape[1], self.shape[1] > self.shape[0]],
            (balance, _) => [balance == "surplus", false],
        }
    }

    fn sign(&self) -> f64 {
        if self.maximize { -1.0 } else { 1.0 }
    }

    /// The general solver's objective, on all pairs at once.
    fn reference(&self) -> Option<f64> {
        let [rows, columns] = self.shape;
        let allowed = || (0..rows * columns).filter(|&place| self.cost[place] != INF);
        let mut ends: [Vec<i32>; 2] = [
            allowed().map(|place| (place / columns) as i32).collect(),
            allowed()
                .map(|place| (rows + place % columns) as i32)
                .collect(),
        ];
        let [supply, demand] = self.masses();
        let mut supply: Vec<f64> = supply
            .into_iter()
            .chain(demand.iter().map(|mass| -mass))
            .collect();
        let balance = match self.may_stay() {
            [false, false] => "exact",
            [true, true] => "partial",
            [true, false] => "surplus",
            [false, true] => {
                ends.reverse();
                supply.iter_mut().for_each(|mass| *mass = -*mass);
                "surplus"
            }
        };
        let network = Network {
            nodes: rows + columns,
            base: 0,
            tail: &ends[0],
            head: &ends[1],
            lower: None,
            upper: None,
            cost: &allowed()
                .map(|place| self.sign() * self.cost[place])
                .collect::<Vec<_>>(),
            supply: Some(&supply),
        };
        let options = format!("balance={balance} algorithm=simplex column-generation=off");
        match mcflow::solve(&network, &options.parse().unwrap())
            .unwrap()
            .outcome
        {
            Outcome::Optimal(solution) => Some(self.sign() * solution.objective()),
            _ => None,
        }
    }

    /// Solves it in another type, in a drawn layout.
    fn solve<C: MatrixCost>(
        &self,
        random: &mut SmallRng,
        more: &str,
        cost: fn(f64) -> C,
        mass: fn(f64) -> C::Mass,
    ) -> Result<MatrixAnswer<C::Value>, Error> {
        let [rows, columns] = self.shape;
        let (gap, inner) = (
            [1, 1, 1, 2][random.random_range(0..4)],
            random.random_range(0..2),
        );
        let mut step = [gap; 2];
        step[1 - inner] = gap * self.shape[inner] + random.random_range(1..3);
        let is_reversed = [0, 1].map(|_| random.random_bool(0.1));
        let mut stored = vec![cost(-7.0); rows * step[0] + columns * step[1]];
        for (place, &value) in self.cost.iter().enumerate() {
            let at = [place / columns, place % columns];
            let offset = |side: usize| {
                step[side]
                    * if is_reversed[side] {
                        self.shape[side] - 1 - at[side]
                    } else {
                        at[side]
                    }
            };
            stored[offset(0) + offset(1)] = if value == INF {
                C::FORBIDDEN
            } else {
                cost(value)
            };
        }
        let [row_step, column_step] =
            [0, 1].map(|side| step[side] as isize * if is_reversed[side] { -1 } else { 1 });
        let matrix = Matrix {
            rows,
            columns,
            base: 1,
            cost: &stored,
            row_step,
            column_step,
        };
        let [supply, demand] = self
            .masses()
            .map(|masses| masses.into_iter().map(mass).collect::<Vec<_>>());
        match self.mass {
            None => mcflow::assign(&matrix, &self.options(more)),
            Some(_) => mcflow::transport(&matrix, &supply, &demand, &self.options(more)),
        }
    }

    /// Checks an answer's proof, and compares it with the general solver's.
    fn verify<V: Value>(
        &self,
        answer: Result<MatrixAnswer<V>, Error>,
        expected: Option<f64>,
        seed: u64,
    ) {
        let number = |value: &dyn std::fmt::Display| value.to_string().parse::<f64>().unwrap();
        let (mass, columns) = (self.masses(), self.shape[1]);
        let plan = match answer
            .unwrap_or_else(|error| panic!("seed {seed}: {error}"))
            .outcome
        {
            MatrixOutcome::Optimal(plan) => plan,
            MatrixOutcome::Infeasible(shortage) => {
                assert_eq!(expected, None, "seed {seed}: {}", shortage.message);
                let sets = [shortage.rows, shortage.columns];
                let totals = [0, 1].map(|side| {
                    sets[side]
                        .iter()
                        .map(|&member| mass[side][member as usize - 1])
                        .sum::<f64>()
                });
                let side = usize::from(totals[1] > totals[0]);
                assert!(
                    !self.may_stay()[side] && totals[0] != totals[1],
                    "seed {seed}"
                );
                for place in (0..self.cost.len()).filter(|&place| self.cost[place] != INF) {
                    let has = |side: usize| {
                        sets[side].contains(&([place / columns, place % columns][side] as i32 + 1))
                    };
                    assert!(!has(side) || has(1 - side), "seed {seed}");
                }
                return;
            }
            MatrixOutcome::Stopped => panic!("seed {seed}: stopped"),
        };
        let potential = [plan.row_potentials(), plan.column_potentials()].map(|values| {
            values
                .iter()
                .map(|value| self.sign() * number(value))
                .collect::<Vec<_>>()
        });
        let noise = 1e-9
            * potential
                .iter()
                .flatten()
                .fold(0.0, |most, value| value.abs().max(most));
        let reduced = |row: usize, column: usize| {
            let terms = [
                self.sign() * self.cost[row * columns + column],
                -potential[0][row],
                -potential[1][column],
            ];
            (
                terms.iter().sum::<f64>(),
                noise + 1e-9 * terms.iter().map(|term| term.abs()).sum::<f64>(),
            )
        };
        for place in (0..self.cost.len()).filter(|&place| self.cost[place] != INF) {
            let (reduced, tolerance) = reduced(place / columns, place % columns);
            assert!(reduced >= -tolerance, "seed {seed}: {reduced}");
        }
        let (mut left, mut objective, mut size) = (mass.clone(), 0.0, 0.0);
        for (row, column, flow) in plan.pairs() {
            let (row, column, flow) = (row as usize - 1, column as usize - 1, number(&flow));
            let ((reduced, tolerance), cost) =
                (reduced(row, column), self.cost[row * columns + column]);
            assert!(
                flow > 0.0 && cost != INF && reduced <= tolerance,
                "seed {seed}"
            );
            (left[0][row], left[1][column]) = (left[0][row] - flow, left[1][column] - flow);
            (objective, size) = (objective + cost * flow, size + (cost * flow).abs());
        }
        assert!(plan.pairs().len() <= self.shape[0] + columns, "seed {seed}");
        let slack = 1e-9 * mass.iter().flatten().fold(0.0, |most, mass| mass.max(most));
        for side in 0..2 {
            let level = potential[side].iter().copied().fold(-INF, f64::max);
            assert!(
                !self.may_stay()[side] || self.may_stay()[1 - side] || level <= 0.0,
                "seed {seed}"
            );
            for (&left, &potential) in left[side].iter().zip(&potential[side]) {
                let may_stay = self.may_stay()[side] && potential >= level - noise;
                assert!(
                    left >= -slack && (left <= slack || may_stay),
                    "seed {seed}: {left}"
                );
            }
        }
        // Rounding in the masses may be charged at the dearest pair.
        let dearest = self
            .cost
            .iter()
            .filter(|&&cost| cost != INF)
            .fold(0.0, |most, cost| cost.abs().max(most));
        let is_whole = mass.iter().flatten().all(|mass| mass.fract() == 0.0);
        let tolerance = 2e-9 * size
            + if is_whole {
                0.0
            } else {
                1e-4 * slack * dearest
            };
        for value in [
            objective,
            expected.unwrap_or_else(|| panic!("seed {seed}: feasible")),
        ] {
            let found = number(&plan.objective());
            assert!(
                (found - value).abs() <= tolerance,
                "seed {seed}: {found}, not {value}"
            );
        }
    }
}

fn compare(count: u64, most: usize, options: &[&str]) {
    let setting = |name: &str| {
        std::env::var(name)
            .ok()
            .map(|text| text.parse::<u64>().unwrap())
    };
    let first = setting("MCFLOW_SEED").unwrap_or(0);
    for seed in
        first..first + setting("MCFLOW_PROBLEMS").map_or(count, |problems| problems * count / 1000)
    {
        let random = &mut SmallRng::seed_from_u64(seed);
        let mut case = draw(random, most, seed % 5 < 2);
        if seed % 5 == 2 {
            case.cost
                .iter_mut()
                .for_each(|cost| *cost = f64::from(*cost as f32));
        }
        let (expected, more) = (
            case.reference(),
            options[random.random_range(0..options.len())],
        );
        match (seed % 5, &case.mass) {
            (0, _) => case.verify(
                case.solve(random, more, |x| x as i32, |x| x as i32),
                expected,
                seed,
            ),
            (1, _) => case.verify(
                case.solve(random, more, |x| x as i64, |x| x as i64),
                expected,
                seed,
            ),
            (2, _) => case.verify(
                case.solve(random, more, |x| x as f32, |x| x),
                expected,
                seed,
            ),
            (3, Some([supply, demand])) => {
                let fill = |row: i32, first: i32, cost: &mut [f64]| {
                    let place = (row as usize - 1) * case.shape[1] + first as usize - 1;
                    cost.copy_from_slice(&case.cost[place..][..cost.len()]);
                    ControlFlow::Continue(())
                };
                let answer =
                    mcflow::transport_callback(1, fill, supply, demand, &case.options(more));
                case.verify(answer, expected, seed);
            }
            _ => case.verify(case.solve(random, more, |x| x, |x| x), expected, seed),
        }
    }
}

#[test]
fn small_matrices_agree_with_the_general_solver() {
    // A time limit keeps the smallest assignments from their own short cut.
    compare(2000, 12, &["", "time-limit=1000"]);
}

#[test]
fn large_matrices_agree_with_the_general_solver() {
    compare(30, 300, &[""]);
}

#[test]
fn named_algorithms_solve_matrices() {
    let options = [
        "algorithm=simplex",
        "algorithm=cost-scaling",
        "algorithm=relaxation",
        "column-generation=off",
    ];
    compare(200, 50, &options);
    let matrix = Matrix::by_rows(2, 2, &[1, 2, 3, 5]);
    let answer = mcflow::assign(&matrix, &"algorithm=cost-scaling".parse().unwrap()).unwrap();
    assert_eq!(answer.statistics.method(), "cost-scaling");
}

#[test]
fn costs_that_doubles_round_are_exact() {
    const BIG: i64 = 1 << 61;
    let random = &mut SmallRng::seed_from_u64(1);
    for (side, text) in [(3, ""), (90, ""), (40, "maximize=on")] {
        let small: Vec<i64> = (0..side * side)
            .map(|_| random.random_range(0..200))
            .collect();
        let big: Vec<i64> = (0..side * side)
            .map(|place| {
                small[place] + [BIG, -BIG, 0][place % side % 3] + [BIG, -BIG, 0][place / side % 3]
            })
            .collect();
        let [small, big] = [small, big].map(|cost| {
            match mcflow::assign(&Matrix::by_rows(side, side, &cost), &text.parse().unwrap())
                .unwrap()
                .outcome
            {
                MatrixOutcome::Optimal(plan) => {
                    plan.objective().to_string().parse::<i128>().unwrap()
                }
                outcome => panic!("{outcome:?}"),
            }
        });
        assert_eq!(big, small + 2 * i128::from(BIG) * (side % 3 == 1) as i128);
    }
}

#[test]
fn faults_name_their_place() {
    let options = Options::default();
    let message =
        |answer: Result<MatrixAnswer<f64>, Error>| match answer.map(|answer| answer.outcome) {
            Ok(MatrixOutcome::Infeasible(shortage)) => shortage.message,
            Err(Error::Argument(message)) => message,
            other => panic!("{other:?}"),
        };
    for side in [3, 200] {
        for bad in [f64::NAN, -INF] {
            let mut cost: Vec<f64> = (0..side * side)
                .map(|place| (place * place % 97) as f64)
                .collect();
            cost[side + 2] = bad;
            let (ones, mut some) = (vec![1.0; side], vec![1.0; side]);
            (some[0], some[2]) = (2.0, 0.0);
            let matrix = Matrix::by_columns(side, side, &cost);
            let transport = |supply| mcflow::transport(&matrix, supply, &ones, &options);
            for answer in [
                mcflow::assign(&matrix, &options),
                transport(&ones),
                transport(&some),
            ] {
                assert!(message(answer).starts_with(&format!("row 2, column 1: cost is {bad}")));
            }
        }
    }
    let matrix = Matrix::by_rows(3, 3, &[1.0, INF, INF, 2.0, INF, INF, 3.0, 4.0, 5.0]);
    let transport = |supply: &[f64]| {
        message(mcflow::transport(
            &matrix,
            supply,
            &[1.0, 1.0, 2.0],
            &options,
        ))
    };
    assert!(transport(&[1.0, -1.0, 4.0]).starts_with("row 1: supply is -1"));
    assert_eq!(
        transport(&[1.0]),
        "supply has 1 entries, but there are 3 rows"
    );
    assert_eq!(
        transport(&[1.0, 0.0, 4.0]),
        "the supplies of rows 0, 2 sum to 5, but all demands to 4"
    );
    assert!(
        [
            "rows 0, 1 can be paired only with column 0",
            "columns 1, 2 can be paired only with row 2"
        ]
        .contains(&&*message(mcflow::assign(&matrix, &options)))
    );
    let stepped = |row_step| message(mcflow::assign(&Matrix { row_step, ..matrix }, &options));
    assert_eq!(
        stepped(0),
        "row_step is 0, which no array of 3 rows can have"
    );
    assert_eq!(
        stepped(4),
        "cost has 9 entries, but the shape and the steps reach 11"
    );
}

/// The objective of a case in doubles, once it is verified.
fn verified(case: &Case, more: &str) -> f64 {
    let answer = case.solve(&mut SmallRng::seed_from_u64(0), more, |x| x, |x| x);
    let objective = match answer.as_ref().map(|answer| &answer.outcome) {
        Ok(MatrixOutcome::Optimal(plan)) => plan.objective(),
        other => panic!("{other:?} under '{more}'"),
    };
    case.verify(answer, case.reference(), 0);
    objective
}

fn transport_case(cost: &[f64], mass: [&[f64]; 2], balance: &'static str) -> Case {
    Case {
        shape: mass.map(<[f64]>::len),
        cost: cost.to_vec(),
        mass: Some(mass.map(<[f64]>::to_vec)),
        balance,
        maximize: false,
    }
}

#[test]
fn costs_below_the_sweeps_tolerance_still_count() {
    let cost = [1e-227, 0.0, 0.0, 1e-303, 3e-303, 0.0];
    let case = transport_case(&cost, [&[0.125, 0.5, 0.375], &[0.75, 0.25]], "exact");
    assert!((verified(&case, "") / 7.5e-304 - 1.0).abs() < 1e-9);
}

#[test]
fn a_tiny_mass_pays_its_huge_cost() {
    // The cheap row has far too little for the second column, though both round to one unit.
    let mass: [&[f64]; 2] = [&[0.25, 0.75, 2e-64], &[1.0, 5e-21, 2e-116]];
    for (cost, expected) in [
        (
            [1e99, 2e142, 0.0, 3e-27, 1e182, 2e-63, 1e-91, 3e58, 0.0],
            1e122,
        ),
        ([1.0, 1e40, 1.0, 2.0, 3e40, 1.0, 1.0, 1.0, 5.0], 5e19),
    ] {
        let objective = verified(&transport_case(&cost, mass, "exact"), "");
        assert!((objective / expected - 1.0).abs() < 1e-9, "{objective}");
    }
}

#[test]
fn levelled_potentials_prove_a_thin_assignment() {
    for seed in 0..12 {
        let random = &mut SmallRng::seed_from_u64(seed);
        let shape = [[20, 1000], [250, 1], [2, 3000]][seed as usize % 3];
        let [from, to] =
            shape.map(|count| (0..count).map(|_| random.random()).collect::<Vec<f64>>());
        let cost = from
            .iter()
            .flat_map(|a| to.iter().map(move |b| (a - b).powi(2)));
        let case = Case {
            shape,
            cost: cost.collect(),
            mass: None,
            balance: "exact",
            maximize: false,
        };
        verified(
            &case,
            ["algorithm=simplex", "column-generation=off"][seed as usize % 2],
        );
    }
}

/// The last column can be served only by the slack of rows that have next to nothing.
#[test]
fn supply_that_stays_is_at_the_highest_potential() {
    let cost = [
        [
            321673.9971812548,
            INF,
            234855.15523638125,
            247230.97316084165,
            726596.1259785953,
            INF,
            207771473.2366428,
        ],
        [
            95883.56429611887,
            10644.416574954425,
            9064.37075916683,
            21440.286741250355,
            INF,
            32089.796722831466,
            INF,
        ],
        [
            92381.09875305745,
            7142.542636856848,
            5561.569519355922,
            17937.909184318763,
            497302.78763064364,
            28586.640153250293,
            INF,
        ],
        [
            INF,
            31007544.021318812,
            INF,
            31018339.801552657,
            31497704.893869486,
            31028989.472751368,
            238542581.74874547,
        ],
    ];
    let supply = [
        6.254643352492009e-23,
        3.957406539240819e-15,
        2.0,
        7.286752014489049e-44,
    ];
    let demand = [
        1.8595045503388974e-08,
        1.401298464324817e-45,
        5.031694503282368e-29,
        0.9999999403953552,
        4.9618296138476126e-09,
        2.8154378384215306e-08,
        3.3176935455630704e-14,
    ];
    let case = transport_case(cost.as_flattened(), [&supply, &demand], "surplus");
    for more in ["", "algorithm=simplex", "algorithm=cost-scaling"] {
        assert!((verified(&case, more) - 17937.91311).abs() < 1e-5);
    }
}

#[test]
fn a_mass_that_rounding_loses_leaves_a_proof() {
    let cost = [
        -4740920.39379369,
        -2.486911002468103e-9,
        INF,
        -49809.45372360401,
    ];
    let case = transport_case(&cost, [&[1.0, 1e-114], &[1e-101, 1.0]], "surplus");
    assert_eq!(verified(&case, "algorithm=simplex"), cost[1]);
}

/// Traces of flow between tiny masses join columns to the supply that stays.
#[test]
fn a_partial_transport_moves_all_that_it_can() {
    for seed in 0..100 {
        let random = &mut SmallRng::seed_from_u64(seed);
        let cost: Vec<f64> = (0..16 * 36)
            .map(|_| [0.0, 1.0, 2.0, INF][random.random_range(0..4)])
            .collect();
        let [supply, demand] = [16, 36].map(|count| {
            let centre: f64 = random.random();
            let bell = |bin| (-300.0 * (f64::from(bin) / f64::from(count) - centre).powi(2)).exp();
            (0..count).map(bell).collect::<Vec<f64>>()
        });
        verified(
            &transport_case(&cost, [&supply, &demand], "partial"),
            "algorithm=simplex",
        );
    }
}
