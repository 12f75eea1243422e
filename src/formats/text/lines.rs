//! A stream of text as lines, and a line as fields.
//!
//! No line is searched for its end beforehand. A [`Line`] is a cursor in a buffer that holds a line
//! end at or after it, and then `PADDING` more bytes, so that digits can be read a word at a time.

use crate::formats::report::{Result, malformed, quoted};
use crate::formats::text::decode;
use crate::formats::text::number::{self, Number};
use std::io::{ErrorKind, Read};

/// Small enough to stay in the cache between the read and the parse.
const BLOCK: usize = 1 << 16;
const LONGEST_LINE: usize = 16 << 20;
const PADDING: usize = 128;
const LARGEST: &[u8] = b" 9223372036854775807";

/// Blanks of more than one byte in UTF-8: the no-break space and the byte-order mark.
const WIDE_BLANKS: [&[u8]; 2] = ["\u{a0}".as_bytes(), "\u{feff}".as_bytes()];

pub(crate) struct Lines<R> {
    source: R,
    count: u64,
    abrupt: bool,
}

impl<R: Read> Lines<R> {
    pub(crate) fn new(source: R) -> Self {
        Lines {
            source,
            count: 0,
            abrupt: false,
        }
    }

    /// The lines visited so far.
    pub(crate) fn count(&self) -> u64 {
        self.count
    }

    /// Whether the text has been found to end in the middle of a line.
    pub(crate) fn ends_abruptly(&self) -> bool {
        self.abrupt
    }

    /// Visits every line, whether it ends with LF, CRLF, CR or the end of the text.
    #[inline]
    pub(crate) fn for_each(&mut self, mut visit: impl FnMut(&mut Line) -> Result) -> Result {
        let mut buffer = Vec::new();
        let mut filled = 0;
        loop {
            let (whole, ended) = self.refill(&mut buffer, &mut filled)?;
            let mut line = Line {
                bytes: &buffer,
                at: 0,
                number: 0,
            };
            while line.at < whole {
                self.count += 1;
                line.number = self.count;
                visit(&mut line)?;
                line.pass_end();
            }
            if ended {
                return Ok(());
            }
            buffer.copy_within(whole..filled, 0);
            filled -= whole;
        }
    }

    /// Reads until the buffer starts with whole lines. Gives their length, and whether they are the
    /// last.
    fn refill(&mut self, buffer: &mut Vec<u8>, filled: &mut usize) -> Result<(usize, bool)> {
        loop {
            let start = *filled;
            if start > LONGEST_LINE {
                let mebibytes = LONGEST_LINE >> 20;
                return Err(malformed!(
                    self.count + 1,
                    "the line is longer than {mebibytes} MiB"
                ));
            }
            if let Some(more) = (start + BLOCK + PADDING).checked_sub(buffer.len()) {
                buffer.try_reserve(more)?;
                // Unlike `resize`, this is one copy in a debug build too.
                buffer.extend_from_slice(&[0; BLOCK + PADDING][..more]);
            }
            match self.source.read(&mut buffer[start..start + BLOCK]) {
                Ok(0) => {
                    self.abrupt = start > 0 && !is_end(buffer[start - 1]);
                    buffer[start] = b'\n';
                    return Ok((start, true));
                }
                Ok(count) => *filled += count,
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Err(error) if decode::is_cut_short(&error) => {
                    self.abrupt = true;
                    return Err(malformed!(self.count + 1, "the data breaks off"));
                }
                Err(error) => return Err(error.into()),
            }
            // A CR at the very end may be half of a CRLF, so it waits for the next byte.
            let from = start.saturating_sub(1);
            let fresh = &buffer[from..*filled];
            let settled = fresh.strip_suffix(b"\r").unwrap_or(fresh);
            if let Some(end) = settled.iter().rposition(|&byte| is_end(byte)) {
                return Ok((from + end + 1, false));
            }
        }
    }
}

#[inline]
fn is_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// Space, tab, vertical tab, form feed, and the end-of-file mark of DOS.
#[inline]
fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | 0x0b | 0x0c | 0x1a)
}

/// Blanks, perhaps a minus, and up to 18 digits from `at`; and the place after them.
#[inline(always)]
fn plain_integer(window: &[u8; PADDING], mut at: usize) -> Option<(i64, usize)> {
    while at < PADDING - 10 && matches!(window[at], b' ' | b'\t') {
        at += 1;
        if let Some((value, length)) = number::leading_digits(&window[at..]) {
            return Some((value, at + length));
        } else if window[at] == b'-' {
            let (value, length) = number::leading_digits(&window[at + 1..])?;
            return Some((-value, at + 1 + length));
        }
    }
    None
}

#[derive(Clone, Copy)]
pub(crate) struct Line<'a> {
    bytes: &'a [u8],
    at: usize,
    pub(crate) number: u64,
}

