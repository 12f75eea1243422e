//! The command line's grammar, which also yields the help, the man page and the completions.

use crate::Options;
use crate::cli::failure::{Failure, Result};
use crate::formats::generate;
use clap::builder::PossibleValuesParser;
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};
use std::path::{Path, PathBuf};

const OVERVIEW: &str = "\
Examples:
  mcflow solve problem.min                    Print the least cost and the flows
  mcflow solve problem.min --proof -o answer  Save them with their proof
  mcflow check problem.min answer             Verify any solver's answer
  mcflow generate netgen | mcflow solve -     Solve a random problem

Exit codes:
  0 optimal or done   1 bad input or failure   2 wrong usage
  3 infeasible        4 unbounded              5 stopped";

const SOLVE: &str = "\
Output:
  s VALUE           The least cost; or s infeasible, s unbounded, s stopped
  f TAIL HEAD FLOW  The flow on each arc, in input order
  d NODE POTENTIAL  With --proof: the potentials that prove the optimum
  k NODE            With --proof: a node set that cannot be balanced
  r ARC             With --proof: an unlimited cycle of negative cost

Examples:
  mcflow solve problem.min.gz --stats -o answer
  mcflow solve problem.min --algorithm simplex --set time-limit=60";

const CHECK: &str = "\
Examples:
  mcflow check problem.min answer
  other-solver < problem.min | mcflow check problem.min -";

const CONVERT: &str = "\
Examples:
  mcflow convert RELAX4.INP -o problem.min
  mcflow convert problem.min -o problem.mps";

const DRAW: &str = "\
Examples:
  mcflow draw problem.min | dot -Tsvg > problem.svg";

/// Minimum-cost network flow, with a proof of each answer
#[derive(Parser)]
#[command(name = "mcflow", version, after_help = OVERVIEW)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
    /// Write to this file, which is replaced only once the output is whole
    #[arg(short, long, global = true, value_name = "OUT", value_hint = ValueHint::FilePath, display_order = 200)]
    pub(crate) output: Option<PathBuf>,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Solve a problem and print a DIMACS solution
    #[command(after_help = SOLVE)]
    Solve {
        #[command(flatten)]
        request: Request,
        /// Also print the proof: potentials, a node set or a cycle
        #[arg(long)]
        proof: bool,
        /// Also print the method, its times and its counts, as comments
        #[arg(long)]
        stats: bool,
    },
    /// Verify a solution, from mcflow or another solver
    #[command(after_help = CHECK)]
    Check {
        /// The problem, or - for standard input
        #[arg(value_hint = ValueHint::FilePath)]
        problem: PathBuf,
        /// The DIMACS solution, or - for standard input
        #[arg(value_hint = ValueHint::FilePath)]
        solution: PathBuf,
        #[command(flatten)]
        settings: Settings,
    },
    /// Write a problem as plain DIMACS, or as MPS for an LP solver
    #[command(after_help = CONVERT)]
    Convert {
        /// The problem, or - for standard input
        #[arg(value_hint = ValueHint::FilePath)]
        file: PathBuf,
        /// The format to write; without it, an OUT that ends in .mps gets MPS
        #[arg(long, value_name = "FORMAT", ignore_case = true)]
        to: Option<Format>,
    },
    /// Solve a small problem and draw the answer in Graphviz's DOT language
    #[command(after_help = DRAW)]
    Draw {
        #[command(flatten)]
        request: Request,
    },
    /// Write a seeded random problem in the DIMACS format
    Generate(generate::Arguments),
    /// List the options that --set takes
    Options,
    /// Print the man page, in roff
    Manual,
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub(crate) struct Request {
    /// The problem: DIMACS min, max or asn, or RELAX4.INP; may be gzipped; - is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub(crate) file: PathBuf,
    /// The method that solves
    #[arg(long, value_name = "NAME", value_parser = algorithms(), ignore_case = true)]
    algorithm: Option<String>,
    #[command(flatten)]
    settings: Settings,
}

impl Request {
    pub(crate) fn options(&self) -> Result<Options> {
        self.settings.options(self.algorithm.as_deref())
    }
}

fn algorithms() -> PossibleValuesParser {
    let row = Options::table()
        .iter()
        .find(|row| row.name() == "algorithm");
    let names = row.map(|row| row.values()).unwrap_or_default();
    PossibleValuesParser::new(names.split('|').map(String::from))
}

#[derive(Args)]
pub(crate) struct Settings {
    /// Set an option; 'mcflow options' lists them
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,
}

impl Settings {
    pub(crate) fn options(&self, algorithm: Option<&str>) -> Result<Options> {
        let mut options: Options = self.set.join(" ").parse().map_err(Failure::usage)?;
        if let Some(name) = algorithm {
            options.set("algorithm", name).map_err(Failure::usage)?;
        }
        options.validate().map_err(Failure::usage)?;
        Ok(options)
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Format {
    Dimacs,
    Mps,
}

impl Format {
    pub(crate) fn of(path: Option<&Path>) -> Format {
        match path.and_then(Path::extension) {
            Some(extension) if extension.eq_ignore_ascii_case("mps") => Format::Mps,
            _ => Format::Dimacs,
        }
    }
}
