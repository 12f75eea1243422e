//! From the bytes of a file to text in which ASCII characters are single bytes.
//!
//! UTF-8, Latin-1 and the like are passed on as they are: in DIMACS only comments hold other
//! characters.

use flate2::read::MultiGzDecoder;
use std::io::{self, BufReader, Cursor, ErrorKind, Read};

const GZIP: &[u8] = b"\x1f\x8b";
const OLD_WORKBOOK: &[u8] = b"\xd0\xcf\x11\xe0";
/// The first entries of the zip archives that spreadsheets save.
const WORKBOOK_PARTS: [&[u8]; 5] = [
    b"[Content_Types]",
    b"_rels/",
    b"docProps/",
    b"xl/",
    b"mimetype",
];
const OTHER_PACKERS: [(&[u8], &str); 4] = [
    (b"\xfd7zXZ", "xz -dc"),
    (b"BZh", "bzip2 -dc"),
    (b"\x28\xb5\x2f\xfd", "zstd -dc"),
    (b"PK\x03\x04", "unzip -p"),
];

/// How much of a text is held back to tell its format.
const START: usize = 1 << 16;
const BLOCK: usize = 1 << 13;

/// A text whose start can be looked at before it is read.
pub(crate) struct Text<'a> {
    start: Cursor<Vec<u8>>,
    /// What ended the start early. It is reported when the reading gets there.
    ending: Option<io::Result<usize>>,
    rest: Box<dyn Read + 'a>,
}

impl<'a> Text<'a> {
    pub(crate) fn open(source: impl Read + 'a) -> io::Result<Self> {
        let (mut start, mut ending, mut rest) = (Vec::new(), None, text(source)?);
        let mut block = [0; BLOCK];
        while start.len() < START && ending.is_none() {
            match rest.read(&mut block) {
                Ok(count @ 1..) => start.extend_from_slice(&block[..count]),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                end => ending = Some(end),
            }
        }
        let start = Cursor::new(start);
        Ok(Text {
            start,
            ending,
            rest,
        })
    }

    pub(crate) fn start(&self) -> &[u8] {
        self.start.get_ref()
    }

    pub(crate) fn into_bytes(mut self) -> io::Result<Vec<u8>> {
        let (mut bytes, mut block) = (Vec::new(), [0; BLOCK]);
        loop {
            match self.read(&mut block) {
                Ok(0) => return Ok(bytes),
                Ok(count) => {
                    bytes.try_reserve(count)?;
                    bytes.extend_from_slice(&block[..count]);
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
    }
}

impl Read for Text<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        match self.start.read(out)? {
            0 => self.ending.take().unwrap_or_else(|| self.rest.read(out)),
            count => Ok(count),
        }
    }
}

pub(crate) fn text<'a>(source: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
    let (mut start, mut source) = peek(source)?;
    if start.starts_with(GZIP) {
        (start, source) = peek(MultiGzDecoder::new(source))?;
    }
    let is_workbook = |mark: &[u8]| start.windows(mark.len()).any(|window| window == mark);
    if start.starts_with(OLD_WORKBOOK)
        || (start.starts_with(b"PK") && WORKBOOK_PARTS.into_iter().any(is_workbook))
    {
        return Err(io::Error::other(
            "this is a spreadsheet's workbook; save the sheet as CSV",
        ));
    }
    if let Some((_, unpack)) = OTHER_PACKERS
        .iter()
        .find(|packer| start.starts_with(packer.0))
    {
        return Err(io::Error::other(format!(
            "only gzip is unpacked; pipe this file through '{unpack}' and name - as the file"
        )));
    }
    // Without a byte-order mark, the zero bytes of the first character show the encoding.
    let (width, big_endian) = match start[..] {
        [0xff, 0xfe, 0, 0, ..] | [1..=127, 0, 0, 0, ..] => (4, false),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=127, ..] => (4, true),
        [0xff, 0xfe, ..] | [1..=127, 0, ..] => (2, false),
        [0xfe, 0xff, ..] | [0, 1..=127, ..] => (2, true),
        _ => return Ok(source),
    };
    Ok(Box::new(WideText {
        source: BufReader::new(source),
        width,
        big_endian,
        high: None,
    }))
}

/// The first few bytes, and a reader that still gives them.
fn peek<'a>(mut source: impl Read + 'a) -> io::Result<(Vec<u8>, Box<dyn Read + 'a>)> {
    let mut start = Vec::new();
    source.by_ref().take(48).read_to_end(&mut start)?;
    Ok((start.clone(), Box::new(Cursor::new(start).chain(source))))
}

/// UTF-16 or UTF-32, read as UTF-8.
struct WideText<R> {
    source: BufReader<R>,
    width: usize,
    big_endian: bool,
    /// The first half of a surrogate pair.
    high: Option<u32>,
}

impl<R: Read> Read for WideText<R> {
    /// `out` must have room for one character.
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let mut filled = 0;
        // Only the first character may wait for the source, so an error never loses text.
        while filled == 0 || (filled + 4 <= out.len() && self.source.buffer().len() >= self.width) {
            let mut bytes = [0; 4];
            let unit = &mut bytes[..self.width];
            if self.source.read(&mut unit[..1])? == 0 {
                break;
            }
            self.source.read_exact(&mut unit[1..])?;
            if self.big_endian {
                unit.reverse();
            }
            let code = match (self.high.take(), u32::from_le_bytes(bytes)) {
                (_, high @ 0xd800..0xdc00) => {
                    self.high = Some(high);
                    continue;
                }
                (Some(high), low @ 0xdc00..0xe000) => {
                    0x10000 + ((high & 0x3ff) << 10 | low & 0x3ff)
                }
                (_, code) => code,
            };
            let character = char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER);
            filled += character.encode_utf8(&mut out[filled..]).len();
        }
        Ok(filled)
    }
}

/// Whether the source ended inside a gzip stream or a character.
pub(crate) fn is_cut_short(error: &io::Error) -> bool {
    error.kind() == ErrorKind::UnexpectedEof
}
