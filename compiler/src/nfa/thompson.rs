//! Thompson's construction: each operator joins its operands' automata with ε-moves.
//!
//! The tree is visited bottom up. The states of a subtree are contiguous, so a counted repeat copies
//! them as a block. Splits are ordered as the `regex` crate orders them, which gives its priorities.

use super::automaton::{LookAroundId, Nfa, NfaLookAround, NfaState, NfaStateId, Rank, SetId, Tag};
use super::trie::{self, Dag, DagEdge};
use super::utf8::{Utf8Target, Utf8Trie};
use crate::interner::Interner;
use crate::limits::Growth;
use crate::syntax::{LookAround, LookSet, LookSide, Node, Repeat, Tree};
use crate::{Budget, EdgeList, Exceeded, Label, SymbolSet, Symbols};

/// The ε-NFA for some patterns, in order of priority. The `n`th accepts with the label `n`.
pub fn thompson(
    patterns: &[EdgeList<Tree>],
    symbols: Symbols,
    budget: &mut Budget,
) -> Result<Nfa, Exceeded> {
    Builder::new(symbols, budget).build(patterns, &[])
}

/// [`thompson`] with states that record positions. `tags[pattern][slot]` is the tag of a group's
/// start or end, if it needs one.
pub fn thompson_with_tags(
    patterns: &[EdgeList<Tree>],
    tags: &[Vec<Option<Tag>>],
    symbols: Symbols,
    budget: &mut Budget,
) -> Result<Nfa, Exceeded> {
    Builder::new(symbols, budget).build(patterns, tags)
}

/// The ε-NFA that reads the words of lone patterns from their ends. Its sets have the ids that they
/// have in `forward`, so that the two can share their letters.
pub fn reversed(
    patterns: &[EdgeList<Tree>],
    forward: &Nfa,
    budget: &mut Budget,
) -> Result<Nfa, Exceeded> {
    let mut builder = Builder::new(forward.symbols, budget);
    builder.nfa.is_reversed = true;
    for set in &forward.sets {
        builder.set_id(set);
    }
    builder.build(patterns, &[])
}

/// The automaton of a subtree. Its exit has one edge, which leads nowhere yet.
#[derive(Clone, Copy)]
struct Gadget {
    /// The lowest of its states.
    first: NfaStateId,
    entry: NfaStateId,
    exit: NfaStateId,
}

struct Builder<'a> {
    nfa: Nfa,
    set_ids: Interner,
    /// Those that have been met. Their bodies are built last, so that no repeat copies them.
    look_arounds: Vec<LookAround>,
    budget: &'a mut Budget,
}

/// What a state costs here and in the passes that follow.
const STATE_WORK: usize = 10;
const STATE_BYTES: usize = 64;

impl<'a> Builder<'a> {
    fn new(symbols: Symbols, budget: &'a mut Budget) -> Self {
        budget.growth = Growth::Expansion;
        Self { nfa: Nfa::new(symbols), set_ids: Interner::new(), look_arounds: Vec::new(), budget }
    }

    fn build(
        mut self,
        patterns: &[EdgeList<Tree>],
        tags: &[Vec<Option<Tag>>],
    ) -> Result<Nfa, Exceeded> {
        let mut entries = Vec::from_iter(self.labelled_words(patterns));
        if entries.is_empty() {
            for (index, pattern) in patterns.iter().enumerate() {
                let tags = tags.get(index).map_or(&[][..], Vec::as_slice);
                entries.push(self.automaton(pattern, Label(index as u32), tags)?);
            }
        }
        self.nfa.start = self.split(&entries);
        // A body is only ever looked into, and must look the same in an NFA and in its reverse.
        let is_reversed = std::mem::replace(&mut self.nfa.is_reversed, false);
        self.look_around_bodies()?;
        self.nfa.is_reversed = is_reversed;
        self.bypass_epsilons();
        Ok(self.nfa)
    }

    /// If the patterns are many plain words, builds them as one trie and returns its start.
    fn labelled_words(&mut self, patterns: &[EdgeList<Tree>]) -> Option<NfaStateId> {
        let words: Vec<Tree> =
            patterns.iter().map(|pattern| pattern.as_single().cloned()).collect::<Option<_>>()?;
        if self.nfa.is_reversed || !trie::are_many_words(&words, self.nfa.symbols) {
            return None;
        }
        let trie = self.dag(&trie::labelled_trie(&words, self.nfa.symbols));
        for (label, end) in (0..words.len() as u32).zip(trie.first.0 as usize..) {
            self.nfa.states[end] = NfaState::Accept(Label(label));
        }
        Some(trie.entry)
    }

