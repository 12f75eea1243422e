//! The sizes and statistics that define the families.

use std::collections::HashSet;

use super::Problem;

#[test]
fn the_presets_have_their_published_sizes() {
    for (words, size) in [
        ("netgen --preset 8 --nodes 1024", (1024, 8192)),
        ("netgen --preset sr --nodes 256", (256, 4096)),
        ("netgen --preset hi --nodes 256", (256, 2048)),
        ("goto --preset 8 --nodes 2048", (2048, 16384)),
        ("goto --preset 16 --nodes 256", (256, 4096)),
        ("goto --preset i --nodes 512", (512, 512 * 22)),
        ("goto --preset sr --nodes 512", (512, 11585)),
        ("torus --preset 30x30", (900, 9000)),
        ("torus --preset 180x5", (900, 9000)),
        ("grid --preset long --nodes 512", (514, 1008)),
        ("grid --preset wide --nodes 512", (514, 1040)),
        ("mesh --side 16 --reach 4", (256, 2048)),
        ("rlg --rows 32", (2050, 6113)),
        ("capt --sources 50", (102, 2601)),
        ("assignment --sources 100", (200, 1600)),
        ("transport --sources 30", (60, 900)),
        ("phase --side 10", (82, 360)),
    ] {
        assert_eq!(Problem::generate(words).size(), size, "{words}");
    }
}

#[test]
fn netgen_has_distinct_arcs_from_non_sinks_to_non_sources() {
    let problem = Problem::generate("netgen --preset hi --nodes 256");
    assert_eq!(problem.total_supply(), 256 * 256 / 16);
    assert!(problem.supply[..64].iter().all(|&supply| supply > 0));
    assert!(problem.supply[64..192].iter().all(|&supply| supply == 0));
    let ends: HashSet<_> = problem.tail.iter().zip(&problem.head).collect();
    assert_eq!(ends.len(), problem.tail.len());
    assert!((ends.into_iter()).all(|(&tail, &head)| tail <= 192 && head > 64 && tail != head));
}

#[test]
fn goto_has_the_layout_of_the_public_generator() {
    let problem = Problem::generate("goto --nodes 2048");
    // Four arcs along a row of 146 nodes, then two down the column.
    assert_eq!(problem.head[..6], [2, 3, 4, 5, 147, 293]);
    assert_eq!(problem.supply[146 * 14 - 1], -problem.total_supply());
}

#[test]
fn a_grid_ships_its_maximum_flow() {
    for seed in 0..60 {
        let (rows, columns) = (1 + seed % 7, 2 + seed % 5);
        let mut problem = Problem::generate(&format!(
            "grid --rows {rows} --columns {columns} --seed {seed}"
        ));
        assert!(problem.optimum().is_some());
        problem.supply[rows * columns] += 1;
        problem.supply[rows * columns + 1] -= 1;
        assert!(problem.optimum().is_none(), "seed {seed}");
    }
}

#[test]
fn the_gap_sets_the_density_of_a_timetable() {
    for (gap, density) in [(9999, 0.45), (68, 0.045)] {
        let (nodes, arcs) =
            Problem::generate(&format!("vehicles --trips 600 --max-gap {gap}")).size();
        assert_eq!(nodes, 1201);
        let found = (arcs - 1200) as f64 / 360_000.0;
        assert!((found / density - 1.0).abs() < 0.15, "{found}");
    }
}

#[test]
fn about_one_cell_in_twenty_has_a_residue() {
    let supply = Problem::generate("phase --side 100").supply;
    let residues = supply.iter().filter(|&&supply| supply != 0).count();
    assert!((400..600).contains(&residues), "{residues}");
}

#[test]
fn capt_hides_the_flow_that_its_distribution_names() {
    // With no slack, the lower bounds sum to the hidden flow.
    for (distribution, per_arc) in [(1, 50.0), (2, 50.0), (3, 25.0)] {
        let words =
            format!("capt --sources 100 --flow 5000 --interval 0 --distribution {distribution}");
        let found = Problem::generate(&words).lower.iter().sum::<i64>() as f64 / 10000.0;
        assert!((found / per_arc - 1.0).abs() < 0.2, "{words}: {found}");
    }
}
