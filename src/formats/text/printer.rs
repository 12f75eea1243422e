//! Lines of numbers, written fast. Every number has all its digits and no exponent.

use std::io::{self, Write};

const BLOCK: usize = 1 << 16;

/// A number that can stand on a line.
pub(crate) trait Field: Copy {
    fn append_to(self, text: &mut Vec<u8>);
}

impl Field for i32 {
    #[inline]
    fn append_to(self, text: &mut Vec<u8>) {
        i128::from(self).append_to(text);
    }
}

impl Field for i64 {
    #[inline]
    fn append_to(self, text: &mut Vec<u8>) {
        i128::from(self).append_to(text);
    }
}

impl Field for i128 {
    #[inline(always)]
    fn append_to(self, text: &mut Vec<u8>) {
        match u64::try_from(self) {
            Ok(small @ ..100_000_000) => append_small(small, text),
            _ => append_large(self, text),
        }
    }
}

impl Field for f64 {
    #[inline]
    fn append_to(self, text: &mut Vec<u8>) {
        if f64::from(self as i32) == self {
            // This also spells -0 as 0.
            (self as i32).append_to(text);
        } else {
            append_large(self, text);
        }
    }
}

/// Splits up to eight digits into fours, twos and ones, all at once in the lanes of a word.
#[inline(always)]
fn append_small(value: u64, text: &mut Vec<u8>) {
    let fours = (value / 10_000) | ((value % 10_000) << 32);
    let hundreds = ((fours * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let twos = hundreds | ((fours - 100 * hundreds) << 16);
    let tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    let digits = tens | ((twos - 10 * tens) << 8);
    let zeros = (digits | 1 << 56).trailing_zeros() as usize / 8;
    text.extend_from_slice(&((digits | 0x3030_3030_3030_3030) >> (8 * zeros)).to_le_bytes());
    text.truncate(text.len() - zeros);
}

#[inline(never)]
fn append_large(value: impl std::fmt::Display, text: &mut Vec<u8>) {
    // Writing to a vector cannot fail.
    let _ = write!(text, "{value}");
}

pub(crate) struct Printer<'a> {
    out: &'a mut dyn Write,
    text: Vec<u8>,
}

impl<'a> Printer<'a> {
    /// Runs `print`, and passes all that it prints to `out` in large blocks.
    pub(crate) fn run(
        out: &'a mut dyn Write,
        print: impl FnOnce(&mut Printer) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut printer = Printer {
            out,
            text: Vec::with_capacity(2 * BLOCK),
        };
        print(&mut printer)?;
        printer.flush()
    }

    /// Starts a line.
    #[inline]
    pub(crate) fn start(&mut self, letter: u8) -> &mut Self {
        self.text.push(letter);
        self
    }

    #[inline(always)]
    pub(crate) fn field(&mut self, value: impl Field) -> &mut Self {
        self.text.push(b' ');
        value.append_to(&mut self.text);
        self
    }

    /// A field that is right-justified in at least `width` columns.
    pub(crate) fn padded(&mut self, value: impl Field, width: usize) -> &mut Self {
        let start = self.text.len();
        self.field(value);
        let blanks = (start + 1 + width).saturating_sub(self.text.len());
        self.text
            .splice(start..start, std::iter::repeat_n(b' ', blanks));
        self
    }

    #[inline]
    pub(crate) fn end(&mut self) -> io::Result<()> {
        self.write_all(b"\n")
    }
}

impl Write for Printer<'_> {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.text.extend_from_slice(bytes);
        if self.text.len() < BLOCK {
            Ok(())
        } else {
            self.flush()
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.write_all(&self.text)?;
        self.text.clear();
        self.out.flush()
    }
}
