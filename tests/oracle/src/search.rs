//! A compiled search beside the `regex` crate's, and the checks that compare them.

use std::cell::OnceCell;
use std::ops::Range;

use kleene_compiler::HaystackKind;
use kleene_compiler::plan::regex::{RegexPlan, compile_regex};
use kleene_compiler::plan::search::SearchOptions;
use kleene_compiler::{Arena, Error, Limit, Limits, Pattern};
use kleene_kernels::vector::VectorSetting;
use kleene_search::Engine;
use kleene_search::generated::{Groups, MaybePosition, Outcome, RegexParts};
use kleene_search::regex::{bytes, text};

use crate::interpret::Engines;
use crate::methods::{Depth, as_in_a_debug_build, check_bytes_to, check_text_to};
use crate::variants::{Variant, other_forms};

/// A pattern compiled in this process for `regex!` or `bytes::regex!`. Its tables are leaked.
#[allow(missing_docs, reason = "the types say it all")]
pub struct SearchSubject {
    pub plan: RegexPlan<'static>,
    pub parts: RegexParts<'static>,
    pub oracle: SearchOracle,
    pub(crate) arena: &'static Arena,
    options: SearchOptions,
    others: OnceCell<Vec<RegexParts<'static>>>,
}

/// The `regex` crate's searcher for one kind of haystack.
#[derive(Debug)]
#[allow(missing_docs, reason = "the types say it all")]
pub enum SearchOracle {
    Text(regex::Regex),
    Bytes(regex::bytes::Regex),
}

type GroupSpans = Vec<Option<Range<usize>>>;

impl SearchOracle {
    /// All the matches. `None` if the haystack is not of the right kind.
    fn spans(&self, haystack: &[u8]) -> Option<Vec<Range<usize>>> {
        Some(match self {
            Self::Text(oracle) => {
                oracle.find_iter(std::str::from_utf8(haystack).ok()?).map(|m| m.range()).collect()
            }
            Self::Bytes(oracle) => oracle.find_iter(haystack).map(|m| m.range()).collect(),
        })
    }

    /// The groups of the first match, if there is one. `None` if the haystack is not of the right kind.
    fn groups(&self, haystack: &[u8]) -> Option<Option<GroupSpans>> {
        Some(match self {
            Self::Text(oracle) => {
                let groups = oracle.captures(std::str::from_utf8(haystack).ok()?);
                groups.map(|all| all.iter().map(|group| Some(group?.range())).collect())
            }
            Self::Bytes(oracle) => oracle
                .captures(haystack)
                .map(|all| all.iter().map(|group| Some(group?.range())).collect()),
        })
    }
}

impl SearchSubject {
    /// Compiles `pattern`, and panics if only we accept it.
    pub fn new(
        pattern: &str,
        haystack: HaystackKind,
        engine: Option<Engine>,
    ) -> Result<Self, Error> {
        Self::with_options(pattern, SearchOptions { engine, ..SearchOptions::new(haystack) })
    }

    /// The pattern with room for only so many states. Unless it is tiny, it gets a lazy DFA.
    pub fn cramped(pattern: &str, haystack: HaystackKind, states: u64) -> Result<Self, Error> {
        let limits = Limits::default().with(Limit::States, states);
        Self::with_options(pattern, SearchOptions { limits, ..SearchOptions::new(haystack) })
    }

    fn with_options(pattern: &str, options: SearchOptions) -> Result<Self, Error> {
        let arena = &*Box::leak(Box::new(Arena::new()));
        let plan = compile_regex(&Pattern::text(pattern).into(), options, arena)?;
        let oracle = match options.haystack {
            HaystackKind::Text => SearchOracle::Text(
                regex::RegexBuilder::new(pattern).size_limit(1 << 30).build().unwrap(),
            ),
            HaystackKind::Bytes => SearchOracle::Bytes(
                regex::bytes::RegexBuilder::new(pattern).size_limit(1 << 30).build().unwrap(),
            ),
        };
        let parts = Engines::FOR_TESTS.regex(&plan, pattern.to_string().leak());
        Ok(Self { parts, plan, oracle, arena, options, others: OnceCell::new() })
    }

    /// Checks every method as the pattern was compiled, then as in a debug build, with each of its
    /// engines alone and as on bare metal, and then the step program by itself. A text pattern passes
    /// over a haystack that is not UTF-8.
    pub fn check(&self, haystack: &[u8]) {
        self.check_to(Depth::EveryMethod, haystack);
    }

    /// [`check`](Self::check), with only as many methods as it takes to run each engine in each way.
    pub fn check_engines(&self, haystack: &[u8]) {
        self.check_to(Depth::Engines, haystack);
    }

    fn check_to(&self, depth: Depth, haystack: &[u8]) {
        self.check_parts(self.parts, haystack, depth);
        as_in_a_debug_build(|| self.check_parts(self.parts, haystack, Depth::Engines));
        for &parts in self.others.get_or_init(|| other_forms(&self.plan, self.parts, self.options))
        {
            self.check_parts(parts, haystack, Depth::Engines);
        }
        self.check_steps(haystack);
    }

