//! A whole maximum flow: validate, choose the units, run the method, and check the answer.

mod check;
mod named;
mod network;
mod scale;
mod validate;

pub(crate) use network::Flows;
pub use network::{MaxFlow, MaxFlowAnswer, MaxFlowNetwork, MaxFlowOutcome};

use crate::base::context::{Context, Observer, Unobserved};
use crate::base::error::{Error, Halt};
use crate::base::options::{Algorithm, Options};
use crate::base::{memory, vector};
use crate::methods::max_flow::{self, BLOCK, Terminals};
use crate::number::amount::Amount;
use crate::number::fixed_point::{Grid, bits, exponent_above};
use crate::number::integer::{Int, Width};
use crate::problem::network::Number;
use check::Check;
use scale::{Scale, Scaled};
use std::ops::Range;

/// Finds a maximum flow and a minimum cut.
///
/// ```
/// use mcflow::{MaxFlowNetwork, MaxFlowOutcome, Options};
///
/// let network = MaxFlowNetwork::<i64> {
///     nodes: 3,
///     base: 0,
///     tail: &[0, 1, 0],
///     head: &[1, 2, 2],
///     upper: &[5, 3, 1],
///     source: 0,
///     sink: 2,
/// };
/// let answer = mcflow::max_flow(&network, &Options::default())?;
/// let MaxFlowOutcome::Optimal(found) = answer.outcome else { panic!("no maximum") };
/// assert_eq!(found.value(), 4);
/// assert_eq!(found.is_source_side(), [true, true, false]);
/// # Ok::<(), mcflow::Error>(())
/// ```
pub fn max_flow<T: Number>(
    network: &MaxFlowNetwork<T>,
    options: &Options,
) -> Result<MaxFlowAnswer<T>, Error> {
    max_flow_observed(network, options, &mut Unobserved)
}

/// Finds a maximum flow while `observer` takes the log, follows the progress and may cancel.
pub fn max_flow_observed<T: Number>(
    network: &MaxFlowNetwork<T>,
    options: &Options,
    observer: &mut dyn Observer,
) -> Result<MaxFlowAnswer<T>, Error> {
    options.validate()?;
    validate::outline(network)?;
    let mut context = Context::new(options, observer);
    let outcome = match validate::arcs(network, &mut context) {
        Ok(terminal_arcs) => climb(network, terminal_arcs?, &mut context),
        Err(halt) => Err(halt),
    };
    let outcome = match outcome {
        Err(Halt::Stopped) => MaxFlowOutcome::Stopped,
        Err(Halt::TooNarrow) if !T::Value::IS_EXACT => {
            let cause = "the flow passes the range of doubles";
            return Err(Error::Overflow(cause.into()));
        }
        outcome => outcome?,
    };
    Ok(MaxFlowAnswer {
        outcome,
        statistics: context.finish(),
    })
}

/// Tries ever wider scales, until an answer passes the check.
fn climb<T: Number>(
    network: &MaxFlowNetwork<T>,
    terminal_arcs: usize,
    context: &mut Context,
) -> Result<MaxFlowOutcome<T>, Halt> {
    const FAILED: Halt = Halt::Fault("the maximum flow fails its own proof");
    let (mut ceiling, mut is_bounded) = (f64::INFINITY, false);
    for scale in Scale::ladder(network, terminal_arcs, context)? {
        let is_source_side = match attempt(network, scale, context)? {
            Ok(found) => return Ok(MaxFlowOutcome::Optimal(found)),
            Err(is_source_side) => is_source_side,
        };
        ceiling = cut_capacity(network, &is_source_side, context)?;
        if T::Value::IS_EXACT && !scale.may_cut_down(ceiling) {
            return Err(FAILED);
        }
        if !is_bounded && let Some(path) = validate::unlimited_path(network, context)? {
            return Ok(MaxFlowOutcome::Unbounded(path));
        }
        is_bounded = true;
    }
    let Some(upper) = T::reals(network.upper) else {
        return Err(FAILED);
    };
    // Doubles need a unit that is tiny beside the value. Each cut bounds the value better.
    let finite = upper.iter().filter(|upper| upper.is_finite());
    let all = exponent_above(finite.fold(0.0, |most, &it| it.max(most))) + bits(upper.len());
    let above = |it: f64| {
        if it.is_finite() {
            exponent_above(it)
        } else {
            all
        }
    };
    let mut exponent = above(ceiling);
    loop {
        let found = attempt(network, Scale::below(exponent), context)?;
        let side = found
            .as_ref()
            .map_or_else(|side| side, |it| &it.is_source_side);
        let lower = above(cut_capacity(network, side, context)?);
        match found {
            _ if lower < exponent - Scale::SPARE_BITS => exponent = lower,
            Ok(found) => return Ok(MaxFlowOutcome::Optimal(found)),
            Err(_) if exponent >= f64::MAX_EXP => return Err(Halt::TooNarrow),
            Err(_) => return Err(FAILED),
        }
    }
}

