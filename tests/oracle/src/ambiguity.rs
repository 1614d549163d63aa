//! How the ways through a regex grow with the input, which is what a backtracking engine pays for.
//!
//! This shares nothing with the check in `to_regex`. It reads the finished text, builds Glushkov's
//! automaton with an edge for each way, and applies Weber and Seidl's criteria to its square and its cube.

use std::collections::HashSet;

use kleene_compiler::syntax::{Node, Repeat, Tree};
use kleene_compiler::{Budget, Expression, Limits, Parser, Pattern, PatternId, SymbolSet};

/// A regex with more positions than this is not judged, as the square would take too long.
const MAX_POSITIONS: usize = 400;

/// Whether some word has two ways from a position back to the same one. `None`, here and below, if the
/// regex is too large to judge.
pub fn is_exponential(pattern: &Pattern) -> Option<bool> {
    Some(Glushkov::new(pattern)?.has_ambiguous_loop())
}

/// Whether the ways have a bound. Besides an ambiguous loop, they lack one if a word leads round a loop, on
/// to another, and round that.
pub fn is_linear(pattern: &Pattern) -> Option<bool> {
    let automaton = Glushkov::new(pattern)?;
    let end = automaton.sets.len() - 1;
    if !automaton.has_two_ways(0, end) {
        return Some(true);
    }
    let in_loops: Vec<usize> = (0..end).filter(|&it| automaton.leads([it; 3], [it; 3])).collect();
    let mut pairs = in_loops.iter().flat_map(|&p| in_loops.iter().map(move |&q| (p, q)));
    let grows = automaton.has_ambiguous_loop()
        || pairs.any(|(p, q)| p != q && automaton.leads([p, p, q], [p, q, q]));
    Some(!grows)
}

fn parse(pattern: &Pattern) -> Tree {
    let expression: Expression = pattern.clone().into();
    let mut parser = Parser::new(&expression).unwrap();
    parser.pattern(PatternId(0), &mut Budget::new(Limits::default())).unwrap()
}

/// The depth to which endless loops nest in a pattern.
pub fn star_height(pattern: &Pattern) -> usize {
    parse(pattern).fold(|tree, heights: Vec<usize>| {
        let is_loop = matches!(tree.node(), Node::Repeat(Repeat { max: None, .. }));
        heights.into_iter().max().unwrap_or(0) + usize::from(is_loop)
    })
}

struct Glushkov<'a> {
    pattern: &'a Pattern,
    /// What each position reads.
    sets: Vec<SymbolSet>,
    /// The positions that can follow each, once for each way.
    follows: Vec<Vec<usize>>,
}

impl<'a> Glushkov<'a> {
    /// It has a position before the regex and one after it, so that every word has the same two ends.
    fn new(pattern: &'a Pattern) -> Option<Self> {
        let mut automaton = Self { pattern, sets: Vec::new(), follows: Vec::new() };
        let marker = SymbolSet::single(u32::MAX - 1);
        let start = automaton.position(marker.clone(), &[])?;
        let lasts = automaton.add(&parse(pattern), vec![start])?;
        automaton.position(marker, &lasts)?;
        Some(automaton)
    }

    fn has_ambiguous_loop(&self) -> bool {
        // Every loop has a position with an edge that does not lead forwards.
        let mut turns =
            (0..self.sets.len()).filter(|&it| self.follows[it].iter().any(|&to| to <= it));
        turns.any(|position| self.has_two_ways(position, position))
    }

    fn position(&mut self, set: SymbolSet, before: &[usize]) -> Option<usize> {
        let position = self.sets.len();
        self.sets.push(set);
        self.follows.push(Vec::new());
        before.iter().for_each(|&earlier| self.follows[earlier].push(position));
        (position.max(before.len()) < MAX_POSITIONS).then_some(position)
    }

    /// Adds `tree` after the positions `lasts`, and gives those at which a run can be afterwards.
    fn add(&mut self, tree: &Tree, mut lasts: Vec<usize>) -> Option<Vec<usize>> {
        match tree.node() {
            Node::Literal(bytes) => {
                for set in SymbolSet::sequence(bytes, self.pattern.symbols) {
                    lasts = vec![self.position(set, &lasts)?];
                }
                Some(lasts)
            }
            Node::Class(class) => Some(vec![self.position(class.set.clone(), &lasts)?]),
            Node::Alternation(branches) => {
                let ends = branches.iter().map(|branch| self.add(branch, lasts.clone()));
                Some(ends.collect::<Option<Vec<_>>>()?.concat())
            }
            Node::Repeat(repeat) => self.add_repeat(repeat, lasts),
            _ => tree.children().iter().try_fold(lasts, |lasts, child| self.add(child, lasts)),
        }
    }

    fn add_repeat(&mut self, repeat: &Repeat, mut lasts: Vec<usize>) -> Option<Vec<usize>> {
        for _ in 0..repeat.min {
            lasts = self.add(&repeat.body, lasts)?;
        }
        let mut ends = lasts.clone();
        if let Some(max) = repeat.max {
            for _ in repeat.min..max {
                lasts = self.add(&repeat.body, lasts)?;
                ends.extend(&lasts);
            }
            return Some(ends);
        }
        // A position that nothing leads to gathers those with which a round starts.
        let entry = self.position(SymbolSet::from_ranges([]), &[])?;
        ends.extend(self.add(&repeat.body, vec![entry])?.into_iter().filter(|&end| end != entry));
        let firsts = self.follows[entry].clone();
        ends.iter().for_each(|&end| self.follows[end].extend(&firsts));
        Some(ends)
    }

    /// Whether one word takes each of three runs `from` one position `to` another.
    fn leads(&self, from: [usize; 3], to: [usize; 3]) -> bool {
        let mut pending = vec![from];
        let mut seen = HashSet::new();
        while let Some([first, second, third]) = pending.pop() {
            for &a in &self.follows[first] {
                for &b in
                    self.follows[second].iter().filter(|&&b| self.sets[a].intersects(&self.sets[b]))
                {
                    let shared = |&&c: &&usize| {
                        let sets = [a, b, c].map(|position| &self.sets[position]);
                        // Where sets meet, one of them has a range that starts.
                        let mut firsts = sets.iter().flat_map(|set| set.ranges());
                        firsts.any(|(first, _)| sets.iter().all(|set| set.contains(first)))
                    };
                    let triples = self.follows[third].iter().filter(shared).map(|&c| [a, b, c]);
                    pending.extend(triples.filter(|&triple| seen.insert(triple)));
                }
            }
        }
        seen.contains(&to)
    }

    fn has_two_ways(&self, from: usize, to: usize) -> bool {
        let mut pending = vec![(from, from, false)];
        let mut seen = HashSet::new();
        while let Some((left, right, have_parted)) = pending.pop() {
            for (left_edge, &a) in self.follows[left].iter().enumerate() {
                for (right_edge, &b) in self.follows[right].iter().enumerate() {
                    let pair = (a, b, have_parted || left_edge != right_edge);
                    if self.sets[a].intersects(&self.sets[b]) && seen.insert(pair) {
                        pending.push(pair);
                    }
                }
            }
        }
        seen.contains(&(to, to, true))
    }
}
