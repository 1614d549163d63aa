//! Thompson's construction: each operator joins its operands' automata with ε-moves.
//!
//! The tree is visited bottom up with an explicit stack. A fragment's states are contiguous, so a
//! counted repeat copies them as a block. Splits are ordered as the `regex` crate orders them.

use regex_syntax::hir::{self, Class, Hir, HirKind, LookSet, Repetition};

use super::utf8::{self, Utf8Trie};
use super::{Nfa, Node, NodeId, Rank, SetId, trie};
use crate::interner::Interner;
use crate::limits::Growth;
use crate::{Budget, EdgeList, Exceeded, SymbolSet, Symbols};

/// The ε-NFA of an automaton whose labels are patterns.
pub fn thompson(
    automaton: &EdgeList<Hir>,
    symbols: Symbols,
    budget: &mut Budget,
) -> Result<Nfa, Exceeded> {
    thompson_with(automaton, symbols, Variant::default(), budget)
}

/// How an NFA for searching differs.
#[derive(Clone, Copy, Default)]
pub struct Variant<'a> {
    /// For the start and the end of each group, the tag that records it, if any does.
    pub tags: &'a [Option<u32>],
    /// The NFA to be the reverse of, whose sets keep their ids.
    pub reverse_of: Option<&'a Nfa>,
}

pub fn thompson_with(
    automaton: &EdgeList<Hir>,
    symbols: Symbols,
    variant: Variant<'_>,
    budget: &mut Budget,
) -> Result<Nfa, Exceeded> {
    let mut builder = Builder::new(symbols, variant, budget);
    // A state's id must be known before its edges are, so each starts as an ε-move to be aimed.
    let states: Vec<NodeId> = (0..automaton.states).map(|_| builder.empty().entry).collect();
    let mut targets = vec![Vec::new(); automaton.states];
    for (from, label, to) in &automaton.edges {
        let fragment = builder.pattern(label)?;
        builder.connect(fragment.exit, states[*to]);
        targets[*from].push(fragment.entry);
    }
    let accept = builder.push(Node::Accept);
    automaton.accepting.iter().for_each(|&state| targets[state].push(accept));
    let may_cycle = automaton.edges.iter().any(|(from, _, to)| to <= from);
    for (&state, targets) in states.iter().zip(&mut targets) {
        // A cycle of ε-labels needs a split in it, or bypassing it would never end.
        if let (&[only], true) = (&targets[..], may_cycle) {
            targets.push(only);
        }
        let split = builder.split(targets);
        builder.connect(state, split);
    }
    Ok(builder.finish(states[0]))
}

/// An automaton under construction, whose exit has one edge that leads nowhere yet.
#[derive(Clone, Copy)]
struct Fragment {
    first: NodeId,
    entry: NodeId,
    exit: NodeId,
}

struct Builder<'a> {
    nfa: Nfa,
    set_ids: Interner,
    fragments: Vec<Fragment>,
    tags: &'a [Option<u32>],
    /// The depth inside an alternation that has been built already, as a trie.
    skipping: usize,
    budget: &'a mut Budget,
}

/// What a state costs here and in the passes that follow.
const STATE_WORK: usize = 10;
const STATE_BYTES: usize = 64;

impl<'a> Builder<'a> {
    fn new(symbols: Symbols, variant: Variant<'a>, budget: &'a mut Budget) -> Self {
        budget.growth = Growth::Expansion;
        let nfa = Nfa {
            symbols,
            is_reversed: variant.reverse_of.is_some(),
            states: Vec::new(),
            ranks: Vec::new(),
            start: NodeId(0),
            sets: variant.reverse_of.map_or(Vec::new(), |forward| forward.sets.clone()),
            looks: LookSet::empty(),
        };
        let mut set_ids = Interner::new();
        nfa.sets.iter().for_each(|set| _ = set_ids.intern(set.points()));
        Self { nfa, set_ids, fragments: Vec::new(), tags: variant.tags, skipping: 0, budget }
    }

    fn pattern(&mut self, hir: &Hir) -> Result<Fragment, Exceeded> {
        hir::visit(hir, self)
    }

    /// Makes edges bypass the plain ε-moves, so that equal places in the pattern get equal ids.
    fn finish(mut self, start: NodeId) -> Nfa {
        let states = self.nfa.states.as_mut_slice();
        let bypass = |states: &[Node], mut id: NodeId| {
            while let Node::Epsilon { next } = states[id.0 as usize] {
                id = next;
            }
            id
        };
        // Most edges lead forwards, so going backwards finds each chain already short.
        for index in (0..states.len()).rev() {
            states[index] = states[index].map(|id| bypass(states, id));
        }
        self.nfa.start = bypass(states, start);
        self.nfa
    }

    fn next_id(&self) -> NodeId {
        NodeId(self.nfa.states.len() as u32)
    }

