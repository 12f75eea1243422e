//! The `mcflow` program. Under the name `cs2` it behaves as that program does.

mod answer;
mod arguments;
mod check;
mod cs2;
mod failure;
mod input;
mod manual;
mod output;
mod progress;
mod signals;
mod solve;

use crate::formats::dimacs::write_problem;
use crate::formats::problem::with_type;
use crate::formats::{generate, mps};
use arguments::{Arguments, Command, Format};
use clap::{CommandFactory, Parser};
use failure::{Exit, Failure, Result};
use output::Output;
use progress::Progress;
use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

/// Runs the program on the arguments of this process.
pub fn main() -> ExitCode {
    let name = std::env::args_os().next().unwrap_or_default();
    if Path::new(&name)
        .file_stem()
        .is_some_and(|stem| stem == "cs2")
    {
        return cs2::main();
    }
    let arguments = Arguments::parse();
    signals::install();
    let exit = run(arguments).unwrap_or_else(|failure| {
        if !failure.message.is_empty() {
            failure::tell(&failure.message);
        }
        failure.exit
    });
    ExitCode::from(exit as u8)
}

fn run(
    Arguments {
        command,
        output: path,
    }: Arguments,
) -> Result<Exit> {
    let output = Output::new(path.as_deref())?;
    match command {
        Command::Solve { request, shown } => return solve::solve(&request, &shown, output),
        Command::Draw { request } => return solve::draw(&request, output),
        Command::Check {
            problem,
            solution,
            settings,
            layout,
        } => {
            let verdict = check::run(&problem, &solution, &layout, &settings.options(None)?)?;
            output.write(|out| writeln!(out, "{verdict}"))?;
        }
        Command::Convert { file, to, layout } => {
            let (problem, _) = input::problem(&file, &layout, &mut Progress::new())?;
            let format = to.unwrap_or_else(|| Format::of(path.as_deref()));
            output.write(|out| {
                with_type!(problem, |problem| match format {
                    Format::Dimacs => write_problem::write(problem, out),
                    Format::Mps => mps::write(problem, out),
                })
            })?;
        }
        Command::Generate(arguments) => write_generated(&arguments, output)?,
        Command::Options => output.write(|out| manual::write_options(out))?,
        Command::Manual => output.write(|out| manual::write_man_page(Arguments::command(), out))?,
        Command::Completions { shell } => {
            // The generator panics if a write fails, so it writes to memory.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "mcflow", &mut script);
            output.write(|out| out.write_all(&script))?;
        }
    }
    Ok(Exit::Success)
}

fn write_generated(arguments: &generate::Arguments, output: Output) -> Result {
    let mut bad_parameter = None;
    let written = output.write(|out| match generate::run(arguments, out) {
        Ok(()) => Ok(()),
        Err(generate::Error::Io(error)) => Err(error),
        Err(generate::Error::Parameter(cause)) => {
            bad_parameter = Some(Failure::usage(cause));
            Err(std::io::ErrorKind::InvalidInput.into())
        }
    });
    bad_parameter.map_or(written, Err)
}
