//! Short lines: half are words of the pattern, and half are English.

use std::fmt::Write;
use std::process::Command;

use kleene_bench::{Options, Rng, Table, figure, times};

use crate::program::{Profile, Program};
use crate::words::Words;

/// The lines of each kind.
const LINES: usize = 300;
const METHODS: [&str; 2] = ["is_match", "captures"];

/// One pattern's nanoseconds a line, for each method: ours, and those of `regex`.
struct Row<'a> {
    pattern: &'a str,
    times: [[f64; 2]; 2],
}

impl Row<'_> {
    fn ratio(&self, method: usize) -> f64 {
        let [ours, regex] = self.times[method];
        regex / ours
    }
}

pub fn report(options: &Options, patterns: &[String], english: &str) {
    let program = Program::new("speed");
    let mut macros = String::from("[\n");
    for pattern in patterns {
        let _ = writeln!(macros, "kleene::regex!({pattern:?}),");
    }
    program.write("src/patterns.rs", &(macros + "]"));
    program.write("src/main.rs", include_str!("race.rs"));
    // The lines may hold any ASCII character, so they are separated by two that are not ASCII.
    let inputs: Vec<String> = patterns.iter().map(|p| lines(p, english).join("¦")).collect();
    program.write("inputs.txt", &inputs.join("§"));

    for profile in [Profile::Release, Profile::Debug] {
        if options.selects("speed", profile.name()) {
            println!("\n## Real programs: ns a line, in a {} build\n", profile.name());
            print_rows(&race(&program, profile, patterns), options.has_flag("--all"));
        }
    }
}

fn lines(pattern: &str, english: &str) -> Vec<String> {
    let rng = &mut Rng::for_row(pattern);
    let english: Vec<&str> = english.lines().collect();
    let words = Words::new(pattern);
    let mut lines: Vec<String> = (0..LINES).map(|_| words.draw(rng)).collect();
    lines.extend((0..LINES).map(|_| rng.pick(&english).to_string()));
    for index in 1..lines.len() {
        lines.swap(index, rng.number(0..=index));
    }
    lines
}

fn race<'a>(program: &Program, profile: Profile, patterns: &'a [String]) -> Vec<Row<'a>> {
    program.build(profile);
    let output = Command::new(program.executable(profile)).arg(program.path("inputs.txt")).output();
    let output = output.expect("starting the race");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let row = |(line, pattern): (&str, &'a String)| {
        let mut numbers = line.split(' ').map(|number| number.parse().expect("a time"));
        Row { pattern, times: METHODS.map(|_| [(); 2].map(|()| numbers.next().expect("a time"))) }
    };
    String::from_utf8_lossy(&output.stdout).lines().zip(patterns).map(row).collect()
}

/// Prints the summary and, unless `all` are wanted, only the weakest rows.
fn print_rows(rows: &[Row<'_>], all: bool) {
    let mut order: Vec<&Row<'_>> = rows.iter().collect();
    let weakest = |row: &Row<'_>| row.ratio(0).min(row.ratio(1));
    order.sort_by(|a, b| weakest(a).total_cmp(&weakest(b)));
    let mut table =
        Table::new(["Pattern", "is_match", "regex", "vs regex", "captures", "regex", "vs regex"]);
    for row in order.into_iter().take(if all { rows.len() } else { 5 }) {
        let words: Vec<&str> = row.pattern.split_whitespace().collect();
        let mut cells = vec![format!("`{:.50}`", words.join(" "))];
        for (method, [ours, regex]) in row.times.into_iter().enumerate() {
            cells.extend([figure(ours), figure(regex), times(row.ratio(method))]);
        }
        table.push(cells);
    }
    println!("{table}");
    for (method, name) in METHODS.into_iter().enumerate() {
        let ratios = || rows.iter().map(|row| row.ratio(method));
        let mean = (ratios().map(f64::ln).sum::<f64>() / rows.len() as f64).exp();
        let lowest = ratios().fold(f64::INFINITY, f64::min);
        println!("- `{name}` against `regex`: {}, lowest {}", times(mean), times(lowest));
    }
}
