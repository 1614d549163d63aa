//! How a `Watcher` reads a chunk on a hosted target.
//!
//! While no match is under way, a prefilter finds the next place where one could start. Any other long
//! stretch goes to the kernels of a `Stream`. An accepting state has no edges, so a match shows there
//! as the automaton's death.

use kleene_kernels::vector::Isa;
use kleene_kernels::window::WINDOW_LEN;
use kleene_runtime::generated::{Cursor, Progress, Status, StreamKernel, Watch};
use kleene_runtime::table::{StateId, Table, bit_at, prefix, suffix};

use super::prefilter::{Buckets, CandidateFinder, Hits};

const START: usize = Watch::START.state.index();

/// So many bytes are walked before the kernels are tried, as matches may come thickly.
const WALKED_LEN: usize = 128;

/// A walk that starts afresh this far before a place knows the symbol behind it, as an assertion must.
const CONTEXT_LEN: usize = 4;

pub struct WatchSearch<'a> {
    pub table: &'a Table<'a>,
    /// The class of each byte that is a whole symbol.
    pub classes: &'a [u8; 256],
    /// The highest of the accepting states.
    pub last_match: StateId,
    pub walks: &'a dyn StreamKernel,
    pub prefilter: Option<StreamPrefilter<'a>>,
}

/// A prefilter for a haystack that has no end.
#[derive(Clone, Copy, Debug)]
pub struct StreamPrefilter<'a> {
    pub finder: CandidateFinder<'a>,
    /// A bit for each byte that a match can have before its candidate.
    pub head_bytes: &'a [u8],
    /// The most bytes that a match can have before its candidate.
    pub head_len: Option<u32>,
    /// Whether a match can depend on the text before it.
    pub has_assertions: bool,
}

impl StreamPrefilter<'_> {
    /// The first places from `at` on that are candidates, or could be once more bytes have come.
    #[inline(always)]
    fn candidates(&self, isa: Isa, chunk: &[u8], mut at: usize) -> Option<Hits> {
        // The table of pairs is not tried on the last bytes, so it leaves as few of them as it can.
        let open_len = if let Buckets::Pairs(_) = self.finder.buckets { 0 } else { WINDOW_LEN };
        if chunk.len() - at > open_len {
            let untested = chunk.len().saturating_sub(usize::from(self.finder.span).max(1) - 1);
            match self.finder.find(isa, chunk, at).and_then(|hits| hits.before(untested)) {
                Some(hits) => return Some(hits),
                None => at = at.max(untested),
            }
        }
        Hits::new(at, self.finder.open_candidates(isa, suffix(chunk, at)))
    }

    /// Where to start afresh so as to miss no match from `at` on, given the first `candidate`.
    #[inline(always)]
    fn restart(&self, chunk: &[u8], at: usize, candidate: usize) -> usize {
        let floor = self.head_len.map_or(0, |len| candidate.saturating_sub(len as usize)).max(at);
        let before = suffix(prefix(chunk, candidate), floor).iter().rev();
        let head_len = before.take_while(|&&byte| bit_at(self.head_bytes, byte.into())).count();
        let context_len = if self.has_assertions { CONTEXT_LEN } else { 0 };
        (candidate - head_len).saturating_sub(context_len).max(at)
    }
}

impl WatchSearch<'_> {
    /// Walks `input` from `at` on. It stops after a match and, from `rest_from` on, where no match is
    /// under way.
    #[inline(always)]
    fn walk(
        &self,
        mut progress: Progress,
        input: &[u8],
        mut at: usize,
        rest_from: usize,
    ) -> (Progress, usize) {
        let Table { next, alphabet, .. } = self.table;
        let last_match = self.last_match.index();
        let stops =
            |state: usize, at: usize| state <= last_match && (state != START || at >= rest_from);
        let last_whole_byte = if alphabet.non_ascii.is_some() { 0x7F } else { 0xFF };
        loop {
            if !progress.cursor().decoder.is_pending() {
                let (mut state, mut has_stopped) = (progress.state.index(), false);
                while let Some(&byte) =
                    input.get(at).filter(|&&it| it <= last_whole_byte && !has_stopped)
                {
                    state = next.get_by_column(state, self.classes[usize::from(byte)].into());
                    at += 1;
                    has_stopped = stops(state, at);
                }
                let is_match = state != START && state <= last_match;
                progress = Progress::new(Cursor::at(StateId(state as u32)), is_match);
                if has_stopped {
                    return (progress, at);
                }
            }
            let Some(&byte) = input.get(at) else { return (progress, at) };
            (progress, at) = (self.push_out_of_line(progress, byte), at + 1);
            if stops(progress.state.index(), at) && !progress.cursor().decoder.is_pending() {
                return (progress, at);
            }
        }
    }

    #[inline(never)]
    fn push_out_of_line(&self, from: Progress, byte: u8) -> Progress {
        self.push(from, byte)
    }
}

impl StreamKernel for WatchSearch<'_> {
    #[inline(always)]
    fn push(&self, from: Progress, byte: u8) -> Progress {
        Watch::step(
            from,
            #[inline(always)]
            |from| StreamKernel::push(self.table, from, byte),
        )
    }

    fn feed_until(&self, mut progress: Progress, chunk: &[u8]) -> (Progress, usize) {
        let isa = Isa::detect();
        let (mut at, mut hits, mut is_long) = (0, None::<Hits>, false);
        while at < chunk.len() && progress.status() != Status::Match {
            let is_idle =
                progress.state.index() == START && !progress.cursor().decoder.is_pending();
            let mut candidate = at;
            match &self.prefilter {
                Some(prefilter) if is_idle => {
                    hits = hits
                        .and_then(|it| it.not_before(at))
                        .or_else(|| prefilter.candidates(isa, chunk, at));
                    candidate = hits.map_or(chunk.len(), Hits::first);
                    at = prefilter.restart(chunk, at, candidate);
                }
                _ if is_long => {
                    let len;
                    (progress, len) = self.walks.fast_forward(progress, suffix(chunk, at));
                    (at, is_long) = (at + len, false);
                    continue;
                }
                _ => {}
            }
            let end = chunk.len().min(candidate + WALKED_LEN);
            let rest_from = if self.prefilter.is_some() { candidate + 1 } else { usize::MAX };
            (progress, at) = self.walk(progress, prefix(chunk, end), at, rest_from);
            is_long = at == end;
        }
        (progress, at)
    }
}
