//! An assignment or a transportation problem that arrives as arcs is solved as a matrix.
//!
//! An arc from a source to a row is turned round: the row sends all of its capacity, and what it does
//! not use goes back to the source, which is one more column. A sink is likewise one more row, and a
//! return arc joins the two. Other capacities are ignored, and the answer stands only if it keeps them.

mod layout;
mod relays;

use super::dense::{self, bins::Occupied};
use super::{Found, Stage, Whole, big_m};
use crate::base::context::Context;
use crate::base::error::Halt;
use crate::base::memory;
use crate::base::options::{Algorithm, Balance, Sifting};
use crate::graph::sampled;
use crate::number::amount::Amount;
use crate::number::scalar::Scalar;
use crate::number::sum::Sum;
use crate::problem::lines::{Entry, Exact, Lines, Table};
use crate::problem::matrix::{Pair, Shipment};
use crate::problem::outcome::{Finding, Solution, SparseFlow, Start};
use crate::problem::view::Arcs;
use crate::strategy::tuning::DENSE_FEWEST_ARCS;
use layout::Layout;

/// With a few columns and many rows, a complete matrix has about as many arcs a node as columns.
const FEWEST_ARCS_A_NODE: usize = 6;
/// The most pairs of a row and a column for each that is allowed.
const SPARSEST: usize = 4;
/// What real flows may miss the supplies by: of the largest flow, and of the objective's terms.
const MOST_MISS: f64 = 1e-10;
/// The share of a small cost that rounding beside a big M may blur.
const MOST_BLUR: f64 = 1e-6;
/// Real masses that were scaled to a total miss it by no more than this many roundings of each.
const ROUNDINGS: f64 = 256.0;

/// The work allowed: about five times what a hard matrix takes.
fn budget(arcs: usize, nodes: usize) -> u64 {
    40 * arcs as u64 + 30_000 * nodes as u64
}

#[derive(Clone, Copy)]
pub(crate) struct AsMatrix<Next>(pub(crate) Next);

impl<Next: Stage> Stage for AsMatrix<Next> {
    fn reduce<T: Whole>(
        self,
        arcs: &dyn Arcs<T>,
        start: Start<i128>,
        context: &mut Context,
    ) -> Found {
        match T::narrow(arcs)
            .map(|arcs| solve(arcs, start, context))
            .transpose()?
            .flatten()
        {
            Some(solution) => Ok(Finding::Optimal(solution)),
            None => self.0.solve(arcs, start, context),
        }
    }
}

/// Real masses may need 128 bits in fixed point, so they are tried as they are. Short decimals are
/// not, since they are promised exact flows.
pub(crate) fn solve_real(
    arcs: &dyn Arcs<f64>,
    start: Start<f64>,
    context: &mut Context,
) -> Result<Option<Solution<f64>>, Halt> {
    let balance = context.options.balance;
    if balance == Balance::Partial || !is_wanted(arcs, start, context) {
        return Ok(None);
    }
    let supplies = || (0..arcs.nodes()).map(|node| arcs.supply(node));
    let is_long = |value: f64| format!("{value:.14e}").parse() != Ok(value);
    if !supplies().all(|supply| supply.fract() == 0.0) && !supplies().any(is_long) {
        return Ok(None);
    }
    // Short costs are promised potentials from a level of zero, which the lift below would move.
    let mut costs = (0..16).map(|draw| arcs.arc(sampled(draw, arcs.count())).cost);
    if balance == Balance::Surplus && !costs.any(is_long) {
        return Ok(None);
    }
    let Some(mut solution) = solve(arcs, start, context)? else {
        return Ok(None);
    };
    if balance == Balance::Surplus {
        solution.left.supply = supplies().fold(Net::default(), Net::plus).value();
    }
    let scale = (solution.potential.iter()).fold(0.0, |most, value| value.abs().max(most));
    if !(4.0 * scale).is_finite()
        || !meets_supplies(arcs, &solution, context)?
        || blurs_small_costs(arcs, &solution, scale, context)?
    {
        return Ok(None);
    }
    // The matrix's reduced costs are right to a share of the largest potential, but an arc's must be
    // right to a share of its own terms. So every potential is made at least as large.
    (solution.potential.iter_mut()).for_each(|value| *value += 2.0 * scale);
    Ok(Some(solution))
}

