//! The oracle for lexers: a loop that asks the `regex` crate's NFA for each rule's longest match.
//! A rule with look-around is matched by its definition.

use std::ops::Range;

use kleene_compiler::Pattern;
use kleene_compiler::search::HaystackKind;
use kleene_oracle::patterns::look_around_haystack;
use kleene_oracle::{Choices, Definition, Haystacks};
use regex_automata::nfa::thompson::{self, pikevm::PikeVM};
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input, MatchKind};

/// The index of a rule, or `None` for an error, and the span.
pub type Found = (Option<usize>, Range<usize>);

/// Lexes an input, which may be partial.
pub type Lexing<'a> = &'a dyn Fn(&[u8], bool) -> Vec<Found>;

/// Of two rules that match the same text, the earlier wins.
pub struct LongestMatch {
    patterns: Vec<String>,
    rules: Vec<RuleOracle>,
    source: HaystackKind,
}

enum RuleOracle {
    Nfa(PikeVM),
    LookAround(Definition),
}

/// Gives the longest match of one rule in one input, from a start.
type LongestFrom<'a> = Box<dyn FnMut(usize) -> Option<Range<usize>> + 'a>;

impl RuleOracle {
    fn on<'a>(&'a self, input: &'a [u8]) -> LongestFrom<'a> {
        match self {
            Self::Nfa(nfa) => {
                let mut cache = nfa.create_cache();
                Box::new(move |start| {
                    let search = Input::new(input).range(start..).anchored(Anchored::Yes);
                    Some(nfa.find(&mut cache, search)?.range())
                })
            }
            Self::LookAround(definition) => {
                let definition = definition.on(input);
                Box::new(move |start| {
                    let mut spans = (start..=input.len()).rev().map(|end| start..end);
                    spans.find(|span| definition.matches(span.clone()))
                })
            }
        }
    }
}

impl LongestMatch {
    pub fn new(patterns: &[String], source: HaystackKind) -> Self {
        let mut builder = PikeVM::builder();
        builder.configure(PikeVM::config().match_kind(MatchKind::All));
        builder.syntax(syntax::Config::new().utf8(false));
        builder.thompson(thompson::Config::new().utf8(false));
        let oracle = |pattern: &String| match builder.build(pattern) {
            Ok(nfa) => RuleOracle::Nfa(nfa),
            Err(error) => {
                let definition = Definition::new(&Pattern::text(pattern)).unwrap();
                assert!(definition.tree.properties().looks.around, "{pattern}: {error}");
                RuleOracle::LookAround(definition)
            }
        };
        let rules = patterns.iter().map(oracle).collect();
        Self { patterns: patterns.to_vec(), rules, source }
    }

    /// Checks each lexer on inputs made of the rules' words, whole and cut short.
    pub fn check(&self, lexers: &[Lexing<'_>], seed: u64) {
        let choices = &mut Choices::Seed(seed);
        for input in self.inputs(seed) {
            let whole = lexers[0](&input, false);
            self.check_tokens(&input, &whole);
            for lexer in &lexers[1..] {
                assert_eq!(lexer(&input, false), whole, "{}", self.describe(&input));
            }
            let cuts =
                [choices.below(input.len() + 1), choices.below(input.len() + 1), input.len()];
            for cut in cuts.into_iter().filter(|&cut| self.is_boundary(&input, cut)) {
                let partial = lexers[0](&input[..cut], true);
                assert!(whole.starts_with(&partial), "cut at {cut}: {}", self.describe(&input));
                for lexer in &lexers[1..] {
                    assert_eq!(lexer(&input[..cut], true), partial, "{}", self.describe(&input));
                }
            }
        }
    }

    fn inputs(&self, seed: u64) -> Vec<Vec<u8>> {
        if self.rules.iter().any(|rule| matches!(rule, RuleOracle::LookAround(_))) {
            let (choices, is_text) = (&mut Choices::Seed(seed), self.source == HaystackKind::Text);
            return [1, 2, 4, 4, 9, 9, 30]
                .map(|len| look_around_haystack(choices, is_text, len))
                .into();
        }
        let any_rule = format!("(?:{})", self.patterns.join(")|(?:"));
        Haystacks::new(&any_rule, self.source).draw(seed, &[3, 20, 70])
    }

    fn check_tokens(&self, input: &[u8], tokens: &[Found]) {
        let mut rules: Vec<_> = self.rules.iter().map(|rule| rule.on(input)).collect();
        let mut start = 0;
        for token in tokens {
            let matches = rules
                .iter_mut()
                .enumerate()
                .filter_map(|(rule, it)| Some((Some(rule), it(start)?)));
            let longest = matches.min_by_key(|(_, span)| std::cmp::Reverse(span.end));
            // How far an error reaches is compared with logos, in `tests/logos`.
            let expected = longest.unwrap_or((None, start..token.1.end.max(start + 1)));
            assert_eq!(*token, expected, "{}", self.describe(input));
            start = token.1.end;
            assert!(self.is_boundary(input, start), "{}", self.describe(input));
        }
        assert_eq!(start, input.len(), "{}", self.describe(input));
    }

    fn is_boundary(&self, input: &[u8], at: usize) -> bool {
        self.source == HaystackKind::Bytes || std::str::from_utf8(&input[..at]).is_ok()
    }

    fn describe(&self, input: &[u8]) -> String {
        format!("{:?} on \"{}\" as {:?}", self.patterns, input.escape_ascii(), self.source)
    }
}
