//! `dfa!`, and the macros that are built on it.

use kleene::{Dfa, Status, automaton, dfa};

use crate::{Answers, Input, Random};

/// A pattern for each form. Their tables fit an AVR's RAM together.
pub static SMALL: &[&Dfa] = &[
    dfa!("[0-9]{4}-[0-9]{2}-[0-9]{2}"),
    dfa!("[0-9]{4}-[0-9]{2}-[0-9]{2}", backend = match),
    dfa!("[0-9]{4}-[0-9]{2}-[0-9]{2}", backend = table),
    dfa!("[a-z][a-z0-9_]{2,12}" - "root"),
    dfa!(r"[-a-zA-Z0-9_.+]{1,3}@[-a-zA-Z0-9]{1,2}\.[-a-zA-Z0-9.]+"),
    dfa!(r"\$GP[A-Z]{3},[^*]{0,4}\*[0-9A-F]{2}"),
    dfa!(br"AT\+[A-F]{1,3}(=[^\r\n]*|\?)?", backend = match),
    dfa!(br"\xFF[\x00-\xFF]{2}(a[^\x00]*)?"),
    dfa!(r"\w+(\s\d)?"),
    dfa!(r"[а-я]+[€😀]?", backend = match),
    dfa!("[ab]*a[ab]{7}"),
    dfa!(r"[^\s\S]", backend = match),
    EVEN,
];

kleene::documented! {
    /// An even number of ones.
    const EVEN: &Dfa = automaton! {
        start: even;
        accept: even;
        even -> even: "0";
        even -> odd: "1";
        odd -> odd: "0";
        odd -> even: "1";
    };
}

kleene::assert_subset!("[0-9]{4}", "[0-9]+");

#[cfg(any(feature = "too-large", not(target_pointer_width = "16")))]
pub static LARGE: &[&Dfa] = &[dfa!("[ab]*a[ab]{12}")];

#[cfg(not(target_pointer_width = "16"))]
pub static DRAWN: &[&Dfa] = include!(concat!(env!("OUT_DIR"), "/dfas.rs"));

const INPUTS: usize = 40;
const MAX_SYMBOLS: usize = 24;

/// What an input may hold beside ASCII: characters of each length, and broken ones.
const OTHER_PIECES: &[&[u8]] = &[
    "é".as_bytes(),
    "я".as_bytes(),
    "٣".as_bytes(),
    "€".as_bytes(),
    "変".as_bytes(),
    "😀".as_bytes(),
    "𝐀".as_bytes(),
    b"\xFF",
    b"\xD1",
    b"\xE2\x82",
    b"\xED\xA0\x80",
];
const PIECES: usize = 0x80 + OTHER_PIECES.len();

pub fn answers(dfa: &Dfa) -> Answers {
    let mut answers = Answers::default();
    let random = &mut Random(1);
    for _ in 0..INPUTS {
        note(dfa, draw(dfa, random).as_bytes(), &mut answers);
    }
    answers
}

/// An input that mostly keeps the automaton alive, and often stops at a word.
fn draw(dfa: &Dfa, random: &mut Random) -> Input {
    let mut input = Input::EMPTY;
    let mut stream = dfa.stream();
    for _ in 0..random.below(MAX_SYMBOLS) {
        if stream.status() == Status::Match && random.below(2) == 0 {
            break;
        }
        let is_fault = random.below(MAX_SYMBOLS) == 0;
        let first = random.below(PIECES);
        for index in (first..PIECES).chain(0..first) {
            let ascii = [index as u8];
            let piece = if index < 0x80 { &ascii } else { OTHER_PIECES[index - 0x80] };
            let mut next = stream;
            if next.feed(piece) != Status::Dead || is_fault {
                stream = next;
                input.push(piece);
                break;
            }
        }
    }
    input
}

fn note(dfa: &Dfa, input: &[u8], answers: &mut Answers) {
    let is_match = dfa.is_match_bytes(input);
    assert_eq!(is_match, dfa.is_match_bytes_const(input));
    answers.matches += u32::from(is_match);
    if let Ok(text) = core::str::from_utf8(input) {
        assert_eq!(is_match, dfa.is_match(text));
        answers.note_option(dfa.longest_prefix(text));
    }
    answers.note_option(dfa.longest_prefix_bytes(input));

    let mut unread = input.iter();
    assert_eq!(is_match, dfa.is_match_iter(&mut unread));
    answers.note(unread.len());

    let mut stream = dfa.stream();
    for (&byte, step) in input.iter().zip(dfa.run(input)) {
        assert!(stream.push(byte) == step.status() && stream.state() == step.state());
        answers.note(step.state().index());
        answers.note(step.status() as usize);
    }

    answers.note_option(dfa.check_bytes(input).err().map(|mismatch| mismatch.offset()));
}

/// The messages for the same inputs. Bare metal escapes what is not ASCII, so a message with either
/// that or an escape is left out.
#[cfg(not(target_pointer_width = "16"))]
pub fn messages(dfa: &Dfa) -> Answers {
    use core::fmt::Write;

    let mut answers = Answers::default();
    let random = &mut Random(1);
    for _ in 0..INPUTS {
        let Err(mismatch) = dfa.check_bytes(draw(dfa, random).as_bytes()) else { continue };
        let mut message = Input::EMPTY;
        if write!(message, "{mismatch}").is_ok() {
            message.as_bytes().iter().for_each(|&byte| answers.note(byte.into()));
        }
    }
    answers
}
