//! A search with look-around, beside `fancy-regex` and the [`Definition`].

use std::collections::BTreeSet;

use kleene_compiler::HaystackKind;
use kleene_compiler::plan::regex::RegexPlan;
use kleene_compiler::plan::regex::compile_regex;
use kleene_compiler::plan::search::SearchOptions;
use kleene_compiler::syntax::Node;
use kleene_compiler::{Arena, Error, Pattern};
use kleene_search::generated::RegexParts;
use kleene_search::regex::{bytes, text};

use crate::definition::{Definition, GroupRanges, trimmed};
use crate::interpret::{Engines, leak};
use crate::methods::as_in_a_debug_build;
use crate::variants::{other_forms, with_each_prefilter};

/// A haystack is searched from about so many offsets.
const OFFSETS: usize = 12;

/// A pattern compiled in this process for `regex!` or `bytes::regex!`. Its tables are leaked.
#[allow(missing_docs, reason = "the types say it all")]
pub struct LookAroundSubject {
    pub plan: RegexPlan<'static>,
    pub definition: Definition,
    /// Absent if it refuses the pattern, or has another rule for its repeats.
    pub fancy: Option<fancy_regex::Regex>,
    kind: HaystackKind,
    /// As compiled, as on bare metal, and with each prefilter.
    pub forms: Vec<RegexParts<'static>>,
}

/// What the methods of a `Regex` find from one offset on.
#[derive(Debug, PartialEq)]
struct Answers {
    groups: Option<GroupRanges>,
    is_match: bool,
}

/// Evaluates `$body` with `$regex` and `$haystack` of the subject's kind.
macro_rules! with_regex {
    ($subject:expr, $parts:expr, |$regex:ident, $haystack:ident| $body:expr) => {
        match $subject.kind {
            HaystackKind::Text => {
                let $regex = text::Regex::from_parts($parts);
                let $haystack = std::str::from_utf8($haystack).unwrap();
                $body
            }
            HaystackKind::Bytes => {
                let $regex = bytes::Regex::from_parts($parts);
                $body
            }
        }
    };
}

impl LookAroundSubject {
    /// Compiles `pattern`.
    pub fn new(pattern: &str, options: SearchOptions) -> Result<Self, Error> {
        let arena = &*Box::leak(Box::new(Arena::new()));
        let plan = compile_regex(&Pattern::text(pattern).into(), options, arena)?;
        let definition = Definition::new(&Pattern::text(pattern)).expect("it has compiled");
        let is_comparable = options.haystack == HaystackKind::Text
            && !pattern.contains("){0}")
            && !definition.tree.nodes().any(is_odd_in_fancy_regex);
        let fancy = is_comparable.then(|| fancy_regex::Regex::new(pattern).ok()).flatten();

        let parts = Engines::FOR_TESTS.regex(&plan, pattern.to_string().leak());
        let mut forms = vec![parts];
        forms.extend(other_forms(&plan, parts, options));
        let filtered = with_each_prefilter(&plan, arena).into_iter();
        forms.extend(filtered.map(|search| RegexParts { searcher: leak(search), ..parts }));
        Ok(Self { plan, definition, fancy, kind: options.haystack, forms })
    }

    /// Checks iteration, and searches from several offsets. A text pattern passes over a haystack that is
    /// not UTF-8.
    pub fn check(&self, haystack: &[u8]) {
        let text = std::str::from_utf8(haystack).ok().filter(|_| self.kind == HaystackKind::Text);
        if self.kind == HaystackKind::Text && text.is_none() {
            return;
        }
        let definition = self.definition.on(haystack);
        let may_start = |start| text.is_none_or(|text| text.is_char_boundary(start));
        let match_at = |start| definition.match_at(start).filter(|_| may_start(start));
        let by_start: Vec<_> = (0..=haystack.len()).map(match_at).collect();
        let first_from = |at: usize| by_start.iter().skip(at).flatten().next().cloned();
        let all = iterate(&first_from);
        let offsets = (0..=haystack.len() + 1).step_by(1 + haystack.len() / OFFSETS);
        let case = format!("{:?} in b\"{}\"", self.forms[0].source, haystack.escape_ascii());

        if let (Some(fancy), Some(text)) = (&self.fancy, text) {
            for at in offsets.clone().filter(|&at| text.is_char_boundary(at)) {
                // It gives up after a million steps.
                let Ok(found) = fancy.captures_from_pos(text, at) else { continue };
                let found = found.map(|all| trimmed(all.iter().map(|it| Some(it?.range()))));
                assert_eq!(first_from(at), found, "fancy-regex from {at}: {case}");
            }
        }
        let mut ends = BTreeSet::new();
        let mut check_form = |form: usize, parts: RegexParts<'static>| {
            let found: Vec<GroupRanges> = with_regex!(self, parts, |regex, haystack| {
                let matches = regex.captures_iter(haystack).take(all.len() + 1);
                matches.map(|all| trimmed(all.iter().map(|it| Some(it?.range())))).collect()
            });
            assert_eq!(found, all, "form {form}: {case}");
            for at in offsets.clone().step_by(if form == 0 { 1 } else { OFFSETS / 3 }) {
                let groups = first_from(at);
                let expected = Answers { is_match: groups.is_some(), groups };
                let (found, end) = self.answers(parts, haystack, at);
                assert_eq!(found, expected, "form {form} from {at}: {case}");
                assert_eq!(end.is_some(), expected.is_match, "form {form} from {at}: {case}");
                ends.extend(end.map(|end| (at, end)));
            }
        };
        self.forms.iter().enumerate().for_each(|(form, &parts)| check_form(form, parts));
        as_in_a_debug_build(|| check_form(self.forms.len(), self.forms[0]));
        for (at, end) in ends {
            let is_end = (at..=end).rev().any(|start| definition.matches(start..end));
            assert!(is_end, "no match from {at} on ends at {end}: {case}");
        }
    }

    /// The answers, and the end that `shortest_match_at` gives.
    fn answers(
        &self,
        parts: RegexParts<'static>,
        haystack: &[u8],
        at: usize,
    ) -> (Answers, Option<usize>) {
        with_regex!(self, parts, |regex, haystack| {
            let groups = regex.captures_at(haystack, at);
            let groups = groups.map(|all| trimmed(all.iter().map(|it| Some(it?.range()))));
            let is_match = regex.is_match_at(haystack, at);
            (Answers { groups, is_match }, regex.shortest_match_at(haystack, at))
        })
    }
}

/// The matches of an iteration, given the first from each offset.
fn iterate(first_from: &dyn Fn(usize) -> Option<GroupRanges>) -> Vec<GroupRanges> {
    let mut all = Vec::new();
    let mut at = 0;
    let mut last_end = None;
    while let Some(groups) = first_from(at) {
        let end = groups[0].as_ref().expect("a match has a span").end;
        if last_end == Some(end) {
            at += 1;
            continue;
        }
        at = end;
        last_end = Some(end);
        all.push(groups);
    }
    all
}

/// Whether `fancy-regex` departs from `regex` on this repeat: where a round may be empty, or is itself a
/// lazy repeat. It also reports the group of `(a){0}`. Python's `re` is on the side of `regex` in the last two.
fn is_odd_in_fancy_regex(node: &Node) -> bool {
    let Node::Repeat(repeat) = node else { return false };
    let mut body = &repeat.body;
    while let Node::Group(group) = body.node() {
        body = &group.body;
    }
    body.properties().min_len == 0 || matches!(body.node(), Node::Repeat(inner) if !inner.is_greedy)
}
