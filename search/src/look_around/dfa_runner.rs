//! Running the tagged DFA of a pattern with look-around.

use super::runner::{Runner, TaggedCourse, TaggedEnd};
use crate::captures::TaggedDfa;
use crate::captures::tagged::copy_out;
use crate::search::trail::{EarlierRun, EarlierRuns};
use crate::search::{AnyForm, Goal, Label, MaybePosition, Neighbour, Swept, with_words};

/// A run is first compared with the earlier ones after so many bytes, and then after twice as many.
const FIRST_STRIDE: usize = 8;

/// `STACK` is the number of registers, or 0 to put them on the heap.
#[derive(Clone, Copy, Debug)]
pub struct DfaRunner<'a, const STACK: usize> {
    /// It has a start for each context. A state in which the match is final has only dead edges.
    pub table: TaggedDfa<'a, 0>,
    /// The starts are the states up to this one.
    pub last_start: u32,
}

impl TaggedDfa<'_, 0> {
    /// Whether a sweep keeps the starts of many matches, as that for `.{16}x` does. Each letter may
    /// then move all of them.
    #[inline(always)]
    pub const fn has_many_registers(&self) -> bool {
        self.registers > 4
    }
}

impl<const STACK: usize> Runner for DfaRunner<'_, STACK> {
    fn run(
        &self,
        haystack: &[u8],
        course: &mut TaggedCourse<'_>,
        first: usize,
        out: &mut [MaybePosition],
    ) -> TaggedEnd {
        let Self { ref table, last_start } = *self;
        with_words::<STACK, _, _>(table.registers as usize, MaybePosition::NONE, |registers| {
            let (at, context) = (course.start.at, course.start.context as usize);
            let state = table.next.width.read(table.starts, context) as usize;
            let (last_start, last_idle) = (last_start as usize, (at, state));
            let mut run = DfaRun { table, last_start, haystack, at, state, last_idle, registers };
            let swept = run.finish(course);
            copy_out(run.registers, first, out);
            TaggedEnd { swept, read_to: run.at, extra_work: 0 }
        })
    }
}

struct DfaRun<'a> {
    table: &'a TaggedDfa<'a, 0>,
    last_start: usize,
    haystack: &'a [u8],
    at: usize,
    state: usize,
    /// The last position at which no match was under way, and the state there.
    last_idle: (usize, usize),
    registers: &'a mut [MaybePosition],
}

/// What came of a walk beside earlier runs.
enum Beside {
    /// It came to where one of them was, and so has this result.
    Joined(Swept<Label>),
    /// What [`DfaRun::walk`] has given.
    Apart(Option<Swept<Label>>),
}

