//! The readers and writers, tested in memory. tests/cli runs the whole program.

mod files;
mod fuzz;
mod numbers;
mod relax4;

use super::Dialect;
use super::dimacs::write_problem;
use crate::formats::problem::{Problem, with_type};
use crate::formats::text::printer::Printer;
use std::io::{self, Read};

/// Gives at most `piece` bytes a read, as a slow pipe may.
struct Pieces<'a> {
    bytes: &'a [u8],
    piece: usize,
}

impl Read for Pieces<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let length = out.len().min(self.piece);
        self.bytes.read(&mut out[..length])
    }
}

/// The problem as plain DIMACS with its warnings, or the error.
type Reading = Result<(String, Vec<String>), String>;

fn read_in_pieces(bytes: &[u8], piece: usize) -> Reading {
    let read = super::read(Pieces { bytes, piece }, Dialect::Mcflow);
    let (problem, warnings) = read.map_err(|error| error.to_string())?;
    Ok((plain(&problem), warnings.iter().collect()))
}

/// Also checks that the result is the same however the bytes arrive.
#[track_caller]
fn read(bytes: impl AsRef<[u8]>) -> Reading {
    let whole = read_in_pieces(bytes.as_ref(), usize::MAX);
    for piece in [1, 7] {
        assert_eq!(read_in_pieces(bytes.as_ref(), piece), whole);
    }
    whole
}

fn plain(problem: &Problem) -> String {
    printed(|out| with_type!(problem, |problem| write_problem::write(problem, out)))
}

fn printed(print: impl FnOnce(&mut Printer) -> io::Result<()>) -> String {
    let mut text = Vec::new();
    Printer::run(&mut text, print).unwrap();
    String::from_utf8(text).unwrap()
}

fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut packed = Vec::new();
    let mut encoder = flate2::read::GzEncoder::new(bytes.as_ref(), flate2::Compression::fast());
    encoder.read_to_end(&mut packed).unwrap();
    packed
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}
