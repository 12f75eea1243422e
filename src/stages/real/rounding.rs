//! Telling supplies that miss by rounding from a true shortfall.

use super::Fixed;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::options::Balance;
use crate::certify::boundary::Boundary;
use crate::number::fixed_point::Grid;

impl Fixed<'_> {
    /// Moves supplies within their slack. The quick way only makes them sum to zero. With
    /// `uses_slack` they move so that the network is feasible, and a cut means that no such
    /// move does.
    pub(super) fn absorb_rounding(
        &mut self,
        context: &mut Context,
    ) -> Result<Option<Vec<u32>>, Halt> {
        let (amounts, grid) = (self.amounts, self.units.grid);
        if self.uses_slack {
            self.is_lossless = false;
            let slack = amounts.slack_on(grid, true, context)?;
            return self
                .hubs
                .use_slack(&self.units.view(self.given), &slack, context);
        }
        for reads_arcs in [false, true] {
            let excess: i128 = self.hubs.extra.supply.iter().sum();
            if excess != 0 {
                self.is_lossless = false;
                spread(
                    excess,
                    &mut self.hubs.extra.supply,
                    &amounts.slack_on(grid, reads_arcs, context)?,
                );
            }
        }
        Ok(None)
    }

    /// Whether a cut falls short by more than its nodes' slack can make up, and so holds in the
    /// caller's data.
    pub(super) fn is_beyond_rounding(
        &self,
        side: &[u32],
        context: &mut Context,
    ) -> Result<bool, Halt> {
        let (grid, own) = (self.units.grid, self.units.view(self.given));
        let boundary = Boundary::of(side, &self.hubs.after(&own), Balance::Exact, context)?;
        let slack = self.amounts.slack_on(grid, true, context)?;
        let slack: i128 = side
            .iter()
            .filter_map(|&node| slack.get(node as usize))
            .sum();
        // A grid that holds the data shows only whole units of slack.
        let unseen = match grid {
            Grid::Binary(_) => 0,
            _ if self.amounts.are_exact() => 0,
            _ => (grid.measure(self.amounts.most_slack()) as i128)
                .min(self.hubs.extra.supply.len() as i128),
        };
        // `spread` may have used the slack once already.
        Ok(boundary
            .shortage()
            .is_some_and(|(needed, room)| needed - room > 2 * slack + unseen))
    }
}

/// Takes `excess` off the supplies that are not zero, in proportion to their slack, if it suffices.
fn spread(mut excess: i128, supply: &mut [i128], slack: &[i128]) {
    let total: i128 = supply
        .iter()
        .zip(slack)
        .filter(|pair| *pair.0 != 0)
        .map(|pair| pair.1)
        .sum();
    if excess.abs() > total {
        return;
    }
    let parts = total / excess.abs();
    for (supply, &slack) in supply.iter_mut().zip(slack).filter(|pair| *pair.0 != 0) {
        let most = (slack + parts - 1) / parts;
        let share = excess.clamp(-most, most);
        *supply -= share;
        excess -= share;
    }
}
