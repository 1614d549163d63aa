//! Generated code in hostile surroundings. Clippy reads this file with all its lints denied.
#![forbid(unsafe_code)]
#![deny(warnings, unused, unused_results, unused_qualifications, trivial_casts, unreachable_pub)]
#![deny(clippy::all, clippy::pedantic, clippy::nursery)]

macro_rules! forward {
    ($literal:literal, $expression:expr, $($option:tt)*) => {
        [::renamed::dfa!($literal, $($option)*), ::renamed::dfa!($expression, $($option)*)]
    };
}

#[no_implicit_prelude]
#[expect(dead_code, non_camel_case_types, non_upper_case_globals, reason = "these are the traps")]
mod shadowed {
    mod core {}
    mod std {}
    struct Option;
    struct Some;
    struct None;
    struct Iterator;
    struct u8;
    struct u32;
    struct bool;
    const input: () = ();
    const state: () = ();
    const TABLE: () = ();

    static MATCHERS: [[&::renamed::Dfa; 2]; 6] = [
        forward!("[a-c]{2}", concat!("[a-c]", "{2}"),),
        forward!("ab|c", r"\w+",),
        forward!(r"\w\w", "(ab)*", backend = table),
        forward!("a+b|c", r"(\w\w)+|", backend = match),
        forward!(b"(?s).*", r"ab|[^\s\S]", backend = match, state_limit = 9,),
        forward!("(?i)a|ab|abc|x|yz|zyx|k|m|np", r"(\w+ ?)*",),
    ];

    static WATCHES: [&::renamed::Watch; 4] = [
        ::renamed::watch!["ab", "cd"],
        ::renamed::watch!["ab", r"\d\w", backend = match],
        ::renamed::watch!["ab", "a long literal", backend = compact],
        ::renamed::watch!["ab", backend = table],
    ];

    #[::core::prelude::v1::test]
    fn watchers_find_their_first_pattern() {
        for watch in WATCHES {
            ::core::assert!(watch.watcher().feed(b"xab").is_some_and(|found| found == (0, 3)));
        }
    }

    #[::core::prelude::v1::test]
    fn forwarded_literals_match() {
        for [first, second] in MATCHERS {
            ::core::assert!(first.is_match("ab") && second.is_match("ab"));
        }
    }
}

#[test]
fn the_empty_language_and_the_empty_word_emit_clean_code() {
    for [nothing, empty] in [forward!(r"[^\s\S]", "",), forward!(r"[^\s\S]", "", backend = match)] {
        assert!(!nothing.is_match("") && empty.is_match("") && !empty.is_match("a"));
    }
}
