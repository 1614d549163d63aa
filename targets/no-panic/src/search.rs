//! Every entry point of `regex!` that needs no allocator and is not documented to panic.

use core::hint::black_box;
use core::ops::Range;

use kleene::{Engine, Regex, bytes, regex};

use crate::{keep, show};

/// The probe of one kind of haystack. It is inlined, so that the optimiser sees the tables as it
/// does in a user's code.
macro_rules! probe {
    ($name:ident, $regex:ty, $haystack:ty, $contents:ident) => {
        #[inline(always)]
        fn $name(regex: &$regex, haystack: &$haystack) {
            keep((regex.is_match(haystack), regex.shortest_match(haystack)));
            keep((regex.as_str(), regex.captures_len(), regex.static_captures_len()));
            keep((regex.scratch_size(), regex.clone()));
            show(format_args!("{regex} {regex:?} {:?}", regex.engine()));
            if let Some(found) = regex.find(haystack) {
                keep((found.start(), found.end(), found.len(), found.is_empty(), found.range()));
                keep((found.$contents(), <&$haystack>::from(found), Range::from(found)));
                keep(found == black_box(found));
                show(format_args!("{found:?}"));
            }
            if let Some(groups) = regex.captures(haystack) {
                keep((groups.get(black_box(0)), groups.name(black_box("")), groups.get_match()));
                keep((groups.len(), groups.clone()));
                show(format_args!("{groups:?}"));
                drain(groups.iter());
            }
            let mut locations = regex.capture_locations();
            keep(regex.captures_read(&mut locations, haystack));
            keep((locations.get(black_box(0)), locations.len()));
            show(format_args!("{locations:?}"));

            let at = black_box(0).min(haystack.len());
            keep((regex.is_match_at(haystack, at), regex.shortest_match_at(haystack, at)));
            keep((regex.find_at(haystack, at), regex.captures_at(haystack, at)));
            keep(regex.captures_read_at(&mut locations, haystack, at));

            drain(regex.find_iter(haystack));
            drain(regex.captures_iter(haystack));
            drain(regex.split(haystack));
            drain(regex.splitn(haystack, black_box(0)));
            drain(regex.capture_names());
        }
    };
}

probe!(in_text, Regex, str, as_str);
probe!(in_bytes, bytes::Regex, [u8], as_bytes);

#[inline(always)]
pub fn drain(items: impl Iterator + Clone + core::fmt::Debug) {
    show(format_args!("{:?}", items.clone()));
    keep((items.size_hint(), items.clone().count()));
    items.for_each(keep);
}

pub fn probe(text: &str, bytes: &[u8]) {
    // A function each, since the optimiser is slow on one that holds them all.
    macro_rules! on_both {
        ($engine:ident: $($arguments:tt)*) => {{
            const TEXT: &Regex = regex!($($arguments)*);
            const _: () = assert!(matches!(TEXT.engine(), Engine::$engine));
            #[inline(never)]
            fn probe(text: &str, bytes: &[u8]) {
                in_text(TEXT, text);
                in_bytes(bytes::regex!($($arguments)*), bytes);
            }
            probe(text, bytes);
        }};
    }
    // Scanning searchers: without tags, and with a table of them and a backward scan.
    on_both!(Dfa: "([0-9]{2}):([0-9]{2})");
    on_both!(Dfa: r"\b(?<key>\w+)=(é*)([^;]+)?");
    // The tagger for bytes, as a table and as code.
    on_both!(Dfa: "([a-z]+)=([0-9]+)");
    on_both!(Dfa: "([a-z]+)=([^;]*);(x+)?", backend = match);
    // A repeated class.
    on_both!(Dfa: r"\b\w{2,5}\b");
    // The whole-input searcher, and the end-anchored one.
    on_both!(Dfa: "^([a-z]+)=([0-9]+)$");
    on_both!(Dfa: r"([a-z]+)\.([a-z]+)$");
    // The NFA, as searcher and as tagger.
    on_both!(Nfa: r"(?m)^(a+)\b(.*?)(b|é)", engine = nfa);
    // Look-around that sees more than one symbol, in a tagged DFA and in the NFA.
    on_both!(Dfa: r"(?<=id=)(\w+)(?!px)");
    on_both!(Nfa: "(?<!#.*)(a+)(?=bc)", engine = nfa);
    // More tags than `Captures` holds.
    on_both!(Dfa: "(?&six)(?&six)(?&six)", six = "(a+)?,(a+)?,(a+)?,(a+)?,(a+)?,(a+)?;");
    // The optimiser knows nothing of these, so they stand for any that is chosen at run time.
    in_text(black_box(regex!("(a+)(b+)")), text);
    in_bytes(black_box(bytes::regex!(r"(?-u)(\xFF+)(b+)\b")), bytes);
}
