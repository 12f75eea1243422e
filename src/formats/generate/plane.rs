//! Points in the plane, and the search for their near neighbours.

use super::Random;

#[derive(Clone, Copy)]
pub(super) struct Point {
    pub(super) x: f64,
    pub(super) y: f64,
}

impl Point {
    pub(super) fn random(random: &mut Random, side: f64) -> Self {
        Self {
            x: side * random.fraction(),
            y: side * random.fraction(),
        }
    }

    /// Moved by normal noise, but kept within the square.
    pub(super) fn jittered(self, random: &mut Random, deviation: f64, side: f64) -> Self {
        Self {
            x: (self.x + deviation * random.normal()).clamp(0.0, side),
            y: (self.y + deviation * random.normal()).clamp(0.0, side),
        }
    }

    pub(super) fn squared_distance(self, other: Self) -> f64 {
        let (dx, dy) = (self.x - other.x, self.y - other.y);
        dx * dx + dy * dy
    }

    pub(super) fn distance(self, other: Self) -> f64 {
        self.squared_distance(other).sqrt()
    }
}

/// `count` uniform points in a square.
pub(super) fn scatter(random: &mut Random, count: usize, side: f64) -> Vec<Point> {
    (0..count).map(|_| Point::random(random, side)).collect()
}

/// The side of a square in which `count` points lie about 100 apart.
pub(super) fn side_for(count: usize) -> f64 {
    100.0 * (count as f64).sqrt()
}

/// Points of a square, sorted into cells that hold a few each.
pub(super) struct Neighbours<'a> {
    points: &'a [Point],
    cells: Vec<Vec<usize>>,
    across: usize,
    cell_side: f64,
}

impl<'a> Neighbours<'a> {
    pub(super) fn new(points: &'a [Point], side: f64) -> Self {
        let across = (points.len() / 4).isqrt().max(1);
        let mut index = Self {
            points,
            cells: vec![Vec::new(); across * across],
            across,
            cell_side: side / across as f64,
        };
        for (number, point) in points.iter().enumerate() {
            let cell = index.band(point.y) * across + index.band(point.x);
            index.cells[cell].push(number);
        }
        index
    }

    /// The cast takes negative coordinates to band 0.
    fn band(&self, coordinate: f64) -> usize {
        ((coordinate / self.cell_side) as usize).min(self.across - 1)
    }

    /// The `count` points nearest to `centre`, or all if there are fewer, with their distances.
    pub(super) fn nearest(&self, centre: Point, count: usize) -> Vec<(usize, f64)> {
        let mut found = Vec::new();
        let mut radius = self.cell_side;
        while found.len() < count.min(self.points.len()) {
            found.clear();
            let (left, right) = (self.band(centre.x - radius), self.band(centre.x + radius));
            for row in self.band(centre.y - radius)..=self.band(centre.y + radius) {
                let cells = self.cells[row * self.across..][left..=right].iter();
                let points = cells
                    .flatten()
                    .map(|&at| (at, centre.distance(self.points[at])));
                found.extend(points.filter(|&(_, distance)| distance <= radius));
            }
            radius *= 1.5;
        }
        found.sort_by(|a, b| a.1.total_cmp(&b.1));
        found.truncate(count);
        found
    }
}
