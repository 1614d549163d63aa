//! The state diagram of a table, as a list of edges and as Graphviz source.
//!
//! A table has a transition for each state and class. The diagram joins all those between one pair
//! of states into one edge, labels it with their symbols, and leaves out the dead state.
//!
//! Firmware can print its diagrams, so nothing here allocates or can panic. That is why an edge
//! holds no list of its symbols, and looks them up in the table whenever it needs them.

use core::fmt::{self, Display, Write};

use crate::Dfa;
use crate::Target;
use crate::table::notation::{self, ClassNotation};
use crate::table::{ClassId, NamedSet, StateId, Table};

/// How many labels are remembered while a diagram is written. Spelling a class takes many passes
/// over the alphabet, and even a large automaton has few distinct labels. The number is a prime,
/// so that hashes spread well, and it is small on bare metal, which has little stack to spare.
const CACHED_LABELS: usize = if Target::IS_HOSTED { 61 } else { 2 };

/// The most bytes of a label that is remembered. Longer ones are rare, and are spelled each time.
const MAX_CACHED_LEN: usize = 64;

/// The characters in a line of a label. Graphviz refuses both a very wide label and a very long
/// string, so a label is broken into lines, and each line is a string of its own.
const LABEL_WIDTH: usize = 80;

impl Dfa {
    pub(super) fn names(&self) -> &'static [NamedSet<'static>] {
        self.0.hints.map_or(&[], |hints| hints.names)
    }

    /// The state diagram as [Graphviz](https://graphviz.org) source, without the dead state.
    ///
    /// States have the numbers of [`StateId`], and each edge is labelled with a class in `regex`
    /// syntax. The text is made as it is displayed, so this needs no allocator.
    ///
    /// # Examples
    ///
    /// ```
    /// let dot = kleene::dfa!("[a-z][0-9]*").to_dot().to_string();
    /// assert!(dot.starts_with("digraph {"));
    /// assert!(dot.contains(r#"1 -> 2 [label="[a-z]"];"#));
    /// assert!(dot.contains(r#"2 -> 2 [label="[0-9]"];"#));
    /// assert!(dot.contains("2 [shape=doublecircle];"));
    /// ```
    // Inlining lets the linker see that only the table and the names of this `Dfa` are read.
    #[inline]
    #[must_use]
    pub fn to_dot(&self) -> impl Display + use<> {
        to_dot(self.0.table, self.names())
    }
}

/// [`Dfa::to_dot`] for a table that need not be static.
pub fn to_dot<'a>(table: &'a Table<'a>, names: &'a [NamedSet<'a>]) -> impl Display + use<'a> {
    DotSource { table, names }
}

/// One edge for each pair of live states that a symbol joins, in the order of their sources and
/// then of their smallest symbols.
pub fn edges<'a>(
    table: &'a Table<'a>,
    names: &'a [NamedSet<'a>],
) -> impl Iterator<Item = DiagramEdge<'a>> + use<'a> {
    table.live_states().flat_map(move |from| {
        let target = move |class: usize| table.step(from, ClassId(class as u16));
        (0..table.class_count()).filter_map(move |class| {
            let to = target(class);
            // Of the classes that lead to one state, only the first gives an edge.
            let is_new = !to.is_dead() && (0..class).rev().all(|earlier| target(earlier) != to);
            is_new.then_some(DiagramEdge { from, to, table, names })
        })
    })
}

/// All the transitions from one state to another. It displays as its label, which is a class in
/// `regex` syntax, on one line.
#[derive(Clone, Copy, Debug)]
pub struct DiagramEdge<'a> {
    pub from: StateId,
    pub to: StateId,
    table: &'a Table<'a>,
    names: &'a [NamedSet<'a>],
}

impl DiagramEdge<'_> {
    fn has_class(&self, class: usize) -> bool {
        self.table.step(self.from, ClassId(class as u16)).0 == self.to.0
    }

    fn has_same_label(&self, other: &Self) -> bool {
        (0..self.table.class_count()).all(|class| self.has_class(class) == other.has_class(class))
    }

    /// A polynomial hash of the edge's classes.
    fn label_hash(&self) -> usize {
        const BASE: usize = 37;
        let classes = (0..self.table.class_count()).filter(|&class| self.has_class(class));
        classes.fold(0, |hash: usize, class| hash.wrapping_mul(BASE).wrapping_add(class + 1))
    }
}

