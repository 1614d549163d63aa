//! A compiled search beside the `regex` crate's, and the checks that compare them.

use kleene_compiler::RegexPlan;
use kleene_compiler::search::{self, HaystackKind, SearchOptions, SearcherPlan};
use kleene_compiler::{Arena, Error, Pattern};
use kleene_runtime::bitstream::Outcome;
use kleene_runtime::captures::UNSET;
use kleene_runtime::generated::{
    DfaSearch, NfaSearch, Pending, RegexParts, Scanner, Searcher, Span,
};
use kleene_runtime::regex::{bytes, text};
use kleene_runtime::vector::Isa;

use kleene_runtime::Engine;

/// A pattern compiled in this process for `regex!` or `bytes::regex!`. Its tables are leaked.
#[allow(missing_docs, reason = "the types say it all")]
pub struct SearchSubject {
    pub plan: RegexPlan<'static>,
    pub parts: RegexParts<'static>,
    pub oracle: SearchOracle,
    arena: &'static Arena,
}

/// The `regex` crate's searcher for one kind of haystack.
#[derive(Debug)]
#[allow(missing_docs, reason = "the types say it all")]
pub enum SearchOracle {
    Text(regex::Regex),
    Bytes(regex::bytes::Regex),
}

impl SearchSubject {
    /// Compiles `pattern`, and panics if only we accept it.
    pub fn new(
        pattern: &str,
        haystack: HaystackKind,
        engine: Option<Engine>,
    ) -> Result<Self, Error> {
        let arena = &*Box::leak(Box::new(Arena::new()));
        let plan = kleene_compiler::compile_regex(
            &Pattern::text(pattern).into(),
            SearchOptions { engine, ..SearchOptions::new(haystack) },
            arena,
        )?;
        let oracle = match haystack {
            HaystackKind::Text => SearchOracle::Text(
                regex::RegexBuilder::new(pattern).size_limit(1 << 30).build().unwrap(),
            ),
            HaystackKind::Bytes => SearchOracle::Bytes(
                regex::bytes::RegexBuilder::new(pattern).size_limit(1 << 30).build().unwrap(),
            ),
        };
        Ok(Self {
            parts: crate::interpret::regex(&plan, pattern.to_string().leak()),
            plan,
            oracle,
            arena,
        })
    }

    /// Checks every method with the automata alone, and then the program for short lines. A text
    /// pattern passes over a haystack that is not UTF-8.
    pub fn check(&self, haystack: &[u8]) {
        self.check_parts(
            RegexParts { bit_searcher: None, bit_tagger: None, ..self.parts },
            haystack,
        );
        self.check_bit_program(haystack);
    }

    /// Checks every method of the regex that has these parts.
    pub fn check_parts(&self, parts: RegexParts<'static>, haystack: &[u8]) {
        match (&self.oracle, std::str::from_utf8(haystack)) {
            (SearchOracle::Text(oracle), Ok(text)) => {
                check_text(&text::Regex::from_parts(parts), oracle, text)
            }
            (SearchOracle::Bytes(oracle), _) => {
                check_bytes(&bytes::Regex::from_parts(parts), oracle, haystack)
            }
            _ => {}
        }
    }

    /// Checks the program for short lines on each instruction set, and says whether any of them
    /// gave an answer.
    pub fn check_bit_program(&self, haystack: &[u8]) -> bool {
        let Some(program) = self.parts.bit_searcher.or(self.parts.bit_tagger) else { return false };
        let expected: Option<Vec<_>> = match &self.oracle {
            SearchOracle::Text(oracle) => {
                let Ok(text) = std::str::from_utf8(haystack) else { return false };
                oracle.captures(text).map(|all| all.iter().map(|g| Some(g?.range())).collect())
            }
            SearchOracle::Bytes(oracle) => {
                oracle.captures(haystack).map(|all| all.iter().map(|g| Some(g?.range())).collect())
            }
        };
        let groups = self.parts.groups;
        let mut has_answered = false;
        for isa in Isa::available() {
            let mut bases = vec![UNSET; 2 + groups.tags as usize];
            let outcome = program.search(isa, haystack, &mut bases);
            let span = |group| groups.span(group, |base| bases[base]).map(|s| s.start..s.end);
            let found = match outcome {
                Outcome::Unknown => continue,
                Outcome::NoMatch => None,
                Outcome::Match => Some((0..groups.names.len()).map(span).collect()),
            };
            let (source, shown) = (self.parts.source, haystack.escape_ascii());
            assert_eq!(found, expected, "{source:?} on {isa:?} in b\"{shown}\"");
            assert_eq!(program.search(isa, haystack, &mut []), outcome);
            has_answered = true;
        }
        has_answered
    }

    /// The searcher with no prefilter, with the chosen one, and with each other that is right for the
    /// pattern, however poor; and each of those on each instruction set.
    pub fn variants(&self) -> Vec<(String, &'static dyn Searcher)> {
        let prefilters = search::prefilter::all(&self.plan.tree, self.arena).into_iter();
        let prefilters =
            prefilters.map(|(_, prefilter)| Some(&*self.arena.alloc(prefilter))).chain([None]);
        let mut variants: Vec<(String, &dyn Searcher)> = Vec::new();
        for prefilter in prefilters {
            match self.plan.searcher {
                SearcherPlan::Dfa(search) if !search.is_anchored() => {
                    let search = DfaSearch {
                        prefilter,
                        runs: search.runs.filter(|_| prefilter.is_none()),
                        ..search
                    };
                    for isa in Isa::available() {
                        variants.push((
                            format!("{prefilter:?} on {isa:?}"),
                            self.arena.alloc(OnIsa(search, isa)),
                        ));
                    }
                }
                SearcherPlan::Nfa(search) if !search.is_anchored => {
                    variants.push((
                        format!("{prefilter:?}"),
                        self.arena.alloc(NfaSearch { prefilter, ..search }),
                    ));
                }
                _ => {}
            }
        }
        variants
    }

