//! The command line's grammar, which also yields the help, the man page and the completions.

use crate::Options;
use crate::cli::failure::{Failure, Result};
use crate::formats::generate;
use crate::formats::table::{Hints, Labels, Mark};
use clap::builder::PossibleValuesParser;
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};
use encoding_rs::Encoding;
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
The answer to a DIMACS problem:
  s VALUE           The least cost; or s infeasible, s unbounded, s stopped
  f TAIL HEAD FLOW  The flow on each arc, in input order
  d NODE POTENTIAL  With --proof: the potentials that prove the optimum
  k NODE            With --proof: a node set that cannot be balanced
  r ARC             With --proof: an unlimited cycle of negative cost

A table of arcs has the columns from, to and cost, and perhaps capacity and lower.
A table of nodes has the columns node and supply, or node and demand.

Examples:
  mcflow solve arcs.csv --nodes nodes.csv -o flows.csv
  mcflow solve --matrix profits.csv --set maximize=on
  mcflow solve model.mps --value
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
    /// Solve a problem and print the answer
    #[command(after_help = SOLVE)]
    Solve {
        #[command(flatten)]
        request: Request,
        #[command(flatten)]
        shown: Shown,
    },
    /// Verify a solution, from mcflow or another solver
    #[command(after_help = CHECK)]
    Check {
        /// The problem, or - for standard input
        #[arg(value_hint = ValueHint::FilePath)]
        problem: PathBuf,
        /// The DIMACS solution or the table with flows, or - for standard input
        #[arg(value_hint = ValueHint::FilePath)]
        solution: PathBuf,
        #[command(flatten)]
        settings: Settings,
        #[command(flatten)]
        layout: Layout,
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
        #[command(flatten)]
        layout: Layout,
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
    /// The problem: DIMACS, RELAX4.INP, CSV or MPS; may be gzipped; - is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub(crate) file: PathBuf,
    /// The method that solves
    #[arg(long, value_name = "NAME", value_parser = algorithms(), ignore_case = true)]
    algorithm: Option<String>,
    #[command(flatten)]
    settings: Settings,
    #[command(flatten)]
    pub(crate) layout: Layout,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct Shown {
    /// Print the objective alone, as a bare number
    #[arg(long, conflicts_with_all = ["paths", "proof"])]
    pub(crate) value: bool,
    /// Print the paths and cycles that the flow takes, in place of the flow on each arc
    #[arg(long, conflicts_with = "proof")]
    pub(crate) paths: bool,
    /// Also print the proof: potentials, a node set or a cycle
    #[arg(long)]
    pub(crate) proof: bool,
    /// Also print the method, its times and its counts, as comments
    #[arg(long)]
    pub(crate) stats: bool,
}

#[derive(Args)]
#[command(next_help_heading = "CSV files")]
pub(crate) struct Layout {
    /// The table of supplies or demands that goes with a table of arcs
    #[arg(long, value_name = "NODES", value_hint = ValueHint::FilePath)]
    pub(crate) nodes: Option<PathBuf>,
    /// The problem is a matrix of costs, whose rows and columns are to be paired
    #[arg(long, conflicts_with = "nodes")]
    pub(crate) matrix: bool,
    /// What has labels in the matrix, where numbers leave that open
    #[arg(long, value_name = "WHAT", requires = "matrix", ignore_case = true)]
    labels: Option<Labels>,
    /// The decimal mark, where numbers such as 1,234 leave that open
    #[arg(long, value_name = "MARK", ignore_case = true)]
    decimal: Option<Mark>,
    /// The code page of a table that is not in Unicode, such as windows-1251
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    encoding: Option<&'static Encoding>,
}

impl Layout {
    pub(crate) fn hints(&self) -> Hints {
        Hints {
            encoding: self.encoding,
            decimal: self.decimal,
            labels: self.labels,
        }
    }
}

fn encoding(name: &str) -> std::result::Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(name.as_bytes())
        .ok_or("give a name such as windows-1250, koi8-r, shift_jis or macintosh")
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