    fn push(&mut self, node: Node) -> NodeId {
        let id = self.next_id();
        self.nfa.states.push(node);
        self.nfa.ranks.push(Rank { family: id, rank: 0, copies: 0 });
        id
    }

    /// A fragment of one state. `node` gets a placeholder for its target.
    fn atom(&mut self, node: impl FnOnce(NodeId) -> Node) -> Fragment {
        let id = self.push(node(self.next_id()));
        Fragment { first: id, entry: id, exit: id }
    }

    fn empty(&mut self) -> Fragment {
        self.atom(|next| Node::Epsilon { next })
    }

    fn symbol(&mut self, set: SymbolSet) -> Fragment {
        let (id, is_new) = self.set_ids.intern(set.points());
        if is_new {
            self.nfa.sets.push(set);
        }
        self.atom(|next| Node::Symbol { set: SetId(id), next })
    }

    fn connect(&mut self, exit: NodeId, target: NodeId) {
        let state = &mut self.nfa.states[exit.0 as usize];
        *state = state.map(|_| target);
    }

    /// A state with ε-moves to each of `targets`, in order.
    fn split(&mut self, targets: &[NodeId]) -> NodeId {
        let Some((&last, rest)) = targets.split_last() else {
            let dead = self.symbol(SymbolSet::default());
            return dead.entry;
        };
        rest.iter().rev().fold(last, |second, &first| self.push(Node::Split { first, second }))
    }

    /// The parts in the order of the pattern, or the opposite one in a reversed NFA.
    fn concatenate(&mut self, mut parts: Vec<Fragment>) -> Fragment {
        let first = parts.iter().map(|part| part.first.0).min().map(NodeId);
        if self.nfa.is_reversed {
            parts.reverse();
        }
        for pair in parts.windows(2) {
            self.connect(pair[0].exit, pair[1].entry);
        }
        match (first, parts.first(), parts.last()) {
            (Some(first), Some(head), Some(last)) => {
                Fragment { first, entry: head.entry, exit: last.exit }
            }
            _ => self.empty(),
        }
    }

    fn alternate(&mut self, parts: &[Fragment]) -> Fragment {
        let entry = self.split(&parts.iter().map(|part| part.entry).collect::<Vec<_>>());
        let exit = self.empty().exit;
        for part in parts {
            self.connect(part.exit, exit);
        }
        Fragment { first: parts.first().map_or(entry, |part| part.first), entry, exit }
    }

    fn repeat(&mut self, body: Fragment, repeat: &Repetition) -> Result<Fragment, Exceeded> {
        let (min, count) = (repeat.min as usize, repeat.max.unwrap_or(repeat.min).max(1) as usize);
        let copies = self.copy(body, count)?;
        match repeat.max {
            Some(_) => self.rank(&copies[min.saturating_sub(1)..], |index, _| index),
            None => self.rank(&copies, |index, count| count - index),
        }
        let exit = self.empty().exit;
        let choose = |builder: &mut Self, again: NodeId| {
            builder.split(&if repeat.greedy { [again, exit] } else { [exit, again] })
        };
        let mut entry = exit;
        if repeat.max.is_none() {
            entry = choose(self, copies[count - 1].entry);
        }
        // A star is its loop's own split, unless the body can be empty: then it is `(x+)?`, so
        // that the empty round is preferred to leaving.
        let is_plain_star = (repeat.min, repeat.max) == (0, None)
            && repeat.sub.properties().minimum_len().is_some_and(|len| len > 0);
        for (index, copy) in copies.iter().enumerate().rev() {
            self.connect(copy.exit, entry);
            if !is_plain_star {
                entry = if index < min { copy.entry } else { choose(self, copy.entry) };
            }
        }
        Ok(Fragment { first: body.first, entry, exit })
    }

    /// `count` copies of the newest fragment, itself included.
    fn copy(&mut self, body: Fragment, count: usize) -> Result<Vec<Fragment>, Exceeded> {
        let range = body.first.0 as usize..self.nfa.states.len();
        let added = (range.len() + 1).saturating_mul(count - 1);
        self.budget.spend(added.saturating_mul(STATE_WORK), added.saturating_mul(STATE_BYTES))?;
        let mut copies = vec![body];
        for _ in 1..count {
            let start = self.nfa.states.len();
            let shift = |id: NodeId| NodeId(id.0 + (start - range.start) as u32);
            self.nfa.states.extend_from_within(range.clone());
            self.nfa.ranks.extend_from_within(range.clone());
            for (state, rank) in
                self.nfa.states[start..].iter_mut().zip(&mut self.nfa.ranks[start..])
            {
                *state = state.map(shift);
                rank.family = shift(rank.family);
            }
            let Fragment { first, entry, exit } = body;
            copies.push(Fragment { first: shift(first), entry: shift(entry), exit: shift(exit) });
        }
        Ok(copies)
    }

