//! The patterns, and the matchers that are built from each during compilation.

use kleene_bench::Contender;

pub const IS_MATCH: &str = "is_match";
pub const CHECK: &str = "check";
pub const ANCHORED: &str = "regex!";
pub const REGEX: &str = "regex";
pub const LOGOS: &str = "logos";

/// A contender that counts the inputs that match.
pub type Counter = Contender<[&'static str]>;

/// Generic, so that each matcher gets a loop of its own, into which it can be inlined.
pub fn counter(name: &'static str, is_match: impl Fn(&str) -> bool + 'static) -> Counter {
    Counter::new(name, move |inputs| inputs.iter().map(|text| usize::from(is_match(text))).sum())
}

pub struct Row {
    pub name: &'static str,
    pub pattern: &'static str,
    /// The most rounds that a repeat takes beyond its minimum, which sets the length of the words.
    pub extra_rounds: Option<usize>,
    pub contenders: Vec<Counter>,
}

/// The last argument is the pattern as a token of logos, where that has to differ.
macro_rules! row {
    ($name:literal, $extra_rounds:expr, $pattern:tt) => {
        row!($name, $extra_rounds, $pattern, $pattern)
    };
    ($name:literal, $extra_rounds:expr, $pattern:tt, $token:tt) => {{
        static DFA: &kleene::Dfa = kleene::dfa!($pattern);
        static ANCHORED_REGEX: &kleene::Regex = kleene::regex!(concat!(r"\A(?:", $pattern, r")\z"));
        #[derive(logos::Logos)]
        enum Token {
            #[regex($token, allow_greedy = true)]
            Whole,
        }
        let contenders = vec![
            counter(IS_MATCH, |text| DFA.is_match(text)),
            counter(CHECK, |text| DFA.check(text).is_ok()),
            counter(ANCHORED, |text| ANCHORED_REGEX.is_match(text)),
            counter(LOGOS, |text| {
                let mut lexer = <Token as logos::Logos>::lexer(text);
                matches!(lexer.next(), Some(Ok(Token::Whole))) && lexer.span().end == text.len()
            }),
        ];
        Row { name: $name, pattern: $pattern, extra_rounds: $extra_rounds, contenders }
    }};
}

pub fn core() -> Vec<Row> {
    vec![
        row!(
            "URL",
            Some(10),
            r"https?://[a-z0-9-]+(\.[a-z0-9-]+)+(/[A-Za-z0-9._~-]*)*(\?[a-z]+=[A-Za-z0-9%]*(&[a-z]+=[A-Za-z0-9%]*)*)?"
        ),
        row!("token", Some(200), r"[A-Za-z0-9_-]+\.[A-Za-z0-9_-]+\.[A-Za-z0-9_-]+"),
        row!("path", Some(14), r"(/[A-Za-z0-9._-]+)+"),
        row!("host", Some(12), r"([a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?\.)+[a-z]{2,63}"),
        row!("comment", Some(480), r"[ -~а-я]{20,500}"),
        // A token cannot be empty.
        row!(
            "base64",
            Some(100),
            r"([A-Za-z0-9+/]{4})*([A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?",
            r"([A-Za-z0-9+/]{4})+([A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?"
        ),
    ]
}

/// The rows that `schema_rows.rs` takes from the data folder.
pub fn extra() -> Vec<Row> {
    include!(concat!(env!("OUT_DIR"), "/schema_rows.rs"))
}