    fn look_around_bodies(&mut self) -> Result<(), Exceeded> {
        let mut nested = Vec::new();
        while let Some(LookAround { kind, body }) = self.look_arounds.get(nested.len()).cloned() {
            let known = self.look_arounds.len();
            let start = self.automaton(&EdgeList::single(body), Label::FIRST, &[])?;
            self.nfa.look_arounds.push(NfaLookAround { kind, start, holds_look_behind: false });
            nested.push(known..self.look_arounds.len());
        }
        let look_arounds = &mut self.nfa.look_arounds;
        let looks_behind =
            |inner: &NfaLookAround| inner.kind.side == LookSide::Behind || inner.holds_look_behind;
        for (index, nested) in nested.into_iter().enumerate().rev() {
            look_arounds[index].holds_look_behind = look_arounds[nested].iter().any(looks_behind);
        }
        Ok(())
    }

    /// Builds an automaton with a pattern on each edge, and returns its start.
    fn automaton(
        &mut self,
        automaton: &EdgeList<Tree>,
        label: Label,
        tags: &[Option<Tag>],
    ) -> Result<NfaStateId, Exceeded> {
        // A state's id must be known before its edges are, so each starts as an ε-move to be aimed.
        let states: Vec<NfaStateId> = (0..automaton.states).map(|_| self.empty().entry).collect();
        let mut targets = vec![Vec::new(); automaton.states];
        for (from, tree, to) in &automaton.edges {
            let gadget = self.tree(tree, tags)?;
            self.connect(gadget.exit, states[*to]);
            targets[*from].push(gadget.entry);
        }
        let accept = self.nfa.push(NfaState::Accept(label));
        for &state in &automaton.accepting {
            targets[state].push(accept);
        }
        let may_cycle = automaton.edges.iter().any(|(from, _, to)| to <= from);
        for (&state, targets) in states.iter().zip(&mut targets) {
            // A cycle of plain ε-moves could never be bypassed, so make sure that it has a split.
            if may_cycle && targets.len() == 1 {
                targets.push(targets[0]);
            }
            let split = self.split(targets);
            self.connect(state, split);
        }
        Ok(states[0])
    }

    fn tree(&mut self, tree: &Tree, tags: &[Option<Tag>]) -> Result<Gadget, Exceeded> {
        let symbols = self.nfa.symbols;
        tree.try_fold(
            |tree| if trie::is_word_list(tree, symbols) { &[] } else { tree.children() },
            |tree, operands| self.node(tree, operands, tags),
        )
    }

    /// The automaton of a node, given those of its children.
    fn node(
        &mut self,
        tree: &Tree,
        mut operands: Vec<Gadget>,
        tags: &[Option<Tag>],
    ) -> Result<Gadget, Exceeded> {
        let symbols = self.nfa.symbols;
        Ok(match tree.node() {
            Node::Empty => self.empty(),
            Node::Literal(bytes) => {
                let sets = SymbolSet::sequence(bytes, symbols);
                let parts = sets.iter().map(|set| self.symbol(set)).collect();
                self.concatenate(parts)
            }
            Node::Class(class) if symbols == Symbols::Bytes && !class.is_single_byte() => {
                self.encodings(&class.set)?
            }
            Node::Class(class) => self.symbol(&class.set),
            &Node::Look(look) => {
                self.nfa.looks = self.nfa.looks.union(LookSet::of(look));
                self.atom(|next| NfaState::Look { look, next })
            }
            Node::LookAround(look_around) => {
                self.nfa.looks = self.nfa.looks.union(LookSet::AROUND);
                let id = LookAroundId(self.look_arounds.len() as u32);
                self.look_arounds.push(look_around.clone());
                self.atom(|next| NfaState::LookAround { id, next })
            }
            Node::Group(group) => {
                if let Some(&Some(tag)) = tags.get(2 * group.index) {
                    operands.insert(0, self.atom(|next| NfaState::Save { tag, next }));
                }
                if let Some(&Some(tag)) = tags.get(2 * group.index + 1) {
                    operands.push(self.atom(|next| NfaState::Save { tag, next }));
                }
                self.concatenate(operands)
            }
            Node::Repeat(repeat) => self.repeat(operands[0], repeat)?,
            Node::Concat(_) => self.concatenate(operands),
            // The words of a list were not visited, as they are built together.
            Node::Alternation(words) if operands.is_empty() => {
                self.dag(&trie::trie(words, symbols, self.nfa.is_reversed))
            }
            Node::Alternation(_) => self.alternate(&operands),
            Node::Automaton(automaton) => self.embed(&automaton.shape, &operands),
        })
    }