impl Display for DiagramEdge<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SPACE: u32 = ' ' as u32;
        let symbols = self.table.alphabet.symbols;
        let set = |symbol| {
            let (class, last) = self.table.alphabet.run_at(symbol);
            (self.has_class(class.index()), last)
        };
        if notation::ranges(symbols, &set).eq([(SPACE, SPACE)]) {
            // A bare space would look like no label at all.
            return f.write_str("[ ]");
        }
        write!(f, "{}", ClassNotation { symbols, names: self.names, set: &set })
    }
}

/// A table, displayed in the DOT language.
struct DotSource<'a> {
    table: &'a Table<'a>,
    names: &'a [NamedSet<'a>],
}

impl Display for DotSource<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { table, names } = *self;
        f.write_str("digraph {\n    rankdir=LR;\n    node [shape=circle];\n")?;
        if !table.start().is_dead() {
            writeln!(f, "    start [shape=point];\n    start -> {};", table.start())?;
        }
        for state in table.live_states().filter(|&state| table.is_accepting(state)) {
            writeln!(f, "    {state} [shape=doublecircle];")?;
        }
        let mut cache = [const { CachedLabel::EMPTY }; CACHED_LABELS];
        for edge in edges(table, names) {
            write!(f, "    {} -> {} [label=\"", edge.from, edge.to)?;
            let mut string = DotString { out: f, column: 0 };
            match cache[edge.label_hash() % CACHED_LABELS].label_of(edge) {
                Some(label) => string.write_str(label)?,
                None => write!(string, "{edge}")?,
            }
            f.write_str("\"];\n")?;
        }
        f.write_str("}\n")
    }
}

/// A slot of the cache of labels.
struct CachedLabel<'a> {
    /// The edge whose label was last spelled here.
    edge: Option<DiagramEdge<'a>>,
    text: [u8; MAX_CACHED_LEN],
    /// The bytes of `text` that are in use, or [`TOO_LONG`](Self::TOO_LONG).
    len: usize,
}

impl<'a> CachedLabel<'a> {
    const EMPTY: Self = Self { edge: None, text: [0; MAX_CACHED_LEN], len: 0 };
    const TOO_LONG: usize = usize::MAX;

    /// The label of `edge`, spelled only if the slot holds another. `None` if it does not fit.
    fn label_of(&mut self, edge: DiagramEdge<'a>) -> Option<&str> {
        let is_cached = self.edge.is_some_and(|cached| cached.has_same_label(&edge));
        if !is_cached {
            self.edge = Some(edge);
            self.len = 0;
            if write!(self, "{edge}").is_err() {
                self.len = Self::TOO_LONG;
            }
        }
        let label = core::str::from_utf8(self.text.get(..self.len)?);
        debug_assert!(label.is_ok(), "a label that fits is whole characters");
        label.ok()
    }
}

impl Write for CachedLabel<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for byte in text.bytes() {
            *self.text.get_mut(self.len).ok_or(fmt::Error)? = byte;
            self.len += 1;
        }
        Ok(())
    }
}

/// Writes text between the quotes of a DOT string, so that Graphviz shows it as it is. Unescaped,
/// `&lt;` would be read as an entity and `\N` as the name of a node.
struct DotString<'a> {
    out: &'a mut dyn Write,
    column: usize,
}

impl Write for DotString<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for c in text.chars() {
            if self.column == LABEL_WIDTH {
                self.out.write_str(r#"\n" + ""#)?;
                self.column = 0;
            }
            self.column += 1;
            match c {
                '"' => self.out.write_str(r#"\""#)?,
                '\\' => self.out.write_str(r"\\")?,
                '&' => self.out.write_str("&amp;")?,
                _ => self.out.write_char(c)?,
            }
        }
        Ok(())
    }
}