/// The masses are rounded, and those made of capacities may be far above the flows.
fn meets_supplies(
    arcs: &dyn Arcs<f64>,
    solution: &Solution<f64>,
    context: &mut Context,
) -> Result<bool, Halt> {
    let mut miss =
        memory::collected((0..arcs.nodes()).map(|node| Sum::default() + arcs.supply(node)))?;
    let (mut peak, mut terms) = (0.0f64, 0.0);
    for (index, amount) in solution.flow.carried() {
        context.spend(1)?;
        let arc = arcs.arc(index);
        miss[arc.tail] = miss[arc.tail] + -amount;
        miss[arc.head] = miss[arc.head] + amount;
        (peak, terms) = (peak.max(amount.abs()), terms + (arc.cost * amount).abs());
    }
    let misses = || {
        miss.iter().enumerate().map(|(node, miss)| {
            let (low, high) = context.options.balance.outflow_range(arcs.supply(node));
            miss.value() - miss.value().clamp(0.0, high - low)
        })
    };
    let worth = (misses().zip(&solution.potential)).map(|(miss, potential)| miss * potential);
    Ok(misses().all(|miss| miss.abs() <= MOST_MISS * peak)
        && worth.sum::<f64>().abs() <= MOST_MISS * terms)
}

/// Whether a big M has made potentials of this `scale`, beside which the other costs no longer
/// decide the flow.
fn blurs_small_costs(
    arcs: &dyn Arcs<f64>,
    solution: &Solution<f64>,
    scale: f64,
    context: &mut Context,
) -> Result<bool, Halt> {
    let is_blurred = |cost: f64| cost != 0.0 && MOST_BLUR * cost.abs() < dense::PRECISION * scale;
    let mut used = solution.flow.carried();
    Ok(used.any(|(arc, _)| is_blurred(arcs.arc(arc).cost))
        && big_m::gap(arcs, context)?.is_some_and(is_blurred))
}

fn is_wanted<T: Scalar>(arcs: &dyn Arcs<T>, start: Start<T::Widened>, context: &Context) -> bool {
    let is_auto = context.options.algorithm == Algorithm::Auto
        && context.options.column_generation == Sifting::Auto;
    let is_dense = arcs.count() >= DENSE_FEWEST_ARCS.max(FEWEST_ARCS_A_NODE * arcs.nodes());
    is_auto
        && is_dense
        && start.flow.is_none()
        && start.potential.is_none()
        && arcs.ranges().cost.1 != T::NO_LIMIT
}

fn solve<T: Scalar<Widened = V> + Entry, V: Exact>(
    arcs: &dyn Arcs<T>,
    start: Start<V>,
    context: &mut Context,
) -> Result<Option<Solution<V>>, Halt> {
    if !is_wanted(arcs, start, context) {
        return Ok(None);
    }
    if relays::are_likely(arcs) {
        return match keeps_surplus::<V>(context) {
            true => Ok(None),
            false => relays::solve(arcs, context),
        };
    }
    if !looks_bipartite(arcs)? || capacities_bind(arcs, |node| arcs.supply(node).wide()) {
        return Ok(None);
    }
    let Some(layout) = Layout::find(arcs, context)? else {
        return Ok(None);
    };
    let budget = budget(arcs.count(), arcs.nodes());
    let solution = context
        .within(budget, |context| solve_on(arcs, &layout, context))?
        .flatten();
    context.enter("prepare");
    Ok(solution)
}

/// Whether sources may keep supply. Integers arrive with a hub that takes it.
fn keeps_surplus<V: Exact>(context: &Context) -> bool {
    !V::IS_EXACT && context.options.balance == Balance::Surplus
}

