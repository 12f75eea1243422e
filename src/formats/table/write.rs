//! Writing a table in the manner of the one that was read.

use crate::formats::report::{Result, Warnings};
use crate::formats::table::Hints;
use crate::formats::table::numbers::{Mark, is_number};
use crate::formats::table::sheet::{FORMULA_SIGNS, Page, Sheet};
use crate::formats::text::printer::{Field, Printer};
use std::io::{self, Write};

#[derive(Clone, Copy)]
pub(crate) struct Style {
    delimiter: u8,
    pub(super) mark: Mark,
    is_from_windows: bool,
}

impl Style {
    /// `cells` are the numeric ones, with their rows.
    pub(super) fn of<'a>(
        page: &Page,
        sheet: &Sheet,
        cells: impl Iterator<Item = (u64, &'a str)>,
        hints: Hints,
        warnings: &mut Warnings,
    ) -> Result<Style> {
        let mark = match hints.decimal {
            Some(mark) => mark,
            None => Mark::of_table(cells, sheet.delimiter, warnings)?,
        };
        Ok(Style {
            delimiter: sheet.delimiter,
            mark,
            is_from_windows: page.is_from_windows,
        })
    }

    /// The output is UTF-8, which Excel recognises only by a byte-order mark.
    pub(crate) fn writer<'a, 'b>(
        self,
        is_ascii: bool,
        out: &'a mut Printer<'b>,
    ) -> io::Result<Writer<'a, 'b>> {
        if self.is_from_windows && !is_ascii {
            out.write_all("\u{feff}".as_bytes())?;
        }
        let csv = csv::WriterBuilder::new()
            .delimiter(self.delimiter)
            .flexible(true)
            .from_writer(out);
        Ok(Writer {
            csv,
            mark: self.mark,
            digits: Vec::new(),
        })
    }
}

pub(crate) struct Writer<'a, 'b> {
    csv: csv::Writer<&'a mut Printer<'b>>,
    mark: Mark,
    digits: Vec<u8>,
}

impl Writer<'_, '_> {
    /// An apostrophe keeps a spreadsheet from running the text as a formula.
    pub(crate) fn text(&mut self, text: &str) -> io::Result<()> {
        if text.starts_with(FORMULA_SIGNS) && !is_number(text) {
            self.csv.write_field(format!("'{text}"))
        } else {
            self.csv.write_field(text)
        }
        .map_err(cause)
    }

    pub(crate) fn number(&mut self, value: impl Field) -> io::Result<()> {
        self.digits.clear();
        value.append_to(&mut self.digits);
        if let Some(point) = self.digits.iter_mut().find(|byte| **byte == b'.')
            && self.mark == Mark::Comma
        {
            *point = b',';
        }
        self.csv.write_field(&self.digits).map_err(cause)
    }

    pub(crate) fn end_row(&mut self) -> io::Result<()> {
        self.csv.write_record(None::<&[u8]>).map_err(cause)
    }

    pub(crate) fn finish(mut self) -> io::Result<()> {
        self.csv.flush()
    }
}

/// Unlike the crate's own conversion, this keeps the kind of a failed write.
fn cause(error: csv::Error) -> io::Error {
    match error.kind() {
        csv::ErrorKind::Io(inner) => io::Error::new(inner.kind(), error),
        _ => error.into(),
    }
}
