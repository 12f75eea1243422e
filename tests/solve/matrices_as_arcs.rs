//! Matrices that arrive as arcs are recognised, in every guise, and agree with the plain simplex.

use crate::problem::Problem;
use mcflow::{Network, Number, Outcome};
use rand::{Rng, SeedableRng, rngs::SmallRng, seq::SliceRandom};

/// The objective, and whether the log says that a matrix was found, and not in fixed point.
fn solve<T: Number>(
    arcs: &[(usize, usize, T, T)],
    supply: &[T],
    options: &str,
) -> (Option<f64>, bool) {
    struct Log(bool, bool);
    impl mcflow::Observer for Log {
        fn log(&mut self, line: &str) {
            self.0 |= line.contains("form a matrix");
            self.1 |= line.contains("in units of");
        }
    }
    let network = Network {
        nodes: supply.len(),
        base: 1,
        tail: &arcs.iter().map(|arc| arc.0 as i32 + 1).collect::<Vec<_>>(),
        head: &arcs.iter().map(|arc| arc.1 as i32 + 1).collect::<Vec<_>>(),
        lower: None,
        upper: Some(&arcs.iter().map(|arc| arc.2).collect::<Vec<_>>()),
        cost: &arcs.iter().map(|arc| arc.3).collect::<Vec<_>>(),
        supply: Some(supply),
    };
    let (options, mut log) = (
        format!("verbose=on {options}").parse().unwrap(),
        Log(false, false),
    );
    match mcflow::solve_observed(&network, &options, &mut log)
        .unwrap()
        .outcome
    {
        Outcome::Optimal(solution) => (
            solution.objective().to_string().parse().ok(),
            log.0 && !log.1,
        ),
        _ => (None, log.0),
    }
}

#[test]
fn matrices_in_every_guise_are_recognised() {
    let mut missed = Vec::new();
    for seed in 0..42 {
        let random = &mut SmallRng::seed_from_u64(seed);
        let [rows, columns] = [[45, 270], [270, 45], [120, 120]][random.random_range(0..3)];
        let (source, sink, most) = (
            rows + columns,
            rows + columns + 1,
            [1, 30][random.random_range(0..2)],
        );
        let mut mass: Vec<i64> = (0..source).map(|_| random.random_range(1..=most)).collect();
        let point: Vec<i64> = (0..source).map(|_| random.random_range(0..1000)).collect();
        let totals = [&mass[..rows], &mass[rows..]].map(|side| side.iter().sum::<i64>());
        let (flow, guise) = (totals[0].min(totals[1]), seed % 7);
        let mut arcs = Vec::new();
        for (row, column) in
            (0..rows).flat_map(|row| (rows..source).map(move |column| (row, column)))
        {
            let cost = (point[row] - point[column]).pow(2) + random.random_range(-50..5000);
            arcs.push((row, column, most, cost));
        }
        match random.random_range(0..4) {
            0 => arcs.sort_by_key(|arc| arc.1),
            1 => {
                // Some arcs are missing, some are doubled and some are closed.
                arcs.shuffle(random);
                (0..500).for_each(|arc| {
                    arcs[arc] = (
                        arcs[arc + 500].0,
                        arcs[arc + 500].1,
                        most * (arc as i64 % 2),
                        arcs[arc].3,
                    )
                });
            }
            _ => {}
        }
        if guise == 3 {
            // A row and a column without arcs, and one of each with a single arc.
            arcs.retain(|arc| arc.0 != 0 && arc.1 != rows && (arc.0 == 1) == (arc.1 == rows + 1));
        }
        let mut supply = vec![0; sink + 1];
        if guise < 3 {
            if guise == 0 {
                mass[if totals[0] < totals[1] { 0 } else { rows }] += (totals[0] - totals[1]).abs();
            }
            (0..source)
                .for_each(|node| supply[node] = if node < rows { mass[node] } else { -mass[node] });
        } else {
            arcs.splice(
                0..0,
                (0..rows).map(|row| (source, row, mass[row], (guise as i64 % 2) * point[row])),
            );
            arcs.extend((rows..source).map(|column| (column, sink, mass[column], 0)));
            match guise {
                3 => (supply[source], supply[sink]) = (flow / 2, -flow / 2),
                4 => (supply[source], supply[sink]) = (flow, -flow),
                _ => arcs.push((
                    sink,
                    source,
                    i64::MAX,
                    [-3000, -100_000_000][guise as usize - 5],
                )),
            }
        }
        let options = ["", "balance=surplus", "maximize=on balance=partial"]
            .get(guise as usize)
            .unwrap_or(&"");
        let (expected, _) = solve(
            &arcs,
            &supply,
            &format!("{options} algorithm=simplex column-generation=off"),
        );
        let (found, is_recognised) = solve(&arcs, &supply, options);
        assert_eq!(found, expected, "seed {seed}");
        if !is_recognised && expected.is_some() && guise != 2 {
            missed.push((seed, rows, most));
        }

        let real = |whole: i64| {
            if whole == i64::MAX {
                f64::INFINITY
            } else {
                whole as f64 / 7.0
            }
        };
        let arcs: Vec<_> = arcs
            .iter()
            .map(|arc| (arc.0, arc.1, real(arc.2), real(arc.3)))
            .collect();
        let (found, _) = solve(
            &arcs,
            &supply.into_iter().map(real).collect::<Vec<_>>(),
            options,
        );
        let [found, expected] =
            [found.map(|found| found * 49.0), expected].map(|value| value.unwrap_or(0.0));
        assert!(
            (found - expected).abs() <= 1e-8 * expected.abs(),
            "seed {seed}: {found}, not {expected}"
        );
    }
    assert_eq!(missed, []);
}