/// Roughly what the arcs out of a set can carry.
fn cut_capacity<T: Number>(
    network: &MaxFlowNetwork<T>,
    is_inside: &[bool],
    context: &mut Context,
) -> Result<f64, Halt> {
    let mut total = 0.0;
    context.for_each(network.tail.len(), |arc| {
        let (tail, head) = (network.tail[arc], network.head[arc]);
        if is_inside[network.index(tail)] && !is_inside[network.index(head)] {
            total += network.upper[arc].wide().approximate();
        }
    })?;
    Ok(total)
}

/// A proved answer, or else the source side that was found.
type Attempt<T> = Result<MaxFlow<T>, Vec<bool>>;

fn attempt<T: Number>(
    network: &MaxFlowNetwork<T>,
    scale: Scale,
    context: &mut Context,
) -> Result<Attempt<T>, Halt> {
    if scale.limit <= (i32::MAX / 2).into() {
        attempt_in::<T, i32>(network, scale, context)
    } else if scale.limit <= (i64::MAX / 2).into() {
        attempt_in::<T, i64>(network, scale, context)
    } else {
        attempt_in::<T, i128>(network, scale, context)
    }
}

fn attempt_in<T: Number, W: Width>(
    network: &MaxFlowNetwork<T>,
    scale: Scale,
    context: &mut Context,
) -> Result<Attempt<T>, Halt> {
    context.log(format_args!("maximum flow in {} bits", 8 * size_of::<W>()));
    let arcs = Scaled { network, scale };
    let terminals = Terminals {
        source: network.index(network.source) as u32,
        sink: network.index(network.sink) as u32,
    };
    if context.options.algorithm == Algorithm::Auto {
        context.statistics.add_method("max-flow");
        context.enter("max-flow");
        let (is_source_side, flows) = max_flow::between::<W>(&arcs, terminals, context)?;
        conclude(network, scale, is_source_side, context, |take, context| {
            Ok(flows.read(take, context)?.to_i128())
        })
    } else {
        let found = named::solve::<W>(&arcs, terminals, context)?;
        conclude(
            network,
            scale,
            found.is_source_side,
            context,
            |take, context| {
                for (start, flow) in (0..).step_by(BLOCK).zip(found.flow.chunks(BLOCK)) {
                    context.spend(flow.len())?;
                    take(start..start + flow.len(), flow);
                }
                Ok(found.value)
            },
        )
    }
}

/// Converts and checks the flows that `read` hands over in blocks. It returns their value.
fn conclude<T: Number, W: Width>(
    network: &MaxFlowNetwork<T>,
    scale: Scale,
    is_source_side: Vec<bool>,
    context: &mut Context,
    read: impl FnOnce(&mut dyn FnMut(Range<usize>, &[W]), &mut Context) -> Result<i128, Halt>,
) -> Result<Attempt<T>, Halt> {
    context.enter("check");
    let (arcs, grid) = (network.tail.len(), scale.grid);
    let mut check = Check::new(network, &is_source_side)?;
    let mut flow = match T::Value::IS_EXACT && scale.limit > i64::MAX.into() {
        true => Flows::Wide(memory::reserved(arcs)?),
        false => Flows::Narrow(memory::reserved(arcs)?),
    };
    let take = &mut |block: Range<usize>, units: &[W]| match &mut flow {
        Flows::Narrow(flow) => vector::widest(
            #[inline(always)]
            || {
                T::extend_flows(flow, units, &network.upper[block.clone()], grid);
                check.take(block.clone(), &flow[block], T::wide);
            },
        ),
        Flows::Wide(flow) => {
            flow.extend(units.iter().map(|units| T::amount(units.to_i128(), grid)));
            check.take(block.clone(), &flow[block], |amount| amount);
        }
    };
    let value = T::amount(read(take, context)?, grid);
    let value = match (check.finish(value), grid) {
        (None, _) => return Ok(Err(is_source_side)),
        (Some(_), Grid::Decimal(_)) => value,
        (Some(capacity), _) => capacity,
    };
    Ok(Ok(MaxFlow {
        value,
        flow,
        is_source_side,
    }))
}
