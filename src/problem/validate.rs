//! Refusing a malformed network, with the place and the cause.

use crate::base::context::Context;
use crate::base::error::{Error, Halt};
use crate::base::vector;
use crate::number::scalar::Scalar;
use crate::problem::network::{MOST_ARCS, MOST_NODES, Network};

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

/// Checks everything. The outer error is a stop; the inner one is the first fault.
pub(crate) fn network<T: Scalar>(
    network: &Network<T>,
    context: &mut Context,
) -> Result<Result<(), Error>, Halt> {
    if let Err(error) =
        sizes(network.nodes, network.arcs(), network.base).and_then(|()| lengths(network))
    {
        return Ok(Err(error));
    }
    let mut fault = None;
    context.in_blocks(network.arcs(), |mut block| {
        if fault.is_none()
            && !vector::widest(
                #[inline(always)]
                || all_sound(network, block.clone()),
            )
        {
            fault = block.find_map(|arc| {
                arc_fault(network, arc).map(|cause| format!("arc {}: {cause}", network.label(arc)))
            });
        }
        Ok(())
    })?;
    let supply = network.supply.unwrap_or_default();
    let fault = fault.or_else(|| {
        let node = supply.iter().position(|supply| !supply.is_finite())?;
        Some(format!(
            "node {}: supply {} is not finite",
            network.label(node),
            supply[node]
        ))
    });
    Ok(fault.map_or(Ok(()), |fault| Err(Error::Argument(fault))))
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
fn all_sound<T: Scalar>(network: &Network<T>, block: std::ops::Range<usize>) -> bool {
    #[inline(always)]
    fn all<X>(items: impl Iterator<Item = X>, test: impl Fn(X) -> bool) -> bool {
        items.fold(true, |sound, item| sound & test(item))
    }
    let is_node = |node: &i32| (node.wrapping_sub(network.base) as u32) < network.nodes as u32;
    let lower = network.lower.map(|lower| &lower[block.clone()]);
    let upper = network.upper.map_or(&[][..], |upper| &upper[block.clone()]);
    all(network.tail[block.clone()].iter(), is_node)
        && all(network.head[block.clone()].iter(), is_node)
        && all(network.cost[block].iter(), |cost| cost.is_finite())
        && match lower {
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
