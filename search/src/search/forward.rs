//! Reading forwards through a [`SearchTable`]: attempts and sweeps.

use super::attempt::{Goal, Swept};
use super::letters::{LetterMap, Neighbour, ShortCodes};
use super::position::MaybePosition;
use super::table::{DEAD, FINAL, FIRST_LOOP, SearchTable};
use kleene_kernels::meter;
use kleene_kernels::run::{Exits, run_end};
use kleene_kernels::vector::Isa;
use kleene_kernels::walk::PermutedWalk;
use kleene_kernels::window::first_bits;
use kleene_runtime::Target;
use kleene_runtime::table::utf8::is_continuation;
use kleene_runtime::table::{Transitions, byte_at, byte_or_zero, unreachable_or};

/// The bytes of a scan's stretches. They grow while the scan finds no long loop, since each ends in a
/// mispredicted branch.
const FIRST_STRETCH: usize = 32;
const MAX_STRETCH: usize = 1024;

/// A long loop is read so many bytes at a time.
const STAY_BYTES: usize = 4;

/// How far a forward scan has got.
#[derive(Clone, Copy)]
struct Scanned {
    /// The end of the last match that it passed.
    end: MaybePosition,
    at: usize,
    state: usize,
}

/// How far the kernel for 64 lanes has got.
struct Permuted {
    at: usize,
    state: usize,
    /// The state short of which it has stopped.
    stop: Option<usize>,
}

/// How an attempt ended. It is two words, so that it is returned in registers.
#[derive(Clone, Copy)]
pub(super) struct Attempt {
    /// The end of its match.
    pub end: MaybePosition,
    pub read_to: usize,
}

