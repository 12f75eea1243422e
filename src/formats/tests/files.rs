use super::{gzip, read, read_in_pieces, utf16};
use crate::formats::problem::Data;
use crate::formats::{self, Dialect};
use std::io::Read;

const CLEAN: &str =
    "p min 3 3\nn 1 4\nn 3 -4\na 1 2 0 4 50\na 2 3 1 9223372036854775807 -2\na 1 3 -3 -1 7\n";

#[test]
fn encodings_and_layouts_give_the_clean_problem_without_a_warning() {
    let marked = format!(
        "\u{feff}c Zürich \u{1f69a}\r\n{}",
        CLEAN.replace('\n', "\r\n")
    );
    let utf32 = |bytes: fn(u32) -> [u8; 4]| marked.chars().map(u32::from).flat_map(bytes).collect();
    let (first, second) = CLEAN.split_at(27);
    let variants: Vec<Vec<u8>> = vec![
        CLEAN.into(),
        gzip(CLEAN),
        [gzip(first), gzip(second)].concat(),
        gzip(utf16(&marked, u16::to_le_bytes)),
        marked.clone().into(),
        format!("\u{feff}{CLEAN}").into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        utf16(CLEAN, u16::to_be_bytes),
        utf32(u32::to_le_bytes),
        utf32(u32::to_be_bytes),
        [b"c Z\xfcrich \x85 a\n", CLEAN.as_bytes()].concat(),
        CLEAN.replace('\n', "\r").into(),
        CLEAN.to_uppercase().into(),
        CLEAN.replace(' ', "\t").into(),
        CLEAN.replace(' ', "\u{a0}").into(),
        CLEAN.replace(' ', "    ").replace('\n', " \n\n \t").into(),
        CLEAN.replace('\n', "\ncomment\nc\n").into(),
        CLEAN.trim_end().into(),
        format!("{CLEAN}\x1a").into(),
        CLEAN
            .replace(" 4 50", " 4.000000 0.5D+02")
            .replace("n 1 4", "n 1.0 +4")
            .into(),
        CLEAN.replace("9223372036854775807", "Inf").into(),
        (CLEAN.replace("n 1 4\n", "") + "n 1 4\n").into(),
    ];
    for (index, variant) in variants.iter().enumerate() {
        assert_eq!(read(variant), Ok((CLEAN.into(), vec![])), "variant {index}");
    }
}

#[test]
fn each_interpretation_gets_one_warning() {
    let from_zero = "p min 3 3\nn 0 4\nn 2 -4\na 0 1 0 4 50\na 1 2 1 inf -2\na 0 2 -3 -1 7\n";
    for (text, warning) in [
        (
            &*CLEAN.replace("9223372036854775807", "-1"),
            "line 5: capacity -1 is read as unlimited",
        ),
        (
            &CLEAN.replace('\n', " 8 x\n"),
            "line 1: extra fields are ignored (and 5 more like it)",
        ),
        (
            from_zero,
            "line 2: there is a node 0, so nodes are counted from 0",
        ),
    ] {
        assert_eq!(read(text), Ok((CLEAN.into(), vec![warning.into()])));
    }
}

#[test]
fn no_integer_is_rounded_in_silence() {
    let warnings = |first: &str, second: &str| {
        read(format!(
            "p min 2 2\na 1 2 0 1 {first}\na 1 2 0 1 {second}\n"
        ))
        .unwrap()
        .1
    };
    let rounded = "an integer past 2^53 is rounded, because the file also has real numbers";
    assert_eq!(
        warnings("9007199254740993", "0.5"),
        [format!("line 2: {rounded}")]
    );
    assert_eq!(
        warnings("0.5", "-9007199254740993.0"),
        [format!("line 3: {rounded}")]
    );
    assert!(warnings("9007199254740993", "5.0").is_empty());
    assert!(warnings("1000000000000000000", "0.5").is_empty());
    assert_eq!(
        warnings("1", "1e30"),
        ["line 3: a number past 64 bits makes the whole problem double precision"]
    );
}

