//! Rebuilding a regex for JavaScript. `tests/schemas` has node and a validator read the results.
//!
//! The text uses only syntax that means the same to Kleene, so here it is compiled again, and must
//! give the same minimal DFA.

use kleene_compiler::Target;
use kleene_compiler::plan::whole::{Backend, plan};
use kleene_compiler::{Arena, Limits, Pattern, compile};
use kleene_oracle::{for_all, is_linear, patterns};
use kleene_runtime::describe::regex::rebuild;
use renamed::{Dfa, Dialect, Method, dfa};

/// What can follow a backslash. Any other letter would name a class that differs in JavaScript, and
/// the `u` flag refuses any other punctuation.
const ESCAPES: &str = r"^$\.*+?()[]{}|/-tnrx";

fn text(dfa: &Dfa) -> String {
    dfa.to_regex_for(Dialect::EcmaScript).unwrap()
}

#[test]
fn the_rust_dialect_is_to_regex() {
    let dfa = dfa!(r"(?i)\w+select(?s:.)");
    assert_eq!(dfa.to_regex_for(Dialect::Rust), dfa.to_regex());
}

#[test]
fn flags_and_class_operations_are_written_out() {
    assert_eq!(text(dfa!("(?i)ask")), "[Aa][Ssſ][Kk\u{212A}]");
    assert_eq!(text(dfa!(".(?s:.)")), r"[^\n][\s\S]");
    assert_eq!(text(dfa!(r"[\w&&[ -~]--\d]+")), "[A-Z_a-z]+");
    assert_eq!(text(dfa!(r"[^\s\S]")), r"[^\s\S]");
    assert_eq!(text(dfa!("")), "");
}

#[test]
fn named_classes_are_written_as_their_ranges() {
    let spaces =
        "[\\t-\\r \\x85\\xA0\u{1680}\u{2000}-\u{200A}\u{2028}\u{2029}\u{202F}\u{205F}\u{3000}]";
    assert_eq!(text(dfa!(r"\s")), spaces);
    assert_eq!(text(dfa!(r"\S")), spaces.replace('[', "[^"));
    assert!(text(dfa!(r"\d")).starts_with("[0-9٠-٩"));
}

#[test]
fn escapes_suit_both_the_u_flag_and_the_v_flag() {
    assert_eq!(text(dfa!(r"-/#&~\]\}\{\^\$")), r"-/#&~\]\}\{\^\$");
    assert_eq!(text(dfa!(r"[(\-/\[^|&]")), r"[&\(\-\/\[\^\|]");
    assert_eq!(text(dfa!(r"\x00\x{FEFF}😀\x{10FFFF}")), "\\x00\u{FEFF}😀\u{10FFFF}");
}

#[test]
fn bytes_are_latin_1_and_never_negated() {
    assert_eq!(text(dfa!(br"\xE9[^a](?s:.)")), r"\xE9[\x00-`b-\xFF][\x00-\xFF]");
}

#[test]
fn a_negated_class_never_ends_just_before_the_last_character() {
    // In node 20, `[^\u{10FFFE}]` does not match U+10FFFF.
    assert_eq!(text(dfa!(r"[^\x{10FFFE}]")), "[\\x00-\u{10FFFD}\u{10FFFF}]");
    assert_eq!(text(dfa!(r"[^b-\x{10FFFE}]")), "[\\x00-a\u{10FFFF}]");
    assert_eq!(text(dfa!(r"[^\x{10FFFD}]")), "[^\u{10FFFD}]");
}

#[test]
fn classes_that_part_at_the_surrogates_do_not_both_take_them() {
    assert_eq!(text(dfa!(r"[^\x{D7FF}]")), "[\\x00-\u{D7FE}\u{E000}-\u{10FFFF}]");
    assert_eq!(text(dfa!(r"[^\x{E000}]")), "[^\u{E000}]");
}

#[test]
fn a_regex_that_is_short_only_by_its_names_is_too_long() {
    let dfa = dfa!(r"(?&w)a(?&w)b(?&w)c(?&w)d", w = r"\w0\w1\w2\w3\w4\w5\w6\w7");
    assert!(dfa.to_regex().is_ok());
    assert!(dfa.to_regex_for(Dialect::EcmaScript).is_err());
}

#[test]
fn ambiguity_with_a_small_bound_is_allowed() {
    assert_eq!(text(dfa!(".{1,20}@.{1,20}")), r"[^\n]{1,20}@[^\n]{1,20}");
    assert_eq!(
        text(dfa!("[0-9a-z]{0,15}[a-z][0-9a-z]{0,15}")),
        "[0-9a-z]{0,15}[a-z][0-9a-z]{0,15}"
    );
}

#[test]
fn a_regex_for_javascript_takes_linear_time() {
    let authority = dfa!("(((?&c)|:)*@)?(?&c)*(:[0-9]*)?", c = "[a-z0-9]|%[0-9a-f]{2}");
    for dfa in [authority, dfa!(".*abc.*"), dfa!(" *[a-z ]* *")] {
        assert_eq!(is_linear(&Pattern::text(&text(dfa))), Some(true), "{dfa}");
    }
}

#[test]
fn random_patterns_keep_their_languages_in_the_shared_syntax() {
    for_all(150, |choices| {
        let pattern = Pattern::text(&patterns::any(choices, true));
        let Ok(language) = compile(&pattern, Limits::default()) else { return };
        let arena = Arena::new();
        let plan = plan(&language, Target::Hosted, Backend::Table, &arena);
        let Ok(text) =
            rebuild(plan.table, plan.hints.names, Method::Equations, Dialect::EcmaScript)
        else {
            assert!(language.dfa.state_count() > 4, "{} is too long", pattern.text);
            return;
        };
        assert!(compile(&Pattern::text(&text), Limits::default()).unwrap().dfa == language.dfa);
        assert_ne!(is_linear(&Pattern::text(&text)), Some(false), "{text}");

        let rest = text.replace(r"\s\S", "").replace(r"\\", "");
        let is_plain = |escaped: &str| escaped.starts_with(|c| ESCAPES.contains(c));
        assert!(rest.split('\\').skip(1).all(is_plain), "{text}");
        assert!(!rest.replace(r"\(", "").contains("(?"), "{text}");
    });
}
