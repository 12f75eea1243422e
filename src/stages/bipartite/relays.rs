//! Transport through one layer of relays, as a matrix that is never stored.
//!
//! Separable costs, such as squared distances between pixels, are often written so: each source
//! sends to some relays, and each relay to some sinks. A pair costs what its cheapest relay does.

use super::{SPARSEST, solution_of};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::base::quad::on_quads;
use crate::graph::groups::Groups;
use crate::graph::{NONE, sampled};
use crate::number::amount::Amount;
use crate::number::scalar::Scalar;
use crate::problem::lines::{Entry, Exact, Lines, Table};
use crate::problem::matrix::Pair;
use crate::problem::outcome::Solution;
use crate::problem::view::{Arcs, Fields};
use crate::stages::dense::{self, bins::Occupied, sweep};

/// Sweeps cost more than they save beyond this many paths for each arc.
const MOST_PATHS: usize = 200;
/// Doubles hold the sum of two integer costs below this exactly.
const LARGEST_COST: f64 = 1e15;

/// A node's arcs to sinks, as a stretch of columns.
#[derive(Clone, Copy, Default)]
struct Stretch {
    first_column: u32,
    length: u32,
    /// Where its entries start in `Relays::cost`.
    place: usize,
}

/// An arc from a source, with the stretch of the relay that it enters.
#[derive(Clone, Copy, Default)]
struct Leg {
    stretch: Stretch,
    cost: f64,
    arc: u32,
}

struct Relays {
    /// The sources, and the sinks that have a demand.
    nodes: [Vec<u32>; 2],
    legs: Groups<Leg>,
    /// Whether any arc leaves each node, and its stretch.
    leaves: Vec<bool>,
    stretches: Vec<Stretch>,
    cost: Vec<f64>,
    arc: Vec<u32>,
}

/// In a sample of the arcs, some leave a source and some enter a sink, and none does anything else.
pub(super) fn are_likely<T: Scalar>(arcs: &dyn Arcs<T>) -> bool {
    let (zero, mut counts) = (T::Widened::ZERO, [0; 2]);
    for arc in (0..64).map(|draw| arcs.arc(sampled(draw, arcs.count()))) {
        let ends = [arcs.supply(arc.tail).wide(), -arcs.supply(arc.head).wide()];
        if ends.iter().any(|&mass| mass < zero || arc.span() < mass) || !ends.contains(&zero) {
            return false;
        }
        (0..2).for_each(|side| counts[side] += usize::from(ends[side] > zero));
    }
    let ranges = arcs.ranges();
    let is_small = [ranges.cost.0, ranges.cost.1]
        .iter()
        .all(|cost| cost.wide().approximate().abs() < LARGEST_COST);
    counts[0].min(counts[1]) >= 4 && is_small && !ranges.has_lower()
}

