//! Fragments that are ranges, against arithmetic, and those with operators, against `regex`.

use kleene_compiler::syntax::{FragmentBody, Integer, integer_range};
use kleene_compiler::{
    EdgeList, Expression, Fragment, Limits, Operator, Pattern, PatternId, Symbols, Term, Word,
    compile, compile_expression, witness,
};
use kleene_oracle::{Choices, for_all};
use regex::Regex;

fn word(text: &str) -> Word {
    Word { symbols: Symbols::Chars, letters: text.chars().map(u32::from).collect() }
}

/// A sign and a magnitude, which is often next to a round number.
fn number(choices: &mut Choices<'_>) -> (bool, u128) {
    let digits = choices.pick(&[1, 2, 3, 5, 20, 39]);
    let digit = |choices: &mut Choices<'_>| [0, 9, choices.below(10) as u128][choices.below(3)];
    let magnitude =
        (0..digits).fold(0_u128, |sum, _| sum.saturating_mul(10).saturating_add(digit(choices)));
    (choices.below(3) == 0, magnitude)
}

#[test]
fn a_range_has_the_usual_spellings_of_its_numbers() {
    for_all(300, |choices| {
        let [a, b] = [number(choices), number(choices)];
        let value = |(is_negated, magnitude)| Integer::new(is_negated, magnitude);
        let Some(pattern) = integer_range(value(a), value(b)) else {
            return assert!(value(a) > value(b));
        };
        let dfa = compile(&Pattern::text(&pattern), Limits::default()).unwrap().dfa;
        let search = Regex::new(&pattern).unwrap();
        let others = (0..20).map(|_| number(choices));
        for (sign, near) in [a, b, (true, 0), (false, 0)].into_iter().chain(others) {
            for magnitude in [
                near.saturating_sub(1),
                near,
                near.saturating_add(1),
                near / 10,
                near.saturating_mul(10),
            ] {
                let text = format!("{}{magnitude}", if sign { "-" } else { "" });
                let is_inside =
                    (value(a)..=value(b)).contains(&value((sign, magnitude))) && text != "-0";
                assert_eq!(dfa.accepts(&word(&text)), is_inside, "{a:?}..={b:?} on {text}");
                assert!(
                    !is_inside || search.find(&text).unwrap().as_str() == text,
                    "a search takes all of {text}"
                );
                assert!(
                    !dfa.accepts(&word(&format!("0{magnitude}")))
                        && !dfa.accepts(&word(&format!("+{magnitude}")))
                );
            }
        }
    });
}

#[test]
fn integers_have_the_order_of_numbers() {
    let of = |number: i128| Integer::new(number < 0, number.unsigned_abs());
    assert!([-10, -9, -1, 0, 1, 10].map(of).is_sorted_by(|a, b| a < b));
    assert_eq!([-1, 0, 1].map(|it| of(it).predecessor()), [-2, -1, 0].map(|it| Some(of(it))));
}

#[test]
fn a_fragment_with_operators_has_their_words_wherever_it_stands() {
    const OPERANDS: [&str; 8] =
        ["[aé]+", "a*", "ab|b", "(?s).{2}", ".*b.*", "é?", "a(ba)*", "[^a]*"];
    let mut inputs = vec![String::new()];
    for index in 0..121 {
        inputs.extend(['a', 'b', 'é'].map(|c| format!("{}{c}", inputs[index])));
    }
    for_all(120, |choices| {
        let operands = [choices.pick(&OPERANDS), choices.pick(&OPERANDS)];
        let operator =
            choices.pick(&[Operator::Union, Operator::Intersection, Operator::Difference]);
        let around = choices.pick(&["@", "a@b", "@@", "(?:@b)*", "(?:a|@){2,3}", "@+a", r"\b@?b"]);
        let mut expression = Expression::from(Pattern::text(&around.replace('@', "(?&f)")));
        expression.patterns.extend(["", operands[0], operands[1]].map(Pattern::text));
        let operand = |id| Term::Operand(EdgeList::single(PatternId(id)));
        let body = FragmentBody::expression(vec![operand(2), operand(3), Term::Binary(operator)]);
        expression.fragments.push(Fragment { body, ..Fragment::argument("f", PatternId(1)) });
        witness::resolve_verified(&mut expression, Limits::default()).unwrap();
        let dfa = compile_expression(&expression, Limits::default()).unwrap().dfa;

        // No input is longer than the words of this list, so it can stand for the fragment.
        let whole = |pattern: &str| Regex::new(&format!(r"\A(?:{pattern})\z")).unwrap();
        let [left, right] = operands.map(whole);
        let words =
            inputs.iter().filter(|it| operator.apply(left.is_match(it), right.is_match(it)));
        let listed: String = words.map(|it| format!("|{it}")).collect();
        let oracle = whole(&around.replace('@', &format!(r"(?:[^\s\S]{listed})")));
        for input in &inputs {
            assert_eq!(
                dfa.accepts(&word(input)),
                oracle.is_match(input),
                "{around} with {operands:?} {operator:?} on {input:?}"
            );
        }
    });
}
