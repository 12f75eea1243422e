//! The `mcflow` program.

use clap::Parser;
use mcflow::{Network, Options, Outcome};
use std::io::{BufWriter, Read, Write};
use std::path::PathBuf;
use std::process::ExitCode;

#[derive(Parser)]
enum Command {
    /// Solve a DIMACS file of integers
    Solve {
        file: PathBuf,
        #[arg(long)]
        algorithm: Option<String>,
        #[arg(long)]
        set: Vec<String>,
        #[arg(long)]
        proof: bool,
        #[arg(long)]
        stats: bool,
    },
}

fn main() -> Result<ExitCode, Box<dyn std::error::Error>> {
    let Command::Solve {
        file,
        algorithm,
        set,
        proof,
        stats,
    } = Command::parse();
    let mut options: Options = set.join(" ").parse()?;
    if let Some(name) = algorithm {
        options.set("algorithm", &name)?;
    }
    let mut text = String::new();
    match file.to_str() {
        Some("-") => std::io::stdin().read_to_string(&mut text)?,
        _ => std::fs::File::open(file)?.read_to_string(&mut text)?,
    };
    let (mut tail, mut head, mut supply) = (Vec::new(), Vec::new(), Vec::new());
    let (mut lower, mut upper, mut cost) = (Vec::new(), Vec::new(), Vec::new());
    for line in text.lines() {
        match line.split_ascii_whitespace().collect::<Vec<_>>()[..] {
            ["p", _, nodes, _] => supply = vec![0i64; nodes.parse()?],
            ["n", node, amount, ..] => supply[node.parse::<usize>()? - 1] = amount.parse()?,
            ["a", from, to, least, most, price, ..] => {
                tail.push(from.parse()?);
                head.push(to.parse()?);
                lower.push(least.parse()?);
                upper.push(if most == "inf" {
                    i64::MAX
                } else {
                    most.parse()?
                });
                cost.push(price.parse()?);
            }
            _ => {}
        }
    }
    let network = Network {
        nodes: supply.len(),
        base: 1,
        tail: &tail,
        head: &head,
        lower: lower.iter().any(|&bound| bound != 0).then_some(&lower),
        upper: Some(&upper),
        cost: &cost,
        supply: Some(&supply),
    };
    let answer = mcflow::solve(&network, &options)?;
    let mut out = BufWriter::new(std::io::stdout().lock());
    if stats {
        writeln!(out, "c method {}", answer.statistics.method())?;
        for (phase, time) in answer.statistics.times() {
            writeln!(out, "c time {phase} {:.6}", time.as_secs_f64())?;
        }
        for (name, count) in answer.statistics.counts() {
            writeln!(out, "c count {name} {count}")?;
        }
    }
    let (code, word, letter, members) = match answer.outcome {
        Outcome::Optimal(solution) => {
            writeln!(out, "s {}", solution.objective())?;
            for (arc, flow) in solution.flows().enumerate() {
                writeln!(out, "f {} {} {flow}", tail[arc], head[arc])?;
            }
            for (node, potential) in (1..).zip(solution.potentials()).filter(|_| proof) {
                writeln!(out, "d {node} {potential}")?;
            }
            out.flush()?;
            return Ok(ExitCode::SUCCESS);
        }
        Outcome::Infeasible(witness) => (3, "infeasible", 'k', witness.members),
        Outcome::Unbounded(witness) => (4, "unbounded", 'r', witness.members),
        Outcome::Stopped => (5, "stopped", 'c', Vec::new()),
    };
    writeln!(out, "s {word}")?;
    for member in members.iter().filter(|_| proof) {
        writeln!(out, "{letter} {member}")?;
    }
    out.flush()?;
    Ok(ExitCode::from(code))
}
