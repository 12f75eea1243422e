//! The README and the pages in docs/ say what the product does.
//!
//! - A code block after `<!-- file: PATH -->` is that file, or a contiguous part of it.
//! - A `console` block is one shell script. Its `$ ` lines are run, and the others are what they
//!   print, where `...` stands for any text. A command that prints nothing must succeed.
//! - Every relative link leads to a file.
//! - Generated files are current. `MCFLOW_BLESS=1 cargo test --test docs` writes them anew.
#![cfg(feature = "cli")]

use mcflow::Options;
use std::fs;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const PROGRAM: &str = env!("CARGO_BIN_EXE_mcflow");

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
}

fn pages() -> impl Iterator<Item = (PathBuf, String)> {
    let paths = entries(Path::new(ROOT)).chain(entries(&Path::new(ROOT).join("docs")));
    paths
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .map(|path| (path.clone(), fs::read_to_string(path).unwrap()))
}

struct Block {
    place: String,
    /// The last line before it that is not blank.
    lead: String,
    language: String,
    lines: Vec<String>,
}

fn blocks() -> Vec<Block> {
    let mut blocks = Vec::new();
    for (path, text) in pages() {
        let mut lines = (1..).zip(text.lines());
        let mut lead = "";
        while let Some((number, line)) = lines.next() {
            if let Some((indent, language)) = line
                .split_once("```")
                .filter(|parts| parts.0.trim().is_empty())
            {
                let body = lines
                    .by_ref()
                    .map(|entry| entry.1)
                    .take_while(|line| line.trim() != "```");
                blocks.push(Block {
                    place: format!("{}:{number}", path.display()),
                    lead: lead.into(),
                    language: language.trim().into(),
                    lines: body
                        .map(|line| line.strip_prefix(indent).unwrap_or(line).trim_end().into())
                        .collect(),
                });
            }
            if !line.trim().is_empty() {
                lead = line.trim();
            }
        }
    }
    blocks
}

#[track_caller]
fn assert_no_faults(faults: impl Iterator<Item = String>) {
    let faults: Vec<String> = faults.collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n\n"));
}

#[test]
fn quoted_files_match_their_source() {
    assert_no_faults(blocks().into_iter().filter_map(|block| {
        let name = block
            .lead
            .strip_prefix("<!-- file:")?
            .strip_suffix("-->")?
            .trim();
        let source = fs::read_to_string(Path::new(ROOT).join(name)).unwrap_or_default();
        let source: Vec<&str> = source.lines().collect();
        (!is_part_of(&block.lines, &source))
            .then(|| format!("{}: this is not a part of {name}", block.place))
    }));
}

/// A part from inside a function may leave out the indentation that all its lines share.
fn is_part_of(part: &[String], source: &[&str]) -> bool {
    let is_here = |window: &[&str]| {
        let indent = window[0]
            .trim_end()
            .strip_suffix(&part[0])
            .filter(|indent| indent.trim().is_empty());
        indent.is_some_and(|indent| {
            window
                .iter()
                .zip(part)
                .all(|(line, quoted)| line.trim_end() == format!("{indent}{quoted}").trim_end())
        })
    };
    !part.is_empty() && source.windows(part.len()).any(is_here)
}

#[test]
fn console_blocks_print_what_they_show() {
    let consoles = blocks()
        .into_iter()
        .filter(|block| block.language == "console");
    assert_no_faults(consoles.filter_map(|block| {
        let (script, expected) = split_console(&block.lines);
        let printed = run(&script);
        let printed: String = printed
            .lines()
            .flat_map(|line| [line.trim_end(), "\n"])
            .collect();
        (!matches(&expected, &printed))
            .then(|| format!("{}: expected\n{expected}but got\n{printed}", block.place))
    }));
}

/// The script and its expected output. A command goes on after a line that ends with `\` or `|`.
fn split_console(lines: &[String]) -> (String, String) {
    let (mut script, mut expected) = (String::from("exec 2>&1\n"), String::new());
    let mut lines = lines.iter().peekable();
    while let Some(line) = lines.next() {
        let Some(mut command) = line.strip_prefix("$ ").map(String::from) else {
            expected += &format!("{line}\n");
            continue;
        };
        while let Some(more) = lines.next_if(|_| command.ends_with(['\\', '|'])) {
            command += &format!("\n{more}");
        }
        let is_silent = lines
            .peek()
            .is_none_or(|next| next.starts_with("$ ") && !next.contains("$?"));
        script += &if is_silent {
            format!("{{ {command}\n}} || echo \"exit code $?\"\n")
        } else {
            command + "\n"
        };
    }
    (script, expected)
}

