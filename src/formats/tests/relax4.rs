use super::read;

const COLUMNS: &str = "       3       2
       1       2-123456799999999
       2       3       5      10
       4
       0
      -4
";
const CLEAN: &str = "p min 3 2\nn 1 4\nn 3 -4\na 1 2 0 99999999 -1234567\na 2 3 0 10 5\n";

#[test]
fn fields_may_touch_or_end_with_commas() {
    for text in [
        COLUMNS,
        &COLUMNS.replace('\n', "  \r\n\r\n"),
        &format!("\u{feff}{}", COLUMNS.trim_end()),
        "3,2\n1,2,-1234567,99999999\n2, 3, 5, 10,\n4\n0\n-4\n",
    ] {
        assert_eq!(read(text), Ok((CLEAN.into(), vec![])), "{text:?}");
    }
    let blank_cost = read(COLUMNS.replace("       5", "        ")).unwrap();
    assert_eq!(blank_cost.0, CLEAN.replace("10 5", "10 0"));
}

#[test]
fn other_layouts_are_read_as_meant_with_a_warning() {
    let spaced = "the numbers are not in columns of 8, so blanks separate them";
    for (text, warning) in [
        (
            "3 2\n1 2 -1234567 99999999\n2 3 5 10\n4\n0\n-4\n",
            format!("line 1: {spaced} (and 2 more like it)"),
        ),
        (
            &COLUMNS.replace(
                "       2       3       5      10",
                &format!("{:16}{:16}{:16}{:16}", 2, 3, 5, 10),
            ),
            format!("line 3: {spaced}"),
        ),
        (
            &COLUMNS.replace("99999999", "99999999    0020"),
            "line 2: extra fields are ignored".into(),
        ),
        (
            &COLUMNS.replace("       0\n", "\n"),
            "line 5: a blank line is read as a supply of 0".into(),
        ),
    ] {
        assert_eq!(read(text), Ok((CLEAN.into(), vec![warning])), "{text:?}");
    }
}

#[test]
fn a_broken_file_is_refused() {
    for (text, start) in [
        (
            &*COLUMNS.replace("99999999", "500000000"),
            "line 2: expected the tail, head, cost and capacity",
        ),
        (
            &COLUMNS.replace("      10", ""),
            "line 3: expected the tail, head, cost and capacity",
        ),
        (
            &COLUMNS[..50],
            "line 2: the file is cut short: it has 1 of its 2 arcs",
        ),
        (
            &COLUMNS.replace("      -4\n", ""),
            "line 5: the file is cut short: it has 2 of its 3 supplies",
        ),
        (
            &format!("{COLUMNS}       1\n"),
            "line 7: this line follows the supplies of all 3 nodes",
        ),
        (
            "2024-01-02 report\n",
            "line 1: expected a p line, or the node and arc counts",
        ),
    ] {
        let error = read(text).unwrap_err();
        assert!(error.starts_with(start), "{error}");
    }
}
