//! Finding many matches at once, where they lie close together, as a tokenizer's do.
//!
//! One search for each of them would spend most of its time on starting, and on the mispredicted
//! branch at its end. So this loop makes one attempt after another over a window, and does not branch
//! where one gives way to the next: the letter that ends an attempt is the first of the following
//! one, and the matches go into bit masks.
//!
//! That fails only if an attempt dies after it has read past the place where the next must start.
//! The loop then *backs up*, which does take a branch.

use super::attempt::Goal;
use super::branchless::choose;
use super::letters::{LetterMap, ShortCodes};
use super::searcher::MatchMasks;
use super::table::{DEAD, FINAL, SearchTable};
use kleene_kernels::window::WINDOW_LEN;
use kleene_runtime::table::unreachable_or;

/// After so many times, backing up has cost more than the ordinary search would have.
const MAX_BACK_UPS: u32 = 16;

/// Positions in a window.
#[derive(Default)]
struct Turns {
    /// Where an attempt has begun.
    begins: u64,
    /// Where a match has ended.
    ends: u64,
}

/// Puts the first few matches from `base` on, or none, in `found`. `table` must match no empty word.
#[inline(never)]
pub(super) fn dense_matches(
    table: &SearchTable<'_>,
    letters: &LetterMap<'_>,
    haystack: &[u8],
    base: usize,
    found: &mut MatchMasks,
) {
    // Most windows need no decoding, and most patterns have no assertion. That case has a loop of its own.
    let window = haystack.get(base..haystack.len().min(base + WINDOW_LEN)).unwrap_or_default();
    let is_plain = letters.neighbours.is_empty() && (!letters.reads_chars() || window.is_ascii());
    let plain_letters = is_plain.then_some(LetterMap {
        chars: None,
        single_bytes: 0x100,
        neighbours: &[],
        ..*letters
    });
    let mut turns = Turns::default();
    let mut at = base;
    for _ in 0..MAX_BACK_UPS {
        let codes = letters.mixed_codes(haystack, at);
        let turns = &mut turns;
        let must_back_up = match (table.narrow(), table.wide(), plain_letters, codes) {
            (Some(narrow), _, Some(plain), _) => {
                take_turns(&narrow, &plain, None, haystack, base, at, turns)
            }
            (Some(narrow), _, None, None) => {
                take_turns(&narrow, letters, None, haystack, base, at, turns)
            }
            (Some(narrow), _, None, Some(_)) => {
                take_turns(&narrow, letters, codes, haystack, base, at, turns)
            }
            (_, Some(wide), Some(plain), _) => {
                take_turns(&wide, &plain, None, haystack, base, at, turns)
            }
            _ => take_turns(table, letters, codes, haystack, base, at, turns),
        };
        if !must_back_up {
            break;
        }
        let begin = base + (turns.begins | 1).ilog2() as usize;
        at = match table.attempt(letters, haystack, begin, Goal::Span).end.get() {
            Some(end) => {
                // The attempt has died inside the window, so that holds the end too.
                turns.ends |= 1_u64.wrapping_shl((end - base) as u32);
                end
            }
            None => begin + letters.after(haystack, begin).1,
        };
    }

    // A match starts at the last begin before its end. With the bits reversed, a carry finds that.
    let begins = turns.begins.reverse_bits();
    let firsts = begins & (!begins).wrapping_add(turns.ends.reverse_bits() << 1);
    *found = MatchMasks { base, firsts: firsts.reverse_bits(), lasts: turns.ends >> 1 };
}

/// Makes attempts from `at` on, until the window from `base` ends or one must back up, and tells whether
/// one must.
#[inline(always)]
fn take_turns(
    table: &SearchTable<'_>,
    letters: &LetterMap<'_>,
    codes: Option<&ShortCodes>,
    haystack: &[u8],
    base: usize,
    mut at: usize,
    turns: &mut Turns,
) -> bool {
    let limit = haystack.len().min(base + WINDOW_LEN);
    let mut bit = 1_u64.wrapping_shl((at - base) as u32);
    let mut start = table.start(letters.behind(haystack, at).index());
    // At first there is no attempt, which is as if one had died at its first letter.
    let mut state = DEAD;
    let mut has_just_begun = true;
    while at < limit {
        let (letter, len) = letters.read(codes, haystack, at);
        let Some([next, restarted]) = table.step_both([state, start], letter) else {
            return unreachable_or(false);
        };
        // An attempt that dies at its second letter leaves the next to start at that one. If it dies
        // later, it has read past that start. One comparison tests both, so that there is one branch.
        if next | usize::from(has_just_begun) == DEAD {
            return true;
        }
        has_just_begun = next <= FINAL;
        state = choose(has_just_begun, restarted, next);
        let if_over = bit & u64::from(has_just_begun).wrapping_neg();
        turns.begins |= if_over;
        // Where an attempt is over, `next` is 0 for dead or 1 for final, so its negation is a mask.
        turns.ends |= if_over & (next as u64).wrapping_neg();
        if !letters.neighbours.is_empty() {
            start = table.start(letters.shown_behind(letter).index());
        }
        at += len;
        bit = bit.wrapping_shl(len as u32);
    }
    false
}