impl<'a> Line<'a> {
    /// The fast path: a whole line of `a` and `N` plain integers, and nothing else. Any other line
    /// is left unread. The field at index `capacity` may also be unlimited, which gives `i64::MAX`.
    #[inline(always)]
    pub(crate) fn clean_arc<const N: usize>(
        &mut self,
        capacity: Option<usize>,
    ) -> Option<[i64; N]> {
        // A window of constant length makes each check of a bound one comparison.
        let window: &[u8; PADDING] = self.bytes[self.at..].first_chunk()?;
        if window[0] != b'a' {
            return None;
        }
        let mut at = 1;
        let mut values = [0; N];
        for (index, value) in values.iter_mut().enumerate() {
            (*value, at) = match window.get(at..)? {
                [b' ', b'i', b'n', b'f', ..] if Some(index) == capacity => (i64::MAX, at + 4),
                rest if Some(index) == capacity && rest.starts_with(LARGEST) => {
                    (i64::MAX, at + LARGEST.len())
                }
                _ => plain_integer(window, at)?,
            };
        }
        is_end(*window.get(at)?).then(|| {
            self.at += at;
            values
        })
    }

    /// The length of the blank at the cursor, or 0.
    #[inline]
    fn blank_length(&self) -> usize {
        let rest = &self.bytes[self.at..];
        if rest[0].is_ascii() {
            return usize::from(is_blank(rest[0]));
        }
        let blank = WIDE_BLANKS.iter().find(|blank| rest.starts_with(blank));
        blank.map_or(0, |blank| blank.len())
    }

    #[inline]
    pub(crate) fn field(&mut self) -> Option<&'a [u8]> {
        if is_end(self.bytes[self.at]) {
            return None;
        }
        while let length @ 1.. = self.blank_length() {
            self.at += length;
        }
        let start = self.at;
        while self.bytes[self.at].is_ascii_graphic()
            || !(is_end(self.bytes[self.at]) || self.blank_length() > 0)
        {
            self.at += 1;
        }
        (self.at > start).then(|| &self.bytes[start..self.at])
    }

    /// The first field, unless the line is blank or a comment.
    #[inline]
    pub(crate) fn kind(&mut self) -> Option<&'a [u8]> {
        self.field()
            .filter(|field| !matches!(field[0], b'c' | b'C'))
    }

    /// Leaves the last `count` bytes of the last field to be read again.
    pub(crate) fn give_back(&mut self, count: usize) {
        self.at -= count;
    }

    pub(crate) fn starts_with_digit(mut self) -> bool {
        self.field().is_some_and(|field| field[0].is_ascii_digit())
    }

    /// The next field, which holds what `name` says.
    fn required(&mut self, name: &str) -> Result<&'a [u8]> {
        self.field()
            .ok_or_else(|| malformed!(self.number, "the {name} is missing"))
    }

    /// The next field, as `parse` reads it.
    #[inline(never)]
    pub(crate) fn parsed<T>(
        &mut self,
        name: &str,
        parse: impl FnOnce(&[u8]) -> std::result::Result<T, &'static str>,
    ) -> Result<T> {
        let field = self.required(name)?;
        parse(field).map_err(|fault| malformed!(self.number, "{name} {} {fault}", quoted(field)))
    }

    #[inline(always)]
    pub(crate) fn value(&mut self, name: &str) -> Result<Number> {
        while is_blank(self.bytes[self.at]) {
            self.at += 1;
        }
        let rest = &self.bytes[self.at..];
        match number::leading_number(rest) {
            Some((value, length)) if is_blank(rest[length]) || is_end(rest[length]) => {
                self.at += length;
                Ok(value)
            }
            _ => self.parsed(name, number::parse),
        }
    }

    /// The next field, if it is a blank and at most 18 digits. Any other is left unread.
    #[inline(always)]
    pub(crate) fn plain_integer(&mut self) -> Option<i64> {
        let window: &[u8; PADDING] = self.bytes[self.at..].first_chunk()?;
        let (value, length) = plain_integer(window, 0)?;
        window
            .get(length)
            .is_some_and(|&byte| is_blank(byte) || is_end(byte))
            .then(|| {
                self.at += length;
                value
            })
    }

    #[inline(always)]
    pub(crate) fn integer(&mut self, name: &str) -> Result<i64> {
        match self.value(name)? {
            Number::Integer(value) => Ok(value),
            real => Err(malformed!(
                self.number,
                "{name} {real} is not a 64-bit whole number"
            )),
        }
    }

    /// All that is unread, without the line's end.
    pub(crate) fn rest(&self) -> &'a [u8] {
        let rest = &self.bytes[self.at..];
        &rest[..rest.iter().position(|&byte| is_end(byte)).unwrap_or(0)]
    }

    #[inline]
    fn pass_end(&mut self) {
        while !is_end(self.bytes[self.at]) {
            self.at += 1;
        }
        self.at += 1;
        if self.bytes[self.at - 1] == b'\r' && self.bytes[self.at] == b'\n' {
            self.at += 1;
        }
    }
}
