//! Operators, fragments and proofs.

use kleene_compiler::Target;
use kleene_compiler::proof::{Claim, prove};
use kleene_compiler::{Limit, Limits, Operator, Pattern, PatternId, Term, compile_expression};
use kleene_oracle::{Choices, Oracle, Walker, expression, for_all, patterns, spoil};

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
        let table = kleene_compiler::plan::whole::plan(
            &language,
            Target::Hosted,
            Default::default(),
            &arena,
        )
        .table;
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
        doubling
            .fragments
            .push(kleene_compiler::Fragment::argument(&format!("f{level}"), PatternId(level + 1)));
    }
    let limit = compile_expression(&doubling, Limits::default()).unwrap_err().limit;
    assert!(matches!(limit, Some(Limit::Work | Limit::Memory)));
}
