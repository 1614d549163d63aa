//! Rebuilding a regex from a table. Each result is compiled again, and must give the same minimal
//! DFA.

use kleene_compiler::Target;
use kleene_compiler::plan::whole::{Backend, plan};
use kleene_compiler::{Arena, Language, Limit, Limits, Pattern, Symbols, compile};
use kleene_oracle::{for_all, is_exponential, is_linear, patterns};
use kleene_runtime::describe::regex::fold::{CaseFold, CaseOrbit};
use kleene_runtime::describe::regex::to_regex;
use regex::Regex;
use renamed::{Method, RegexTooLong, dfa};

const METHODS: [Method; 2] = [Method::Equations, Method::Paths];

/// Room for the largest automata here, which have about 2¹⁸ states.
const MAX_STATES: u64 = 400_000;

/// A DFA with no more states than this must get a regex, and not `RegexTooLong`.
const ALWAYS_REBUILT_STATES: usize = 12;

fn language(pattern: &Pattern) -> Language {
    let limits = Limits::default().with(Limit::States, MAX_STATES);
    compile(pattern, limits).unwrap_or_else(|error| panic!("{}", error.render(&pattern.text)))
}

/// The rebuilt regex, proved to have the same language and to be safe.
fn rebuild(original: &Language, method: Method) -> Result<String, RegexTooLong> {
    let arena = Arena::new();
    let plan = plan(original, Target::Hosted, Backend::Table, &arena);
    let text = to_regex(plan.table, plan.hints.names, method)?;
    let symbols = original.dfa.alphabet.symbols;
    let mut readings = vec![text.clone()];
    if symbols == Symbols::Bytes {
        // This is how `regex::bytes::Regex::new` reads it.
        readings.push(format!("(?u){text}"));
    }
    for text in readings {
        let pattern = Pattern { text, symbols };
        assert!(language(&pattern).dfa == original.dfa, "{method:?} gave {}", pattern.text);
        assert_ne!(is_exponential(&pattern), Some(true), "{}", pattern.text);
    }
    Ok(text)
}

/// Both methods must rebuild each source as the text beside it.
fn check(pattern: fn(&str) -> Pattern, cases: &[(&str, &str)]) {
    for &(source, expected) in cases {
        let original = language(&pattern(source));
        for method in METHODS {
            assert_eq!(rebuild(&original, method).unwrap(), expected, "{method:?} on {source}");
        }
    }
}

fn check_unchanged(sources: &[&str]) {
    for source in sources {
        check(Pattern::text, &[(source, source)]);
    }
}

#[test]
fn a_table_from_the_macro_is_rebuilt() {
    assert_eq!(dfa!("(a|b)*abb").to_regex().unwrap(), "[ab]*abb");
    assert_eq!(dfa!(r"\w\w*", backend = match).to_regex_with(Method::Paths).unwrap(), r"\w+");
}

#[test]
fn the_empty_language_and_the_empty_word_have_regexes() {
    let cases = [("a^", r"[^\s\S]"), ("^$", "")];
    check(Pattern::text, &cases);
    check(|source| Pattern::bytes(source.as_bytes()), &cases);
}

#[test]
fn everyday_patterns_come_back_as_written() {
    check_unchanged(&[
        r"\w+",
        r"\p{Greek}+\s\pL*",
        r"\d[0-9]",
        r#""([^"\\]|\\.)*""#,
        r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([Ee][+-]?[0-9]+)?",
        "([0-9a-f]{2}:){5}[0-9a-f]{2}",
        "(0|1(01*0)*1)*",
        "[ab]*abba[ab]*",
        "[ab]*a[ab]{3}",
        "(?s).*abc.*",
        r"[\s\S].",
        "DLURULLDRDL|ULDRDLLURUL",
    ]);
}

#[test]
fn long_chains_come_back_as_counts() {
    check_unchanged(&["a{5000}", ".{0,10000}", r"\w{3,30}", "[a-z]{3,16}", "[a-z]{1,2000}@foo"]);
    check_unchanged(&["(ab){0,200}", "(ab){5000}c|d", "(a|bc){3,40}", ".{1,20}@.{1,20}"]);
    check_unchanged(&["a{0,40000}b?c?"]);
}

