//! A table of arcs between named nodes, and a table of their supplies.

use crate::formats::dimacs::read_solution::{Entry, Listing};
use crate::formats::problem::amount::Written;
use crate::formats::problem::builder::Builder;
use crate::formats::problem::columns::{lengthen, push};
use crate::formats::problem::legend::Nodes;
use crate::formats::problem::{Kind, Problem, Stored, Typed};
use crate::formats::report::{Result, Warnings, malformed, quoted};
use crate::formats::table::header::{
    self, CAPACITY, COST, DEMAND, FLOW, FROM, LOWER, NODE, Role, SUPPLY, SUPPLY_OR_DEMAND, TO,
};

use crate::Solution;
use crate::formats::Dialect;
use crate::formats::table::sheet::{Page, Row, Sheet};
use crate::formats::table::{Hints, Style};
use crate::formats::text::decode::Text;
use crate::formats::text::number::Number;
use crate::formats::text::printer::Printer;
use crate::formats::text::texts::Texts;
use std::collections::HashMap;
use std::io;

/// A sheet whose first row is its header.
struct Table {
    sheet: Sheet,
    style: Style,
}

impl Table {
    /// The header has the `keys`, and the columns of `amounts` hold numbers.
    fn read(
        source: Text,
        hints: Hints,
        keys: [Role; 2],
        amounts: &[Role],
        warnings: &mut Warnings,
    ) -> Result<Table> {
        let page = Page::read(source, hints, warnings)?;
        let sheet = header::sheet(&page.text, keys)?;
        header::check_widths(&sheet)?;
        let columns: Vec<usize> = amounts
            .iter()
            .flat_map(|role| header::columns(sheet.row(0), role))
            .collect();
        let cells = sheet.rows_from(1).flat_map(|row| {
            columns
                .iter()
                .map(move |&column| (row.number, row.cell(column)))
        });
        let style = Style::of(&page, &sheet, cells, hints, warnings)?;
        Ok(Table { sheet, style })
    }

    /// `None` if the cell is empty or there is no such column.
    fn number(&self, row: Row, column: Option<usize>, role: Role) -> Result<Option<Number>> {
        let cell = column.map_or("", |column| row.cell(column));
        self.style.mark.read(row.number, role[0], cell)
    }
}

pub(crate) struct Arcs(Table);

impl Arcs {
    pub(crate) fn read(source: Text, hints: Hints, warnings: &mut Warnings) -> Result<Arcs> {
        let table = Table::read(
            source,
            hints,
            [FROM, TO],
            &[COST, CAPACITY, LOWER],
            warnings,
        )?;
        let header = table.sheet.row(0);
        let guesses: [(Role, &[&str]); 2] = [
            (CAPACITY, &["cap", "max", "limit", "upper", "ub"]),
            (LOWER, &["min", "low", "lb"]),
        ];
        for (role, signs) in guesses {
            let seems_meant = |title: &&str| {
                let title = title.to_lowercase();
                title
                    .split(|letter: char| !letter.is_alphabetic())
                    .any(|word| signs.iter().any(|sign| word.starts_with(sign)))
            };
            if let (None, Some(title)) = (
                header::column(header, role)?,
                header.cells().find(seems_meant),
            ) {
                let title = quoted(title.as_bytes());
                warnings.note(
                    header.number,
                    format!(
                        "the column {title} is not used; if it is a bound, call it '{}'",
                        role[0]
                    ),
                );
            }
        }
        Ok(Arcs(table))
    }

    pub(crate) fn style(&self) -> Style {
        self.0.style
    }

