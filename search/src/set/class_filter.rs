//! Finding where up to 64 patterns that have no good literal may match.
//!
//! Each pattern has a bit, and a set of bytes at each of a few offsets. A table for each offset gives
//! the patterns that allow a byte there, so a place is tested for all of them with a few loads.

use core::ops::Range;

use kleene_runtime::table::byte_or_zero;

const ENTRY_LEN: usize = size_of::<u64>();

#[derive(Clone, Copy, Debug)]
pub struct ClassFilter<'a> {
    /// `table[offset][byte]` is a little-endian `u64`. The end of the haystack is followed by zeros.
    pub table: &'a [u8; ClassFilter::OFFSETS * 256 * ENTRY_LEN],
    /// The patterns that can pass elsewhere than at the start of the haystack.
    pub unanchored: u64,
    /// A hit lies within so many bytes of the start of its match, unless its member is far.
    pub reach: u8,
}

impl ClassFilter<'_> {
    pub const OFFSETS: usize = 4;

    /// The first of `places` at which some of the `wanted` patterns pass, and those patterns.
    #[inline(always)]
    pub(super) fn first_hit(
        &self,
        haystack: &[u8],
        places: Range<usize>,
        mut wanted: u64,
    ) -> Option<(usize, u64)> {
        let Range { start: mut place, end } = places;
        if place == 0 && end > 0 {
            match wanted & self.passing_near_end(haystack, 0) {
                0 => place = 1,
                passing => return Some((0, passing)),
            }
        }
        wanted &= self.unanchored;
        while place < end && wanted != 0 {
            let passing = match haystack.get(place..).and_then(<[u8]>::first_chunk) {
                Some(bytes) => self.passing(bytes),
                None => self.passing_near_end(haystack, place),
            };
            if wanted & passing != 0 {
                return Some((place, wanted & passing));
            }
            place += 1;
        }
        None
    }

    #[inline(always)]
    fn passing(&self, bytes: &[u8; ClassFilter::OFFSETS]) -> u64 {
        let mut passing = u64::MAX;
        for (offset, &byte) in bytes.iter().enumerate() {
            let entry = self.table[ENTRY_LEN * (256 * offset + usize::from(byte))..].first_chunk();
            passing &= u64::from_le_bytes(*entry.unwrap_or(&[0; ENTRY_LEN]));
        }
        passing
    }

    #[inline(always)]
    fn passing_near_end(&self, haystack: &[u8], place: usize) -> u64 {
        self.passing(&core::array::from_fn(|offset| byte_or_zero(haystack, place + offset)))
    }
}
