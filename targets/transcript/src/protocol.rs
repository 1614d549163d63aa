//! `watch!`, `feed_until` and `parse_prefix`.

use kleene::{Parse, Watch, watch};

use crate::{Answers, Input, Random};

/// It has enough steps to share them, and a sparse table.
#[derive(Parse)]
#[pattern(prefix, disjoint, dfa)]
enum Reply<'a> {
    #[pattern(b"OK;")]
    Done,
    #[pattern(br"\+CSQ: (-?[0-9]+)(?:,([0-9]+))?;")]
    Signal(i8, Option<u32>),
    #[pattern(br#"\+COPS: "([^"]*)";"#)]
    Operator(&'a str),
}

static WATCHES: [&Watch; 3] = [
    watch![b"OK;", br"\+CSQ: [0-9]+,", b"5\";"],
    watch![r#""[^;]é"#, ": 7"],
    watch![b"K;O", b"25", backend = table],
];

const INPUTS: usize = 400;
const PIECES: &[&[u8]] = &[
    b"OK;",
    b"+CSQ: ",
    b"+CSQ: 7",
    b"+COPS: \"",
    b"\";",
    b";",
    b",",
    b"-",
    b"25",
    b"70000",
    "é".as_bytes(),
    b"\xC3",
];

pub fn answers() -> Answers {
    let mut answers = Answers::default();
    let random = &mut Random(5);
    for _ in 0..INPUTS {
        let input = Input::draw(PIECES, 5, random);
        let input = input.as_bytes();
        let (head, tail) = input.split_at(random.below(input.len()));
        for watch in WATCHES {
            let mut watcher = watch.watcher();
            head.iter().for_each(|&byte| answers.note_option(watcher.push(byte)));
            answers.note_option(watcher.feed(tail).map(|(index, used)| 64 * index + used));
        }
        let (used, status) = Reply::DFA.stream().feed_until(input);
        answers.note(4 * used + status as usize);
        match Reply::parse_prefix(input) {
            Ok(Some((reply, len))) => {
                assert_eq!(len, used);
                answers.matches += 1;
                answers.note(match reply {
                    Reply::Done => 0,
                    Reply::Signal(a, b) => {
                        usize::from(a.unsigned_abs()) + b.map_or(0, |b| (b % 1000) as usize)
                    }
                    Reply::Operator(name) => name.len(),
                });
            }
            Ok(None) => answers.note(0),
            Err(error) => answers.note(error.offset()),
        }
    }
    answers
}
