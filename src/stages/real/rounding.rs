//! Telling supplies that miss by rounding from a real shortfall.

use super::Fixed;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::stages::detour;

use crate::number::fixed_point::Grid;

impl Fixed<'_> {
    /// Moves supplies within their slack. The quick way only makes them sum to zero. With
    /// `uses_slack` they move so that the network is feasible, and a cut means that no such
    /// move does.
    pub(super) fn absorb_rounding(
        &mut self,
        context: &mut Context,
    ) -> Result<Option<Vec<u32>>, Halt> {
        let excess: i128 = self.derived.supply.iter().sum();
        if !self.uses_slack && excess == 0 {
            return Ok(None);
        }
        self.is_lossless = false;
        let slack = self.amounts.slack_on(self.grid, context)?;
        if !self.uses_slack {
            spread(excess, &mut self.derived.supply, &slack);
            return Ok(None);
        }
        let (first, store) = (self.derived.arcs(), self.hubs.store());
        self.derived.reserve_arcs(2 * slack.len(), context)?;
        for (node, &slack) in slack.iter().enumerate() {
            context.spend(2)?;
            self.derived.add_arc(node, store, slack)?;
            self.derived.add_arc(store, node, slack)?;
        }
        detour::fix(&mut self.derived, first, context)
    }

    /// Whether a cut falls short by more than its nodes' slack can make up, and so holds in the
    /// caller's data.
    pub(super) fn is_beyond_rounding(
        &self,
        cut: &[u32],
        context: &mut Context,
    ) -> Result<bool, Halt> {
        let (network, inside) = (self.derived.network(), self.side_of(cut)?);
        let slack = self.amounts.slack_on(self.grid, context)?;
        let sum_inside = |values: &[i128]| -> i128 {
            values
                .iter()
                .zip(&inside)
                .filter(|pair| *pair.1)
                .map(|pair| pair.0)
                .sum()
        };
        let supply = sum_inside(&self.derived.supply);
        let (mut stranded, mut starved) = (Some(supply), Some(-supply));
        context.for_each(network.arcs(), |arc| {
            let (tail, head) = network.ends(arc);
            let (along, against) = match (inside[tail], inside[head]) {
                (true, false) => (&mut stranded, &mut starved),
                (false, true) => (&mut starved, &mut stranded),
                _ => return,
            };
            *along = along
                .zip(network.upper_of(arc))
                .map(|(left, upper)| left - upper);
            *against = against.map(|left| left + network.lower_of(arc));
        })?;
        // `spread` may have used the slack once already. A decimal grid shows only whole units of it.
        let unseen = match self.grid {
            Grid::Decimal(_) if !self.amounts.are_exact() => {
                (self.grid.measure(self.amounts.most_slack()) as i128).min(inside.len() as i128)
            }
            _ => 0,
        };
        Ok(stranded.max(starved) > Some(2 * sum_inside(&slack) + unseen))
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
