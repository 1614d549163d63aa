//! Generated code in hostile surroundings. Clippy reads this file with all its lints denied.
#![forbid(unsafe_code, unreachable_code, unreachable_patterns, unused_labels)]
#![deny(warnings, unused, unused_results, unused_qualifications, trivial_casts, unreachable_pub)]
#![deny(unused_lifetimes, elided_lifetimes_in_paths)]
#![deny(clippy::all, clippy::pedantic, clippy::nursery)]

macro_rules! forward {
    ($name:ident, $literal:literal, $expression:expr, $callback:expr, $extras:ty) => {
        #[derive(::renamed::lex::Lex)]
        #[lex(extras = $extras, skip $literal)]
        enum $name {
            #[regex($expression, $callback)]
            Forwarded,
        }
    };
}

#[no_implicit_prelude]
#[expect(dead_code, non_camel_case_types, non_upper_case_globals, reason = "these are the traps")]
mod shadowed {
    mod core {}
    struct Option;
    struct Some;
    struct None;
    struct Ok;
    struct Result;
    struct Default;
    struct u8;
    struct u32;
    struct usize;
    struct str;
    const lexer: () = ();
    const TABLE: i8 = 1;
    const KEYWORDS: i8 = 2;

    forward!(Forwarding, " ", "[a-z]+", |lex| lex.extras += 1, i8);

    #[derive(::renamed::lex::Lex)]
    enum Token {
        #[regex("if|in|is|it")]
        Keyword,
        #[regex(r"\w+", |_| TABLE + KEYWORDS)]
        Error(i8),
        #[regex(r"(?s)#.*")]
        Source,
        #[token("!", |lex| count(lex))]
        Extras(i8),
    }

    const fn count(_: &::renamed::lex::Lexer<'_, Token>) -> i8 {
        4
    }

    #[::core::prelude::v1::test]
    fn callbacks_see_the_names_of_the_user() {
        use ::core::iter::Iterator;
        use ::renamed::lex::Lex;

        let mut tokens = Token::lexer("word!").flatten();
        ::core::assert!(tokens.any(|token| ::core::matches!(token, Token::Error(3))));
        ::core::assert!(tokens.any(|token| ::core::matches!(token, Token::Extras(4))));
        let mut words = Forwarding::lexer("a b");
        ::core::assert!(words.by_ref().count() == 2 && words.extras == 2);
    }
}
