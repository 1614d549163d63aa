//! A transcript of what each macro answers on seeded inputs.
//!
//! Bare metal has code that no hosted test runs, and a 16-bit processor has other arithmetic. The
//! main suite checks the host against the `regex` crate, and `targets/run` checks that each board
//! prints what the host does. A line stands for one pattern: how many inputs matched, and a digest
//! of all the answers.

#![no_std]

mod protocol;
mod search;
mod types;
mod whole;

use core::fmt;

/// Gives the transcript to `send`, a piece at a time. Where `usize` has 16 bits, it stops at the line
/// that says so.
///
/// Up to that line nothing is formatted, because `core::fmt` does not work on AVR with every Rust. It
/// keeps a flag in the lowest bit of an address on the stack, which that processor does not align.
pub fn write(send: &mut dyn FnMut(&str)) {
    // An AVR has too little RAM for the tables of both parts.
    let has_room = cfg!(not(target_arch = "avr"));
    if has_room || !cfg!(feature = "second-part") {
        first_part(send);
    }
    if has_room || cfg!(feature = "second-part") {
        second_part(send);
    }
    send("end of what 16 bits can hold\n");
    #[cfg(not(target_pointer_width = "16"))]
    for dfa in whole::SMALL.iter().chain(whole::LARGE).chain(whole::DRAWN) {
        whole::answers(dfa).write("dfa", send);
        whole::messages(dfa).write("messages", send);
    }
}

fn first_part(send: &mut dyn FnMut(&str)) {
    for dfa in whole::SMALL {
        whole::answers(dfa).write("dfa", send);
    }
    types::answers().write("types", send);
}

fn second_part(send: &mut dyn FnMut(&str)) {
    for regex in search::REGEXES {
        search::answers(regex).write("regex", send);
    }
    for set in search::SETS {
        search::set_answers(set).write("set", send);
    }
    search::lexer_answers().write("lexer", send);
    protocol::answers().write("protocol", send);
}

/// What a pattern answered on all its inputs.
#[derive(Default)]
struct Answers {
    matches: u32,
    digest: u32,
}

impl Answers {
    /// Adds a number to the digest, as the FNV hash does.
    fn note(&mut self, number: usize) {
        self.digest = (self.digest ^ (number as u32 + 1)).wrapping_mul(0x0100_0193);
    }

    fn note_option(&mut self, number: Option<usize>) {
        self.note(number.map_or(0, |number| number + 1));
    }

    /// Writes a line, with the numbers in hexadecimal.
    fn write(&self, title: &str, send: &mut dyn FnMut(&str)) {
        send(title);
        for number in [self.matches, self.digest] {
            send(" ");
            for place in (0..8).rev() {
                let digit = (number >> (4 * place) & 0xF) as usize;
                send(&"0123456789abcdef"[digit..=digit]);
            }
        }
        send("\n");
    }
}

/// A xorshift generator, which draws the same numbers whatever the width of `usize`.
struct Random(u32);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 17;
        self.0 ^= self.0 << 5;
        usize::from(self.0 as u16) % bound
    }
}

/// An input that is being drawn.
struct Input {
    bytes: [u8; 64],
    len: usize,
}

impl Input {
    const EMPTY: Self = Self { bytes: [0; 64], len: 0 };

    /// Adds `piece`, if there is room for it.
    fn push(&mut self, piece: &[u8]) {
        if let Some(room) = self.bytes.get_mut(self.len..self.len + piece.len()) {
            room.copy_from_slice(piece);
            self.len += piece.len();
        }
    }

    /// An input of up to `max_count` of the `pieces`.
    fn draw(pieces: &[&[u8]], max_count: usize, random: &mut Random) -> Self {
        let mut input = Self::EMPTY;
        for _ in 0..=random.below(max_count) {
            input.push(pieces[random.below(pieces.len())]);
        }
        input
    }

    fn as_bytes(&self) -> &[u8] {
        &self.bytes[..self.len]
    }
}

/// This refuses what is not plain ASCII, and what does not fit.
impl fmt::Write for Input {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if !text.is_ascii() || text.contains('\\') || self.len + text.len() > self.bytes.len() {
            return Err(fmt::Error);
        }
        self.push(text.as_bytes());
        Ok(())
    }
}
