//! A compiled search beside the `regex` crate's, and the checks that compare them.

use std::ops::Range;

use kleene_compiler::HaystackKind;
use kleene_compiler::plan::regex::RegexPlan;
use kleene_compiler::plan::search::{SearchOptions, SearcherPlan};
use kleene_compiler::{Arena, Error, Limit, Limits, Pattern};
use kleene_kernels::vector::{Isa, VectorSetting};
use kleene_search::Engine;
use kleene_search::generated::{
    Backtracker, DfaSearch, Goal, Groups, HybridSearch, MaybePosition, Outcome, RegexParts,
    Searcher,
};
use kleene_search::regex::{bytes, text};

use crate::interpret;
use crate::methods::{Depth, as_in_a_debug_build, check_bytes_to, check_text_to};
use crate::variants::Variant;

/// A pattern compiled in this process for `regex!` or `bytes::regex!`. Its tables are leaked.
#[allow(missing_docs, reason = "the types say it all")]
pub struct SearchSubject {
    pub plan: RegexPlan<'static>,
    pub parts: RegexParts<'static>,
    pub oracle: SearchOracle,
    pub(crate) arena: &'static Arena,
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

    /// The pattern with room for only so many states. Unless it is tiny, it gets a partial DFA.
    pub fn cramped(pattern: &str, haystack: HaystackKind, states: u64) -> Result<Self, Error> {
        let limits = Limits::default().with(Limit::States, states);
        Self::with_options(pattern, SearchOptions { limits, ..SearchOptions::new(haystack) })
    }

    fn with_options(pattern: &str, options: SearchOptions) -> Result<Self, Error> {
        let arena = &*Box::leak(Box::new(Arena::new()));
        let plan = kleene_compiler::plan::regex::compile_regex(
            &Pattern::text(pattern).into(),
            options,
            arena,
        )?;
        let oracle = match options.haystack {
            HaystackKind::Text => SearchOracle::Text(
                regex::RegexBuilder::new(pattern).size_limit(1 << 30).build().unwrap(),
            ),
            HaystackKind::Bytes => SearchOracle::Bytes(
                regex::bytes::RegexBuilder::new(pattern).size_limit(1 << 30).build().unwrap(),
            ),
        };
        Ok(Self { parts: interpret::regex(&plan, pattern.to_string().leak()), plan, oracle, arena })
    }

    /// Checks every method as the pattern was compiled, then as in a debug build, with the automata alone
    /// and as on bare metal, and then the backtracker by itself. A text pattern passes over a haystack that is not UTF-8.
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
        let groups = self.arena.alloc(Groups { shortcut: None, ..*self.parts.groups });
        for searcher in self.plain_searchers() {
            self.check_parts(
                RegexParts { searcher, groups, ..self.parts },
                haystack,
                Depth::Engines,
            );
        }
        if let Some(parts) = interpret::compact_regex(&self.plan, self.parts, self.arena) {
            self.check_parts(parts, haystack, Depth::Engines);
        }
        for backtracker in &self.plan.backtrackers {
            self.check_backtracker(backtracker, haystack);
        }
    }

    /// The searcher without its backtracker if it has one, and the searcher of bare metal if that differs.
    fn plain_searchers(&self) -> Vec<&'static dyn Searcher> {
        let mut searchers: Vec<&dyn Searcher> = Vec::new();
        match self.plan.searcher {
            _ if self.plan.backtrackers.is_empty() => {}
            SearcherPlan::Dfa(search) => {
                searchers.push(self.arena.alloc(DfaSearch { shortcut: None, ..search }));
            }
            SearcherPlan::Hybrid(plan) if plan.search.dfa.is_some() => {
                let search =
                    HybridSearch { shortcut: None, backtracker: None, ..interpret::hybrid(plan) };
                searchers.push(self.arena.alloc(search));
            }
            SearcherPlan::Hybrid(_) => {}
            _ => searchers.push(self.parts.searcher),
        }
        if let SearcherPlan::Hybrid(plan) = self.plan.searcher {
            searchers.extend(plan.nfa.map(|nfa| self.arena.alloc(nfa) as &dyn Searcher));
        }
        searchers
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

    /// Checks the attempts of a backtracker on each instruction set, from the start of the haystack up
    /// to that of the first match. Says whether it gave up on none of them.
    pub fn check_backtracker(&self, backtracker: &Backtracker<'_>, haystack: &[u8]) -> bool {
        let Some(first) = self.oracle.groups(haystack) else { return true };
        let first_start = first.as_ref().and_then(|groups| Some(groups[0].as_ref()?.start));
        let groups = self.parts.groups;
        let mut has_answered = true;
        for start in [0, first_start.unwrap_or(0)] {
            let expected = first.as_ref().filter(|_| first_start == Some(start));
            for isa in Isa::available() {
                let case = || {
                    format!(
                        "{:?} at {start} on {isa:?} in b\"{}\"",
                        self.parts.source,
                        haystack.escape_ascii()
                    )
                };
                let mut bases = vec![MaybePosition::NONE; Groups::FIRST_TAG + groups.tags as usize];
                match backtracker.capture(isa, haystack, start, &mut bases[Groups::LABEL..]) {
                    Outcome::Unknown => has_answered = false,
                    Outcome::NoMatch => assert_eq!(None, expected, "{}", case()),
                    Outcome::Match(end) => {
                        bases[..2].copy_from_slice(&[start, end].map(MaybePosition::some));
                        let span =
                            |group| groups.span(group, |base| bases[base]).map(|s| s.start..s.end);
                        let found: Vec<_> = (0..groups.count()).map(span).collect();
                        assert_eq!(Some(&found), expected, "{}", case());
                    }
                }
                match backtracker.attempt(isa, haystack, start, Goal::Existence).outcome() {
                    Outcome::Unknown => has_answered = false,
                    outcome => {
                        assert_eq!(outcome != Outcome::NoMatch, expected.is_some(), "{}", case())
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
        for Variant { name, searcher } in variants {
            let parts = RegexParts { searcher: *searcher, ..self.parts };
            // One more than is right shows an iterator that would never end.
            let found = self.first_spans(parts, haystack, expected.len() + 1);
            let case =
                || format!("{:?} with {name} in b\"{}\"", parts.source, haystack.escape_ascii());
            assert_eq!(found, expected, "{}", case());
            assert_eq!(searcher.is_match(haystack, 0), !expected.is_empty(), "{}", case());
            assert_eq!(searcher.shortest_match(haystack, 0), earliest, "{}", case());
        }
    }
}
