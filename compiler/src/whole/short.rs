//! The choice of a kernel for short inputs.

use kleene_runtime::generated::{Fixed, Narrow, Op, Packed, Padded, Table, Words};

use super::{fixed, masks, words};
use crate::Arena;
use crate::dfa::ClassDfa;
use crate::dfa::shape::{self, ByteView};
use crate::table::{bit_set, u16_bytes};

#[derive(Clone, Copy, Debug)]
pub enum ShortKernel<'a> {
    Fixed(Fixed<'a>),
    Words(Words<'a>),
    Padded(Padded<'a>),
    Masks { sets: &'a [u8], program: &'a [Op] },
}

#[derive(Clone, Copy, Debug)]
pub struct Short<'a> {
    pub kernel: ShortKernel<'a>,
    /// Whether the kernel knows all the language, and not only its ASCII words. `\d{4}` gets the
    /// kernel of `[0-9]{4}`, and an input that is not ASCII gets a second look.
    pub is_complete: bool,
}

impl Short<'_> {
    /// Whether some inputs are left to the general path.
    pub fn needs_fallback(self) -> bool {
        !self.is_complete || matches!(self.kernel, ShortKernel::Masks { .. })
    }

    /// The bytes of its data.
    pub fn size(self) -> usize {
        let narrow = |table: Narrow<'_>| table.columns.len() + table.next.len();
        match self.kernel {
            ShortKernel::Fixed(kernel) => kernel.ranges.len() + narrow(kernel.table),
            ShortKernel::Words(kernel) => kernel.slots.len() + kernel.words.len(),
            ShortKernel::Padded(kernel) => narrow(kernel.table) + kernel.accepting.len(),
            ShortKernel::Masks { sets, .. } => sets.len(),
        }
    }
}

pub fn short<'a>(dfa: &ClassDfa, table: &Table<'_>, arena: &'a Arena) -> Option<Short<'a>> {
    if !(1..=2048).contains(&dfa.state_count()) {
        return None;
    }
    let is_bytewise = table.alphabet.non_ascii.is_none();
    if let Some(kernel) = is_bytewise.then(|| loop_free(dfa, arena)).flatten() {
        return Some(Short { kernel, is_complete: true });
    }
    let is_complete = is_bytewise && is_ascii(dfa);
    let restricted;
    let ascii = if is_complete {
        dfa
    } else {
        restricted = shape::ascii_only(dfa).filter(|ascii| ascii.state_count() > 0)?;
        if let Some(kernel) = loop_free(&restricted, arena) {
            return Some(Short { kernel, is_complete });
        }
        &restricted
    };

    // Rough counts of instructions. A walk's includes its mispredicted last branch.
    let walk_cost = if dfa.graph.size() <= Packed::MAX_STATES { 170 } else { 240 };
    let padded =
        padded(ascii, arena).map(|k| (25 + 5 * usize::from(k.max), ShortKernel::Padded(k)));
    let masks = masks::masks(&ByteView::new(ascii)).map(|(sets, program)| {
        let sets = arena.collect(sets.iter().map(|set| set.ascii_table())).as_flattened();
        let program = &*arena.slice(&program);
        (55 + sets.len() / 4 + 3 * program.len(), ShortKernel::Masks { sets, program })
    });
    let (cost, kernel) = padded.into_iter().chain(masks).min_by_key(|choice| choice.0)?;
    (cost <= walk_cost).then_some(Short { kernel, is_complete })
}

fn is_ascii(dfa: &ClassDfa) -> bool {
    let is_read = |class| dfa.graph.live_states().any(|state| !dfa.step(state, class).is_dead());
    !dfa.alphabet.runs().any(|(_, last, class)| last >= 0x80 && is_read(class))
}

/// The two kernels that beat all others where they apply.
fn loop_free<'a>(dfa: &ClassDfa, arena: &'a Arena) -> Option<ShortKernel<'a>> {
    let (min, max) = byte_bounds(dfa)?;
    let view = ByteView::new(dfa);
    let fixed = if min == max { fixed::fixed(&view, max, arena) } else { None };
    match fixed {
        Some(fixed) if fixed.segments.is_empty() => Some(ShortKernel::Fixed(fixed)),
        _ => words::words(&view, min, max, arena)
            .map(ShortKernel::Words)
            .or(fixed.map(ShortKernel::Fixed)),
    }
}

/// The exact bounds on a word's length, for a DFA whose symbols are all single bytes.
fn byte_bounds(dfa: &ClassDfa) -> Option<(u8, u8)> {
    let (min, max) = shape::length_bounds(dfa);
    Some((min.try_into().ok()?, max?.try_into().ok()?))
}

fn padded<'a>(ascii: &ClassDfa, arena: &'a Arena) -> Option<Padded<'a>> {
    let (min, max) = byte_bounds(ascii).filter(|bounds| bounds.1 <= 16)?;
    let view = ByteView::new(ascii);
    let mut columns = columns(&view)?;
    let pad = columns.len();
    columns.push((0..view.graph.size()).map(|state| state as u8).collect::<Vec<_>>());
    // Two bytes a step halve the chain of loads, if the table of pairs is small.
    let radix = if columns.len().pow(2) * view.graph.size() < 0x1000 { columns.len() } else { 0 };
    if radix != 0 {
        let then = |first: &Vec<u8>, second: &Vec<u8>| -> Vec<u8> {
            first.iter().map(|&state| second[usize::from(state)]).collect::<Vec<_>>()
        };
        columns = columns
            .iter()
            .flat_map(|a| columns.iter().map(move |b| then(a, b)))
            .collect::<Vec<_>>();
    }
    let mut classes: Vec<usize> = view.classes.iter().map(|class| class.index()).collect();
    classes[usize::from(Padded::PAD)] = pad;
    let accepting = arena.slice(&bit_set(&ascii.graph.accepting()));
    Some(Padded {
        min,
        max,
        table: lay_out(&columns, classes, arena),
        radix: radix as u8,
        accepting,
    })
}

/// The transitions of a small DFA.
pub(super) fn narrow<'a>(view: &ByteView<'_>, arena: &'a Arena) -> Option<Narrow<'a>> {
    Some(lay_out(&columns(view)?, view.classes.iter().map(|class| class.index()), arena))
}

/// Where each state goes on each class.
fn columns(view: &ByteView<'_>) -> Option<Vec<Vec<u8>>> {
    let (next, classes) = (&view.graph.next, view.graph.letters);
    let column =
        |class| next[class..].iter().step_by(classes).map(|next| next.0 as u8).collect::<Vec<_>>();
    (view.graph.size() <= 0x100 && next.len() <= 0x4000)
        .then(|| (0..classes).map(column).collect::<Vec<_>>())
}

fn lay_out<'a>(
    columns: &[Vec<u8>],
    classes: impl IntoIterator<Item = usize>,
    arena: &'a Arena,
) -> Narrow<'a> {
    let (mut next, states) = (columns.concat(), columns[0].len());
    next.resize((next.len() - states + 1).next_power_of_two() + 255, 0);
    let starts = u16_bytes(classes.into_iter().map(|class| (class * states) as u16));
    Narrow { columns: arena.slice(&starts), next: arena.slice(&next) }
}
