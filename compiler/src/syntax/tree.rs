//! The pattern tree, which every later stage reads.
//!
//! Fragments are written out in it, and flags are applied: `(?i)a` is the class `[Aa]`. Each node
//! carries the [`Properties`] of its subtree, so that asking for one walks nothing. A tree may be
//! thousands of levels deep, so passes over it use [`Tree::fold`] or [`Tree::nodes`], which do not
//! recurse.
//!
//! A look-around is a leaf to those two. Its body is no part of a match, so a pass that describes
//! matches is right to take it for an assertion that it knows nothing about.

use std::convert::Infallible;
use std::rc::Rc;

use super::class::CharClass;
use super::look::{Look, LookAroundKind, LookSet};
use super::term::EdgeList;
use crate::{SymbolSet, Symbols};

/// A pattern, or a part of one. A clone shares its nodes.
#[derive(Clone)]
pub struct Tree(Rc<(Node, Properties)>);

#[derive(Clone, Debug)]
pub enum Node {
    /// The empty word.
    Empty,
    /// One or more bytes. A character stands as its UTF-8.
    Literal(Vec<u8>),
    Class(CharClass),
    Look(Look),
    LookAround(LookAround),
    Repeat(Repeat),
    Group(Group),
    Concat(Vec<Tree>),
    /// In order of priority.
    Alternation(Vec<Tree>),
    /// A fragment with operators. Only a pattern for a whole input or for a watcher has one.
    Automaton(Automaton),
}

/// A DFA, which prefers reading on to stopping.
#[derive(Clone, Debug)]
pub struct Automaton {
    pub shape: Rc<EdgeList<()>>,
    /// What each edge reads, which is one symbol.
    pub labels: Vec<Tree>,
}

#[derive(Clone, Debug)]
pub struct Repeat {
    pub body: Tree,
    pub min: u32,
    /// Never 0: the parser leaves such a repeat out.
    pub max: Option<u32>,
    pub is_greedy: bool,
}

#[derive(Clone, Debug)]
pub struct LookAround {
    pub kind: LookAroundKind,
    pub body: Tree,
}

/// A capturing group.
#[derive(Clone, Debug)]
pub struct Group {
    pub body: Tree,
    /// From 1, in the order of the opening parentheses.
    pub index: usize,
    pub name: Option<String>,
}

/// What is true of every match of a tree.
#[derive(Clone, Copy, Debug)]
pub struct Properties {
    /// Bounds on the length in bytes.
    pub min_len: usize,
    pub max_len: Option<usize>,
    pub looks: LookSet,
    /// Whether a match passes `\A` before its first symbol.
    pub is_start_anchored: bool,
    /// Whether a match passes `\z` after its last symbol.
    pub is_end_anchored: bool,
    /// Whether a match is valid UTF-8, and so is any text that a look-around can match.
    pub is_utf8: bool,
    pub has_groups: bool,
    /// The number of groups that take part in a match, if it is always the same.
    pub static_groups: Option<usize>,
}

impl Tree {
    pub fn new(node: Node) -> Self {
        let properties = Properties::of(&node);
        Self(Rc::new((node, properties)))
    }

    /// `(?s:.{min,max})`
    pub fn anything(symbols: Symbols, min: u32, max: Option<u32>) -> Self {
        let set = SymbolSet::from_ranges([(0, symbols.last())]);
        let body = Self::new(Node::Class(CharClass { symbols, set }));
        Self::new(Node::Repeat(Repeat { body, min, max, is_greedy: true }))
    }

    pub fn node(&self) -> &Node {
        &self.0.0
    }

    pub fn properties(&self) -> &Properties {
        &self.0.1
    }

    /// The length in bytes, if all matches have the same one.
    pub fn fixed_len(&self) -> Option<usize> {
        let Properties { min_len, max_len, .. } = *self.properties();
        max_len.filter(|&max_len| max_len == min_len)
    }

    pub fn children(&self) -> &[Tree] {
        match self.node() {
            Node::Empty
            | Node::Literal(_)
            | Node::Class(_)
            | Node::Look(_)
            | Node::LookAround(_) => &[],
            Node::Repeat(Repeat { body, .. }) | Node::Group(Group { body, .. }) => {
                std::slice::from_ref(body)
            }
            Node::Concat(parts) | Node::Alternation(parts) => parts,
            Node::Automaton(automaton) => &automaton.labels,
        }
    }

    /// The children or, for a look-around, its body.
    pub fn operands(&self) -> &[Tree] {
        match self.node() {
            Node::LookAround(LookAround { body, .. }) => std::slice::from_ref(body),
            _ => self.children(),
        }
    }

    /// The same node over other children, of which there must be as many.
    #[must_use]
    pub fn with_children(&self, mut children: Vec<Tree>) -> Self {
        Self::new(match self.node() {
            Node::Empty
            | Node::Literal(_)
            | Node::Class(_)
            | Node::Look(_)
            | Node::LookAround(_) => return self.clone(),
            Node::Repeat(repeat) => Node::Repeat(Repeat { body: children.remove(0), ..*repeat }),
            Node::Group(group) => Node::Group(Group { body: children.remove(0), ..group.clone() }),
            Node::Concat(_) => Node::Concat(children),
            Node::Alternation(_) => Node::Alternation(children),
            Node::Automaton(Automaton { shape, .. }) => {
                Node::Automaton(Automaton { shape: shape.clone(), labels: children })
            }
        })
    }

    /// Every node, each before its children.
    pub fn nodes(&self) -> impl Iterator<Item = &Node> {
        self.walk(Self::children)
    }

    /// [`nodes`](Self::nodes), with those inside look-arounds too.
    pub fn all_nodes(&self) -> impl Iterator<Item = &Node> {
        self.walk(Self::operands)
    }

