//! A Unicode class such as `\w`, stored once however many patterns use it.
//!
//! The bytes depend on the class alone, so the compiler and the linker merge the copies.

use super::u16_at;

/// A set of code points, as the sorted points where membership changes.
///
/// The data is `u16`s: for each of the 17 planes the index of its first boundary, the index past
/// the last boundary, and then each boundary's low 16 bits.
#[derive(Clone, Copy, Debug)]
pub struct CharSet<'a>(pub &'a [u8]);

impl CharSet<'_> {
    /// The number of `u16`s before the boundaries. It is even, so an index has a count's parity.
    pub const HEADER: usize = 18;

    /// The data of the set whose membership changes at the sorted `points`.
    #[cfg(feature = "alloc")]
    pub fn encode(points: &[u32]) -> alloc::vec::Vec<u8> {
        let header = (0..Self::HEADER as u32)
            .map(|plane| (Self::HEADER + points.partition_point(|&p| p >> 16 < plane)) as u16);
        header.chain(points.iter().map(|&p| p as u16)).flat_map(u16::to_le_bytes).collect()
    }

    /// Whether `code` is a member, and a later code point up to which the answer is the same.
    pub const fn run_at(self, code: u32) -> (bool, u32) {
        let plane = (code >> 16) as usize;
        let end = u16_at(self.0, plane + 1) as usize;
        let (mut low, mut high) = (u16_at(self.0, plane) as usize, end);
        while low < high {
            let middle = low + (high - low) / 2;
            if u16_at(self.0, middle) <= code as u16 { low = middle + 1 } else { high = middle }
        }
        let last = if low < end { u16_at(self.0, low).wrapping_sub(1) } else { u16::MAX };
        (low % 2 == 1, code & !0xFFFF | last as u32)
    }
}

/// A class with a name in `regex` syntax, so that it can be printed as it was written.
#[derive(Clone, Copy, Debug)]
pub struct NamedSet<'a> {
    /// What follows the backslash in the positive form: `w` or `p{Greek}`.
    pub name: &'a str,
    pub set: CharSet<'a>,
}
