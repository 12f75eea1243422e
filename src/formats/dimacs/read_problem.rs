//! The `p`, `n` and `a` lines of the DIMACS formats `min`, `max` and `asn`.

use crate::formats::problem::Kind;
use crate::formats::problem::builder::Builder;
use crate::formats::problem::rules::Dialect;
use crate::formats::recognise::FORMATS_READ;
use crate::formats::report::{Error, Result, malformed, quoted};
use crate::formats::text::lines::Line;
use crate::formats::text::number::{self, Number, Number::Integer};

/// Reads a line that no `p` line precedes.
pub(crate) fn header(line: &mut Line, dialect: Dialect) -> Result<Option<Builder>> {
    match letter(line, dialect) {
        None => return Ok(None),
        Some(b"p" | b"P") => {}
        Some(b"n" | b"N" | b"a" | b"A") => {
            return Err(malformed!(
                line.number,
                "the p line must come before the n and a lines"
            ));
        }
        Some(other) if dialect == Dialect::Cs2 => return Err(unknown(line, other)),
        Some(other) => {
            return Err(malformed!(
                line.number,
                "no known format starts with {}; {FORMATS_READ}",
                quoted(other)
            ));
        }
    }
    let kind = line.parsed("problem type", |name| {
        match (&name.to_ascii_lowercase()[..], dialect) {
            (b"min", _) => Ok(Kind::MinimumCost),
            (_, Dialect::Cs2) => Err("is not min"),
            (b"max", _) => Ok(Kind::MaximumFlow),
            (b"asn", _) => Ok(Kind::Assignment),
            _ => Err("is not min, max or asn"),
        }
    })?;
    let counts = [
        line.integer("number of nodes")?,
        line.integer("number of arcs")?,
    ];
    let mut builder = Builder::new(line.number, kind, counts, dialect)?;
    pass_extra_fields(line, &mut builder);
    Ok(Some(builder))
}

/// Reads a line after the `p` line.
#[inline(always)]
pub(crate) fn read(line: &mut Line, builder: &mut Builder) -> Result {
    let kind = builder.kind();
    let clean = match kind {
        // A problem in doubles has few clean lines, and each miss is read twice.
        _ if builder.is_real() => None,
        Kind::MinimumCost => line.clean_arc(Some(3)),
        Kind::MaximumFlow => line
            .clean_arc(Some(2))
            .map(|[tail, head, upper]| [tail, head, 0, upper, 0]),
        Kind::Assignment => line
            .clean_arc(None)
            .map(|[tail, head, cost]| [tail, head, 0, 1, cost]),
    };
    match clean {
        Some(arc) if builder.ordinary_arc(arc) => Ok(()),
        Some([tail, head, lower, upper, cost]) => builder.arc(
            line.number,
            [tail, head],
            [Integer(lower), Integer(upper), Integer(cost)],
        ),
        None => read_tolerantly(line, builder),
    }
}

#[inline(never)]
fn read_tolerantly(line: &mut Line, builder: &mut Builder) -> Result {
    match letter(line, builder.rules.dialect) {
        None => return Ok(()),
        Some(b"a" | b"A") => {
            arc(line, builder)?;
            pass_quadratic_cost(line, builder);
        }
        Some(b"n" | b"N") => node(line, builder)?,
        Some(b"p" | b"P") => return Err(malformed!(line.number, "this is a second p line")),
        Some(other) => return Err(unknown(line, other)),
    }
    pass_extra_fields(line, builder);
    Ok(())
}

/// What kind of line this is. CS2 needs no blank after the letter.
fn letter<'a>(line: &mut Line<'a>, dialect: Dialect) -> Option<&'a [u8]> {
    let field = line.kind()?;
    if dialect == Dialect::Cs2 && matches!(field[0], b'p' | b'n' | b'a') {
        line.give_back(field.len() - 1);
        return Some(&field[..1]);
    }
    Some(field)
}

fn arc(line: &mut Line, builder: &mut Builder) -> Result {
    let ends = [line.integer("tail")?, line.integer("head")?];
    let numbers = match builder.kind() {
        Kind::MinimumCost => [
            line.value("lower bound")?,
            line.value("capacity")?,
            line.value("cost")?,
        ],
        Kind::MaximumFlow => [Number::ZERO, line.value("capacity")?, Number::ZERO],
        Kind::Assignment => [Number::ZERO, Integer(1), line.value("cost")?],
    };
    builder.arc(line.number, ends, numbers)
}

fn node(line: &mut Line, builder: &mut Builder) -> Result {
    let node = line.integer("node")?;
    match builder.kind() {
        Kind::MinimumCost => builder.supply(line.number, node, line.value("supply")?),
        Kind::Assignment => builder.supply(line.number, node, Integer(1)),
        Kind::MaximumFlow => {
            let sign = line.parsed("role", |role| match role {
                b"s" | b"S" => Ok(1),
                b"t" | b"T" => Ok(-1),
                _ => Err("is not s or t"),
            })?;
            builder.supply(line.number, node, Integer(sign))
        }
    }
}

/// MCFClass reads one more number after the cost, as the coefficient of a quadratic term.
fn pass_quadratic_cost(line: &mut Line, builder: &mut Builder) {
    let mut rest = *line;
    let coefficient = rest.field().and_then(|field| number::parse(field).ok());
    if coefficient.is_some_and(|value| value != Number::ZERO)
        && rest.kind().is_none()
        && (builder.kind(), builder.rules.dialect) == (Kind::MinimumCost, Dialect::Mcflow)
    {
        *line = rest;
        builder.rules.warnings.note(
            line.number,
            "extra fields are ignored: quadratic costs are not solved, so the answer is for the linear costs alone",
        );
        while line.field().is_some() {}
    }
}

/// Programs that drive CS2 add fields of their own and watch its standard error.
fn pass_extra_fields(line: &mut Line, builder: &mut Builder) {
    if builder.rules.dialect == Dialect::Mcflow && line.kind().is_some() {
        builder
            .rules
            .warnings
            .note(line.number, "extra fields are ignored");
    }
}

fn unknown(line: &Line, kind: &[u8]) -> Error {
    malformed!(
        line.number,
        "a line starts with c, p, n or a and a blank, not with {}",
        quoted(kind)
    )
}
