//! Finding a table's header, and its columns by their names.

use crate::formats::report::{Result, malformed, quoted};
use crate::formats::table::sheet::{Row, Sheet};

/// The names that a column may have. Messages use the first.
pub(super) type Role = &'static [&'static str];

pub(super) const FROM: Role = &["from", "source", "tail"];
pub(super) const TO: Role = &["to", "target", "head"];
pub(super) const COST: Role = &["cost", "weight"];
pub(super) const CAPACITY: Role = &["capacity", "upper", "upper bound"];
pub(super) const LOWER: Role = &["lower", "lower bound"];
pub(super) const FLOW: Role = &["flow"];
pub(super) const NODE: Role = &["node", "name", "id"];
pub(super) const SUPPLY: Role = &["supply"];
pub(super) const DEMAND: Role = &["demand"];
pub(super) const SUPPLY_OR_DEMAND: Role = &["supply", "demand"];

pub(super) const DELIMITERS: [u8; 4] = *b"\t;|,";
const MOST_TITLE_ROWS: usize = 100;

/// Whether a text with this start has the header of a table of arcs.
pub(crate) fn has_arcs(start: &[u8]) -> bool {
    let text = String::from_utf8_lossy(start).replace('\r', "\n");
    // A DIMACS comment may list the fields of an arc, but no rows of them follow it.
    let is_comment = |line: &str| line.starts_with("c\t") || line.starts_with("c ");
    find(&text, [FROM, TO]).is_some_and(|(passed, delimiter)| {
        let mut rows = text.split('\n').skip(passed);
        rows.any(|line| !is_comment(line) && line.contains(char::from(delimiter)))
    })
}

/// The rows from the header on, which is the first row that has both roles.
pub(super) fn sheet(text: &str, roles: [Role; 2]) -> Result<Sheet> {
    if let Some((passed, delimiter)) = find(text, roles) {
        let start: usize = text.split_inclusive('\n').take(passed).map(str::len).sum();
        return Sheet::split(&text[start..], passed as u64, delimiter);
    }
    for [present, absent] in [roles, [roles[1], roles[0]]] {
        if let Some((passed, _)) = find(text, [present; 2]) {
            return Err(malformed!(passed as u64 + 1, "{}", lacking(absent)));
        }
    }
    let advice = if roles[0] == FROM {
        "; for a matrix of costs, give --matrix"
    } else {
        ""
    };
    Err(malformed!(
        1,
        "no header has the columns {} and {}{advice}",
        roles[0].join("/"),
        roles[1].join("/")
    ))
}

pub(super) fn lacking(role: Role) -> String {
    format!("the header has no column {}", role.join("/"))
}

/// The number of lines before the header, and its delimiter.
fn find(text: &str, roles: [Role; 2]) -> Option<(usize, u8)> {
    text.split('\n')
        .take(MOST_TITLE_ROWS)
        .enumerate()
        .find_map(|(passed, line)| {
            let is_header = |delimiter: &u8| {
                let cells = line.split(char::from(*delimiter));
                roles
                    .iter()
                    .all(|role| cells.clone().any(|cell| plays(cell, role)))
            };
            DELIMITERS
                .into_iter()
                .find(is_header)
                .map(|delimiter| (passed, delimiter))
        })
}

/// Letter case, punctuation and a unit in brackets make no difference.
pub(super) fn plays(title: &str, role: Role) -> bool {
    let name = title.split(['(', '[']).next().unwrap_or_default();
    let letters = name
        .chars()
        .filter(|letter| letter.is_alphanumeric())
        .map(|letter| letter.to_ascii_lowercase());
    role.iter().any(|known| {
        letters
            .clone()
            .eq(known.chars().filter(|&letter| letter != ' '))
    })
}

pub(super) fn columns(header: Row<'_>, role: Role) -> impl Iterator<Item = usize> {
    (0..header.width).filter(move |&column| plays(header.cell(column), role))
}

/// The one column that has this role, if any has.
pub(super) fn column(header: Row, role: Role) -> Result<Option<usize>> {
    let mut found = columns(header, role);
    match (found.next(), found.next()) {
        (Some(first), Some(second)) => Err(malformed!(
            header.number,
            "both {} and {} could be the column '{}'; rename one of them",
            quoted(header.cell(first).as_bytes()),
            quoted(header.cell(second).as_bytes()),
            role[0]
        )),
        (first, _) => Ok(first),
    }
}

pub(super) fn required(header: Row, role: Role) -> Result<usize> {
    column(header, role)?.ok_or_else(|| malformed!(header.number, "{}", lacking(role)))
}

/// A row that is longer than the header has its cells out of place.
pub(super) fn check_widths(sheet: &Sheet) -> Result {
    let width = sheet.row(0).width;
    match sheet.rows_from(1).find(|row| row.filled_width() > width) {
        Some(row) => Err(malformed!(
            row.number,
            "there are {} cells, but the header has {width}; a cell with {} in it needs quotes",
            row.filled_width(),
            quoted(&[sheet.delimiter])
        )),
        None => Ok(()),
    }
}
