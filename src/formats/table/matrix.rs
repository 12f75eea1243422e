//! A matrix of costs, as an assignment that pairs every member of the smaller side.
//!
//! The rows are the first nodes and supply 1 each, and the columns demand 1 each. If their numbers
//! differ, a last node makes up for the smaller side.

use crate::Solution;
use crate::formats::Dialect;
use crate::formats::problem::builder::Builder;
use crate::formats::problem::legend::Nodes;
use crate::formats::problem::{Kind, Problem, Stored, Typed};
use crate::formats::report::{Result, Warnings, listed, malformed};
use crate::formats::table::header::DELIMITERS;
use crate::formats::table::labels::Frame;
use crate::formats::table::sheet::{Page, Row, Sheet};
use crate::formats::table::{Hints, Style};
use crate::formats::text::decode::Text;
use crate::formats::text::number::Number::{self, Integer};
use crate::formats::text::printer::Printer;
use crate::formats::text::texts::Texts;
use std::io;
use std::ops::Range;

pub(crate) struct Pairs {
    rows: usize,
    columns: usize,
    pub(crate) style: Style,
}

impl Pairs {
    pub(crate) fn read(
        source: Text,
        hints: Hints,
        warnings: &mut Warnings,
    ) -> Result<(Problem, Pairs)> {
        let page = Page::read(source, hints, warnings)?;
        let sheet = split(&page.text)?;
        let frame = Frame::of(&sheet, hints.labels, warnings)?;
        let rows = sheet.rows_from(frame.top + usize::from(frame.has_header));
        let columns = frame.left + usize::from(frame.has_row_labels)..frame.right;
        if let Some(row) = rows.clone().find(|row| row.width < frame.right) {
            return Err(malformed!(
                row.number,
                "there are {} cells, but another row has {}",
                row.width,
                frame.right
            ));
        }
        let cells = rows.clone().flat_map(|row| {
            columns
                .clone()
                .map(move |column| (row.number, row.cell(column)))
        });
        let pairs = Pairs {
            rows: rows.clone().count(),
            columns: columns.len(),
            style: Style::of(&page, &sheet, cells.clone(), hints, warnings)?,
        };
        drop(page);
        let mut problem = warnings.absorb(pairs.problem(cells, sheet.row(frame.top).number)?);
        problem.legend.nodes = Nodes::Named(names(&sheet, &frame, rows, columns)?);
        Ok((problem, pairs))
    }

    /// `cells` come row by row.
    fn problem<'a>(
        &self,
        cells: impl Iterator<Item = (u64, &'a str)> + Clone,
        top: u64,
    ) -> Result<(Problem, Warnings)> {
        let (rows, columns) = (self.rows as i64, self.columns as i64);
        let spare = rows + columns + 1;
        let added = if rows == columns {
            0
        } else {
            rows.max(columns)
        };
        let allowed = cells.clone().filter(|cell| !cell.1.is_empty()).count() as i64;
        let counts = [rows + columns + i64::from(added > 0), allowed + added];
        let mut builder = Builder::new(top, Kind::MinimumCost, counts, Dialect::Mcflow)?;
        let places =
            (1..=rows).flat_map(|row| (1..=columns).map(move |column| [row, rows + column]));
        for (ends, (row, cell)) in places.zip(cells) {
            match self.style.mark.read(row, "cost", cell)? {
                Some(Integer(cost))
                    if builder.ordinary_arc([ends[0], ends[1], 0, i64::MAX, cost]) => {}
                Some(cost) => builder.arc(row, ends, [Number::ZERO, Number::UNLIMITED, cost])?,
                None => {}
            }
        }
        for member in 1..=added {
            let ends = if rows < columns {
                [spare, rows + member]
            } else {
                [member, spare]
            };
            builder.arc(top, ends, [Number::ZERO, Number::UNLIMITED, Number::ZERO])?;
        }
        for node in 1..=counts[0] {
            let supply = match node {
                _ if node <= rows => 1,
                _ if node < spare => -1,
                _ => columns - rows,
            };
            builder.supply(top, node, Integer(supply))?;
        }
        let (mut problem, warnings) = builder.finish(top)?;
        problem.kind = Kind::Assignment;
        problem.legend.added_arcs = added as usize;
        Ok((problem, warnings))
    }

