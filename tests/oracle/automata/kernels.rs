//! Each kernel, at every length and alignment around its blocks, on each instruction set.

use kleene_compiler::plan::whole::ShortKernel;
use kleene_kernels::generated::Fixed;
use kleene_kernels::vector::Portable;
use kleene_oracle::{Choices, Subject, interpret};
use kleene_runtime::generated::Width;

const OCTET: &str = "(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])";

/// The kernels of a plan, by name.
fn kernels(subject: &Subject) -> Vec<&'static str> {
    let mut names = Vec::from_iter(subject.plan.short.map(|short| match short.kernel {
        ShortKernel::Fixed(Fixed { segments: [], .. }) => "fixed",
        ShortKernel::Fixed(_) => "segments",
        ShortKernel::Words(_) => "words",
        ShortKernel::Padded(_) => "padded",
        ShortKernel::Masks(_) => "masks",
    }));
    names.extend(subject.plan.char_masks.map(|_| "character masks"));
    if let Some(dfa) = subject.plan.general.map(|general| general.dfa) {
        if !dfa.hot.data.is_empty() {
            names.push(if dfa.table.next.states > 16 { "cold states" } else { "shuffle" });
        }
        if !dfa.guesses.is_empty() {
            names.push(if dfa.table.next.width == Width::One { "lanes" } else { "wide lanes" });
        }
        if !dfa.loops.is_empty() {
            names.push("skip");
        }
        if dfa.table.alphabet.non_ascii.is_some_and(|chars| chars.trie.is_some()) {
            names.push("decode");
        }
    }
    names
}

