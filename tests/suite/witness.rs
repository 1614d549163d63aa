//! The derivative NFA, and that checking a table against it can fail.

use std::collections::BTreeSet;

use kleene_compiler::Target;
use kleene_compiler::plan::whole::{Backend, plan};
use kleene_compiler::witness::{DerivativeNfa, verify};
use kleene_compiler::{
    Arena, Budget, EdgeList, Expression, Limits, Neighbour, Operator, Parser, Pattern, PatternId,
    Symbols, Term, compile_expression,
};
use kleene_oracle::expression;
use kleene_runtime::table::{ClassMap, Table, Transitions};
use renamed::dfa;

#[test]
fn the_textbook_derivative_nfa_has_three_states() {
    let expression = Pattern::text("(abb|a)*").into();
    let budget = &mut Budget::new(Limits::default());
    let tree = Parser::new(&expression).unwrap().pattern(PatternId(0), budget).unwrap();
    let mut nfa = DerivativeNfa::new(&EdgeList::single(tree), Symbols::Chars);
    // Regexes are the same state if they have the same linear form.
    let (mut forms, mut pending) = (BTreeSet::new(), vec![nfa.start]);
    while let Some(regex) = pending.pop() {
        let form = nfa.derive(&[regex], Neighbour::OTHER, Neighbour::OTHER);
        let steps: BTreeSet<_> = form.steps.into_iter().collect();
        if forms.insert((form.is_nullable, steps.clone())) {
            pending.extend(steps.iter().map(|step| step.1));
        }
    }
    assert_eq!(forms.len(), 3);
}

#[test]
fn patterns_whose_subsets_explode_can_be_verified() {
    assert!(dfa!(r#"[^"]*coder[^"]{0,100}"#, verify = true).is_match("a coder"));
    assert!(dfa!(r".*\berror\b.{0,1000}", verify = true).is_match("an error"));
    assert!(!dfa!(".*a.{2000,}", verify = true).is_match("an error"));
    assert!(dfa!("[ac]{0,14}a[ac]{0,14}", verify = true).is_match("cac"));
    assert!(dfa!(br"(?u:\b\w\b).", verify = true).is_match_bytes(b"\xC3\xA9\xFF"));
}

/// Each copy of `bytes` with the lowest bit of one byte flipped.
fn corruptions(bytes: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    (0..bytes.len()).map(|at| [&bytes[..at], &[bytes[at] ^ 1], &bytes[at + 1..]].concat())
}

#[test]
fn every_corruption_of_a_table_is_caught() {
    let difference = [Term::Binary(Operator::Difference)];
    let expressions: [Expression; 4] = [
        Pattern::text("(a|b)*abb").into(),
        Pattern::text(r"\b[a-c]{1,2}\b ?").into(),
        Pattern::bytes(br"\xFF?[ab]").into(),
        expression(&["[ab]+", "ab"].map(Pattern::text), &difference),
    ];
    for expression in expressions {
        let (language, arena) =
            (compile_expression(&expression, Limits::default()).unwrap(), Arena::new());
        let good = *plan(&language, Target::Hosted, Backend::Auto, &arena).table;
        let is_caught = |table: Table<'_>| verify(&expression, &table, Limits::default()).is_err();
        assert!(!is_caught(good));
        for next in corruptions(good.next.cells) {
            assert!(
                is_caught(Table { next: Transitions { cells: &next, ..good.next }, ..good }),
                "{next:?}"
            );
        }
        for bytes in corruptions(good.alphabet.bytes) {
            assert!(is_caught(Table {
                alphabet: ClassMap { bytes: &bytes, ..good.alphabet },
                ..good
            }));
        }
        for state in 0..good.next.states {
            assert!(is_caught(Table { accepting: &[good.accepting[0] ^ 1 << state], ..good }));
        }
    }
}

#[test]
fn a_failed_check_names_a_word() {
    let (language, arena) =
        (kleene_compiler::compile(&Pattern::text(r"\pL+"), Limits::default()), Arena::new());
    let table = plan(&language.unwrap(), Target::Hosted, Backend::Auto, &arena).table;
    let failure = |pattern| {
        verify(&Pattern::text(pattern).into(), table, Limits::default()).unwrap_err().cause
    };
    assert_eq!(failure(r"[\pL--я]+"), r#"verification failed: the table wrongly accepts "я""#);
    assert_eq!(failure(r"\pL+|12"), r#"verification failed: the table wrongly rejects "12""#);
}
