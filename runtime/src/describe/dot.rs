//! The state diagram of a table, as a list of edges and as Graphviz source. Nothing allocates.

use core::fmt::{self, Display, Write};

use crate::Dfa;
use crate::table::notation::{self, Class};
use crate::table::{ClassId, NamedSet, StateId, Table};

impl Dfa {
    /// The state diagram as [Graphviz](https://graphviz.org) source, without the dead state.
    ///
    /// States have the numbers of [`StateId`], and each edge is labelled with a class in `regex`
    /// syntax.
    #[inline]
    #[must_use]
    pub fn to_dot(&self) -> impl Display + use<> {
        to_dot(self.0.table, self.0.names)
    }
}

/// [`Dfa::to_dot`] for a table that need not be static.
pub fn to_dot<'a>(table: &'a Table<'a>, names: &'a [NamedSet<'a>]) -> impl Display + use<'a> {
    Dot { table, names }
}

/// One edge for each pair of live states that a symbol joins, in the order of their sources and
/// then of their smallest symbols.
pub fn edges<'a>(
    table: &'a Table<'a>,
    names: &'a [NamedSet<'a>],
) -> impl Iterator<Item = Edge<'a>> + use<'a> {
    table.live_states().flat_map(move |from| {
        (0..table.class_count()).filter_map(move |class| {
            let target = |class| table.step(from, ClassId(class as u16));
            let to = target(class);
            let is_new = !to.is_dead() && (0..class).rev().all(|earlier| target(earlier) != to);
            is_new.then_some(Edge { from, to, label: Label { table, names, from, to } })
        })
    })
}

/// All the transitions from one state to another.
#[derive(Clone, Copy, Debug)]
pub struct Edge<'a> {
    pub from: StateId,
    pub to: StateId,
    pub label: Label<'a>,
}

/// The symbols of an [`Edge`]. They display as a class in `regex` syntax, on one line.
#[derive(Clone, Copy, Debug)]
pub struct Label<'a> {
    table: &'a Table<'a>,
    names: &'a [NamedSet<'a>],
    from: StateId,
    to: StateId,
}

impl Label<'_> {
    fn has(&self, class: usize) -> bool {
        self.table.step(self.from, ClassId(class as u16)).0 == self.to.0
    }

    fn has_same_classes(&self, other: &Self) -> bool {
        (0..self.table.class_count()).all(|class| self.has(class) == other.has(class))
    }

    fn hash(&self) -> usize {
        let classes = (0..self.table.class_count()).filter(|&class| self.has(class));
        classes.fold(0, |hash: usize, class| hash.wrapping_mul(37).wrapping_add(class + 1))
    }
}

impl Display for Label<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let symbols = self.table.alphabet.symbols;
        let set = |symbol| {
            let (class, last) = self.table.alphabet.run_at(symbol);
            (self.has(class.index()), last)
        };
        if notation::ranges(symbols, &set).eq([(0x20, 0x20)]) {
            // A bare space would look like no label at all.
            return f.write_str("[ ]");
        }
        write!(f, "{}", Class { symbols, names: self.names, set: &set })
    }
}

struct Dot<'a> {
    table: &'a Table<'a>,
    names: &'a [NamedSet<'a>],
}

impl Display for Dot<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { table, names } = *self;
        f.write_str("digraph {\n    rankdir=LR;\n    node [shape=circle];\n")?;
        if !table.start().is_dead() {
            writeln!(f, "    start [shape=point];\n    start -> {};", table.start())?;
        }
        for state in table.live_states().filter(|&state| table.is_accepting(state)) {
            writeln!(f, "    {state} [shape=doublecircle];")?;
        }
        let mut cache = [const { Cached::EMPTY }; CACHED_LABELS];
        for Edge { from, to, label } in edges(table, names) {
            write!(f, "    {from} -> {to} [label=\"")?;
            let quoted = &mut Quoted { out: f, column: 0 };
            match cache[label.hash() % CACHED_LABELS].text_of(label) {
                Some(text) => quoted.write_str(text)?,
                None => write!(quoted, "{label}")?,
            }
            f.write_str("\"];\n")?;
        }
        f.write_str("}\n")
    }
}

/// Spelling a class takes many passes over the alphabet, and a large automaton has few distinct
/// ones. Firmware has less stack to spare for them.
const CACHED_LABELS: usize = if crate::TUNED { 61 } else { 2 };

/// A label and its text.
struct Cached<'a> {
    label: Option<Label<'a>>,
    text: [u8; 64],
    len: usize,
}

impl<'a> Cached<'a> {
    const EMPTY: Self = Self { label: None, text: [0; 64], len: 0 };

    /// `None` if the text does not fit.
    fn text_of(&mut self, label: Label<'a>) -> Option<&str> {
        if !self.label.is_some_and(|cached| cached.has_same_classes(&label)) {
            (self.label, self.len) = (Some(label), 0);
            if write!(self, "{label}").is_err() {
                self.len = usize::MAX;
            }
        }
        core::str::from_utf8(self.text.get(..self.len)?).ok()
    }
}

impl Write for Cached<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for byte in text.bytes() {
            *self.text.get_mut(self.len).ok_or(fmt::Error)? = byte;
            self.len += 1;
        }
        Ok(())
    }
}

/// Escapes the inside of a DOT string, in which Graphviz expands entities and the likes of `\N`.
struct Quoted<'a> {
    out: &'a mut dyn Write,
    column: usize,
}

impl Write for Quoted<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        const WIDTH: usize = 80;
        for c in text.chars() {
            if self.column == WIDTH {
                // Graphviz limits both the width of a label and the length of a string.
                self.out.write_str("\\n\" + \"")?;
                self.column = 0;
            }
            self.column += 1;
            match c {
                '"' => self.out.write_str("\\\"")?,
                '\\' => self.out.write_str(r"\\")?,
                '&' => self.out.write_str("&amp;")?,
                _ => self.out.write_char(c)?,
            }
        }
        Ok(())
    }
}
