//! The two forms of table for which the small engines are compiled.
//!
//! Most patterns of a firmware read bytes, and have few states. An engine that knows this needs no
//! decoder and no test of a cell's width, which saves most of its code and half of its time.

use core::panic::RefUnwindSafe;

use super::letters::{LetterMap, Neighbour};
use kleene_runtime::table::{Transitions, Width, byte_at};

/// How an engine reads its letters and its cells. The functions are those of [`LetterMap`].
pub trait TableForm: Sync + RefUnwindSafe {
    fn after(letters: &LetterMap<'_>, haystack: &[u8], at: usize) -> (usize, usize);
    fn before(letters: &LetterMap<'_>, haystack: &[u8], at: usize) -> (usize, usize);
    fn behind(letters: &LetterMap<'_>, haystack: &[u8], at: usize) -> Neighbour;
    fn ahead(letters: &LetterMap<'_>, haystack: &[u8], at: usize) -> Neighbour;

    /// The number at `index` among `cells`, which have this `width`.
    fn cell(width: Width, cells: &[u8], index: usize) -> usize;
}

/// Any table.
#[derive(Clone, Copy, Debug)]
pub struct AnyForm;

impl TableForm for AnyForm {
    #[inline(always)]
    fn after(letters: &LetterMap<'_>, haystack: &[u8], at: usize) -> (usize, usize) {
        letters.after(haystack, at)
    }

    #[inline(always)]
    fn before(letters: &LetterMap<'_>, haystack: &[u8], at: usize) -> (usize, usize) {
        letters.before(haystack, at)
    }

    #[inline(always)]
    fn behind(letters: &LetterMap<'_>, haystack: &[u8], at: usize) -> Neighbour {
        letters.behind(haystack, at)
    }

    #[inline(always)]
    fn ahead(letters: &LetterMap<'_>, haystack: &[u8], at: usize) -> Neighbour {
        letters.ahead(haystack, at)
    }

    /// On bare metal, one copy of this saves more flash than the calls cost time.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn cell(width: Width, cells: &[u8], index: usize) -> usize {
        width.read(cells, index) as usize
    }
}

/// A table whose letters and cells are all single bytes.
#[derive(Clone, Copy, Debug)]
pub struct ByteForm;

impl ByteForm {
    /// Whether an automaton has this form.
    pub fn fits(letters: &LetterMap<'_>, next: &Transitions<'_>) -> bool {
        !letters.reads_chars() && letters.word.is_none() && next.width == Width::One
    }
}

impl TableForm for ByteForm {
    #[inline(always)]
    fn after(letters: &LetterMap<'_>, haystack: &[u8], at: usize) -> (usize, usize) {
        kleene_kernels::meter::count(1);
        match haystack.get(at) {
            Some(&byte) => (letters.of_byte[usize::from(byte)].into(), 1),
            None => (letters.end.into(), 0),
        }
    }

    #[inline(always)]
    fn before(letters: &LetterMap<'_>, haystack: &[u8], at: usize) -> (usize, usize) {
        Self::after(letters, haystack, at.wrapping_sub(1))
    }

    #[inline(always)]
    fn behind(letters: &LetterMap<'_>, haystack: &[u8], at: usize) -> Neighbour {
        letters.shown_behind(Self::before(letters, haystack, at).0)
    }

    #[inline(always)]
    fn ahead(letters: &LetterMap<'_>, haystack: &[u8], at: usize) -> Neighbour {
        letters.shown_ahead(Self::after(letters, haystack, at).0)
    }

    #[inline(always)]
    fn cell(_: Width, cells: &[u8], index: usize) -> usize {
        byte_at(cells, index).into()
    }
}
