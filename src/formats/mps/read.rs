//! The sections of an MPS file, free or fixed, as a linear program.

use crate::formats::problem::columns::push;
use crate::formats::report::{Error, Result, Warnings, malformed, quoted};
use crate::formats::text::number::{self, Number};
use std::collections::HashMap;

/// A bound or a right-hand side of this size is infinite, as in HiGHS and CPLEX.
const INFINITE: f64 = 1e20;
const ONE: Number = Number::Integer(1);

#[derive(Default)]
pub(super) struct Program<'a> {
    pub(super) rows: Vec<Row<'a>>,
    pub(super) columns: Vec<Column<'a>>,
    /// The entries of the constraints that are not zero, in the file's order.
    pub(super) entries: Vec<Entry>,
    pub(super) objective: Option<usize>,
    pub(super) maximises: bool,
    pub(super) warnings: Warnings,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sense {
    Free,
    Equal,
    AtMost,
    AtLeast,
}

pub(super) struct Row<'a> {
    pub(super) name: &'a str,
    pub(super) line: u64,
    pub(super) sense: Sense,
    pub(super) side: Option<Number>,
    pub(super) range: Option<Number>,
}

pub(super) struct Column<'a> {
    pub(super) name: &'a str,
    /// The line of its last bound, or else its first line.
    pub(super) line: u64,
    pub(super) cost: Option<Number>,
    pub(super) lower: Option<Number>,
    pub(super) upper: Option<Number>,
    pub(super) is_integer: bool,
}

pub(super) struct Entry {
    pub(super) line: u64,
    pub(super) row: usize,
    pub(super) column: usize,
    pub(super) value: Number,
}

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Name,
    Sense,
    Objective,
    Rows,
    Columns,
    Sides,
    Ranges,
    Bounds,
    End,
}

/// Nothing in a file says which layout it has. Only the fixed one allows blanks in names and empty
/// fields, so it is tried second, and the layout that gets further explains a failure.
pub(super) fn read(text: &str) -> Result<Program<'_>> {
    let line = |error: &Error| match error {
        Error::Malformed { line, .. } => *line,
        _ => u64::MAX,
    };
    Reader::run(text, false).or_else(|free| {
        Reader::run(text, true).map_err(|fixed| {
            if line(&fixed) > line(&free) {
                fixed
            } else {
                free
            }
        })
    })
}

#[derive(Default)]
struct Reader<'a> {
    program: Program<'a>,
    line: u64,
    row_named: HashMap<&'a str, usize>,
    column_named: HashMap<&'a str, usize>,
    objective_name: Option<&'a str>,
    column: Option<usize>,
    is_between_markers: bool,
    /// The name of the section's first set of right-hand sides, ranges or bounds.
    set: Option<&'a str>,
}

/// The six fields of the fixed layout. One that is absent is empty.
type Fields<'a> = [&'a str; 6];

