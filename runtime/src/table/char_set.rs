//! A Unicode class such as `\p{Greek}`.
//!
//! The bytes depend on the class alone, so rustc merges the copies in each codegen unit. The
//! commonest classes are stored once, in `common`.

use super::range_map::{RangeEntry, RangeMap};
use super::read::unreachable_or;

/// A set of code points, as the sorted *boundaries* at which membership changes. `[a-z]` has the
/// boundaries `a` and `{`, and a code point is a member if an odd number of them are at or below
/// it.
///
/// Most boundaries lie close to the one before, so only the *gap* between the two is stored, in a
/// byte. The others are *absolute*: they are stored in full. A lookup finds the nearest of those
/// by binary search, and adds up gaps from there. The data has three parts:
///
/// 1. The length of the second part, as a `u16`.
/// 2. A [`RangeMap`] with an entry for 0, for each absolute boundary, and for the end of the code points.
///    Its number is twice the index of the first gap that follows, plus one for a member.
/// 3. The gaps.
#[derive(Clone, Copy, Debug)]
pub struct CharSet<'a>(pub &'a [u8]);

impl CharSet<'_> {
    /// The most boundaries that a set can have. The largest classes of Unicode have about 2,000.
    pub const MAX_BOUNDARIES: usize = u16::MAX as usize / 2;

    /// The data of the set whose membership changes at the sorted `boundaries`.
    #[cfg(any(
        feature = "alloc",
        all(feature = "host", any(panic = "unwind", not(feature = "target")))
    ))]
    pub fn encode(boundaries: &[u32]) -> alloc::vec::Vec<u8> {
        // The gaps that a lookup may have to add up. A longer character is allowed more, which saves
        // absolute boundaries where most of the boundaries are, and keeps the time for a byte much the same.
        let max_gaps = |boundary| match boundary {
            ..0x800 => 16,
            0x800..0x1_0000 => 48,
            _ => 96,
        };
        debug_assert!(boundaries.len() <= Self::MAX_BOUNDARIES);
        let mut absolutes = RangeMap::entry(0, 0).to_vec();
        let mut gaps = alloc::vec::Vec::with_capacity(boundaries.len());
        let mut previous = 0;
        let mut is_member = false;
        let mut gaps_before_absolute = 0;
        for &boundary in boundaries {
            is_member = !is_member;
            if boundary - previous <= 0xFF && gaps.len() - gaps_before_absolute < max_gaps(boundary)
            {
                gaps.push((boundary - previous) as u8);
            } else {
                gaps_before_absolute = gaps.len();
                let number = 2 * gaps.len() + usize::from(is_member);
                absolutes.extend(RangeMap::entry(boundary, number as u16));
            }
            previous = boundary;
        }
        absolutes.extend(RangeMap::entry(char::MAX as u32 + 1, 2 * gaps.len() as u16));
        [&(absolutes.len() as u16).to_le_bytes()[..], &absolutes, &gaps].concat()
    }

    /// Whether `code_point` is a member, and a code point up to which the answer stays the same.
    pub const fn run_at(self, code_point: u32) -> (bool, u32) {
        let Some(CharSetBlock { absolute, mut gaps, end }) = self.block(code_point) else {
            return (false, code_point);
        };
        let mut is_member = absolute.number % 2 == 1;
        let mut boundary = absolute.first;
        while let [gap, later @ ..] = gaps {
            boundary += *gap as u32;
            if boundary > code_point {
                return (is_member, boundary - 1);
            }
            is_member = !is_member;
            gaps = later;
        }
        (is_member, end.wrapping_sub(1))
    }

    /// The block that holds `code_point`. Only a number past the last character has none.
    #[inline(always)]
    const fn block(&self, code_point: u32) -> Option<CharSetBlock<'_>> {
        let Some((len, parts)) = self.0.split_first_chunk() else { return unreachable_or(None) };
        let Some((absolutes, gaps)) = parts.split_at_checked(u16::from_le_bytes(*len) as usize)
        else {
            return unreachable_or(None);
        };
        let absolutes = RangeMap(absolutes).seek(code_point);
        let (Some(absolute), Some(next)) = (absolutes.get(0), absolutes.get(1)) else {
            return None;
        };
        let Some((gaps, _)) = gaps.split_at_checked(next.number as usize / 2) else {
            return unreachable_or(None);
        };
        let Some((_, gaps)) = gaps.split_at_checked(absolute.number as usize / 2) else {
            return unreachable_or(None);
        };
        Some(CharSetBlock { absolute, gaps, end: next.first })
    }
}

/// The part of a set from one absolute boundary up to the next.
#[derive(Clone, Copy)]
struct CharSetBlock<'a> {
    absolute: RangeEntry,
    gaps: &'a [u8],
    /// The next absolute boundary.
    end: u32,
}

/// A class with a name in `regex` syntax, so that it can be printed as it was written.
#[derive(Clone, Copy, Debug)]
pub struct NamedSet<'a> {
    /// What follows the backslash in the positive form: `w` or `p{Greek}`.
    pub name: &'a str,
    pub set: CharSet<'a>,
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::CharSet;

    #[test]
    fn a_set_knows_its_members_whatever_its_gaps() {
        let evenly =
            |gap: u32, count: u32| (1..=count).map(|index| index * gap).collect::<Vec<_>>();
        let edges = [0, 1, 256, 512, 0xFFFF, 0x1_0000, char::MAX as u32].to_vec();
        let spaced = [1, 2, 255, 256].into_iter().flat_map(|gap| (0..70).map(move |n| (gap, n)));
        for boundaries in spaced.map(|(gap, count)| evenly(gap, count)).chain([edges]) {
            let data = CharSet::encode(&boundaries);
            let near = boundaries.iter().flat_map(|&at| [at.saturating_sub(1), at]);
            for code_point in near.chain([0, char::MAX as u32]) {
                let passed = boundaries.partition_point(|&at| at <= code_point);
                let last = boundaries.get(passed).map_or(char::MAX as u32, |next| next - 1);
                let expected = (passed % 2 == 1, last);
                assert_eq!(CharSet(&data).run_at(code_point), expected, "{boundaries:?}");
            }
        }
    }
}