    /// Checks the spans that each of `variants` finds.
    pub fn check_variants(&self, variants: &[(String, &'static dyn Searcher)], haystack: &[u8]) {
        let text = std::str::from_utf8(haystack);
        let expected: Vec<_> = match (&self.oracle, text) {
            (SearchOracle::Text(oracle), Ok(text)) => {
                oracle.find_iter(text).map(|m| m.range()).collect()
            }
            (SearchOracle::Bytes(oracle), _) => {
                oracle.find_iter(haystack).map(|m| m.range()).collect()
            }
            _ => return,
        };
        let earliest = self.parts.searcher.shortest_match(haystack, 0);
        for (name, searcher) in variants {
            let parts = RegexParts { searcher: *searcher, ..self.parts };
            let found: Vec<_> = match (&self.oracle, text) {
                (SearchOracle::Text(_), Ok(text)) => {
                    text::Regex::from_parts(parts).find_iter(text).map(|m| m.range()).collect()
                }
                _ => {
                    bytes::Regex::from_parts(parts).find_iter(haystack).map(|m| m.range()).collect()
                }
            };
            let case =
                || format!("{:?} with {name} in b\"{}\"", parts.source, haystack.escape_ascii());
            assert_eq!(found, expected, "{}", case());
            assert_eq!(searcher.is_match(haystack, 0), !expected.is_empty(), "{}", case());
            assert_eq!(searcher.shortest_match(haystack, 0), earliest, "{}", case());
        }
    }
}

#[derive(Clone, Copy)]
struct OnIsa(DfaSearch<'static>, Isa);

impl Searcher for OnIsa {
    fn find(&self, haystack: &[u8], at: usize, pending: Option<&mut Pending>) -> Option<Span> {
        Scanner(&self.0).find_with(self.1, haystack, at, pending)
    }

    fn shortest_match(&self, haystack: &[u8], at: usize) -> Option<usize> {
        Scanner(&self.0).shortest_match(haystack, at)
    }

    fn is_match(&self, haystack: &[u8], at: usize) -> bool {
        Scanner(&self.0).is_match(haystack, at)
    }
}

/// Defines a function that compares every method of two regexes on one haystack.
macro_rules! check {
    ($name:ident, $ours:ty, $oracle:ty, $haystack:ty) => {
        /// Checks each method of `ours` against the oracle. A short haystack is searched from every
        /// offset.
        pub fn $name(ours: &$ours, oracle: &$oracle, haystack: &$haystack) {
            let shown = AsRef::<[u8]>::as_ref(haystack).escape_ascii();
            macro_rules! same {
                ($what:expr, |$regex:ident| $answer:expr) => {{
                    let (found, expected) = (
                        {
                            let $regex = ours;
                            $answer
                        },
                        {
                            let $regex = oracle;
                            $answer
                        },
                    );
                    assert_eq!(
                        found,
                        expected,
                        "{}: {ours:?} by {:?} in b\"{shown}\"",
                        $what,
                        ours.engine()
                    );
                }};
            }
            same!("names", |regex| (
                regex.capture_names().collect::<Vec<_>>(),
                regex.static_captures_len()
            ));
            same!("is_match", |regex| regex.is_match(haystack));
            same!("find", |regex| regex.find(haystack).map(|m| m.range()));
            same!("captures_read", |regex| {
                // The first search leaves offsets behind, which the second must not report.
                let mut locations = regex.capture_locations();
                regex.captures_read(&mut locations, haystack);
                regex.captures_read(&mut locations, haystack.get(1..).unwrap_or(haystack)).map(
                    |_| (0..locations.len()).map(|group| locations.get(group)).collect::<Vec<_>>(),
                )
            });
            same!("find_iter", |regex| regex
                .find_iter(haystack)
                .map(|m| m.range())
                .collect::<Vec<_>>());
            same!("captures_iter", |regex| {
                let all = regex.captures_iter(haystack);
                all.map(|all| all.iter().map(|group| group.map(|m| m.range())).collect())
                    .collect::<Vec<Vec<_>>>()
            });
            same!("split", |regex| (
                regex.split(haystack).collect::<Vec<_>>(),
                regex.splitn(haystack, 2).collect::<Vec<_>>()
            ));
            same!("replace", |regex| regex.replacen(
                haystack,
                3,
                AsRef::<$haystack>::as_ref("<$1|$0>")
            ));
            for at in (0..=haystack.len() + 1).step_by(1 + haystack.len() / 24) {
                same!(format_args!("is_match_at {at}"), |regex| regex.is_match_at(haystack, at));
                same!(format_args!("find_at {at}"), |regex| regex
                    .find_at(haystack, at)
                    .map(|m| m.range()));
                same!(format_args!("captures_at {at}"), |regex| {
                    regex
                        .captures_at(haystack, at)
                        .map(|all| all.iter().map(|g| g.map(|m| m.range())).collect::<Vec<_>>())
                });
                // The `regex` crate's answer depends on its engine, and is never earlier than ours.
                let (end, bound) =
                    (ours.shortest_match_at(haystack, at), oracle.shortest_match_at(haystack, at));
                assert!(
                    end.is_some() == bound.is_some() && end <= bound,
                    "shortest_match_at {at}: {ours:?} in b\"{shown}\""
                );
            }
        }
    };
}

check!(check_text, text::Regex, regex::Regex, str);
check!(check_bytes, bytes::Regex, regex::bytes::Regex, [u8]);
