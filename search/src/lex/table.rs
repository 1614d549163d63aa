//! A lexer's automaton as a table, and the plain scan over it, which defines every answer.

use super::action::{Action, Lexeme};
use super::context::ContextStarts;
use super::keywords::KeywordList;
use super::marks::{MarkTable, Marks};
use crate::search::{Checkpoint, LetterMap, Neighbour};
use kleene_runtime::table::utf8::{Decoded, Decoder, is_continuation};
use kleene_runtime::table::{Transitions, bit_at, byte_or_zero};

/// The match that a state reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Accept {
    pub action: Action,
    /// Whether the match ended before the last letter, which an assertion had to see, or at a mark.
    pub is_late: bool,
    /// Whether it may be a keyword.
    pub is_host: bool,
}

impl Accept {
    pub const fn pack(self) -> u32 {
        self.action.0 << 2 | (self.is_late as u32) << 1 | self.is_host as u32
    }

    #[inline(always)]
    pub const fn unpack(bits: u32) -> Self {
        Self { action: Action(bits >> 2), is_late: bits & 2 != 0, is_host: bits & 1 != 0 }
    }
}

/// The minimal DFA of a lexer's rules.
///
/// Its states are in this order: the dead one, the *final* ones, from which no letter leads on, the
/// others that accept, and the rest. So a scan needs no load to know what to do.
#[derive(Clone, Copy, Debug)]
pub struct LexTable<'a> {
    /// In text whose characters past ASCII are all alike, these do not decode: a character's first
    /// byte stands for it.
    pub letters: &'a LetterMap<'a>,
    /// Whether the input is a `str`.
    pub is_text: bool,
    /// The first state, for each neighbour behind the token.
    pub starts: [u32; Neighbour::COUNT],
    /// What takes the place of `starts` if the rules see further back.
    pub context_starts: Option<&'a ContextStarts<'a>>,
    pub next: Transitions<'a>,
    pub last_final: u32,
    /// One column, with the packed [`Accept`] of each state up to the last that has one.
    pub accepts: Transitions<'a>,
    /// 64 bits for each class: the bytes from `0xC0` on with which its characters start. It is empty
    /// unless the input is text that is decoded.
    pub leading_bytes: &'a [u8],
    pub keywords: KeywordList<'a>,
    pub marks: MarkTable<'a>,
    /// A bit for each state, set if its last letter is only looked at, and can be no part of a token.
    /// It is empty where that makes no difference to an error.
    pub outside: &'a [u8],
}

