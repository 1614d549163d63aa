//! The arguments of the attribute on the enum.

use kleene::lex::Lex;

#[test]
fn subpatterns_nest_and_keep_their_own_kind_of_literal() {
    #[derive(Lex, Debug, PartialEq)]
    #[lex(subpattern digit = br"\d", subpattern any_digit = r"\d", subpattern unused = "x")]
    #[lex(subpattern pair = "(?&digit)(?&digit)|x", skip "-(?&pair)?")]
    enum Token {
        #[regex("(?&pair)+", ignore(case))]
        Pairs,
        #[regex("#(?&any_digit)")]
        Number,
    }
    let tokens = Vec::from_iter(Token::lexer("12X34-56#٣٣").spanned());
    assert_eq!(tokens, [(Ok(Token::Pairs), 0..5), (Ok(Token::Number), 8..11), (Err(()), 11..13)]);
}

#[test]
fn a_lexer_for_bytes_takes_both_kinds_of_literal() {
    #[derive(Lex, Debug, PartialEq)]
    #[lex(utf8 = false)]
    enum Token<'s> {
        #[token(b"\xFF\\\x00")]
        Magic,
        #[regex(b"[\x80-\x8F]+")]
        High(&'s [u8]),
        #[regex("[а-я]+")]
        Word,
    }
    let tokens = Vec::from_iter(Token::lexer(b"\xFF\\\0\xD1\x8F\x80\x81\xD1\xFF\\").spanned());
    let expected = [
        (Ok(Token::Magic), 0..3),
        (Ok(Token::Word), 3..5),
        (Ok(Token::High(b"\x80\x81")), 5..7),
        (Err(()), 7..8),
        (Err(()), 8..10),
    ];
    assert_eq!(tokens, expected);
}

#[test]
fn extras_and_errors_may_borrow_from_the_source() {
    #[derive(Lex, Debug, PartialEq)]
    #[lex(extras = Vec<&'s str>, error(Option<&'s str>, |lex| lex.slice()))]
    enum Token {
        #[regex("[a-z]+", |lex| lex.extras.push(lex.slice()))]
        Word,
    }
    let mut lexer = Token::lexer("ab?c");
    assert_eq!(lexer.nth(1), Some(Err(Some("?"))));
    lexer.next();
    assert_eq!(lexer.extras, ["ab", "c"]);
}

#[test]
fn type_parameters_are_given_their_values() {
    #[derive(Lex, Debug, PartialEq)]
    #[lex(type Text = &str, type Number = u8)]
    enum Token<Text, Number> {
        #[regex("[a-z]+")]
        Word(Text),
        #[regex("[0-9]+", |lex| lex.slice().parse().ok())]
        Number(Number),
    }
    assert!(Token::lexer("ab12").flatten().eq([Token::Word("ab"), Token::Number(12)]));
}

#[test]
fn tokens_may_outlive_the_source() {
    #[derive(Lex, Debug, PartialEq)]
    #[lex(lifetime = none, extras = &'s [&'s str])]
    enum Token<'s> {
        #[regex("[0-9]", |lex| lex.extras.get(lex.slice().parse::<usize>().unwrap()).copied())]
        Name(&'s str),
    }
    let token = Token::lexer_with_extras(&String::from("1"), &["zero", "one"]).next();
    assert_eq!(token, Some(Ok(Token::Name("one"))));
}

#[test]
fn one_of_several_lifetimes_is_named_as_that_of_the_source() {
    #[derive(Lex, Debug, PartialEq)]
    #[lex(lifetime = 'text, extras = &'kept str)]
    enum Token<'kept, 'text: 'kept> {
        #[regex("[a-z]+", |lex| { lex.extras = lex.slice(); lex.slice() })]
        Word(&'text str),
        #[token("^", |lex| lex.extras)]
        Again(&'kept str),
    }
    let tokens = Token::lexer_with_extras("^ab^", "first").flatten();
    assert!(tokens.eq([Token::Again("first"), Token::Word("ab"), Token::Again("ab")]));
}

mod facade {
    pub use kleene::lex as inner;
}

#[test]
fn the_crate_may_be_reached_by_another_path() {
    #[derive(Lex, Debug, PartialEq)]
    #[lex(crate = facade::inner, export_dir = "unused")]
    #[repr(u8)]
    enum Token {
        #[token("a")]
        A = 7,
    }
    assert_eq!(Token::lexer("a").next().map(|token| token.unwrap() as u8), Some(7));
}

#[test]
fn a_list_needs_no_comma_after_it_and_statements_need_no_braces() {
    #[derive(Lex, Debug, PartialEq)]
    #[lex(skip(" ") extras = u8)]
    enum Token {
        #[token("a", ignore(case) priority = 9)]
        Letter,
        #[regex("[a-z]", |lex| let step: u8 = 2; lex.extras += step; lex.extras, priority = 1)]
        Count(u8),
    }
    let tokens = Vec::from_iter(Token::lexer("A b a c").flatten());
    assert_eq!(tokens, [Token::Letter, Token::Count(2), Token::Letter, Token::Count(4)]);
}
