//! Telling a format by the start of its text, also one that we do not read but can name.

pub(crate) const FORMATS_READ: &str =
    "the mcflow program reads DIMACS (min, max and asn), RELAX4.INP, CSV and MPS";

/// How the first word of a file starts, in lower case.
const OPENINGS: [(&str, &[&str]); 11] = [
    (
        "LEMON's graph format (LGF)",
        &["@nodes", "@arcs", "@edges", "@attributes", "@red_nodes"],
    ),
    ("Matrix Market", &["%%matrixmarket"]),
    ("Pajek's format", &["*vertices", "*network"]),
    ("XML", &["<"]),
    ("JSON", &["{", "[{", "[[", "[\""]),
    ("Graphviz's DOT language", &["digraph", "strict"]),
    ("the LP format", &["\\", "minimi", "maximi", "min:", "max:"]),
    (
        "a model in AMPL or MathProg",
        &["param ", "set ", "var ", "data;"],
    ),
    ("TSPLIB", &["name:", "name :"]),
    ("GML", &["creator \"", "graph [", "graph\n"]),
    ("a solution, not a problem", &["s "]),
];

/// The first two words of each line that has any, in upper case.
fn openings(start: &[u8]) -> impl Iterator<Item = [Vec<u8>; 2]> {
    let start = start.strip_prefix("\u{feff}".as_bytes()).unwrap_or(start);
    start
        .split(|byte| b"\r\n".contains(byte))
        .filter_map(|line| {
            let mut words = line
                .split(u8::is_ascii_whitespace)
                .filter(|word| !word.is_empty());
            Some([words.next()?, words.next().unwrap_or_default()].map(<[u8]>::to_ascii_uppercase))
        })
}

pub(crate) fn is_dimacs(start: &[u8]) -> bool {
    let first = openings(start).find(|words| words[0][0] != b'C');
    first.is_some_and(|[letter, kind]| {
        letter == b"P" && matches!(&kind[..], b"MIN" | b"MAX" | b"ASN")
    })
}

/// Whether the text starts as a `RELAX4.INP` with commas does: with two numbers, and then four.
pub(crate) fn is_relax4(start: &[u8]) -> bool {
    let text = String::from_utf8_lossy(start);
    let counts = text.lines().map(|line| {
        line.split([',', ' '])
            .filter(|field| field.parse::<i64>().is_ok())
            .count()
    });
    counts.take(2).eq([2, 4])
}

pub(crate) fn is_mps(start: &[u8]) -> bool {
    let mut keywords = openings(start).filter(|words| words[0][0] != b'*');
    keywords.next().is_some_and(|[first, _]| match &first[..] {
        b"NAME" | b"OBJSENSE" | b"OBJNAME" => keywords.any(|words| words[0] == b"ROWS"),
        first => first == b"ROWS",
    })
}

/// The format of a text with this start, if it is one that we know but do not read.
pub(crate) fn foreign(start: &[u8]) -> Option<&'static str> {
    if start.starts_with(b"\x93NUMPY") {
        return Some("NumPy's binary format");
    }
    if is_mps(start) {
        return Some("MPS");
    }
    let text = String::from_utf8_lossy(start)
        .to_lowercase()
        .replace('\r', "\n");
    let is_comment = |line: &str| {
        ["#", "//", "c ", "% "]
            .iter()
            .any(|mark| line.starts_with(mark))
    };
    let first = (text.split_inclusive('\n'))
        .map(|line| line.trim_start_matches([' ', '\t', '\u{feff}']))
        .find(|line| !is_comment(line) && !line.trim().is_empty())?;
    match first.trim_end() {
        "[" => Some("JSON"),
        line if line.starts_with('<') && text.contains("<graphml") => Some("GraphML"),
        line if line.starts_with('<') && text.contains("<gexf") => Some("GEXF"),
        _ => OPENINGS
            .iter()
            .find(|format| format.1.iter().any(|opening| first.starts_with(opening)))
            .map(|format| format.0),
    }
}
