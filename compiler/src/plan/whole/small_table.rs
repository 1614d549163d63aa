//! The transitions of a small automaton, for the kernels whose walks are unrolled.

use kleene_kernels::generated::SmallTable;

use crate::arena::Arena;
use crate::dfa::Graph;
use crate::dfa::shape::ByteView;
use crate::table::u16_bytes;

/// A state is stored in a byte.
const MAX_STATES: usize = 256;
/// A larger table would take too much of the first-level cache.
const MAX_CELLS: usize = 16 * 1024;

/// The table of an automaton over bytes, or `None` if it is too large.
pub fn small_table<'a>(view: &ByteView<'_>, arena: &'a Arena) -> Option<SmallTable<'a>> {
    let classes: Vec<usize> = view.classes.iter().map(|class| class.index()).collect();
    Some(lay_out(&byte_columns(view.graph)?, &classes, arena))
}

/// For each class, where each state goes on it. It is `None` if the automaton is too large.
pub fn byte_columns(graph: &Graph) -> Option<Vec<Vec<u8>>> {
    if graph.size() > MAX_STATES || graph.next.len() > MAX_CELLS {
        return None;
    }
    let column = |class: usize| {
        let cells = graph.next[class..].iter().step_by(graph.letters);
        cells.map(|next| next.0 as u8).collect()
    };
    Some((0..graph.letters).map(column).collect())
}

/// The table with these `columns`, in which each byte takes the column that `classes` gives it.
pub fn lay_out<'a>(columns: &[Vec<u8>], classes: &[usize], arena: &'a Arena) -> SmallTable<'a> {
    let states = columns[0].len();
    let mut next = columns.concat();
    // The runtime masks a column's start with a power of two less one, and then takes 256 bytes.
    let last_start = next.len() - states;
    next.resize((last_start + 1).next_power_of_two() + 255, 0);
    let starts = u16_bytes(classes.iter().map(|class| (class * states) as u16));
    SmallTable { columns: arena.slice(&starts), next: arena.slice(&next) }
}
