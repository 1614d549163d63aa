//! The code that `dfa!` emits, with a pattern for each kernel.

use kleene::{Dfa, Status, dfa};

use crate::{Placer, Random};

/// A matcher and a word of its language.
static SHORT: &[(&Dfa, &str)] = &[
    (dfa!("[0-9]{4}-(0[1-9]|1[0-2])-[0-9]{2}"), "2026-12-20"),
    (dfa!("[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}"), "67e55044-10b1-426f-9247-bb680e5fe0c8"),
    (dfa!("if|else|match|return|continue"), "continue"),
    (dfa!(r"(1?[0-9]{1,2}\.){3}1?[0-9]{1,2}"), "192.0.2.17"),
    (dfa!(r"[a-z0-9_.+-]+@[a-z0-9-]+\.[a-z0-9.-]+"), "ada.lovelace+notes@mail-host.example.org"),
    (dfa!(r"\p{XID_Start}\p{XID_Continue}*"), "größe_変数"),
    (dfa!(r"\w+=[^,]*", backend = match), "ключ=€"),
];

/// The same, for languages in which a word may repeat.
static LONG: &[(&Dfa, &str)] = &[
    (dfa!(r"([a-z]+,[0-9]+\.[0-9]+\n)*"), "pi,3.14159\n"),
    (dfa!(r#"([^"\\]|\\["\\n])*"#), "a long stretch in which the state loops: é, €, 😀, and \\n"),
    (dfa!(r"([^,\n]*,[0-9]{10}\n)*"), "é,0123456789\n"),
    (dfa!(r"([0-9a-f]{20} [a-z]+\n)*"), "0123456789abcdef0123 name\n"),
    (dfa!("([ab]{1,300},)*"), "abbab,"),
    (dfa!(r"([a-z]{1,70}(\.[a-z]{4,9}){0,5};)*"), "name.domain.example;"),
    (dfa!(r"([а-я]+ )*"), "слово "),
    (dfa!(r"(\w+[\s\p{P}]+)*"), "Съешь ещё, 世界 and more. "),
    (dfa!(r"(\pL{1,12}[ 😀])*"), "слово😀word "),
];

pub fn kernels_agree_with_the_plain_walk() {
    let (buffer, random) = (&mut [0; 20_000], &mut Random(1));
    for (cases, counts) in [(SHORT, &[1][..]), (LONG, &[1, 2, 3, 7, 30, 300])] {
        for ((dfa, word), count) in cases.iter().flat_map(|c| counts.iter().map(move |n| (c, n))) {
            let input = &mut buffer[random.below(16)..][..word.len() * count];
            input.chunks_mut(word.len()).for_each(|copy| copy.copy_from_slice(word.as_bytes()));
            assert!(compare(dfa, input), "{dfa} on {count} of {word:?}");
            for _ in 0..600 / count + 10 {
                let at = random.below(input.len());
                compare(dfa, &input[..at]);
                let byte = core::mem::replace(&mut input[at], random.below(256) as u8);
                compare(dfa, input);
                input[at] = byte;
            }
        }
    }
}

pub fn kernels_are_right_on_copies(place: &mut Placer<'_>) {
    let buffer = &mut [0; 6000];
    for (dfa, word) in SHORT.iter().chain(LONG) {
        for (byte, next) in buffer.iter_mut().zip(word.bytes().cycle()) {
            *byte = next;
        }
        for len in (0..140).chain([1300, buffer.len()]) {
            place(&buffer[..len], &|input| _ = compare(dfa, input));
        }
    }
}

fn compare(dfa: &Dfa, input: &[u8]) -> bool {
    let expected = dfa.is_match_bytes_const(input);
    assert_eq!(dfa.is_match_bytes(input), expected, "{dfa} on {input:?}");
    assert_eq!(dfa.stream().feed(input) == Status::Match, expected, "{dfa} on {input:?}");
    if let Ok(text) = core::str::from_utf8(input) {
        assert_eq!(dfa.is_match(text), expected, "{dfa} on {text:?}");
    }
    expected
}
