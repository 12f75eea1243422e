//! Seeded mutations of valid inputs. `MCFLOW_FUZZ_ROUNDS` makes the run longer.

use super::{Pieces, gzip, plain, read_in_pieces, utf16};
use crate::formats::dimacs::{claim, read_solution};
use crate::formats::problem::{Stored, Typed, with_type};
use crate::formats::{self, Dialect, Error};
use crate::{Claim, Options};
use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};

const PROBLEMS: [&str; 5] = [
    "c x\np min 4 5\nn 1 4\nn 4 -4\na 1 2 0 4 2\na 1 2 1 2 -1\na 2 3 0 inf 1\na 3 4 -2 9 3\na 2 4 0 -1 7\n",
    "p min 3 2\r\nn 0 0.5\r\nn 2 -5D-1\r\na 0 1 0 1.5 2.25\r\na 1 2 0 1e3 -1\r\n",
    "p max 3 3\nn 1 s\nn 3 t\na 1 2 5\na 1 2 1\na 2 3 4\n",
    "p asn 4 3\nn 1\nn 2\na 1 3 5\na 1 4 6\na 2 3 7\n",
    "       3       2\n       1       2-123456799999999\n2,3,5,10\n       4\n\n      -4\n",
];
const SOLUTIONS: [&str; 4] = [
    "s 18\nf 1 2 2\nf 1 2 2\nf 2 3 4\nf 3 4 4\nf 2 4 0\nd 1 6\nd 2 4\nd 3 3\nd 4 0\n",
    "s 4\nf 2 3 4\nf 1 2 3\nf 1 2 1\n",
    "s infeasible\nk 1\nk 2\n",
    "s unbounded\nr 1\nr 3\n",
];
const SPLICES: &str = "0|1|-1|2|.|.5|e|D+9|e308|e-330|-|+| |        |\t|\r|\n|\0|,|=|inf|nan|\u{feff}|\u{a0}|a|n|p|c|s|t|f|d|\
2147483647|-2147483648|9007199254740993|9223372036854775807|-9223372036854775808|79228162514264337593543950336|\
-170141183460469231731687303715884105728";

/// Calls `test` on mutants of `seeds`. It says whether the mutant was accepted.
fn fuzz(seeds: &[&str], mut test: impl FnMut(Vec<u8>, &mut SmallRng) -> bool) {
    let rounds = std::env::var("MCFLOW_FUZZ_ROUNDS").map_or(5000, |text| text.parse().unwrap());
    let splices: Vec<&str> = SPLICES.split('|').collect();
    let mut accepted = 0u64;
    for round in 0..rounds {
        let random = &mut SmallRng::seed_from_u64(round);
        let mut bytes = seeds.choose(random).unwrap().as_bytes().to_vec();
        for _ in 0..random.random_range(1..4) {
            mutate(&mut bytes, &splices, random);
        }
        let shown = ShownOnPanic(bytes.escape_ascii().to_string());
        accepted += u64::from(test(bytes, random));
        drop(shown);
    }
    assert!(
        (rounds / 100..rounds).contains(&accepted),
        "{accepted} of {rounds} were accepted"
    );
}

struct ShownOnPanic(String);

impl Drop for ShownOnPanic {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("the mutant: {}", self.0);
        }
    }
}

fn mutate(bytes: &mut Vec<u8>, splices: &[&str], random: &mut SmallRng) {
    let start = random.random_range(0..=bytes.len());
    let longest = if random.random_bool(0.8) { 1 } else { 24 };
    let end = bytes.len().min(start + random.random_range(0..=longest));
    let replacement = match random.random_range(0..12) {
        0 => return bytes.truncate(start),
        1 => vec![random.random()],
        2 => Vec::new(),
        3 => bytes[start..end].repeat(2),
        _ => splices.choose(random).unwrap().as_bytes().to_vec(),
    };
    bytes.splice(start..end, replacement);
}

