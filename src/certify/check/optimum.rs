//! Checking a flow: bounds, conservation, cost and optimality, in that order.

use super::residual::{Flow, Residual, Step};
use super::{Data, Objection, require, search};
use crate::base::memory;
use crate::base::options::Balance;
use crate::number::amount::Amount;
use crate::number::amount::Value;
use crate::problem::network::Number;

pub(super) fn check<T: Number>(
    data: &Data<T>,
    amounts: &[T::Value],
    potential: Option<&[T::Value]>,
    objective: Option<<T::Value as Value>::Objective>,
) -> Result<(), Objection> {
    let network = data.network;
    require_numbers(data, amounts, network.arcs(), "arc", "flow")?;
    if let Some(potential) = potential {
        require_numbers(data, potential, network.nodes, "node", "potential")?;
    }
    let flow = feasible(data, amounts)?;
    let terms = (0..network.arcs()).map(|arc| (data.cost(arc), amounts[arc]));
    if let Some(stated) = objective
        && let Some(actual) = T::Value::other_objective(terms, stated)
    {
        return Err(Objection::Flaw(format!(
            "the objective is given as {stated}, but the flows cost {actual}"
        )));
    }
    if let Some(potential) = potential {
        complementary(&flow, potential)?;
        level_with_hubs(&flow, potential)?;
    }
    if potential.is_none() || data.balance == Balance::Partial {
        let graph = Residual::new(&flow)?;
        search::no_more_fits(&flow, &graph)?;
        if potential.is_none() {
            search::no_cheaper_cycle(&flow, &graph)?;
        }
    }
    Ok(())
}

fn require_numbers<T: Number>(
    data: &Data<T>,
    values: &[T::Value],
    count: usize,
    place: &str,
    name: &str,
) -> Result<(), Objection> {
    let given = values.len();
    require!(given == count, "{given} {name}s for {count} {place}s");
    for (index, value) in values.iter().enumerate() {
        require!(
            value.is_in_range(),
            "{place} {}: {name} {value} is out of range",
            data.network.label(index)
        );
    }
    Ok(())
}

fn feasible<'a, T: Number>(
    data: &'a Data<'a, T>,
    amounts: &'a [T::Value],
) -> Result<Flow<'a, T>, Objection> {
    let network = data.network;
    let slack =
        amounts
            .iter()
            .map(|amount| amount.tolerance())
            .fold(
                T::Value::default(),
                |most, next| if next > most { next } else { most },
            );
    let mut sums = memory::filled(network.nodes, <T::Value as Amount>::Sum::default())?;
    for (arc, &amount) in amounts.iter().enumerate() {
        let (label, lower) = (network.label(arc), data.lower(arc));
        require!(
            lower - amount <= slack,
            "arc {label}: flow {amount} is below lower bound {lower}"
        );
        if let Some(upper) = data.upper(arc) {
            require!(
                amount - upper <= slack,
                "arc {label}: flow {amount} is above upper bound {upper}"
            );
        }
        let (tail, head) = network.ends(arc);
        if tail != head {
            sums[tail] = sums[tail] + amount;
            sums[head] = sums[head] + -amount;
        }
    }
    let outflow = memory::collected(sums.into_iter().map(T::Value::total))?;
    for (node, &net) in outflow.iter().enumerate() {
        let (least, most) = data.outflow_range(node);
        require!(
            least - net <= slack && net - most <= slack,
            "node {}: outflow minus inflow is {net}, but its supply is {}",
            network.label(node),
            network.supply_of(node)
        );
    }
    Ok(Flow {
        data,
        amounts,
        outflow,
        slack,
    })
}

fn complementary<T: Number>(flow: &Flow<T>, potential: &[T::Value]) -> Result<(), Objection> {
    let network = flow.data.network;
    for (arc, amount) in flow.amounts.iter().enumerate() {
        let (tail, head) = network.ends(arc);
        let (label, cost) = (network.label(arc), flow.data.cost(arc));
        let reduced = cost - (potential[tail] - potential[head]);
        let noise = cost.tolerance() + potential[tail].tolerance() + potential[head].tolerance();
        require!(
            reduced <= noise || !flow.allows(Step::Against(arc as u32)),
            "arc {label}: reduced cost {reduced} is positive, but flow {amount} is above the lower bound"
        );
        require!(
            reduced >= -noise || !flow.allows(Step::Along(arc as u32)),
            "arc {label}: reduced cost {reduced} is negative, but flow {amount} is below the upper bound"
        );
    }
    Ok(())
}

/// Among the sources, and among the sinks, a node whose net outflow could rise has no lower
/// potential than one whose net outflow could fall.
fn level_with_hubs<T: Number>(flow: &Flow<T>, potential: &[T::Value]) -> Result<(), Objection> {
    let network = flow.data.network;
    let order = |&a: &usize, &b: &usize| {
        potential[a]
            .partial_cmp(&potential[b])
            .unwrap_or(std::cmp::Ordering::Equal)
    };
    for hub in [flow.source_hub(), flow.sink_hub()] {
        let allowing = |step: fn(u32) -> Step| {
            (0..network.nodes)
                .filter(move |&node| flow.hub_of(node) == hub && flow.allows(step(node as u32)))
        };
        let rising = allowing(Step::SendMore).min_by(order);
        if let Some((rising, falling)) = rising.zip(allowing(Step::SendLess).max_by(order)) {
            let (low, high) = (potential[rising], potential[falling]);
            require!(
                high - low <= high.tolerance() + low.tolerance(),
                "node {}: its potential {low} is below the {high} of node {}, but its net outflow could rise in place of that node's",
                network.label(rising),
                network.label(falling)
            );
        }
    }
    Ok(())
}
