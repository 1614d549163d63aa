//! The rules that a lookup can stand in for.
//!
//! `if` is an identifier too, so the DFA would read it just as far without the rule for `if`. Such a
//! *keyword* hands its states to the runner-up, its *host*, and minimization then merges them with
//! the host's own. After a host has matched, the lexer looks its text up.

use kleene_kernels::generated::WordTable;
use kleene_search::lex::{Action, KeywordHash, KeywordList};

use super::matches::RuleMatches;
use super::rules::Rule;
use super::winners::Ranking;
use crate::plan::whole::words::{KeyedWord, perfect_hash};
use crate::syntax::{Node, Tree};
use crate::table::u16_bytes;
use crate::{Arena, Label};

/// The hash has a byte for the index of a word. Any further keywords stay in the DFA.
const MAX_KEYWORDS: usize = 256;
/// Fewer cost the DFA little, and are not worth a lookup after every match of the host.
const MIN_KEYWORDS: usize = 4;

/// What a rule is to the lookup.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeywordRole {
    Keyword,
    Host,
    Neither,
}

pub struct Keywords {
    /// For each rule.
    pub roles: Vec<KeywordRole>,
    /// In order of length.
    words: Vec<(Vec<u8>, Action)>,
}

impl Keywords {
    pub fn find(rules: &[Rule], trees: &[Tree], matches: &RuleMatches, ranking: &Ranking) -> Self {
        // Only a rule with a loop has states to spare.
        let may_host = |rule: Label| trees[rule.index()].properties().max_len.is_none();
        let mut keywords = Self::none(rules);
        for (index, (rule, tree)) in rules.iter().zip(trees).enumerate() {
            let Some(words) = short_words(tree) else { continue };
            let reports = words.iter().flat_map(|word| matches.reports_of(word));
            // The lookup sees only the text, so the rule must win whatever lies around that.
            let hosts = reports.map(|state| match *ranking.of(state) {
                [winner, host, ..] if winner.index() == index && may_host(host) => Some(host),
                _ => None,
            });
            let Some(hosts) = hosts.collect::<Option<Vec<Label>>>() else { continue };
            if keywords.words.len() + words.len() > MAX_KEYWORDS || rule.action.0 > u16::MAX.into()
            {
                continue;
            }
            keywords.roles[index] = KeywordRole::Keyword;
            for host in hosts {
                keywords.roles[host.index()] = KeywordRole::Host;
            }
            keywords.words.extend(words.into_iter().map(|word| (word, rule.action)));
        }
        keywords.words.sort_by_key(|(word, _)| word.len());
        if keywords.words.len() < MIN_KEYWORDS { Self::none(rules) } else { keywords }
    }

    pub fn none(rules: &[Rule]) -> Self {
        Self { roles: vec![KeywordRole::Neither; rules.len()], words: Vec::new() }
    }

    pub fn list<'a>(&self, arena: &'a Arena) -> KeywordList<'a> {
        let mut offsets = Vec::new();
        let mut entries = Vec::new();
        for (word, action) in &self.words {
            offsets.resize(word.len() + 1, entries.len() as u16);
            entries.extend(word);
            entries.extend((action.0 as u16).to_le_bytes());
        }
        offsets.push(entries.len() as u16);
        KeywordList { offsets: arena.slice(&u16_bytes(offsets)), entries: arena.slice(&entries) }
    }

    /// `None` if there are no keywords, or if no hash tells them apart.
    pub fn hash<'a>(&self, arena: &'a Arena) -> Option<KeywordHash<'a>> {
        let min = self.words.first()?.0.len() as u8;
        let max = self.words.last()?.0.len() as u8;
        let words: Vec<_> = self.words.iter().map(|(word, _)| KeyedWord::new(word)).collect();
        let actions = u16_bytes(self.words.iter().map(|(_, action)| action.0 as u16));
        let words = perfect_hash(&words, min, max, arena)?;
        Some(KeywordHash { words, actions: arena.slice(&actions) })
    }
}

/// All the words of a pattern that is made of literals, if they are few and short enough to hash.
fn short_words(tree: &Tree) -> Option<Vec<Vec<u8>>> {
    tree.properties().max_len.filter(|&len| len <= WordTable::MAX_LEN.into())?;
    let words = tree.fold(|tree, parts: Vec<Option<Vec<Vec<u8>>>>| {
        let mut parts = parts.into_iter();
        let words = match tree.node() {
            Node::Empty => vec![Vec::new()],
            Node::Literal(bytes) => vec![bytes.clone()],
            Node::Group(_) => parts.next()??,
            Node::Alternation(_) => parts.collect::<Option<Vec<_>>>()?.concat(),
            Node::Concat(_) => {
                parts.try_fold(vec![Vec::new()], |heads, tails| join(&heads, &tails?))?
            }
            _ => return None,
        };
        (words.len() <= MAX_KEYWORDS).then_some(words)
    });
    let mut words = words?;
    words.sort();
    words.dedup();
    Some(words)
}

/// Each head followed by each tail, unless those are too many.
fn join(heads: &[Vec<u8>], tails: &[Vec<u8>]) -> Option<Vec<Vec<u8>>> {
    let joined =
        heads.iter().flat_map(|head| tails.iter().map(move |tail| [&head[..], tail].concat()));
    (heads.len() * tails.len() <= MAX_KEYWORDS).then(|| joined.collect())
}
