//! `bytes::regex!`, whose engines are those of `regex!`.

use kleene::bytes::{Regex, regex};

use crate::{Answers, Input, Random};

/// A pattern for each searcher and each tagger.
pub static REGEXES: &[&Regex] = &[
    regex!("([a-z]+)=([0-9]+)"),
    regex!("([a-z]+)=([0-9]+)?(;| )", backend = match),
    regex!(r"\b(\w+)=(\w*)"),
    regex!("^([a-z]+)=?([0-9]*)$"),
    regex!("([a-z]+)[0-9]*$"),
    regex!("[0-9]{2,3}"),
    regex!("(a|b+)(=|[0-9]+)", engine = nfa),
    // In 16 bits, these bounds would be 2.
    regex!("[0-9]{65538}"),
    regex!("[0-9]{1,65538}"),
];

const HAYSTACKS: usize = 40;
const PIECES: &[&[u8]] =
    &[b"a", b"bb", b"=", b"k=", b"7", b"42", b";", b" ", "é".as_bytes(), b"\xFF"];

pub fn answers(regex: &Regex) -> Answers {
    let mut answers = Answers::default();
    let random = &mut Random(2);
    for _ in 0..HAYSTACKS {
        let haystack = Input::draw(PIECES, 10, random);
        let haystack = haystack.as_bytes();
        answers.note(regex.is_match(haystack).into());
        answers.note_option(regex.shortest_match(haystack));
        for groups in regex.captures_iter(haystack) {
            answers.matches += 1;
            for group in groups.iter() {
                answers.note_option(group.map(|group| group.start()));
                answers.note_option(group.map(|group| group.end()));
            }
        }
    }
    answers
}
