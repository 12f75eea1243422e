//! RELAX-IV's picture of a problem, which `RELAX4` and `relaxalg` share.
//!
//! It keeps no prices and no costs. A state is a flow `x`, the room `u` left on each arc, the
//! reduced costs `rc` and the deficits `dfct = demand + outflow - inflow`. Reduced costs rank the
//! flows as the costs do, so the state alone gives a problem with the caller's optima.

use crate::base::error::Error;
use crate::base::memory;
use crate::problem::network::Network;
use crate::problem::outcome::{Solution, SparseFlow, Start, Witness};
use crate::problem::validate;
use std::slice;

/// The bounds to try on reduced costs. The first leaves a caller room to add a change of cost.
const REDUCED_COST_LIMITS: [i64; 2] = [1 << 30, i32::MAX as i64];

/// The arcs of a caller, with every end checked to lie in `1..=nodes`.
#[derive(Clone, Copy)]
pub(super) struct Graph<'a> {
    pub(super) nodes: usize,
    pub(super) tail: &'a [i32],
    pub(super) head: &'a [i32],
}

impl Graph<'_> {
    /// # Safety
    /// `tail` and `head` are not null and have `arcs` entries.
    pub(super) unsafe fn new(
        nodes: i32,
        arcs: i32,
        tail: *const i32,
        head: *const i32,
    ) -> Result<Self, Error> {
        let count = |count: i32, name| {
            usize::try_from(count)
                .map_err(|_| Error::Argument(format!("the number of {name} is {count}")))
        };
        let (last, nodes, arcs) = (nodes, count(nodes, "nodes")?, count(arcs, "arcs")?);
        validate::sizes(nodes, arcs, 1)?;
        // SAFETY: the caller's promise.
        let [tail, head] = [tail, head].map(|ends| unsafe { slice::from_raw_parts(ends, arcs) });
        for (name, ends) in [("tail", tail), ("head", head)] {
            if let Some(arc) = ends.iter().position(|end| !(1..=last).contains(end)) {
                let (label, end) = (arc + 1, ends[arc]);
                return Err(Error::Argument(format!(
                    "arc {label}: {name} {end} is outside 1..{last}"
                )));
            }
        }
        Ok(Graph { nodes, tail, head })
    }

    pub(super) fn arcs(&self) -> usize {
        self.tail.len()
    }

    fn ends(&self, arc: usize) -> (usize, usize) {
        (self.tail[arc] as usize - 1, self.head[arc] as usize - 1)
    }
}

/// The caller's arrays, each with an entry for every arc or node of `graph`.
pub(super) struct State<'a> {
    pub(super) graph: Graph<'a>,
    pub(super) x: &'a mut [i32],
    pub(super) u: &'a mut [i32],
    pub(super) rc: &'a mut [i32],
    pub(super) dfct: &'a mut [i32],
}

/// What the arrays hold on entry.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Entry {
    /// A problem: `x` is not read, and `dfct` is the demand.
    #[cfg_attr(not(unix), expect(dead_code))]
    Demands,
    /// The same, but `dfct` is the supply.
    Supplies,
    /// A whole state, from which the solve starts.
    Repeat,
}

/// What to do if no optimal reduced costs fit 32 bits.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum TooLarge {
    /// For a caller that may repeat, since its reduced costs are all that it keeps of its costs.
    Fail,
    /// Their signs still prove the optimum.
    Clamp,
}

