//! Files named on the command line, where `-` is standard input.

use crate::cli::failure::{self, Failure, Result};
use crate::cli::progress::Progress;
use crate::formats::problem::Problem;
use crate::formats::{self, Dialect};
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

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
pub(crate) fn problem(path: &Path, progress: &mut Progress) -> Result<Problem> {
    let source = open(path)?;
    let is_typed_in = is_standard(path) && io::stdin().is_terminal();
    let result = if is_typed_in {
        formats::read(source, Dialect::Mcflow)
    } else {
        formats::read(progress.watch(source), Dialect::Mcflow)
    };
    progress.erase();
    let name = name(path);
    let (problem, warnings) = result.map_err(|error| Failure::at(&name, error))?;
    for warning in warnings.iter() {
        failure::tell(format_args!("warning: {name}: {warning}"));
    }
    Ok(problem)
}
