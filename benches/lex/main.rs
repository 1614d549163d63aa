//! Lexers: `#[derive(Lex)]` beside both forms of logos, in speed and in build time.
//!
//! logos chooses its form with a Cargo feature, so one program cannot hold both. This builds scratch
//! programs, offline, under the target directory, with Cargo's default profiles. In each, the source
//! of a lexer is that in `lexers/`, renamed for logos.

mod inputs;
#[path = "../common/logos.rs"]
mod logos;
#[path = "../programs/program.rs"]
#[allow(dead_code, reason = "memory is not measured here")]
mod program;

use std::path::Path;
use std::process::Command;

use kleene_bench::{Options, Ratios, Rng, Table, figure, times};

use inputs::Layout;
use logos::to_logos;
use program::{Profile, Program};

const LEXERS: [(&str, &str); 3] = [
    ("json", include_str!("lexers/json.rs")),
    ("veryl", include_str!("lexers/veryl.rs")),
    ("language", include_str!("lexers/language.rs")),
];

/// The name of each form's program, and its dependency.
const FORMS: [(&str, &str); 2] = [
    ("tail_calls", r#"logos = "*""#),
    ("state_machine", r#"logos = { version = "*", features = ["state_machine_codegen"] }"#),
];

const BUILD_ROUNDS: usize = 3;

struct Row {
    name: &'static str,
    lexer: &'static str,
    input: String,
}

fn main() {
    let Some(options) = Options::from_args() else { return };
    options.report_groups(rows(), |row| row.name, speed);
    if options.selects("build", "") {
        build_times();
    }
}

fn rows() -> [Vec<Row>; 2] {
    let seeded = |name, lexer, input: fn(&mut Rng) -> String| Row {
        name,
        lexer,
        input: input(&mut Rng::for_row(name)),
    };
    let read = |name, lexer, file| {
        let folder = Path::new(option_env!("KLEENE_DATA_FOUND")?);
        Some(Row { name, lexer, input: std::fs::read_to_string(folder.join(file)).ok()? })
    };
    let core = [
        Some(seeded("JSON", "json", |rng| inputs::json(rng, Layout::Indented))),
        read("Veryl", "veryl", "rebar/05-lexer-veryl-single.txt"),
        Some(seeded("language", "language", |rng| inputs::program(rng, 8))),
    ];
    let extra = [
        Some(seeded("JSON, minified", "json", |rng| inputs::json(rng, Layout::Minified))),
        Some(seeded("language, no ASCII names", "language", |rng| inputs::program(rng, 1))),
        read("language, on Python", "language", "haystacks/python-library.txt"),
        read("Veryl, on a log", "veryl", "haystacks/unstructured-to-json.log"),
    ];
    [core.into_iter().flatten().collect(), extra.into_iter().flatten().collect()]
}

fn speed(group: &str, rows: Vec<Row>) {
    let [tail_calls, state_machine] = FORMS.map(|form| race(form, &rows));
    let mut table =
        Table::new(["Row", "Kleene", "logos", "logos, state machine", "vs the quicker"]);
    let mut ratios = Ratios::default();
    for (index, row) in rows.iter().enumerate() {
        let races = [tail_calls[index], state_machine[index]];
        let rate = |seconds: f64| figure(row.input.len() as f64 / seconds / 1e6);
        // Each ratio is from one process.
        let ratio = f64::min(races[0].1 / races[0].0, races[1].1 / races[1].0);
        ratios.push(row.name, ratio);
        let ours = rate(races[0].0.max(races[1].0));
        table.push([row.name.into(), ours, rate(races[0].1), rate(races[1].1), times(ratio)]);
    }
    println!("\n## Lexers, {group} rows: MB/s\n\n{table}");
    println!("- Geometric mean: {}", times(ratios.mean()));
}

/// For each row, Kleene's seconds and those of this form of logos.
fn race((name, dependency): (&str, &str), rows: &[Row]) -> Vec<(f64, f64)> {
    let program = Program::with_dependency(&format!("lex_{name}"), dependency);
    let modules =
        LEXERS.map(|(lexer, source)| format!("pub mod {lexer} {{\n{source}}}\n")).concat();
    let modules = format!("#![allow(dead_code)]\n{modules}");
    program.write("src/ours.rs", &modules);
    program.write("src/theirs.rs", &to_logos(&modules));
    program.write("src/main.rs", include_str!("race.rs"));
    program.build(Profile::Release);

    let mut command = Command::new(program.executable(Profile::Release));
    for Row { name, lexer, input } in rows {
        program.write(name, input);
        command.arg(format!("{lexer}={}", program.path(name).display()));
    }
    let output = command.output().expect("starting the race");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let seconds = |line: &str| {
        let (ours, theirs) = line.split_once(' ')?;
        Some((ours.parse().ok()?, theirs.parse().ok()?))
    };
    let lines = String::from_utf8_lossy(&output.stdout);
    lines.lines().map(|line| seconds(line).expect("two times")).collect()
}

/// The CPU time of a program with one lexer, less that of a program with none.
fn build_times() {
    const MAIN: &str = "fn main() {
        let text = std::hint::black_box(\"\");
        kleene::lex::Lexer::<Token>::new(text).for_each(|token| drop(std::hint::black_box(token)));
    }";
    let [tail_calls, state_machine] = FORMS
        .map(|(name, dependency)| Program::with_dependency(&format!("cost_{name}"), dependency));
    let mut table =
        Table::new(["Lexer", "Kleene", "logos", "logos, state machine", "vs the quicker"]);
    for profile in [Profile::Debug, Profile::Release] {
        let empty = fresh_build(&tail_calls, "fn main() {}", profile);
        for (lexer, source) in LEXERS {
            let source = format!("#![allow(dead_code)]\n{source}{MAIN}");
            let ours = fresh_build(&tail_calls, &source, profile) - empty;
            let [first, second] = [&tail_calls, &state_machine]
                .map(|program| fresh_build(program, &to_logos(&source), profile) - empty);
            let [ours_ms, first_ms, second_ms] = [ours, first, second].map(|it| figure(it * 1e3));
            let name = format!("{lexer}, {}", profile.name());
            table.push([name, ours_ms, first_ms, second_ms, times(first.min(second) / ours)]);
        }
    }
    println!("\n## Lexers: milliseconds of CPU time to build one\n\n{table}");
}

/// The best time to build `source` from nothing but its dependencies.
fn fresh_build(program: &Program, source: &str, profile: Profile) -> f64 {
    let round = |_| {
        program.write("src/main.rs", source);
        program::forget_increments();
        program.build(profile)
    };
    (0..BUILD_ROUNDS).map(round).fold(f64::INFINITY, f64::min)
}
