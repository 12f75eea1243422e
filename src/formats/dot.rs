//! A small problem and its answer in Graphviz's DOT language.

use crate::Outcome;
use crate::formats::problem::legend::Nodes;
use crate::formats::problem::{Kind, Stored, Typed};
use crate::formats::text::number::Number;
use crate::formats::text::printer::Printer;
use std::io::{self, Write};

/// Past these, a drawing cannot be read and `dot` takes minutes.
pub(crate) const MOST_NODES: usize = 200;
pub(crate) const MOST_ARCS: usize = 1000;

// The colours stay distinct under colour blindness, and the line widths say the same in print.
const IDLE: &str = r##"color="#999999", fontcolor="#666666", style=dashed"##;
const USED: &str = r##"color="#0072b2", fontcolor="#0072b2", penwidth=1.5"##;
const MARKED: &str = r##"color="#d55e00", fontcolor="#d55e00", penwidth=3"##;
const MARKED_NODE: &str = r##", style=filled, fillcolor="#f9d9c0""##;

pub(crate) fn write<T: Stored>(
    problem: &Typed<T>,
    outcome: &Outcome<T::Value>,
    maximises: bool,
    out: &mut Printer,
) -> io::Result<()> {
    let (cut, cycle, flows) = match outcome {
        Outcome::Optimal(solution) => (&[][..], Vec::new(), solution.flows().collect()),
        Outcome::Infeasible(witness) => (&witness.members[..], Vec::new(), Vec::new()),
        Outcome::Unbounded(witness) => (&[][..], problem.listed(&witness.members), Vec::new()),
        Outcome::Stopped => Default::default(),
    };
    writeln!(out, "digraph mcflow {{")?;
    writeln!(
        out,
        "  graph [rankdir=LR, nodesep=0.5, ranksep=0.7, pad=0.15, fontname=Helvetica, fontsize=12, label=\"\\n{}\"]",
        caption(problem, outcome, maximises)
    )?;
    writeln!(
        out,
        "  node [shape=circle, fontname=Helvetica, fontsize=12, margin=0.02]"
    )?;
    if matches!(problem.legend.nodes, Nodes::Named(_)) {
        writeln!(out, "  node [shape=ellipse]")?;
    }
    writeln!(out, "  edge [fontname=Helvetica, fontsize=11]")?;
    for (node, supply) in problem.supplies() {
        let label = match (supply.exceeds(Number::ZERO), Number::ZERO.exceeds(supply)) {
            (true, _) => format!("\\n+{supply}"),
            (_, true) => format!("\\n{supply}"),
            _ => String::new(),
        };
        let style = if cut.contains(&node) { MARKED_NODE } else { "" };
        let name = escaped(&problem.name(node));
        writeln!(out, "  {node} [label=\"{name}{label}\"{style}]")?;
    }
    for arc in 0..problem.listed_arcs() {
        let (tail, head) = problem.ends(arc);
        let flow = flows.get(arc).copied();
        let is_full = flow.is_some() && flow == problem.upper(arc).map(T::to_flow);
        let style = if is_full || cycle.contains(&arc) || cut.contains(&tail) != cut.contains(&head)
        {
            MARKED
        } else if flow.is_some_and(|flow| flow != T::default().to_flow()) {
            USED
        } else {
            IDLE
        };
        writeln!(
            out,
            "  {tail} -> {head} [label=\"{}\", {style}]",
            arc_label(problem, arc, flow)
        )?;
    }
    writeln!(out, "}}")
}

fn arc_label<T: Stored>(problem: &Typed<T>, arc: usize, flow: Option<T::Value>) -> String {
    let mut label = flow.map_or(String::new(), |flow| format!("{flow} / "));
    if problem.lower(arc) != T::default() {
        label += &format!("{}..", problem.lower(arc).to_number());
    }
    label += &problem
        .upper(arc)
        .map_or(Number::UNLIMITED, T::to_number)
        .to_string();
    if problem.kind != Kind::MaximumFlow {
        label += &format!(
            " @ {}",
            problem.value(problem.network.cost[arc].to_number())
        );
    }
    label
}

/// Text that a label shows as it is.
fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
        .replace(char::is_control, " ")
}

fn caption<T: Stored>(problem: &Typed<T>, outcome: &Outcome<T::Value>, maximises: bool) -> String {
    let (optimum, cost) = match problem.kind {
        Kind::MaximumFlow => ("Maximum flow", ""),
        _ if maximises || problem.legend.is_negated => ("Greatest cost", " @ cost"),
        _ => ("Least cost", " @ cost"),
    };
    match outcome {
        Outcome::Optimal(solution) => format!(
            "{optimum} {}\\nArcs show flow / capacity{cost}. Thick arcs are full; dashed arcs are empty.",
            problem.value(solution.objective())
        ),
        Outcome::Infeasible(witness) => format!(
            "Infeasible: {}\\nArcs show capacity{cost}. Thick arcs cross the cut around the shaded nodes.",
            escaped(&problem.in_own_words(&witness.message))
        ),
        Outcome::Unbounded(_) => {
            format!("Unbounded: the thick arcs can carry any amount\\nArcs show capacity{cost}.")
        }
        Outcome::Stopped => format!("Stopped before an answer\\nArcs show capacity{cost}."),
    }
}
