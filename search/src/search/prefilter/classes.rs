//! Classes: a place passes if all the bytes of a run at some offset from it are in a set.

use super::hits::PackedTested;
use kleene_kernels::vector::{Scan, Simd};
use kleene_kernels::window::{ByteClass, MaskWindow, WINDOW_LEN};

/// The run's offset, its length, and the set's lookup tables.
pub(super) type ClassRecord = [u8; 2 + 32];

/// As an offset, the byte before the place.
pub(super) const BEHIND: u8 = u8::MAX;

/// The places of a window that fail. Those whose run lies past the window do not.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn failing<S: Simd>(class: &ClassRecord, window: MaskWindow<S>) -> u64 {
    let &[offset, len, ref tables @ ..] = class;
    let mut failing = window.valid & !window.members(ByteClass::new(window.simd, tables));
    if offset == BEHIND {
        return failing << 1;
    }
    // Each bit stands for `covered` bytes, and a round can double that.
    let mut covered = 1;
    while covered < len {
        let shift = covered.min(len - covered);
        failing |= failing.wrapping_shr(shift.into());
        covered += shift;
    }
    failing.wrapping_shr(offset.into())
}

/// Skips to the places that pass one class, which is not for the byte behind.
pub(super) struct RunStartScan<'a> {
    pub class: &'a ClassRecord,
    pub at: usize,
}

impl Scan<'_> for RunStartScan<'_> {
    type Output = PackedTested;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S, haystack: &[u8]) -> PackedTested {
        let &[offset, len, ref tables @ ..] = self.class;
        let class = ByteClass::new(simd, tables);
        let len = usize::from(len).clamp(1, WINDOW_LEN / 2);
        let places = WINDOW_LEN + 1 - len;
        // The shifts that double a run up to its length. A loop over these has a fixed count.
        let shifts =
            [1, 2, 4, 8, 16].map(|covered: usize| covered.min(len.saturating_sub(covered)));
        let mut at = self.at;
        while let Some(rest) = haystack.get(at + usize::from(offset)..).filter(|_| S::HAS_LOOKUP) {
            if rest.len() < WINDOW_LEN {
                break;
            }
            let members = MaskWindow::load(simd, rest).members(class);
            let mask = shifts.into_iter().fold(members, |mask, shift| mask & mask >> shift);
            if mask != 0 {
                return PackedTested::passed(at, mask);
            }
            at += places;
        }
        PackedTested::failed_before(at)
    }
}
