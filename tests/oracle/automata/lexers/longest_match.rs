//! The oracle for lexers: a loop that asks the `regex` crate's NFA for each rule's longest match,
//! or its first if the rule has a lazy repeat. A rule with look-around is matched by its definition.

use std::ops::Range;
use std::str::Utf8Chunk;

use kleene_compiler::HaystackKind;
use kleene_compiler::Pattern;
use kleene_compiler::syntax::Node;
use kleene_oracle::patterns::look_around_haystack;
use kleene_oracle::{Choices, Definition, Haystacks};
use regex_automata::nfa::thompson::{self, pikevm::PikeVM};
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input, MatchKind};

/// The index of a rule, or `None` for an error, and the span.
pub type Found = (Option<usize>, Range<usize>);

/// Lexes an input whose pieces end at these cuts, keeping only what is left of each piece for the next.
/// If the flag is set, the last piece is partial too.
pub type Lexing<'a> = &'a dyn Fn(&[u8], &[usize], bool) -> Vec<Found>;

/// Of two rules that match the same text, the earlier wins.
pub struct LongestMatch {
    patterns: Vec<String>,
    rules: Vec<RuleOracle>,
    source: HaystackKind,
    has_unicode_boundary: bool,
}

enum RuleOracle {
    Nfa(PikeVM),
    LookAround(Definition),
    LazyLookAround(Definition),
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
            Self::LazyLookAround(definition) => {
                let definition = definition.on(input);
                Box::new(move |start| definition.match_at(start)?.swap_remove(0))
            }
        }
    }

    fn new(pattern: &str, definition: Definition) -> Self {
        let is_lazy = |node: &Node| matches!(node, Node::Repeat(repeat) if !repeat.is_greedy);
        let is_lazy = definition.tree.nodes().any(is_lazy);
        let kind = if is_lazy { MatchKind::LeftmostFirst } else { MatchKind::All };
        let mut builder = PikeVM::builder();
        builder.configure(PikeVM::config().match_kind(kind));
        builder.syntax(syntax::Config::new().utf8(false));
        builder.thompson(thompson::Config::new().utf8(false));
        builder.build(pattern).map(Self::Nfa).unwrap_or_else(|error| {
            assert!(definition.tree.properties().looks.around, "{pattern}: {error}");
            if is_lazy { Self::LazyLookAround(definition) } else { Self::LookAround(definition) }
        })
    }
}

impl LongestMatch {
    pub fn new(patterns: &[String], source: HaystackKind) -> Self {
        let define = |pattern: &String| Definition::new(&Pattern::text(pattern)).unwrap();
        let definitions: Vec<Definition> = patterns.iter().map(define).collect();
        let has_unicode_boundary =
            definitions.iter().any(|it| it.tree.properties().looks.unicode_word);
        let rules =
            patterns.iter().zip(definitions).map(|(pattern, it)| RuleOracle::new(pattern, it));
        Self { patterns: patterns.to_vec(), rules: rules.collect(), source, has_unicode_boundary }
    }

    /// Checks each lexer on inputs made of the rules' words: whole, and cut at every place.
    pub fn check(&self, lexers: &[Lexing<'_>], seed: u64) {
        for input in self.inputs(seed) {
            let whole = lexers[0](&input, &[], false);
            self.check_tokens(&input, &whole);
            let cuts: Vec<usize> =
                (0..=input.len()).filter(|&cut| self.is_boundary(&input, cut)).collect();
            for lexer in lexers {
                assert_eq!(lexer(&input, &[], false), whole, "{}", self.describe(&input));
                if self.can_be_in_pieces(&input) {
                    assert_eq!(
                        lexer(&input, &cuts, false),
                        whole,
                        "pieces: {}",
                        self.describe(&input)
                    );
                }
            }
            for cut in cuts {
                let partial = lexers[0](&input[..cut], &[], true);
                assert!(whole.starts_with(&partial), "cut at {cut}: {}", self.describe(&input));
                for lexer in &lexers[1..] {
                    assert_eq!(
                        lexer(&input[..cut], &[], true),
                        partial,
                        "{}",
                        self.describe(&input)
                    );
                }
            }
        }
    }

    /// Unicode's `\b` looks back over stray continuation bytes, but only within one buffer.
    fn can_be_in_pieces(&self, input: &[u8]) -> bool {
        let is_stray = |chunk: Utf8Chunk<'_>| matches!(chunk.invalid(), [0x80..0xC0]);
        !self.has_unicode_boundary || !input.utf8_chunks().any(is_stray)
    }

    fn inputs(&self, seed: u64) -> Vec<Vec<u8>> {
        if self.rules.iter().any(|rule| !matches!(rule, RuleOracle::Nfa(_))) {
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
            // How far an error reaches is tested in `decisions.rs` and in `tests/logos`.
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
