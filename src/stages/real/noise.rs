//! Flows that are only the trace of rounding.
//!
//! Supplies that miss by rounding may force such a flow over an arc with a big M. The answer does
//! not show that flow, so its potentials must not show the M.

use super::Fixed;
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::number::fixed_point::EXACT_WHOLES;
use crate::problem::outcome::SparseFlow;
use crate::problem::view::Arcs;

/// An arc that costs this many times the usual one in use is worth another solve.
const DEAR: f64 = 1024.0;
/// About this many costs in use give the usual one.
const COST_SAMPLE: usize = 64;

impl Fixed<'_> {
    /// The size below which an amount in this flow is noise. `None` if nothing has been rounded.
    pub(super) fn noise_in(&self, flow: &SparseFlow<i128>) -> Option<f64> {
        let own = flow.carried_in(0..self.given.count());
        let peak = own.map(|next| next.1.abs()).max().unwrap_or(0);
        let peak = self.units.grid.real(peak);
        // Past 2^53 every double is whole, rounded or not.
        (!self.is_lossless || peak > EXACT_WHOLES).then(|| self.amounts.noise(peak))
    }

    /// The median magnitude of the costs other than zero on arcs that carry more than noise.
    pub(super) fn usual_cost_in(&self, flow: &SparseFlow<i128>) -> Result<Option<f64>, Halt> {
        let noise = self.units.grid.measure(self.noise_in(flow).unwrap_or(0.0)) as i128;
        let own = flow.carried_in(0..self.given.count());
        let (step, mut sizes) = (own.len() / COST_SAMPLE + 1, Vec::new());
        for (index, _) in own.filter(|next| next.1.abs() > noise).step_by(step) {
            memory::push(&mut sizes, self.given.arc(index).cost.abs())?;
        }
        sizes.retain(|&size| size > 0.0);
        sizes.sort_unstable_by(f64::total_cmp);
        Ok(sizes.get(sizes.len() / 2).copied())
    }

    /// Takes noise off the dear arcs, and moves the supplies of their ends to match. What is left
    /// is still optimal. `None` if there is no such noise.
    pub(super) fn shed_noise(
        &mut self,
        flow: &SparseFlow<i128>,
        context: &mut Context,
    ) -> Result<Option<SparseFlow<i128>>, Halt> {
        let (given, grid, own) = (self.given, self.units.grid, self.units.view(self.given));
        let Some(noise) = self.noise_in(flow) else {
            return Ok(None);
        };
        let dear = DEAR * self.usual_cost_in(flow)?.unwrap_or(0.0);
        if given.ranges().largest_cost() <= dear {
            return Ok(None);
        }
        let (mut rest, mut has_shed) = (SparseFlow::new(flow.arcs), false);
        for (index, mut amount) in flow.carried() {
            context.spend(1)?;
            let cost = (index < given.count()).then(|| given.arc(index).cost);
            if let Some(cost) = cost.filter(|cost| cost.abs() > dear) {
                let arc = own.arc(index);
                let bound = if cost < 0.0 { arc.upper } else { arc.lower };
                let trace = amount.saturating_sub(bound);
                if trace != 0 && grid.real(trace).abs() < noise {
                    self.hubs.send(arc.tail, arc.head, trace);
                    (amount, has_shed) = (bound, true);
                }
            }
            rest.push(index, amount)?;
        }
        Ok(has_shed.then_some(rest))
    }
}
