//! Column generation on a matrix, with the general solver on the working set.
//!
//! It takes any numbers, any `balance` and any named algorithm, and finds the proofs of infeasibility.

use super::potentials;
use crate::base::context::Context;
use crate::base::error::{Error, Halt};
use crate::base::memory;
use crate::base::options::Sifting;
use crate::certify::matrix::{self as check, Flaw, Needy};
use crate::graph::groups::Groups;
use crate::number::scalar::Scalar;
use crate::problem::lines::{Exact, Table};
use crate::problem::matrix::{Pair, Shipment};
use crate::problem::network::{Network, Number};
use crate::problem::outcome::{Outcome, Solution, Start};
use crate::stages::columns::{Columns, Round, generate};
use crate::stages::dense::{self, sweep};
use std::collections::HashSet;

/// The picks for each row and column in a sweep.
const PICKS: usize = 6;

struct WorkingSet<'a, V: Exact> {
    table: &'a Table<'a, V>,
    /// The side that sends. Only sources may keep mass under `balance=surplus`.
    from: usize,
    members: HashSet<Pair>,
    pairs: Vec<Pair>,
    cost: Vec<V::Stored>,
    /// The last optimum, as the network's and as the matrix's.
    last: Option<Solution<V>>,
    shipment: Shipment<V>,
    /// The last cut, likewise.
    cut: Vec<i32>,
    needy: Option<Needy>,
}

pub(super) fn solve<V: Exact>(
    table: &Table<V>,
    seeds: &[Pair],
    context: &mut Context,
) -> Result<Result<Shipment<V>, Needy>, Flaw> {
    let mut set = WorkingSet {
        table,
        from: usize::from(table.may_stay == [false, true]),
        members: HashSet::new(),
        pairs: Vec::new(),
        cost: Vec::new(),
        last: None,
        shipment: Shipment::default(),
        cut: Vec::new(),
        needy: None,
    };
    context.enter("pricing");
    context.log(format_args!(
        "the general solver takes over, with {} pairs",
        seeds.len()
    ));
    set.seed(seeds, context)?;
    generate(&mut set, context)?;
    Ok(match set.needy {
        Some(needy) => Err(needy),
        None => Ok(as_forest(set.shipment, context)?),
    })
}

impl<V: Exact> Columns for WorkingSet<'_, V> {
    type Error = Flaw;

    fn solve(&mut self, _: usize, context: &mut Context) -> Result<Round, Flaw> {
        match self.solve_network(context)? {
            Outcome::Optimal(solution) => {
                (self.shipment, self.needy) = (self.shipment_of(&solution)?, None);
                let set = (self.pairs.iter().zip(&self.cost))
                    .map(|(&pair, cost)| (pair, cost.to_value()));
                potentials::settle(self.table, set, &mut self.shipment, context)?;
                self.last = Some(solution);
                Ok(Round::Optimal)
            }
            Outcome::Infeasible(cut) => {
                self.cut = cut.members;
                Ok(Round::Infeasible)
            }
            Outcome::Unbounded(_) => Err(Halt::Fault("a matrix has a cycle").into()),
            Outcome::Stopped => Err(Halt::Stopped.into()),
        }
    }

    fn price(&mut self, _: usize, context: &mut Context) -> Result<bool, Flaw> {
        let (shipment, before) = (std::mem::take(&mut self.shipment), self.pairs.len());
        self.add_gains(&shipment, context)?;
        self.shipment = shipment;
        Ok(self.pairs.len() > before)
    }

    fn relieve(&mut self, _: usize, context: &mut Context) -> Result<bool, Flaw> {
        let inside = self.sides(self.cut.iter().map(|&node| node as usize))?;
        let before = self.pairs.len();
        self.needy = Some(self.relieve_cut(inside, context)?);
        Ok(self.pairs.len() > before)
    }
}

