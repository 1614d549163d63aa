//! The walk of 64 lanes: alone against the table's steps, and in a search against `regex`.

use kleene_compiler::HaystackKind;
use kleene_kernels::vector::{Isa, VectorSetting};
use kleene_kernels::walk::PermutedWalk;
use kleene_oracle::{Choices, SearchSubject};
use kleene_runtime::table::{Transitions, Width};

const LETTERS: usize = 5;

/// Checks a random table of so many states on `input`, with its first state as a stop.
pub fn check_walk(states: usize, input: &[u8]) {
    let choices = &mut Choices::Seed(states as u64);
    // Few edges lead to the stop, so that most walks get far.
    let mut target = || if choices.below(100) == 0 { 0 } else { 1 + choices.below(states - 1) };
    let cells: Vec<u8> = (0..LETTERS * states).map(|_| target() as u8).collect();
    let next = &Transitions { states: states as u32, width: Width::One, cells: &cells };
    let letters = &std::array::from_fn(|byte| (byte % LETTERS) as u8);
    let step = |state, byte: &u8| match state {
        0 => 0,
        _ => next.get(state, usize::from(*byte) % LETTERS) as usize,
    };
    for isa in Isa::available().filter(|&isa| PermutedWalk::suits(isa, next)) {
        for needs_ascii in [false, true] {
            let last_letter = LETTERS as u8 - 1;
            let end = PermutedWalk { next, letters, last_letter, needs_ascii, stops: 1 }
                .walk(isa, 1, input);
            let (read, rest) = input.split_at(end.read);
            let case = format!("{isa:?}, {states} states, {input:?}");
            assert!(!needs_ascii || read.is_ascii(), "{case}");
            assert_eq!(end.state(), read.iter().fold(1, step), "{case}");
            assert_ne!(end.state(), 0, "{case}");
            match end.stop() {
                Some(stop) => assert_eq!((stop, rest[..8].iter().fold(end.state(), step)), (0, 0)),
                None => assert!(rest.len() < 8 || (needs_ascii && !rest.is_ascii()), "{case}"),
            }
        }
    }
}

#[test]
fn it_takes_the_tables_steps_at_every_length_and_alignment() {
    let suits = |isa: Isa| isa.has_permute();
    assert!(Isa::available().any(suits), "the portable vector of 64 lanes runs anywhere");
    let choices = &mut Choices::Seed(1);
    let mut text: Vec<u8> = (0..210).map(|_| choices.below(0x80) as u8).collect();
    text[150] = 0xC3;
    for len in 0..=140 {
        for (start, states) in (len % 8..64).step_by(8).zip([2, 3, 16, 17, 33, 50, 63, 64]) {
            check_walk(states, &text[start..][..len]);
        }
    }
}

#[test]
fn a_search_finds_a_match_at_any_place_of_a_long_sweep() {
    let settings: &Vec<_> = &VectorSetting::all().collect();
    for (pattern, filler, word) in [
        (r"[ab]{3}[ac]{2}b", "abca", "aaaccb"),
        (r"(?:\w\w,)+\b\w{3}\b", "ab,cd,é,", "ab,cde "),
        (r"^(?:[^,]*,[ab])*c", "x,a,b", "c"),
        (r"(?m)[ab]c[^x]*a$", "acb", "a\n"),
    ] {
        let subject = SearchSubject::new(pattern, HaystackKind::Text, None).unwrap();
        let text = filler.repeat(100);
        for at in (30..200).step_by(3).filter(|&at| text.is_char_boundary(at)) {
            subject.check_as_compiled(settings, &text.as_bytes()[..at]);
            subject.check_as_compiled(
                settings,
                [&text[..at], word, &filler.repeat(12)].concat().as_bytes(),
            );
        }
    }
}
