//! The step program of a search, against the `regex` crate. The tests in `search.rs` check it too,
//! but few of their patterns can match in many ways.

use std::cell::Cell;

use kleene_compiler::HaystackKind;
use kleene_oracle::{Choices, SearchSubject, exhaustive, for_all};
use kleene_search::Engine;

const LETTERS: [&str; 9] = ["a", "a", "a", "b", "b", "c", " ", "\n", "é"];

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
    (0..len).flat_map(|_| choices.pick(&LETTERS).bytes()).collect()
}

/// With the NFA behind it, a pattern has a step program if it needs a tag. The added group sees to
/// that.
pub fn subject(pattern: &str) -> SearchSubject {
    SearchSubject::new(&format!("(?:{pattern})(#)?"), HaystackKind::Text, Some(Engine::Nfa))
        .unwrap()
}

/// Checks the step program, and says whether there is one and it did not give up.
pub fn is_answered(subject: &SearchSubject, line: &[u8]) -> bool {
    subject.check_steps(line)
}

/// Counts lines, and those that a step program has answered. One that gives up is never wrong, so a
/// test must also ask that it mostly does not. Some patterns get none, and their lines count as
/// unanswered.
#[derive(Default)]
struct AnswerRate {
    tried: Cell<usize>,
    answered: Cell<usize>,
}

impl AnswerRate {
    fn check(&self, subject: &SearchSubject, line: &[u8]) {
        self.tried.set(self.tried.get() + 1);
        self.answered.set(self.answered.get() + usize::from(is_answered(subject, line)));
    }

    fn assert_at_least(&self, percent: usize) {
        let (answered, tried) = (self.answered.get(), self.tried.get());
        assert!(100 * answered >= percent * tried, "it answered only {answered} of {tried} lines");
    }
}

#[test]
fn random_patterns_agree_with_regex_in_lines_of_several_windows() {
    let rate = AnswerRate::default();
    for_all(600, |choices| {
        let subject = subject(&pattern(choices, 2));
        for len in (0..12).chain([30, 63, 64, 100, 127, 128, 255]) {
            rate.check(&subject, &line(choices, len));
        }
    });
    // Under emulation the patterns are fewer and are drawn in another way, and 48% are answered.
    rate.assert_at_least(45);
}

#[test]
fn all_small_patterns_agree_with_regex() {
    let lines = exhaustive::strings(&[b"a", b"b"], 4);
    let rate = AnswerRate::default();
    for pattern in exhaustive::patterns(&["a", "(b)", "[ab]"], &["*", "+", "*?", "??"], 4) {
        let subject = subject(&pattern);
        lines.iter().for_each(|line| rate.check(&subject, line));
    }
    rate.assert_at_least(55);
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
fn typical_patterns_are_answered_at_every_length() {
    for (pattern, matching) in TYPICAL {
        let subject = subject(pattern);
        for before in 0..140 {
            let line = "-".repeat(before) + matching;
            assert!(is_answered(&subject, line.as_bytes()), "{pattern}, {before}");
            let cut_short = &line.as_bytes()[..line.len() - 1];
            assert!(is_answered(&subject, cut_short), "{pattern}, {before}");
        }
    }
}

#[test]
fn runs_go_on_through_characters_past_ascii() {
    for pattern in [r"(\w+)=(\w+)", r"([^=]{3,200})=(.)", r"(.*)é(\S*)", r"(\pL+?)=(\d)"] {
        let subject = subject(pattern);
        for before in 1..140 {
            let line = format!("{}é日{}=1", "a".repeat(before), "я".repeat(before % 40));
            assert!(is_answered(&subject, line.as_bytes()), "{pattern}, {before}");
        }
    }
}

#[test]
fn it_remembers_where_a_line_has_failed_in_exponentially_many_ways() {
    let subject = subject(&format!("{}!", "(.*?),".repeat(8)));
    assert!(is_answered(&subject, "a,".repeat(12).as_bytes()));
    for len in [12, 40, 400] {
        subject.check("a,".repeat(len).as_bytes());
        subject.check(("a,".repeat(len) + "!").as_bytes());
    }
}

#[test]
fn fields_between_runs_of_spaces_are_answered() {
    let subject = subject(r#"^\s*(-|(.*?))\s+(-|(.*?))\s+(-|(.*?))\s+\[([^\[]*)\]\s+"(.*?)"\s*$"#);
    for spaces in 1..10 {
        let line = ["", "a-b", "-", "c d", "[now]", r#""GET /""#, ""].join(&" ".repeat(spaces));
        assert!(is_answered(&subject, line.as_bytes()), "{line:?}");
    }
}

#[test]
fn the_automata_take_over_where_the_step_program_gives_up() {
    let subject = subject("(?:(a)|(a)b?)+c");
    let line = "a".repeat(700);
    assert!(!is_answered(&subject, line.as_bytes()));
    subject.check(format!("{line}xac").as_bytes());
}

#[test]
fn more_tags_than_fit_in_line_are_right() {
    let subject = subject(&"(a+)?(b+)?,".repeat(9));
    let line = b"a,b,ab,,aab,a,b,,abb,";
    assert!(is_answered(&subject, line));
    subject.check(line);
}

#[test]
fn late_tags_are_right_where_undoing_them_fills_the_stack() {
    let subject = subject(&("(a+)-(a+)=".repeat(17) + "(?:(?:(x+)(y+))*z|([xy]+)(w+))"));
    for rounds in [1, 5, 6, 42, 43, 60, 130] {
        subject.check(("a-a=".repeat(17) + &"xy".repeat(rounds) + "w").as_bytes());
    }
}

#[test]
fn each_number_of_tags_is_right() {
    for groups in 0..20 {
        subject(&"(a+)?,".repeat(groups)).check(("aa,,a,".repeat(7) + "#").as_bytes());
    }
}

#[test]
fn a_lazy_run_stops_at_ascii_that_follows_a_longer_character() {
    let lines = exhaustive::strings(&["é".as_bytes(), b"a", b"_"], 4);
    for pattern in
        [r"(\w+?)_(\w+)", r"^(\S*?)_(\S+)$", r"(.+?)_", r"([^a]+?)_", r"(\pL+?)a(?-u:\xFF)?"]
    {
        let subject =
            SearchSubject::new(&format!("{pattern}(#)?"), HaystackKind::Bytes, Some(Engine::Nfa))
                .unwrap();
        for line in &lines {
            assert!(is_answered(&subject, line), "{pattern}");
        }
    }
}
