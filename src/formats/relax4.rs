//! `RELAX4.INP`: the counts, then `tail head cost capacity` for each arc, then one supply a line.
//!
//! RELAX-IV reads each line with the Fortran format `4I8`, so fields may touch, a comma ends a
//! field, and a blank field is zero. It misreads numbers that are merely separated by blanks;
//! here they are read as they were meant, with a warning.

use crate::formats::problem::Kind;
use crate::formats::problem::builder::Builder;
use crate::formats::problem::columns::push;
use crate::formats::problem::rules::Dialect;
use crate::formats::report::{Result, Warnings, malformed, quoted};
use crate::formats::text::lines::Line;
use crate::formats::text::number::{self, Number};

const WIDTH: usize = 8;

pub(crate) fn header(line: &mut Line) -> Result<Builder> {
    let mut warnings = Warnings::default();
    let counts = fields(line, "a p line, or the node and arc counts", &mut warnings)?;
    let mut builder = Builder::new(line.number, Kind::MinimumCost, counts, Dialect::Mcflow)?;
    builder.rules.warnings = warnings;
    Ok(builder)
}

/// The lines after the first.
#[derive(Default)]
pub(crate) struct Body {
    /// The lines after the arcs, with `None` for a blank one.
    supplies: Vec<(u64, Option<i64>)>,
}

impl Body {
    #[inline(never)]
    pub(crate) fn read(&mut self, line: &mut Line, builder: &mut Builder) -> Result {
        let is_blank = { *line }.field().is_none();
        let has_data = { *line }.kind().is_some();
        if has_data && builder.lacks_arcs() {
            let expected = "the tail, head, cost and capacity";
            let [tail, head, cost, upper] = fields(line, expected, &mut builder.rules.warnings)?;
            builder.arc(
                line.number,
                [tail, head],
                [0, upper, cost].map(Number::Integer),
            )?;
        } else if (has_data || is_blank) && !builder.lacks_arcs() {
            let supply = has_data.then(|| fields(line, "the supply", &mut builder.rules.warnings));
            push(
                &mut self.supplies,
                (line.number, supply.transpose()?.map(|[supply]| supply)),
            )?;
        }
        Ok(())
    }

    /// Blank lines are zero supplies, as in Fortran, unless every node has its supply without them.
    pub(crate) fn finish(mut self, last_line: u64, builder: &mut Builder) -> Result {
        let nodes = builder.nodes();
        let written = self
            .supplies
            .iter()
            .filter(|entry| entry.1.is_some())
            .count();
        if written >= nodes {
            self.supplies.retain(|entry| entry.1.is_some());
        } else if self.supplies.len() < nodes {
            return Err(malformed!(
                last_line,
                "the file is cut short: it has {written} of its {nodes} supplies"
            ));
        }
        if let Some(&(line, _)) = self.supplies[nodes..]
            .iter()
            .find(|entry| entry.1.is_some())
        {
            return Err(malformed!(
                line,
                "this line follows the supplies of all {nodes} nodes"
            ));
        }
        for (node, &(line, supply)) in (1..).zip(&self.supplies[..nodes]) {
            if supply.is_none() {
                builder
                    .rules
                    .warnings
                    .note(line, "a blank line is read as a supply of 0");
            }
            builder.supply(line, node, Number::Integer(supply.unwrap_or(0)))?;
        }
        Ok(())
    }
}

fn fields<const N: usize>(
    line: &Line,
    expected: &str,
    warnings: &mut Warnings,
) -> Result<[i64; N]> {
    let text = line.rest();
    let text = text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(text);
    let text = text.strip_suffix(b"\x1a").unwrap_or(text).trim_ascii_end();
    let columns = in_columns::<N>(text);
    let has_more = text.len() > N * WIDTH;
    if let Some(values) = columns.filter(|values| !values.contains(&None)) {
        if has_more {
            warnings.note(line.number, "extra fields are ignored");
        }
        return Ok(values.map(Option::unwrap_or_default));
    }
    if let Some(values) = separated(*line) {
        if !text.contains(&b',') && (N > 1 || has_more) {
            warnings.note(
                line.number,
                "the numbers are not in columns of 8, so blanks separate them",
            );
        }
        return Ok(values);
    }
    let with_blanks = columns.filter(|_| !has_more);
    with_blanks
        .map(|values| values.map(Option::unwrap_or_default))
        .ok_or_else(|| {
            malformed!(
                line.number,
                "expected {expected} of a RELAX4.INP file, in columns of 8, not {}",
                quoted(text)
            )
        })
}

/// `N` right-justified fields, with `None` for a blank one. No digit may spill over the last.
fn in_columns<const N: usize>(text: &[u8]) -> Option<[Option<i64>; N]> {
    let (columns, rest) = text.split_at_checked(N * WIDTH)?;
    let mut values = [None; N];
    for (value, field) in values.iter_mut().zip(columns.chunks(WIDTH)) {
        let digits = field.trim_ascii_start();
        if !digits.is_empty() {
            *value = Some(str::from_utf8(digits).ok()?.parse().ok()?);
        }
    }
    rest.first()
        .is_none_or(u8::is_ascii_whitespace)
        .then_some(values)
}

/// Exactly `N` whole numbers between blanks or commas.
fn separated<const N: usize>(mut line: Line) -> Option<[i64; N]> {
    let mut fields = std::iter::from_fn(|| line.field())
        .flat_map(|field| field.split(|&byte| byte == b','))
        .filter(|field| !field.is_empty());
    let mut values = [0; N];
    for value in &mut values {
        *value = number::whole(fields.next()?)?.try_into().ok()?;
    }
    fields.next().is_none().then_some(values)
}