#[test]
fn a_factor_that_the_dfa_copies_is_written_once() {
    let octet = "(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])";
    let short = rebuild(&language(&Pattern::text(octet)), Method::Equations).unwrap();
    let expected = format!(r"(({short})\.){{3}}({short})");
    let source = format!(r"({octet}\.){{3}}{octet}");
    let address = language(&Pattern::text(&source));
    assert_eq!(rebuild(&address, Method::Equations).unwrap(), expected);
}

#[test]
fn numbers_have_branches_that_the_next_digit_tells_apart() {
    check_unchanged(&["[1-9][0-9]*", "0|[1-9][0-9]*", "(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])"]);
    let octet = "0|1[0-9]{0,2}|2([0-4][0-9]?|5[0-5]?|[6-9])?|[3-9][0-9]?";
    check(Pattern::text, &[("25[0-5]|2[0-4][0-9]|1[0-9]{2}|[1-9]?[0-9]", octet)]);
}

#[test]
fn a_range_does_not_hide_the_digits_or_the_letters() {
    check_unchanged(&["[/0-9:]", "[@A-Z]", "[!-~]"]);
}

#[test]
fn an_unsafe_source_comes_back_safe() {
    let cases = [("(a+)+b", "a+b"), ("(a|aa)*", "a*"), ("([a-z]+ ?)*", "([a-z] ?)*")];
    for (source, _) in cases {
        assert_eq!(is_exponential(&Pattern::text(source)), Some(true), "{source}");
    }
    check(Pattern::text, &cases);
}

#[test]
fn many_small_ambiguities_do_not_multiply() {
    let source: String = ('b'..='n').map(|letter| format!("[a{letter}]{{1,4}}")).collect();
    let rebuilt = rebuild(&language(&Pattern::text(&source)), Method::Equations);
    assert!(rebuilt.is_err(), "{rebuilt:?}");
}

#[test]
fn the_judge_of_ambiguity_tells_the_milder_kinds_apart() {
    for source in [".*abc.*", "a*a*", "(ab)*a?(ba)*"] {
        assert_eq!(is_exponential(&Pattern::text(source)), Some(false), "{source}");
        assert_eq!(is_linear(&Pattern::text(source)), Some(false), "{source}");
    }
    for source in ["[ab]*a[ab]{3}", "(a|ab)*", "a?a?b*", "(ab|a)(bc|c)"] {
        assert_eq!(is_linear(&Pattern::text(source)), Some(true), "{source}");
    }
}

#[test]
fn case_is_folded_only_where_that_is_exact() {
    check_unchanged(&["(?i)select", "(?i)привет", r"(?i)[a-z]+-\w+", "x(?i:hello world)Y", "[Aa]"]);
    check(Pattern::text, &[("[Aa][Ss][Kk]", "(?i-u)ask"), ("[Aa][Ll][Ee]", "(?i)ale")]);
    check(Pattern::text, &[("[Вв][Оо][Дд]", "[Вв][Оо][Дд]"), ("[Aa][Bb][!-Z]", "(?i:ab)[!-Z]")]);
}

#[test]
fn the_folding_table_agrees_with_regex() {
    let all: String = ('\0'..=char::MAX).collect();
    let cased = Regex::new(r"[\p{Cased}\p{Changes_When_Casemapped}]").unwrap();
    let cased: String = cased.find_iter(&all).map(|found| found.as_str()).collect();
    for c in all.chars() {
        let Some(CaseOrbit { lower, upper, variants }) = CaseFold::Unicode.orbit(c.into()) else {
            continue;
        };
        let mut orbit = variants;
        orbit.extend([lower, upper]);
        orbit.sort();
        orbit.dedup();
        let mut expected = vec![u32::from(c)];
        if cased.contains(c) {
            let folded = Regex::new(&format!("(?i){c}")).unwrap();
            let found = folded.find_iter(&cased).flat_map(|found| found.as_str().chars());
            expected = found.map(u32::from).collect();
        }
        assert_eq!(orbit, expected, "{c}");
    }
}

