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

impl DfaRun<'_> {
    #[inline(never)]
    fn finish(&mut self, course: &mut TaggedCourse<'_>) -> Swept<Label> {
        let TaggedCourse { goal, idle_from, limit, .. } = *course;
        let Some(earlier_runs) = &mut course.earlier_runs else {
            return self.walk(limit, goal, idle_from).unwrap_or(Swept::NoMatch);
        };
        let is_attempt = idle_from == MaybePosition::NONE;
        let has_company = earlier_runs.iter().flatten().any(|it| it.covers(is_attempt, self.at));
        if !has_company && !is_attempt && self.table.has_many_registers() {
            // A walk that leaves the registers alone passes over the text in which there is no match.
            match self.walk(limit, Goal::Existence, idle_from) {
                Some(Swept::Match(_)) => (self.at, self.state) = self.last_idle,
                swept => return swept.unwrap_or(Swept::NoMatch),
            }
            self.registers.fill(MaybePosition::NONE);
        }
        let (at, state) = (self.at, self.state as u32);
        let joined = has_company.then(|| self.walk_beside(earlier_runs, limit, idle_from));
        let swept = match joined.unwrap_or_else(|| Err(self.walk(limit, goal, idle_from))) {
            Ok(swept) => return swept,
            Err(None) => return Swept::NoMatch,
            Err(Some(swept)) => swept,
        };
        let ends = match (swept, &*self.registers) {
            (Swept::Match(_), &[start, end, ..]) => [start, end],
            (Swept::NoMatch, _) => [MaybePosition::NONE; 2],
            _ => return swept,
        };
        let run = EarlierRun { is_attempt, ends, read_to: self.at, at, state, holders: [0; 2] };
        run.keep_in(earlier_runs, self.table);
        swept
    }

    /// The result, if this run comes to where one of the `earlier_runs` was. Otherwise it fails with
    /// what its [`walk`](Self::walk) has given.
    #[inline(never)]
    fn walk_beside(
        &mut self,
        earlier_runs: &mut EarlierRuns,
        limit: usize,
        idle_from: MaybePosition,
    ) -> Result<Swept<Label>, Option<Swept<Label>>> {
        let is_attempt = idle_from == MaybePosition::NONE;
        let mut companions: EarlierRuns = [None; 3];
        for (kept, companion) in earlier_runs.iter_mut().zip(&mut companions) {
            if let Some(run) = kept.as_mut().filter(|it| it.covers(is_attempt, self.at)) {
                run.advance(self.table, self.haystack, self.at);
                *companion = Some(*run);
            }
        }
        let mut stride = FIRST_STRIDE;
        loop {
            let swept = self.walk(limit.min(self.at.saturating_add(stride)), Goal::Span, idle_from);
            if swept.is_some() || self.at >= limit {
                return Err(swept);
            }
            if let Some(swept) = companions.iter_mut().flatten().find_map(|it| self.join(it)) {
                return Ok(swept);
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
        Some(if ends[0] == MaybePosition::NONE {
            Swept::NoMatch
        } else {
            Swept::Match(Label::FIRST)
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
