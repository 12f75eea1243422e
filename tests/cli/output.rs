//! `-o`, and writes that fail.

use crate::*;
use std::os::unix::fs::{FileTypeExt, PermissionsExt};

#[test]
fn a_file_is_replaced_only_by_a_whole_answer() {
    let folder = Folder::new();
    folder.write("out", "old");
    folder
        .shell(r#""$0" solve - -o out"#, "p min 2 1\n")
        .fails(1, "cut short");
    folder
        .shell(r#"ulimit -f 8; "$0" solve - -o out"#, &many_arcs())
        .fails(1, "out: File too large");
    assert_eq!(
        (folder.read("out"), folder.names()),
        ("old".into(), vec!["out".into()])
    );

    assert_eq!(
        folder
            .shell(r#"chmod 640 out; "$0" solve - -o out"#, SMALL)
            .succeeds(),
        ""
    );
    assert_eq!(
        (folder.read("out"), folder.names()),
        (SMALL_ANSWER.into(), vec!["out".into()])
    );
    assert_eq!(
        folder
            .0
            .join("out")
            .metadata()
            .unwrap()
            .permissions()
            .mode()
            & 0o777,
        0o640
    );
}

#[test]
fn a_place_that_cannot_be_written_fails_before_the_input_is_read() {
    let folder = Folder::new();
    folder
        .shell(r#""$0" solve - -o absent/out"#, "junk")
        .fails(1, "absent/out: No such file");
    folder
        .shell(r#""$0" solve - -o ."#, "junk")
        .fails(1, "is a directory");
    folder
        .shell(r#"ln -s loop loop; "$0" solve - -o loop"#, "junk")
        .fails(1, "loop: Too many levels");
}

#[test]
fn links_are_followed_and_kept() {
    let folder = Folder::new();
    let script = r#"mkdir in; ln -s in/next link; ln -s real in/next; "$0" solve - -o link"#;
    folder.shell(script, SMALL).succeeds();
    assert_eq!(folder.read("in/real"), SMALL_ANSWER);
    assert_eq!(folder.shell(r#""$0" solve - -o link"#, INFEASIBLE).code, 3);
    assert_eq!(folder.read("in/real"), "s infeasible\n");
    assert!(folder.0.join("link").is_symlink());
}

#[test]
fn pipes_and_descriptors_are_written_in_place() {
    let folder = Folder::new();
    folder.write("problem", SMALL);
    assert_eq!(mcflow("solve - -o -", SMALL).succeeds(), SMALL_ANSWER);
    assert_eq!(
        mcflow("solve - -o /dev/stdout", SMALL).succeeds(),
        SMALL_ANSWER
    );
    let through_fifo = folder.shell(
        r#"mkfifo fifo; cat fifo & "$0" solve problem -o fifo; wait"#,
        "",
    );
    assert_eq!(through_fifo.succeeds(), SMALL_ANSWER);
    assert!(
        folder
            .0
            .join("fifo")
            .metadata()
            .unwrap()
            .file_type()
            .is_fifo()
    );
    assert_eq!(mcflow("solve - -o /dev/null", SMALL).succeeds(), "");
    for redirection in ["/dev/stdout >> log", "/dev/fd/3 3>> log"] {
        folder.write("log", "c earlier\n");
        folder
            .shell(&format!(r#""$0" solve problem -o {redirection}"#), "")
            .succeeds();
        assert_eq!(folder.read("log"), format!("c earlier\n{SMALL_ANSWER}"));
    }
}

#[test]
fn a_closed_pipe_is_a_silent_error() {
    let mut child = start(&mut program("solve -"));
    drop(child.stdout.take());
    child
        .stdin
        .take()
        .unwrap()
        .write_all(many_arcs().as_bytes())
        .unwrap();
    let run = Run::of(child);
    assert_eq!((run.code, &*run.err), (1, ""));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let folder = Folder::new();
    for command in [
        "solve -",
        "convert -",
        "draw -",
        "options",
        "manual",
        "completions bash",
        "generate chain",
    ] {
        folder
            .shell(&format!(r#""$0" {command} > /dev/full"#), SMALL)
            .fails(1, "No space left");
    }
    assert_eq!(
        folder
            .shell(r#""$0" solve - 2> /dev/full"#, INFEASIBLE)
            .code,
        3
    );
}