    fn walk(&self, children: fn(&Tree) -> &[Tree]) -> impl Iterator<Item = &Node> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let tree = pending.pop()?;
            pending.extend(children(tree).iter().rev());
            Some(tree.node())
        })
    }

    /// Computes a value for each node from the values of its children, and gives that of the root.
    pub fn fold<T>(&self, mut combine: impl FnMut(&Tree, Vec<T>) -> T) -> T {
        let infallible = |tree: &Tree, values| Ok::<T, Infallible>(combine(tree, values));
        let Ok(value) = self.try_fold(Self::children, infallible);
        value
    }

    /// [`fold`](Self::fold) that can fail, and that visits only the given `children` of a node.
    pub fn try_fold<T, E>(
        &self,
        children: impl Fn(&Tree) -> &[Tree],
        mut combine: impl FnMut(&Tree, Vec<T>) -> Result<T, E>,
    ) -> Result<T, E> {
        // The nodes from the root down, each with its children and the values of those that are done.
        let mut path = vec![(self, children(self), Vec::new())];
        loop {
            let (tree, subtrees, values) = path.last_mut().expect("the root returns from the loop");
            if let Some(next) = subtrees.get(values.len()) {
                path.push((next, children(next), Vec::new()));
                continue;
            }
            let value = combine(tree, std::mem::take(values))?;
            path.pop();
            match path.last_mut() {
                Some((_, _, siblings)) => siblings.push(value),
                None => return Ok(value),
            }
        }
    }
}

impl std::fmt::Debug for Tree {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.node().fmt(f)
    }
}

impl Properties {
    /// Those of the empty word.
    const EMPTY: Self = Self {
        min_len: 0,
        max_len: Some(0),
        looks: LookSet::NONE,
        is_start_anchored: false,
        is_end_anchored: false,
        is_utf8: true,
        has_groups: false,
        static_groups: Some(0),
    };

    fn of(node: &Node) -> Self {
        let of_tree = |tree: &Tree| *tree.properties();
        match node {
            Node::Empty => Self::EMPTY,
            Node::Literal(bytes) => Self {
                min_len: bytes.len(),
                max_len: Some(bytes.len()),
                is_utf8: std::str::from_utf8(bytes).is_ok(),
                ..Self::EMPTY
            },
            Node::Class(class) => {
                let (min_len, max_len) = class.length_bounds();
                let is_utf8 = class.symbols == Symbols::Chars || class.is_ascii();
                Self { min_len, max_len: Some(max_len), is_utf8, ..Self::EMPTY }
            }
            &Node::Look(look) => Self {
                looks: LookSet::of(look),
                is_start_anchored: look == Look::Start,
                is_end_anchored: look == Look::End,
                ..Self::EMPTY
            },
            Node::LookAround(look_around) => {
                let Self { looks, is_utf8, .. } = of_tree(&look_around.body);
                Self { looks: looks.union(LookSet::AROUND), is_utf8, ..Self::EMPTY }
            }
            Node::Repeat(repeat) => of_tree(&repeat.body).repeated(repeat.min, repeat.max),
            Node::Group(group) => {
                let body = of_tree(&group.body);
                let static_groups = body.static_groups.map(|count| count + 1);
                Self { has_groups: true, static_groups, ..body }
            }
            Node::Concat(parts) => parts.iter().map(of_tree).fold(Self::EMPTY, Self::then),
            Node::Alternation(parts) => {
                parts.iter().map(of_tree).reduce(Self::or).unwrap_or(Self::EMPTY)
            }
            Node::Automaton(Automaton { shape, labels }) => Self {
                min_len: usize::from(!shape.accepting.contains(&0)),
                max_len: None,
                is_utf8: labels.iter().all(|label| label.properties().is_utf8),
                ..Self::EMPTY
            },
        }
    }

    fn repeated(self, min: u32, max: Option<u32>) -> Self {
        let is_required = min > 0;
        Self {
            min_len: self.min_len.saturating_mul(min as usize),
            max_len: self.max_len.zip(max).and_then(|(len, max)| len.checked_mul(max as usize)),
            is_start_anchored: self.is_start_anchored && is_required,
            is_end_anchored: self.is_end_anchored && is_required,
            static_groups: self.static_groups.filter(|&count| is_required || count == 0),
            ..self
        }
    }

    /// The properties of a concatenation.
    fn then(self, next: Self) -> Self {
        Self {
            min_len: self.min_len.saturating_add(next.min_len),
            max_len: self.max_len.zip(next.max_len).and_then(|(a, b)| a.checked_add(b)),
            looks: self.looks.union(next.looks),
            is_start_anchored: self.is_start_anchored
                || (self.max_len == Some(0) && next.is_start_anchored),
            is_end_anchored: next.is_end_anchored
                || (next.max_len == Some(0) && self.is_end_anchored),
            is_utf8: self.is_utf8 && next.is_utf8,
            has_groups: self.has_groups || next.has_groups,
            static_groups: self.static_groups.zip(next.static_groups).map(|(a, b)| a + b),
        }
    }

    /// The properties of an alternation.
    #[must_use]
    pub fn or(self, other: Self) -> Self {
        Self {
            min_len: self.min_len.min(other.min_len),
            max_len: self.max_len.zip(other.max_len).map(|(a, b)| a.max(b)),
            looks: self.looks.union(other.looks),
            is_start_anchored: self.is_start_anchored && other.is_start_anchored,
            is_end_anchored: self.is_end_anchored && other.is_end_anchored,
            is_utf8: self.is_utf8 && other.is_utf8,
            has_groups: self.has_groups || other.has_groups,
            static_groups: self.static_groups.filter(|_| self.static_groups == other.static_groups),
        }
    }
}
