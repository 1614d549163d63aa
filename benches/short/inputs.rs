//! The inputs of each row.

use kleene_bench::Rng;
use regex::Regex;

use crate::fields::{self, spoil};
use crate::text::{self, CYRILLIC, DIGITS, GREEK, HAN, HEX, LOWER};

const LOWER_OR_DIGIT: &[u8] = b"abcdefghijklmnopqrstuvwxyz0123456789";
const NAME_TAIL: &[u8] = b"abcdefghijklmnopqrstuvwxyz0123456789_";

/// Makes `count` inputs and spoils one in ten, at random so that the answers have no rhythm.
pub fn generate(
    rng: &mut Rng,
    count: usize,
    input: fn(&mut Rng) -> String,
    oracle: &Regex,
) -> Vec<&'static str> {
    let next = |_| {
        let text = input(rng);
        assert!(oracle.is_match(&text), "{text:?} should match {oracle}");
        if rng.one_in(10) { spoil(rng, &text, oracle) } else { text }
    };
    fields::in_one_buffer(&(0..count).map(next).collect::<Vec<_>>())
}

pub fn mac(rng: &mut Rng) -> String {
    rng.joined(":", 6..=6, |rng| rng.word(HEX, 2..=2)).to_uppercase()
}

pub fn email(rng: &mut Rng) -> String {
    let separator = rng.pick(&[".", "_", "+", "-"]);
    let user = rng.joined(separator, 1..=2, |rng| rng.word(LOWER_OR_DIGIT, 3..=9));
    let domain = rng.word(LOWER, 3..=12);
    format!("{user}@{domain}.{}", rng.pick(&["com", "org", "net", "io", "de", "co.uk"]))
}

pub fn number(rng: &mut Rng) -> String {
    let mut number = String::from(if rng.one_in(4) { "-" } else { "" });
    if rng.one_in(8) {
        number += "0";
    } else {
        number += &(rng.word(&DIGITS[1..], 1..=1) + &rng.word(DIGITS, 0..=7));
    }
    if rng.one_in(2) {
        number += &format!(".{}", rng.word(DIGITS, 1..=8));
    }
    if rng.one_in(5) {
        number += rng.pick(&["e", "E", "e+", "e-", "E-"]);
        number += &rng.word(DIGITS, 1..=2);
    }
    number
}

pub fn user_name(rng: &mut Rng) -> String {
    rng.word(LOWER, 1..=1) + &rng.word(NAME_TAIL, 2..=31)
}

pub fn keyword(rng: &mut Rng) -> String {
    let keywords = [
        "as", "async", "await", "break", "const", "continue", "crate", "dyn", "else", "enum",
        "extern", "false", "fn", "for", "if", "impl", "in", "let", "loop", "match", "mod", "move",
        "mut", "pub", "ref", "return", "self", "Self", "static", "struct", "super", "trait",
        "true", "type", "unsafe", "use", "where", "while",
    ];
    rng.pick(&keywords).into()
}

/// Half are ASCII. The rest are Cyrillic, Greek, Chinese or accented Latin, some with a suffix.
pub fn identifier(rng: &mut Rng) -> String {
    let stem = match rng.number(1..=8) {
        1 => rng.word_in(CYRILLIC, 3..=12),
        2 => rng.word_in(GREEK, 3..=12),
        3 => rng.word_in(HAN, 2..=5),
        4 => rng.word(LOWER, 1..=6) + &rng.word_in('à'..='ö', 1..=1) + &rng.word(LOWER, 1..=6),
        _ => rng.word(LOWER, 1..=1) + &rng.word(NAME_TAIL, 2..=15),
    };
    if rng.one_in(4) { format!("{stem}_{}", rng.number(0..=99)) } else { stem }
}

pub fn hex_colour(rng: &mut Rng) -> String {
    let length = if rng.one_in(4) { 3 } else { 6 };
    format!("#{}", rng.word(b"0123456789abcdefABCDEF", length..=length))
}

/// Mostly ASCII, as the input of `\d` is in practice; one in twenty has Arabic-Indic digits.
pub fn unicode_date(rng: &mut Rng) -> String {
    if rng.one_in(20) {
        [4, 2, 2].map(|length| rng.word_in('\u{660}'..='\u{669}', length..=length)).join("-")
    } else {
        text::date(rng)
    }
}

pub fn semver(rng: &mut Rng) -> String {
    let release = [3, 40, 120].map(|most| rng.number(0..=most).to_string()).join(".");
    if rng.one_in(4) {
        format!("{release}-{}.{}", rng.pick(&["alpha", "beta", "rc"]), rng.number(1..=12))
    } else {
        release
    }
}

pub fn slug(rng: &mut Rng) -> String {
    rng.joined("-", 1..=6, |rng| rng.word(LOWER_OR_DIGIT, 2..=9))
}

pub fn host_name(rng: &mut Rng) -> String {
    let label = |rng: &mut Rng| rng.joined("-", 1..=2, |rng| rng.word(LOWER_OR_DIGIT, 2..=7));
    format!("{}.{}", rng.joined(".", 1..=3, label), rng.word(LOWER, 2..=4))
}

pub fn http_method(rng: &mut Rng) -> String {
    let methods = ["GET", "HEAD", "POST", "PUT", "DELETE", "CONNECT", "OPTIONS", "TRACE", "PATCH"];
    rng.pick(&methods).into()
}

pub fn pair(rng: &mut Rng) -> String {
    rng.joined(",", 2..=2, |rng| {
        if rng.one_in(8) { rng.word_in(CYRILLIC, 2..=12) } else { rng.word(NAME_TAIL, 2..=20) }
    })
}
