use super::printed;
use crate::formats::text::number::Number::{Integer, Real};
use crate::formats::text::number::{leading_digits, leading_number, parse};
use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

#[test]
fn whole_numbers_are_exact_in_every_spelling() {
    for (text, value) in [
        ("+4", 4),
        ("4.000000", 4),
        ("4.", 4),
        ("004", 4),
        ("5.0E+01", 50),
        ("0.5D+02", 50),
        (".5d2", 50),
        ("500e-1", 50),
        ("-0.0", 0),
        ("0e999999", 0),
        ("9007199254740993.000000", (1 << 53) + 1),
        ("9.007199254740993E15", (1 << 53) + 1),
        ("-9223372036854775808", i64::MIN),
        ("1.00000000000000000000000000000000000000000000000000", 1),
    ] {
        assert_eq!(parse(text.as_bytes()), Ok(Integer(value)), "{text}");
    }
}

#[test]
fn other_numbers_are_doubles_or_refused() {
    for (text, value) in [
        ("0.1", 0.1),
        ("-2.5D-3", -0.0025),
        ("1e30", 1e30),
        ("+Inf", f64::INFINITY),
    ] {
        assert_eq!(parse(text.as_bytes()), Ok(Real(value)), "{text}");
    }
    for text in [
        "9223372036854775808",
        "-9223372036854775809",
        &"9".repeat(400),
    ] {
        assert_eq!(
            parse(text.as_bytes()),
            Err("does not fit 64 bits"),
            "{text}"
        );
    }
    for text in ["1e400", "1e-400", "1e99999999999"] {
        assert_eq!(
            parse(text.as_bytes()),
            Err("is outside the range of a double"),
            "{text}"
        );
    }
    for text in [
        "nan", "-", ".", "e5", "1e", "1.2.3", "0x10", "--1", "1-", "4x", "1_000",
    ] {
        assert_eq!(parse(text.as_bytes()), Err("is not a number"), "{text}");
    }
}

#[test]
fn the_word_tricks_agree_with_the_standard_library() {
    let mut random = SmallRng::seed_from_u64(1);
    let edges = (0..19).flat_map(|power| [10i64.pow(power) - 1, 10i64.pow(power)]);
    let drawn: Vec<i64> = (0..20_000)
        .map(|_| random.random::<i64>() >> random.random_range(0..64))
        .collect();
    // Every value of each half of the printer's word.
    let halves = (0..10_000).map(|half| half * 10_001);
    for value in edges.chain(drawn).chain(halves) {
        assert_eq!(printed(|out| out.field(value).end()), format!(" {value}\n"));
        let mut text = value.unsigned_abs().to_string().into_bytes();
        let length = text.len();
        let stop =
            std::iter::repeat_with(|| random.random::<u8>()).find(|byte| !byte.is_ascii_digit());
        text.extend(stop.into_iter().chain(random.random::<[u8; 8]>()));
        if length <= 18 {
            assert_eq!(leading_digits(&text), Some((value.abs(), length)));
        }
        assert_eq!(leading_digits(&text[length..]), None);
    }
}

#[test]
fn the_short_cut_agrees_with_the_full_parser() {
    let mut random = SmallRng::seed_from_u64(2);
    for _ in 0..20_000 {
        let sign = if random.random() { "-" } else { "" };
        let places = random.random_range(1..=18);
        let [before, after] =
            [(); 2].map(|()| random.random::<u64>() >> random.random_range(5..64));
        let text = format!("{sign}{before}.{after:0places$}");
        let short_cut = leading_number(format!("{text}\n        ").as_bytes());
        assert_eq!(
            short_cut,
            Some((parse(text.as_bytes()).unwrap(), text.len())),
            "{text}"
        );
    }
}

#[test]
fn printed_numbers_have_all_their_digits() {
    let line = printed(|out| {
        out.field(-0.0)
            .field(1e21)
            .field(2.5e-7)
            .field(1i128 << 70)
            .padded(-3, 4)
            .end()
    });
    assert_eq!(
        line,
        " 0 1000000000000000000000 0.00000025 1180591620717411303424   -3\n"
    );
}
