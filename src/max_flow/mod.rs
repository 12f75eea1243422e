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
    let (count, grid) = (network.tail.len(), scale.grid);
    let (is_source_side, mut check, flow, value);
    if context.options.algorithm == Algorithm::Auto {
        context.statistics.add_method("max-flow");
        context.enter("max-flow");
        let layout;
        (is_source_side, layout) = max_flow::between::<W>(&arcs, terminals, context)?;
        context.enter("certify");
        check = Check::new(network, &is_source_side)?;
        if T::Value::IS_EXACT && size_of::<W>() == size_of::<u32>() {
            let take = &mut |block, units: &[W]| {
                check.take(block, units, |it| T::amount(it.to_i128(), grid))
            };
            let (total, units) = layout.read(take, context)?;
            (flow, value) = (Flows::Small(units), total.to_i128());
        } else {
            let mut flows = Converted::new(network, scale)?;
            let (total, _) = layout.read(
                &mut |block, units| flows.take(block, units, &mut check),
                context,
            )?;
            (flow, value) = (flows.finish(), total.to_i128());
        }
    } else {
        let found = named::solve::<W>(&arcs, terminals, context)?;
        context.enter("certify");
        is_source_side = found.is_source_side;
        check = Check::new(network, &is_source_side)?;
        let mut flows = Converted::new(network, scale)?;
        for start in (0..count).step_by(BLOCK) {
            let block = start..count.min(start + BLOCK);
            context.spend(block.len())?;
            flows.take(block.clone(), &found.flow[block], &mut check);
        }
        (flow, value) = (flows.finish(), found.value);
    }
    let value = T::amount(value, grid);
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

/// Flows on their way from units to the caller's type, or to a wider one if they may not fit.
struct Converted<'a, T: Number> {
    upper: &'a [T],
    grid: Grid,
    is_wide: bool,
    narrow: Vec<T>,
    wide: Vec<T::Value>,
}

impl<'a, T: Number> Converted<'a, T> {
    fn new(network: &MaxFlowNetwork<'a, T>, scale: Scale) -> Result<Self, Halt> {
        let is_wide = T::Value::IS_EXACT && scale.limit > i64::MAX.into();
        let room = |is_used| if is_used { network.upper.len() } else { 0 };
        Ok(Converted {
            upper: network.upper,
            grid: scale.grid,
            is_wide,
            narrow: memory::reserved(room(!is_wide))?,
            wide: memory::reserved(room(is_wide))?,
        })
    }

    /// Converts the next block, and checks the result.
    fn take<W: Width>(&mut self, block: Range<usize>, units: &[W], check: &mut Check<T>) {
        let (upper, grid) = (&self.upper[block.clone()], self.grid);
        if self.is_wide {
            self.wide
                .extend(units.iter().map(|units| T::amount(units.to_i128(), grid)));
            check.take(block.clone(), &self.wide[block], |amount| amount);
        } else {
            vector::widest(
                #[inline(always)]
                || T::extend_flows(&mut self.narrow, units, upper, grid),
            );
            check.take(block.clone(), &self.narrow[block], T::wide);
        }
    }

    fn finish(self) -> Flows<T> {
        if self.is_wide {
            Flows::Wide(self.wide)
        } else {
            Flows::Narrow(self.narrow)
        }
    }
}
