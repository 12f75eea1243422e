//! Numbers as spreadsheets show them: with a decimal point or comma, grouped digits and a currency.

use crate::formats::report::{Result, Warnings, malformed, quoted};
use crate::formats::text::number::{self, Number};

/// What stands before the fraction.
#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(crate) enum Mark {
    Point,
    Comma,
}

impl Mark {
    /// The mark itself, and the one that may then group digits.
    fn characters(self) -> [char; 2] {
        match self {
            Mark::Point => ['.', ','],
            Mark::Comma => [',', '.'],
        }
    }

    /// The mark of a table with these numeric cells and their rows.
    ///
    /// The first cell that can be read in only one way decides. If all are like 1,234 or 1.234,
    /// the mark must be the one that goes with the delimiter.
    pub(super) fn of_table<'a>(
        cells: impl Iterator<Item = (u64, &'a str)>,
        delimiter: u8,
        warnings: &mut Warnings,
    ) -> Result<Mark> {
        let usual = if delimiter == b';' {
            Mark::Comma
        } else {
            Mark::Point
        };
        let (mut first, mut first_unusual) = (None, None);
        for (row, cell) in cells.filter(|entry| entry.1.contains(['.', ','])) {
            match [Mark::Point, Mark::Comma].map(|mark| mark.parse(cell).is_ok()) {
                [true, false] => return Ok(Mark::Point),
                [false, true] => return Ok(Mark::Comma),
                [true, true] if cell.contains(usual.characters()[0]) => first = first.or(Some(row)),
                [true, true] => first_unusual = first_unusual.or(Some((row, cell))),
                [false, false] => {}
            }
        }
        if let Some((row, cell)) = first_unusual {
            return Err(malformed!(
                row,
                "{} is ambiguous: its mark may start a fraction or group thousands; \
                 say which is the decimal mark with --decimal point or --decimal comma",
                quoted(cell.as_bytes())
            ));
        }
        if let Some(row) = first.filter(|_| !b",;".contains(&delimiter)) {
            warnings.note(row, "the point is read as a decimal point; if it groups thousands, give --decimal comma");
        }
        Ok(usual)
    }

    /// The number in a cell of the column `name`, or `None` if the cell is empty.
    pub(super) fn read(self, row: u64, name: &str, cell: &str) -> Result<Option<Number>> {
        if cell.is_empty() {
            return Ok(None);
        }
        self.parse(cell).map(Some).map_err(|fault| {
            let remark = match self {
                _ if !is_number(cell) => "",
                Mark::Point => ", since this table has decimal points",
                Mark::Comma => ", since this table has decimal commas",
            };
            malformed!(row, "{name} {} {fault}{remark}", quoted(cell.as_bytes()))
        })
    }

    /// The error completes a sentence that starts with the cell.
    fn parse(self, cell: &str) -> std::result::Result<Number, &'static str> {
        const NO_NUMBER: &str = "is not a number";
        if let Ok(value) = cell.parse() {
            return Ok(Number::Integer(value));
        }
        let [mark, grouping] = self.characters();
        let (sign, size) = sign_and_size(cell);
        if size == "∞" || size.eq_ignore_ascii_case("unlimited") {
            return number::parse(format!("{sign}inf").as_bytes());
        }
        let (whole, rest) = size.split_at(size.find([mark, 'e', 'E']).unwrap_or(size.len()));
        let mut groups = whole.split(|letter: char| {
            [grouping, '\'', '’'].contains(&letter) || letter.is_whitespace()
        });
        let first = groups.next().unwrap_or_default();
        let mut plain = [sign, first].concat();
        if let Some(last) = groups.next_back() {
            // Between the first and the last, India groups digits in twos.
            let is_grouped = (1..=3).contains(&first.len())
                && !first.starts_with('0')
                && groups.clone().all(|group| matches!(group.len(), 2 | 3))
                && last.len() == 3;
            if !is_grouped {
                return Err(NO_NUMBER);
            }
            plain.extend(groups.chain([last]));
        }
        if rest.contains(grouping) || rest.matches(mark).count() > 1 {
            return Err(NO_NUMBER);
        }
        plain.extend(
            rest.chars()
                .map(|letter| if letter == mark { '.' } else { letter }),
        );
        number::parse(plain.as_bytes())
    }
}

/// Whether the cell is a number with either mark.
pub(super) fn is_number(cell: &str) -> bool {
    Mark::Point.parse(cell).is_ok() || Mark::Comma.parse(cell).is_ok()
}

/// Takes off a currency and the sign, which accountants write as brackets or at the end.
fn sign_and_size(cell: &str) -> (&'static str, &str) {
    fn bare(text: &str) -> &str {
        text.trim_matches(|letter: char| "$€£¥₹".contains(letter) || letter.is_whitespace())
    }
    let text = bare(cell);
    let bracketed = text
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'));
    match bracketed
        .or(text.strip_prefix(['-', '−']))
        .or(text.strip_suffix('-'))
    {
        Some(size) => ("-", bare(size)),
        None => ("", bare(text.strip_prefix('+').unwrap_or(text))),
    }
}
