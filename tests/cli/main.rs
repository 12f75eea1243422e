//! The program, run as its users run it.
#![cfg(feature = "cli")]

mod check;
mod cs2;
mod dimacs;
mod output;
mod process;
mod solve;
mod tools;

use std::io::Write;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

const PROGRAM: &str = env!("CARGO_BIN_EXE_mcflow");

/// The one optimum of `SMALL` costs 14.
const SMALL: &str =
    "p min 4 5\nn 1 4\nn 4 -4\na 1 2 0 4 2\na 1 3 0 2 2\na 2 3 0 2 1\na 2 4 0 3 3\na 3 4 0 5 1\n";
const SMALL_ANSWER: &str = "s 14\nf 1 2 2\nf 1 3 2\nf 2 3 2\nf 2 4 0\nf 3 4 4\n";
const INFEASIBLE: &str = "p min 2 1\nn 1 5\nn 2 -5\na 1 2 0 3 1\n";
const UNBOUNDED: &str = "p min 2 3\na 1 2 0 1 1\na 1 2 0 inf 1\na 2 1 0 inf -2\n";
const MAXIMUM_FLOW: &str = "p max 4 4\nn 4 t\nn 1 s\na 1 2 5\na 2 3 2\na 3 4 9\na 1 4 1\n";

#[derive(Debug)]
struct Run {
    code: i32,
    out: String,
    err: String,
}

impl Run {
    fn of(child: Child) -> Run {
        let output = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run {
            code: output.status.code().unwrap_or(-1),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }

    /// The output of a run that has nothing to complain of.
    #[track_caller]
    fn succeeds(self) -> String {
        assert_eq!((self.code, &*self.err), (0, ""), "{self:?}");
        self.out
    }

    #[track_caller]
    fn fails(self, code: i32, cause: &str) {
        assert!(
            self.code == code && self.out.is_empty() && self.err.contains(cause),
            "{self:?}"
        );
    }
}

fn start(command: &mut Command) -> Child {
    // A suite that runs in the background ignores Ctrl-C, and the program would inherit that.
    let heed_ctrl_c = || {
        // SAFETY: a disposition may be set between fork and exec.
        unsafe { libc::signal(libc::SIGINT, libc::SIG_DFL) };
        Ok(())
    };
    // SAFETY: the closure neither allocates nor locks.
    unsafe { command.pre_exec(heed_ctrl_c) };
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

fn feed(command: &mut Command, input: &str) -> Run {
    let mut child = start(command);
    // The program may rightly end before it has read everything.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    Run::of(child)
}

fn program(arguments: &str) -> Command {
    let mut command = Command::new(PROGRAM);
    command.args(arguments.split_whitespace());
    command
}

fn mcflow(arguments: &str, input: &str) -> Run {
    feed(&mut program(arguments), input)
}

/// The answer with its proof, once `check` has accepted it.
#[track_caller]
fn proved(problem: &str, settings: &str) -> String {
    let answer = mcflow(&format!("solve - --proof {settings}"), problem).out;
    let folder = Folder::new();
    folder.write("problem", problem);
    folder
        .shell(&format!(r#""$0" check problem - {settings}"#), &answer)
        .succeeds();
    answer
}

/// An empty folder of the calling test's own.
struct Folder(PathBuf);

impl Folder {
    fn new() -> Folder {
        let test = std::thread::current().name().unwrap().replace("::", "-");
        let path =
            Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{test}-{}", std::process::id()));
        std::fs::create_dir_all(&path).unwrap();
        Folder(path)
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::write(self.0.join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.join(name)).unwrap()
    }

    fn names(&self) -> Vec<String> {
        let entries = std::fs::read_dir(&self.0).unwrap();
        let mut names: Vec<_> = entries
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    /// Runs a script here, in which `$0` is the program.
    fn shell(&self, script: &str, input: &str) -> Run {
        feed(
            Command::new("sh")
                .args(["-c", script, PROGRAM])
                .current_dir(&self.0),
            input,
        )
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        let _ = std::fs::remove_dir_all(&self.0);
    }
}

/// A problem that is solved at once, and whose answer is far larger than a pipe.
fn many_arcs() -> String {
    format!("p min 2 50000\n{}", "a 1 2 0 1 1\n".repeat(50_000))
}
