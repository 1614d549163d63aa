//! The sparse layout of a table, which the runtime's `table/sparse.rs` describes.

use std::collections::BTreeMap;

use kleene_runtime::table::{Layout, Table, Transitions, Width};

use crate::arena::Arena;
use crate::dfa::{Graph, StateId};

/// A step through a sparse table takes about twice the instructions, and this much more Thumb code.
pub const SPARSE_CODE_SIZE: usize = 70;
/// So it is taken only if that leaves it under this share of the dense one's size.
const MAX_SIZE_PERCENT: usize = 75;

/// The `dense` table of `graph`, or the same in the sparse layout if that is much smaller.
pub fn smaller_layout<'a>(graph: &Graph, dense: &'a Table<'a>, arena: &'a Arena) -> &'a Table<'a> {
    let max_len =
        (dense.next.cells.len() * MAX_SIZE_PERCENT / 100).saturating_sub(SPARSE_CODE_SIZE);
    match sparse_cells(graph, dense.next.width).filter(|cells| cells.len() <= max_len) {
        None => dense,
        Some(cells) => arena.alloc(Table {
            layout: Layout::Sparse { class_count: graph.letters as u16 },
            next: Transitions { cells: arena.slice(&cells), ..dense.next },
            ..*dense
        }),
    }
}

/// The classes `first..=last` lead to `target`.
#[derive(Clone, Copy)]
struct RangeEdge {
    first: u8,
    last: u8,
    target: StateId,
}

/// `None` if a class, a state or an offset does not fit the format.
fn sparse_cells(graph: &Graph, width: Width) -> Option<Vec<u8>> {
    let heads_len = Layout::HEAD_LEN * graph.size();
    if graph.letters > 0x100 || heads_len > u16::MAX.into() {
        return None;
    }
    let (mut heads, mut lists) = (Vec::new(), Vec::new());
    let mut offsets = BTreeMap::new();
    for state in (0..graph.size() as u32).map(StateId) {
        let edges = range_edges(graph.row(state));
        if let Some(head) = sole_edge_head(state, &edges) {
            heads.extend(head);
            continue;
        }
        let offset = *offsets.entry(list(&edges, width)).or_insert_with_key(|list| {
            lists.extend_from_slice(list);
            heads_len + lists.len() - list.len()
        });
        heads.extend(u16::try_from(offset).ok()?.to_le_bytes());
        heads.push(Layout::LISTED as u8);
    }
    Some([heads, lists, vec![0]].concat())
}

/// A row as ranges, those that lead to the dead state included.
fn range_edges(row: &[StateId]) -> Vec<RangeEdge> {
    let mut edges: Vec<RangeEdge> = Vec::new();
    for (&target, class) in row.iter().zip(0..=u8::MAX) {
        match edges.last_mut() {
            Some(edge) if edge.target == target => edge.last = class,
            _ => edges.push(RangeEdge { first: class, last: class, target }),
        }
    }
    edges
}

/// The head that holds all of a state's edges, if one can.
fn sole_edge_head(state: StateId, edges: &[RangeEdge]) -> Option<[u8; 3]> {
    let mut live = edges.iter().filter(|edge| !edge.target.is_dead());
    let RangeEdge { first, last, target } = *live.next().unwrap_or(&edges[0]);
    let distance = i8::try_from(i64::from(target.0) - i64::from(state.0)).ok()?;
    (live.next().is_none() && distance != Layout::LISTED).then_some([
        first,
        last - first,
        distance as u8,
    ])
}

/// The list for a state's edges. The target with the most ranges is left to its last entry.
fn list(edges: &[RangeEdge], width: Width) -> Vec<u8> {
    let count = |target| edges.iter().filter(|edge| edge.target == target).count();
    let commonest = edges.iter().map(|edge| edge.target).max_by_key(|&target| count(target));
    let rest = RangeEdge { first: 0, last: u8::MAX, target: commonest.unwrap_or(StateId::DEAD) };
    let mut list = Vec::new();
    for edge in edges.iter().filter(|edge| edge.target != rest.target).chain([&rest]) {
        list.extend([edge.first, edge.last - edge.first]);
        list.extend(&edge.target.0.to_le_bytes()[..width as usize]);
    }
    list
}