#[test]
fn numbers_are_held_in_the_narrowest_type() {
    let data = |arc: &str| {
        let text = format!("p min 2 2\nn 2 -5\na 1 2 0 inf 3\na 1 2 {arc}\n");
        formats::read(text.as_bytes(), Dialect::Mcflow)
            .unwrap()
            .0
            .data
    };
    let Data::Narrow(narrow) = data("0 2147483646 4.0") else {
        panic!("not narrow")
    };
    assert_eq!(
        (narrow.lower, narrow.upper),
        (vec![], vec![i32::MAX, i32::MAX - 1])
    );
    let Data::Wide(wide) = data("1 2147483647 4") else {
        panic!("not wide")
    };
    assert_eq!(
        (wide.lower, wide.upper),
        (vec![0, 1], vec![i64::MAX, i32::MAX.into()])
    );
    let Data::Real(real) = data("0 2 0.5") else {
        panic!("not real")
    };
    assert_eq!(
        (real.upper, real.cost, real.supply),
        (vec![f64::INFINITY, 2.0], vec![3.0, 0.5], vec![0.0, -5.0])
    );
}

#[test]
fn a_file_of_many_blocks_keeps_every_arc() {
    let arcs = 70_000;
    let arc = |index: i64| {
        let lower = i64::from(index == 40_000);
        format!(
            "a {} 9 {lower} {} {}\n",
            index % 9 + 1,
            index + 1,
            -index * index
        )
    };
    let text = format!("p min 9 {arcs}\n") + &(0..arcs).map(arc).collect::<String>();
    let long_comment = format!("c {}\n{text}", "x".repeat(200_000));
    assert!(read_in_pieces(long_comment.as_bytes(), usize::MAX) == Ok((text, vec![])));
}

#[test]
fn a_broken_file_gets_its_line_and_cause() {
    for (text, error) in [
        ("", "line 1: the file ends without a p line"),
        (
            "c\na 1 2 0 1 1\n",
            "line 2: the p line must come before the n and a lines",
        ),
        (
            "p sp 2 1\n",
            "line 1: problem type 'sp' is not min, max or asn",
        ),
        ("p min 2\n", "line 1: the number of arcs is missing"),
        (
            "p min -2 1\n",
            "line 1: the number of nodes, -2, is negative",
        ),
        (
            "p min 2 2000000000\n",
            "line 1: 2000000000 arcs are more than the limit of 1000000000",
        ),
        ("p min 2 0\np min 2 0\n", "line 2: this is a second p line"),
        (
            "p min 2 0\r\n\r\nx\x07 1\r\n",
            "line 3: a line starts with c, p, n or a and a blank, not with 'x\\u{7}'",
        ),
        ("p min 2 1\ra 1 3 0 1 1\r", "line 2: head 3 is outside 1..2"),
        (
            "p min 2 1\na 4294967297 2 0 1 1\n",
            "line 2: tail 4294967297 is outside 1..2",
        ),
        (
            "p min 2 1\na 1.5 2 0 1 1\n",
            "line 2: tail 1.5 is not a 64-bit whole number",
        ),
        (
            "p min 2 1\na 0 2 0 1 1\n",
            "line 2: node 0 is outside 1..2; nodes cannot count from 0, because there is a node 2",
        ),
        ("p min 2 1\na 1 2 0 1\n", "line 2: the cost is missing"),
        (
            "p min 2 1\na 1 2 0 1 1x\n",
            "line 2: cost '1x' is not a number",
        ),
        (
            "p min 2 1\na 1 2 0 1 1,5\n",
            "line 2: cost '1,5' is not a number; write a decimal point, and no commas",
        ),
        (
            "p min 2 1\na 1 2 0 1 -inf\n",
            "line 2: cost -inf is not finite",
        ),
        (
            "p min 2 1\na 1 2 1 2 inf\n",
            "line 2: cost inf forbids the arc, but its bounds 1 and 2 force a flow",
        ),
        (
            "p min 2 1\na 1 2 -inf 1 1\n",
            "line 2: lower bound -inf is not finite",
        ),
        (
            "p min 2 1\na 1 2 0 -2 1\n",
            "line 2: lower bound 0 is above capacity -2",
        ),
        (
            "p min 2 1\na 1 2 0.5 0.25 1\n",
            "line 2: lower bound 0.5 is above capacity 0.25",
        ),
        (
            "p min 2 1\na 1 2 0 18446744073709551617 1\n",
            "line 2: capacity '18446744073709551617' does not fit 64 bits",
        ),
        (
            "p min 2 0\nn 1 NaN\n",
            "line 2: supply 'NaN' is not a number",
        ),
        (
            "p min 2 0\nn 1 1\nn 1 1\n",
            "line 3: node 1 already has an n line",
        ),
        (
            "p min 2 1\na 1 2 0 1 1\na 1 2 0 1 1\n",
            "line 3: this is arc 2, but the p line promises 1",
        ),
        (
            "p min 2 3\na 1 2 0 1 1\n",
            "line 2: the file is cut short: it has 1 of its 3 arcs",
        ),
        (
            "p min 2 3\na 1 2 0 1 1\na 1 2",
            "line 3: the lower bound is missing; the file is cut short: it has 1 of its 3 arcs",
        ),
        (
            "p max 2 0\nn 1 s\n",
            "line 2: no line 'n NODE t' names the sink",
        ),
        (
            "p max 2 0\nn 1 s\nn 1 s\n",
            "line 3: node 1 already has an n line",
        ),
        (
            "p max 2 0\nn 1 s\nn 1 t\n",
            "line 3: node 1 is both the source and the sink",
        ),
        (
            "p asn 4 3\na 1 3 5\nc\na 1 4 5\na 4 2 5\nn 1\nn 2\n",
            "line 5: the arc from 4 to 2 must lead from a node with an n line to one without",
        ),
        (
            "BZh91AY",
            "only gzip is unpacked; pipe this file through 'bzip2 -dc' and name - as the file",
        ),
    ] {
        assert_eq!(read(text), Err(error.into()), "{text:?}");
    }
}

