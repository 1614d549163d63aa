//! logos as the oracle. `KLEENE_SEED` asks for other random lexers.
#![cfg(test)]

#[path = "../../oracle/src/choices.rs"]
#[allow(dead_code, reason = "no tape is used")]
mod choices;

/// These pass on Kleene too, so they say what both do.
mod as_in_logos {
    include!(concat!(env!("OUT_DIR"), "/renamed.rs"));
}

use choices::Choices;

type Lexing = fn(&[u8], bool) -> Vec<String>;

const PIECES: &[&str] = &[
    "a",
    "b",
    "k",
    "ab",
    "abc",
    "abababa",
    "0",
    "12",
    ".",
    "_",
    " ",
    "-",
    "\n",
    "\r",
    "\"",
    "\\",
    "/*",
    "*/",
    "é",
    "è",
    "я",
    "ß",
    "α",
    "日",
    "本",
    "😀",
    "😁",
    "\u{212A}",
    "\u{10FFFF}",
];

fn input(choices: &mut Choices<'_>, is_text: bool) -> Vec<u8> {
    let mut input = Vec::new();
    for _ in 0..choices.below(30) {
        match choices.below(6) {
            0 if !is_text => input.push(choices.pick(&[0, 0x80, 0xA9, 0xC3, 0xFF])),
            1 => input.extend(choices.pick(PIECES).repeat(choices.below(20)).bytes()),
            _ => input.extend(choices.pick(PIECES).bytes()),
        }
    }
    input
}

#[test]
fn random_lexers_give_the_same_tokens_and_errors() {
    let cases: &[(&[&str], bool, [Lexing; 2])] = include!(concat!(env!("OUT_DIR"), "/lexers.rs"));
    let choices = &mut Choices::Seed(1);
    for &(rules, is_text, [ours, theirs]) in cases {
        for _ in 0..500 {
            let input = input(choices, is_text);
            let context = format!("{rules:?} on \"{}\"", input.escape_ascii());
            assert_eq!(ours(&input, false), theirs(&input, false), "{context}");
            // logos waits for one more byte after some tokens that none could change.
            let (ours, theirs) = (ours(&input, true), theirs(&input, true));
            assert!(ours.starts_with(&theirs), "partial: {context}");
        }
    }
}
