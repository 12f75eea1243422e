//! The list of options and the man page, made from the options table and the grammar.

use crate::{OptionInfo, Options};
use clap::{Arg, Command};
use std::io::{self, Write};

const DESCRIPTION: &str = "mcflow minimises the sum of cost times flow, with lower <= flow <= upper on each arc and \
outflow minus inflow equal to the supply at each node. A problem file has one line 'p min NODES ARCS', \
a line 'n NODE SUPPLY' for each node with a supply, and a line 'a TAIL HEAD LOWER UPPER COST' for each arc. \
Nodes count from 1, a demand is a negative supply, an upper bound may be 'inf', and comments start with 'c'.";

/// Says which values an option takes, and when.
fn conditions(option: &OptionInfo) -> String {
    let needs = option
        .algorithm()
        .map(|name| format!("; needs algorithm={name}"));
    format!(
        "Takes {}; default {}{}",
        option.values(),
        option.default_value(),
        needs.unwrap_or_default()
    )
}

pub(crate) fn write_options(out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "Options, for --set NAME=VALUE:")?;
    for option in Options::table() {
        writeln!(
            out,
            "\n{}\n    {}\n    {}",
            option.name(),
            option.help(),
            conditions(option)
        )?;
    }
    Ok(())
}

/// One page holds every command, so that `man mcflow` needs no others.
pub(crate) fn write_man_page(mut program: Command, out: &mut dyn Write) -> io::Result<()> {
    program.build();
    writeln!(
        out,
        ".TH MCFLOW 1 \"\" \"mcflow {}\" \"User Commands\"\n.nh\n.ad l",
        env!("CARGO_PKG_VERSION")
    )?;
    writeln!(out, ".SH NAME\nmcflow \\- {}", about(&program))?;
    writeln!(
        out,
        ".SH SYNOPSIS\n.B mcflow\n.I COMMAND\n.RI [ ARGUMENT ]..."
    )?;
    writeln!(out, ".SH DESCRIPTION\n{}\n.SH COMMANDS", roff(DESCRIPTION))?;
    for command in program
        .get_subcommands_mut()
        .filter(|command| command.get_name() != "help")
    {
        write_command(command, out)?;
    }
    writeln!(
        out,
        ".SH OPTIONS\nThese are set with\n.BR \"\\-\\-set NAME=VALUE\" ."
    )?;
    for option in Options::table() {
        write_entry(
            option.name(),
            &format!("{}. {}.", option.help(), conditions(option)),
            out,
        )?;
    }
    for section in program
        .get_after_help()
        .unwrap_or_default()
        .to_string()
        .split("\n\n")
    {
        let (title, body) = section.split_once(":\n").unwrap_or_default();
        writeln!(
            out,
            ".SH {}\n.nf\n{}\n.fi",
            title.to_uppercase(),
            roff(body)
        )?;
    }
    Ok(())
}

fn write_command(command: &mut Command, out: &mut dyn Write) -> io::Result<()> {
    let usage = command.render_usage().to_string();
    writeln!(
        out,
        ".SS {}\n{}.",
        roff(usage.trim_start_matches("Usage: ")),
        about(command)
    )?;
    for argument in command
        .get_arguments()
        .filter(|argument| argument.get_id() != "help")
    {
        write_entry(&argument.to_string(), &describe(argument), out)?;
    }
    for family in command.get_subcommands() {
        write_entry(
            family.get_name(),
            &family.get_about().unwrap_or_default().to_string(),
            out,
        )?;
    }
    match command.get_after_help() {
        Some(text) => writeln!(out, ".PP\n.nf\n{}\n.fi", roff(&text.to_string())),
        None => Ok(()),
    }
}

fn describe(argument: &Arg) -> String {
    let mut text = argument.get_help().unwrap_or_default().to_string();
    let values = argument.get_possible_values();
    if argument.get_action().takes_values() && !values.is_empty() {
        let names: Vec<&str> = values.iter().map(|value| value.get_name()).collect();
        text += &format!(": {}", names.join(", "));
    }
    if let Some(short) = argument.get_short() {
        text += &format!(" (also -{short})");
    }
    text
}

fn write_entry(term: &str, text: &str, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, ".TP\n\\fB{}\\fR\n{}", roff(term), roff(text))
}

fn about(command: &Command) -> String {
    roff(&command.get_about().unwrap_or_default().to_string())
}

/// Text that roff shows as it is. No line may start with a full stop.
fn roff(text: &str) -> String {
    text.replace('\\', "\\e")
        .replace('-', "\\-")
        .replace('\'', "\\(aq")
}
