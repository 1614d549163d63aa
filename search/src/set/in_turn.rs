//! Sweeping with each member of a set in turn, where they have no automaton in common.
//!
//! A member must not read far for a match that another's comes before, or an iterator would read that
//! text again for each match. So the members go in rounds. Each has a limit on how far they read,
//! which doubles until all that could still win have decided.

use super::member::{Member, Undecided};
use super::tally::Tally;
use crate::search::budget::AttemptBudget;
use crate::search::{Course, Goal, LabelledSpan, Swept, Trail};

/// The bytes that the members may read in the first round. Half of them are starts.
const FIRST_REACH: usize = 64;
/// Attempts may read each byte about so many times.
const ATTEMPT_WORK_PER_BYTE: usize = 16;

/// The leftmost match of the `members` that starts from `first` to `last`, or else perhaps the next.
pub(super) fn sweep_in_turn(
    members: &[Member<'_>],
    haystack: &[u8],
    mut first: usize,
    last: usize,
    trails: &mut [Trail],
) -> Swept<LabelledSpan> {
    let mut tally = Tally::Leftmost(None);
    let mut reach = FIRST_REACH;
    loop {
        let limit = haystack.len().min(first.saturating_add(reach));
        let last_of_round = last.min(first.saturating_add(reach / 2));
        let mut is_decided = true;
        for member in members {
            let last =
                tally.last_start_of(member.label, last_of_round).map(|it| it.min(last_of_round));
            let start = member.letters.next_boundary(haystack, first);
            let Some(last) = last.filter(|&last| last >= start) else { continue };
            let course = Course { first: start, last, goal: Goal::Span, floor: start, limit };
            // The sweep of a table cannot stop starting matches, and may never be idle. Attempts can.
            let decision = member.sweep(haystack, course, trails).or_else(|Undecided| {
                let budget = AttemptBudget::new(start, 0);
                let budget =
                    &mut budget.with_allowance(reach.saturating_mul(ATTEMPT_WORK_PER_BYTE));
                member.try_starts(haystack, course, false, budget, trails)
            });
            match decision {
                Ok(found) => found.into_iter().for_each(|found| tally.add(found)),
                Err(Undecided) => is_decided = false,
            }
        }
        match tally {
            _ if !is_decided => {}
            Tally::Leftmost(Some(best)) if best.span.start <= last_of_round => {
                return Swept::Match(best);
            }
            _ if last_of_round == last => return Swept::Idle(last + 1),
            _ => first = last_of_round + 1,
        }
        reach = reach.saturating_mul(2);
    }
}