impl SearchTable<'_> {
    /// Looks for a match that starts at `start`.
    ///
    /// Most attempts are over within a few letters of one byte, sooner than [`forward`](Self::forward)
    /// would be set up. So this takes those itself.
    #[inline(never)]
    pub(super) fn attempt(
        &self,
        letters: &LetterMap<'_>,
        haystack: &[u8],
        start: usize,
        goal: Goal,
    ) -> Attempt {
        let behind = letters.behind(haystack, start).index();
        let Some(Transitions { states, cells, .. }) = self.next.narrow() else {
            let scan = Scanned { end: MaybePosition::NONE, at: start, state: self.start(behind) };
            return self.finish_attempt(letters, haystack, scan, goal);
        };
        let mut scan = Scanned {
            end: MaybePosition::NONE,
            at: start,
            state: byte_at(self.starts, behind).into(),
        };
        let mut stretch = haystack.get(..start + FIRST_STRETCH).unwrap_or(haystack);
        let (of_byte, single_bytes) = (letters.of_byte, letters.single_bytes);
        let last_special = self.last_special(goal);
        while let Some(&byte) = stretch.get(scan.at).filter(|&&byte| u16::from(byte) < single_bytes)
        {
            meter::count(1);
            let column = cells.get(usize::from(of_byte[usize::from(byte)]) * states as usize..);
            let Some(&next) = column.and_then(|column| column.get(scan.state)) else { break };
            match usize::from(next) {
                state if state > last_special => {
                    scan.end.set_if(state <= self.last_match as usize, scan.at);
                    (scan.at, scan.state) = (scan.at + 1, state);
                }
                DEAD => return Attempt { end: scan.end, read_to: scan.at + 1 },
                FINAL => {
                    return Attempt { end: MaybePosition::some(scan.at), read_to: scan.at + 1 };
                }
                state if goal != Goal::Span && state >= self.first_match as usize => {
                    return Attempt { end: MaybePosition::some(scan.at), read_to: scan.at + 1 };
                }
                state => {
                    scan.end.set_if(state >= self.first_match as usize, scan.at);
                    scan = self.skip(letters, haystack, Scanned { at: scan.at + 1, state, ..scan });
                    stretch = haystack.get(..scan.at + FIRST_STRETCH).unwrap_or(haystack);
                }
            }
        }
        if scan.at < haystack.len() {
            return self.finish_attempt(letters, haystack, scan, goal);
        }
        scan.end.set_if(self.is_match(self.step(scan.state, letters.end.into())), scan.at);
        Attempt { end: scan.end, read_to: scan.at }
    }

    #[inline(always)]
    fn finish_attempt(
        &self,
        letters: &LetterMap<'_>,
        haystack: &[u8],
        scan: Scanned,
        goal: Goal,
    ) -> Attempt {
        let Scanned { end, at, .. } =
            self.shared_forward(letters, haystack, scan.at, scan.state, goal, MaybePosition::NONE);
        Attempt { end: end.get().or(scan.end.get()).into(), read_to: at }
    }

    /// The last of the states at which a scan with this goal must do more than take the next step.
    #[inline(always)]
    fn last_special(&self, goal: Goal) -> usize {
        (if goal == Goal::Span { self.last_loop } else { self.last_match }) as usize
    }

    /// Whether a scan that has come to `state` at `at` finds a match.
    #[inline(never)]
    pub(super) fn finds_match(
        &self,
        letters: &LetterMap<'_>,
        haystack: &[u8],
        at: usize,
        state: usize,
    ) -> bool {
        let (goal, never) = (Goal::Existence, MaybePosition::NONE);
        let mut scan = Scanned { end: MaybePosition::NONE, at, state };
        if (FIRST_LOOP..=self.last_loop as usize).contains(&state) {
            scan = self.skip(letters, haystack, scan);
        }
        match self.permute(letters, haystack, scan.at, state, self.last_match as usize) {
            Permuted { stop: Some(stop), .. } => stop != DEAD,
            rest => {
                let scan = self.shared_forward(letters, haystack, rest.at, rest.state, goal, never);
                scan.end.get().is_some()
            }
        }
    }

    /// Looks for the end of a match that starts at `at` or later. From `idle_from` on, the sweep stops
    /// when no match is under way. It also gives how far it has read.
    #[inline(always)]
    pub(super) fn sweep(
        &self,
        letters: &LetterMap<'_>,
        haystack: &[u8],
        at: usize,
        goal: Goal,
        idle_from: MaybePosition,
    ) -> (Swept<usize>, usize) {
        let state = self.start(Neighbour::COUNT + letters.behind(haystack, at).index());
        let scan = self.shared_forward(letters, haystack, at, state, goal, idle_from);
        let swept = match scan.end.get() {
            Some(end) => Swept::Match(end),
            None if scan.state == DEAD => Swept::NoMatch,
            None => Swept::Idle(scan.at),
        };
        (swept, scan.at)
    }

    /// [`forward`](Self::forward), compiled once.
    #[inline(never)]
    fn shared_forward(
        &self,
        letters: &LetterMap<'_>,
        haystack: &[u8],
        at: usize,
        state: usize,
        goal: Goal,
        idle_from: MaybePosition,
    ) -> Scanned {
        match self.narrow() {
            Some(narrow) => narrow.forward(letters, haystack, at, state, goal, idle_from),
            None => self.forward(letters, haystack, at, state, goal, idle_from),
        }
    }

    /// Scans from `at`, in `state`.
    #[inline(always)]
    fn forward(
        &self,
        letters: &LetterMap<'_>,
        haystack: &[u8],
        at: usize,
        state: usize,
        goal: Goal,
        idle_from: MaybePosition,
    ) -> Scanned {
        let mut scan = Scanned { end: MaybePosition::NONE, at, state };
        let stops_at_match = !matches!(goal, Goal::Span);
        let mut last_special = self.last_special(goal);
        // The scan goes in stretches. Between two it sees what kind of text it is in, whether it is
        // in a long loop, and whether idle states have come to need attention. Until then they cost
        // no branch.
        let mut stretch = FIRST_STRETCH;
        while scan.at < haystack.len() {
            let mut limit = if Target::IS_HOSTED {
                haystack.len().min(scan.at + stretch)
            } else {
                haystack.len()
            };
            if idle_from.is_reached_at(scan.at) {
                last_special = self.last_idle as usize;
            } else if Target::IS_HOSTED {
                limit = idle_from.at_most(limit);
            }
            let is_special = match (letters.mixed_codes(haystack, scan.at), self.wide()) {
                (Some(codes), _) => {
                    self.stretch(letters, Some(codes), haystack, &mut scan, limit, last_special)
                }
                (None, Some(wide)) => {
                    wide.stretch(letters, None, haystack, &mut scan, limit, last_special)
                }
                (None, None) => {
                    self.stretch(letters, None, haystack, &mut scan, limit, last_special)
                }
            };
            let Scanned { state, at, .. } = scan;
            if is_special {
                let is_over = state < FIRST_LOOP || state > self.last_match as usize;
                if is_over || (stops_at_match && scan.end.get().is_some()) {
                    return scan;
                }
                if Target::IS_HOSTED && state <= self.last_loop as usize {
                    scan = self.skip(letters, haystack, scan);
                }
            } else if Target::IS_HOSTED && at < haystack.len() {
                scan.at = self.skip_by_lookup(letters, state, haystack, at);
                if scan.at == at {
                    let (end, last_stop) = match idle_from.is_reached_at(at) {
                        true => (haystack.len(), self.last_idle),
                        false => (idle_from.at_most(haystack.len()), self.last_match),
                    };
                    let stretch = haystack.get(..end).unwrap_or_default();
                    Permuted { at: scan.at, state: scan.state, .. } =
                        self.permute(letters, stretch, at, state, last_stop as usize);
                }
                stretch = if scan.at == at { MAX_STRETCH.min(2 * stretch) } else { FIRST_STRETCH };
            }
        }
        scan.state = self.step(scan.state, letters.end as usize);
        scan.end.set_if(self.is_match(scan.state), haystack.len());
        scan
    }

    /// Takes steps up to `limit`, or until a state is at most `last_special`, and tells whether one
    /// was.
    #[inline(always)]
    fn stretch(
        &self,
        letters: &LetterMap<'_>,
        codes: Option<&ShortCodes>,
        haystack: &[u8],
        scan: &mut Scanned,
        limit: usize,
        last_special: usize,
    ) -> bool {
        let stretch = haystack.get(..limit).unwrap_or(haystack);
        while let Some(&byte) = stretch.get(scan.at) {
            meter::count(1);
            let before = scan.at;
            let (letter, len) = match codes {
                None if u16::from(byte) < letters.single_bytes => {
                    (letters.of_byte[usize::from(byte)].into(), 1)
                }
                None => letters.long_after(haystack, before),
                Some(_) => letters.read(codes, haystack, before),
            };
            scan.state = self.step(scan.state, letter);
            scan.at += len;
            if scan.state <= last_special {
                scan.end.set_if(self.is_match(scan.state), before);
                return true;
            }
            scan.end.set_if(scan.state <= self.last_match as usize, before);
        }
        false
    }

    /// [`skip`](Self::skip) for any state: it passes over single bytes while each leaves `state`
    /// unchanged. That is quicker than a scan, because no lookup has to wait for the one before it.
    #[inline(always)]
    fn skip_by_lookup(
        &self,
        letters: &LetterMap<'_>,
        state: usize,
        haystack: &[u8],
        at: usize,
    ) -> usize {
        let needs_decoding = if letters.reads_chars() { 0x8080_8080 } else { 0 };
        let mut end = at;
        while let Some(bytes) = haystack.get(end..).and_then(<[u8]>::first_chunk::<STAY_BYTES>) {
            let mut changes = (u32::from_ne_bytes(*bytes) & needs_decoding) as usize;
            for &byte in bytes {
                changes |= self.next.get(state, letters.of_byte[usize::from(byte)].into()) as usize
                    ^ state;
            }
            if changes != 0 {
                break;
            }
            end += STAY_BYTES;
        }
        meter::count(end - at);
        at.max(end.saturating_sub(1))
    }

    /// Steps from `state` at `at` by the kernel for 64 lanes, if that suits. It stops a few bytes short
    /// of a state up to `last_stop` that is not just a loop.
    #[inline(always)]
    fn permute(
        &self,
        letters: &LetterMap<'_>,
        haystack: &[u8],
        at: usize,
        state: usize,
        last_stop: usize,
    ) -> Permuted {
        let (rest, isa) = (haystack.get(at..).unwrap_or_default(), Isa::detect());
        let loops = first_bits(self.first_match as usize) & !first_bits(FIRST_LOOP);
        let stops = first_bits(last_stop + 1) & !loops;
        let is_worthwhile = Target::IS_HOSTED && rest.len() >= PermutedWalk::MIN_LEN;
        if !is_worthwhile || !PermutedWalk::suits(isa, &self.next) || stops >> (state % 64) & 1 != 0
        {
            return Permuted { at, state, stop: None };
        }
        // If the kernel got the address of `self`, the scan could no longer take the width for a constant.
        let next = self.next;
        let walk = PermutedWalk {
            next: &next,
            letters: letters.of_byte,
            needs_ascii: letters.reads_chars(),
            last_letter: letters.end.min(u8::MAX.into()) as u8,
            stops,
        };
        let end = walk.walk(isa, state, rest);
        Permuted { at: at + end.read, state: end.state(), stop: end.stop() }
    }

    #[inline(always)]
    fn exits_of(&self, state: usize) -> Exits {
        let exits = self.exits.get(size_of::<Exits>() * (state - FIRST_LOOP)..);
        exits.and_then(<[u8]>::first_chunk).copied().unwrap_or_else(|| unreachable_or([0; 4]))
    }

    /// Skips the letters that stay in a looping state.
    #[inline(always)]
    fn skip(&self, letters: &LetterMap<'_>, haystack: &[u8], mut scan: Scanned) -> Scanned {
        let exits = self.exits_of(scan.state);
        // Where every byte past ASCII is an exit, the next is likely to be one if this one is.
        if byte_or_zero(haystack, scan.at) & exits[3] != 0 {
            return scan;
        }
        let exit = end_of_loop(haystack, scan.at, exits);
        meter::count(exit - scan.at);
        if exit > scan.at && scan.state >= self.first_match as usize {
            // The last of those letters has signalled a match that ends before it.
            let mut end = exit - 1;
            while is_continuation(byte_at(haystack, end)) && letters.reads_chars() && end > scan.at
            {
                end -= 1;
            }
            scan.end = MaybePosition::some(end);
        }
        Scanned { at: exit, ..scan }
    }
}

/// Inlined, its set-up would come before every scan.
#[inline(never)]
fn end_of_loop(haystack: &[u8], at: usize, exits: Exits) -> usize {
    run_end(haystack, at, exits)
}
