//! Where the costs of a matrix start, behind its title and labels.

use crate::formats::problem::columns::push;
use crate::formats::report::{Result, Warnings, malformed, quoted};
use crate::formats::table::header::{self, Role};
use crate::formats::table::numbers::is_number;
use crate::formats::table::sheet::{Row, Sheet};

/// What has labels.
#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(crate) enum Labels {
    None,
    Rows,
    Columns,
    Both,
}

/// A title of the first column that shows it to hold labels, even if they are numbers.
const LABEL_TITLES: Role = &["id", "name", "node", "row", "index", "label"];
/// A label that shows its row or column to sum up the others.
const TOTALS: Role = &["total", "totals", "grand total", "sum", "sums"];

/// The part of a sheet that the matrix fills, with its labels.
pub(super) struct Frame {
    pub(super) top: usize,
    pub(super) left: usize,
    pub(super) right: usize,
    pub(super) has_header: bool,
    pub(super) has_row_labels: bool,
}

impl Frame {
    pub(super) fn of(
        sheet: &Sheet,
        given: Option<Labels>,
        warnings: &mut Warnings,
    ) -> Result<Frame> {
        let top = title_rows(sheet);
        let rows = sheet.rows_from(top);
        let right = rows.clone().map(Row::filled_width).max().unwrap_or(0);
        let margin = |row: Row| row.cells().take_while(|cell| cell.is_empty()).count();
        let left = rows.clone().map(margin).min().unwrap_or(0);
        if right == 0 {
            return Err(malformed!(1, "the table has no costs"));
        }
        let mut frame = Frame {
            top,
            left,
            right,
            has_header: false,
            has_row_labels: false,
        };
        let labels = given.map_or_else(|| frame.labels(sheet, warnings), Ok)?;
        frame.has_header = matches!(labels, Labels::Columns | Labels::Both);
        frame.has_row_labels = matches!(labels, Labels::Rows | Labels::Both);

        // Without a label, an empty row or column may also have been meant as wholly forbidden.
        let first = sheet.row(top);
        let empty_row = sheet.first_empty_row.filter(|_| !frame.has_row_labels);
        let empty_column =
            (!frame.has_header && (left > 0 || right < first.width)).then_some(first.number);
        if let Some(row) = empty_row.or(empty_column) {
            warnings.note(
                row,
                "empty rows, and empty columns at the edge, are not counted",
            );
        }
        frame.note_totals(sheet, warnings);
        Ok(frame)
    }

    fn note_totals(&self, sheet: &Sheet, warnings: &mut Warnings) {
        let (first, last) = (sheet.row(self.top), sheet.row(sheet.len() - 1));
        for (noun, is_labelled, row, column) in [
            ("row", self.has_row_labels, last, self.left),
            ("column", self.has_header, first, first.filled_width() - 1),
        ] {
            if is_labelled && header::plays(row.cell(column), TOTALS) {
                let label = quoted(row.cell(column).as_bytes());
                warnings.note(
                    row.number,
                    format!(
                        "the {noun} {label} is read as costs; if it sums the others, remove it"
                    ),
                );
            }
        }
    }

