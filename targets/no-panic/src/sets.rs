//! Every entry point of `regex_set!`.

use core::hint::black_box;

use kleene::{RegexSet, bytes, regex_set};

use crate::search::drain;
use crate::{keep, show};

/// The probe of one kind of haystack.
macro_rules! probe {
    ($name:ident, $set:ty, $haystack:ty) => {
        fn $name(set: &$set, haystack: &$haystack) {
            let at = black_box(0).min(haystack.len());
            keep((set.is_match(haystack), set.is_match_at(haystack, at), set.first(haystack)));
            drain(set.find_iter(haystack));
            keep(set.matches_at(haystack, at));
            let matches = set.matches(haystack);
            keep((matches.matched(black_box(0)), matches.matched_any(), matches.matched_all()));
            show(format_args!("{:?} {matches:?}", *set));
            drain(matches.iter());
            keep(matches.clone().into_iter().next_back());
            keep((set.find(haystack), set.regex(black_box(0)), set.patterns(), set.is_empty()));
        }
    };
}

probe!(in_text, RegexSet, str);
probe!(in_bytes, bytes::RegexSet, [u8]);

pub fn probe(text: &str, bytes: &[u8]) {
    // Joint, and then split, with a DFA, an NFA and look-around among the members.
    in_text(regex_set![r"\b\w+=", "[0-9]+", each = true], text);
    in_bytes(bytes::regex_set!["key=[0-9]+", "[01]*1[01]{20}", "(?<=ab)c"], bytes);
}
