//! Finding tags by simulating the NFA, where the tagged DFA would be too large.

use super::tagger::Tagger;
use crate::search::pike_vm::{ANY_WIDTH, PikeVm};
use crate::search::{Checkpoint, Label, MaybePosition, NfaProgram, Span, with_pike_words};

/// `STACK` is [`NfaProgram::words`] for `width`, or 0 to put them on the heap.
#[derive(Clone, Copy, Debug)]
pub struct NfaTagger<'a, const STACK: usize> {
    pub nfa: &'a NfaProgram<'a>,
    pub tags: u32,
    /// The tags that one pass over the match finds, at least 1.
    pub width: u32,
}

impl<const STACK: usize> Tagger for NfaTagger<'_, STACK> {
    fn tag(
        &self,
        haystack: &[u8],
        _: Checkpoint,
        span: Span,
        first: usize,
        out: &mut [MaybePosition],
    ) -> Option<Label> {
        self.in_passes(haystack, first, out, |vm, out| vm.run_over(span, out))
    }
}

impl<const STACK: usize> NfaTagger<'_, STACK> {
    /// Has `pass` find the tags from `first` on, `width` at a time, and gives its last result.
    #[inline(always)]
    pub(crate) fn in_passes<T>(
        &self,
        haystack: &[u8],
        first: usize,
        out: &mut [MaybePosition],
        pass: impl Fn(PikeVm<'_, '_, ANY_WIDTH>, &mut [MaybePosition]) -> Option<T>,
    ) -> Option<T> {
        let width = self.width.max(1) as usize;
        let wanted = out.len().min((self.tags as usize).saturating_sub(first));
        with_pike_words::<STACK, _>(self.nfa, width, |memory| {
            // There is a pass even if no tag is wanted, for the sake of the label.
            let mut done = 0;
            loop {
                let vm = PikeVm::new(self.nfa, haystack, width, first + done, memory)?;
                let result = pass(vm, out.get_mut(done..wanted.max(done))?)?;
                done += width;
                if done >= wanted {
                    return Some(result);
                }
            }
        })
    }
}
