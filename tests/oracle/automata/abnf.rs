//! Random rule lists, against a plain interpreter of ABNF.

use std::collections::BTreeSet;

use kleene_compiler::syntax::{FragmentBody, FragmentKind, abnf};
use kleene_compiler::{
    Expression, Fragment, Limits, Pattern, PatternId, Symbols, Word, compile_expression,
};
use kleene_oracle::{Choices, for_all};

const SYMBOLS: [u32; 5] = ['a' as u32, 'A' as u32, 'k' as u32, '-' as u32, 0xE9];

enum Element {
    Quoted(&'static str, &'static str),
    Numbers(Vec<u32>),
    Range(u32, u32),
    /// The number of an earlier rule.
    Rule(usize),
    Sequence(Vec<Element>),
    Alternatives(Vec<Element>),
    Optional(Box<Element>),
    Repeat(usize, Option<usize>, Box<Element>),
}

impl Element {
    fn draw(choices: &mut Choices<'_>, rules: usize, depth: usize) -> Self {
        let inner = |choices: &mut Choices<'_>| Self::draw(choices, rules, depth - 1);
        match choices.below(if depth == 0 { 4 } else { 10 }) {
            0 => Self::Numbers((0..=choices.below(2)).map(|_| choices.pick(&SYMBOLS)).collect()),
            1 => {
                let (a, b) = (choices.pick(&SYMBOLS), choices.pick(&SYMBOLS));
                Self::Range(a.min(b), a.max(b))
            }
            2 if rules > 0 => Self::Rule(choices.below(rules)),
            2 | 3 => Self::Quoted(
                choices.pick(&["", "", "%i", "%s", "%S"]),
                choices.pick(&["a", "A", "k", "-", "a-", "Ak", ""]),
            ),
            4 | 5 => Self::Sequence((0..2 + choices.below(2)).map(|_| inner(choices)).collect()),
            6 | 7 => {
                Self::Alternatives((0..2 + choices.below(3)).map(|_| inner(choices)).collect())
            }
            8 => Self::Optional(Box::new(inner(choices))),
            _ => {
                let min = choices.below(3);
                let max = choices.pick(&[None, Some(min), Some(min + 1), Some(min + 2)]);
                Self::Repeat(min, max, Box::new(inner(choices)))
            }
        }
    }

    fn spell(&self, choices: &mut Choices<'_>) -> String {
        let mut joined = |parts: &[Self], sign: &str| {
            let space = choices.pick(&[" ", " ", "\n     ", " ; a \"comment\" = 1\n\n\t"]);
            let parts: Vec<_> = parts.iter().map(|it| it.spell(choices)).collect();
            format!("({})", parts.join(&format!("{space}{sign}")))
        };
        match self {
            Self::Quoted(prefix, text) => format!("{prefix}\"{text}\""),
            Self::Numbers(numbers) => {
                format!("%d{}", numbers.iter().map(u32::to_string).collect::<Vec<_>>().join("."))
            }
            Self::Range(first, last) if first % 2 == 0 => format!("%b{first:b}-{last:b}"),
            Self::Range(first, last) => format!("%x{first:x}-{last:X}"),
            Self::Rule(index) => format!("{}-{index}", choices.pick(&["rule", "RULE"])),
            Self::Sequence(parts) => joined(parts, ""),
            Self::Alternatives(parts) => joined(parts, "/ "),
            Self::Optional(body) => format!("[{}]", body.spell(choices)),
            Self::Repeat(min, max, body) => {
                let count = match (min, max) {
                    (min, Some(max)) if min == max => min.to_string(),
                    (0, max) => format!("*{}", max.map(|it| it.to_string()).unwrap_or_default()),
                    (min, max) => {
                        format!("{min}*{}", max.map(|it| it.to_string()).unwrap_or_default())
                    }
                };
                let body_text = body.spell(choices);
                if matches!(**body, Self::Repeat(..)) {
                    format!("{count}({body_text})")
                } else {
                    count + &body_text
                }
            }
        }
    }