impl LexTable<'_> {
    /// The context of a token at `at`: a state of `context_starts`, or else the neighbour behind.
    /// Unless some context is `known`, the input has no text before it.
    #[inline(always)]
    pub fn context(&self, input: &[u8], at: usize, known: &mut Option<Checkpoint>) -> u32 {
        if let Some(starts) = self.context_starts {
            return starts.context(input, at, known);
        }
        match known {
            Some(known) if !self.letters.neighbours.is_empty() && known.at == at => known.context,
            _ => self.letters.behind(input, at).0.into(),
        }
    }

    /// The longest match from `start`, or else an error that covers all that could have begun one.
    /// `slots` is room for as many marks as the table has.
    ///
    /// This is inlined so that the table's form is a constant, and firmware links only what it needs.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn scan(
        &self,
        mut input: &[u8],
        start: usize,
        context: u32,
        is_partial: bool,
        slots: &mut [usize],
    ) -> Lexeme {
        let stop = Lexeme { action: Action::STOP, end: start };
        if is_partial && !self.is_text && self.letters.reads_chars() {
            input = without_unfinished_char(input);
        }
        if start >= input.len() {
            return stop;
        }
        let has_marks = !slots.is_empty();
        let mut marks = Marks::new(slots);
        let mut state = self.start(context);
        let mut at = start;
        // The last state that accepted, and where its match ends if that is late and if it is not.
        let mut longest = (0, at, at);
        // The first letter that only a look-ahead read: the state before it, its start and its end.
        let mut first_outside = None;
        let after = loop {
            if is_partial && at >= input.len() {
                return stop;
            }
            let (letter, len) = self.letters.after(input, at);
            let after = self.end_of_char(input, at + len);
            let next = self.next.get(state, letter) as usize;
            if next == 0 {
                break after;
            }
            let mut late_end = at;
            if has_marks {
                late_end = marks.update(&self.marks, next, at);
                if first_outside.is_none() && self.is_outside(next) {
                    first_outside = Some((state, at, after));
                }
            }
            if next < self.accepts.states as usize {
                longest = (next, late_end, after);
                // The end of the input leads to no other kind of state.
                if next <= self.last_final as usize {
                    break after;
                }
            }
            state = next;
            at = after;
        };
        let (accepting, late_end, end) = longest;
        if accepting == 0 {
            let (state, at, after) = first_outside.unwrap_or((state, at, after));
            let takes_letter = at == start || self.takes_leading_byte(state, input, at);
            return Lexeme { action: Action::ERROR, end: if takes_letter { after } else { at } };
        }
        let Accept { action, is_late, is_host } = Accept::unpack(self.accepts.get(accepting, 0));
        let end = if is_late { late_end } else { end };
        let keyword = match input.get(start..end) {
            Some(word) if is_host => self.keywords.find(word),
            _ => None,
        };
        Lexeme { action: keyword.unwrap_or(action), end }
    }

    /// [`scan`](Self::scan) for the cases that a lexer's code leaves. All lexers without marks share it.
    #[cold]
    #[inline(never)]
    pub fn rescan(&self, input: &[u8], start: usize, context: u32, is_partial: bool) -> Lexeme {
        self.scan(input, start, context, is_partial, &mut [])
    }

    /// The letter and the length of the character at `at` in a `str`, which is past ASCII.
    #[cfg_attr(not(any(debug_assertions, target_os = "none")), inline(always))]
    pub fn wide_letter(&self, input: &[u8], at: usize) -> (usize, usize) {
        let letter = |code: u8| usize::from(self.letters.of_byte[usize::from(code)]);
        let bits = |byte: u8| u16::from(byte & 0x3F);
        let Some(chars) = self.letters.chars else {
            return (letter(0x80), byte_or_zero(input, at).leading_ones() as usize);
        };
        if let (Some(trie), Some(codes)) = (&chars.trie, self.letters.short_codes()) {
            match input.get(at..at.wrapping_add(3)) {
                Some(&[a @ ..0xE0, b, _]) => {
                    return (letter(codes[usize::from(bits(a & 0x1F) << 6 | bits(b))]), 2);
                }
                Some(&[a @ ..0xF0, b, c]) => {
                    return (letter(trie.code(bits(a) << 12 | bits(b) << 6 | bits(c))), 3);
                }
                _ => {}
            }
        }
        self.letters.after(input, at)
    }

    #[inline(always)]
    fn start(&self, context: u32) -> usize {
        match self.context_starts {
            Some(starts) => starts.states.get(context as usize, 0) as usize,
            None => Neighbour(context as u8).pick(self.starts) as usize,
        }
    }

    #[inline(always)]
    fn is_outside(&self, state: usize) -> bool {
        !self.outside.is_empty() && bit_at(self.outside, state)
    }

    #[inline(always)]
    fn end_of_char(&self, input: &[u8], mut at: usize) -> usize {
        while self.is_text && at < input.len() && is_continuation(input[at]) {
            at += 1;
        }
        at
    }

    /// Whether a token can go on from `state` with some character that starts with the same byte as the one at `at`.
    /// logos reads bytes, so its error then covers that character, and so does ours.
    #[inline(always)]
    fn takes_leading_byte(&self, state: usize, input: &[u8], at: usize) -> bool {
        let Some(bit) = byte_or_zero(input, at).checked_sub(0xC0) else { return false };
        let is_inside = |next| next != 0 && !self.is_outside(next);
        (0..self.leading_bytes.len() / 8).any(|class| {
            bit_at(self.leading_bytes, 64 * class + usize::from(bit))
                && is_inside(self.next.get(state, class) as usize)
        })
    }
}

/// The input without its last bytes, if those are the beginning of a character.
fn without_unfinished_char(input: &[u8]) -> &[u8] {
    let Some(last) = input.iter().rev().take(3).position(|&byte| !is_continuation(byte)) else {
        return input;
    };
    let Some((finished, tail)) = input.split_at_checked(input.len() - 1 - last) else {
        return input;
    };
    let mut decoder = Decoder::IDLE;
    let is_unfinished = tail.iter().all(|&byte| matches!(decoder.push(byte), Decoded::Pending));
    if is_unfinished { finished } else { input }
}
