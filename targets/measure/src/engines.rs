//! The source of a matcher, for each engine.

use std::io::Write;
use std::process::{Command, Stdio};

use crate::rows::Row;

pub struct Engine {
    pub name: &'static str,
    /// From a pattern to an expression in `input: &[u8]`.
    pub code: fn(&str) -> String,
    pub budget: Option<EngineBudget>,
}

/// What an engine may take on the Cortex-M3.
pub struct EngineBudget {
    pub flash: fn(&Row) -> u32,
    /// Instructions a byte, as the geometric mean of all the rows.
    pub per_byte: f64,
}

const IS_MATCH: Option<EngineBudget> =
    Some(EngineBudget { flash: |row| row.flash.is_match, per_byte: 12.5 });

pub const DEFAULT: &str = "**Kleene**";
pub const OTHER_BACKENDS: [&str; 2] = ["`backend = match`", "`backend = table`"];

pub const KLEENE: &[Engine] = &[
    Engine { name: DEFAULT, code: |p| dfa(p, "") + ".is_match_bytes(input)", budget: IS_MATCH },
    Engine {
        name: "text pattern on a `str`",
        code: |p| format!("kleene::dfa!({p:?}).is_match(board::text(input))"),
        budget: IS_MATCH,
    },
    Engine {
        name: "text pattern on bytes",
        code: |p| format!("kleene::dfa!({p:?}).is_match_bytes(input)"),
        budget: Some(EngineBudget { flash: |row| row.flash.is_match, per_byte: 13.0 }),
    },
    Engine {
        name: OTHER_BACKENDS[0],
        code: |p| dfa(p, "backend = match") + ".is_match_bytes(input)",
        budget: None,
    },
    Engine {
        name: OTHER_BACKENDS[1],
        code: |p| dfa(p, "backend = table") + ".is_match_bytes(input)",
        budget: None,
    },
    Engine {
        name: "`is_match_iter`",
        code: |p| dfa(p, "") + ".is_match_iter(input)",
        budget: Some(EngineBudget { flash: |row| row.flash.iterator, per_byte: 19.0 }),
    },
    Engine {
        name: "`is_match_iter`, `backend = match`",
        code: |p| dfa(p, "backend = match") + ".is_match_iter(input)",
        budget: Some(EngineBudget { flash: |row| row.flash.iterator_as_code, per_byte: 10.0 }),
    },
    Engine {
        name: "`Stream::push`, stored",
        code: |p| pushes(&dfa(p, ""), STORED_STREAM),
        budget: Some(EngineBudget { flash: |row| row.flash.stream, per_byte: 33.0 }),
    },
    Engine {
        name: "`Stream::push`, local",
        code: |p| pushes(&dfa(p, ""), LOCAL_STREAM),
        budget: Some(EngineBudget { flash: |row| row.flash.iterator, per_byte: 19.0 }),
    },
];

/// A `dfa!` of a byte pattern.
pub fn dfa(pattern: &str, options: &str) -> String {
    format!("kleene::dfa!(b{pattern:?}, {options})")
}

/// A stream of which the optimiser knows nothing, as of one that an interrupt handler keeps.
pub const STORED_STREAM: &str = "core::hint::black_box(&mut stream)";
/// A stream in a local variable.
pub const LOCAL_STREAM: &str = "stream";

/// Pushes each byte to one of those two.
pub fn pushes(dfa: &str, stream: &str) -> String {
    format!(
        "let mut stream = {dfa}.stream();
        input.iter().for_each(|&byte| _ = {stream}.push(byte));
        stream.status() == kleene::Status::Match"
    )
}

pub const PEERS: &[Engine] = &[
    peer("proc-macro-regex, table", |p| proc_macro_regex(p, "")),
    peer("proc-macro-regex, code", |p| proc_macro_regex(p, "0")),
    peer("safe-regex", |p| {
        format!("safe_regex::regex!(br\"{}\").is_match(input)", p.replace('(', "(?:"))
    }),
    peer("logos", logos),
    peer("re2rust", re2rust),
];

const fn peer(name: &'static str, code: fn(&str) -> String) -> Engine {
    Engine { name, code, budget: None }
}

pub const PEER_DEPENDENCIES: &str = r#"
logos = { version = "0.16.2", default-features = false, features = ["export_derive"] }
proc-macro-regex = "1.1"
safe-regex = { version = "0.3", default-features = false }
"#;

fn proc_macro_regex(pattern: &str, table_limit: &str) -> String {
    format!("proc_macro_regex::regex!(peer br\"(?-u)^({pattern})$\" {table_limit}); peer(input)")
}

/// One token, which has to span the input.
fn logos(pattern: &str) -> String {
    format!(
        "#[derive(logos::Logos)]
        #[logos(utf8 = false)]
        enum Token {{ #[regex(b{pattern:?}, allow_greedy = true)] Whole }}
        let mut lexer = <Token as logos::Logos>::lexer(input);
        matches!(lexer.next(), Some(Ok(Token::Whole))) && lexer.span().end == input.len()"
    )
}

/// Past the end it reads zeros, as a sentinel, so a zero in the input ends a match too.
fn re2rust(pattern: &str) -> String {
    let source = format!(
        r#"let (mut at, mut mark) = (0, 0);
        /*!re2c
        re2c:define:YYCTYPE = u8;
        re2c:define:YYPEEK = "input.get(at).copied().unwrap_or(0)";
        re2c:define:YYSKIP = "at += 1;";
        re2c:define:YYBACKUP = "mark = at;";
        re2c:define:YYRESTORE = "at = mark;";
        re2c:yyfill:enable = 0;
        {} {{ return at == input.len(); }}
        * {{ return false; }}
        */"#,
        quote_literals(pattern)
    );
    let mut command = Command::new("re2rust");
    command.arg("-").stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().expect("re2rust should be installed");
    child.stdin.take().unwrap().write_all(source.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success(), "re2rust refused {pattern}");
    String::from_utf8(output.stdout).unwrap()
}

/// In re2c's syntax a literal character is quoted.
fn quote_literals(pattern: &str) -> String {
    let (mut quoted, mut chars) = (String::new(), pattern.chars());
    while let Some(c) = chars.next() {
        let mut until = |end| chars.by_ref().take_while(|&c| c != end).collect::<String>();
        quoted += &match c {
            '[' => format!("[{}]", until(']')).replace("[^", r"[^\x00"),
            '{' => format!("{{{}}}", until('}')),
            '(' | ')' | '|' | '?' | '*' | '+' => c.to_string(),
            '\\' => format!("\"{}\"", chars.next().unwrap()),
            _ => format!("\"{c}\""),
        };
    }
    quoted
}