#[test]
fn a_byte_pattern_turns_unicode_off_only_if_it_must() {
    let cases = [
        ("AT[0-9]+", "AT[0-9]+"),
        (r"\xAA.", r"(?-u)\xAA."),
        (r"\w+", r"(?-u)\w+"),
        ("[^,]", "(?-u)[^,]"),
        (r"[\x00-\xFF]{4}", "(?s-u).{4}"),
        ("(?i)get", "(?i)get"),
        ("(?i)post", "(?i-u)post"),
    ];
    check(|source| Pattern::bytes(source.as_bytes()), &cases);
}

#[test]
fn a_deep_trie_stays_within_the_nest_limit() {
    // Factored in full, the prefixes of this word would nest deeper than `regex` allows.
    let word: String = ('一'..).take(150).collect();
    let prefixes: Vec<&str> = word.char_indices().map(|(at, _)| &word[..at]).collect();
    let original = language(&Pattern::text(&prefixes.join("|")));
    for method in METHODS {
        Regex::new(&rebuild(&original, method).unwrap()).unwrap();
    }
}

#[test]
fn a_huge_table_gives_a_short_regex_or_an_error() {
    let small_reversed = language(&Pattern::text("[ab]*a[ab]{16}"));
    let huge_both_ways = language(&Pattern::text("[ab]*a[ab]{16}|c[ab]{16}a[ab]*"));
    for method in METHODS {
        assert_eq!(rebuild(&small_reversed, method).unwrap(), "[ab]*a[ab]{16}");
        let error: Box<dyn std::error::Error> =
            rebuild(&huge_both_ways, method).unwrap_err().into();
        assert_eq!(
            error.to_string(),
            "found no regex of at most 65536 characters for this automaton"
        );
    }
}

/// A random pattern may be too large to compile or to rebuild, but must not change its language.
fn check_random(pattern: &Pattern) {
    let Ok(original) = compile(pattern, Limits::default()) else { return };
    for method in METHODS {
        let is_small = original.dfa.state_count() <= ALWAYS_REBUILT_STATES;
        assert!(rebuild(&original, method).is_ok() || !is_small, "{method:?} on {}", pattern.text);
    }
}

#[test]
fn random_text_patterns_keep_their_languages() {
    for_all(400, |choices| check_random(&Pattern::text(&patterns::any(choices, true))));
}

#[test]
fn random_byte_patterns_keep_their_languages() {
    for_all(400, |choices| check_random(&Pattern::bytes(patterns::any(choices, false).as_bytes())));
}

#[test]
fn random_formats_keep_their_languages() {
    for_all(100, |choices| check_random(&Pattern::text(&patterns::format(choices))));
}

/// Two letters make for overlaps, which is where the simplifier has most to get wrong.
#[test]
fn random_patterns_over_two_letters_keep_their_languages() {
    fn pattern(choices: &mut kleene_oracle::Choices<'_>, depth: u32) -> String {
        match choices.below(if depth == 0 { 1 } else { 6 }) {
            0 => choices.pick(&["a", "b", "[ab]", "ab", "[Aa]", ""]).into(),
            1 | 2 => pattern(choices, depth - 1) + &pattern(choices, depth - 1),
            3 => format!("({}|{})", pattern(choices, depth - 1), pattern(choices, depth - 1)),
            _ => {
                let count = choices.pick(&["*", "+", "?", "{2}", "{1,3}", "{2,}"]);
                format!("({}){count}", pattern(choices, depth - 1))
            }
        }
    }
    for_all(600, |choices| check_random(&Pattern::text(&pattern(choices, 4))));
}

#[test]
fn a_word_boundary_comes_back_in_terms_of_word_characters() {
    let rebuilt = dfa!(r"\bfoo\b.*").to_regex().unwrap();
    assert!(rebuilt.len() < 30 && rebuilt.contains(r"\w"), "{rebuilt}");
}