    /// Numbers the nodes in the order that they appear.
    pub(crate) fn naming(&self, warnings: &mut Warnings) -> Result<Naming<'_>> {
        let header = self.0.sheet.row(0);
        let columns = [
            header::required(header, FROM)?,
            header::required(header, TO)?,
        ];
        let mut naming = Naming::default();
        for row in self.0.sheet.rows_from(1) {
            let mut ends = [0; 2];
            for (end, column) in ends.iter_mut().zip(columns) {
                if row.cell(column).is_empty() {
                    return Err(malformed!(
                        row.number,
                        "the cell under {} is empty",
                        quoted(header.cell(column).as_bytes())
                    ));
                }
                *end = naming.node(row.number, row.cell(column), warnings)?;
            }
            push(&mut naming.ends, ends)?;
        }
        Ok(naming)
    }

    pub(crate) fn problem(&self, mut naming: Naming) -> Result<(Problem, Warnings)> {
        let table = &self.0;
        let header = table.sheet.row(0);
        let cost = Some(header::required(header, COST)?);
        let (lower, upper) = (
            header::column(header, LOWER)?,
            header::column(header, CAPACITY)?,
        );
        let counts = [naming.names.len() as i64, naming.ends.len() as i64];
        let mut builder = Builder::new(header.number, Kind::MinimumCost, counts, Dialect::Mcflow)?;
        for (row, ends) in table.sheet.rows_from(1).zip(&naming.ends) {
            let numbers = [
                table.number(row, lower, LOWER)?.unwrap_or(Number::ZERO),
                table
                    .number(row, upper, CAPACITY)?
                    .unwrap_or(Number::UNLIMITED),
                table.number(row, cost, COST)?.ok_or_else(|| {
                    malformed!(
                        row.number,
                        "the cost is empty; write 0 for a free arc, or inf for a forbidden one"
                    )
                })?,
            ];
            builder.arc(row.number, ends.map(|end| i64::from(end) + 1), numbers)?;
        }
        lengthen(&mut naming.supplies, naming.names.len())?;
        for (node, supply) in (1..).zip(naming.supplies) {
            builder.supply(header.number, node, supply.unwrap_or(Number::ZERO))?;
        }
        let (mut problem, warnings) = builder.finish(header.number)?;
        problem.legend.nodes = Nodes::Named(naming.names);
        Ok((problem, warnings))
    }

    /// Writes the table again with the flow on each arc, and perhaps the potentials of its ends.
    /// These take the place of any columns of the same names.
    pub(crate) fn write<T: Stored>(
        &self,
        problem: &Typed<T>,
        solution: &Solution<T::Value>,
        with_proof: bool,
        out: &mut Printer,
    ) -> io::Result<()> {
        const ANSWER: Role = &["flow", "from potential", "to potential"];
        let Table { sheet, style } = &self.0;
        let header = sheet.row(0);
        let width = sheet.rows_from(0).map(Row::filled_width).max().unwrap_or(0);
        let kept: Vec<usize> = (0..width)
            .filter(|&column| !header::plays(header.cell(column), ANSWER))
            .collect();
        let added = if with_proof { 3 } else { 1 };
        let mut writer = style.writer(sheet.is_ascii(), out)?;
        let titles = kept.iter().map(|&column| header.cell(column));
        titles
            .chain(ANSWER[..added].iter().copied())
            .try_for_each(|title| writer.text(title))?;
        writer.end_row()?;
        for ((arc, flow), row) in solution.flows().enumerate().zip(sheet.rows_from(1)) {
            kept.iter()
                .try_for_each(|&column| writer.text(row.cell(column)))?;
            let (tail, head) = problem.network.ends(arc);
            let amounts = [
                flow,
                solution.potentials()[tail],
                solution.potentials()[head],
            ];
            amounts[..added]
                .iter()
                .try_for_each(|&amount| writer.number(amount))?;
            writer.end_row()?;
        }
        writer.finish()
    }

    /// The flows of an answer, which is this table with a column `flow`.
    pub(crate) fn read_answer(
        &self,
        problem: &Problem,
        source: Text,
        hints: Hints,
        warnings: &mut Warnings,
    ) -> Result<Listing> {
        let answer = Table::read(
            source,
            hints,
            [FROM, TO],
            &[COST, CAPACITY, LOWER, FLOW],
            warnings,
        )?;
        let (own, given) = (&self.0.sheet, &answer.sheet);
        let column = Some(header::required(given.row(0), FLOW)?);
        if own.len() != given.len() {
            let last = given.row(given.len() - 1).number;
            return Err(malformed!(
                last,
                "there are {} flows for {} arcs",
                given.len() - 1,
                own.len() - 1
            ));
        }
        for role in [FROM, TO] {
            let [here, there] = [
                header::required(own.row(0), role)?,
                header::required(given.row(0), role)?,
            ];
            let mut rows = own.rows_from(1).zip(given.rows_from(1));
            if let Some((arc, row)) = rows.find(|(arc, row)| arc.cell(here) != row.cell(there)) {
                return Err(malformed!(
                    row.number,
                    "this is not the arc in row {} of the problem",
                    arc.number
                ));
            }
        }
        let mut listing = Listing::default();
        for (arc, row) in given.rows_from(1).enumerate() {
            let (line, key) = (
                row.number,
                [problem.tail[arc].into(), problem.head[arc].into()],
            );
            let value = match answer.number(row, column, FLOW)?.unwrap_or(Number::ZERO) {
                Number::Integer(flow) => Written::Exact(flow.into()),
                Number::Real(flow) => {
                    listing.first_real_line.get_or_insert(line);
                    Written::Real(flow)
                }
            };
            push(&mut listing.flows, Entry { line, key, value })?;
        }
        Ok(listing)
    }
}

