//! Tables as spreadsheets save them: networks with named nodes, and cost matrices.
//!
//! Errors and warnings give the number of a row as a spreadsheet shows it, in place of a line.

mod header;
mod labels;
mod matrix;
mod network;
mod numbers;
mod sheet;
mod write;

pub(crate) use header::has_arcs;
pub(crate) use labels::Labels;
pub(crate) use matrix::Pairs;
pub(crate) use network::{Arcs, Supplies};
pub(crate) use numbers::Mark;
pub(crate) use write::Style;

/// What the user has said about a table, where its content cannot.
#[derive(Clone, Copy, Default)]
pub(crate) struct Hints {
    pub(crate) encoding: Option<&'static encoding_rs::Encoding>,
    pub(crate) decimal: Option<Mark>,
    pub(crate) labels: Option<Labels>,
}