impl<'a> Reader<'a> {
    fn run(text: &'a str, is_fixed: bool) -> Result<Program<'a>> {
        let mut reader = Reader::default();
        let mut section = Section::Name;
        for line in text.lines() {
            reader.line += 1;
            if line.starts_with('*') || line.trim().is_empty() {
                reader.read_comment(line);
            } else if let Some(next) = reader.start_section(line)? {
                section = next;
            } else if matches!(section, Section::Name | Section::Sense | Section::Objective) {
                reader.read_setting(section, line.trim())?;
            } else {
                let fields = if is_fixed {
                    fixed_fields(line)
                } else {
                    free_fields(section, line)
                };
                reader.read_fields(
                    section,
                    fields
                        .ok_or_else(|| reader.fault("the line has too many or too few fields"))?,
                )?;
            }
            if section == Section::End {
                return reader.finish();
            }
        }
        Err(reader.fault("the file is cut short: it has no ENDATA"))
    }

    fn fault(&self, cause: impl std::fmt::Display) -> Error {
        malformed!(self.line.max(1), "{cause}")
    }

    /// PuLP says only in a comment that it maximises, and other readers pass that over too.
    fn read_comment(&mut self, line: &str) {
        if line.to_ascii_lowercase().starts_with("*sense:max") {
            (self.program.warnings).note(
                self.line,
                "a comment does not set the sense; to maximise, give --set maximize=on",
            );
        }
    }

    fn start_section(&mut self, line: &'a str) -> Result<Option<Section>> {
        let (word, rest) = line.split_once([' ', '\t']).unwrap_or((line, ""));
        let section = match (&word.to_ascii_uppercase()[..], rest.trim()) {
            ("NAME", _) if self.program.rows.is_empty() => Section::Name,
            ("OBJSENSE" | "OBJSENS", _) => Section::Sense,
            ("OBJNAME", _) => Section::Objective,
            ("ROWS", "") => Section::Rows,
            ("COLUMNS", "") => Section::Columns,
            ("RHS", "") => Section::Sides,
            ("RANGES", "") => Section::Ranges,
            ("BOUNDS", "") => Section::Bounds,
            ("ENDATA", _) => Section::End,
            (
                name @ ("QUADOBJ" | "QMATRIX" | "QSECTION" | "QCMATRIX" | "CSECTION" | "SOS"
                | "SETS" | "INDICATORS" | "LAZYCONS" | "USERCUTS" | "PWLOBJ" | "GENCONS"),
                _,
            ) => {
                return Err(self.fault(format_args!(
                    "a program with a section {name} is not a linear network"
                )));
            }
            _ => return Ok(None),
        };
        self.set = None;
        if matches!(section, Section::Sense | Section::Objective) && !rest.trim().is_empty() {
            self.read_setting(section, rest.trim())?;
        }
        Ok(Some(section))
    }

    fn read_setting(&mut self, section: Section, word: &'a str) -> Result {
        match (section, &word.to_ascii_uppercase()[..]) {
            (Section::Objective, _) => self.objective_name = Some(word),
            (Section::Sense, "MAX" | "MAXIMIZE" | "MAXIMISE") => self.program.maximises = true,
            (Section::Sense, "MIN" | "MINIMIZE" | "MINIMISE") => self.program.maximises = false,
            (Section::Sense, _) => {
                return Err(self.fault(format_args!(
                    "the sense {} is not MIN or MAX",
                    quoted(word.as_bytes())
                )));
            }
            _ => return Err(self.fault("this line comes before the section ROWS")),
        }
        Ok(())
    }

    fn read_fields(&mut self, section: Section, fields: Fields<'a>) -> Result {
        let [kind, name, first, value, second, other_value] = fields;
        match section {
            Section::Rows => return self.read_row(kind, name),
            Section::Columns if first == "'MARKER'" => {
                self.is_between_markers = fields.contains(&"'INTORG'");
                return Ok(());
            }
            Section::Columns => self.start_column(name)?,
            _ if !name.is_empty() && *self.set.get_or_insert(name) != name => {
                return Err(self.fault(format_args!(
                    "{} starts a second set in this section, and only one can hold",
                    quoted(name.as_bytes())
                )));
            }
            Section::Bounds => return self.read_bound(kind, first, value),
            _ => {}
        }
        for (row, value) in [(first, value), (second, other_value)] {
            if !(row.is_empty() && value.is_empty()) {
                self.read_entry(section, row, value)?;
            }
        }
        Ok(())
    }

    fn read_row(&mut self, kind: &str, name: &'a str) -> Result {
        let sense = match kind {
            "N" | "n" => Sense::Free,
            "E" | "e" => Sense::Equal,
            "L" | "l" => Sense::AtMost,
            "G" | "g" => Sense::AtLeast,
            _ => {
                return Err(self.fault(format_args!(
                    "the type of row {} is not N, E, L or G",
                    quoted(kind.as_bytes())
                )));
            }
        };
        let index = self.program.rows.len();
        self.row_named.try_reserve(1)?;
        if self.row_named.insert(name, index).is_some() {
            return Err(self.fault(format_args!(
                "row {} is declared twice",
                quoted(name.as_bytes())
            )));
        }
        if sense == Sense::Free && self.objective_name.is_none_or(|wanted| wanted == name) {
            self.program.objective.get_or_insert(index);
        }
        push(
            &mut self.program.rows,
            Row {
                name,
                line: self.line,
                sense,
                side: None,
                range: None,
            },
        )
    }

    /// An empty name goes on with the last column.
    fn start_column(&mut self, name: &'a str) -> Result {
        let columns = &mut self.program.columns;
        if self
            .column
            .is_some_and(|column| name.is_empty() || columns[column].name == name)
        {
            return Ok(());
        }
        self.column_named.try_reserve(1)?;
        let index = *self.column_named.entry(name).or_insert(columns.len());
        self.column = Some(index);
        if index == columns.len() {
            let is_integer = self.is_between_markers;
            push(
                columns,
                Column {
                    name,
                    line: self.line,
                    cost: None,
                    lower: None,
                    upper: None,
                    is_integer,
                },
            )?;
        }
        Ok(())
    }

    fn read_entry(&mut self, section: Section, name: &str, value: &str) -> Result {
        let shown = || quoted(name.as_bytes());
        let &row = (self.row_named.get(name)).ok_or_else(|| {
            self.fault(format_args!("row {} is not in the section ROWS", shown()))
        })?;
        let (value, line) = (self.number(value)?, self.line);
        let program = &mut self.program;
        let earlier = match (section, self.column) {
            (Section::Sides, _) => program.rows[row].side.replace(as_limit(value)),
            (Section::Ranges, _) => program.rows[row].range.replace(as_limit(value)),
            (_, Some(column)) if program.objective == Some(row) => {
                program.columns[column].cost.replace(value)
            }
            (_, Some(column)) if value != Number::ZERO => {
                return push(
                    &mut program.entries,
                    Entry {
                        line,
                        row,
                        column,
                        value,
                    },
                );
            }
            _ => None,
        };
        earlier.map_or(Ok(()), |_| {
            Err(self.fault(format_args!("row {} has this number twice", shown())))
        })
    }

    fn read_bound(&mut self, kind: &str, name: &str, value: &str) -> Result {
        let shown = || quoted(name.as_bytes());
        let &index = (self.column_named.get(name)).ok_or_else(|| {
            self.fault(format_args!(
                "column {} is not in the section COLUMNS",
                shown()
            ))
        })?;
        let given = || self.number(value).map(|value| Some(as_limit(value)));
        let (below, above) = (Some(Number::UNLIMITED.negated()), Some(Number::UNLIMITED));
        let kind = kind.to_ascii_uppercase();
        let (lower, upper) = match &kind[..] {
            "LO" | "LI" => (given()?, None),
            "UP" | "UI" => (None, given()?),
            "FX" => (given()?, given()?),
            "MI" => (below, None),
            "PL" => (None, above),
            "FR" => (below, above),
            "BV" => (Some(Number::ZERO), Some(ONE)),
            "SC" | "SI" => {
                return Err(self.fault(format_args!(
                    "column {} is semi-continuous, which no arc is",
                    shown()
                )));
            }
            _ => {
                return Err(self.fault(format_args!(
                    "{} is not a type of bound",
                    quoted(kind.as_bytes())
                )));
            }
        };
        let column = &mut self.program.columns[index];
        (column.lower, column.upper) = (lower.or(column.lower), upper.or(column.upper));
        column.is_integer |= matches!(&kind[..], "LI" | "UI" | "BV");
        column.line = self.line;
        Ok(())
    }

    fn number(&self, field: &str) -> Result<Number> {
        if let Ok(value) = field.parse() {
            return Ok(Number::Integer(value));
        }
        // A run of digits that passes 64 bits is how some writers spell an infinite bound.
        number::parse(field.as_bytes())
            .or_else(|_| number::real(field.as_bytes()).map(Number::Real))
            .map_err(|fault| self.fault(format_args!("{} {fault}", quoted(field.as_bytes()))))
    }

    fn finish(mut self) -> Result<Program<'a>> {
        if let (Some(name), None) = (self.objective_name, self.program.objective) {
            return Err(self.fault(format_args!(
                "the objective {} is not a row of type N",
                quoted(name.as_bytes())
            )));
        }
        let Program {
            columns, warnings, ..
        } = &mut self.program;
        for column in columns.iter_mut().filter(|column| column.is_integer) {
            if column.lower.or(column.upper).is_none() {
                column.upper = Some(ONE);
                warnings.note(
                    column.line,
                    "an integer column without bounds is 0 or 1, as in HiGHS and GLPK",
                );
            }
        }
        Ok(self.program)
    }
}

