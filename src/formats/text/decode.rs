//! From the bytes of a file to text in which ASCII characters are single bytes.
//!
//! Only comments hold other characters, so UTF-8, Latin-1 and the like need no decoding.

use flate2::read::MultiGzDecoder;
use std::io::{self, BufReader, Cursor, ErrorKind, Read};

const GZIP: &[u8] = b"\x1f\x8b";
const OTHER_PACKERS: [(&[u8], &str); 4] = [
    (b"\xfd7zXZ", "xz -dc"),
    (b"BZh", "bzip2 -dc"),
    (b"\x28\xb5\x2f\xfd", "zstd -dc"),
    (b"PK\x03\x04", "unzip -p"),
];

pub(crate) fn text<'a>(source: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
    let (mut start, mut source) = peek(source)?;
    if start.starts_with(GZIP) {
        (start, source) = peek(MultiGzDecoder::new(source))?;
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
    }))
}

/// The first few bytes, and a reader that still gives them.
fn peek<'a>(mut source: impl Read + 'a) -> io::Result<(Vec<u8>, Box<dyn Read + 'a>)> {
    let mut start = Vec::new();
    source.by_ref().take(6).read_to_end(&mut start)?;
    Ok((start.clone(), Box::new(Cursor::new(start).chain(source))))
}

/// UTF-16 or UTF-32, read as UTF-8. Each half of a surrogate pair becomes U+FFFD.
struct WideText<R> {
    source: BufReader<R>,
    width: usize,
    big_endian: bool,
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
            let character = char::from_u32(u32::from_le_bytes(bytes));
            let character = character.unwrap_or(char::REPLACEMENT_CHARACTER);
            filled += character.encode_utf8(&mut out[filled..]).len();
        }
        Ok(filled)
    }
}

/// Whether the source ended inside a gzip stream or a character.
pub(crate) fn is_cut_short(error: &io::Error) -> bool {
    error.kind() == ErrorKind::UnexpectedEof
}
