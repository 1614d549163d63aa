//! Checks one TOML case against the matches and groups that it lists.
//!
//! What is skipped depends on the case alone, and never on the answer that we gave.

use std::collections::BTreeSet;

use kleene_compiler::HaystackKind;
use kleene_compiler::plan::search::SearchOptions;
use kleene_oracle::{SearchSubject, SetSubject};
use kleene_search::Engine;
use kleene_search::regex::{bytes, text};

use crate::case::{Case, Groups};
use crate::tally::{Tally, Verdict, compile, dead_branch, verdict_on};

pub fn run(case: &Case, tally: &mut Tally) {
    tally.run(&case.name, |kind, engine| {
        let verdict = match inexpressible(case, kind) {
            Some(why) => Verdict::Skipped(why),
            None if case.patterns.len() != 1 => check_set(case, kind, engine),
            None => check(case, kind, engine),
        };
        match verdict {
            Verdict::Passed if case.compiles => check_assertions(case, kind),
            _ => verdict,
        }
    });
}

/// The macros may refuse a pattern of the suite for an assertion only if it can match nothing at all.
fn check_assertions(case: &Case, kind: HaystackKind) -> Verdict {
    let mut verdict = Verdict::Passed;
    for (index, pattern) in case.patterns.iter().enumerate() {
        let Some(error) = dead_branch(pattern, kind) else { continue };
        if case.owners.contains(&index) || !error.cause.starts_with("this pattern") {
            return Verdict::Failed(error.render(pattern));
        }
        verdict = verdict_on(&error, pattern, None);
    }
    verdict
}

/// Why the `regex` crate's `Regex` for this kind of haystack could not state the case either.
fn inexpressible(case: &Case, kind: HaystackKind) -> Option<&'static str> {
    let is_text = kind == HaystackKind::Text;
    // A case's `utf8` option selects the kind. The other kind can take it where they must agree.
    let is_native = is_text == case.is_utf8;
    let is_set = case.patterns.len() != 1;
    Some(if is_set && (case.is_anchored || case.bounds.start > 0) {
        "a set's search cannot be anchored, or list its matches from an offset"
    } else if !(case.is_leftmost_first || (is_set && case.is_overlapping)) {
        "it wants overlapping, earliest or all matches"
    } else if case.has_custom_terminator {
        "it has a custom line terminator"
    } else if case.bounds.end != case.haystack.len() {
        "a search cannot be told to end before its haystack does"
    } else if is_text && std::str::from_utf8(&case.haystack).is_err() {
        "a `str` cannot hold its haystack"
    } else if is_native {
        return None;
    } else if !case.compiles || (is_text && regex::RegexSet::new(&case.patterns).is_err()) {
        "its pattern is valid only for bytes, or is refused only for one kind"
    } else if !case.haystack.is_ascii() && case.patterns.iter().any(|pattern| may_be_empty(pattern))
    {
        "it is for the other kind of haystack, and their empty matches differ"
    } else {
        return None;
    })
}

fn may_be_empty(pattern: &str) -> bool {
    SearchSubject::new(pattern, HaystackKind::Bytes, Some(Engine::Nfa))
        .is_ok_and(|subject| subject.plan.tree.properties().min_len == 0)
}

/// Whether `$regex` finds a match, then all matches by `find`, then all by `captures`.
macro_rules! answers {
    ($regex:expr, $haystack:expr, $start:expr) => {{
        let (regex, haystack, start) = ($regex, $haystack, $start);
        macro_rules! groups {
            () => {
                |all| all.iter().map(|group| Some(group?.range())).collect::<Groups>()
            };
        }
        if start == 0 {
            let spans = regex.find_iter(haystack).map(|m| vec![Some(m.range())]).collect();
            (
                regex.is_match(haystack),
                spans,
                regex.captures_iter(haystack).map(groups!()).collect(),
            )
        } else {
            let span = |at| Some(vec![Some(regex.find_at(haystack, at)?.range())]);
            let groups = |at| regex.captures_at(haystack, at).map(groups!());
            (regex.is_match_at(haystack, start), iterate(start, span), iterate(start, groups))
        }
    }};
}