fn as_limit(value: Number) -> Number {
    match value {
        Number::Real(value) if value.abs() >= INFINITE => {
            Number::Real(f64::INFINITY.copysign(value))
        }
        _ => value,
    }
}

/// `None` if a field spills into the gap after it.
fn fixed_fields(line: &str) -> Option<Fields<'_>> {
    const PLACES: [(usize, usize); 6] = [(1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61)];
    let part = |start: usize, end: usize| {
        line.get(start.min(line.len())..end.min(line.len()))
            .map(str::trim)
    };
    let (mut fields, mut last_end) = ([""; 6], 0);
    for (index, (start, end)) in PLACES.into_iter().enumerate() {
        part(last_end, start).filter(|gap| gap.is_empty())?;
        let field = part(start, end)?;
        if matches!(index, 2 | 4) && field.starts_with('$') {
            return Some(fields);
        }
        (fields[index], last_end) = (field, end);
    }
    part(last_end, last_end + 1)
        .filter(|gap| gap.is_empty())
        .map(|_| fields)
}

/// The words of a line, in the places that the fixed layout gives them. A set's name may be absent.
fn free_fields(section: Section, line: &str) -> Option<Fields<'_>> {
    let (mut words, mut count) = ([""; 5], 0);
    for word in line.split_whitespace() {
        if word == "$" || (word.starts_with('$') && count > 2) {
            break;
        }
        *words.get_mut(count)? = word;
        count += 1;
    }
    let [a, b, c, d, e] = words;
    let lacks_value = ["MI", "PL", "FR", "BV"]
        .iter()
        .any(|kind| a.eq_ignore_ascii_case(kind));
    Some(match (section, count) {
        (Section::Rows, 2) => [a, b, "", "", "", ""],
        (Section::Columns | Section::Sides | Section::Ranges, 3 | 5) => ["", a, b, c, d, e],
        (Section::Sides | Section::Ranges, 2 | 4) => ["", "", a, b, c, d],
        (Section::Bounds, 2) if lacks_value => [a, "", b, "", "", ""],
        (Section::Bounds, 3) if !lacks_value => [a, "", b, c, "", ""],
        (Section::Bounds, 3 | 4) => [a, b, c, d, "", ""],
        _ => return None,
    })
}
