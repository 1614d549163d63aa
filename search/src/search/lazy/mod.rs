//! The automaton that takes any pattern: a lazy DFA, which runs the subset construction as the
//! haystack asks for its states.
//!
//! A DFA that is too large to build has few states that one text reaches, so nearly every letter is one
//! load. At worst each letter makes a new state, which costs about twice a step of the Pike VM.
//!
//! The states live in a [`Cache`] of fixed size, which is a `static` of the pattern's own. So they
//! outlive a call, and need no allocator. A forward scan finds the end of a match, and a backward one
//! its start.

mod cache;
mod subset;

use core::ops::RangeInclusive;
use core::panic::RefUnwindSafe;
pub use core::sync::atomic::AtomicU32;

use super::attempt::{Course, Goal, Label, LabelledSpan, RunEnd, Span, Swept};
use super::program::NfaProgram;
use super::sweeper::Sweeper;
use super::trail::Trail;
use cache::Cache;
pub use cache::cache_words;
use kleene_kernels::meter;
use subset::{LazyFooter, LazyMove, Sought};

#[derive(Clone, Copy)]
pub struct LazyDfa<'a> {
    pub forward: &'a NfaProgram<'a>,
    /// The reversed pattern. It is absent if a match can start only at the start of the haystack.
    pub backward: Option<&'a NfaProgram<'a>>,
    /// Whether a match can end only where the haystack does.
    pub is_end_anchored: bool,
    /// Gives the [`cache_words`], which were zeros at first. A constant cannot refer to them directly.
    pub cache: &'a (dyn Fn() -> &'static [AtomicU32] + Sync + RefUnwindSafe),
    /// The Pike VM, for a sweep during which another thread holds the cache or clears it.
    pub stand_in: &'a dyn Sweeper,
}

impl Sweeper for LazyDfa<'_> {
    fn sweep(&self, haystack: &[u8], course: Course, trail: &mut Trail) -> RunEnd {
        if self.backward.is_none() && course.first > 0 {
            return RunEnd::hopeless(course.first);
        }
        self.try_sweep(course.seen(haystack), course)
            .unwrap_or_else(|| self.stand_in.sweep(haystack, course, trail))
    }

    fn matching_patterns(&self, haystack: &[u8], at: usize) -> Option<u32> {
        let mut cache = Cache::open((self.cache)(), self.forward, self.backward)?;
        let (starts, mut patterns) = (at..=haystack.len() + 1, 0);
        scan_forward(
            &mut cache,
            self.forward,
            haystack,
            starts,
            Sought::Patterns(0),
            |found, _| {
                if let Sought::Patterns(bits) = found {
                    patterns |= bits;
                }
                true
            },
        )?;
        cache.close().map(|_| patterns)
    }
}

/// The last match that a scan has passed: its label, and its end in the direction of reading.
type Passed = Option<(Label, usize)>;

impl LazyDfa<'_> {
    /// `None` if another thread is in the way.
    #[inline(always)]
    fn try_sweep(
        &self,
        haystack: &[u8],
        Course { first, last, goal, .. }: Course,
    ) -> Option<RunEnd> {
        let mut cache = Cache::open((self.cache)(), self.forward, self.backward)?;
        let backward = self.backward.filter(|_| first < last);
        let is_from_end = self.is_end_anchored && backward.is_some();
        let mut passed = is_from_end.then_some((Label::FIRST, haystack.len()));
        let starts = first..=if backward.is_some() { last } else { first };
        let read_to = match is_from_end {
            true => haystack.len(),
            false => scan_forward(
                &mut cache,
                self.forward,
                haystack,
                starts,
                Sought::End(None),
                |found, end| {
                    if let Sought::End(Some(label)) = found {
                        passed = Some((label, end));
                    }
                    goal == Goal::Span
                },
            )?,
        };
        let swept = match (passed, backward) {
            (None, _) if self.backward.is_none() => Swept::NoMatch,
            (None, _) => Swept::Idle(self.forward.letters.next_boundary(haystack, last + 1)),
            (Some((label, end)), Some(nfa)) if goal == Goal::Span || is_from_end => {
                let found =
                    |(_, start)| Swept::Match(LabelledSpan { label, span: Span { start, end } });
                scan_backward(&mut cache, nfa, haystack, first, end)?.map_or(Swept::NoMatch, found)
            }
            (Some((label, end)), _) => {
                Swept::Match(LabelledSpan { label, span: Span { start: first, end } })
            }
        };
        Some(RunEnd { swept, read_to, extra_work: cache.close()? })
    }
}