    fn check_parts(&self, parts: RegexParts<'static>, haystack: &[u8], depth: Depth) {
        match (&self.oracle, std::str::from_utf8(haystack)) {
            (SearchOracle::Text(oracle), Ok(text)) => {
                check_text_to(depth, &text::Regex::from_parts(parts), oracle, text)
            }
            (SearchOracle::Bytes(oracle), _) => {
                check_bytes_to(depth, &bytes::Regex::from_parts(parts), oracle, haystack)
            }
            _ => {}
        }
    }

    /// Checks the attempts of the step program with each setting of the vectors, from the start of the
    /// haystack and from that of the first match. Says whether there is one, and it gave up on none
    /// of them.
    pub fn check_steps(&self, haystack: &[u8]) -> bool {
        let groups = self.parts.groups;
        let Some(steps) = groups.steps else { return false };
        let Some(first) = self.oracle.groups(haystack) else { return true };
        let first_start = first.as_ref().and_then(|groups| Some(groups[0].as_ref()?.start));
        let mut has_answered = true;
        for start in [0, first_start.unwrap_or(0)] {
            let expected = first.as_ref().filter(|_| first_start == Some(start));
            for setting in VectorSetting::all() {
                let case = || {
                    format!(
                        "{:?} at {start} with {setting:?} in b\"{}\"",
                        self.parts.source,
                        haystack.escape_ascii()
                    )
                };
                let mut bases = vec![MaybePosition::NONE; Groups::FIRST_TAG + groups.tags as usize];
                match setting
                    .apply(|| steps.attempt(haystack, start, 0, &mut bases[Groups::FIRST_TAG..]))
                {
                    Outcome::Unknown => has_answered = false,
                    Outcome::NoMatch => assert_eq!(None, expected, "{}", case()),
                    Outcome::Match(label, end) => {
                        bases[..2].copy_from_slice(&[start, end].map(MaybePosition::some));
                        let span = |group| {
                            groups.span(group, label, |base| bases[base]).map(|s| s.start..s.end)
                        };
                        let found: Vec<_> = (0..groups.count()).map(span).collect();
                        assert_eq!(Some(&found), expected, "{}", case());
                    }
                }
            }
        }
        has_answered
    }

    /// Checks the searcher that the compiler has picked, with each of `settings`: its iterator, and a
    /// fresh search from the ends of the last few matches.
    pub fn check_as_compiled(&self, settings: &[VectorSetting], haystack: &[u8]) {
        const FRESH_SEARCHES: usize = 2;
        let Some(expected) = self.oracle.spans(haystack) else { return };
        let RegexParts { searcher, source, .. } = self.parts;
        for setting in settings {
            let case =
                || format!("{source:?} with {setting:?} in b\"{}\"", haystack.escape_ascii());
            setting.apply(|| {
                let found = self.first_spans(self.parts, haystack, expected.len() + 1);
                assert_eq!(found, expected, "{}", case());
                assert_eq!(searcher.is_match(haystack, 0), !expected.is_empty(), "{}", case());
                let ends = expected.iter().map(|span| span.end).enumerate();
                for (index, at) in ends.rev().take(FRESH_SEARCHES) {
                    let next = searcher.find(haystack, at, None).span().map(|it| it.start..it.end);
                    // An iterator passes over an empty match at the end of the one before.
                    let is_right = next == Some(at..at) || next.as_ref() == expected.get(index + 1);
                    assert!(is_right, "{next:?} from {at}: {}", case());
                }
            });
        }
    }

    /// Up to `limit` matches of `parts`, in a haystack of the right kind.
    fn first_spans(
        &self,
        parts: RegexParts<'static>,
        haystack: &[u8],
        limit: usize,
    ) -> Vec<Range<usize>> {
        match (&self.oracle, std::str::from_utf8(haystack)) {
            (SearchOracle::Text(_), Ok(text)) => {
                let regex = text::Regex::from_parts(parts);
                regex.find_iter(text).take(limit).map(|m| m.range()).collect()
            }
            _ => {
                let regex = bytes::Regex::from_parts(parts);
                regex.find_iter(haystack).take(limit).map(|m| m.range()).collect()
            }
        }
    }

    /// Checks the spans that each of `variants` finds.
    pub fn check_variants(&self, variants: &[Variant], haystack: &[u8]) {
        let Some(expected) = self.oracle.spans(haystack) else { return };
        let earliest = self.parts.searcher.shortest_match(haystack, 0);
        for Variant { name, searcher, setting } in variants {
            let parts = RegexParts { searcher: *searcher, ..self.parts };
            // One more than is right shows an iterator that would never end.
            let found = setting.apply(|| self.first_spans(parts, haystack, expected.len() + 1));
            let case = || {
                format!(
                    "{:?} with {name} and {setting:?} in b\"{}\"",
                    parts.source,
                    haystack.escape_ascii()
                )
            };
            assert_eq!(found, expected, "{}", case());
            assert_eq!(
                setting.apply(|| searcher.is_match(haystack, 0)),
                !expected.is_empty(),
                "{}",
                case()
            );
            assert_eq!(searcher.shortest_match(haystack, 0), earliest, "{}", case());
        }
    }
}