pub(super) fn solve<T: Scalar<Widened = V> + Entry, V: Exact>(
    arcs: &dyn Arcs<T>,
    context: &mut Context,
) -> Result<Option<Solution<V>>, Halt> {
    let Some(relays) = Relays::find(arcs, context)? else {
        return Ok(None);
    };
    let [rows, columns] = relays.shape();
    context.log(format_args!(
        "the arcs form a matrix of {rows} by {columns}, through relays"
    ));
    let signed = |side: usize, value: V| if side == 0 { value } else { V::ZERO - value };
    let mass = |side: usize| {
        memory::collected(
            relays.nodes[side]
                .iter()
                .map(|&node| signed(side, arcs.supply(node as usize).wide())),
        )
    };
    let table = Table {
        lines: &relays,
        mass: [&mass(0)?, &mass(1)?],
        may_stay: [false; 2],
    };
    let occupied = Occupied::new(&table)?;
    let budget = super::budget(rows * columns / 4, rows + columns);
    let Some(Ok(found)) =
        occupied.solve(|table| context.within(budget, |context| dense::solve(table, context)))?
    else {
        return Ok(None);
    };
    let shipment = occupied.spread(found, context)?;
    let mut parts = memory::reserved(2 * shipment.pairs.len())?;
    for &(pair, flow) in &shipment.pairs {
        parts.extend(relays.cheapest(pair).1.map(|arc| (arc as usize, flow)));
    }
    // A relay is as high as its arcs to the sinks allow. A node that leads to no demand is so high
    // that no arc into it gains, and one without arcs out is higher still.
    let price = memory::collected(
        shipment.potential[1]
            .iter()
            .map(|value| value.approximate()),
    )?;
    let (ranges, values) = (arcs.ranges(), shipment.potential.iter().flatten());
    let step = (-ranges.cost.0.wide()).at_least(V::ZERO);
    let mut potential = memory::collected(relays.stretches.iter().map(|&stretch| {
        let price = &price[stretch.first_column as usize..][..stretch.length as usize];
        V::of_double(sweep::finite_or_zero(
            on_quads!(Q => sweep::least::<Q>(relays.costs(stretch), price)),
        ))
    }))?;
    let top = values
        .chain(&potential)
        .fold(V::ZERO, |top, value| top.at_least(value.magnitude()))
        + step;
    for (node, potential) in potential.iter_mut().enumerate() {
        if relays.stretches[node].length == 0 {
            *potential = if relays.leaves[node] { top } else { top + step };
        }
    }
    for side in 0..2 {
        for (&node, &value) in relays.nodes[side].iter().zip(&shipment.potential[side]) {
            potential[node as usize] = signed(side, value);
        }
    }
    solution_of(arcs, parts, potential, context)
}

impl Relays {
    fn find<T: Scalar + Entry>(
        arcs: &dyn Arcs<T>,
        context: &mut Context,
    ) -> Result<Option<Self>, Halt> {
        let (mut leaves, mut enters) = (
            memory::filled(arcs.nodes(), false)?,
            memory::filled(arcs.nodes(), false)?,
        );
        arcs.in_blocks(Fields::Costs, context, |_, block| {
            (0..block.arcs())
                .map(|arc| block.ends(arc))
                .for_each(|(tail, head)| (leaves[tail], enters[head]) = (true, true));
            Ok(())
        })?;
        let is_sound = |node: usize| match arcs.supply(node) {
            supply if supply > T::default() => leaves[node] && !enters[node],
            supply if supply < T::default() => enters[node] && !leaves[node],
            _ => true,
        };
        // Sources and sinks are sorted by their first relay. Then stretches have few gaps, and stay in
        // the cache from one row to the next.
        let (mut patron, mut is_layered) = (
            memory::filled(arcs.nodes(), NONE)?,
            (0..arcs.nodes()).all(is_sound),
        );
        let mut firsts = Vec::new();
        arcs.in_blocks(Fields::Costs, context, |first, block| {
            for arc in 0..block.arcs() {
                let (tail, head) = block.ends(arc);
                is_layered &= enters[tail] != leaves[head];
                let (end, relay) = if enters[tail] {
                    (head, tail)
                } else {
                    (tail, head)
                };
                patron[end] = patron[end].min(relay as u32);
                if is_layered && !enters[tail] {
                    memory::push(
                        &mut firsts,
                        (
                            [tail, head, first + arc].map(|index| index as u32),
                            block.cost[arc].signed(1.0),
                        ),
                    )?;
                }
            }
            Ok(())
        })?;
        if !is_layered {
            return Ok(None);
        }
        let (mut nodes, mut member) = (
            [Vec::new(), Vec::new()],
            memory::filled(arcs.nodes(), NONE)?,
        );
        for node in (0..arcs.nodes())
            .filter(|&node| arcs.supply(node) != T::default() || (leaves[node] && !enters[node]))
        {
            memory::push(&mut nodes[usize::from(enters[node])], node as u32)?;
        }
        for side in &mut nodes {
            side.sort_unstable_by_key(|&node| (patron[node as usize], node));
        }
        for (number, &node) in nodes.iter().flat_map(|side| (0..).zip(side)) {
            member[node as usize] = number;
        }
        let mut spans = memory::filled(arcs.nodes(), (NONE, 0))?;
        arcs.in_blocks(Fields::Costs, context, |_, block| {
            for (tail, head) in (0..block.arcs())
                .map(|arc| block.ends(arc))
                .filter(|ends| member[ends.1] != NONE)
            {
                spans[tail] = (
                    spans[tail].0.min(member[head]),
                    spans[tail].1.max(member[head] + 1),
                );
            }
            Ok(())
        })?;
        let mut entries = 0;
        let stretches = memory::collected(spans.iter().map(|&(first, end)| {
            let stretch = Stretch {
                first_column: first.min(end),
                length: end.saturating_sub(first),
                place: entries,
            };
            entries += stretch.length as usize;
            stretch
        }))?;
        let stretch_of = |leg: usize| stretches[firsts[leg].0[1] as usize];
        let paths: usize = (0..firsts.len())
            .map(|leg| stretch_of(leg).length as usize)
            .sum();
        if entries > 2 * arcs.count()
            || paths > MOST_PATHS * arcs.count()
            || nodes[0].len() * nodes[1].len() > SPARSEST * paths
        {
            return Ok(None);
        }
        let legs = Groups::new(
            nodes[0].len(),
            firsts.len(),
            context,
            |leg| member[firsts[leg].0[0] as usize],
            |leg| Leg {
                stretch: stretch_of(leg),
                cost: firsts[leg].1,
                arc: firsts[leg].0[2],
            },
        )?;
        let (mut cost, mut numbers) = (
            context.filled(entries, f64::INFINITY)?,
            context.filled(entries, NONE)?,
        );
        arcs.in_blocks(Fields::Costs, context, |first, block| {
            for arc in (0..block.arcs()).filter(|&arc| member[block.ends(arc).1] != NONE) {
                let ((tail, head), own) = (block.ends(arc), block.cost[arc].signed(1.0));
                let place =
                    stretches[tail].place + (member[head] - stretches[tail].first_column) as usize;
                if own < cost[place] {
                    (cost[place], numbers[place]) = (own, (first + arc) as u32);
                }
            }
            Ok(())
        })?;
        Ok(Some(Relays {
            nodes,
            legs,
            leaves,
            stretches,
            cost,
            arc: numbers,
        }))
    }

