//! Arguments that come through another macro. rustc wraps each in an invisible group, and
//! rust-analyzer in parentheses; `editor/run` has rust-analyzer read this file too.

use renamed::{Dfa, Engine, Parse, automaton, dfa, regex, validated};

#[test]
fn an_option_or_a_fragment_may_be_forwarded_whole() {
    macro_rules! as_meta {
        ($pattern:expr, $($option:meta),*) => { dfa!($pattern, $($option),*) };
    }
    macro_rules! as_expression {
        ($pattern:expr, $($option:expr),*) => { dfa!($pattern, $($option),*) };
    }
    assert!(as_meta!("(?&x)+", state_limit = 10, x = "a", verify = true).is_match("aa"));
    assert!(as_expression!("(?&x)+", state_limit = 10, x = "a", backend = table).is_match("aa"));

    macro_rules! types {
        ($flag:meta, $fragment:meta, $pattern:expr) => {
            #[validated($pattern, $flag, $fragment)]
            struct Digit(String);

            #[derive(Parse)]
            #[pattern($pattern, $fragment)]
            struct Number(u8);
        };
    }
    types!(serde, digit = "[0-9]", concat!("(", "(?&digit)", ")"));
    assert_eq!(serde_json::from_str::<Digit>(r#""7""#).unwrap().as_str(), "7");
    assert_eq!(Number::parse("7").unwrap().0, 7);
}

#[test]
fn concat_takes_forwarded_pieces_as_the_standard_one_does() {
    macro_rules! same {
        ($($piece:expr),*) => {$(
            assert_eq!(dfa!(concat!("x", $piece)).as_str(), concat!("x", $piece));
        )*};
    }
    same!("a", -1, -1.5, concat!("a", -2), stringify!(a), core::stringify!(a - b));

    macro_rules! same_literal {
        ($($piece:literal),*) => {$(
            assert_eq!(dfa!(concat!("x", $piece)).as_str(), concat!("x", $piece));
        )*};
    }
    same_literal!(-1, 'c', true);

    macro_rules! negated {
        ($number:literal, $name:ident) => {
            dfa!(concat!(-$number, stringify!($name)))
        };
    }
    assert_eq!(negated!(1, a).as_str(), "-1a");
}

#[test]
fn a_fragment_a_label_and_a_state_may_be_forwarded() {
    macro_rules! both {
        ($pattern:expr, $state:expr) => {
            [
                dfa!("(?&x)", x = $pattern),
                automaton! { start: $state; accept: q; $state -> q: $pattern; },
            ]
        };
    }
    assert!(both!(concat!("a", "b"), 0).iter().all(|dfa| dfa.is_match("ab")));
}

#[test]
fn documented_takes_forwarded_items_and_their_parts() {
    macro_rules! whole {
        ($($item:item)*) => { renamed::documented! { $($item)* } };
    }
    macro_rules! parts {
        ($(#[$attribute:meta])* $visibility:vis $name:ident = $value:expr) => {
            renamed::documented! { $(#[$attribute])* $visibility static $name: &Dfa = $value; }
        };
    }
    whole! {
        /// With a comment.
        static A: &Dfa = dfa!("a");
        const B: &Dfa = dfa!("b");
        const C: &Dfa = automaton! { start: p; accept: q; p -> q: "c" };
    }
    parts!(
        #[doc = "Forwarded."]
        D = dfa!("d")
    );
    parts!(pub(crate) E = dfa!("e"));
    assert_eq!([A, B, D, E].map(Dfa::as_str), ["a", "b", "d", "e"]);
    assert!(C.is_match("c"));
}

#[test]
fn parentheses_may_stand_wherever_an_editor_puts_them() {
    renamed::documented! {
        #[allow(unused_parens, reason = "that is what is tested")]
        static WRAPPED: &Dfa = (dfa!((concat!("x", (concat!("a", (-1)))))));
    }
    assert_eq!(WRAPPED.as_str(), "xa-1");
    assert!(dfa!("(?&x)", x = (concat!("a")), (state_limit = (9)), verify = (true)).is_match("a"));
    assert!(automaton! { start: (0); accept: (1); (0) -> (1): (concat!("a")) }.is_match("a"));
    assert_eq!(regex!((concat!("a")), engine = (nfa)).engine(), Engine::Nfa);
}

#[test]
fn the_source_keeps_a_forwarded_expression_together() {
    macro_rules! except {
        ($all:expr, $some:expr) => {
            dfa!($all - $some)
        };
    }
    assert_eq!(except!("a" | "b", "a").as_str(), r#"("a" | "b") - "a""#);
}
