//! Operators, fragments, `automaton!` and proofs.

use kleene_compiler::proof::{Claim, prove};
use kleene_compiler::{
    EdgeList, Expression, Limit, Limits, Operator, Pattern, PatternId, Term, compile_expression,
};
use kleene_tests::{Choices, Oracle, Walker, patterns, spoil};
use renamed::{Dfa, assert_disjoint, assert_equivalent, assert_subset, automaton, dfa};

use crate::properties::for_all;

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
assert_equivalent!(automaton! { start: p; p -> p: "" }, "a^");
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

pub fn expression(patterns: &[Pattern], operators: &[Term]) -> Expression {
    let operands = (0..patterns.len()).map(|id| Term::Operand(EdgeList::single(PatternId(id))));
    let terms = operands.chain(operators.iter().cloned()).collect();
    Expression { patterns: patterns.to_vec(), terms, fragments: Vec::new() }
}

#[test]
fn operators_agree_with_regex_on_their_operands() {
    for_all(300, |choices| {
        let operator =
            choices.pick(&[Operator::Union, Operator::Intersection, Operator::Difference]);
        let (is_text, negates) = (choices.below(2) == 0, choices.below(2) == 1);
        let sides = [(); 2].map(|()| match patterns::any(choices, is_text) {
            text if is_text => Pattern::text(&text),
            text => Pattern::bytes(text.as_bytes()),
        });
        let terms = [Term::Not, Term::Binary(operator)];
        let expression = expression(&sides, &terms[usize::from(!negates)..]);
        let language = match compile_expression(&expression, Limits::default()) {
            Err(error) if error.limit.is_some() => return,
            compiled => compiled.unwrap(),
        };
        let arena = kleene_compiler::Arena::new();
        let table = kleene_compiler::plan::plan(&language, Default::default(), &arena).table;
        kleene_compiler::witness::verify(&expression, table, Limits::default()).unwrap();

        let ([left, right], walker) =
            (sides.each_ref().map(Oracle::new), Walker::new(&language.dfa));
        let choices = &mut Choices::Seed(1);
        for len in (0..30).map(|round| round % 6) {
            let word = walker.word(choices, len);
            for input in [spoil(choices, &word), word] {
                let is_word = !is_text || std::str::from_utf8(&input).is_ok();
                let expected =
                    operator.apply(left.accepts(&input), right.accepts(&input) != negates);
                assert_eq!(table.accepts(&input), is_word && expected, "{sides:?} on {input:?}");
            }
        }
    });
}

#[test]
fn counterexamples_are_shortest_and_then_printable() {
    let failure = |claim, sides: [&str; 2]| {
        let proof = prove(claim, &expression(&sides.map(Pattern::text), &[]), Limits::default());
        proof.unwrap_err().cause.split_once(": ").unwrap().1.to_string()
    };
    assert_eq!(
        failure(Claim::Equivalent, ["a+", "a*"]),
        r#""" is accepted by the right side only"#
    );
    assert_eq!(
        failure(Claim::Subset, [r"\d", "[0-9]"]),
        r#""٠" is accepted by the left side only"#
    );
    assert_eq!(failure(Claim::Disjoint, [r"\x00a|~b", ".."]), r#""~b" is accepted by both sides"#);
    assert_eq!(failure(Claim::Disjoint, [r"\n|ab", "(?s).*"]), r#""\n" is accepted by both sides"#);
    assert_eq!(
        failure(Claim::Disjoint, [r"\u200B", "."]),
        r#""\u{200B}" is accepted by both sides"#
    );
}

#[test]
fn fragments_that_double_again_and_again_meet_a_limit() {
    let mut doubling = expression(&[Pattern::text("(?&f0)")], &[]);
    for level in 0..60 {
        let text = if level < 59 { format!("(?&f{})", level + 1).repeat(2) } else { "a".into() };
        doubling.patterns.push(Pattern::text(&text));
        doubling.fragments.push((format!("f{level}"), PatternId(level + 1)));
    }
    let limit = compile_expression(&doubling, Limits::default()).unwrap_err().limit;
    assert!(matches!(limit, Some(Limit::Work | Limit::Memory)));
}
