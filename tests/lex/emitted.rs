//! The emitted code of the lexers that `build.rs` draws.

use kleene::lex::{Lex, Lexer};
use kleene_compiler::search::HaystackKind;

use crate::longest_match::{Found, LongestMatch};

struct Case {
    is_text: bool,
    patterns: &'static [&'static str],
    lex: fn(&[u8], bool) -> Vec<Found>,
}

fn tokens<'s, T: Lex<'s, Extras = ()>>(
    source: &'s T::Source,
    is_partial: bool,
    rule: fn(T) -> usize,
) -> Vec<Found> {
    let lexer = if is_partial { Lexer::new_partial(source) } else { T::lexer(source) };
    lexer.spanned().map(|(token, span)| (token.ok().map(rule), span)).collect()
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
            lex: |input, is_partial| tokens(source!($is_text, input), is_partial, |it: Token| it as usize),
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
