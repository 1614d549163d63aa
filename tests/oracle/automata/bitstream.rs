//! The engine for short lines, against the `regex` crate. The tests in `search.rs` check it too, but
//! few of their haystacks are ASCII.

use kleene_compiler::search::HaystackKind;
use kleene_oracle::{Choices, SearchSubject, exhaustive, for_all};
use kleene_runtime::regex::RegexParts;
use kleene_runtime::vector::Isa;

const LETTERS: &[u8] = b"aaabbc \n";

/// A pattern over few letters, so that random lines match it in many ways.
fn pattern(choices: &mut Choices, depth: usize) -> String {
    const ATOMS: [&str; 16] = [
        "a", "b", "ab", "abab", "[ab]", "[^a]", ".", r"\w", r"\s", "^", "$", "(?m:^)", "(?m:$)",
        r"\b", r"\B", r"\b{end}",
    ];
    const REPEATS: [&str; 13] =
        ["", "", "", "*", "+", "?", "*?", "+?", "??", "{2}", "{1,3}", "{0,2}?", "{2,}"];
    let part = |choices: &mut Choices| {
        let atom = match choices.below(if depth == 0 { 1 } else { 6 }) {
            3 => format!("({})", pattern(choices, depth - 1)),
            4 | 5 => format!("({}|{})", pattern(choices, depth - 1), pattern(choices, depth - 1)),
            _ => format!("(?:{})", choices.pick(&ATOMS)),
        };
        atom + choices.pick(&REPEATS)
    };
    (0..1 + choices.below(3)).map(|_| part(choices)).collect()
}

fn line(choices: &mut Choices, len: usize) -> Vec<u8> {
    (0..len).map(|_| choices.pick(LETTERS)).collect()
}

pub fn subject(pattern: &str) -> SearchSubject {
    // The optional group needs tags, so the program is kept however slow it is for `is_match`.
    SearchSubject::new(&format!("(?:{pattern})(~)?"), HaystackKind::Text, None).unwrap()
}

#[test]
fn random_patterns_agree_with_regex_in_lines_of_each_width() {
    for_all(600, |choices| {
        let subject = subject(&pattern(choices, 2));
        for len in (0..12).chain([30, 63, 64, 100, 127, 128, 255]) {
            subject.check_bit_program(&line(choices, len));
        }
    });
}

#[test]
fn all_small_patterns_agree_with_regex() {
    let lines = exhaustive::strings(&[b"a", b"b"], 4);
    for pattern in exhaustive::patterns(&["a", "(b)", "[ab]"], &["*", "+", "*?", "??"], 4) {
        let subject = subject(&pattern);
        lines.iter().for_each(|line| _ = subject.check_bit_program(line));
    }
}

/// Patterns of the kinds that programs have, each with a line that it matches.
pub const TYPICAL: [(&str, &str); 6] = [
    (r#"<([^>]+)>; rel="next""#, r#"<https://a.example/?page=2>; rel="next""#),
    (r".*key *= *(\w*).*other", "key = value, other"),
    (r"(\d+) items?$", "12 items"),
    (r"\s*(.+?)\s+\.\.\.\s+(\w+)$", "test a::b ... ok"),
    (
        r"(\d+)(?:\.(\d+))*-(a rather long literal of several pieces)",
        "1.2.3-a rather long literal of several pieces",
    ),
    (r"(?i)\b(get|put)\b (\S{1,70})", "GET /index"),
];

#[test]
fn typical_patterns_are_answered_at_every_length_up_to_the_longest_line() {
    for (pattern, matching) in TYPICAL {
        let subject = subject(pattern);
        for len in matching.len()..=256 {
            let line = format!("{matching:>len$}");
            let is_answered = subject.check_bit_program(line.as_bytes());
            assert_eq!(is_answered, len < 256 && Isa::detect().has_lookup(), "{pattern}, {len}");
            subject.check_bit_program(&line.as_bytes()[..len - 1]);
        }
    }
}

#[test]
fn a_line_that_is_not_ascii_is_left_to_the_automata() {
    let subject = subject(r"(\w+)=(\w+)");
    for before in 0..250 {
        let line = format!("{}é=1", "a".repeat(before));
        assert!(!subject.check_bit_program(line.as_bytes()));
    }
}

#[test]
fn every_method_is_right_with_the_program_in_front_of_the_automata() {
    let many_tags = "(a+)?(b+)?,".repeat(9);
    for (pattern, line) in TYPICAL.into_iter().chain([(&*many_tags, "a,b,ab,,aab,a,b,,abb,")]) {
        let subject = subject(pattern);
        assert!(subject.parts.bit_tagger.is_some(), "{pattern}");
        let parts = RegexParts { bit_searcher: subject.parts.bit_tagger, ..subject.parts };
        for line in [line.into(), format!("{line}~"), format!("é {line}"), format!("{line:>300}")]
        {
            subject.check_parts(parts, line.as_bytes());
        }
    }
}