/// In a sample of the arcs, few start where another ends.
fn looks_bipartite<T: Scalar>(arcs: &dyn Arcs<T>) -> Result<bool, Halt> {
    let draws = 8 * arcs.nodes().isqrt();
    let drawn = memory::collected((0..draws).map(|draw| arcs.arc(sampled(draw, arcs.count()))))?;
    let mut is_head = memory::filled(arcs.nodes(), false)?;
    drawn.iter().for_each(|arc| is_head[arc.head] = true);
    // Any network has about 50 such nodes. A matrix has them only by the arcs of a source or a sink.
    let relays = drawn
        .iter()
        .filter(|arc| std::mem::take(&mut is_head[arc.tail]));
    Ok(relays.count() <= 16 + 2 * draws * arcs.nodes() / arcs.count())
}

/// In a sample of the arcs, many could not carry the smaller of the masses at their ends.
fn capacities_bind<T: Scalar>(arcs: &dyn Arcs<T>, supply: impl Fn(usize) -> T::Widened) -> bool {
    let drawn = (0..64).map(|draw| arcs.arc(sampled(draw, arcs.count())));
    drawn
        .filter(|arc| !arc.is_fixed() && arc.span() < supply(arc.tail).at_most(-supply(arc.head)))
        .count()
        > 16
}

fn solve_on<T: Scalar<Widened = V> + Entry, V: Exact>(
    arcs: &dyn Arcs<T>,
    layout: &Layout<T>,
    context: &mut Context,
) -> Result<Option<Solution<V>>, Halt> {
    // Parts of the arcs' flows: first the lower bounds, and the room on the arcs that are turned round.
    let mut parts = Vec::new();
    if keeps_surplus::<V>(context) && (arcs.ranges().has_lower() || !layout.border.is_empty()) {
        return Ok(None);
    }
    if arcs.ranges().has_lower() {
        arcs.for_each(context, |index, arc| match arc.lower == T::default() {
            true => Ok(()),
            false => memory::push(&mut parts, (index, arc.lower.wide())),
        })?;
    }
    for border in layout.border.iter().filter(|border| border.is_reversed) {
        memory::push(&mut parts, (border.arc, arcs.arc(border.arc).span()))?;
    }
    let supply = supplies_after(arcs, &parts)?;
    let signed = |side: usize, value: V| {
        if side == layout.sending {
            value
        } else {
            V::ZERO - value
        }
    };
    let is_sound = supply
        .iter()
        .zip(&layout.place)
        .all(|(&supply, &(side, _))| {
            supply == V::ZERO || (side < 2 && signed(side, supply) > V::ZERO)
        });
    if !is_sound || capacities_bind(arcs, |node| supply[node]) {
        return Ok(None);
    }
    let mass = |side: usize| {
        memory::collected(
            layout.nodes[side]
                .iter()
                .map(|&node| signed(side, supply[node as usize])),
        )
    };
    let [rows, columns] = layout.shape();
    context.log(format_args!(
        "the arcs form a matrix of {rows} by {columns}"
    ));
    let Some(Shipment {
        mut pairs,
        potential,
    }) = transport(layout, [mass(0)?, mass(1)?], context)?
    else {
        return Ok(None);
    };
    pairs.sort_unstable_by_key(|pair| pair.0);
    let used = layout.arcs_of(
        &memory::collected(pairs.iter().map(|pair| pair.0))?,
        context,
    )?;
    for (&(arc, is_reversed), &(_, amount)) in used.iter().zip(&pairs) {
        memory::push(
            &mut parts,
            (arc, if is_reversed { -amount } else { amount }),
        )?;
    }
    let of_node = |&(side, member): &(usize, u32)| {
        potential
            .get(side)
            .map_or(V::ZERO, |values| signed(side, values[member as usize]))
    };
    solution_of(
        arcs,
        parts,
        memory::collected(layout.place.iter().map(of_node))?,
        context,
    )
}

