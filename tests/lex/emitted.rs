//! The emitted code of the lexers that `build.rs` draws.

use kleene::lex::{Context, Lex, Lexer};
use kleene_compiler::HaystackKind;

use crate::longest_match::{Found, LongestMatch};

struct Case {
    is_text: bool,
    patterns: &'static [&'static str],
    lex: fn(&[u8], &[usize], bool) -> Vec<Found>,
}

/// Lexes as [`Lexing`](crate::longest_match::Lexing) says, by the manual's recipe.
fn tokens<'s, T: Lex<'s, Extras = (), Source: AsRef<[u8]>>>(
    input: &'s [u8],
    cuts: &[usize],
    is_partial: bool,
    source: fn(&'s [u8]) -> &'s T::Source,
    rule: fn(T) -> usize,
) -> Vec<Found> {
    let (mut tokens, mut base, mut context) = (Vec::new(), 0, Context::default());
    for (cut, is_partial) in cuts.iter().map(|&cut| (cut, true)).chain([(input.len(), is_partial)])
    {
        let buffer = source(&input[base..cut]);
        let lexer = if is_partial { Lexer::new_partial(buffer) } else { T::lexer(buffer) };
        let mut lexer = lexer.with_context(context).spanned();
        tokens.extend(
            lexer
                .by_ref()
                .map(|(token, span)| (token.ok().map(rule), base + span.start..base + span.end)),
        );
        base += lexer.span().end;
        context = lexer.context();
    }
    tokens
}

macro_rules! source {
    (true, $input:expr) => {
        std::str::from_utf8($input).unwrap()
    };
    (false, $input:expr) => {
        $input
    };
}

macro_rules! lexer {
    ($is_text:tt, [$($setting:tt)*], $($name:ident $pattern:literal $priority:literal),*) => {{
        #[derive(Lex)]
        #[lex(utf8 = $is_text, $($setting)*)]
        #[allow(unreachable_patterns, reason = "some rules never win")]
        enum Token {
            $(#[regex($pattern, priority = $priority)] $name,)*
        }
        Case {
            is_text: $is_text,
            patterns: &[$($pattern),*],
            lex: |input, cuts, is_partial| {
                tokens(input, cuts, is_partial, |bytes| source!($is_text, bytes), |it: Token| it as usize)
            },
        }
    }};
}

#[test]
fn emitted_lexers_give_the_longest_match() {
    let cases: &[Case] = include!(concat!(env!("OUT_DIR"), "/lexers.rs"));
    for Case { is_text, patterns, lex } in cases {
        let source = if *is_text { HaystackKind::Text } else { HaystackKind::Bytes };
        let oracle =
            LongestMatch::new(&Vec::from_iter(patterns.iter().map(|it| it.to_string())), source);
        (0..2).for_each(|seed| oracle.check(&[lex], seed));
    }
}
