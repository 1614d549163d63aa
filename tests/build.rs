//! Writes seeded random patterns as macro calls, so that the tests cover emitted code too.

#[path = "oracle/src/accepted.rs"]
mod accepted;
#[path = "oracle/src/choices.rs"]
#[allow(dead_code, reason = "only the tests use a tape")]
mod choices;
#[path = "oracle/src/patterns.rs"]
#[allow(dead_code, reason = "only the tests draw haystacks")]
mod patterns;

use std::fmt::Write;
use std::path::Path;

use accepted::{accepted, with_filler};
use choices::Choices;
use kleene_compiler::HaystackKind;
use kleene_compiler::Scope;

fn main() {
    println!("cargo::rerun-if-changed=oracle/src/accepted.rs");
    println!("cargo::rerun-if-changed=oracle/src/choices.rs");
    println!("cargo::rerun-if-changed=oracle/src/patterns.rs");
    let (choices, mut cases) = (&mut Choices::Seed(1), String::new());
    for index in 0..180 {
        let (pattern, prefix) = match index % 4 {
            0 => (patterns::any(choices, true), ""),
            1 => (patterns::any(choices, false), "b"),
            2 => (patterns::format(choices), ""),
            _ => (patterns::format(choices), "b"),
        };
        let pattern = accepted(&pattern, prefix.is_empty(), Scope::WholeInput);
        // Some formats have thousands of states, which is too much code for a test.
        let backends = [", backend = table", ", backend = match"];
        let backend = backends[usize::from(!pattern.contains("40}"))];
        let calls = ["", backend, ", backend = compact"]
            .map(|option| format!("dfa!({prefix}{pattern:?}{option})"));
        writeln!(cases, "({}, [{}]),", prefix.is_empty(), calls.join(", ")).unwrap();
    }
    write("dfas.rs", &cases);

    let (mut text, mut bytes) = (String::new(), String::new());
    for index in 0..70 {
        let (start, end) = if index % 3 == 1 { ("^", "$") } else { ("", "") };
        let option = match index % 10 {
            9 => ", engine = nfa",
            3 => ", backend = table",
            5 | 8 => ", backend = compact",
            0 | 1 | 4 | 7 => ", backend = match",
            _ => "",
        };
        let last =
            if index % 4 == 0 { patterns::words(choices) } else { patterns::any(choices, true) };
        let pattern = format!("{start}({})({last}){end}", patterns::any(choices, true));
        // With an empty class, the `regex` crate can panic on an offset past the haystack's end.
        let pattern = with_filler(&pattern, true, Scope::Within(HaystackKind::Text), "(?:)");
        writeln!(text, "regex!({pattern:?}{option}),").unwrap();
        let pattern = format!("{start}({})(.*){end}", patterns::for_bytes(choices));
        let pattern = with_filler(&pattern, true, Scope::Within(HaystackKind::Bytes), "(?:)");
        writeln!(bytes, "bytes::regex!({pattern:?}{option}),").unwrap();
    }
    write("regexes.rs", &text);
    write("byte_regexes.rs", &bytes);
    write("lexers.rs", &(0..36).map(|index| lexer(choices, index)).collect::<String>());
}

/// A call of `lexer!`, in `lex/emitted.rs`. The earlier of two rules has the higher priority.
fn lexer(choices: &mut Choices<'_>, index: usize) -> String {
    let is_text = index % 3 != 2;
    let backend = if index % 10 == 9 { "backend = compact" } else { "" };
    let flags = if is_text { "" } else { "(?-u)" };
    let draw = if index < 28 { patterns::rules } else { patterns::rules_with_look_around };
    let scope = Scope::Within(if is_text { HaystackKind::Text } else { HaystackKind::Bytes });
    let rules = draw(choices, is_text).into_iter();
    let rules = rules.map(|rule| accepted(&rule, is_text, scope)).enumerate();
    let rules = rules.map(|(at, rule)| format!("R{at} {:?} {}", format!("{flags}{rule}"), 99 - at));
    format!("lexer!({is_text}, [{backend}], {}),\n", rules.collect::<Vec<_>>().join(", "))
}

fn write(name: &str, items: &str) {
    let out = std::env::var("OUT_DIR").unwrap();
    std::fs::write(Path::new(&out).join(name), format!("&[\n{items}]")).unwrap();
}
