//! Operators, fragments, `automaton!` and proofs.

use renamed::{Dfa, assert_disjoint, assert_equivalent, assert_subset, automaton, dfa};

// Precedence and associativity are Rust's.
assert_equivalent!("a" | "b" & "c", "a");
assert_equivalent!("[ab]" & "[bc]" - "c" | "d", "b|d");
assert_equivalent!("[abc]" - "a" - "b", "c");
assert_equivalent!("[abc]" - ("[ab]" - "b"), "[bc]");
assert_equivalent!(!"a" & "[ab]", "b");
assert_equivalent!(!!"a" | !(!"b" & !"c"), "[abc]");
assert_equivalent!(!b"", b"(?s).+");
assert_subset!("(?&digit){4}", "(?&digit)+", digit = "[0-9]");
assert_disjoint!("if|else", "[a-z]+" - "if|else",);

// A fragment is a group: it binds tightly, takes flags from outside, and keeps its own inside.
assert_equivalent!("(?&x)+c", "[ab]+c", x = "a|b");
assert_equivalent!("(?i)(?&x)", "[aA]", x = "a");
assert_equivalent!("(?&x)a", "[aA]a", x = "(?i)a");
assert_equivalent!("(?x) (?&x) # (?&y)", "a b", x = "a b");
assert_equivalent!("(?&x) b", "a b", x = "(?x) a # one letter");
assert_equivalent!("(?&x)(?&x)", "(ab){2}", x = "(?<named>a(?&y))", y = concat!("b"));
assert_equivalent!(r"[(?&x)]\(?&x", r"[()?x&][(]?[&]x");

// Cycles of ε-moves, labels that are whole patterns, and anchors that see past their label.
assert_equivalent!(
    automaton! { start: p; accept: q; p -> q: ""; q -> p: ""; q -> q: "ab" },
    "(ab)*"
);
assert_equivalent!(automaton! { start: p; accept: ; p -> p: "" }, r"[^\s\S]");
assert_equivalent!(automaton! { accept: 2; start: 0; 0 -> 1: "[a ]"; 1 -> 2: r"\bb" }, " b");
assert_equivalent!(
    renamed::automaton! { start: p; accept: p, q; p -> q: ""; q -> p: br"\xFF" },
    br"\xFF*"
);

macro_rules! except {
    ($all:expr, $some:expr) => {
        dfa!($all - $some)
    };
}

#[test]
fn operators_make_the_expected_languages() {
    static PASSWORD: &Dfa =
        dfa!(".{8,64}" & ".*[0-9].*" & ".*[A-Z].*" & !"(?i).*password.*", verify = true);
    assert_subset!("a", "a|b");
    assert!(PASSWORD.is_match("Correct4horse") && !PASSWORD.is_match("PassWord1"));
    assert!(!dfa!(!"a").is_match_bytes(b"\xFF") && dfa!(!b"a").is_match_bytes(b"\xFF"));
    assert!(!except!("a" | "b", "a").is_match("a"));
}

#[test]
fn the_source_is_the_expression_as_written() {
    assert_eq!(dfa!(!("a" | r"\d") - "b").as_str(), r#"!("a" | r"\d") - "b""#);
    assert_eq!(dfa!("(?&x)+", x = "a").as_str(), "(?&x)+");
    let automaton = automaton! { start: p; accept: q; p -> q: "a"; };
    assert_eq!(automaton.as_str(), r#"automaton! { start: p; accept: q; p -> q: "a"; }"#);
}
