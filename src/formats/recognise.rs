//! Telling the formats that we do not read, so that a message can name them.

pub(crate) const FORMATS_READ: &str = "mcflow reads DIMACS (min, max and asn) and RELAX4.INP";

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

/// The format of a text with this start, if it is one that we know but do not read.
pub(crate) fn foreign(start: &[u8]) -> Option<&'static str> {
    if start.starts_with(b"\x93NUMPY") {
        return Some("NumPy's binary format");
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