    /// A DFA, given the gadget of each of its edges.
    fn embed(&mut self, dfa: &EdgeList<()>, labels: &[Gadget]) -> Gadget {
        debug_assert!(
            !self.nfa.is_reversed,
            "only a search reads backwards, and it has no such node"
        );
        let states: Vec<NfaStateId> = (0..dfa.states).map(|_| self.empty().entry).collect();
        let exit = self.empty().exit;
        let mut targets = vec![Vec::new(); dfa.states];
        for (&(from, (), to), label) in dfa.edges.iter().zip(labels) {
            self.connect(label.exit, states[to]);
            targets[from].push(label.entry);
        }
        for &state in &dfa.accepting {
            targets[state].push(exit);
        }
        for (&state, targets) in states.iter().zip(&targets) {
            let split = self.split(targets);
            self.connect(state, split);
        }
        Gadget { first: labels.first().map_or(states[0], |it| it.first), entry: states[0], exit }
    }

    /// Makes edges skip the plain ε-moves, so that equal places in the pattern get equal ids.
    fn bypass_epsilons(&mut self) {
        let states = self.nfa.states.as_mut_slice();
        let bypass = |states: &[NfaState], mut id: NfaStateId| {
            while let NfaState::Epsilon { next } = states[id.0 as usize] {
                id = next;
            }
            id
        };
        // Most edges lead forwards, so going backwards finds each chain already short.
        for index in (0..states.len()).rev() {
            states[index] = states[index].map_targets(|id| bypass(states, id));
        }
        self.nfa.start = bypass(states, self.nfa.start);
        for look_around in &mut self.nfa.look_arounds {
            look_around.start = bypass(states, look_around.start);
        }
    }

    fn next_id(&self) -> NfaStateId {
        NfaStateId(self.nfa.states.len() as u32)
    }

    /// A gadget of one state. `state` is given a placeholder for its target.
    fn atom(&mut self, state: impl FnOnce(NfaStateId) -> NfaState) -> Gadget {
        let id = self.nfa.push(state(self.next_id()));
        Gadget { first: id, entry: id, exit: id }
    }

    fn empty(&mut self) -> Gadget {
        self.atom(|next| NfaState::Epsilon { next })
    }

    fn symbol(&mut self, set: &SymbolSet) -> Gadget {
        let set = self.set_id(set);
        self.atom(|next| NfaState::Symbol { set, next })
    }

    fn set_id(&mut self, set: &SymbolSet) -> SetId {
        let (id, is_new) = self.set_ids.intern(set.points());
        if is_new {
            self.nfa.sets.push(set.clone());
        }
        SetId(id)
    }

    fn connect(&mut self, exit: NfaStateId, target: NfaStateId) {
        let state = &mut self.nfa.states[exit.0 as usize];
        *state = state.map_targets(|_| target);
    }

    /// A state with ε-moves to each of `targets`, in order.
    fn split(&mut self, targets: &[NfaStateId]) -> NfaStateId {
        let Some((&last, rest)) = targets.split_last() else {
            // Reading from the empty set leads nowhere.
            return self.symbol(&SymbolSet::default()).entry;
        };
        self.nfa.push_split(rest, last)
    }

    /// Joins the parts in the order of the pattern, or in the opposite one in a reversed NFA.
    fn concatenate(&mut self, mut parts: Vec<Gadget>) -> Gadget {
        let Some(first) = parts.iter().map(|part| part.first.0).min() else { return self.empty() };
        if self.nfa.is_reversed {
            parts.reverse();
        }
        for pair in parts.windows(2) {
            self.connect(pair[0].exit, pair[1].entry);
        }
        Gadget {
            first: NfaStateId(first),
            entry: parts[0].entry,
            exit: parts[parts.len() - 1].exit,
        }
    }

    fn alternate(&mut self, parts: &[Gadget]) -> Gadget {
        let entries: Vec<NfaStateId> = parts.iter().map(|part| part.entry).collect();
        let entry = self.split(&entries);
        let exit = self.empty().exit;
        for part in parts {
            self.connect(part.exit, exit);
        }
        Gadget { first: parts[0].first, entry, exit }
    }

