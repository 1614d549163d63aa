//! Partial lexers, and input in pieces.

use kleene::lex::{Context, Lex, Lexer};

#[test]
fn a_partial_lexer_waits_for_what_an_assertion_must_see() {
    #[derive(Lex, Debug, PartialEq)]
    #[lex(utf8 = false)]
    enum Token {
        #[regex(r"a\b")]
        Word,
        #[token("×")]
        Times,
    }
    let partial = |bytes| Vec::from_iter(Lexer::<Token>::new_partial(bytes));
    assert_eq!(partial(b"a"), []);
    assert_eq!(partial(b"a\xC3"), []);
    assert_eq!(partial(b"a\xC3\x97"), [Ok(Token::Word), Ok(Token::Times)]);
    assert_eq!(partial(b"a\xFF"), [Ok(Token::Word), Err(())]);
}

#[test]
fn a_partial_lexer_gives_a_token_once_its_look_ahead_is_decided() {
    #[derive(Lex, Debug, PartialEq)]
    enum Token {
        #[regex(r"(?s)/\*((?!\*/).)*\*/")]
        Comment,
        #[regex(r"OK(?=\r\n)")]
        Done,
    }
    let first = |text| Lexer::<Token>::new_partial(text).spanned().next();
    assert_eq!(first("/*a*/xx"), Some((Ok(Token::Comment), 0..5)));
    assert_eq!(first("OK\r"), None);
    assert_eq!(first("OK\r\n"), Some((Ok(Token::Done), 0..2)));
}

#[derive(Lex, Debug, PartialEq)]
#[lex(skip("(?s:.)", priority = 0))]
enum Marked<'s> {
    #[regex("(?m)^#[a-z]+")]
    Heading(&'s str),
    #[regex("(?<=é.*)[0-9]")]
    Digit(&'s str),
}

#[test]
fn a_context_stands_for_text_that_has_left_the_buffer() {
    let (mut buffer, mut context, mut tokens) = (String::new(), Context::default(), Vec::new());
    for piece in ["a ", "#b 1 é", " c", "2\n", "#d", "e 3"] {
        buffer.push_str(piece);
        let mut lexer = Lexer::<Marked<'_>>::new_partial(&buffer).with_context(context);
        tokens.extend(lexer.by_ref().map(|token| format!("{token:?}")));
        context = lexer.context();
        buffer.drain(..lexer.span().end);
    }
    assert_eq!(tokens, [r#"Ok(Digit("2"))"#, r##"Ok(Heading("#de"))"##]);
}

#[test]
fn the_context_of_another_enum_causes_no_panic() {
    #[derive(Lex)]
    enum Other {
        #[regex("(?<=abcdefghijklmnop).")]
        Long,
    }
    let mut other = Other::lexer("abcdefghijklmno");
    other.bump(15);
    let lexer = Marked::lexer("\n#a").with_context(other.context());
    assert_eq!(Vec::from_iter(lexer), [Ok(Marked::Heading("#a"))]);
}