    /// Where it can end in `input`, if it begins at one of the `starts`.
    fn ends(&self, rules: &[Self], input: &[u32], starts: BTreeSet<usize>) -> BTreeSet<usize> {
        let step = |starts: BTreeSet<usize>, test: &dyn Fn(u32) -> bool| {
            starts
                .into_iter()
                .filter(|&at| input.get(at).is_some_and(|&it| test(it)))
                .map(|at| at + 1)
                .collect()
        };
        match self {
            Self::Quoted(prefix, text) => text.chars().fold(starts, |starts, c| {
                let cases = if prefix.eq_ignore_ascii_case("%s") {
                    [c; 2]
                } else {
                    [c.to_ascii_lowercase(), c.to_ascii_uppercase()]
                };
                step(starts, &|it| cases.map(u32::from).contains(&it))
            }),
            Self::Numbers(numbers) => {
                numbers.iter().fold(starts, |starts, &number| step(starts, &|it| it == number))
            }
            &Self::Range(first, last) => step(starts, &|it| (first..=last).contains(&it)),
            &Self::Rule(index) => rules[index].ends(rules, input, starts),
            Self::Sequence(parts) => {
                parts.iter().fold(starts, |starts, part| part.ends(rules, input, starts))
            }
            Self::Alternatives(parts) => {
                parts.iter().flat_map(|it| it.ends(rules, input, starts.clone())).collect()
            }
            Self::Optional(body) => &body.ends(rules, input, starts.clone()) | &starts,
            Self::Repeat(min, max, body) => {
                let rounds = std::iter::successors(Some(starts), |it| {
                    Some(body.ends(rules, input, it.clone()))
                });
                rounds.take(1 + max.unwrap_or(min + input.len())).skip(*min).flatten().collect()
            }
        }
    }
}

#[test]
fn a_rule_list_has_the_words_that_an_interpreter_finds() {
    // The Kelvin sign is a `k` to Unicode, and not to ABNF.
    let mut inputs = vec![Vec::new(), vec![0x212A]];
    for index in 0..200 {
        let shorter = inputs[index].clone();
        inputs.extend(SYMBOLS.map(|symbol| [&shorter[..], &[symbol]].concat()));
    }
    let matches = std::cell::Cell::new(0);
    for_all(300, |choices| {
        let rules: Vec<_> = (0..3).map(|earlier| Element::draw(choices, earlier, 2)).collect();
        let lines = rules
            .iter()
            .enumerate()
            .map(|(index, it)| format!("   Rule-{index} = {}\n", it.spell(choices)));
        let text: String = lines.collect();
        let symbols = choices.pick(&[Symbols::Chars, Symbols::Bytes]);
        let mut expression = Expression::from(Pattern { text: "(?&rule_2)".into(), symbols });
        for rule in abnf::rules(&text, symbols).unwrap_or_else(|it| panic!("{text}{}", it.error)) {
            let (kind, body) = (FragmentKind::Rule, FragmentBody::Generated);
            let pattern = PatternId(expression.patterns.len());
            expression.fragments.push(Fragment {
                name: rule.name.into(),
                kind,
                pattern,
                body,
                must_be_used: false,
            });
            expression.patterns.push(Pattern::text(&rule.pattern));
        }
        let dfa = compile_expression(&expression, Limits::default()).unwrap().dfa;
        for input in inputs.iter().filter(|it| symbols == Symbols::Chars || !it.contains(&0x212A)) {
            let expected = rules[2].ends(&rules, input, [0].into()).contains(&input.len());
            let word = Word { symbols, letters: input.clone() };
            assert_eq!(dfa.accepts(&word), expected, "{text}on {word}");
            matches.set(matches.get() + usize::from(expected));
        }
    });
    assert!(matches.get() > 2000, "only {} inputs matched", matches.get());
}
