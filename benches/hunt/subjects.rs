//! A pattern or a set, compiled in this process, beside its peer.

use kleene::{Regex, RegexSet};
use kleene_bench::Contender;
use kleene_compiler::plan::regex::compile_regex;
use kleene_compiler::plan::search::SearchOptions;
use kleene_compiler::plan::set::{SetOptions, compile_set};
use kleene_compiler::{Arena, Expression, HaystackKind, Pattern, Target};

use crate::interpret::{Engines, leak};

/// Ours and the peer's way to do one kind of work. Each gives a sum of its results.
pub struct Work {
    pub name: &'static str,
    pub pair: [Contender<str>; 2],
}

pub struct Subject {
    pub name: String,
    pub engine: String,
    pub works: Vec<Work>,
}

type Sum = Box<dyn Fn(&str) -> usize>;

/// The sum that `fancy-regex` gives if it has reached its limit.
pub const GAVE_UP: usize = usize::MAX;

fn work(
    name: &'static str,
    ours: impl Fn(&str) -> usize + 'static,
    peer: impl Fn(&str) -> usize + 'static,
) -> Work {
    Work { name, pair: [Contender::new("kleene", ours), Contender::new("peer", peer)] }
}

/// `None` if it passes a limit.
pub fn regex(pattern: &str) -> Option<&'static Regex> {
    let options = SearchOptions::new(HaystackKind::Text);
    match compile_regex(&Pattern::text(pattern).into(), options, leak(Arena::new())) {
        Ok(plan) => Some(leak(Regex::from_parts(Engines::AS_EMITTED.regex(&plan, "")))),
        Err(error) if error.limit.is_some() => None,
        Err(error) => panic!("{pattern:?}: {error:?}"),
    }
}

/// The set, and whether it is joint.
pub fn set(patterns: &[String], target: Target) -> Option<(&'static RegexSet, bool)> {
    let expression = Expression {
        patterns: patterns.iter().map(|it| Pattern::text(it)).collect(),
        ..Expression::default()
    };
    let search = SearchOptions { target, ..SearchOptions::new(HaystackKind::Text) };
    let options = SetOptions { search, each: false, may_be_joint: true };
    let plan = compile_set(&expression, patterns.len(), options, leak(Arena::new())).ok()?;
    let parts = Engines::AS_EMITTED.set(&plan, vec![""; patterns.len()].leak());
    Some((leak(RegexSet::from_parts(parts, &[])), plan.split.is_none()))
}

/// The sum of the ends of all the groups.
macro_rules! ends {
    ($groups:expr) => {
        $groups.iter().flatten().map(|group| group.end()).sum::<usize>()
    };
}

impl Subject {
    fn of_regex(pattern: &str, ours: &'static Regex, peers: [Sum; 3]) -> Self {
        let [spans, groups, lines] = peers;
        let works = vec![
            work(
                "find_iter",
                |text| ours.find_iter(text).map(|it| it.start() + it.end()).sum(),
                spans,
            ),
            work(
                "captures_iter",
                |text| ours.captures_iter(text).map(|all| ends!(all)).sum(),
                groups,
            ),
            work(
                "is_match on lines",
                |text| text.lines().filter(|line| ours.is_match(line)).count(),
                lines,
            ),
        ];
        Self { name: pattern.into(), engine: format!("{:?}", ours.engine()), works }
    }

    /// Against `regex`. `None` if that refuses the pattern.
    pub fn plain(pattern: &str) -> Option<Self> {
        let peer = leak(regex::Regex::new(pattern).ok()?);
        let ours = regex(pattern).unwrap_or_else(|| panic!("only we refuse {pattern:?}"));
        Some(Self::of_regex(
            pattern,
            ours,
            [
                Box::new(|text| peer.find_iter(text).map(|it| it.start() + it.end()).sum()),
                Box::new(|text| peer.captures_iter(text).map(|all| ends!(all)).sum()),
                Box::new(|text| text.lines().filter(|line| peer.is_match(line)).count()),
            ],
        ))
    }

    /// Against `fancy-regex`. `None` if either refuses the pattern.
    pub fn with_look_around(pattern: &str) -> Option<Self> {
        let peer = leak(fancy_regex::Regex::new(pattern).ok()?);
        let or_gave_up = |sum: Result<usize, _>| sum.unwrap_or(GAVE_UP);
        Some(Self::of_regex(
            pattern,
            regex(pattern)?,
            [
                Box::new(move |text| {
                    or_gave_up(
                        peer.find_iter(text).map(|it| it.map(|it| it.start() + it.end())).sum(),
                    )
                }),
                Box::new(move |text| {
                    or_gave_up(peer.captures_iter(text).map(|all| all.map(|all| ends!(all))).sum())
                }),
                Box::new(move |text| {
                    or_gave_up(text.lines().map(|line| peer.is_match(line).map(usize::from)).sum())
                }),
            ],
        ))
    }

    /// Against `regex` and, since that does not say where a set matches, `regex-automata`.
    pub fn set(patterns: &[String]) -> Option<Self> {
        let peer = leak(regex::RegexSet::new(patterns).ok()?);
        let finder = leak(regex_automata::meta::Regex::new_many(patterns).ok()?);
        let (ours, is_joint) =
            set(patterns, Target::Hosted).unwrap_or_else(|| panic!("only we refuse {patterns:?}"));
        let works = vec![
            work(
                "find_iter",
                |text| ours.find_iter(text).map(|(index, it)| index + it.start() + it.end()).sum(),
                |text| {
                    finder
                        .find_iter(text)
                        .map(|it| it.pattern().as_usize() + it.start() + it.end())
                        .sum()
                },
            ),
            work(
                "matches on lines",
                |text| {
                    text.lines().flat_map(|line| ours.matches(line)).map(|index| index + 1).sum()
                },
                |text| {
                    text.lines().flat_map(|line| peer.matches(line)).map(|index| index + 1).sum()
                },
            ),
            work(
                "is_match on lines",
                |text| text.lines().filter(|line| ours.is_match(line)).count(),
                |text| text.lines().filter(|line| peer.is_match(line)).count(),
            ),
        ];
        let engine = if is_joint { "joint set" } else { "split set" };
        Some(Self { name: patterns.join("` `"), engine: engine.into(), works })
    }
}