/// Follows the matches from these `starts`, and gives how far it has read. `on_match` gets what it has
/// found and where that ends, and tells whether to go on.
#[inline(always)]
fn scan_forward(
    cache: &mut Cache,
    nfa: &NfaProgram<'_>,
    haystack: &[u8],
    starts: RangeInclusive<usize>,
    sought: Sought,
    mut on_match: impl FnMut(Sought, usize) -> bool,
) -> Option<usize> {
    let (letters, (mut at, last)) = (nfa.letters, starts.into_inner());
    let behind = letters.behind(haystack, at);
    let mut may_start = at < last;
    let mut edge = cache.start(nfa, LazyFooter { behind, may_start, sought })?;
    // Among raw bytes, a Unicode word boundary makes a byte's letter depend on the bytes around it.
    let plain_bytes = if letters.word.is_some() { 0 } else { letters.single_bytes };
    loop {
        // The state at `last` has yet to start its thread, so the starts end after its letter.
        let stop = if may_start { haystack.len().min(last + 1) } else { haystack.len() };
        let stretch = haystack.get(..stop).unwrap_or_default();
        let mut state = edge.target();
        while let Some(&byte) = stretch.get(at).filter(|&&byte| u16::from(byte) < plain_bytes) {
            meter::count(1);
            let edge = cache.edge(state, letters.of_byte[usize::from(byte)].into());
            let Some(next) = edge.plain_target() else { break };
            (state, at) = (next, at + 1);
        }
        if let Some(codes) = letters.mixed_codes(haystack, at) {
            while at < stop {
                meter::count(1);
                let (letter, len) = letters.read(Some(codes), haystack, at);
                let Some(next) = cache.edge(state, letter).plain_target() else { break };
                (state, at) = (next, at + len);
            }
        }
        if may_start && at > last {
            may_start = false;
            edge = cache.follow(state, cache.stop_column(), nfa, || LazyMove::StopStarting)?;
        } else {
            let (column, len) = letters.after_with_characters(haystack, at);
            edge = cache.follow(state, column, nfa, || LazyMove::forward(letters, haystack, at))?;
            let goes_on = !edge.is_match() || on_match(cache.found(edge), at);
            at += len;
            if len == 0 || !goes_on {
                return Some(at);
            }
        }
        if edge.is_last() {
            return Some(at);
        }
    }
}

/// Follows the reversed pattern from `at` back to `floor`.
#[inline(always)]
fn scan_backward(
    cache: &mut Cache,
    nfa: &NfaProgram<'_>,
    haystack: &[u8],
    floor: usize,
    mut at: usize,
) -> Option<Passed> {
    let letters = nfa.letters;
    let behind = letters.ahead(haystack, at);
    let mut edge = cache.start(
        nfa,
        LazyFooter { behind, may_start: false, sought: Sought::Start { is_found: false } },
    )?;
    let mut passed = None;
    while at >= floor && !edge.is_last() {
        let (mut column, len) = letters.before(haystack, at);
        if letters.word.is_some() {
            column = if len == 0 {
                9 * column
            } else {
                letters.with_characters(haystack, at - 1, column)
            };
        }
        edge = cache
            .follow(edge.target(), column, nfa, || LazyMove::backward(letters, haystack, at))?;
        if edge.is_match() {
            passed = Some((Label::FIRST, at));
        }
        if len == 0 {
            break;
        }
        at -= len;
    }
    Some(passed)
}
