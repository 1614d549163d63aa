//! When a lexer decides: how far an error reaches, how soon a partial input gives a token, and how much
//! is read for it. The first two are defined by all the ways in which an input could go on.

use kleene_compiler::Arena;
use kleene_compiler::HaystackKind;
use kleene_compiler::plan::lex::compile_lexer;
use kleene_oracle::{Choices, for_all};
use kleene_search::lex::{Action, LexTable, Lexeme};

use super::{check, lexer, scan_at};

const LETTERS: &[u8] = b"abc ";
/// No rule below needs more letters to match, or to fail.
const MAX_ENDING: u32 = 8;

fn small_rules(choices: &mut Choices<'_>) -> Vec<String> {
    const BEFORE: &[&str] = &["", "", "", "", r"\b", "^", "(?<=ab)", "(?<!c.*)", "(?!abc)"];
    const READERS: &[&str] =
        &["a", "b", "abc", "[ab]+", "a+?", "a.*?b", "ab??", "(a|ab)c*?", "a((?!bc).)*bc", ".+?"];
    const AFTER: &[&str] =
        &["", "", "", r"\b", "$", "(?=bc)", "(?!b.)", "(?= *c)", "(?!.*c)", "(?=..)", "(?<=ab)"];
    let mut rule = |_| [BEFORE, READERS, AFTER].map(|parts| choices.pick(parts)).concat();
    [0, 1, 2].map(&mut rule).into()
}

/// All the words up to this length, the shortest first.
fn words(max_len: u32) -> impl Iterator<Item = Vec<u8>> {
    let base = LETTERS.len();
    let word =
        move |len, number| (0..len).map(|at| LETTERS[number / base.pow(at) % base]).collect();
    (0..=max_len).flat_map(move |len| (0..base.pow(len)).map(move |number| word(len, number)))
}

/// Calls `check` for small lexers on each short input, from a start that has some text before it or none.
fn on_short_inputs(check: impl Fn(&LexTable<'_>, &[u8], usize) -> bool) {
    for_all(100, |choices| {
        let (rules, arena) = (small_rules(choices), Arena::new());
        let table = match compile_lexer(&lexer(&rules, HaystackKind::Text), &arena) {
            Ok(plan) => plan.table,
            // Some parts contradict each other, as in `a(?<=ab)`.
            Err(errors) => return assert!(errors.0[0].cause.contains("can never"), "{errors:?}"),
        };
        let before = choices.pick(&["", "", "ab", "c "]);
        for word in words(3).skip(1) {
            let input = [before.as_bytes(), &word].concat();
            assert!(check(&table, &input, before.len()), "{rules:?} on {}", input.escape_ascii());
        }
    });
}

/// The lexemes at `start` for each way in which `input` can go on.
fn outcomes(
    table: &LexTable<'_>,
    input: &[u8],
    start: usize,
    max_len: u32,
) -> impl Iterator<Item = Lexeme> {
    words(max_len).map(move |ending| scan_at(table, &[input, &ending].concat(), start, false))
}

#[test]
fn small_rules_with_lazy_repeats_and_look_around_give_the_longest_match() {
    for_all(100, |choices| check(&small_rules(choices), HaystackKind::Text, 1));
}

#[test]
fn a_partial_lexer_waits_exactly_if_more_input_could_change_the_token() {
    on_short_inputs(|table, input, start| {
        let partial = scan_at(table, input, start, true);
        if partial.action == Action::STOP {
            let at_end = scan_at(table, input, start, false);
            outcomes(table, input, start, MAX_ENDING).any(|outcome| outcome != at_end)
        } else {
            outcomes(table, input, start, 2).all(|outcome| outcome == partial)
        }
    });
}

#[test]
fn an_error_covers_exactly_the_text_that_could_have_begun_a_token() {
    on_short_inputs(|table, input, start| {
        let Lexeme { action: Action::ERROR, end } = scan_at(table, input, start, false) else {
            return true;
        };
        let begins_token = |end, max_len| {
            let mut outcomes = outcomes(table, &input[..end], start, max_len);
            outcomes.any(|outcome| outcome.action != Action::ERROR && outcome.end >= end)
        };
        (end == start + 1 || begins_token(end, MAX_ENDING))
            && (end == input.len() || !begins_token(end + 1, 3))
    });
}

#[test]
fn a_comment_takes_a_step_for_each_of_its_bytes_however_it_is_spelled() {
    let input = "/*a*/".repeat(100);
    for rule in [r"(?s)/\*((?!\*/).)*\*/", r"(?s)/\*.*?\*/", r"(?s)/\*(.(?<!\*/))*/"] {
        let arena = Arena::new();
        let table = compile_lexer(&lexer(&[rule], HaystackKind::Text), &arena).unwrap().table;
        // A partial scan gives a token only if it has not asked for more than its input.
        for start in (0..input.len()).step_by(5) {
            let found = scan_at(&table, &input.as_bytes()[..start + 5], start, true);
            assert_eq!(found, Lexeme { action: Action::FIRST, end: start + 5 }, "{rule}");
        }
    }
}

#[test]
fn a_look_behind_reads_no_text_twice() {
    let arena = Arena::new();
    let rules = lexer(&["(?s)(?<=x.*)a", "."], HaystackKind::Text);
    let table = compile_lexer(&rules, &arena).unwrap().table;
    let mut known = None;
    let after_x = table.context(b"xaaa", 2, &mut known);
    // The `x` is gone, so only a lexer that does not go back to it can know of it.
    assert_eq!(table.context(b"aaaa", 3, &mut known), after_x);
    assert_ne!(table.context(b"aaaa", 3, &mut None), after_x);
}
