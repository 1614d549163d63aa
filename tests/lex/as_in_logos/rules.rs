//! Which rule wins, and how far a token or an error reaches.

use kleene::lex::Lex;

/// Each token with its text.
fn lexed<'s, T: Lex<'s, Source = str, Extras = ()>>(text: &'s str) -> Vec<(Option<T>, &'s str)> {
    T::lexer(text).spanned().map(|(token, span)| (token.ok(), &text[span])).collect()
}

#[derive(Lex, Debug, PartialEq)]
#[lex(skip r"[ \n]+")]
enum Token {
    #[token("if")]
    If,
    #[token("in")]
    #[token("of")]
    In,
    #[regex("true|false")]
    Bool,
    #[regex("not +in")]
    NotIn,
    #[regex(r"\p{XID_Start}\p{XID_Continue}*")]
    Name,
    #[regex("[0-9]+")]
    Integer,
    #[regex(r"[0-9]+\.[0-9]+")]
    Float,
    #[token(".")]
    Dot,
    #[token("...")]
    Ellipsis,
    #[regex(r#""[^"\n]*""#)]
    Text,
    #[token("→é")]
    Arrow,
}

#[test]
fn the_longest_match_wins_and_then_the_priority() {
    use Token::*;
    let tokens = lexed::<Token>("if iff i of trueé false 1.5 1..2 ... not  in not i 日本")
        .into_iter()
        .map(|(token, _)| token.unwrap());
    let expected = [
        If, Name, Name, In, Name, Bool, Float, Integer, Dot, Dot, Integer, Ellipsis, NotIn, Name,
        Name, Name,
    ];
    assert_eq!(Vec::from_iter(tokens), expected);
}

#[test]
fn an_error_covers_all_that_could_have_begun_a_token() {
    assert_eq!(lexed("\"a é\n1"), [(None, "\"a é"), (Some(Token::Integer), "1")]);
    assert_eq!(lexed::<Token>("\"a"), [(None, "\"a")]);
    assert_eq!(lexed("→я"), [(None, "→"), (Some(Token::Name), "я")]);
    // `è` begins with the same byte as `é`.
    assert_eq!(lexed::<Token>("→è"), [(None, "→è")]);
}

#[test]
fn an_error_never_splits_a_character() {
    #[derive(Lex, Debug, PartialEq)]
    enum Ascii {
        #[token("ab")]
        Ab,
    }
    assert_eq!(lexed::<Token>("×😀?"), [(None, "×"), (None, "😀"), (None, "?")]);
    assert_eq!(lexed("a😀éab"), [(None, "a"), (None, "😀"), (None, "é"), (Some(Ascii::Ab), "ab")]);
}

#[test]
fn default_priorities_are_twice_the_shortest_match() {
    // Each default is pinned between a rule just below it and one just above.
    #[derive(Lex, Debug, PartialEq)]
    #[allow(unreachable_patterns, reason = "`Below` never wins")]
    enum Ranked {
        #[regex("a[a-z]{2}x*")]
        #[regex("b(cd|[d-f]|ghi)+")]
        #[regex("é[é1]")]
        #[token("ü1", ignore(case))]
        Default,
        #[regex("aaa|ü1", priority = 5)]
        #[regex("bd|é1", priority = 3)]
        Below,
        #[regex("abb|Ü1", priority = 7)]
        #[regex("be|éé", priority = 5)]
        Above,
    }
    for text in ["aaa", "bd", "é1", "ü1"] {
        assert_eq!(lexed(text), [(Some(Ranked::Default), text)]);
    }
    for text in ["abb", "be", "éé", "Ü1"] {
        assert_eq!(lexed(text), [(Some(Ranked::Above), text)]);
    }
}

#[test]
fn a_token_is_literal_and_may_ignore_case() {
    #[derive(Lex, Debug, PartialEq)]
    enum Folded {
        #[token("a.(é)+", ignore(case))]
        Literal,
        #[regex("k+", ignore(case))]
        Unicode,
        #[token(b"s#", ignore(case))]
        Ascii,
    }
    assert_eq!(lexed("A.(É)+"), [(Some(Folded::Literal), "A.(É)+")]);
    assert_eq!(lexed("kK\u{212A}"), [(Some(Folded::Unicode), "kK\u{212A}")]);
    assert_eq!(lexed("S#ſ#"), [(Some(Folded::Ascii), "S#"), (None, "ſ"), (None, "#")]);
}

#[test]
fn a_greedy_dot_reads_to_the_last_match() {
    #[derive(Lex, Debug, PartialEq)]
    enum Quoted {
        #[regex("<.*>", allow_greedy = true)]
        Greedy,
    }
    assert_eq!(lexed("<a>b>c"), [(Some(Quoted::Greedy), "<a>b>"), (None, "c")]);
}

#[test]
fn an_assertion_sees_past_the_token() {
    #[derive(Lex, Debug, PartialEq)]
    #[lex(skip r"\s")]
    enum Looking {
        #[regex("a$", priority = 9)]
        Last,
        #[regex("a(?m:$)", priority = 8)]
        EndsLine,
        #[regex(r"a(?-u:\b)", priority = 7)]
        EndsWord,
        #[token("a")]
        Other,
    }
    use Looking::*;
    assert_eq!(
        Vec::from_iter(Looking::lexer("aa a\na").flatten()),
        [Other, EndsWord, EndsLine, Last]
    );
}

#[test]
fn a_lexer_without_rules_gives_only_errors() {
    #[derive(Lex, Debug, PartialEq)]
    enum Nothing {}
    assert_eq!(lexed::<Nothing>("aé"), [(None, "a"), (None, "é")]);
}