    fn costs(&self, stretch: Stretch) -> &[f64] {
        &self.cost[stretch.place..][..stretch.length as usize]
    }

    /// The cost of a pair's cheapest path, and its two arcs.
    fn cheapest(&self, [row, column]: Pair) -> (f64, [u32; 2]) {
        let (mut least, mut best) = (f64::INFINITY, None);
        for leg in self.legs.of(row) {
            let offset = column.wrapping_sub(leg.stretch.first_column);
            let place = leg.stretch.place + offset as usize;
            if offset < leg.stretch.length && leg.cost + self.cost[place] < least {
                (least, best) = (leg.cost + self.cost[place], Some((leg.arc, place)));
            }
        }
        (
            least,
            best.map_or([NONE; 2], |(arc, place)| [arc, self.arc[place]]),
        )
    }
}

impl Lines for Relays {
    fn shape(&self) -> [usize; 2] {
        self.nodes.each_ref().map(Vec::len)
    }

    fn line<'a>(&'a self, row: usize, room: &'a mut [f64]) -> Result<&'a [f64], Halt> {
        room.fill(f64::INFINITY);
        on_quads!(Q => for leg in self.legs.of(row as u32) {
            let first = room.len().min(leg.stretch.first_column as usize);
            let length = (room.len() - first).min(leg.stretch.length as usize);
            sweep::lower::<Q>(&mut room[first..][..length], &self.costs(leg.stretch)[..length], -leg.cost);
        });
        Ok(room)
    }

    fn entry(&self, pair: Pair) -> Result<f64, Halt> {
        Ok(self.cheapest(pair).0)
    }

    fn gather(&self, row: usize, columns: &[u32], entries: &mut [f64]) -> Result<(), Halt> {
        super::gather_from_line(self, row, columns, entries)
    }
}
