//! A request: which algorithm runs, how, and for how long.

mod choices;
mod table;

pub(crate) use choices::*;

use crate::base::error::Error;
use std::str::FromStr;
use table::TABLE;

/// The settings of a solve, set by name. [`Options::table`] lists them.
///
/// ```
/// let mut options: mcflow::Options = "algorithm=simplex time-limit=5".parse()?;
/// options.set("pricing", "dantzig")?;
/// # Ok::<(), mcflow::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Options {
    pub(crate) algorithm: Algorithm,
    pub(crate) threads: usize,
    pub(crate) time_limit: f64,
    pub(crate) verbose: bool,
    pub(crate) balance: Balance,
    pub(crate) maximize: bool,
    pub(crate) column_generation: Sifting,

    pub(crate) pricing: Pricing,
    pub(crate) simplex_start: SimplexStart,

    pub(crate) scale_factor: u32,
    pub(crate) price_updates: bool,
    pub(crate) price_refinement: bool,
    pub(crate) arc_fixing: bool,
    pub(crate) fixing_threshold: u32,
    pub(crate) look_ahead: bool,
    pub(crate) ordering: NodeOrdering,

    pub(crate) auction: bool,
    pub(crate) capacity_scaling: CapacityScaling,

    pub(crate) interior_step: InteriorStep,
    pub(crate) preconditioner: Preconditioner,
    pub(crate) stopping_rule: StoppingRule,

    pub(crate) digit_base: u32,
    pub(crate) max_flow: MaxFlow,

    /// One bit for each row of the table that the caller has set.
    given: u64,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            algorithm: Algorithm::Auto,
            threads: 1,
            time_limit: f64::INFINITY,
            verbose: false,
            balance: Balance::Exact,
            maximize: false,
            column_generation: Sifting::Auto,

            pricing: Pricing::CandidateList,
            simplex_start: SimplexStart::Paths,

            scale_factor: 16,
            price_updates: true,
            price_refinement: true,
            arc_fixing: true,
            fixing_threshold: 16,
            look_ahead: true,
            ordering: NodeOrdering::Fifo,

            auction: false,
            capacity_scaling: CapacityScaling::Auto,

            interior_step: InteriorStep::PrimalDual,
            preconditioner: Preconditioner::Auto,
            stopping_rule: StoppingRule::Both,

            digit_base: 4,
            max_flow: MaxFlow::Auto,

            given: 0,
        }
    }
}

/// One row of the options table.
#[derive(Clone, Copy, Debug)]
pub struct OptionInfo {
    name: &'static str,
    /// The one algorithm that the option belongs to, if it is not general.
    only: Option<Algorithm>,
    help: &'static str,
    values: fn() -> String,
    read: fn(&Options) -> String,
    write: fn(&mut Options, &str) -> Option<()>,
}

impl OptionInfo {
    /// The name to set it by.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What it does, in one line.
    pub fn help(&self) -> &'static str {
        self.help
    }

    /// Its words joined by `|`, or its type and range.
    pub fn values(&self) -> String {
        (self.values)()
    }

    /// Its value when it is not set.
    pub fn default_value(&self) -> String {
        (self.read)(&Options::default())
    }

    /// The algorithm that must be named with it, or `None` if it works with all.
    pub fn algorithm(&self) -> Option<&'static str> {
        self.only.map(Algorithm::word)
    }
}

impl Options {
    /// Every option.
    pub fn table() -> &'static [OptionInfo] {
        TABLE
    }

    /// Sets one option. After an error the options are as they were.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), Error> {
        let Some(row) = TABLE.iter().position(|info| info.name == name) else {
            let nearest = TABLE
                .iter()
                .min_by_key(|info| edit_distance(name, info.name))
                .map_or("", |info| info.name);
            return Err(Error::Option(format!(
                "unknown option '{name}'; did you mean '{nearest}'?"
            )));
        };
        (TABLE[row].write)(self, value).ok_or_else(|| {
            Error::Option(format!(
                "option '{name}' cannot be '{value}'; it takes {}",
                TABLE[row].values()
            ))
        })?;
        self.given |= 1 << row;
        Ok(())
    }

    pub(crate) fn set_words(&mut self, text: &str) -> Result<(), Error> {
        text.split_whitespace().try_for_each(|word| {
            let (name, value) = word.split_once('=').ok_or_else(|| {
                Error::Option(format!("option '{word}' is not of the form name=value"))
            })?;
            self.set(name, value)
        })
    }

    /// Refuses an option that the chosen algorithm would ignore. A solve does this first.
    pub fn validate(&self) -> Result<(), Error> {
        let is_given = |name| {
            TABLE
                .iter()
                .position(|info| info.name == name)
                .is_some_and(|row| self.given >> row & 1 == 1)
        };
        if !self.arc_fixing && is_given("fixing-threshold") {
            return Err(Error::Option(
                "option 'fixing-threshold' needs arc-fixing=on".into(),
            ));
        }
        for (row, info) in TABLE.iter().enumerate() {
            if let Some(only) = info
                .only
                .filter(|&only| only != self.algorithm && self.given >> row & 1 == 1)
            {
                let (name, needed, chosen) = (info.name, only.word(), self.algorithm.word());
                return Err(Error::Option(format!(
                    "option '{name}' needs algorithm={needed}, not {chosen}"
                )));
            }
        }
        Ok(())
    }
}

/// Reads `name=value` words separated by white space. The last value of a name holds.
impl FromStr for Options {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let mut options = Options::default();
        options.set_words(text)?;
        Ok(options)
    }
}

/// The Levenshtein distance, ignoring case and all of `typed` past any name's length.
fn edit_distance(typed: &str, name: &str) -> usize {
    let mut row: Vec<usize> = (0..=name.len()).collect();
    for letter in typed.bytes().take(64) {
        let mut diagonal = row[0];
        row[0] += 1;
        for (place, wanted) in name.bytes().enumerate() {
            let replaced = diagonal + usize::from(!letter.eq_ignore_ascii_case(&wanted));
            diagonal = row[place + 1];
            row[place + 1] = replaced.min(diagonal + 1).min(row[place] + 1);
        }
    }
    row[name.len()]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn complaint(text: &str) -> String {
        text.parse::<Options>()
            .and_then(|options| options.validate())
            .unwrap_err()
            .to_string()
    }

    #[test]
    fn errors_name_the_word() {
        assert_eq!(
            complaint("timelimit=5"),
            "unknown option 'timelimit'; did you mean 'time-limit'?"
        );
        assert_eq!(
            complaint("simplex"),
            "option 'simplex' is not of the form name=value"
        );
        assert_eq!(
            complaint("pricing=block"),
            "option 'pricing' needs algorithm=simplex, not auto"
        );
        assert_eq!(
            complaint("algorithm=cost-scaling arc-fixing=off fixing-threshold=4"),
            "option 'fixing-threshold' needs arc-fixing=on"
        );
        for text in [
            "time-limit=-1",
            "time-limit=nan",
            "threads=0",
            "verbose=loud",
            "algorithm=",
        ] {
            assert!(complaint(text).contains("cannot be"), "{text}");
        }
    }

    #[test]
    fn every_default_can_be_set_again() {
        for info in TABLE {
            let mut options = Options::default();
            options.set(info.name, &info.default_value()).unwrap();
            assert_eq!(
                Options {
                    given: 0,
                    ..options
                },
                Options::default(),
                "{}",
                info.name
            );
        }
    }
}
