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
use kleene_compiler::plan::variants::{VariantOptions, compile_variants};
use kleene_compiler::plan::watch::compile_watch;
use kleene_compiler::plan::whole::Backend;
use kleene_compiler::{
    Arena, EdgeList, Expression, HaystackKind, Limit, Limits, Pattern, PatternId, Scope, Target,
    Term, check_assertions,
};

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
    write("enums.rs", &(0..40).map(|index| drawn_enum(choices, index)).collect::<String>());
    write("watches.rs", &(0..45).map(|index| watch(choices, index)).collect::<String>());
}

/// Up to four patterns that `is_taken` accepts as a list, and that have no mistaken assertion.
fn draw_list(
    choices: &mut Choices<'_>,
    is_text: bool,
    draw: fn(&mut Choices<'_>, bool) -> String,
    is_taken: impl Fn(&Expression) -> bool,
) -> Vec<Pattern> {
    loop {
        let new = |text: String| {
            if is_text { Pattern::text(&text) } else { Pattern::bytes(text.as_bytes()) }
        };
        let patterns: Vec<_> =
            (0..=choices.below(4)).map(|_| new(draw(choices, is_text))).collect();
        let terms =
            (0..patterns.len()).map(|id| Term::Operand(EdgeList::single(PatternId(id)))).collect();
        let expression = Expression { patterns, terms, fragments: Vec::new() };
        if is_taken(&expression) {
            return expression.patterns;
        }
    }
}

/// Low limits keep the code of the tests small.
fn low_limits() -> Limits {
    Limits::default().with(Limit::Work, 300_000)
}

/// A call of `check!` or `check_bytes!`, in `types/oracle.rs`.
fn drawn_enum(choices: &mut Choices<'_>, index: usize) -> String {
    let (is_text, options) =
        (index % 3 != 2, VariantOptions { limits: low_limits(), ..VariantOptions::default() });
    let groups = |expression: &Expression| {
        check_assertions(expression, Scope::WholeInput, Limits::default()).ok()?;
        let arena = Arena::new();
        let plan = compile_variants(expression, &[], options, &arena).ok()?;
        if plan.variants.iter().flatten().any(|group| group.is_repeated) {
            return None;
        }
        // The enum's lifetime needs a field.
        Some(plan.variants.iter().map(Vec::len).collect::<Vec<_>>())
            .filter(|it| it.iter().any(|&count| count > 0))
    };
    let counts = std::cell::RefCell::new(None);
    let patterns = draw_list(choices, is_text, patterns::message, |it| {
        counts.replace(groups(it));
        counts.borrow().is_some()
    });
    let (name, prefix) = if is_text { ("check", "") } else { ("check_bytes", "b") };
    let variants = patterns.iter().zip(counts.into_inner().unwrap()).enumerate().map(
        |(at, (pattern, count))| {
            let fields: Vec<_> = (0..count).map(|field| format!("f{field}")).collect();
            format!("V{at}({}) = {prefix}{:?},", fields.join(" "), pattern.text)
        },
    );
    let option = if index % 2 == 0 { "[backend = compact]" } else { "" };
    format!("{name}!({option} {}),\n", variants.collect::<String>())
}

/// Whether the patterns are text, the patterns, and their `Watch`.
fn watch(choices: &mut Choices<'_>, index: usize) -> String {
    let is_text = index % 4 != 3;
    let patterns = draw_list(choices, is_text, patterns::awaited, |it| {
        let arena = Arena::new();
        check_assertions(it, Scope::Within(HaystackKind::Bytes), Limits::default()).is_ok()
            && compile_watch(it, Target::Hosted, Backend::Table, low_limits(), &arena).is_ok()
    });
    let prefix = if is_text { "" } else { "b" };
    let texts: Vec<_> = patterns.iter().map(|pattern| &pattern.text).collect();
    let literals: String = texts.iter().map(|text| format!("{prefix}{text:?}, ")).collect();
    let option = ["", "backend = compact", "backend = match", "", "backend = table"][index % 5];
    format!("({is_text}, &{texts:?}, watch![{literals}{option}]),\n")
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