#[test]
fn images_in_three_layers_are_recognised() {
    const SIDE: usize = 19;
    const PIXELS: usize = SIDE * SIDE;
    for seed in 0..3 {
        let random = &mut SmallRng::seed_from_u64(seed);
        let mut light: Vec<i64> = (0..PIXELS)
            .map(|_| random.random_range(-5..30).max(0))
            .collect();
        let mut supply = light.clone();
        light.shuffle(random);
        supply.extend(
            [0; PIXELS]
                .into_iter()
                .chain(light.iter().map(|light| -light)),
        );
        // The last seed's capacities bind, so the general solver must take over.
        let (mut arcs, upper) = (Vec::new(), if seed == 2 { 29 } else { 10_000 });
        for (pixel, to) in (0..PIXELS).flat_map(|pixel| (0..SIDE).map(move |to| (pixel, to))) {
            let (x, y) = (pixel / SIDE, pixel % SIDE);
            arcs.push((
                pixel,
                PIXELS + to * SIDE + y,
                upper,
                x.abs_diff(to).pow(2) as i64,
            ));
            arcs.push((
                PIXELS + pixel,
                2 * PIXELS + x * SIDE + to,
                upper,
                y.abs_diff(to).pow(2) as i64 - 3,
            ));
        }
        arcs.shuffle(random);
        let (expected, _) = solve(&arcs, &supply, "algorithm=simplex");
        assert_eq!(solve(&arcs, &supply, ""), (expected, true));
    }
}

const INF: f64 = f64::INFINITY;

/// Masses that sum to one, up to rounding.
fn shares(count: usize, random: &mut SmallRng) -> Vec<f64> {
    let masses: Vec<f64> = (0..count).map(|_| random.random()).collect();
    let total: f64 = masses.iter().sum();
    masses.iter().map(|mass| mass / total).collect()
}

/// An unlimited arc from each of `side` rows to each of as many columns.
fn complete(
    side: usize,
    mut cost: impl FnMut(usize, usize) -> f64,
) -> Vec<(usize, usize, f64, f64)> {
    let pairs = (0..side * side).map(|place| (place / side, place % side));
    pairs
        .map(|(row, column)| (row, side + column, INF, cost(row, column)))
        .collect()
}

/// Returns whether a matrix was found.
fn agrees_with_simplex(arcs: &[(usize, usize, f64, f64)], supply: &[f64]) -> bool {
    let expected = solve(arcs, supply, "algorithm=simplex").0.unwrap();
    let (found, is_recognised) = solve(arcs, supply, "");
    let is_close = |found: f64| (found - expected).abs() <= 1e-9 * expected.abs();
    assert!(found.is_some_and(is_close), "{found:?}, not {expected}");
    is_recognised
}

