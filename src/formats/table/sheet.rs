//! From the bytes of a table to its cells.

use crate::formats::problem::columns::push;
use crate::formats::report::{Result, Warnings, malformed};
use crate::formats::table::Hints;
use crate::formats::text::decode::Text;
use crate::formats::text::texts::Texts;
use std::io;
use unicode_normalization::UnicodeNormalization;

/// A table's text, in which every line ends with LF.
pub(super) struct Page {
    pub(super) text: String,
    /// Whether the file began with a byte-order mark or was in a code page.
    pub(super) is_from_windows: bool,
}

impl Page {
    pub(super) fn read(source: Text, hints: Hints, warnings: &mut Warnings) -> Result<Page> {
        let (mut text, is_in_code_page) = match String::from_utf8(source.into_bytes()?) {
            Ok(text) => (text, false),
            Err(error) => {
                let valid = error.utf8_error().valid_up_to();
                (
                    from_code_page(error.as_bytes(), valid, hints, warnings)?,
                    true,
                )
            }
        };
        let is_from_windows = is_in_code_page || text.starts_with('\u{feff}');
        if text.contains(['\u{feff}', '\x1a']) {
            text.retain(|letter| !matches!(letter, '\u{feff}' | '\x1a'));
        }
        // macOS may write an accent apart from its letter, and the name is still the same.
        if !text.is_ascii() && !unicode_normalization::is_nfc(&text) {
            text = text.nfc().collect();
        }
        if text.contains('\r') {
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        Ok(Page {
            text,
            is_from_windows,
        })
    }
}

/// Every code page gives the same network, and only the spelling of the names depends on it.
fn from_code_page(
    bytes: &[u8],
    valid: usize,
    hints: Hints,
    warnings: &mut Warnings,
) -> Result<String> {
    let row = 1 + bytes[..valid].iter().filter(|&&byte| byte == b'\n').count() as u64;
    let encoding = hints.encoding.unwrap_or_else(|| {
        warnings.note(
            row,
            "the text is not UTF-8, so it is read as Windows-1252; --encoding names another code page",
        );
        encoding_rs::WINDOWS_1252
    });
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
    text.map(String::from)
        .ok_or_else(|| malformed!(row, "the text from here on is not all {}", encoding.name()))
}

/// The rows that are not empty, with their cells trimmed.
pub(super) struct Sheet {
    pub(super) delimiter: u8,
    cells: Texts,
    /// The number of each row in the file, and where its cells end.
    rows: Vec<(u64, usize)>,
    /// The first row that has delimiters but no content.
    pub(super) first_empty_row: Option<u64>,
}

#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    pub(super) number: u64,
    cells: &'a Texts,
    start: usize,
    pub(super) width: usize,
}

impl Sheet {
    /// Splits a text that has `passed` rows before it.
    pub(super) fn split(text: &str, passed: u64, delimiter: u8) -> Result<Sheet> {
        let mut sheet = Sheet {
            delimiter,
            cells: Texts::default(),
            rows: Vec::new(),
            first_empty_row: None,
        };
        // An open quote would swallow all the later rows in silence, and this one with them.
        const LAST_ROW: &str = "\n\x1a";
        let mut reader = csv::ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .delimiter(delimiter)
            .from_reader(io::Read::chain(text.as_bytes(), LAST_ROW.as_bytes()));
        let (mut record, mut number) = (csv::StringRecord::new(), passed);
        while reader.read_record(&mut record).map_err(io::Error::from)? {
            if record.as_slice().ends_with(LAST_ROW) {
                return Err(malformed!(number + 1, "a quote is opened and never closed"));
            } else if record.as_slice().ends_with('\x1a') {
                break;
            }
            let start = record
                .position()
                .map_or(0, |position| position.byte() as usize);
            number += 1 + text[start..]
                .bytes()
                .take_while(|&byte| byte == b'\n')
                .count() as u64;
            if record.iter().any(|cell| !trimmed(cell).is_empty()) {
                record
                    .iter()
                    .try_for_each(|cell| sheet.cells.push(trimmed(cell)))?;
                push(&mut sheet.rows, (number, sheet.cells.len()))?;
            } else if record.len() > 1 {
                sheet.first_empty_row.get_or_insert(number);
            }
        }
        Ok(sheet)
    }

    pub(super) fn len(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn is_ascii(&self) -> bool {
        self.cells.is_ascii()
    }

    pub(super) fn row(&self, index: usize) -> Row<'_> {
        let start = index.checked_sub(1).map_or(0, |last| self.rows[last].1);
        let (number, end) = self.rows[index];
        Row {
            number,
            cells: &self.cells,
            start,
            width: end - start,
        }
    }

    pub(super) fn rows_from(&self, first: usize) -> impl Iterator<Item = Row<'_>> + Clone {
        (first..self.len()).map(|index| self.row(index))
    }
}

impl<'a> Row<'a> {
    /// It is empty past the end of the row.
    pub(super) fn cell(self, column: usize) -> &'a str {
        if column < self.width {
            &self.cells[self.start + column]
        } else {
            ""
        }
    }

    pub(super) fn cells(self) -> impl Iterator<Item = &'a str> + Clone {
        (0..self.width).map(move |column| self.cell(column))
    }

    /// The width without the empty cells at the end.
    pub(super) fn filled_width(self) -> usize {
        (0..self.width)
            .rfind(|&column| !self.cell(column).is_empty())
            .map_or(0, |last| last + 1)
    }
}

/// The characters that make a spreadsheet take a cell for a formula.
pub(super) const FORMULA_SIGNS: [char; 4] = ['=', '+', '-', '@'];

/// A cell without its padding, the quotes that padding hid, and the apostrophe that keeps it text.
fn trimmed(cell: &str) -> &str {
    let mut text = cell.trim_matches(|letter: char| letter.is_whitespace() || letter == '\u{200b}');
    if cell.starts_with(' ')
        && let Some(quoted) = text
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'))
    {
        text = quoted.trim();
    }
    text.strip_prefix('\'')
        .filter(|rest| rest.starts_with(FORMULA_SIGNS))
        .unwrap_or(text)
}
