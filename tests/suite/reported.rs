//! The kinds of input on which other matchers failed their users, as whole-input questions and as
//! searches.

use kleene_compiler::HaystackKind;
use kleene_oracle::{SearchSubject, Subject};
use kleene_search::Engine;

/// Checks `pattern` on every part of each haystack, and on words of its own.
fn check(pattern: &str, haystacks: &[&str]) {
    let subject = Subject::text(pattern);
    for haystack in haystacks.iter().map(|haystack| haystack.as_bytes()) {
        (0..=haystack.len()).for_each(|start| subject.check(&haystack[start..]));
    }
    for engine in [None, Some(Engine::Nfa)] {
        let search = SearchSubject::new(pattern, HaystackKind::Text, engine).unwrap();
        for haystack in haystacks {
            search.check(haystack.as_bytes());
            search.check_variants(&search.variants(), haystack.as_bytes());
        }
    }
    subject.inputs(11, 0..12).iter().for_each(|input| subject.check(input));
}

#[test]
fn a_failed_longer_branch_falls_back_on_the_last_accepting_place() {
    check("a|a*b", &["aa"]);
    check(r"[^<]+|<\?php|<\?|<\?=|<", &["<?a <?p <?ph <?php <?=a"]);
    assert_eq!(renamed::dfa!(r"<\?php|<\?|<").longest_prefix("<?ph "), Some(2));
}

#[test]
fn repeats_of_repeats_keep_their_language() {
    check("-?[0-9](?:[0-9_]?)+", &["32_212"]);
    check("(..+)?", &["a"]);
}

#[test]
fn greedy_loops_over_quotes_are_right() {
    check(r#""([^"\\]|\\.)*""#, &[r#""aaaa\"aaa""#]);
    check(r#"^(\w+)="(.*)"\s*$"#, &[r#"KEY="one + two >=#&8 ""three""""#]);
}

#[test]
fn a_dot_takes_a_whole_character() {
    check(".", &["é", "日", "😀", "\u{F8FF}"]);
    check(".+", &["test"]);
}

#[test]
fn large_unicode_classes_are_right() {
    check(r"\p{XID_Start}\p{XID_Continue}+", &["größe_1"]);
    check(r"[\pL]{1,10}", &["test", "одиннадцать"]);
}

#[test]
fn alternatives_that_overlap_are_right() {
    check(".abb|b", &["zabb"]);
    check(".{4}x|ab", &["aabax"]);
    check(r"(?:(\d+)[:.])?(\d{1,2})[:.](\d{2})", &["888:77:66"]);
    check("DLURULLDRDL|ULDRDLLURUL", &["DLURULLDRDL", "ULDRDLLURUL"]);
}

#[test]
fn assertions_see_their_context() {
    check(r"\b..\b", &["I have 12, he has 2!"]);
    check(r"(?-u:\b)..(?-u:\b)", &["az,,b"]);
    check(r"\b", &["Should this (work?)"]);
    check("(?m)^ *v [0-9]", &["v 0"]);
}

#[test]
fn case_is_folded_before_a_class_is_negated() {
    check("(?i)[^x]", &["x", "X"]);
    check("[^x]", &["x", "X"]);
}

#[test]
fn counts_that_overlap_compile_and_are_right() {
    check("[ac]{0,14}a[ac]{0,14}", &["cccccccccccccccacccccccccccccc"]);
    check(r#""content":"[^"]*coder[^"]{0,300}"#, &[r#""content":"a coder codes"#]);
    check(r#"[^"]*coder[^"]{0,100}"#, &[&format!("coder{}", "c".repeat(101))]);
}
