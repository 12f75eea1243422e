//! Testing that a pricer offers every negative arc, when the answer depends on it.
//!
//! A stored arc that is full or closed stays negative. If the last round brought only such arcs, a
//! pricer that offers only its best may have better ones behind them, and no potentials are sure to
//! draw those out. So it is called with random potentials, under which about half of its arcs are
//! negative. One that chooses among them soon leaves out an arc that it is known to have.

use super::ledger::{self, Ledger};
use super::offers::Goal;
use super::{Pricer, withheld};
use crate::base::context::Context;
use crate::base::memory;
use crate::model::store::ArcData;
use crate::model::{Interruption, Model};
use crate::number::amount::Amount;
use crate::problem::network::Number;

/// The heights that a random potential may take.
const LEVELS: usize = 64;
/// A choice between two arcs shows in one probe in six, however many other arcs come back.
const MOST_PROBES: u64 = 64;
/// Probing ends early when this many known arcs have come back as they should, and one call has
/// brought `CROWD` arcs at each end of each repeated arc, so that no choice is made there. The first
/// probe does not count, as the ledger then holds only arcs that the pricer chose together.
const ENOUGH_RETURNS: usize = 1000;
const CROWD: u32 = 4;
/// It also ends after this many probes, once they have taken this much work.
const FEWEST_PROBES: u64 = 16;
const ENOUGH_WORK: u64 = 50_000_000;

impl<T: Number> Model<T> {
    /// Fails if the pricer, which offered only the stored arcs `repeated` at `potential`, is found
    /// to leave out negative arcs.
    pub(super) fn probe(
        &self,
        pricer: &mut dyn Pricer<T>,
        potential: &[T::Value],
        repeated: &[ArcData<T>],
        context: &mut Context,
    ) -> Result<(), Interruption> {
        let mut ledger = Ledger::with_room(repeated.len() + ledger::ROOM)?;
        let mut step = T::Value::ZERO;
        for &arc in repeated {
            context.spend(1)?;
            ledger.note(arc)?;
            step = step.at_least(arc.cost.to_value().magnitude());
        }
        // The arcs that matter cost less than the spread of the potentials, and so than a step.
        for &at_node in potential {
            step = step.at_least((at_node - potential[0]).magnitude());
        }
        step = (step + step).at_most(T::Value::ABOVE_COSTS.divided(LEVELS as u32));
        let mut heights = [T::Value::ZERO; LEVELS];
        for level in 1..LEVELS {
            heights[level] = heights[level - 1] + step;
        }

        let (started, maximize) = (context.work(), context.options.maximize);
        let mut suspects = memory::filled(self.nodes(), [false; 2])?;
        for arc in repeated {
            suspects[(arc.tail - self.base()) as usize][0] = true;
            suspects[(arc.head - self.base()) as usize][1] = true;
        }
        let mut returns = 0;
        for probe in 0..MOST_PROBES {
            let known = ledger.arcs.len();
            ledger.crowds = memory::filled(self.nodes(), [0; 2])?;
            let height = |node| heights[scrambled(probe << 32 | node as u64) as usize % LEVELS];
            let random = memory::collected((0..self.nodes()).map(height))?;
            ledger.is_present.fill(false);
            self.call(pricer, &random, Goal::Probe, &mut ledger, context)?;
            for (arc, &is_present) in ledger.arcs.iter().zip(&ledger.is_present) {
                context.spend(1)?;
                // The margin allows for a pricer's own tolerance.
                if !is_present && self.store.reduced(arc, &random, 0.0, maximize) < -step.divided(2)
                {
                    return Err(withheld(arc).into());
                }
            }
            context.check()?;
            if probe > 0 {
                returns += ledger.is_present[..known].iter().filter(|&&is| is).count();
            }
            let sides = suspects
                .as_flattened_mut()
                .iter_mut()
                .zip(ledger.crowds.as_flattened());
            sides.for_each(|(is_suspect, &crowd)| *is_suspect &= crowd < CROWD);
            if returns >= ENOUGH_RETURNS && !suspects.as_flattened().contains(&true)
                || probe >= FEWEST_PROBES && context.work() - started >= ENOUGH_WORK
            {
                break;
            }
        }
        Ok(())
    }
}

/// The output function of SplitMix64 (Steele, Lea and Flood).
fn scrambled(word: u64) -> u64 {
    let word = word.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let word = (word ^ word >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let word = (word ^ word >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    word ^ word >> 31
}