/// The supplies that these flows leave. What only rounding has left counts as zero.
fn supplies_after<T: Scalar<Widened = V>, V: Exact>(
    arcs: &dyn Arcs<T>,
    parts: &[(usize, V)],
) -> Result<Vec<V>, Halt> {
    let mut left = memory::collected(
        (0..arcs.nodes()).map(|node| Net::default().plus(arcs.supply(node).wide())),
    )?;
    for &(index, amount) in parts {
        let arc = arcs.arc(index);
        left[arc.tail] = left[arc.tail].plus(-amount);
        left[arc.head] = left[arc.head].plus(amount);
    }
    memory::collected(left.into_iter().map(Net::value))
}

/// A sum of amounts that may cancel.
#[derive(Clone, Copy, Default)]
struct Net<V: Exact> {
    sum: V::Sum,
    rounding: f64,
}

impl<V: Exact> Net<V> {
    fn plus(self, amount: V) -> Self {
        Net {
            sum: self.sum + amount,
            rounding: self.rounding + amount.rounding().approximate(),
        }
    }

    /// It is zero if the rounding of the terms explains it.
    fn value(self) -> V {
        match V::total(self.sum) {
            sum if sum.approximate().abs() <= ROUNDINGS * self.rounding => V::ZERO,
            sum => sum,
        }
    }
}

/// Makes the totals equal by scaling the heavier side. False if more than rounding parts them.
fn balance<V: Exact>(mass: &mut [Vec<V>; 2]) -> bool {
    let signed = (mass[0].iter().copied()).chain(mass[1].iter().map(|&mass| -mass));
    if signed.fold(Net::default(), Net::plus).value() != V::ZERO {
        return false;
    }
    let totals = mass.each_ref().map(|mass| {
        V::total(mass.iter().fold(V::Sum::default(), |sum, &mass| sum + mass)).approximate()
    });
    if totals[0] != totals[1] {
        let heavy = usize::from(totals[1] > totals[0]);
        let share = totals[1 - heavy] / totals[heavy];
        (mass[heavy].iter_mut()).for_each(|mass| *mass = V::of_double(mass.approximate() * share));
    }
    true
}

/// Sums the parts of each arc's flow. `None` if one passes its bounds.
fn solution_of<T: Scalar<Widened = V>, V: Exact>(
    arcs: &dyn Arcs<T>,
    mut parts: Vec<(usize, V)>,
    potential: Vec<V>,
    context: &mut Context,
) -> Result<Option<Solution<V>>, Halt> {
    parts.sort_unstable_by_key(|part| part.0);
    let mut flow = SparseFlow::with_room(arcs.count(), parts.len())?;
    for same in parts.chunk_by(|left, right| left.0 == right.0) {
        let (arc, amount) = (
            arcs.arc(same[0].0),
            same.iter().fold(V::ZERO, |sum, part| sum + part.1),
        );
        let kept = amount
            .at_least(arc.lower.wide())
            .at_most(arc.limit().unwrap_or(amount));
        if (kept - amount).magnitude() > same[0].1.tolerance().divided(1000) {
            return Ok(None);
        }
        flow.push(same[0].0, kept)?;
    }
    let objective = arcs.cost_of(&flow, context)?;
    Ok(Some(Solution::new(flow, potential, objective)))
}

/// For a matrix in which an entry by itself takes far longer to read than its share of a row.
fn gather_from_line(
    lines: &dyn Lines,
    row: usize,
    columns: &[u32],
    entries: &mut [f64],
) -> Result<(), Halt> {
    let mut room = memory::filled(columns.last().map_or(0, |&last| last as usize + 1), 0.0)?;
    let line = lines.line(row, &mut room)?;
    for (entry, &column) in entries.iter_mut().zip(columns) {
        *entry = line[column as usize];
    }
    Ok(())
}