/// Runs in a folder of links to the repository's root, so that new files stay out of it.
fn run(script: &str) -> String {
    let scratch =
        Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("docs-{}", std::process::id()));
    let (root, bin) = (scratch.join("root"), scratch.join("bin"));
    for folder in [&root, &bin] {
        fs::create_dir_all(folder).unwrap();
    }
    for path in entries(Path::new(ROOT)) {
        symlink(&path, root.join(path.file_name().unwrap())).unwrap();
    }
    for name in ["mcflow", "cs2"] {
        symlink(PROGRAM, bin.join(name)).unwrap();
    }
    let path = format!("{}:{}", bin.display(), std::env::var("PATH").unwrap());
    let mut shell = Command::new("sh");
    shell
        .args(["-c", script])
        .current_dir(root)
        .env("PATH", path)
        .stdin(Stdio::null());
    let output = shell.output().unwrap();
    fs::remove_dir_all(scratch).unwrap();
    String::from_utf8(output.stdout).unwrap()
}

fn matches(pattern: &str, text: &str) -> bool {
    let Some((literal, pattern)) = pattern.split_once("...") else {
        return pattern == text;
    };
    text.strip_prefix(literal).is_some_and(|rest| {
        rest.char_indices()
            .any(|(at, _)| matches(pattern, &rest[at..]))
    })
}

#[test]
fn the_rules_catch_what_is_wrong() {
    assert!(matches("s 1\n...\nt ... s\n", "s 1\nf\nf\nt 0.5 s\n"));
    assert!(!matches("s 1\n...\n", "s 2\nf\n") && !matches("s 1\n", "s 1\nf\n"));
    let part = ["b".to_string(), " c".to_string()];
    assert!(is_part_of(&part, &["a", "  b", "   c"]) && !is_part_of(&part, &["b", "a", " c"]));
    let (script, _) = split_console(&["$ false".to_string()]);
    assert!(script.contains("exit code"));
}

#[test]
fn links_lead_to_files() {
    let mut faults = Vec::new();
    for (path, text) in pages() {
        let prose = text
            .split("```")
            .step_by(2)
            .flat_map(|part| part.split('`').step_by(2));
        for link in prose.flat_map(|part| part.split("](").skip(1)) {
            let target = link.split([')', '#', ' ']).next().unwrap();
            if !target.contains(':') && !path.parent().unwrap().join(target).exists() {
                faults.push(format!("{}: {target} does not exist", path.display()));
            }
        }
    }
    assert_no_faults(faults.into_iter());
}

#[track_caller]
fn assert_current(name: &str, text: &str) {
    let path = Path::new(ROOT).join(name);
    if std::env::var_os("MCFLOW_BLESS").is_some() {
        fs::write(&path, text).unwrap();
    }
    let is_current = fs::read_to_string(path).is_ok_and(|old| old == text);
    assert!(
        is_current,
        "{name} is out of date; run MCFLOW_BLESS=1 cargo test --test docs"
    );
}

#[test]
fn options_page_is_the_options_table() {
    let mut page = String::from(
        "# Options

<!-- Generated from src/base/options/table.rs by: MCFLOW_BLESS=1 cargo test --test docs options -->

An option is a `name=value` word. C and Fortran take a string of them, such as
`\"algorithm=simplex time-limit=5\"`; the program takes `--set name=value`; Python takes keywords, such as `time_limit=5`; and Rust parses the string into
`mcflow::Options`. If an option is given twice, the last value counts. An unknown name or a value out of range is an error, and so
is an option that the chosen algorithm would ignore. `mcflow options` prints this list.
",
    );
    let mut groups: Vec<Option<&str>> = Vec::new();
    for algorithm in Options::table().iter().map(|option| option.algorithm()) {
        if !groups.contains(&algorithm) {
            groups.push(algorithm);
        }
    }
    for group in groups {
        let title = group.map_or("every algorithm".into(), |name| {
            format!("`algorithm={name}`")
        });
        page += &format!(
            "\n## With {title}\n\n| Name | Values | Default | Effect |\n|---|---|---|---|\n"
        );
        for option in Options::table()
            .iter()
            .filter(|option| option.algorithm() == group)
        {
            let values = match option.values() {
                words if words.contains('|') => format!("`{}`", words.replace('|', "`, `")),
                range => range,
            };
            let (name, default, help) = (option.name(), option.default_value(), option.help());
            page += &format!("| `{name}` | {values} | `{default}` | {help} |\n");
        }
    }
    assert_current("docs/options.md", &page);
}
