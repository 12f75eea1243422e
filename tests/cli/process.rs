//! Ctrl-C, the terminal and a cap on memory.

use crate::*;
use std::fs::File;
use std::io::Read;
use std::os::fd::FromRawFd;
use std::ptr::null_mut;
use std::time::Duration;

fn interrupt(child: &Child) {
    // SAFETY: the process is our child and has not been waited for.
    assert_eq!(
        unsafe { libc::kill(child.id() as libc::pid_t, libc::SIGINT) },
        0
    );
}

/// Returns once the program is reading: this is more than a pipe holds.
fn write_comments(child: &mut Child) {
    child
        .stdin
        .as_mut()
        .unwrap()
        .write_all("c\n".repeat(1 << 20).as_bytes())
        .unwrap();
}

#[test]
fn ctrl_c_while_waiting_for_input_stops_and_keeps_the_old_file() {
    let folder = Folder::new();
    folder.write("out", "old");
    let mut child = start(program("solve - -o out").current_dir(&folder.0));
    write_comments(&mut child);
    let _open = child.stdin.take();
    interrupt(&child);
    let run = Run::of(child);
    assert_eq!((run.code, &*run.out), (5, "s stopped\n"));
    assert_eq!(
        (folder.read("out"), folder.names()),
        ("old".into(), vec!["out".into()])
    );
}

#[test]
fn ctrl_c_while_solving_stops() {
    let slow = mcflow("generate grid --rows 300 --columns 300", "").succeeds();
    let mut child = start(&mut program(
        "solve - --algorithm simplex --set pricing=dantzig --set verbose=on",
    ));
    child
        .stdin
        .take()
        .unwrap()
        .write_all(slow.as_bytes())
        .unwrap();
    child.stderr.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    interrupt(&child);
    let run = Run::of(child);
    assert_eq!((run.code, &*run.out), (5, "s stopped\n"));
}

#[test]
fn ctrl_c_while_printing_adds_no_second_status() {
    let mut child = start(&mut program("solve -"));
    child
        .stdin
        .take()
        .unwrap()
        .write_all(many_arcs().as_bytes())
        .unwrap();
    child
        .stdout
        .as_mut()
        .unwrap()
        .read_exact(&mut [0; 4])
        .unwrap();
    interrupt(&child);
    child.wait().unwrap();
    let run = Run::of(child);
    assert!(
        run.code == 5 && !run.out.contains('s') && run.err.contains("not whole"),
        "{}",
        run.err
    );
}

/// Feeds the problem so slowly that the run counts as long.
fn feed_slowly(mut child: Child) -> Run {
    write_comments(&mut child);
    std::thread::sleep(Duration::from_millis(600));
    child
        .stdin
        .take()
        .unwrap()
        .write_all(SMALL.as_bytes())
        .unwrap();
    Run::of(child)
}

#[test]
fn progress_shows_on_a_terminal_and_never_otherwise() {
    assert_eq!(
        feed_slowly(start(&mut program("solve -"))).succeeds(),
        SMALL_ANSWER
    );

    let (mut screen, mut terminal) = (0, 0);
    // SAFETY: on success, both descriptors are new and nothing else owns them.
    let (mut screen, terminal) = unsafe {
        assert_eq!(
            libc::openpty(
                &mut screen,
                &mut terminal,
                null_mut(),
                null_mut(),
                null_mut()
            ),
            0
        );
        (File::from_raw_fd(screen), File::from_raw_fd(terminal))
    };
    let mut command = program("solve -");
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(terminal.try_clone().unwrap());
    assert_eq!(
        feed_slowly(command.spawn().unwrap()).succeeds(),
        SMALL_ANSWER
    );
    (&terminal).write_all(b"$").unwrap();
    let mut shown = Vec::new();
    std::io::BufRead::read_until(&mut std::io::BufReader::new(&mut screen), b'$', &mut shown)
        .unwrap();
    let shown = String::from_utf8(shown).unwrap();
    assert!(shown.contains("reading: 2 MB"), "{shown:?}");
    assert_eq!(
        shown.rsplit('\r').nth(1).map(str::trim),
        Some(""),
        "the line is not erased"
    );
}

#[test]
#[cfg(target_os = "linux")]
fn huge_claims_fail_cleanly_under_a_memory_cap() {
    let folder = Folder::new();
    for (header, cause) in [
        (
            "p min 2 2000000000",
            "line 1: 2000000000 arcs are more than the limit",
        ),
        ("p min 2 999999999", "it has 1 of its 999999999 arcs"),
        ("p asn 499999999 1", "out of memory"),
    ] {
        let problem = format!("{header}\na 1 2 0 1 1\n");
        folder
            .shell(r#"ulimit -v 1048576; "$0" solve -"#, &problem)
            .fails(1, cause);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn unused_nodes_take_no_memory() {
    let folder = Folder::new();
    let capped = |script: &str| folder.shell(&format!("ulimit -v 100000; {script}"), "");
    let problem = "p min 499999999 1\nn 70 2\nn 400000000 -2\na 70 400000000 0 5 3\n";
    folder.write("problem", problem);
    assert_eq!(
        capped(r#""$0" solve problem"#).succeeds(),
        "s 6\nf 70 400000000 2\n"
    );
    assert_eq!(capped(r#""$0" convert problem"#).succeeds(), problem);
    capped(r#""$0" solve problem | "$0" check problem -"#).succeeds();
    capped(r#"echo f 70 400000000 1 | "$0" check problem -"#).fails(1, "wrong: node 70:");

    folder.write(
        "problem",
        "p min 3000000 1\nn 70 2\nn 9000 -2\na 70 9000 0 5 3\n",
    );
    capped(r#""$0" solve problem --proof -o answer && "$0" check problem answer"#).succeeds();
    assert_eq!(folder.read("answer").lines().count(), 3_000_002);

    folder.write(
        "problem",
        "p min 3000000 1\nn 70 2\nn 9000 -2\na 70 9000 0 1 3\n",
    );
    let run = capped(r#""$0" solve problem --proof -o answer; "$0" check problem answer"#);
    assert!(
        run.code == 0 && (run.err.contains("node 70 ") || run.err.contains("node 9000 ")),
        "{run:?}"
    );
}

#[test]
fn ctrl_c_that_was_inherited_as_ignored_stays_ignored() {
    let script = r#"trap "" INT; exec "$0" solve -"#;
    let mut child = start(Command::new("sh").args(["-c", script, PROGRAM]));
    write_comments(&mut child);
    interrupt(&child);
    child
        .stdin
        .take()
        .unwrap()
        .write_all(SMALL.as_bytes())
        .unwrap();
    assert_eq!(Run::of(child).succeeds(), SMALL_ANSWER);
}