    /// `x{2,4}` is `xx(x(x)?)?`, and `x{2,}` is `xx+`.
    fn repeat(&mut self, body: Gadget, repeat: &Repeat) -> Result<Gadget, Exceeded> {
        let min = repeat.min as usize;
        let count = repeat.max.unwrap_or(repeat.min).max(1) as usize;
        let copies = self.copy(body, count)?;
        match repeat.max {
            // Once enough rounds are done, an earlier copy allows more further ones.
            Some(_) => self.rank(&copies[min.saturating_sub(1)..], |index, _| index),
            // With no upper bound, a later copy demands fewer further ones.
            None => self.rank(&copies, |index, count| count - index),
        }
        let exit = self.empty().exit;
        let again_or_leave = |builder: &mut Self, again: NfaStateId| {
            builder.split(&if repeat.is_greedy { [again, exit] } else { [exit, again] })
        };
        // The copies are joined from the last, and `rest` is where what follows each begins.
        let mut rest = match repeat.max {
            Some(_) => exit,
            None => again_or_leave(self, copies[count - 1].entry),
        };
        // A star is its loop's own split, unless the body can be empty: then it is `(x+)?`, so
        // that the empty round is preferred to leaving.
        let is_plain_star =
            min == 0 && repeat.max.is_none() && repeat.body.properties().min_len > 0;
        for (index, copy) in copies.iter().enumerate().rev() {
            self.connect(copy.exit, rest);
            if index < min {
                rest = copy.entry;
            } else if !is_plain_star {
                rest = again_or_leave(self, copy.entry);
            }
        }
        Ok(Gadget { first: body.first, entry: rest, exit })
    }

    /// `count` copies of the newest gadget, itself included.
    fn copy(&mut self, body: Gadget, count: usize) -> Result<Vec<Gadget>, Exceeded> {
        let original = body.first.0 as usize..self.nfa.states.len();
        let added = (original.len() + 1).saturating_mul(count - 1);
        self.budget.spend(added.saturating_mul(STATE_WORK), added.saturating_mul(STATE_BYTES))?;
        let Nfa { states, ranks, .. } = &mut self.nfa;
        let mut copies = vec![body];
        for _ in 1..count {
            let start = states.len();
            let shift = |id: NfaStateId| NfaStateId(id.0 + (start - original.start) as u32);
            states.extend_from_within(original.clone());
            ranks.extend_from_within(original.clone());
            for (state, rank) in states[start..].iter_mut().zip(&mut ranks[start..]) {
                *state = state.map_targets(shift);
                rank.family = shift(rank.family);
            }
            let Gadget { first, entry, exit } = body;
            copies.push(Gadget { first: shift(first), entry: shift(entry), exit: shift(exit) });
        }
        Ok(copies)
    }

    /// Makes a family of each state's copies, unless it is in a larger one already. `rank` is given
    /// a copy's index and the number of copies.
    fn rank(&mut self, copies: &[Gadget], rank: fn(u32, u32) -> u32) {
        let [first_copy, second_copy, ..] = copies else { return };
        let start = first_copy.first.0;
        let copy_len = second_copy.first.0 - start;
        let count = copies.len() as u32;
        for (offset, old) in (0..).zip(&mut self.nfa.ranks[start as usize..]) {
            if old.copies < count {
                let family = NfaStateId(start + offset % copy_len);
                *old = Rank { family, rank: rank(offset / copy_len, count), copies: count };
            }
        }
    }

    /// The UTF-8 of a set of characters, in a pattern over bytes.
    fn encodings(&mut self, set: &SymbolSet) -> Result<Gadget, Exceeded> {
        let trie = Utf8Trie::new(&[set]);
        // A node of the trie is 64 bytes wide, and becomes about ten states.
        self.budget.spend(100 * STATE_WORK * trie.len(), 10 * STATE_BYTES * trie.len())?;
        let end = trie.len();
        let mut dag = Dag { edges: vec![Vec::new(); end + 1], start: trie.root(), end };
        for node in 0..trie.len() {
            for (target, bytes) in trie.edges(node) {
                let next = if let Utf8Target::Node(next) = target { next } else { end };
                let (from, to) = if self.nfa.is_reversed { (next, node) } else { (node, next) };
                dag.edges[from].push(DagEdge { set: Some(bytes), to });
            }
        }
        if self.nfa.is_reversed {
            std::mem::swap(&mut dag.start, &mut dag.end);
        }
        Ok(self.dag(&dag))
    }

    fn dag(&mut self, dag: &Dag) -> Gadget {
        let states: Vec<NfaStateId> = dag.edges.iter().map(|_| self.empty().entry).collect();
        for (node, edges) in dag.edges.iter().enumerate().filter(|&(node, _)| node != dag.end) {
            let mut branches = Vec::new();
            for edge in edges {
                let next = states[edge.to];
                branches.push(match &edge.set {
                    Some(set) => {
                        let set = self.set_id(set);
                        self.nfa.push(NfaState::Symbol { set, next })
                    }
                    None => next,
                });
            }
            let split = self.split(&branches);
            self.connect(states[node], split);
        }
        Gadget { first: states[0], entry: states[dag.start], exit: states[dag.end] }
    }
}