#[test]
fn any_problem_file_is_read_or_refused_with_its_line() {
    fuzz(&PROBLEMS, |mut bytes, random| {
        match random.random_range(0..40) {
            0 => bytes = gzip(bytes),
            1 => bytes = utf16(&String::from_utf8_lossy(&bytes), u16::to_le_bytes),
            _ => {}
        }
        if !bytes.first().is_some_and(u8::is_ascii_alphanumeric) && random.random_bool(0.3) {
            mutate(&mut bytes, &["\0"], random);
        }
        let dialect = *[Dialect::Mcflow, Dialect::Mcflow, Dialect::Cs2]
            .choose(random)
            .unwrap();
        let source = Pieces {
            bytes: &bytes,
            piece: random.random_range(1..100),
        };
        let problem = match formats::read(source, dialect) {
            Ok((problem, _)) if problem.nodes < 1000 => problem,
            Ok(_) | Err(Error::Io(_)) => return false,
            Err(error) => {
                assert!(
                    matches!(error, Error::Malformed { line: 1.., .. }),
                    "{error}"
                );
                return false;
            }
        };
        // What the reader accepts, the library accepts, and the writer keeps.
        let untimed = Options::default();
        with_type!(problem, |problem| {
            let _ = crate::check(&problem.network, Claim::Infeasible(&[]), &untimed).unwrap();
        });
        let text = plain(&problem);
        let again = read_in_pieces(text.as_bytes(), usize::MAX).unwrap().0;
        assert_eq!(numbers(&again), numbers(&text));
        true
    });
}

#[test]
fn the_fast_paths_agree_with_the_tolerant_one() {
    fuzz(&PROBLEMS[..4], |bytes, _| {
        let text = String::from_utf8_lossy(&bytes);
        // An indented line is never clean, and a wide blank before a number stops its short cut.
        let hindered = text.replace("\na", "\n a").replace(' ', "\u{a0}");
        let [fast, tolerant] = [&*text, &hindered].map(|text| {
            formats::read(text.as_bytes(), Dialect::Mcflow)
                .ok()
                .map(|read| read.0)
        });
        let is_dimacs = text.starts_with(['c', 'p']) && !text.contains('\0');
        assert!(!is_dimacs || fast == tolerant);
        fast.is_some()
    });
}

/// The numbers of a file. A double's spelling may change once it is read as an integer.
fn numbers(text: &str) -> Vec<f64> {
    text.split_whitespace()
        .filter_map(|field| field.parse().ok())
        .collect()
}

#[test]
fn any_solution_file_is_judged_or_refused() {
    fn judge<T: Stored>(
        problem: &Typed<T>,
        mut listing: read_solution::Listing,
    ) -> Result<(), Error> {
        let flow = claim::flows(problem, &mut listing, false)?;
        let potential = claim::potentials(problem, &listing)?;
        let objective = claim::objective(problem, &listing);
        for claim in [
            Claim::Optimal {
                flow: &flow,
                potential: potential.as_deref(),
                objective,
            },
            Claim::Infeasible(&claim::cut(problem, &listing)?),
            Claim::Unbounded(&claim::cycle(problem, &listing)?),
        ] {
            let _ = crate::check(&problem.network, claim, &Options::default()).unwrap();
        }
        Ok(())
    }
    fuzz(&SOLUTIONS, |bytes, random| {
        let text = PROBLEMS[..3].choose(random).unwrap();
        let (mut problem, _) = formats::read(text.as_bytes(), Dialect::Mcflow).unwrap();
        let Ok(listing) = read_solution::read(&bytes[..], |_| false) else {
            return false;
        };
        if listing.first_real_line.is_some() {
            problem.make_real().unwrap();
        }
        with_type!(problem, |problem| judge(problem, listing).is_ok())
    });
}

#[test]
fn any_options_text_is_taken_or_refused_by_name() {
    let seeds: Vec<String> = Options::table()
        .iter()
        .map(|option| format!("threads=2 {}={}", option.name(), option.default_value()))
        .collect();
    fuzz(
        &seeds.iter().map(String::as_str).collect::<Vec<_>>(),
        |bytes, _| match String::from_utf8_lossy(&bytes)
            .parse::<Options>()
            .and_then(|options| options.validate())
        {
            Ok(()) => true,
            Err(error) => {
                assert!(
                    matches!(&error, crate::Error::Option(cause) if cause.contains('\'')),
                    "{error}"
                );
                false
            }
        },
    );
}
