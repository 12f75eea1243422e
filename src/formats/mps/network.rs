//! A linear program as a network.
//!
//! Each row is a node, and each column an arc from its row with 1 to its row with -1, once rows are
//! negated as needed. One more node, the outside, is the other end of a column with fewer entries,
//! and of an added arc that takes up the slack of each inequality.

use crate::formats::Dialect;
use crate::formats::mps::answer::Model;
use crate::formats::mps::read::{self, Column, Program, Row, Sense};
use crate::formats::problem::builder::Builder;
use crate::formats::problem::columns::{lengthen, push};
use crate::formats::problem::legend::Nodes;
use crate::formats::problem::{Kind, Problem};
use crate::formats::report::{Error, Result, Warnings, malformed, quoted};
use crate::formats::text::decode::Text;
use crate::formats::text::number::Number;
use crate::formats::text::texts::Texts;
use crate::graph::sets::Sets;
use crate::number::sum::Sum;

const ONE: Number = Number::Integer(1);

/// An arc that is yet to be added: its line, its ends, and its lower bound, upper bound and cost.
type Arc = (u64, [i64; 2], [Number; 3]);

pub(crate) fn read(source: Text, warnings: &mut Warnings) -> Result<(Problem, Model)> {
    let bytes = source.into_bytes()?;
    let text = match str::from_utf8(&bytes) {
        Ok(text) => text.trim_start_matches('\u{feff}').into(),
        Err(_) => encoding_rs::WINDOWS_1252.decode(&bytes).0,
    };
    let text = if text.contains('\n') {
        text
    } else {
        text.replace('\r', "\n").into()
    };
    let program = read::read(&text)?;
    check_integers(&program)?;
    let mut layout = Layout::of(&program)?;
    let built = layout.problem(&program)?;
    warnings.absorb(((), program.warnings));
    Ok((warnings.absorb(built), layout.model))
}

/// A network has a whole optimum if its bounds and supplies are whole, and otherwise may have none.
fn check_integers(program: &Program) -> Result {
    let Some(integer) = program.columns.iter().find(|column| column.is_integer) else {
        return Ok(());
    };
    let has_fraction = |numbers: [Option<Number>; 2]| {
        numbers
            .into_iter()
            .flatten()
            .any(|number| number.to_f64().is_finite() && number.to_f64().fract() != 0.0)
    };
    let rows = program.rows.iter().filter(|row| row.sense != Sense::Free);
    let rows = rows.map(|row| ("row", row.name, [row.side, row.range]));
    let columns = program
        .columns
        .iter()
        .map(|column| ("column", column.name, [column.lower, column.upper]));
    match rows.chain(columns).find(|entry| has_fraction(entry.2)) {
        Some((noun, name, _)) => Err(malformed!(
            integer.line,
            "column {} must be whole, which a flow need not be while {noun} {} has a fractional bound",
            quoted(integer.name.as_bytes()),
            quoted(name.as_bytes())
        )),
        None => Ok(()),
    }
}

/// Whether the row holds whatever the columns are.
fn is_idle(row: &Row) -> bool {
    match (row.sense, row.side) {
        (Sense::AtMost, Some(side)) => side == Number::UNLIMITED,
        (Sense::AtLeast, Some(side)) => side.negated() == Number::UNLIMITED,
        (sense, _) => sense == Sense::Free,
    }
}

/// Where each column's entries lie, and which rows are negated.
struct Layout {
    /// The row of each node but the outside, which is the last.
    rows: Vec<usize>,
    /// For each column, its entries: a node, and whether the entry is -1.
    entries: Vec<[Option<(u32, bool)>; 2]>,
    model: Model,
}

