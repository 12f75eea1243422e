//! Phase unwrapping. The nodes are the cells between pixels and one outside node; a cell's supply
//! is the sum of the wrapped phase differences around it, in turns.

use std::f64::consts::TAU;

use crate::formats::generate::arithmetic::sin_turns;
use crate::formats::generate::parameter::count;
use crate::formats::generate::{Family, Network, Random, Result};

#[derive(Debug, clap::Args)]
pub(crate) struct Phase {
    /// The image's width and height in pixels
    #[arg(long, default_value_t = 256, value_parser = count(2))]
    side: usize,
}

impl Family for Phase {
    fn build(&self, random: &mut Random, network: &mut Network) -> Result {
        let side = self.side;
        let outside = (side - 1).saturating_pow(2);
        network.set_nodes(outside.saturating_add(1))?;
        let wave: Vec<f64> = (0..side)
            .map(|at| sin_turns(3.0 * at as f64 / side as f64))
            .collect();
        let noise = |x: usize, y: usize| 0.75 + 0.65 * wave[x] * wave[y];
        let pixels = || (0..side).flat_map(|y| (0..side).map(move |x| (x, y)));
        let turns: Vec<f64> = pixels()
            .map(|(x, y)| (0.3 * x as f64 + noise(x, y) * random.normal()) / TAU)
            .collect();
        // The cell above and to the left of a pixel.
        let cell = |x: usize, y: usize| {
            let inside = (1..side).contains(&x) && (1..side).contains(&y);
            if inside {
                (y - 1) * (side - 1) + x - 1
            } else {
                outside
            }
        };

        for (pixel, (x, y)) in pixels().enumerate() {
            let cost = (10.0 / (noise(x, y) * noise(x, y))).ceil() as i64;
            // The step to the next pixel, and the cells on its left and right hand.
            let across = (x + 1 < side).then(|| (1, cell(x + 1, y), cell(x + 1, y + 1)));
            let down = (y + 1 < side).then(|| (side, cell(x + 1, y + 1), cell(x, y + 1)));
            for (step, left, right) in across.into_iter().chain(down) {
                // Plain differences cancel around a cell, which leaves what wrapping takes off.
                network.ship(
                    left,
                    right,
                    (turns[pixel + step] - turns[pixel]).round() as i64,
                );
                network.arc(left, right, 1000, cost)?;
                network.arc(right, left, 1000, cost)?;
            }
        }
        Ok(())
    }
}
