//! Tells the format of a problem file, and runs its reader.

use crate::formats::dimacs::read_problem;
use crate::formats::problem::Problem;
use crate::formats::problem::builder::Builder;
use crate::formats::problem::rules::Dialect;
use crate::formats::recognise::{self, FORMATS_READ};
use crate::formats::relax4;
use crate::formats::report::{Error, Result, Warnings, malformed};
use crate::formats::text::decode::Text;
use crate::formats::text::lines::Lines;
use std::io::Read;

/// Reads DIMACS or `RELAX4.INP`, in any encoding that the first bytes reveal.
pub(crate) fn read(source: impl Read, dialect: Dialect) -> Result<(Problem, Warnings)> {
    read_text(Text::open(source)?, dialect)
}

pub(crate) fn read_text(mut text: Text, dialect: Dialect) -> Result<(Problem, Warnings)> {
    let mut lines = Lines::new(&mut text);
    let mut started: Option<Builder> = None;
    let mut relax4: Option<relax4::Body> = None;
    let result = lines.for_each(|line| match (&mut started, &mut relax4) {
        (Some(builder), None) => read_problem::read(line, builder),
        (Some(builder), Some(body)) => body.read(line, builder),
        (None, _) if dialect == Dialect::Mcflow && line.starts_with_digit() => {
            started = Some(relax4::header(line)?);
            relax4 = Some(relax4::Body::default());
            Ok(())
        }
        (None, _) => read_problem::header(line, dialect).map(|header| started = header),
    });
    let last = lines.count().max(1);
    let Some(mut builder) = started else {
        return Err(match (result, recognise::foreign(text.start())) {
            (Err(Error::Malformed { line, .. }), Some(format)) => {
                malformed!(line, "this looks like {format}; {FORMATS_READ}")
            }
            (Err(error), _) => error,
            (Ok(()), _) => malformed!(last, "the file ends without a p line"),
        });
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