#[test]
fn real_costs_of_any_scale_are_proved() {
    for (seed, unit) in (0..).zip([1e-300, 1e-285, 1e17, 1e200, 1e200, 1e303]) {
        let random = &mut SmallRng::seed_from_u64(seed);
        let arcs = complete(104, |row, column| (row * column) as f64 * unit);
        let mut supply = shares(104, random);
        supply.extend(shares(104, random).iter().map(|mass| -mass));
        agrees_with_simplex(&arcs, &supply);
    }
}

#[test]
fn small_costs_decide_beside_a_big_m_that_is_paid() {
    const SIDE: usize = 104;
    let small_part = |seed: u64, big: f64| {
        let random = &mut SmallRng::seed_from_u64(seed);
        let mut problem = Problem::new(&[[1.0; SIDE], [-1.0; SIDE]].concat(), &[]);
        // Three rows compete for one column.
        for (tail, head, upper, cost) in complete(SIDE, |row, column| match (row, column) {
            (..3, 0) => 1.0,
            _ if row < 3 || random.random() => big,
            _ => random.random(),
        }) {
            problem.add((tail as i32 + 1, head as i32 + 1, 0.0, upper, cost));
        }
        let solution = problem.optimum("");
        let terms = solution.flows().zip(&problem.cost);
        terms.map(|(flow, cost)| flow * (cost % big)).sum::<f64>()
    };
    for (seed, big) in (0..).zip([1e14, 1e16, 1e18, 1e30]) {
        assert!((small_part(seed, big) - small_part(seed, 1e3)).abs() < 1e-8);
    }
}

#[test]
fn capacities_far_above_the_flow_do_not_round_it() {
    let random = &mut SmallRng::seed_from_u64(1);
    let mut arcs = complete(104, |_, _| 1.0 + random.random::<f64>());
    arcs.extend((0..104).map(|row| (208, row, 1e9 * random.random::<f64>(), 0.0)));
    let mut supply = vec![0.0; 104];
    supply.extend(shares(104, random).iter().map(|mass| -mass).chain([1.0]));
    agrees_with_simplex(&arcs, &supply);
}

#[test]
fn terminal_capacities_that_sum_to_the_flow_within_rounding_form_a_matrix() {
    for (seed, miss) in (0..).zip([0.0, 0.0, 0.0, 2e-16, -2e-16, 1e-14, -1e-14]) {
        let random = &mut SmallRng::seed_from_u64(seed);
        let mut arcs = complete(104, |_, _| random.random());
        for (member, mass) in shares(104, random).into_iter().enumerate() {
            arcs.push((208, member, mass * (1.0 + miss), 0.0));
        }
        for (member, mass) in shares(104, random).into_iter().enumerate() {
            arcs.push((104 + member, 209, mass, 0.0));
        }
        let supply = [&[0.0; 208][..], &[1.0, -1.0]].concat();
        assert!(agrees_with_simplex(&arcs, &supply), "seed {seed}");
    }
}

#[test]
fn a_real_matrix_with_surplus_is_recognised() {
    for seed in 0..12 {
        let random = &mut SmallRng::seed_from_u64(seed);
        let [rows, columns] = [[270, 45], [120, 100], [60, 200]][seed as usize % 3];
        let mut mass = |node: usize| match seed % 2 == 0 && rows > columns {
            true => 1.0,
            false if node < rows => random.random_range(0.0..20.0),
            false => random.random_range(0.5..1.5),
        };
        let supply = Vec::from_iter(
            (0..rows + columns).map(|node| if node < rows { mass(node) } else { -mass(node) }),
        );
        let pairs = (0..rows).flat_map(|row| (rows..rows + columns).map(move |end| (row, end)));
        let mut arcs = Vec::from_iter(
            pairs.map(|(tail, head)| (tail, head, f64::INFINITY, random.random_range(-1.0..9.0))),
        );
        if seed >= 6 {
            arcs.shuffle(random);
        }
        let (found, is_matrix) = solve(&arcs, &supply, "balance=surplus");
        let plain = solve(&arcs, &supply, "balance=surplus algorithm=simplex").0;
        let (found, plain) = (found.unwrap(), plain.unwrap());
        assert!(is_matrix, "seed {seed}");
        assert!((found - plain).abs() <= 1e-9 * plain.abs(), "seed {seed}");
    }
}