impl<V: Exact> WorkingSet<'_, V> {
    fn add(&mut self, pair: Pair) -> Result<(), Halt> {
        self.members.try_reserve(1).map_err(|_| Halt::OutOfMemory)?;
        if self.members.insert(pair) {
            let cost = V::cost(self.table.lines, pair)?;
            memory::push(&mut self.cost, V::Stored::saturated(cost))?;
            memory::push(&mut self.pairs, pair)?;
        }
        Ok(())
    }

    fn add_picks(
        &mut self,
        potential: &mut [Vec<f64>; 2],
        bar: f64,
        context: &mut Context,
    ) -> Result<(), Halt> {
        let wanted = sweep::Wanted {
            count: [PICKS; 2],
            bar,
            sets_rows: false,
        };
        let lines = self.table.lines;
        sweep::sweep(lines, potential, wanted, context, |pair, _, _| {
            self.add(pair)
        })
    }

    /// The seeds or the cheapest pairs, and the north-west corner rule's, which make a matrix
    /// without forbidden pairs feasible.
    fn seed(&mut self, seeds: &[Pair], context: &mut Context) -> Result<(), Halt> {
        let Table { lines, mass, .. } = *self.table;
        let [rows, columns] = lines.shape();
        if context.options.column_generation == Sifting::Off {
            for pair in
                (0..rows as u32).flat_map(|row| (0..columns as u32).map(move |to| [row, to]))
            {
                context.spend(1)?;
                if lines.entry(pair)?.is_finite() {
                    self.add(pair)?;
                }
            }
            return Ok(());
        }
        seeds.iter().try_for_each(|&pair| self.add(pair))?;
        if seeds.is_empty() {
            self.add_picks(
                &mut dense::reduction(lines, context)?,
                f64::INFINITY,
                context,
            )?;
        }
        let (mut at, mut passed) = ([0, 0], [V::ZERO; 2]);
        while at[0] < rows && at[1] < columns {
            let pair = at.map(|index| index as u32);
            if lines.entry(pair)?.is_finite() {
                self.add(pair)?;
            }
            let next = [0, 1].map(|side| passed[side] + mass[side][at[side]]);
            let side = usize::from(next[1] < next[0]);
            (at[side], passed[side]) = (at[side] + 1, next[side]);
        }
        self.seed_specks(context)
    }

    /// Pairs each tiny mass with its heaviest allowed partner. The corner rule's sums lose such a
    /// mass, and the general solver would take a set that cannot move it for feasible up to rounding.
    fn seed_specks(&mut self, context: &mut Context) -> Result<(), Halt> {
        let Table { lines, mass, .. } = *self.table;
        for side in 0..2 {
            let speck = (mass[side].iter().copied().fold(V::ZERO, V::at_least)).tolerance();
            let weight = |other: u32| mass[1 - side][other as usize].approximate();
            let mut others = memory::collected(0..mass[1 - side].len() as u32)?;
            others.sort_unstable_by(|&left, &right| weight(right).total_cmp(&weight(left)));
            for (member, _) in (0..).zip(mass[side]).filter(|bin| *bin.1 < speck) {
                for &other in &others {
                    context.spend(1)?;
                    let pair = [[member, other], [other, member]][side];
                    if lines.entry(pair)?.is_finite() {
                        self.add(pair)?;
                        break;
                    }
                }
            }
        }
        Ok(())
    }

    fn solve_network(&self, context: &mut Context) -> Result<Outcome<V>, Halt> {
        let mass = self.table.mass;
        let offset = [0, mass[0].len() as u32];
        let ends = |side: usize| {
            memory::collected((self.pairs.iter()).map(|pair| (pair[side] + offset[side]) as i32))
        };
        let mut supply = memory::reserved(mass[0].len() + mass[1].len())?;
        for (side, masses) in mass.iter().enumerate() {
            let signed = |&mass: &V| if side == self.from { mass } else { -mass };
            supply.extend(masses.iter().map(signed).map(V::Stored::saturated));
        }
        let network = Network {
            nodes: supply.len(),
            base: 0,
            tail: &ends(self.from)?,
            head: &ends(1 - self.from)?,
            lower: None,
            upper: None,
            cost: &self.cost,
            supply: Some(&supply),
        };
        let start = self
            .last
            .as_ref()
            .map_or(Start::default(), Solution::as_start);
        crate::solve::solve_from(&network, start, context).map_err(|error| match error {
            Error::Memory => Halt::OutOfMemory,
            Error::Internal(_) => Halt::Fault("the working set of a matrix was not solved"),
            _ => Halt::TooNarrow,
        })
    }

    fn shipment_of(&self, solution: &Solution<V>) -> Result<Shipment<V>, Halt> {
        let mut shipment = Shipment::default();
        for (arc, flow) in solution.flow.carried().filter(|arc| arc.1 > V::ZERO) {
            memory::push(&mut shipment.pairs, (self.pairs[arc], flow))?;
        }
        let (rows, columns) = solution.potential.split_at(self.table.mass[0].len());
        for (side, potentials) in [rows, columns].into_iter().enumerate() {
            let signed = |&value: &V| if side == self.from { value } else { -value };
            shipment.potential[side] = memory::collected(potentials.iter().map(signed))?;
        }
        Ok(shipment)
    }

    /// Adds pairs that would move more or cost less, if there are any.
    fn add_gains(&mut self, shipment: &Shipment<V>, context: &mut Context) -> Result<(), Flaw> {
        let (before, potential) = (self.pairs.len(), &shipment.potential);
        let rough =
            |side: usize| memory::collected(potential[side].iter().map(|v| v.approximate()));
        let mut rough = [rough(0)?, rough(1)?];
        let used = shipment.pairs.iter();
        let largest = used.fold(0.0, |largest: f64, (pair, _)| {
            largest.max(rough[0][pair[0] as usize].abs() + rough[1][pair[1] as usize].abs())
        });
        self.add_picks(&mut rough, -largest * 1e-12 - f64::MIN_POSITIVE, context)?;
        if self.table.may_stay == [true; 2] {
            self.add_outlets(shipment, context)?;
        }
        if self.pairs.len() > before {
            return Ok(());
        }
        // What doubles cannot see is priced one pair at a time.
        let (lines, mut taken) = (self.table.lines, (0, 0));
        check::suspects(lines, potential, V::ZERO, context, |pair| {
            let ends = [0, 1].map(|side| potential[side][pair[side] as usize]);
            let (reduced, tolerance) = check::reduced(V::cost(lines, pair)?, ends);
            taken = (pair[0], if taken.0 == pair[0] { taken.1 } else { 0 });
            if reduced < -tolerance.divided(1000) && taken.1 < 4 * PICKS {
                taken.1 += usize::from(!self.members.contains(&pair));
                self.add(pair)?;
            }
            Ok(())
        })
    }

    /// Marks these nodes, on their sides.
    fn sides(&self, nodes: impl Iterator<Item = usize>) -> Result<[Vec<bool>; 2], Halt> {
        let [rows, columns] = self.table.lines.shape();
        let mut inside = [
            memory::filled(rows, false)?,
            memory::filled(columns, false)?,
        ];
        for node in nodes {
            let side = usize::from(node >= rows);
            inside[side][node - side * rows] = true;
        }
        Ok(inside)
    }

    /// Adds pairs that lead on from what the supply that stays can reach.
    ///
    /// A trace of real flow can join a column to that set, and so hide a wide way to it. So the
    /// amounts that count as nothing start at the tolerance, and fall in steps.
    fn add_outlets(&mut self, shipment: &Shipment<V>, context: &mut Context) -> Result<(), Halt> {
        /// Together they span the 128 bits of the general solver.
        const STEPS: usize = 9;
        let (before, mut last) = (self.pairs.len(), None);
        let mut trace = check::largest_flow(&shipment.pairs).tolerance();
        for _ in 0..STEPS {
            let inside = self.reached(shipment, trace, context)?;
            if last.as_ref() != Some(&inside) {
                self.add_crossing(&inside, 0, context)?;
            }
            if self.pairs.len() > before || trace == V::ZERO {
                break;
            }
            (trace, last) = (trace.divided(1000), Some(inside));
        }
        Ok(())
    }

    /// What the supply that stays could still reach within the set, with more than `trace`.
    fn reached(
        &self,
        shipment: &Shipment<V>,
        trace: V,
        context: &mut Context,
    ) -> Result<[Vec<bool>; 2], Halt> {
        let [rows, columns] = self.table.lines.shape();
        let (supply, pairs) = (self.table.mass[0], &self.pairs);
        let mut left = memory::copied(supply)?;
        for &([row, _], flow) in &shipment.pairs {
            left[row as usize] = left[row as usize] - flow;
        }
        // Forward along any pair, and back along one in use.
        let mut used = memory::copied(&shipment.pairs)?;
        used.retain(|pair| pair.1 > trace);
        let edge = |index: usize| match index.checked_sub(pairs.len()) {
            None => (pairs[index][0], pairs[index][1] + rows as u32),
            Some(index) => (used[index].0[1] + rows as u32, used[index].0[0]),
        };
        let edges = pairs.len() + used.len();
        let next = Groups::new(
            rows + columns,
            edges,
            context,
            |index| edge(index).0,
            |index| edge(index).1,
        )?;
        let mut is_reached = memory::filled(rows + columns, false)?;
        let mut stack = memory::reserved(rows + columns)?;
        stack.extend((0..rows).filter(|&row| left[row] > supply[row].tolerance().at_least(trace)));
        stack.iter().for_each(|&row| is_reached[row] = true);
        while let Some(node) = stack.pop() {
            for &other in next.of(node as u32) {
                if !std::mem::replace(&mut is_reached[other as usize], true) {
                    stack.push(other as usize);
                }
            }
        }
        self.sides((0..rows + columns).filter(|&node| is_reached[node]))
    }

    /// Adds pairs that lead out of an infeasible set, and names the smaller of the sets at fault.
    fn relieve_cut(
        &mut self,
        mut inside: [Vec<bool>; 2],
        context: &mut Context,
    ) -> Result<Needy, Halt> {
        let Table { mass, may_stay, .. } = *self.table;
        let members = |inside: &[Vec<bool>; 2], side: usize| {
            let marks = inside[side].iter().zip(mass[side]).enumerate();
            let mut members = memory::reserved(mass[side].len())?;
            members.extend(
                marks
                    .filter(|(_, (is, mass))| **is && **mass > V::ZERO)
                    .map(|mark| mark.0 as u32),
            );
            Ok::<_, Halt>(members)
        };
        let total = |side: usize| {
            let masses = members(&inside, side)?
                .into_iter()
                .map(|member| mass[side][member as usize]);
            Ok::<_, Halt>(masses.fold(V::Sum::default(), |sum, mass| sum + mass))
        };
        let side = usize::from(total(1)? > total(0)?);
        self.add_crossing(&inside, side, context)?;
        let needy = Needy {
            side,
            members: members(&inside, side)?,
        };
        inside.iter_mut().flatten().for_each(|mark| *mark ^= true);
        let others = members(&inside, 1 - side)?;
        let is_smaller = (1..needy.members.len()).contains(&others.len());
        Ok(match is_smaller && may_stay == [false; 2] {
            true => Needy {
                side: 1 - side,
                members: others,
            },
            false => needy,
        })
    }

    /// Adds pairs from the members of `side` to the other side's outsiders.
    fn add_crossing(
        &mut self,
        inside: &[Vec<bool>; 2],
        side: usize,
        context: &mut Context,
    ) -> Result<(), Halt> {
        let gates = |of: usize| {
            let gate = |&is_inside: &bool| match is_inside == (of == side) {
                true => 0.0,
                false => f64::NEG_INFINITY,
            };
            memory::collected(inside[of].iter().map(gate))
        };
        self.add_picks(&mut [gates(0)?, gates(1)?], f64::INFINITY, context)
    }
}

