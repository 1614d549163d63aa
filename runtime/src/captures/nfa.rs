//! Finding tags by simulating the NFA, where the tagged DFA would be too large.

use super::groups::Tagger;
use crate::search::pike_vm::{ANY_WIDTH, PikeVm};
use crate::search::{Label, NfaProgram, Span, UNSET, with_words};

/// `STACK` is [`NfaProgram::words`] for `width`, or 0 to put them on the heap.
#[derive(Clone, Copy, Debug)]
pub struct NfaTagger<'a, const STACK: usize> {
    pub nfa: &'a NfaProgram<'a>,
    pub tags: u32,
    /// The tags that one pass over the match finds, at least 1.
    pub width: u32,
}

impl<const STACK: usize> Tagger for NfaTagger<'_, STACK> {
    fn tag(&self, haystack: &[u8], span: Span, first: usize, out: &mut [usize]) -> Option<Label> {
        let width = self.width.max(1) as usize;
        let wanted = out.len().min((self.tags as usize).saturating_sub(first));
        with_words::<STACK, _>(self.nfa.words(width), |memory| {
            // There is a pass even if no tag is wanted, for the sake of the label.
            let mut done = 0;
            loop {
                let vm = PikeVm::<ANY_WIDTH>::new(self.nfa, haystack, width, first + done, memory)?;
                let label = vm.run_over(span, UNSET, out.get_mut(done..wanted.max(done))?)?;
                done += width;
                if done >= wanted {
                    return Some(label);
                }
            }
        })
    }
}
