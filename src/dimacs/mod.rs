//! Problems and solutions as files: DIMACS, `RELAX4.INP`, MPS and Graphviz.
//!
//! This is part of the program, not of the library, whose public interface is all that it uses.
//! A problem goes from `decode` to `lines`, then to `records` or `relax4`, and into `builder`.

pub(crate) mod amount;
pub(crate) mod answer;
mod builder;
mod columns;
pub(crate) mod convert;
mod decode;
pub(crate) mod dot;
mod lines;
pub(crate) mod matching;
pub(crate) mod number;
pub(crate) mod printer;
pub(crate) mod problem;
mod records;
mod relax4;
mod report;
mod rules;
pub(crate) mod solution;
#[cfg(test)]
mod tests;

pub(crate) use columns::lengthen;
pub(crate) use report::{Error, Warnings};
pub(crate) use rules::Dialect;

use builder::Builder;
use lines::Lines;
use problem::Problem;
use report::{Result, malformed};
use std::io::Read;

/// Reads a problem in any encoding and format that the first bytes and the first line reveal.
pub(crate) fn read(source: impl Read, dialect: Dialect) -> Result<(Problem, Warnings)> {
    let mut lines = Lines::new(decode::text(source)?);
    let mut started: Option<Builder> = None;
    let mut relax4: Option<relax4::Body> = None;
    let result = lines.for_each(|line| match (&mut started, &mut relax4) {
        (Some(builder), None) => records::read(line, builder),
        (Some(builder), Some(body)) => body.read(line, builder),
        (None, _) if dialect == Dialect::Mcflow && line.starts_with_digit() => {
            started = Some(relax4::header(line)?);
            relax4 = Some(relax4::Body::default());
            Ok(())
        }
        (None, _) => records::header(line, dialect).map(|header| started = header),
    });
    let last = lines.count().max(1);
    let Some(mut builder) = started else {
        result?;
        return Err(malformed!(last, "the file ends without a p line"));
    };
    match (result, builder.shortfall()) {
        (Err(Error::Malformed { line, cause }), Some(shortfall)) if lines.ends_abruptly() => {
            return Err(malformed!(line, "{cause}; {shortfall}"));
        }
        (Ok(()), Some(shortfall)) => return Err(malformed!(last, "{shortfall}")),
        (result, _) => result?,
    }
    if let Some(body) = relax4 {
        body.finish(last, &mut builder)?;
    }
    builder.finish(last)
}