    /// Text is a label. Numbers are costs, unless the corner shows otherwise.
    fn labels(&self, sheet: &Sheet, warnings: &mut Warnings) -> Result<Labels> {
        let first = sheet.row(self.top);
        let corner = first.cell(self.left);
        let across = (self.left + 1..self.right).map(|column| first.cell(column));
        let down = sheet.rows_from(self.top + 1).map(|row| row.cell(self.left));
        let (width, height) = (self.right - self.left, sheet.len() - self.top);
        let ambiguous = |cause: &str| {
            Err(malformed!(
                first.number,
                "{cause}; say what has labels with --labels none, rows, columns or both"
            ))
        };
        match (Content::of(across.clone()), Content::of(down.clone())) {
            (Content::Text, Content::Text) => Ok(Labels::Both),
            (Content::Text | Content::Mixed, Content::Text | Content::Mixed)
                if !is_number(corner) =>
            {
                Ok(Labels::Both)
            }
            (Content::Text | Content::Mixed, _) | (_, Content::Text | Content::Mixed)
                if corner.is_empty() =>
            {
                Ok(Labels::Both)
            }
            (Content::Text, _) | (_, Content::Text)
                if header::plays(corner, LABEL_TITLES) || corner.contains('\\') =>
            {
                Ok(Labels::Both)
            }
            (Content::Text, Content::Numbers) if counts(down.clone()) && width == height => {
                ambiguous("the first column may hold costs or number the rows")
            }
            (Content::Text, Content::Numbers) if is_text(corner) => {
                if may_be_labels(down, width == height - 1)? {
                    warnings.note(
                        first.number,
                        "the first column is read as costs; if it labels the rows, give --labels both",
                    );
                }
                Ok(Labels::Columns)
            }
            (Content::Numbers, Content::Text) if is_text(corner) => {
                if may_be_labels(across, width - 1 == height)? {
                    warnings.note(
                        first.number,
                        "this row is read as costs; if it labels the columns, give --labels both",
                    );
                }
                Ok(Labels::Rows)
            }
            (Content::Text, Content::Nothing) if is_text(corner) => Ok(Labels::Columns),
            (Content::Nothing, Content::Text) if is_text(corner) => Ok(Labels::Rows),
            (Content::Nothing, Content::Numbers) if is_text(corner) => Ok(Labels::Columns),
            (Content::Numbers, Content::Nothing) if is_text(corner) => Ok(Labels::Rows),
            (Content::Numbers, Content::Numbers) if !is_number(corner) => {
                let is_numbered = counts(across.clone()) && counts(down.clone());
                if is_text(corner) && is_numbered {
                    Ok(Labels::Both)
                } else if is_text(corner) || is_numbered {
                    ambiguous("the first row and column may hold costs or labels")
                } else {
                    let is_full = across.chain(down).all(|cell| cell.parse::<u64>().is_ok());
                    if is_full
                        && width > 2
                        && !sheet.row(self.top + 1).cell(self.left + 1).is_empty()
                    {
                        warnings.note(first.number, "the first row and column are read as costs; if they are labels, give --labels both");
                    }
                    Ok(Labels::None)
                }
            }
            // Any other text is a fault in a cost, and is reported as one.
            (_, Content::Text) if is_text(corner) => Ok(Labels::Rows),
            (Content::Text, _) if is_text(corner) => Ok(Labels::Columns),
            _ => Ok(Labels::None),
        }
    }
}

/// What the cells that are not empty hold.
enum Content {
    Nothing,
    Numbers,
    Text,
    Mixed,
}

impl Content {
    fn of<'a>(mut cells: impl Iterator<Item = &'a str> + Clone) -> Content {
        match (cells.clone().any(is_number), cells.any(is_text)) {
            (false, false) => Content::Nothing,
            (true, false) => Content::Numbers,
            (false, true) => Content::Text,
            (true, true) => Content::Mixed,
        }
    }
}

fn is_text(cell: &str) -> bool {
    !cell.is_empty() && !is_number(cell)
}

/// Whether the cells hold whole numbers that all differ. If the matrix is square with them as costs,
/// they must also rise.
fn may_be_labels<'a>(cells: impl Iterator<Item = &'a str>, is_square: bool) -> Result<bool> {
    let mut numbers = Vec::new();
    for cell in cells {
        match cell.parse::<u64>() {
            Ok(number) => push(&mut numbers, number)?,
            Err(_) => return Ok(false),
        }
    }
    if !is_square {
        numbers.sort_unstable();
    }
    Ok(numbers.is_sorted_by(|left, right| left < right))
}

/// Whether at least two cells count up from 0 or from 1.
fn counts<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    let from = |start: usize| {
        (start..)
            .zip(cells.clone())
            .all(|(number, cell)| cell.parse() == Ok(number))
    };
    cells.clone().nth(1).is_some() && (from(0) || from(1))
}

/// How many rows stand above the matrix. They have text and no number; so has a header, which is
/// the last of them if it fills more than the first column.
fn title_rows(sheet: &Sheet) -> usize {
    let prose = |row: &Row| !row.cells().any(is_number) || (row.width == 1 && is_text(row.cell(0)));
    let count = sheet.rows_from(0).take_while(prose).count();
    let is_header = |row: Row| row.filled_width() > 1;
    let Some(next) = sheet.rows_from(count).next() else {
        return 0;
    };
    // A header reaches as far right as the costs, save that R leaves out the corner.
    let width = sheet
        .rows_from(count)
        .map(Row::filled_width)
        .max()
        .unwrap_or(0);
    let header = (0..count).rfind(|&index| {
        is_header(sheet.row(index)) && sheet.row(index).filled_width() + 1 >= width
    });
    // A label without costs is a row whose pairs are all forbidden.
    let is_bare_label = |index: &usize| {
        let row = sheet.row(*index);
        row.filled_width() == 1
            && row.width == next.width
            && is_text(next.cell(0))
            && row.number + (count - index) as u64 == next.number
    };
    header.unwrap_or_else(|| {
        (0..count)
            .rev()
            .take_while(is_bare_label)
            .last()
            .unwrap_or(count)
    })
}
