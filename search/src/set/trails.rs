//! The trails of a set's members, which an iterator keeps from one search to the next.

use crate::search::Trail;
use kleene_runtime::Target;

/// So many need no allocation. Without a heap, further members start afresh for each match.
const INLINE_TRAILS: usize = if Target::IS_HOSTED { 8 } else { 2 };

/// They are made when they are first needed, since most sets need none.
#[derive(Clone, Debug, Default)]
pub(super) struct Trails {
    inline: Option<[Trail; INLINE_TRAILS]>,
    #[cfg(feature = "alloc")]
    spilled: alloc::vec::Vec<Trail>,
}

impl Trails {
    /// `count` of them, or as many as there is room for. It must be the same in each call.
    #[inline(always)]
    pub fn get(&mut self, count: u32) -> &mut [Trail] {
        #[cfg(feature = "alloc")]
        if count as usize > INLINE_TRAILS {
            self.spilled.resize(count as usize, Trail::default());
            return &mut self.spilled;
        }
        match count {
            0 => &mut [],
            _ => self.inline.get_or_insert_with(Default::default),
        }
    }
}
