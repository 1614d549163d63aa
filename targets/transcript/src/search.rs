//! `bytes::regex!`, whose engines are those of `regex!`, and the set and the lexer for bytes.

use kleene::bytes::{Regex, RegexSet, regex, regex_set};
use kleene::lex::Lex;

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
    regex!("(?<=k=)([0-9]+)(?!;a)"),
    // In 16 bits, these bounds would be 2.
    regex!("[0-9]{65538}"),
    regex!("[0-9]{1,65538}"),
];

/// One is joint, and the other split.
pub static SETS: &[&RegexSet] =
    &[regex_set!["[a-z]+=", "[0-9]+", "=7"], regex_set!["(?<=k=)[0-9]+", "bb;?"]];

#[derive(Lex)]
#[lex(utf8 = false, skip " ")]
enum Token {
    #[regex("a|k|bb|abb")]
    Keyword,
    #[regex("[a-z]+", priority = 1)]
    Name,
    #[regex("[0-9]+(?=;|=a)")]
    Number,
}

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

pub fn set_answers(set: &RegexSet) -> Answers {
    let mut answers = Answers::default();
    let random = &mut Random(3);
    for _ in 0..HAYSTACKS {
        let haystack = Input::draw(PIECES, 10, random);
        answers.note_option(set.first(haystack.as_bytes()));
        set.matches(haystack.as_bytes()).iter().for_each(|index| answers.note(index));
        for (index, found) in set.find_iter(haystack.as_bytes()) {
            answers.matches += 1;
            [index, found.start(), found.end()].into_iter().for_each(|it| answers.note(it));
        }
    }
    answers
}

pub fn lexer_answers() -> Answers {
    let mut answers = Answers::default();
    let random = &mut Random(4);
    for _ in 0..HAYSTACKS {
        let source = Input::draw(PIECES, 10, random);
        for (token, span) in Token::lexer(source.as_bytes()).spanned() {
            answers.matches += u32::from(token.is_ok());
            answers.note_option(token.ok().map(|token| token as usize));
            answers.note(span.end);
        }
    }
    answers
}