/// A pattern for each kernel for short inputs.
pub fn short_subjects() -> Vec<Subject> {
    let mut cases = vec![
        ("segments", "[0-9]{4}-(0[1-9]|1[0-2])T([01][0-9]|2[0-3])[acegikmo]Z".to_string()),
        ("fixed", r"\d{4}-\d{2}".into()),
        ("words", "|a|if|for|else|match|return|continue|abcdefghi|abcdefghijklmnop".into()),
        ("words", r"a|bc\x00|GET".into()),
        ("padded", format!(r"({OCTET}\.){{3}}{OCTET}")),
        ("padded", "(?i)|a|if|for|else|move|pub|let|dyn|while|crate|abcdefghijklmnop".into()),
        ("masks", r"[a-zA-Z0-9_.+-]+@[a-zA-Z0-9-]+\.[a-zA-Z0-9.-]+".into()),
        ("masks", r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?".into()),
        ("masks", "[a-z][a-z0-9_]{2,31}(:[0-9]{4,70})?".into()),
        ("masks", r"\w*[^,]".into()),
        ("masks", r"[^,]+,[^,]+".into()),
        ("masks", r"[$€£][0-9]{1,3}(,[0-9]{3}){0,9}".into()),
        ("masks", r"([a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?\.)+[a-z]{2,63}".into()),
        ("character masks", r"#\w{2,20};".into()),
        ("masks", r"[a-z0-9]+(-[a-z0-9]+)*".into()),
        ("masks", r"v?[0-9]+(\.[0-9]+)*(\+([a-z]+[._])*)?".into()),
        ("character masks", r"\pL+( \pL+)*".into()),
        ("character masks", r"\p{XID_Start}\p{XID_Continue}*".into()),
        ("character masks", r"[а-яa]{2,9}-\d+".into()),
    ];
    let lengths = (1..=18).chain([31, 32, 33, 48, 65]);
    cases.extend(lengths.map(|len| ("fixed", format!("[0-9a-fA-F]{{{}}}[x-z]", len - 1))));
    let subject = |(kernel, pattern): (&str, String)| {
        let subject = Subject::text(&pattern);
        assert!(kernels(&subject).contains(&kernel), "{pattern}: {:?}", kernels(&subject));
        subject
    };
    cases.into_iter().map(subject).collect()
}

/// A pattern for each kernel for long inputs.
pub fn long_subjects() -> Vec<Subject> {
    let cases: [(&[&str], String); 17] = [
        (&["shuffle"], r"([a-z]+,[0-9]+\.[0-9]+\n)*".into()),
        (&["shuffle", "skip"], r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#.into()),
        (&["shuffle", "skip"], r"([^,\n]*,[0-9]{10}\n)*".into()),
        (&["lanes"], format!(r"(({OCTET}\.){{3}}{OCTET}\n)*")),
        (&["lanes", "skip"], r"([0-9a-f]{40} [^\n]*\n)*".into()),
        (&["cold states"], r"https://www\.example\.org(/[a-z]+)*".into()),
        (&["cold states", "lanes"], r".*(the first ending|another)".into()),
        // No separator: every guess of the interleaved walk is wrong.
        (&["lanes"], "([ab]{101})*".into()),
        (&["lanes"], "([ab]{1,200},)*".into()),
        (&["wide lanes"], "[ab]*a[ab]{8}".into()),
        (&["wide lanes", "skip"], "([^,]{300},[^;]*;)*".into()),
        (&["shuffle", "decode"], r"(\w+[\s\p{P}]+)*".into()),
        (&["shuffle", "decode"], r"(\w+\s\d*[😀,])*".into()),
        (&["shuffle", "decode"], r"(?i)(\w{1,9}\sks)*".into()),
        (&["shuffle", "decode"], r"(\pL{1,12}[ 😀])*".into()),
        (&["lanes", "decode", "skip"], r"(\w{1,20}=[^é\n]*\n)*".into()),
        (&["lanes", "decode"], r"(\d{1,150}\D)*".into()),
    ];
    let subject = |(wanted, pattern): (&[&str], String)| {
        let subject = Subject::text(&pattern);
        let has = kernels(&subject);
        assert!(wanted.iter().all(|kernel| has.contains(kernel)), "{pattern}: {has:?}");
        subject
    };
    cases.into_iter().map(subject).collect()
}

#[test]
fn short_kernels_are_right_at_every_length_and_alignment() {
    for subject in short_subjects() {
        for (index, input) in subject.inputs(5, (0..70).chain(0..70)).iter().enumerate() {
            let offset = index % 33;
            let buffer = [&vec![b'a'; offset], &input[..], b"aaaa"].concat();
            subject.check_kernels(&buffer[offset..][..input.len()]);
        }
    }
}

#[test]
fn short_kernels_see_every_byte_at_every_position() {
    for subject in short_subjects() {
        for len in [3, 11, 40] {
            let word = subject.walker.word(&mut Choices::Tape(&[]), len);
            for (at, byte) in (0..word.len()).flat_map(|at| (0..=0xFF).map(move |byte| (at, byte)))
            {
                let mut input = word.clone();
                input[at] = byte;
                let (short, expected) =
                    (subject.plan.short.unwrap(), subject.oracle.accepts(&input));
                let isa = kleene_kernels::vector::Isa::detect();
                assert_eq!(
                    interpret::short(short, isa, &input, |_, _| expected),
                    expected,
                    "{input:?}"
                );
                if let (ShortKernel::Fixed(fixed), true, 3) = (short.kernel, input.is_ascii(), len)
                {
                    assert_eq!(fixed.accepts_with(Portable, &input), expected, "{input:?}");
                }
            }
        }
    }
}

#[test]
fn long_kernels_are_right_around_their_smaller_blocks() {
    for subject in long_subjects() {
        let lengths = (0..140)
            .chain(250..262)
            .chain(764..772)
            .chain(1020..1028)
            .chain(1496..1504)
            .chain(2044..2052);
        for (index, input) in subject.inputs(6, lengths).iter().enumerate() {
            let offset = index % 33;
            subject.check_kernels(&[&vec![0; offset], &input[..]].concat()[offset..]);
        }
    }
}

#[test]
fn long_kernels_are_right_around_their_largest_blocks() {
    for subject in long_subjects() {
        let inputs = subject.inputs(7, [4100, 6200, 56_000]);
        inputs.iter().for_each(|input| _ = subject.check_kernels(input));
        subject.check(&inputs[4]);
    }
}

#[test]
fn bytes_that_decode_past_the_last_character_are_rejected() {
    for subject in long_subjects() {
        for len in [0, 20, 300] {
            let word = subject.walker.word(&mut Choices::Seed(1), len);
            for too_high in [b"\xF4\x90\x80\x80", b"\xF7\xBF\xBF\xBF"] {
                assert!(!subject.check_kernels(&[&word[..], too_high, &word[..]].concat()));
            }
        }
    }
}

#[test]
fn a_table_with_four_byte_states_is_walked() {
    let limits = kleene_compiler::Limits::default().with(kleene_compiler::Limit::States, 200_000);
    let subject =
        Subject::with_limits(&kleene_compiler::Pattern::text("[ab]*a[ab]{16}"), limits).unwrap();
    assert_eq!((subject.dfa.state_count(), subject.plan.table.next.width), (1 << 17, Width::Four));
    subject.inputs(8, [17, 18, 40, 6000]).iter().for_each(|input| subject.check(input));
}

#[test]
fn more_classes_than_codes_fall_back_on_the_plain_walk() {
    let pairs: Vec<String> = ('一'..).take(300).map(|c| format!("{c}{c}")).collect();
    let subject = Subject::text(&format!("({}|a)*", pairs.join("|")));
    assert!(subject.plan.general.is_none());
    subject.inputs(9, [0, 6, 30, 500]).iter().for_each(|input| subject.check(input));
}
