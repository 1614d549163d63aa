//! What a pattern costs to build and to store: a program's figure, less that of a program with no
//! pattern, over the number of patterns. So the runtime's shared code is counted too.

use std::fmt::Write;
use std::fs;

use kleene_bench::{Options, Table, figure, times};

use crate::program::{Profile, Program, usage};

const ROUNDS: usize = 2;
const MACROS: [&str; 3] = ["kleene::regex", "kleene::dfa", "regex::regex"];
const SET: &str = "kleene::regex_set";

struct Cost {
    release_seconds: f64,
    rebuild_seconds: f64,
    bytes: f64,
}

pub fn report(options: &Options, patterns: &[String]) {
    let selected = |group| MACROS.into_iter().filter(move |name| options.selects(group, name));
    if selected("cost").chain(selected("growth")).next().is_none()
        && !options.selects("growth", SET)
    {
        return;
    }
    let empty = measure(&source("", &[]));

    let mut table = Table::new(["Macro", "release build, ms", "debug rebuild, ms", "binary, KB"]);
    for name in selected("cost") {
        let cost = measure(&source(name, patterns));
        let each = |all: f64, empty: f64| (all - empty) / patterns.len() as f64;
        table.push([
            format!("`{name}!`"),
            figure(each(cost.release_seconds, empty.release_seconds) * 1e3),
            figure(each(cost.rebuild_seconds, empty.rebuild_seconds) * 1e3),
            figure(each(cost.bytes, empty.bytes) / 1e3),
        ]);
    }
    println!("\n## Real programs: the cost of each of {} patterns\n\n{table}", patterns.len());

    let mut table = Table::new(["Macro", "100 patterns, s", "1,000 patterns, s", "growth"]);
    for name in selected("growth").filter(|name| name.starts_with("kleene")) {
        let [few, many] = [1, 10].map(|copies| {
            let source = source(name, &distinct_copies(patterns, copies));
            release_build(&Program::new("cost"), &source) - empty.release_seconds
        });
        table.push([format!("`{name}!`"), figure(few), figure(many), times(many / few)]);
    }
    if options.selects("growth", SET) {
        let [few, many] = [1, 10].map(|copies| {
            let source = source_of_set(&distinct_copies(patterns, copies));
            release_build(&Program::new("cost"), &source) - empty.release_seconds
        });
        table.push([format!("`{SET}!`"), figure(few), figure(many), times(many / few)]);
    }
    println!("## Real programs: CPU time of a release build\n\n{table}");
    println!("- The most memory that a build held: {:.0} MB", usage().peak_megabytes);
}

/// 100 of the patterns, so many times over. Each copy ends in a different optional literal, so that
/// no two have the same tables.
fn distinct_copies(patterns: &[String], copies: usize) -> Vec<String> {
    let sample = (0..100).map(|index| &patterns[index * patterns.len() / 100]);
    let copy = |number: usize| {
        // The line break ends a comment, in a pattern that may have them.
        sample.clone().map(move |pattern| format!("(?:{pattern}(?x)\n)(?:~{number})?"))
    };
    (0..copies).flat_map(copy).collect()
}

/// A program with a function for each pattern, which asks for the groups where there are any.
fn source(name: &str, patterns: &[String]) -> String {
    let mut source = String::new();
    for (index, pattern) in patterns.iter().enumerate() {
        let has_groups = regex::Regex::new(pattern).expect("a valid pattern").captures_len() > 1;
        let call = if has_groups && name != "kleene::dfa" {
            "captures(text).and_then(|groups| groups.get(1)).map_or(0, |group| group.len())"
        } else {
            "is_match(text).into()"
        };
        let _ =
            writeln!(source, "fn f{index}(text: &str) -> usize {{ {name}!({pattern:?}).{call} }}");
    }
    let names: Vec<String> = (0..patterns.len()).map(|index| format!("f{index}")).collect();
    let _ = writeln!(source, "static ALL: &[fn(&str) -> usize] = &[{}];", names.join(", "));
    source
        + r#"fn main() {
        for text in std::env::args() {
            println!("{}", std::hint::black_box(ALL).iter().map(|f| f(&text)).sum::<usize>());
        }
    "#
}

/// A program with all the patterns in one set.
fn source_of_set(patterns: &[String]) -> String {
    format!(
        r#"static SET: &kleene::RegexSet = {SET}!{patterns:?};
        fn main() {{
            for text in std::env::args() {{
                println!("{{:?}} {{:?}}", SET.matches(&text), SET.find(&text));
            }}
        "#
    )
}

/// `source` ends inside `main`, where each round makes its edit.
fn edit(program: &Program, source: &str, round: usize) {
    program.write("src/main.rs", &format!("{source}println!(\"{round}\"); }}\n"));
}

fn release_build(program: &Program, source: &str) -> f64 {
    let build = |round| {
        edit(program, source, round);
        program.build(Profile::Release)
    };
    (0..ROUNDS).map(build).fold(f64::NAN, f64::min)
}

fn measure(source: &str) -> Cost {
    let program = Program::new("cost");
    let release_seconds = release_build(&program, source);
    let executable = fs::metadata(program.executable(Profile::Release)).expect("an executable");
    let rebuild = |round| {
        edit(&program, source, round);
        program.build(Profile::Debug)
    };
    // The first build fills the incremental cache.
    rebuild(0);
    let rebuild_seconds = (1..=ROUNDS).map(rebuild).fold(f64::NAN, f64::min);
    Cost { release_seconds, rebuild_seconds, bytes: executable.len() as f64 }
}