/// Solves the matrix, without its further rows and columns where their flows can be foreseen.
fn transport<T: Scalar + Entry, V: Exact>(
    layout: &Layout<T>,
    mass: [Vec<V>; 2],
    context: &mut Context,
) -> Result<Option<Shipment<V>>, Halt> {
    let is_extra = |pair: Pair| [0, 1].map(|side| pair[side] as usize >= layout.core_shape[side]);
    // A return arc that pays is there to ask for the most flow.
    let returning = layout
        .border
        .iter()
        .map(|border| border.pair)
        .find(|&pair| is_extra(pair) == [true; 2]);
    if let Some(pair) = returning
        && let cost = layout.entry(pair)?
        && (-1e15..0.0).contains(&cost)
    {
        let (ends, mut left) = (
            pair.map(|end| end as usize),
            [memory::copied(&mass[0])?, memory::copied(&mass[1])?],
        );
        let side = usize::from(mass[1][ends[1]] < mass[0][ends[0]]);
        let amount = mass[side][ends[side]];
        (0..2).for_each(|side| left[side][ends[side]] = left[side][ends[side]] - amount);
        if let Some(mut shipment) = with_slack(layout, left, context)? {
            // The emptied end has the highest potential that it may have. The pair needs one that is no higher.
            let tight = V::of_double(cost) - shipment.potential[1 - side][ends[1 - side]];
            if tight <= shipment.potential[side][ends[side]] {
                shipment.potential[side][ends[side]] = tight;
                memory::push(&mut shipment.pairs, (pair, amount))?;
                return Ok(Some(shipment));
            }
        }
    }
    with_slack(layout, mass, context)
}

/// A last row or column that takes any mass for nothing only lets that mass stay.
fn with_slack<T: Scalar + Entry, V: Exact>(
    layout: &Layout<T>,
    mut mass: [Vec<V>; 2],
    context: &mut Context,
) -> Result<Option<Shipment<V>>, Halt> {
    let mut may_stay = [false; 2];
    if !balance(&mut mass) {
        let total = |side: usize| {
            mass[side]
                .iter()
                .map(|mass| mass.approximate())
                .sum::<f64>()
        };
        if !keeps_surplus::<V>(context) || total(layout.sending) <= total(1 - layout.sending) {
            return Ok(None);
        }
        may_stay[layout.sending] = true;
    }
    let pair = |side: usize, own: usize, other: usize| {
        if side == 0 {
            [own as u32, other as u32]
        } else {
            [other as u32, own as u32]
        }
    };
    let slack = (0..2).find_map(|side| {
        let last = mass[side].iter().rposition(|&mass| mass > V::ZERO)?;
        let mut others = mass[1 - side].iter().enumerate();
        let is_free = others.all(|(other, &mass)| {
            mass == V::ZERO || layout.entry(pair(side, last, other)) == Ok(0.0)
        });
        (is_free && V::IS_EXACT).then_some((side, last))
    });
    if let Some((side, last)) = slack {
        (mass[side][last], may_stay[1 - side]) = (V::ZERO, true);
    }
    let table = Table {
        lines: layout,
        mass: [&mass[0], &mass[1]],
        may_stay,
    };
    let occupied = Occupied::new(&table)?;
    let Ok(found) = occupied.solve(|table| dense::solve(table, context))? else {
        return Ok(None);
    };
    let mut shipment = occupied.spread(found, context)?;
    if let Some((side, last)) = slack {
        let mut left = memory::copied(&mass[1 - side])?;
        for &(pair, flow) in &shipment.pairs {
            left[pair[1 - side] as usize] = left[pair[1 - side] as usize] - flow;
        }
        for (other, &left) in left.iter().enumerate().filter(|left| *left.1 > V::ZERO) {
            memory::push(&mut shipment.pairs, (pair(side, last, other), left))?;
        }
        // The slack's potential is zero. Only an empty bin can have a pair with it that costs anything.
        shipment.potential[side][last] = V::ZERO;
        for (other, potential) in shipment.potential[1 - side].iter_mut().enumerate() {
            *potential = potential.at_most(V::of_double(
                layout.entry(pair(side, last, other))?.min(0.0),
            ));
        }
    }
    Ok(Some(shipment))
}
