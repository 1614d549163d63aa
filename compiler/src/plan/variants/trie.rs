//! The step programs of several variants as one trie, so that the steps that they begin with are
//! taken once.

use crate::plan::steps::ProgramStep;

/// Each fork nests a block, and rustc recurses on those. Below this many, variants are tried in turn.
const MAX_DEPTH: usize = 24;

#[derive(Debug)]
pub struct TrieNode {
    pub steps: Vec<ProgramStep>,
    pub then: Continuation,
}

#[derive(Debug)]
pub enum Continuation {
    /// The input is this variant's, unless it has a check that fails.
    Variant(usize),
    /// These are tried in turn, each from the same place.
    Fork(Vec<TrieNode>),
}

/// The steps that a variant has yet to take.
#[derive(Clone, Copy)]
pub struct StepsLeft<'a> {
    pub variant: usize,
    pub steps: &'a [ProgramStep],
    /// Whether it shares no input with an earlier variant, and so may be tried before those.
    pub never_loses: bool,
}

/// The nodes to try in turn.
pub fn trie(variants_left: &[StepsLeft<'_>], depth: usize) -> Vec<TrieNode> {
    let mut groups: Vec<Vec<StepsLeft<'_>>> = Vec::new();
    for &left in variants_left {
        let first = left.steps.first();
        let alike =
            groups.iter().rposition(|group| first.is_some() && group[0].steps.first() == first);
        let may_overtake = |group: &Vec<StepsLeft<'_>>| match (first, group[0].steps.first()) {
            (Some(ProgramStep::Byte(ours)), Some(ProgramStep::Byte(theirs)))
                if !ours.intersects(*theirs) =>
            {
                true
            }
            _ => left.never_loses,
        };
        match alike
            .filter(|&index| depth < MAX_DEPTH && groups[index + 1..].iter().all(may_overtake))
        {
            Some(index) => groups[index].push(left),
            None => groups.push(vec![left]),
        }
    }
    groups.iter().map(|group| node(group, depth)).collect()
}

fn node(group: &[StepsLeft<'_>], depth: usize) -> TrieNode {
    let StepsLeft { variant, steps, .. } = group[0];
    if group.len() == 1 {
        return TrieNode { steps: steps.to_vec(), then: Continuation::Variant(variant) };
    }
    let is_shared =
        |&index: &usize| group.iter().all(|it| it.steps.get(index) == Some(&steps[index]));
    let shared = (0..steps.len()).take_while(is_shared).count();
    let rests: Vec<_> =
        group.iter().map(|it| StepsLeft { steps: &it.steps[shared..], ..*it }).collect();
    TrieNode { steps: steps[..shared].to_vec(), then: Continuation::Fork(trie(&rests, depth + 1)) }
}