    /// Makes a family of each state's copies, unless it is in a larger one already.
    fn rank(&mut self, copies: &[Fragment], rank: fn(u32, u32) -> u32) {
        let [eldest, second, ..] = copies else { return };
        let (len, count) = (second.first.0 - eldest.first.0, copies.len() as u32);
        for (offset, old) in (0..).zip(&mut self.nfa.ranks[eldest.first.0 as usize..]) {
            if old.copies < count {
                let family = NodeId(eldest.first.0 + offset % len);
                *old = Rank { family, rank: rank(offset / len, count), copies: count };
            }
        }
    }

    /// The encodings of a set of characters, in a pattern over bytes.
    fn encodings(&mut self, set: &SymbolSet) -> Result<Fragment, Exceeded> {
        let trie = Utf8Trie::new(&[set]);
        self.budget.spend(100 * STATE_WORK * trie.len(), 10 * STATE_BYTES * trie.len())?;
        // The trie's nodes, and then the end of the character.
        let mut edges = vec![Vec::new(); trie.len() + 1];
        for node in 0..trie.len() {
            for (target, bytes) in trie.edges(node) {
                let next = if let utf8::Target::Node(next) = target { next } else { trie.len() };
                let (from, to) = if self.nfa.is_reversed { (next, node) } else { (node, next) };
                edges[from].push((Some(bytes), to));
            }
        }
        let (start, end) = (trie.root(), trie.len());
        Ok(if self.nfa.is_reversed {
            self.graph(edges, end, start)
        } else {
            self.graph(edges, start, end)
        })
    }

    /// An acyclic automaton, given each state's edges in order of priority. `None` is an ε-move.
    fn graph(
        &mut self,
        edges: Vec<Vec<(Option<SymbolSet>, usize)>>,
        start: usize,
        end: usize,
    ) -> Fragment {
        let states: Vec<NodeId> = edges.iter().map(|_| self.empty().entry).collect();
        for (state, edges) in edges.into_iter().enumerate().filter(|&(state, _)| state != end) {
            let mut branches = Vec::new();
            for (set, next) in edges {
                let branch = set.map(|set| self.symbol(set));
                branch.inspect(|branch| self.connect(branch.exit, states[next]));
                branches.push(branch.map_or(states[next], |branch| branch.entry));
            }
            let split = self.split(&branches);
            self.connect(states[state], split);
        }
        Fragment { first: states[0], entry: states[start], exit: states[end] }
    }

    fn group(&mut self, index: u32) -> Fragment {
        let mut parts = self.operands(1);
        for end in [0, 1] {
            if let Some(&Some(tag)) = self.tags.get(2 * index as usize + end) {
                let save = self.atom(|next| Node::Save { tag, next });
                parts.insert(end * parts.len(), save);
            }
        }
        self.concatenate(parts)
    }

    fn operands(&mut self, count: usize) -> Vec<Fragment> {
        self.fragments.split_off(self.fragments.len() - count)
    }
}

impl hir::Visitor for &mut Builder<'_> {
    type Output = Fragment;
    type Err = Exceeded;

    fn finish(self) -> Result<Fragment, Exceeded> {
        Ok(self.operands(1)[0])
    }

    fn visit_pre(&mut self, hir: &Hir) -> Result<(), Exceeded> {
        if self.skipping > 0 {
            self.skipping += 1;
        } else if let Some(edges) = trie::trie(hir, self.nfa.symbols, self.nfa.is_reversed) {
            let fragment = self.graph(edges, trie::ROOT, trie::END);
            self.fragments.push(fragment);
            self.skipping = 1;
        }
        Ok(())
    }

    fn visit_post(&mut self, hir: &Hir) -> Result<(), Exceeded> {
        if self.skipping > 0 {
            self.skipping -= 1;
            return Ok(());
        }
        let over_bytes = self.nfa.symbols == Symbols::Bytes;
        let fragment = match hir.kind() {
            HirKind::Empty => self.empty(),
            HirKind::Literal(literal) => {
                let sets = SymbolSet::sequence(&literal.0, self.nfa.symbols);
                let parts = sets.into_iter().map(|set| self.symbol(set)).collect::<Vec<_>>();
                self.concatenate(parts)
            }
            HirKind::Class(class @ Class::Unicode(chars)) if over_bytes && !chars.is_ascii() => {
                self.encodings(&SymbolSet::from_class(class))?
            }
            HirKind::Class(class) => self.symbol(SymbolSet::from_class(class)),
            &HirKind::Look(look) => {
                self.nfa.looks.set_insert(look);
                self.atom(|next| Node::Look { look, next })
            }
            HirKind::Capture(group) => self.group(group.index),
            HirKind::Repetition(repeat) => {
                let body = self.operands(1)[0];
                self.repeat(body, repeat)?
            }
            HirKind::Concat(parts) => {
                let parts = self.operands(parts.len());
                self.concatenate(parts)
            }
            HirKind::Alternation(parts) => {
                let parts = self.operands(parts.len());
                self.alternate(&parts)
            }
        };
        self.fragments.push(fragment);
        Ok(())
    }
}
