//! A DIMACS solution as any solver may have written it.

use crate::formats::problem::amount::{Amount, Written};
use crate::formats::problem::columns::push;
use crate::formats::report::{Result, malformed, quoted};
use crate::formats::text::decode;
use crate::formats::text::lines::{Line, Lines};
use crate::formats::text::number;
use std::io::Read;

/// What the `s` line says.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Status {
    /// The value is kept as text, since it may pass 128 bits.
    Optimal(Vec<u8>),
    Infeasible,
    Unbounded,
    Stopped,
}

/// What one line says about a node, an arc or a pair of nodes.
#[derive(Clone, Copy)]
pub(crate) struct Entry<K, V = ()> {
    pub(crate) line: u64,
    pub(crate) key: K,
    pub(crate) value: V,
}

/// The lines of a solution file, by kind, in the file's order.
#[derive(Default)]
pub(crate) struct Listing {
    pub(crate) status: Option<Status>,
    pub(crate) status_line: u64,
    /// The first line with an amount that needs a double.
    pub(crate) first_real_line: Option<u64>,
    pub(crate) flows: Vec<Entry<[i64; 2], Written>>,
    pub(crate) potentials: Vec<Entry<i64, Written>>,
    pub(crate) cut: Vec<Entry<i64>>,
    pub(crate) cycle: Vec<Entry<i64>>,
}

/// The `d` and `k` lines of a node that `is_unused` are passed over, since they say nothing.
pub(crate) fn read(source: impl Read, is_unused: impl Fn(i64) -> bool) -> Result<Listing> {
    let mut listing = Listing::default();
    let mut lines = Lines::new(decode::text(source)?);
    lines.for_each(|line| listing.read_line(line, &is_unused))?;
    if listing.status.is_none() && listing.flows.is_empty() {
        return Err(malformed!(
            lines.count().max(1),
            "the file ends without an s or f line"
        ));
    }
    Ok(listing)
}

impl Listing {
    fn read_line(&mut self, line: &mut Line, is_unused: impl Fn(i64) -> bool) -> Result {
        let number = line.number;
        match line.kind() {
            // CS2's prices follow its own conventions, and optimality is decided without them.
            None | Some(b"p" | b"P") => Ok(()),
            Some(b"s" | b"S") => self.read_status(line),
            Some(b"f" | b"F") => {
                let key = [line.integer("tail")?, line.integer("head")?];
                let value = self.amount(line, "flow")?;
                push(
                    &mut self.flows,
                    Entry {
                        line: number,
                        key,
                        value,
                    },
                )
            }
            Some(b"d" | b"D") => {
                let key = line.integer("node")?;
                let value = self.amount(line, "potential")?;
                if is_unused(key) {
                    return Ok(());
                }
                push(
                    &mut self.potentials,
                    Entry {
                        line: number,
                        key,
                        value,
                    },
                )
            }
            Some(b"k" | b"K") => match member(line, "node")? {
                node if is_unused(node.key) => Ok(()),
                node => push(&mut self.cut, node),
            },
            Some(b"r" | b"R") => push(&mut self.cycle, member(line, "arc")?),
            Some(other) => Err(malformed!(
                number,
                "a line of a solution starts with c, s, f, d, k or r and a blank, not with {}",
                quoted(other)
            )),
        }
    }

    fn read_status(&mut self, line: &mut Line) -> Result {
        self.status_line = line.number;
        let status = line.parsed("value", |field| match &field.to_ascii_lowercase()[..] {
            b"infeasible" => Ok(Status::Infeasible),
            b"unbounded" => Ok(Status::Unbounded),
            b"stopped" => Ok(Status::Stopped),
            _ => {
                if i128::objective(field).is_none() {
                    self.first_real_line.get_or_insert(self.status_line);
                }
                number::finite(field).map(|_| Status::Optimal(field.to_vec()))
            }
        })?;
        match self.status.replace(status) {
            Some(_) => Err(malformed!(line.number, "this is a second s line")),
            None => Ok(()),
        }
    }

    fn amount(&mut self, line: &mut Line, name: &str) -> Result<Written> {
        let amount = match line.plain_integer() {
            Some(value) => Written::Exact(value.into()),
            None => line.parsed(name, Written::parse)?,
        };
        if matches!(amount, Written::Real(_)) {
            self.first_real_line.get_or_insert(line.number);
        }
        Ok(amount)
    }
}

fn member(line: &mut Line, name: &str) -> Result<Entry<i64>> {
    Ok(Entry {
        line: line.number,
        key: line.integer(name)?,
        value: (),
    })
}