impl Layout {
    fn of(program: &Program) -> Result<Layout> {
        let (mut rows, mut node_of_row, mut entries) = (Vec::new(), Vec::new(), Vec::new());
        for (index, row) in program.rows.iter().enumerate() {
            push(&mut node_of_row, (!is_idle(row)).then_some(rows.len()))?;
            if !is_idle(row) {
                push(&mut rows, index)?;
            }
        }
        lengthen(&mut entries, program.columns.len())?;
        // Node `v` as written is item `2v`, and negated it is `2v + 1`. A set holds items that go together.
        let mut signs = Sets::new(2 * rows.len()).map_err(|_| Error::Memory)?;
        for entry in &program.entries {
            let Some(node) = node_of_row[entry.row] else {
                continue;
            };
            let refuse = |cause: String| {
                let column = quoted(program.columns[entry.column].name.as_bytes());
                Err(malformed!(
                    entry.line,
                    "this program is not a network: column {column} {cause}"
                ))
            };
            let name = |node: usize| quoted(program.rows[rows[node]].name.as_bytes());
            if ![ONE, ONE.negated()].contains(&entry.value) {
                return refuse(format!(
                    "has {} in row {}, and an arc has only 1 and -1",
                    entry.value,
                    name(node)
                ));
            }
            let is_minus = entry.value != ONE;
            let slots: &mut [Option<(u32, bool)>; 2] = &mut entries[entry.column];
            match slots.map(|slot| slot.map(|(other, sign)| (other as usize, sign))) {
                [None, _] => slots[0] = Some((node as u32, is_minus)),
                [Some((other, _)), _] if other == node => {
                    return refuse(format!("is in row {} twice", name(node)));
                }
                [Some((other, other_is_minus)), None] => {
                    slots[1] = Some((node as u32, is_minus));
                    let differ = usize::from(is_minus == other_is_minus);
                    signs.join(2 * other, 2 * node + differ);
                    signs.join(2 * other + 1, 2 * node + 1 - differ);
                    if signs.leader(2 * node) == signs.leader(2 * node + 1) {
                        return refuse(format!(
                            "has the same sign in rows {} and {}, however rows are negated to suit the columns before it",
                            name(other),
                            name(node)
                        ));
                    }
                }
                [Some((first, _)), Some((second, _))] => {
                    return refuse(format!(
                        "is in rows {}, {} and {}, and an arc has only two ends",
                        name(first),
                        name(second),
                        name(node)
                    ));
                }
            }
        }
        let model = Model {
            is_negated: choose_signs(&mut signs, rows.len())?,
            unbounded_below: Vec::new(),
        };
        Ok(Layout {
            rows,
            entries,
            model,
        })
    }

    fn outside(&self) -> i64 {
        self.rows.len() as i64 + 1
    }

    fn problem(&mut self, program: &Program) -> Result<(Problem, Warnings)> {
        let signed = |cost: Number| {
            if program.maximises {
                cost.negated()
            } else {
                cost
            }
        };
        let (mut arcs, mut added) = (Vec::new(), Vec::new());
        for (index, column) in program.columns.iter().enumerate() {
            let (line, [tail, head], [mut lower, upper, cost]) = self.column_arc(index, column)?;
            if lower.negated() == Number::UNLIMITED {
                lower = if upper.exceeds(Number::ZERO) {
                    Number::ZERO
                } else {
                    upper
                };
                push(&mut self.model.unbounded_below, index)?;
                push(
                    &mut added,
                    (
                        line,
                        [head, tail],
                        [Number::ZERO, Number::UNLIMITED, signed(cost).negated()],
                    ),
                )?;
            }
            push(
                &mut arcs,
                (line, [tail, head], [lower, upper, signed(cost)]),
            )?;
        }
        for (node, &row) in self.rows.iter().enumerate() {
            if let Some(arc) = self.slack_arc(node, &program.rows[row]) {
                push(&mut added, arc)?;
            }
        }
        // The right-hand side of the objective is minus its constant, which a fixed loop then costs.
        if let Some(
            row @ Row {
                side: Some(side), ..
            },
        ) = program.objective.map(|row| &program.rows[row])
        {
            push(
                &mut added,
                (
                    row.line,
                    [self.outside(); 2],
                    [ONE, ONE, signed(side.negated())],
                ),
            )?;
        }

        let all = || arcs.iter().chain(&added);
        let has_outside = all().any(|arc| arc.1.contains(&self.outside()));
        let counts = [
            self.outside() - i64::from(!has_outside),
            all().count() as i64,
        ];
        let mut builder = Builder::new(1, Kind::MinimumCost, counts, Dialect::Mcflow)?;
        all().try_for_each(|&(line, ends, numbers)| builder.arc(line, ends, numbers))?;
        let names = self.add_supplies(program, has_outside, &mut builder)?;
        let (mut problem, warnings) = builder.finish(1)?;
        let mut columns = Texts::default();
        program
            .columns
            .iter()
            .try_for_each(|column| columns.push(column.name))?;
        problem.legend.nodes = Nodes::Named(names);
        problem.legend.columns = Some(columns);
        problem.legend.added_arcs = added.len();
        problem.legend.is_negated = program.maximises;
        Ok((problem, warnings))
    }