    /// Writes the row, the column and the cost of each pair.
    pub(crate) fn write<T: Stored>(
        &self,
        problem: &Typed<T>,
        solution: &Solution<T::Value>,
        out: &mut Printer,
    ) -> io::Result<()> {
        let mut writer = self.style.writer(problem.has_ascii_names(), out)?;
        ["row", "column", "cost"]
            .into_iter()
            .try_for_each(|title| writer.text(title))?;
        writer.end_row()?;
        let flows = (0..problem.listed_arcs()).zip(solution.flows());
        for (arc, _) in flows.filter(|entry| entry.1 != T::Value::default()) {
            let (row, column) = problem.ends(arc);
            writer.text(&problem.name(row))?;
            writer.text(&problem.name(column))?;
            writer.number(problem.network.cost[arc])?;
            writer.end_row()?;
        }
        writer.finish()
    }

    /// Why there is no assignment, from the nodes of a cut. No allowed pair has a capacity, so
    /// the cut or its complement holds members of the smaller side and all their possible partners.
    pub(crate) fn shortage<T: Stored>(&self, problem: &Typed<T>, cut: &[i32]) -> String {
        let is_inside = |node: &i32| cut.binary_search(node).is_ok();
        let surplus: f64 = problem
            .supplies()
            .filter(|entry| is_inside(&entry.0))
            .map(|entry| entry.1.to_f64())
            .sum();
        let mut sides = [
            ("row", 1, self.rows),
            ("column", self.rows + 1, self.columns),
        ];
        if self.rows > self.columns {
            sides.reverse();
        }
        let takes_inside = (surplus > 0.0) == (self.rows <= self.columns);
        let [crowd, partners] = sides.map(|(noun, first, count)| {
            let members = (first as i32..)
                .take(count)
                .filter(|node| is_inside(node) == takes_inside);
            listed(noun, members.map(|node| problem.name(node)))
        });
        let only = if partners.starts_with("no ") {
            ""
        } else {
            "only "
        };
        format!(
            "{crowd} can be paired with {only}{partners}; --set balance=partial makes as many pairs as it can"
        )
    }
}

/// Splits at the first delimiter that divides the last two rows, or else at runs of blanks.
fn split(text: &str) -> Result<Sheet> {
    let last_lines = || {
        text.rsplit('\n')
            .filter(|line| !line.trim().is_empty())
            .take(2)
    };
    let divides = |line: &str, delimiter: &u8| {
        line.split('"')
            .step_by(2)
            .any(|part| part.as_bytes().contains(delimiter))
    };
    let in_all = DELIMITERS
        .into_iter()
        .find(|delimiter| last_lines().all(|line| divides(line, delimiter)));
    let in_any = || {
        DELIMITERS
            .into_iter()
            .find(|delimiter| last_lines().any(|line| divides(line, delimiter)))
    };
    match in_all.or_else(in_any) {
        Some(delimiter) => Sheet::split(text, 0, delimiter),
        None => {
            let lines = text
                .split('\n')
                .map(|line| line.split_whitespace().collect::<Vec<_>>().join(","));
            Sheet::split(&lines.collect::<Vec<_>>().join("\n"), 0, b',')
        }
    }
}

/// The labels of the rows and then the columns. One without a label has its number from 1.
fn names<'a>(
    sheet: &Sheet,
    frame: &Frame,
    rows: impl Iterator<Item = Row<'a>>,
    columns: Range<usize>,
) -> Result<Texts> {
    let mut names = Texts::default();
    let mut add = |number: usize, label: Option<&str>| match label.filter(|label| !label.is_empty())
    {
        Some(label) => names.push(label),
        None => names.push(&number.to_string()),
    };
    for (number, row) in (1..).zip(rows) {
        add(number, frame.has_row_labels.then(|| row.cell(frame.left)))?;
    }
    let header = sheet.row(frame.top);
    let lacks_corner = usize::from(frame.has_row_labels && header.width + 1 == frame.right);
    for (number, column) in (1..).zip(columns) {
        add(
            number,
            frame.has_header.then(|| header.cell(column - lacks_corner)),
        )?;
    }
    names.push("(unpaired)")?;
    Ok(names)
}
