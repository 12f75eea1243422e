//! Refusing a malformed network, with the place and the cause.

use crate::base::context::Context;
use crate::base::error::{Error, Halt};
use crate::base::vector;
use crate::number::scalar::Scalar;
use crate::problem::network::{MOST_ARCS, MOST_NODES, Network};
use crate::problem::view::{Arcs, Block, Given, Ranges};

/// Checks the counts against the limits, before any array is read or allocated.
pub(crate) fn sizes(nodes: usize, arcs: usize, base: i32) -> Result<(), Error> {
    let complaint = if nodes > MOST_NODES {
        format!("{nodes} nodes are more than the limit of {MOST_NODES}")
    } else if arcs > MOST_ARCS {
        format!("{arcs} arcs are more than the limit of {MOST_ARCS}")
    } else if base != 0 && base != 1 {
        format!("base is {base}; it must be 0 or 1")
    } else {
        return Ok(());
    };
    Err(Error::Argument(complaint))
}

/// Checks everything, and gives the view of the arcs. The outer error is a stop; the inner one is
/// the first fault.
pub(crate) fn network<'a, T: Scalar>(
    network: &Network<'a, T>,
    context: &mut Context,
) -> Result<Result<Given<'a, T>, Error>, Halt> {
    if let Err(error) =
        sizes(network.nodes, network.arcs(), network.base).and_then(|()| lengths(network))
    {
        return Ok(Err(error));
    }
    let mut given = Given {
        network: *network,
        ranges: Ranges::empty(),
    };
    let of_block = |first, block: &Block<T>| {
        let is_sound = vector::widest(
            #[inline(always)]
            || all_sound(block),
        );
        (Ranges::of(block), (!is_sound).then_some(first))
    };
    let (ranges, unsound) = (&given as &dyn Arcs<T>).fold_shared(
        (Ranges::empty(), None),
        context,
        of_block,
        |left, right| (left.0.union(right.0), left.1.or(right.1)),
    )?;
    let fault = (unsound.unwrap_or(network.arcs())..network.arcs()).find_map(|arc| {
        arc_fault(network, arc).map(|cause| format!("arc {}: {cause}", network.label(arc)))
    });
    // Many callers pass arrays that say nothing, which every later pass would have to read.
    given.ranges = ranges;
    given.network.lower = network.lower.filter(|_| ranges.has_lower());
    given.network.upper = network.upper.filter(|_| ranges.has_upper());
    let supply = network.supply.unwrap_or_default();
    let fault = fault.or_else(|| {
        let node = supply.iter().position(|supply| !supply.is_finite())?;
        Some(format!(
            "node {}: supply {} is not finite",
            network.label(node),
            supply[node]
        ))
    });
    Ok(fault.map_or(Ok(given), |fault| Err(Error::Argument(fault))))
}

fn lengths<T: Scalar>(network: &Network<T>) -> Result<(), Error> {
    let arcs = network.arcs();
    let arrays = [
        ("head", Some(network.head.len()), arcs),
        ("lower", network.lower.map(<[T]>::len), arcs),
        ("upper", network.upper.map(<[T]>::len), arcs),
        ("cost", Some(network.cost.len()), arcs),
        ("supply", network.supply.map(<[T]>::len), network.nodes),
    ];
    for (name, length, wanted) in arrays {
        if let Some(length) = length.filter(|&length| length != wanted) {
            return Err(Error::Argument(format!(
                "{name} has {length} entries, not {wanted}"
            )));
        }
    }
    Ok(())
}

/// The same tests as `arc_fault`, one array at a time and without branches, so that they vectorise.
#[inline(always)]
fn all_sound<T: Scalar>(block: &Block<T>) -> bool {
    #[inline(always)]
    fn all<X>(items: impl Iterator<Item = X>, test: impl Fn(X) -> bool) -> bool {
        items.fold(true, |sound, item| sound & test(item))
    }
    let is_node = |node: &i32| (node.wrapping_sub(block.base) as u32) < block.nodes as u32;
    let upper = block.upper.unwrap_or_default();
    all(block.tail.iter(), is_node)
        && all(block.head.iter(), is_node)
        && all(block.cost.iter(), |cost| cost.is_finite())
        && match block.lower {
            Some(lower) => {
                all(lower.iter(), |lower| lower.is_finite())
                    && all(lower.iter().zip(upper), |(lower, upper)| lower <= upper)
            }
            None => all(upper.iter(), |&upper| upper >= T::default()),
        }
}

pub(crate) fn arc_fault<T: Scalar>(network: &Network<T>, arc: usize) -> Option<String> {
    let (first, last) = (
        i64::from(network.base),
        i64::from(network.base) + network.nodes as i64 - 1,
    );
    for (name, node) in [("tail", network.tail[arc]), ("head", network.head[arc])] {
        if !(first..=last).contains(&i64::from(node)) {
            return Some(format!("{name} {node} is outside {first}..{last}"));
        }
    }
    let (lower, upper) = (
        network.lower_of(arc),
        network.upper_of(arc).unwrap_or(T::NO_LIMIT),
    );
    for (name, value) in [("cost", network.cost[arc]), ("lower bound", lower)] {
        if !value.is_finite() {
            return Some(format!("{name} {value} is not finite"));
        }
    }
    match lower.partial_cmp(&upper) {
        None => Some("upper bound is NaN".into()),
        Some(order) => order
            .is_gt()
            .then(|| format!("lower bound {lower} is above upper bound {upper}")),
    }
}