    fn column_arc(&self, index: usize, column: &Column) -> Result<Arc> {
        let mut ends = [self.outside(); 2];
        for (node, is_minus) in self.entries[index].into_iter().flatten() {
            ends[usize::from(is_minus != self.model.is_negated[node as usize])] =
                i64::from(node) + 1;
        }
        let (lower, upper) = (
            column.lower.unwrap_or(Number::ZERO),
            column.upper.unwrap_or(Number::UNLIMITED),
        );
        if lower.exceeds(upper) {
            let name = quoted(column.name.as_bytes());
            return Err(malformed!(
                column.line,
                "column {name} has lower bound {lower} above upper bound {upper}"
            ));
        }
        Ok((
            column.line,
            ends,
            [lower, upper, column.cost.unwrap_or(Number::ZERO)],
        ))
    }

    /// The arc that makes an inequality or a range an equation.
    fn slack_arc(&self, node: usize, row: &Row) -> Option<Arc> {
        let is_negative = row.range.is_some_and(|range| Number::ZERO.exceeds(range));
        let may_fall_short = match row.sense {
            Sense::Equal => row.range.map(|_| is_negative)?,
            sense => sense == Sense::AtMost,
        };
        let range = row.range.unwrap_or(Number::UNLIMITED);
        let room = if is_negative { range.negated() } else { range };
        let mut ends = [self.outside(), node as i64 + 1];
        if may_fall_short != self.model.is_negated[node] {
            ends.reverse();
        }
        Some((row.line, ends, [Number::ZERO, room, Number::ZERO]))
    }

    /// Gives the outside the supply that balances the rows, and returns the names of the nodes.
    fn add_supplies(
        &self,
        program: &Program,
        has_outside: bool,
        builder: &mut Builder,
    ) -> Result<Texts> {
        let mut names = Texts::default();
        let (mut whole, mut real) = (Some(0i128), Sum::default());
        for ((node, &row), &is_negated) in (1..).zip(&self.rows).zip(&self.model.is_negated) {
            let row = &program.rows[row];
            let side = row.side.unwrap_or(Number::ZERO);
            let supply = if is_negated { side.negated() } else { side };
            builder.supply(row.line, node, supply)?;
            names.push(row.name)?;
            real = real + -supply.to_f64();
            whole = match supply {
                Number::Integer(supply) => whole.map(|sum| sum - i128::from(supply)),
                Number::Real(_) => None,
            };
        }
        if has_outside {
            let whole = whole.and_then(|sum| sum.try_into().ok());
            builder.supply(
                1,
                self.outside(),
                whole.map_or(Number::Real(real.value()), Number::Integer),
            )?;
            names.push("(outside)")?;
        }
        Ok(names)
    }
}

/// Whether to negate each node. The first of each connected part stays as it is written.
fn choose_signs(signs: &mut Sets, nodes: usize) -> Result<Vec<bool>> {
    let (mut is_chosen, mut is_negated) = (Vec::new(), Vec::new());
    lengthen(&mut is_chosen, 2 * nodes)?;
    for node in 0..nodes {
        let negated = is_chosen[signs.leader(2 * node + 1)];
        is_chosen[signs.leader(2 * node + usize::from(negated))] = true;
        push(&mut is_negated, negated)?;
    }
    Ok(is_negated)
}