/// Moves flow round each cycle of pairs in use until one of them is empty. All have zero reduced
/// cost, so the objective stays.
fn as_forest<V: Exact>(
    mut shipment: Shipment<V>,
    context: &mut Context,
) -> Result<Shipment<V>, Halt> {
    let rows = shipment.potential[0].len();
    let nodes = rows + shipment.potential[1].len();
    let pairs = &mut shipment.pairs;
    // The parent of each node, and the pair that leads to it.
    let mut above: Vec<Option<(usize, usize)>> = memory::filled(nodes, None)?;
    for index in 0..pairs.len() {
        let (row, column) = (
            pairs[index].0[0] as usize,
            rows + pairs[index].0[1] as usize,
        );
        // The column becomes the root of its tree.
        let (mut node, mut link) = (column, None);
        while let Some((parent, pair)) = std::mem::replace(&mut above[node], link) {
            context.spend(1)?;
            (link, node) = (Some((node, pair)), parent);
        }
        let path = || {
            std::iter::successors(above[row].map(|link| (row, link)), |&(_, (parent, _))| {
                above[parent].map(|link| (parent, link))
            })
        };
        context.spend(path().count())?;
        if path().last().is_some_and(|(_, (root, _))| root == column) {
            // The new pair gains what the pairs above rows lose, and so do the pairs above columns.
            let losing = path().filter(|step| step.0 < rows);
            let (emptied, amount) = losing.fold((row, V::HUGE), |least, (node, (_, pair))| {
                if pairs[pair].1 < least.1 {
                    (node, pairs[pair].1)
                } else {
                    least
                }
            });
            for (node, (_, pair)) in path() {
                pairs[pair].1 = pairs[pair].1 + if node < rows { -amount } else { amount };
            }
            pairs[index].1 = pairs[index].1 + amount;
            above[emptied] = None;
        }
        above[column] = Some((row, index));
    }
    pairs.retain(|pair| pair.1 > V::ZERO);
    Ok(shipment)
}
