//! The source of a matcher, for each engine.

use std::io::Write;
use std::process::{Command, Stdio};

pub struct Engine {
    pub name: &'static str,
    /// From a pattern to an expression in `input: &[u8]`.
    pub code: fn(&str) -> String,
}

/// The first `BUDGETED` are the defaults, which the budgets are for.
pub const KLEENE: &[Engine] = &[
    Engine { name: "**Kleene**", code: |p| format!("kleene::dfa!(b{p:?}).is_match_bytes(input)") },
    Engine {
        name: "**Kleene**, text pattern on a `str`",
        code: |p| format!("kleene::dfa!({p:?}).is_match(board::text(input))"),
    },
    Engine {
        name: "**Kleene**, text pattern on bytes",
        code: |p| format!("kleene::dfa!({p:?}).is_match_bytes(input)"),
    },
    Engine {
        name: "**Kleene**, `backend = match`",
        code: |p| format!("kleene::dfa!(b{p:?}, backend = match).is_match_bytes(input)"),
    },
];
pub const BUDGETED: usize = 3;

pub const PEERS: &[Engine] = &[
    Engine { name: "proc-macro-regex, table", code: |p| proc_macro_regex(p, "") },
    Engine { name: "proc-macro-regex, code", code: |p| proc_macro_regex(p, "0") },
    Engine {
        name: "safe-regex",
        code: |p| format!("safe_regex::regex!(br\"{}\").is_match(input)", p.replace('(', "(?:")),
    },
    Engine { name: "logos", code: logos },
    Engine { name: "re2rust", code: re2rust },
];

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