#[test]
fn damaged_gzip_is_refused() {
    let text = format!("p min 2 5000\n{}", "a 1 2 0 1 1\n".repeat(5000));
    let mut packed = gzip(text);
    let error = read_in_pieces(&packed[..packed.len() / 2], usize::MAX).unwrap_err();
    assert!(
        error.contains("the data breaks off") && error.ends_with("of its 5000 arcs"),
        "{error}"
    );
    let checksum = packed.len() - 8;
    packed[checksum] ^= 1;
    assert!(read(&packed).unwrap_err().contains("checksum"));
}

#[test]
fn an_endless_line_is_refused() {
    let endless = b"p min 1 0\n".chain(std::io::repeat(b'1'));
    let error = formats::read(endless, Dialect::Mcflow).unwrap_err();
    assert_eq!(error.to_string(), "line 2: the line is longer than 16 MiB");
}

#[test]
fn a_file_in_another_format_is_named() {
    for (text, format) in [
        ("# x\n@nodes\nlabel supply\n0 3\n", "(LGF)"),
        ("<?xml version='1.0'?>\n<graphml>\n", "GraphML"),
        ("{\"nodes\": []}", "JSON"),
        ("Creator \"igraph\"\ngraph\n[\n", "GML"),
        ("graph [\n  node [\n", "GML"),
        ("digraph g {\n", "DOT"),
        ("\\* Problem: x *\\\n\nMinimize\n", "the LP format"),
        (
            "%%MatrixMarket matrix array real general\n",
            "Matrix Market",
        ),
        ("*Vertices 3\n", "Pajek"),
        ("param n := 3;\n", "AMPL"),
        ("c an answer\ns 14\nf 1 2 2\n", "a solution"),
        ("hello\n", "no known format starts with 'hello'"),
    ] {
        let error = read(text).unwrap_err();
        assert!(
            error.contains(format) && error.contains("RELAX4.INP, CSV and MPS"),
            "{error}"
        );
    }
    let workbook = [&b"PK\x03\x04"[..], &[0; 26], b"[Content_Types].xml"].concat();
    assert!(
        read(workbook)
            .unwrap_err()
            .contains("save the sheet as CSV")
    );
}

#[test]
fn unused_nodes_are_left_out_but_keep_their_numbers() {
    let text = "p min 20000 2\nn 7 4\nn 19999 -4\na 7 300 0 4 5\na 300 19999 0 4 5\n";
    let (problem, _) = formats::read(text.as_bytes(), Dialect::Mcflow).unwrap();
    assert_eq!(problem.nodes, 3);
    assert_eq!(read(text), Ok((text.into(), vec![])));

    let file = formats::ProblemFile::read(text.as_bytes()).unwrap();
    let formats::AnyNetwork::I32(network) = file.network() else {
        panic!("not narrow")
    };
    assert_eq!((network.nodes, network.head), (20000, &[300, 19999][..]));
    assert_eq!(network.supply.unwrap()[19998], -4);
}
