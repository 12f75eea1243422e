//! The program under the name `cs2`: it reads and prints as Goldberg's CS2 4.6 does.

use crate::cli::failure::write_error;
use crate::cli::output::Output;
use crate::formats::problem::{Stored, Typed, with_type};
use crate::formats::text::printer::Printer;
use crate::formats::{self, Dialect};
use crate::{Options, Outcome, Solution, Statistics};
use std::io::{self, Write};
use std::process::ExitCode;
use std::time::Duration;

const BAD_INPUT: u8 = 1;
const INFEASIBLE: u8 = 2;
const OUT_OF_MEMORY: u8 = 5;
const PRICE_OVERFLOW: u8 = 6;

/// An exit code and a line for standard error.
struct Refusal(u8, String);

impl Refusal {
    fn numbered(code: u8) -> Self {
        Refusal(code, format!("Error {code}"))
    }
}

pub(crate) fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(Refusal(code, message)) => {
            if !message.is_empty() {
                write_error(&format!("{message}\n"));
            }
            ExitCode::from(code)
        }
    }
}

fn run() -> Result<(), Refusal> {
    let scale = scale_factor().ok_or(Refusal(
        BAD_INPUT,
        "usage: cs2 [scale-factor] < problem".into(),
    ))?;
    let (problem, warnings) =
        formats::read(io::stdin().lock(), Dialect::Cs2).map_err(|error| match error {
            formats::Error::Malformed { line, cause } => {
                Refusal(BAD_INPUT, format!("line {line} of input - {cause}"))
            }
            formats::Error::Memory => Refusal::numbered(OUT_OF_MEMORY),
            formats::Error::Io(error) => Refusal(BAD_INPUT, format!("standard input: {error}")),
        })?;
    for warning in warnings.iter() {
        write_error(&format!("Warning: {warning}\n"));
    }
    with_type!(problem, |problem| solve(problem, scale))
}

/// CS2's one argument, of which it reads the leading digits. It is only echoed, since the method is
/// chosen from the problem.
fn scale_factor() -> Option<i64> {
    let Some(argument) = std::env::args_os().nth(1) else {
        return Some(12);
    };
    let text = argument.to_str()?.trim_start();
    let sign = usize::from(text.starts_with(['+', '-']));
    let digits = text[sign..].bytes().take_while(u8::is_ascii_digit).count();
    text[..sign + digits].parse().ok()
}

fn solve<T: Stored>(problem: &Typed<T>, scale: i64) -> Result<(), Refusal> {
    let answer =
        crate::solve(&problem.network, &Options::default()).map_err(|error| match error {
            crate::Error::Memory => Refusal::numbered(OUT_OF_MEMORY),
            crate::Error::Overflow(_) => Refusal::numbered(PRICE_OVERFLOW),
            _ => Refusal(BAD_INPUT, error.to_string()),
        })?;
    let solution = match &answer.outcome {
        Outcome::Optimal(solution) => solution,
        Outcome::Infeasible(_) => return Err(Refusal::numbered(INFEASIBLE)),
        // It takes a capacity of `inf` or 2^63 - 1 to get here, and CS2 has no code for it.
        Outcome::Unbounded(_) | Outcome::Stopped => return Err(Refusal::numbered(PRICE_OVERFLOW)),
    };
    let rows = flows_by_tail(problem, solution).ok_or(Refusal::numbered(OUT_OF_MEMORY))?;
    let cost = problem.value(solution.objective());
    let print = |out: &mut Printer| {
        write_comments(problem, scale, &cost, &answer.statistics, out)?;
        writeln!(out, "c\ns {cost:>7}")?;
        for &(tail, head, flow) in &rows {
            out.start(b'f')
                .padded(tail, 7)
                .padded(head, 7)
                .padded(flow, 10)
                .end()?;
        }
        writeln!(out, "c")
    };
    let written = Output::new(None).and_then(|output| output.write(print));
    written.map_err(|failure| Refusal(BAD_INPUT, failure.message))
}

/// The tail, head and flow of each arc whose capacity is not 0, by rising tail.
fn flows_by_tail<T: Stored>(
    problem: &Typed<T>,
    solution: &Solution<T::Value>,
) -> Option<Vec<(i32, i32, T::Value)>> {
    let is_shown =
        |arc: usize| problem.upper(arc) != Some(T::default()) || problem.lower(arc) != T::default();
    let mut rows = Vec::new();
    rows.try_reserve_exact(problem.listed_arcs()).ok()?;
    rows.extend(
        solution
            .flows()
            .enumerate()
            .filter(|entry| is_shown(entry.0))
            .map(|(arc, flow)| {
                let (tail, head) = problem.numbered_ends(arc);
                (tail, head, flow)
            }),
    );
    rows.sort_by_key(|row| row.0);
    Some(rows)
}

fn write_comments<T: Stored>(
    problem: &Typed<T>,
    scale: i64,
    cost: &str,
    statistics: &Statistics,
    out: &mut Printer,
) -> io::Result<()> {
    const COUNTER_LINES: usize = 5;
    let network = &problem.network;
    let highest = network.tail.iter().chain(network.head).max();
    let nodes = highest.map_or(0, |&highest| problem.number(highest) + 1 - network.base);
    let time: Duration = statistics.times().map(|entry| entry.1).sum();
    writeln!(
        out,
        "c CS 4.6 format, written by mcflow {}\nc\nc\nc",
        env!("CARGO_PKG_VERSION")
    )?;
    writeln!(
        out,
        "c nodes: {nodes:15}     arcs:  {:15}",
        problem.listed_arcs()
    )?;
    writeln!(out, "c scale-factor: {scale:8}\nc")?;
    writeln!(
        out,
        "c time:  {:15.2}     cost:  {cost:>15}",
        time.as_secs_f64()
    )?;
    // Some callers count lines, so the time is on line 8 and the cost on line 15, as in CS2.
    let counters = statistics
        .counts()
        .map(|(name, count)| format!("c {name}: {count}"));
    for line in counters
        .chain(std::iter::repeat("c".into()))
        .take(COUNTER_LINES - 1)
    {
        writeln!(out, "{line}")?;
    }
    // Firmament takes the solver's time from this line.
    writeln!(out, "c ALGORITHM TIME {}", time.as_micros())
}
