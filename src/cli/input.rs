//! Files named on the command line, where `-` is standard input.

use crate::cli::arguments::Layout;
use crate::cli::failure::{self, Failure, Result};
use crate::cli::progress::Progress;
use crate::formats::mps::{answer::Model, network as mps};
use crate::formats::problem::Problem;
use crate::formats::recognise;
use crate::formats::report::{self, Warnings};
use crate::formats::table::{self, Arcs, Pairs, Supplies};
use crate::formats::text::decode::Text;
use crate::formats::{self, Dialect};
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

/// The format of a problem, with what it takes to answer in that format.
pub(crate) enum Form {
    Dimacs,
    Arcs(Arcs),
    Matrix(Pairs),
    Mps(Model),
}

pub(crate) fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// The file's name in messages.
pub(crate) fn name(path: &Path) -> String {
    if is_standard(path) {
        "standard input".into()
    } else {
        path.display().to_string()
    }
}

pub(crate) fn open(path: &Path) -> Result<Box<dyn Read>> {
    if is_standard(path) {
        return Ok(Box::new(io::stdin().lock()));
    }
    let file = File::open(path).map_err(|error| Failure::at(&name(path), error))?;
    Ok(Box::new(file))
}

/// Reads a problem and prints the reader's warnings.
pub(crate) fn problem(
    path: &Path,
    layout: &Layout,
    progress: &mut Progress,
) -> Result<(Problem, Form)> {
    if is_standard(path) && layout.nodes.as_deref().is_some_and(is_standard) {
        return Err(Failure::usage(
            "the arcs and the nodes cannot both be standard input",
        ));
    }
    let source = open(path)?;
    let is_typed_in = is_standard(path) && io::stdin().is_terminal();
    let text = if is_typed_in {
        Text::open(source)
    } else {
        Text::open(progress.watch(source))
    };
    let text = text.map_err(|error| Failure::at(&name(path), error))?;

    if layout.matrix {
        let (problem, pairs) = reported(path, "row", |warnings| {
            Pairs::read(text, layout.hints(), warnings)
        })?;
        Ok((problem, Form::Matrix(pairs)))
    } else if layout.nodes.is_some() || is_table(path, text.start()) {
        network(path, text, layout)
    } else if recognise::is_mps(text.start()) {
        let (problem, model) = reported(path, "line", |warnings| mps::read(text, warnings))?;
        Ok((problem, Form::Mps(model)))
    } else {
        let problem = reported(path, "line", |warnings| {
            formats::read_text(text, Dialect::Mcflow).map(|read| warnings.absorb(read))
        })?;
        Ok((problem, Form::Dimacs))
    }
}

/// The content decides. The name only chooses the message for a table without a header.
fn is_table(path: &Path, start: &[u8]) -> bool {
    let is_named_so = path.extension().is_some_and(|extension| {
        ["csv", "tsv"]
            .iter()
            .any(|known| extension.eq_ignore_ascii_case(known))
    });
    !recognise::is_dimacs(start)
        && !recognise::is_mps(start)
        && (table::has_arcs(start) || (is_named_so && !recognise::is_relax4(start)))
}

fn network(path: &Path, text: Text, layout: &Layout) -> Result<(Problem, Form)> {
    let hints = layout.hints();
    let arcs = reported(path, "row", |warnings| Arcs::read(text, hints, warnings))?;
    let supplies;
    let mut naming = reported(path, "row", |warnings| arcs.naming(warnings))?;
    if let Some(path) = &layout.nodes {
        let source = open(path)?;
        supplies = reported(path, "row", |warnings| {
            Supplies::read(Text::open(source)?, hints, warnings)
        })?;
        reported(path, "row", |warnings| {
            supplies.add_to(&mut naming, warnings)
        })?;
    }
    let problem = reported(path, "row", |warnings| {
        arcs.problem(naming).map(|read| warnings.absorb(read))
    })?;
    if layout.nodes.is_none() {
        failure::tell("warning: without --nodes, every supply is 0");
    }
    Ok((problem, Form::Arcs(arcs)))
}

/// Runs a reader of the file, and says what it found at each `unit`: a line or a row.
pub(crate) fn reported<T>(
    path: &Path,
    unit: &str,
    read: impl FnOnce(&mut Warnings) -> report::Result<T>,
) -> Result<T> {
    let (name, mut warnings) = (name(path), Warnings::default());
    let result = read(&mut warnings);
    Progress::erase();
    for warning in warnings.at(unit) {
        failure::tell(format_args!("warning: {name}: {warning}"));
    }
    result.map_err(|error| match error {
        formats::Error::Malformed { line, cause } => {
            Failure::at(&name, format_args!("{unit} {line}: {cause}"))
        }
        _ => Failure::at(&name, error),
    })
}