fn check(case: &Case, kind: HaystackKind, engine: Option<Engine>) -> Verdict {
    let (pattern, start) = (&case.patterns[0], case.bounds.start);
    let parts = match (compile(pattern, kind, engine), case.compiles) {
        (Ok(subject), true) => subject.parts,
        (Err(verdict), true) => return verdict,
        (Ok(_), false) => return Verdict::Failed(format!("{pattern:?} should not compile")),
        (Err(_), false) => return Verdict::Passed,
    };
    let (is_match, spans, groups): (_, Vec<_>, Vec<_>) = match kind {
        HaystackKind::Text => {
            let haystack = std::str::from_utf8(&case.haystack).expect("or it would be skipped");
            answers!(text::Regex::from_parts(parts), haystack, start)
        }
        HaystackKind::Bytes => answers!(bytes::Regex::from_parts(parts), &case.haystack[..], start),
    };
    let fail = |how| {
        Verdict::Failed(format!("{pattern:?} in b\"{}\": {how}", case.haystack.escape_ascii()))
    };
    if is_match == spans.is_empty() {
        return fail(format!("is_match is {is_match}, but find gives {spans:?}"));
    }
    for (method, found, has_groups) in [("find", spans, false), ("captures", groups, true)] {
        let found = wanted(case, found);
        let agree = |(found, expected): (&Groups, &Groups)| match has_groups && expected.len() > 1 {
            true => found == expected,
            false => found[0] == expected[0],
        };
        if found.len() != case.matches.len() || !found.iter().zip(&case.matches).all(agree) {
            return fail(format!("{method} gives {found:?}, not {:?}", case.matches));
        }
    }
    Verdict::Passed
}

/// Overlapping matches say which patterns match. Any others are those of `find_iter`.
fn check_set(case: &Case, kind: HaystackKind, engine: Option<Engine>) -> Verdict {
    let options = SearchOptions { engine, ..SearchOptions::new(kind) };
    let subject = match (SetSubject::new(&case.patterns, options), case.compiles) {
        (Ok(subject), true) => subject,
        (Err(error), true) => return Verdict::Failed(error.cause),
        (Ok(_), false) => {
            return Verdict::Failed(format!("{:?} should not compile", case.patterns));
        }
        (Err(_), false) => return Verdict::Passed,
    };
    subject.check(&case.haystack);
    let owners = case.owners.iter().copied();
    for answers in subject.answers(&case.haystack) {
        let is_right = if case.is_overlapping {
            answers.matches.iter().eq(&owners.clone().collect::<BTreeSet<_>>())
        } else {
            let found = answers.find_iter.iter().take(case.match_limit);
            let found = found.map(|(index, span)| (*index, Some(span.clone())));
            found.eq(owners.clone().zip(case.matches.iter().map(|groups| groups[0].clone())))
        };
        if !is_right {
            return Verdict::Failed(format!("{:?} gives {answers:?}", case.patterns));
        }
    }
    Verdict::Passed
}

/// The iterators cannot start at an offset, so this does what they do with an `_at` method.
fn iterate(mut at: usize, search: impl Fn(usize) -> Option<Groups>) -> Vec<Groups> {
    let (mut matches, mut last_end) = (Vec::new(), None);
    while let Some(groups) = search(at) {
        let whole = groups[0].clone().expect("the whole match takes part");
        if whole.is_empty() && last_end == Some(whole.end) {
            at += 1;
        } else {
            (at, last_end) = (whole.end, Some(whole.end));
            matches.push(groups);
        }
    }
    matches
}

/// Applies the match limit and anchoring. A leftmost match starts where its search did if any match
/// does, so the anchored matches are those before the first gap.
fn wanted(case: &Case, matches: Vec<Groups>) -> Vec<Groups> {
    let (mut at, mut may_step) = (case.bounds.start, false);
    let adjoins = |groups: &Groups| {
        let whole = groups[0].clone().expect("the whole match takes part");
        // After an empty match, the next search starts one byte on.
        let adjoins = whole.start == at + usize::from(may_step);
        (at, may_step) = (whole.end, whole.is_empty());
        adjoins || !case.is_anchored
    };
    matches.into_iter().take_while(adjoins).take(case.match_limit).collect()
}