impl State<'_> {
    /// Moves to an optimal state, or else gives the proof of infeasibility and leaves a state of
    /// the same problem, from which the caller may edit and repeat. An error changes nothing.
    pub(super) fn optimise(
        &mut self,
        entry: Entry,
        too_large: TooLarge,
    ) -> Result<Option<Witness>, Error> {
        // In 64 bits no sum overflows, and 2147483647 is an ordinary capacity.
        let widened = |values: &[i32], sign: i64| {
            memory::collected(values.iter().map(|&value| sign * i64::from(value)))
        };
        let (cost, mut capacity) = (widened(self.rc, 1)?, widened(self.u, 1)?);
        let mut supply = widened(self.dfct, if entry == Entry::Supplies { 1 } else { -1 })?;
        let mut hint = None;
        if entry == Entry::Repeat {
            let flow = self.absorb_flow(&mut capacity, &mut supply)?;
            hint = Some((flow, memory::filled(self.graph.nodes, 0)?));
        }
        let network = Network {
            nodes: self.graph.nodes,
            base: 1,
            tail: self.graph.tail,
            head: self.graph.head,
            lower: None,
            upper: Some(&capacity),
            cost: &cost,
            supply: Some(&supply),
        };
        let start = hint.as_ref().map(|(flow, potential)| Start {
            flow: Some(flow),
            potential: Some(potential),
        });
        match super::solve(&network, start.unwrap_or_default())? {
            Ok(solution) => self.store(&solution, &capacity, too_large).map(|()| None),
            Err(witness) => {
                if entry != Entry::Repeat {
                    self.x.fill(0);
                    for (deficit, supply) in self.dfct.iter_mut().zip(supply) {
                        *deficit = (-supply).min(i32::MAX.into()) as i32;
                    }
                }
                Ok(Some(witness))
            }
        }
    }

    /// Turns rooms into capacities and excesses into supplies, and returns the flow.
    fn absorb_flow(
        &self,
        capacity: &mut [i64],
        supply: &mut [i64],
    ) -> Result<SparseFlow<i128>, Error> {
        let mut flow = SparseFlow::new(self.graph.arcs());
        for (arc, &amount) in self.x.iter().enumerate().filter(|entry| *entry.1 != 0) {
            let (tail, head) = self.graph.ends(arc);
            capacity[arc] += i64::from(amount);
            supply[tail] += i64::from(amount);
            supply[head] -= i64::from(amount);
            flow.push(arc, amount.into())?;
            if capacity[arc] > i32::MAX.into() {
                return Err(Error::Overflow(format!(
                    "arc {}: the capacity X + U does not fit 32 bits",
                    arc + 1
                )));
            }
        }
        Ok(flow)
    }

    fn store(
        &mut self,
        solution: &Solution<i128>,
        capacity: &[i64],
        too_large: TooLarge,
    ) -> Result<(), Error> {
        if !self.reprice_within_limits(solution, capacity)? {
            if too_large == TooLarge::Fail {
                return Err(Error::Overflow(
                    "no optimal reduced costs fit 32 bits; scale the costs down".into(),
                ));
            }
            self.reprice(solution);
        }
        for (arc, flow) in solution.flows().enumerate() {
            self.x[arc] = flow as i32;
            self.u[arc] = (capacity[arc] - flow as i64) as i32;
        }
        self.dfct.fill(0);
        Ok(())
    }

    /// Stores reduced costs that prove the solution, and says whether any fit.
    fn reprice_within_limits(
        &mut self,
        solution: &Solution<i128>,
        capacity: &[i64],
    ) -> Result<bool, Error> {
        for limit in REDUCED_COST_LIMITS {
            let fits = |arc| self.reduced_cost(arc, solution).abs() <= limit.into();
            if (0..self.graph.arcs()).all(fits) {
                self.reprice(solution);
                return Ok(true);
            }
            if let Some(prices) = self.prices_within(limit, solution, capacity)? {
                self.reprice(&prices);
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn reduced_cost(&self, arc: usize, prices: &Solution<i128>) -> i128 {
        let (tail, head) = self.graph.ends(arc);
        i128::from(self.rc[arc]) - prices.potential[tail] + prices.potential[head]
    }

    fn reprice(&mut self, prices: &Solution<i128>) {
        let most = i128::from(i32::MAX);
        for arc in 0..self.graph.arcs() {
            self.rc[arc] = self.reduced_cost(arc, prices).clamp(-most, most) as i32;
        }
    }

    /// Prices that prove the flow with no reduced cost beyond `limit`, if there are any.
    ///
    /// Each side of `least <= reduced cost <= most` says that some unlimited arc prices out. So the
    /// potentials of a circulation on those arcs will do, and it is unbounded only if none exist.
    fn prices_within(
        &self,
        limit: i64,
        solution: &Solution<i128>,
        capacity: &[i64],
    ) -> Result<Option<Solution<i128>>, Error> {
        let Graph { nodes, tail, head } = self.graph;
        let joined = |first: &[i32], second: &[i32]| {
            memory::reserved(2 * first.len()).map(|mut ends: Vec<i32>| {
                ends.extend(first.iter().chain(second));
                ends
            })
        };
        let arcs = self.graph.arcs();
        let mut cost = memory::filled(2 * arcs, 0)?;
        for (arc, flow) in solution.flows().enumerate() {
            let least = if flow < capacity[arc].into() {
                0
            } else {
                -limit
            };
            let most = if flow > 0 { 0 } else { limit };
            cost[arc] = i64::from(self.rc[arc]) - least;
            cost[arcs + arc] = most - i64::from(self.rc[arc]);
        }
        let constraints = Network {
            nodes,
            base: 1,
            tail: &joined(tail, head)?,
            head: &joined(head, tail)?,
            lower: None,
            upper: None,
            cost: &cost,
            supply: None,
        };
        Ok(super::solve(&constraints, Start::default())?.ok())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prices_far_apart_are_replaced_by_near_ones() {
        let (tail, head) = (&[1, 2, 1], &[2, 3, 3]);
        let network = Network {
            nodes: 3,
            base: 1,
            tail,
            head,
            lower: None,
            upper: Some(&[4i64, 9, 9]),
            cost: &[1, 2, 7],
            supply: Some(&[4, -4, 0]),
        };
        let mut solution = crate::legacy::solve(&network, Start::default())
            .unwrap()
            .unwrap();
        // These prove the optimum too, but their reduced costs pass 32 bits.
        solution.potential = vec![1 << 40, 0, 1 << 41];
        let (mut x, mut u, mut rc) = ([0; 3], [0; 3], [1, 2, 7]);
        let mut state = State {
            graph: Graph {
                nodes: 3,
                tail,
                head,
            },
            x: &mut x,
            u: &mut u,
            rc: &mut rc,
            dfct: &mut [0; 3],
        };
        state.store(&solution, &[4, 9, 9], TooLarge::Fail).unwrap();
        assert_eq!((x, u), ([4, 0, 0], [0, 9, 9]));
        assert!(rc[0] <= 0 && rc[1] >= 0 && rc[2] >= 0, "{rc:?}");
        assert!(rc.iter().all(|rc| rc.abs() <= 1 << 30), "{rc:?}");
        assert_eq!(rc[0] + rc[1] - rc[2], 1 + 2 - 7);
    }
}
