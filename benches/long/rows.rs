//! The patterns, and Kleene's three ways of matching each.

use kleene::{Dfa, Status, dfa};
use kleene_bench::{Contender, Rng};

use crate::inputs;

pub const IS_MATCH: &str = "is_match";
pub const IS_MATCH_BYTES: &str = "is_match_bytes";
pub const FEED: &str = "Stream::feed";

/// What one read from a file or a pipe might bring. Chunks may end inside a character.
const CHUNK: usize = 64 * 1024;

pub struct Row {
    pub name: &'static str,
    pub pattern: &'static str,
    /// Makes a document that matches, of about the given number of bytes.
    pub input: fn(&mut Rng, usize) -> String,
    pub contenders: [Contender<str>; 3],
}

macro_rules! row {
    ($name:expr, $input:path, $pattern:tt) => {{
        static DFA: &Dfa = dfa!($pattern);
        let contenders: [Contender<str>; 3] = [
            Contender::new(IS_MATCH, |text| DFA.is_match(text).into()),
            Contender::new(IS_MATCH_BYTES, |text: &str| DFA.is_match_bytes(text.as_bytes()).into()),
            Contender::new(FEED, |text| feed(DFA, text).into()),
        ];
        Row { name: $name, pattern: $pattern, input: $input, contenders }
    }};
}

#[inline]
fn feed(dfa: &'static Dfa, text: &str) -> bool {
    let mut stream = dfa.stream();
    for chunk in text.as_bytes().chunks(CHUNK) {
        stream.feed(chunk);
    }
    stream.status() == Status::Match
}

pub fn core() -> Vec<Row> {
    vec![
        row!("csv", inputs::csv, r"([a-z]+,[0-9]+,[0-9]+\.[0-9]+\n)*"),
        row!(
            "address list",
            inputs::address_list,
            r"(((25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])\.){3}(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])\n)*"
        ),
        row!(
            "base64",
            inputs::base64,
            r"([A-Za-z0-9+/]{4})*([A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?"
        ),
        row!(
            "JSON string",
            inputs::json_string,
            r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#
        ),
        row!("Unicode prose", inputs::cyrillic_prose, r"(\w+[\s\p{P}]+)*"),
    ]
}

pub fn extra() -> Vec<Row> {
    vec![
        row!(
            "uuid list",
            inputs::uuid_list,
            r"([0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}\n)*"
        ),
        row!(
            "log lines",
            inputs::log_lines,
            r"([0-9]{4}-[0-9]{2}-[0-9]{2}T[0-9]{2}:[0-9]{2}:[0-9]{2}Z (DEBUG|INFO|WARN|ERROR)( [a-z_]+=[a-z0-9./-]+)*\n)*"
        ),
        row!(
            "quoted csv",
            inputs::quoted_csv,
            r#"(("([^"]|"")*"|[^",\n]*)(,("([^"]|"")*"|[^",\n]*))*\n)*"#
        ),
        row!(
            "Cyrillic JSON",
            inputs::cyrillic_json_string,
            r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#
        ),
        row!("Greek prose", inputs::greek_prose, r"(\p{Lu}\p{Ll}*(,? \p{Ll}+)*[.;!]\s)*"),
        row!("Chinese prose", inputs::chinese_prose, r"([\p{Han}\d]+\p{P}\n?)*"),
        row!("hex dump", inputs::hex_dump, r"([0-9a-f]{8}:( [0-9a-f]{2}){1,16}\n)*"),
    ]
}
