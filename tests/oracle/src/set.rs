//! A compiled set beside the `regex` crate's, and the checks that compare them.

use std::ops::Range;

use kleene_compiler::HaystackKind;
use kleene_compiler::plan::search::SearchOptions;
use kleene_compiler::plan::set::{SetOptions, compile_set};
use kleene_compiler::{Arena, Error, Expression, Pattern, Target};
use kleene_search::generated::{SetParts, SplitSet};
use kleene_search::regex::{bytes, text};

use crate::definition::Definition;
use crate::interpret::{Engines, leak};
use crate::methods::as_in_a_debug_build;

/// Patterns compiled in this process for `regex_set!` or its twin for bytes. The tables are leaked.
pub struct SetSubject {
    /// The set as the macro would make it, and then in each other way that gives other code, by name.
    pub forms: Vec<(&'static str, SetParts<'static>)>,
    kind: HaystackKind,
    oracles: Vec<PatternOracle>,
    /// Absent if a pattern has look-around.
    oracle: Option<regex::bytes::RegexSet>,
}

enum PatternOracle {
    Regex(regex::bytes::Regex),
    LookAround(Definition),
}

/// Gives the first match of one pattern in one haystack, from an offset on.
type FirstFrom<'a> = Box<dyn Fn(usize) -> Option<Range<usize>> + 'a>;

impl PatternOracle {
    fn new(pattern: &str) -> Self {
        match regex::bytes::RegexBuilder::new(pattern).size_limit(1 << 30).build() {
            Ok(regex) => Self::Regex(regex),
            Err(error) => {
                assert!(error.to_string().contains("look-around"), "{error}");
                Self::LookAround(Definition::new(&Pattern::text(pattern)).expect("it has compiled"))
            }
        }
    }

    /// Both search bytes, so for text this passes over their empty matches inside a character.
    fn on<'a>(&'a self, haystack: &'a [u8], kind: HaystackKind) -> FirstFrom<'a> {
        let may_start = move |at: usize| {
            kind == HaystackKind::Bytes || haystack.get(at).is_none_or(|byte| byte & 0xC0 != 0x80)
        };
        match self {
            Self::Regex(regex) => Box::new(move |mut at| {
                loop {
                    let found = regex.find_at(haystack, at)?.range();
                    if may_start(found.start) {
                        return Some(found);
                    }
                    at = found.start + 1;
                }
            }),
            Self::LookAround(definition) => {
                let definition = definition.on(haystack);
                let starts = (0..=haystack.len()).filter(|&start| may_start(start));
                let all: Vec<_> =
                    starts.filter_map(|at| definition.match_at(at)?.remove(0)).collect();
                Box::new(move |at| all.iter().find(|span| span.start >= at).cloned())
            }
        }
    }
}

/// What a set says of one haystack.
#[derive(Debug, PartialEq)]
#[allow(missing_docs, reason = "each is named for a method")]
pub struct SetAnswers {
    pub is_match: bool,
    pub matches: Vec<usize>,
    pub first: Option<usize>,
    pub find_iter: Vec<(usize, Range<usize>)>,
    /// `is_match_at` and `matches_at`, for a few offsets.
    pub from_offsets: Vec<(bool, Vec<usize>)>,
}

macro_rules! answers {
    ($set:expr, $haystack:expr) => {{
        let (set, haystack) = ($set, $haystack);
        let from =
            |at| (set.is_match_at(haystack, at), set.matches_at(haystack, at).iter().collect());
        // An iterator that makes no progress is cut off after more matches than there can be.
        let found = set.find_iter(haystack).take(haystack.len() + 2);
        SetAnswers {
            is_match: set.is_match(haystack),
            matches: set.matches(haystack).into_iter().collect(),
            first: set.first(haystack),
            find_iter: found.map(|(index, m)| (index, m.range())).collect(),
            from_offsets: offsets(haystack.as_ref()).map(from).collect(),
        }
    }};
}

/// A few offsets, none of them inside a character.
fn offsets(haystack: &[u8]) -> impl Iterator<Item = usize> {
    let len = haystack.len();
    let is_boundary = move |&at: &usize| haystack.get(at).is_none_or(|byte| byte & 0xC0 != 0x80);
    [len.min(1), len / 2, len].into_iter().filter(is_boundary)
}

