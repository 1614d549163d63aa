//! A Unicode class such as `\p{Greek}`.
//!
//! The bytes depend on the class alone, so rustc merges the copies in each codegen unit. The
//! commonest classes are stored once, in `common`.

use super::read::u16_at;

/// A set of code points, as the sorted *boundaries* at which membership changes. `[a-z]` has the
/// boundaries `a` and `{`, and a code point is a member if an odd number of them are at or below
/// it.
///
/// A boundary takes two bytes and not four, because only its place within its plane of 65,536 code
/// points is stored. The data is `u16`s: for each of the 17 planes the index of its first boundary,
/// then the index past the last boundary, and then the boundaries.
#[derive(Clone, Copy, Debug)]
pub struct CharSet<'a>(pub &'a [u8]);

impl CharSet<'_> {
    /// The number of `u16`s before the boundaries. It is even, so the index of a boundary is odd
    /// exactly if an odd number of boundaries come before it.
    pub const HEADER: usize = 18;

    /// The data of the set whose membership changes at the sorted `boundaries`.
    #[cfg(any(
        feature = "alloc",
        all(feature = "host", any(panic = "unwind", not(feature = "target")))
    ))]
    pub fn encode(boundaries: &[u32]) -> alloc::vec::Vec<u8> {
        let mut data = alloc::vec::Vec::with_capacity(2 * (Self::HEADER + boundaries.len()));
        for plane in 0..Self::HEADER as u32 {
            let earlier = boundaries.partition_point(|&boundary| boundary >> 16 < plane);
            data.extend_from_slice(&((Self::HEADER + earlier) as u16).to_le_bytes());
        }
        for &boundary in boundaries {
            data.extend_from_slice(&(boundary as u16).to_le_bytes());
        }
        data
    }

    /// Whether `code_point` is a member, and a code point up to which the answer stays the same.
    pub const fn run_at(self, code_point: u32) -> (bool, u32) {
        let plane = (code_point >> 16) as usize;
        let plane_end = u16_at(self.0, plane + 1) as usize;
        // A binary search for the plane's first boundary above the code point.
        let mut low = u16_at(self.0, plane) as usize;
        let mut high = plane_end;
        while low < high {
            let middle = low + (high - low) / 2;
            if u16_at(self.0, middle) <= code_point as u16 {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        let last = if low < plane_end { u16_at(self.0, low).wrapping_sub(1) } else { u16::MAX };
        (low % 2 == 1, code_point & !0xFFFF | last as u32)
    }
}

/// A class with a name in `regex` syntax, so that it can be printed as it was written.
#[derive(Clone, Copy, Debug)]
pub struct NamedSet<'a> {
    /// What follows the backslash in the positive form: `w` or `p{Greek}`.
    pub name: &'a str,
    pub set: CharSet<'a>,
}
