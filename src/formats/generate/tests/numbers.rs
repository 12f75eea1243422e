//! The portable arithmetic and the neighbour search, against plain versions.

use std::f64::consts::TAU;

use super::Random;
use crate::formats::generate::arithmetic::{ln, root, sin_turns};
use crate::formats::generate::plane::{Neighbours, Point, scatter};

#[test]
fn the_elementary_functions_agree_with_the_system() {
    let mut random = Random::new(1);
    for degree in 1..200 {
        let x = random.fraction();
        assert!((ln(x) - x.ln()).abs() < 1e-13);
        assert!((sin_turns(9.0 * x) - (9.0 * TAU * x).sin()).abs() < 1e-12);
        assert!((root(1.0 / x, degree).powi(degree as i32) * x - 1.0).abs() < 1e-12);
    }
    assert_eq!(root(4096.0, 3), 16.0);
}

#[test]
fn the_cells_find_the_nearest_points() {
    let mut random = Random::new(1);
    let points = scatter(&mut random, 300, 50.0);
    let index = Neighbours::new(&points, 50.0);
    for count in [1, 2, 7, 40, 300, 301] {
        let centre = Point::random(&mut random, 50.0);
        let distances = points.iter().map(|&point| centre.distance(point));
        let mut all: Vec<_> = distances.enumerate().collect();
        all.sort_by(|a, b| a.1.total_cmp(&b.1));
        all.truncate(count);
        assert_eq!(index.nearest(centre, count), all);
    }
}
