//! An answer as the paths and cycles that its flow takes.

use crate::base::memory;
use crate::formats::problem::{Stored, Typed};
use crate::formats::table::Style;
use crate::formats::text::printer::Printer;
use crate::{Error, NetworkFlow, Path, Paths, Solution};
use std::io::{self, Write};

/// Splits the flow on the file's own arcs. What the added arcs carry counts as supply and demand,
/// except in a linear program, whose paths may start and end at the outside.
pub(crate) fn split<T: Stored>(
    problem: &Typed<T>,
    solution: &Solution<T::Value>,
) -> Result<Paths<T::Value>, Error> {
    let network = &problem.network;
    let arcs = match problem.legend.columns {
        Some(_) => network.arcs(),
        None => problem.listed_arcs(),
    };
    let amount = memory::collected(solution.flows())?;
    let mut supply =
        memory::collected((0..network.nodes).map(|node| network.supply_of(node).to_flow()))?;
    for (arc, &flow) in amount.iter().enumerate().skip(arcs) {
        let (tail, head) = network.ends(arc);
        supply[tail] = supply[tail] - flow;
        supply[head] = supply[head] + flow;
    }
    crate::paths(&NetworkFlow {
        nodes: network.nodes,
        base: network.base,
        tail: &network.tail[..arcs],
        head: &network.head[..arcs],
        flow: &amount[..arcs],
        supply: Some(&supply),
    })
}

fn kind<V>(path: &Path<V>) -> &'static str {
    if path.is_cycle() { "cycle" } else { "path" }
}

pub(crate) fn write_lines<T: Stored>(
    problem: &Typed<T>,
    paths: &Paths<T::Value>,
    out: &mut Printer,
) -> io::Result<()> {
    for path in paths.iter() {
        out.write_all(kind(&path).as_bytes())?;
        out.field(path.amount);
        for &node in path.nodes {
            match problem.legend.columns {
                Some(_) => write!(out, " {}", problem.name(node))?,
                None => drop(out.field(problem.number(node))),
            }
        }
        out.end()?;
    }
    Ok(())
}

/// One row for each path, with a cell for each of its nodes.
pub(crate) fn write_table<T: Stored>(
    problem: &Typed<T>,
    paths: &Paths<T::Value>,
    style: Style,
    out: &mut Printer,
) -> io::Result<()> {
    let mut writer = style.writer(problem.has_ascii_names(), out)?;
    let longest = paths.iter().map(|path| path.nodes.len()).max().unwrap_or(0);
    ["kind", "flow"]
        .into_iter()
        .try_for_each(|title| writer.text(title))?;
    (1..=longest).try_for_each(|place| writer.text(&format!("node {place}")))?;
    writer.end_row()?;
    for path in paths.iter() {
        writer.text(kind(&path))?;
        writer.number(path.amount)?;
        path.nodes
            .iter()
            .try_for_each(|&node| writer.text(&problem.name(node)))?;
        writer.end_row()?;
    }
    writer.finish()
}
