//! Each matcher as a contender, called in the fastest way that its crate offers.
//!
//! The compile-time peers need a literal in their own dialect, so each has a macro here.

use kleene_bench::Contender;

use crate::engines::{Dense, whole_regex};

pub const KLEENE: &str = "kleene";
pub const REGEX: &str = "regex";
pub const DENSE: &str = "dense DFA";
pub const PROC_MACRO_REGEX: &str = "proc-macro-regex";
pub const LOGOS: &str = "logos";
pub const ERE: &str = "ere";
pub const SAFE_REGEX: &str = "safe-regex";
pub const PEERS: [&str; 6] = [REGEX, DENSE, PROC_MACRO_REGEX, LOGOS, ERE, SAFE_REGEX];

/// A contender that counts the inputs that match.
pub type Counter = Contender<[&'static str]>;

/// Generic, so that each matcher gets a loop of its own, into which it can be inlined.
pub fn counter(name: &'static str, is_match: impl Fn(&str) -> bool + 'static) -> Counter {
    Counter::new(name, move |inputs| inputs.iter().map(|text| usize::from(is_match(text))).sum())
}

/// The peers that compile `pattern` at run time, which is not timed.
pub fn at_run_time(pattern: &str) -> [Counter; 3] {
    let regex = whole_regex(pattern);
    let searched = Dense::new(pattern);
    let walked = searched.clone();
    [
        counter(REGEX, move |text| regex.is_match(text)),
        counter(DENSE, move |text| searched.search(text)),
        counter(DENSE, move |text| walked.walk(text)),
    ]
}

macro_rules! kleene {
    ($pattern:tt) => {{
        static DFA: &kleene::Dfa = kleene::dfa!($pattern);
        [peers::counter(peers::KLEENE, |text| DFA.is_match(text))]
    }};
}

/// One token, which has to span the input.
macro_rules! logos {
    ($pattern:tt) => {{
        #[derive(logos::Logos)]
        enum Token {
            #[regex($pattern)]
            Whole,
        }
        [peers::counter(peers::LOGOS, |text| {
            let mut lexer = <Token as logos::Logos>::lexer(text);
            matches!(lexer.next(), Some(Ok(Token::Whole))) && lexer.span().end == text.len()
        })]
    }};
}

/// Both back ends: a table, and the code that a table limit of zero forces. Text or bytes.
macro_rules! proc_macro_regex {
    ($anchored:tt) => {{
        proc_macro_regex::regex!(table $anchored);
        proc_macro_regex::regex!(code $anchored 0);
        [
            peers::counter(peers::PROC_MACRO_REGEX, |text| table(text.as_ref())),
            peers::counter(peers::PROC_MACRO_REGEX, |text| code(text.as_ref())),
        ]
    }};
}

/// For a pattern beyond ASCII, which always gets code: a second copy would only slow the build.
macro_rules! proc_macro_regex_unicode {
    ($anchored:tt) => {{
        proc_macro_regex::regex!(code $anchored);
        [peers::counter(peers::PROC_MACRO_REGEX, code)]
    }};
}

/// A `Regex` is a pair of function pointers. Made in place, its call is direct.
macro_rules! ere {
    ($anchored:tt) => {
        [peers::counter(peers::ERE, |text| ere::compile_regex!($anchored).test(text))]
    };
}

/// Takes a byte string, best without capturing groups, as it would track them.
macro_rules! safe_regex {
    ($bytes:tt) => {{
        let matcher = safe_regex::regex!($bytes);
        [peers::counter(peers::SAFE_REGEX, move |text| matcher.is_match(text.as_bytes()))]
    }};
}