impl SetSubject {
    /// Compiles `patterns`, and panics if `regex` refuses one for anything but look-around.
    pub fn new(patterns: &[String], search: SearchOptions) -> Result<Self, Error> {
        let expression = Expression {
            patterns: patterns.iter().map(|pattern| Pattern::text(pattern)).collect(),
            ..Expression::default()
        };
        let compile = |search, may_be_joint| {
            let options = SetOptions { search, each: false, may_be_joint };
            compile_set(&expression, patterns.len(), options, leak(Arena::new()))
        };
        let sources = &*Vec::leak(patterns.iter().map(|each| &*each.clone().leak()).collect());
        let mut plan = compile(search, true)?;
        let mut forms = Vec::new();
        if plan.joint.is_some() {
            forms.push(("joint", Engines::FOR_TESTS.set(&plan, sources)));
            plan = compile(search, false)?;
        }
        let split = Engines::FOR_TESTS.split_set(&plan.split.expect("it may not be joint"));
        let compact = compile(SearchOptions { target: Target::BareMetal, ..search }, false)?;
        let splits = [
            ("split", split),
            ("without a lazy DFA", SplitSet { alternation: None, ..split }),
            ("unfiltered", SplitSet { filters: None, ..split }),
            ("compact", Engines::FOR_TESTS.split_set(&compact.split.expect("it may not be joint"))),
        ];
        for (name, set) in splits.map(|(name, set)| (name, leak(set))) {
            forms.push((name, SetParts { finder: set, collector: set, patterns: sources }));
        }

        let oracles: Vec<_> = patterns.iter().map(|pattern| PatternOracle::new(pattern)).collect();
        let oracle = oracles.iter().all(|it| matches!(it, PatternOracle::Regex(_))).then(|| {
            regex::bytes::RegexSetBuilder::new(patterns).size_limit(1 << 30).build().unwrap()
        });
        Ok(Self { forms, kind: search.haystack, oracles, oracle })
    }

    /// The answers of each of the `forms`. A set for text has none for a haystack that is not UTF-8.
    pub fn answers(&self, haystack: &[u8]) -> Vec<SetAnswers> {
        self.forms.iter().filter_map(|&(_, parts)| self.answers_of(parts, haystack)).collect()
    }

    fn answers_of(&self, parts: SetParts<'static>, haystack: &[u8]) -> Option<SetAnswers> {
        match self.kind {
            HaystackKind::Text => Some(answers!(
                text::RegexSet::from_parts(parts, &[]),
                std::str::from_utf8(haystack).ok()?
            )),
            HaystackKind::Bytes => {
                Some(answers!(bytes::RegexSet::from_parts(parts, &[]), haystack))
            }
        }
    }

    /// Checks every method of every form, and of the first as in a debug build too.
    pub fn check(&self, haystack: &[u8]) {
        let expected = self.expected(haystack);
        let check = |forms: &[(&str, SetParts<'static>)]| {
            for &(name, parts) in forms {
                let Some(found) = self.answers_of(parts, haystack) else { return };
                let haystack = haystack.escape_ascii();
                assert_eq!(found, expected, "{:?}, {name}, in b\"{haystack}\"", parts.patterns);
            }
        };
        check(&self.forms);
        as_in_a_debug_build(|| check(&self.forms[..1]));
    }

    fn expected(&self, haystack: &[u8]) -> SetAnswers {
        let finders: Vec<_> = self.oracles.iter().map(|it| it.on(haystack, self.kind)).collect();
        let matches_at = |at| -> Vec<usize> {
            let mut all = match &self.oracle {
                Some(set) => set.matches_at(haystack, at).into_iter().collect(),
                None => Vec::from_iter(0..finders.len()),
            };
            all.retain(|&index| finders[index](at).is_some());
            all
        };
        let matches = matches_at(0);
        SetAnswers {
            is_match: !matches.is_empty(),
            first: matches.first().copied(),
            find_iter: Self::find_iter(&finders, &matches),
            from_offsets: offsets(haystack)
                .map(matches_at)
                .map(|all| (!all.is_empty(), all))
                .collect(),
            matches,
        }
    }

    /// The matches of the alternation of the patterns, of which only those in `matching` have any.
    fn find_iter(finders: &[FirstFrom<'_>], matching: &[usize]) -> Vec<(usize, Range<usize>)> {
        let first_from = |at, index: usize| Some((index, finders[index](at)?));
        let mut upcoming: Vec<_> =
            matching.iter().filter_map(|&index| first_from(0, index)).collect();
        let mut all: Vec<(usize, Range<usize>)> = Vec::new();
        while let Some(next) = upcoming.iter().min_by_key(|(_, span)| span.start).cloned() {
            let mut at = next.1.end;
            if all.last().is_some_and(|(_, last)| last.end == at) {
                at += 1;
            } else {
                all.push(next);
            }
            let renew = |(index, span): (usize, Range<usize>)| match span.start >= at {
                true => Some((index, span)),
                false => first_from(at, index),
            };
            upcoming = upcoming.into_iter().filter_map(renew).collect();
        }
        all
    }
}