/// The nodes by name, counted from 0.
#[derive(Default)]
pub(crate) struct Naming<'a> {
    names: Texts,
    nodes: HashMap<&'a str, u32>,
    /// The first node with each name in lower case.
    folded: HashMap<String, u32>,
    has_lookalikes: bool,
    ends: Vec<[u32; 2]>,
    supplies: Vec<Option<Number>>,
}

impl<'a> Naming<'a> {
    fn node(&mut self, row: u64, name: &'a str, warnings: &mut Warnings) -> Result<u32> {
        if let Some(&node) = self.nodes.get(name) {
            return Ok(node);
        }
        let node = self.names.len() as u32;
        self.nodes.try_reserve(1)?;
        self.nodes.insert(name, node);
        self.names.push(name)?;
        self.folded.try_reserve(1)?;
        let first = *self.folded.entry(name.to_lowercase()).or_insert(node);
        if first != node && !std::mem::replace(&mut self.has_lookalikes, true) {
            let [one, other] =
                [&self.names[first as usize], name].map(|name| quoted(name.as_bytes()));
            warnings.note(
                row,
                format!("{one} and {other} are two nodes, since their letter case differs"),
            );
        }
        Ok(node)
    }

    /// The node of this name or, where letter case tells no two nodes apart, of this name in any case.
    fn find(&self, name: &str) -> Option<u32> {
        let in_any_case = || {
            self.folded
                .get(&name.to_lowercase())
                .filter(|_| !self.has_lookalikes)
        };
        self.nodes.get(name).or_else(in_any_case).copied()
    }
}

pub(crate) struct Supplies(Table);

impl Supplies {
    pub(crate) fn read(source: Text, hints: Hints, warnings: &mut Warnings) -> Result<Supplies> {
        Table::read(
            source,
            hints,
            [NODE, SUPPLY_OR_DEMAND],
            &[SUPPLY_OR_DEMAND],
            warnings,
        )
        .map(Supplies)
    }

    pub(crate) fn add_to<'a>(&'a self, naming: &mut Naming<'a>, warnings: &mut Warnings) -> Result {
        let sheet = &self.0.sheet;
        let names = self.name_column(naming)?;
        let columns = [
            header::column(sheet.row(0), SUPPLY)?,
            header::column(sheet.row(0), DEMAND)?,
        ];
        for row in sheet.rows_from(1) {
            let (name, supply) = (row.cell(names), self.net_supply(row, columns)?);
            let node = match naming.find(name) {
                Some(node) => node,
                None if supply == Number::ZERO => continue,
                None if name.is_empty() => {
                    return Err(malformed!(row.number, "the node has no name"));
                }
                None => {
                    warnings.note(
                        row.number,
                        "this node has a supply or a demand, but no arc has its name",
                    );
                    naming.node(row.number, name, warnings)?
                }
            };
            lengthen(&mut naming.supplies, node as usize + 1)?;
            if naming.supplies[node as usize].replace(supply).is_some() {
                return Err(malformed!(
                    row.number,
                    "node {} already has a row",
                    quoted(name.as_bytes())
                ));
            }
        }
        Ok(())
    }

    /// Of several columns such as `id` and `name`, the one that the arcs use.
    fn name_column(&self, naming: &Naming) -> Result<usize> {
        let (header, rows) = (self.0.sheet.row(0), self.0.sheet.rows_from(1));
        let matches = |column: usize| {
            rows.clone()
                .filter(|row| naming.find(row.cell(column)).is_some())
                .count()
        };
        let mut ranked: Vec<_> = header::columns(header, NODE)
            .map(|column| (matches(column), column))
            .collect();
        ranked.sort_unstable();
        match ranked[..] {
            [.., (fewer, other), (most, best)]
                if fewer < most || rows.clone().all(|row| row.cell(other) == row.cell(best)) =>
            {
                Ok(best)
            }
            _ => header::required(header, NODE),
        }
    }

    fn net_supply(&self, row: Row, [supply, demand]: [Option<usize>; 2]) -> Result<Number> {
        let supply = self.0.number(row, supply, SUPPLY)?.unwrap_or(Number::ZERO);
        let demand = self.0.number(row, demand, DEMAND)?.unwrap_or(Number::ZERO);
        Some(supply.minus(demand))
            .filter(|net| net.to_f64().is_finite())
            .ok_or_else(|| malformed!(row.number, "a supply or a demand must be finite"))
    }
}
