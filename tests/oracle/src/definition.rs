//! Look-around by its definition: a backtracker that tries each body where it stands.
//!
//! `fancy-regex` refuses some look-behinds, and has a rule of its own for a repeat whose round is empty.
//! This takes every pattern, and shares only the parser and Thompson's construction with the product.

use std::ops::Range;

use kleene_compiler::nfa::{Nfa, NfaState, NfaStateId, Tag, thompson_with_tags};
use kleene_compiler::syntax::{Look, LookSide, Node, Tree, WordRule};
use kleene_compiler::{Budget, EdgeList, Expression, Limits, Parser, Pattern, PatternId, Symbols};

/// The span of each group of a match, the whole match first.
pub type GroupRanges = Vec<Option<Range<usize>>>;

/// The groups without the last ones that took no part. Engines differ on whether `(a){0}` is one.
pub fn trimmed(groups: impl Iterator<Item = Option<Range<usize>>>) -> GroupRanges {
    let mut groups = Vec::from_iter(groups);
    while groups.last() == Some(&None) {
        groups.pop();
    }
    groups
}

/// A pattern, to be matched by backtracking.
#[derive(Debug)]
pub struct Definition {
    /// The parsed pattern.
    pub tree: Tree,
    nfa: Nfa,
    groups: usize,
    /// Each anchor and word boundary, as the `regex` crate has it.
    looks: Vec<(Look, regex::bytes::Regex)>,
}

impl Definition {
    /// `None` if the pattern is invalid or huge.
    pub fn new(pattern: &Pattern) -> Option<Self> {
        let budget = &mut Budget::new(Limits::default());
        let expression = Expression::from(pattern.clone());
        let mut parser = Parser::new(&expression).ok()?;
        parser.requires_utf8 = false;
        let tree = parser.pattern(PatternId(0), budget).ok()?;
        let mut groups = 1;
        let mut looks = Vec::new();
        for node in tree.all_nodes() {
            match *node {
                Node::Group(ref group) => groups = groups.max(group.index + 1),
                Node::Look(look) if looks.iter().all(|(known, _)| *known != look) => {
                    looks.push((look, regex::bytes::Regex::new(&spelling(look)).unwrap()));
                }
                _ => {}
            }
        }
        let tags = [(0..2 * groups as u32).map(|slot| Some(Tag(slot))).collect()];
        let patterns = [EdgeList::single(tree.clone())];
        let nfa = thompson_with_tags(&patterns, &tags, Symbols::Bytes, budget).ok()?;
        Some(Self { tree, nfa, groups, looks })
    }

    /// Works out where each assertion holds in `haystack`, the innermost look-arounds first.
    pub fn on<'a>(&'a self, haystack: &'a [u8]) -> Backtracking<'a> {
        let places = || 0..=haystack.len();
        let holds = |(_, regex): &(Look, regex::bytes::Regex)| {
            let holds_at = |at| regex.find_at(haystack, at).is_some_and(|it| it.start() == at);
            places().map(holds_at).collect()
        };
        let looks = self.looks.iter().map(holds).collect();
        let look_arounds = vec![Vec::new(); self.nfa.look_arounds.len()];
        let mut this = Backtracking { definition: self, haystack, looks, look_arounds };
        for (id, around) in self.nfa.look_arounds.iter().enumerate().rev() {
            let mut holds = vec![around.kind.is_negated; haystack.len() + 1];
            for start in places() {
                this.first_way(around.start, start, &mut |end| {
                    let is_ahead = around.kind.side == LookSide::Ahead;
                    holds[if is_ahead { start } else { end }] = !around.kind.is_negated;
                    is_ahead
                });
            }
            this.look_arounds[id] = holds;
        }
        this
    }
}

/// A [`Definition`] on one haystack.
pub struct Backtracking<'a> {
    definition: &'a Definition,
    haystack: &'a [u8],
    /// For each assertion and each position, whether it holds.
    looks: Vec<Vec<bool>>,
    look_arounds: Vec<Vec<bool>>,
}

impl Backtracking<'_> {
    /// The groups of the best match that starts at `start`.
    pub fn match_at(&self, start: usize) -> Option<GroupRanges> {
        let (end, mut slots) = self.first_way(self.definition.nfa.start, start, &mut |_| true)?;
        slots[..2].copy_from_slice(&[Some(start), Some(end)]);
        Some(trimmed(slots.chunks(2).map(|ends| Some(ends[0]?..ends[1]?))))
    }

    /// Whether some match has this span.
    pub fn matches(&self, span: Range<usize>) -> bool {
        self.first_way(self.definition.nfa.start, span.start, &mut |end| end == span.end).is_some()
    }

    /// The end and the slots of the first way from `state` that has an end which `is_wanted`.
    fn first_way(
        &self,
        state: NfaStateId,
        at: usize,
        is_wanted: &mut dyn FnMut(usize) -> bool,
    ) -> Option<(usize, Vec<Option<usize>>)> {
        let Definition { nfa, groups, looks, .. } = self.definition;
        let mut is_tried = vec![false; nfa.states.len() * (self.haystack.len() + 1)];
        let mut ways = vec![(state, at, vec![None; 2 * groups])];
        while let Some((NfaStateId(state), at, mut slots)) = ways.pop() {
            if std::mem::replace(&mut is_tried[at * nfa.states.len() + state as usize], true) {
                continue;
            }
            match nfa.states[state as usize] {
                NfaState::Accept(_) if is_wanted(at) => return Some((at, slots)),
                NfaState::Symbol { set, next } => {
                    let set = &nfa.sets[set.0 as usize];
                    if self.haystack.get(at).is_some_and(|&byte| set.contains(byte.into())) {
                        ways.push((next, at + 1, slots));
                    }
                }
                NfaState::Split { first, second } => {
                    ways.extend([(second, at, slots.clone()), (first, at, slots)]);
                }
                NfaState::Save { tag, next } => {
                    slots[tag.0 as usize] = Some(at);
                    ways.push((next, at, slots));
                }
                NfaState::Look { look, next } => {
                    let index = looks.iter().position(|(known, _)| *known == look).unwrap();
                    if self.looks[index][at] {
                        ways.push((next, at, slots));
                    }
                }
                NfaState::LookAround { id, next } if self.look_arounds[id.0 as usize][at] => {
                    ways.push((next, at, slots));
                }
                _ => {}
            }
        }
        None
    }
}

fn spelling(look: Look) -> String {
    let Look::Word(rule, symbols) = look else {
        let anchors = [r"\A", r"\z", "(?m:^)", "(?m:$)", "(?mR:^)", "(?mR:$)"];
        return anchors[look.number() as usize].into();
    };
    let rule = match rule {
        WordRule::Boundary => r"\b",
        WordRule::NoBoundary => r"\B",
        WordRule::Start => r"\<",
        WordRule::End => r"\>",
        WordRule::StartHalf => r"\b{start-half}",
        WordRule::EndHalf => r"\b{end-half}",
    };
    format!("{}{rule}", if symbols == Symbols::Chars { "" } else { "(?-u)" })
}