impl DfaRun<'_> {
    #[inline(never)]
    fn finish(&mut self, course: &mut TaggedCourse<'_>) -> Swept<Label> {
        let TaggedCourse { goal, idle_from, limit, .. } = *course;
        let first = self.at;
        let Some(earlier_runs) = &mut course.earlier_runs else {
            return self.walk(limit, goal, idle_from).unwrap_or(Swept::NoMatch);
        };
        let is_attempt = idle_from == MaybePosition::NONE;
        let mut begun = (self.at, self.state);
        let walked = if earlier_runs.iter().flatten().any(|it| it.covers(is_attempt, self.at)) {
            match self.walk_beside(earlier_runs, limit, idle_from) {
                Beside::Joined(swept) => return swept,
                Beside::Apart(walked) => walked,
            }
        } else if !is_attempt && self.table.has_many_registers() {
            // A walk that leaves the registers alone passes over the text in which there is no match.
            match self.walk(limit, Goal::Existence, idle_from) {
                Some(Swept::Match(_)) => {
                    begun = self.last_idle;
                    (self.at, self.state) = begun;
                    self.registers.fill(MaybePosition::NONE);
                    self.walk(limit, goal, idle_from)
                }
                no_match => no_match,
            }
        } else {
            self.walk(limit, goal, idle_from)
        };
        let Some(swept) = walked else { return Swept::NoMatch };
        let (at, state) = (begun.0, begun.1 as u32);
        let (ends, needed_to) = match (swept, &*self.registers) {
            // A set may prefer another member's match to one that starts past the course. The next sweep
            // then starts at `idle_from`, and not at this match's end.
            (Swept::Match(_), &[start, end, ..])
                if idle_from.is_reached_at(start.at_most(self.at)) =>
            {
                ([start, end], idle_from.at_most(self.at))
            }
            (Swept::Match(_), &[start, end, ..]) => ([start, end], end.at_most(self.at)),
            (Swept::Idle(_), _) => ([MaybePosition::NONE; 2], idle_from.at_most(self.at)),
            _ => ([MaybePosition::NONE; 2], at),
        };
        let is_idle = matches!(swept, Swept::Idle(_));
        EarlierRun { is_attempt, is_idle, ends, read_to: self.at, at, state, holders: [0; 2] }
            .keep_in(earlier_runs, first..needed_to, self.table);
        swept
    }

    /// Walks until this run ends, or comes to where one of the `earlier_runs` was.
    #[inline(never)]
    fn walk_beside(
        &mut self,
        earlier_runs: &mut EarlierRuns,
        limit: usize,
        idle_from: MaybePosition,
    ) -> Beside {
        let is_attempt = idle_from == MaybePosition::NONE;
        let mut companions = EarlierRuns::default();
        for (kept, companion) in earlier_runs.iter_mut().zip(&mut companions) {
            if let Some(run) = kept.as_mut().filter(|it| it.covers(is_attempt, self.at)) {
                run.advance(self.table, self.haystack, self.at);
                // One that went idle before `idle_from` has not covered all of this run's starts.
                *companion =
                    Some(*run).filter(|it| !it.is_idle || idle_from.is_reached_at(it.read_to));
            }
        }
        let mut stride = FIRST_STRIDE;
        loop {
            let swept = self.walk(limit.min(self.at.saturating_add(stride)), Goal::Span, idle_from);
            if swept.is_some() || self.at >= limit {
                return Beside::Apart(swept);
            }
            if let Some(swept) = companions.iter_mut().flatten().find_map(|it| self.join(it)) {
                return Beside::Joined(swept);
            }
            stride = stride.saturating_mul(2);
        }
    }

    /// The result, if this run has come to where the `earlier` one was.
    fn join(&mut self, earlier: &mut EarlierRun) -> Option<Swept<Label>> {
        earlier.advance(self.table, self.haystack, self.at);
        if (earlier.at, earlier.state as usize) != (self.at, self.state) {
            return None;
        }
        let ends = earlier.result_for(self.registers)?;
        *self.registers.first_chunk_mut()? = ends;
        Some(match ends[0].get() {
            Some(_) => Swept::Match(Label::FIRST),
            None if earlier.is_idle => Swept::Idle(earlier.read_to),
            None => Swept::NoMatch,
        })
    }

    /// Reads up to `stop`, and gives the result if the run ends by then.
    #[inline(never)]
    fn walk(&mut self, stop: usize, goal: Goal, idle_from: MaybePosition) -> Option<Swept<Label>> {
        match self.table.next.narrow() {
            Some(next) => self.walk_with(&TaggedDfa { next, ..*self.table }, stop, goal, idle_from),
            None => self.walk_with(self.table, stop, goal, idle_from),
        }
    }

    #[inline(always)]
    fn walk_with(
        &mut self,
        table: &TaggedDfa<'_, 0>,
        stop: usize,
        goal: Goal,
        idle_from: MaybePosition,
    ) -> Option<Swept<Label>> {
        let Self { last_start, haystack, mut at, mut state, .. } = *self;
        let ahead = loop {
            if at >= stop {
                break (at >= haystack.len()).then_some(Neighbour::EDGE);
            }
            let (letter, len) = table.letters.after_with_characters(haystack, at);
            let column = Neighbour::COUNT + letter;
            let next = match goal {
                Goal::Existence => table.next.get_by_column(state, column),
                _ => table.step::<AnyForm>(state, column, at, self.registers),
            };
            if next == 0 {
                break Some(Neighbour::OTHER);
            }
            state = next;
            at += len;
            if state <= last_start {
                if idle_from.is_reached_at(at) {
                    self.at = at;
                    return Some(Swept::Idle(at));
                }
                self.last_idle = (at, state);
            }
            if goal != Goal::Span && table.next.get(state, Neighbour::OTHER.index()) != 0 {
                break Some(Neighbour::OTHER);
            }
        };
        (self.at, self.state) = (at, state);
        let label = table.step::<AnyForm>(state, ahead?.index(), at, self.registers).checked_sub(1);
        Some(label.map_or(Swept::NoMatch, |label| Swept::Match(Label(label as u32))))
    }
}
