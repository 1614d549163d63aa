//! The first build of a program with one pattern, its dependencies included.

use kleene_bench::{Options, Table, figure, times};

use crate::scratch::Workspace;

const ROUNDS: usize = 3;

const PROGRAMS: [(&str, &str); 3] = [
    (
        "kleene",
        r#"fn is_match(text: &str) -> bool { kleene::dfa!("[a-z]+@[a-z]+").is_match(text) }"#,
    ),
    (
        "regex",
        r#"fn is_match(text: &str) -> bool { regex::Regex::new("^[a-z]+@[a-z]+$").unwrap().is_match(text) }"#,
    ),
    (
        "logos",
        r#"#[derive(logos::Logos)] enum Token { #[regex("[a-z]+@[a-z]+")] Whole }
        fn is_match(text: &str) -> bool { matches!(<Token as logos::Logos>::lexer(text).next(), Some(Ok(_))) }"#,
    ),
];

const MAIN: &str = "fn main() { println!(\"{}\", std::env::args().any(|text| is_match(&text))) }";

pub fn report(options: &Options) {
    let mut profiles = vec!["dev", "release"];
    profiles.retain(|profile| options.selects("first", profile));
    if profiles.is_empty() {
        return;
    }
    let workspace = Workspace::new();
    let programs = PROGRAMS.map(|(dependency, text)| {
        workspace.add(
            &format!("first-{dependency}"),
            dependency,
            "main.rs",
            &format!("{text}\n{MAIN}"),
        )
    });

    println!("\n## Build cost: seconds of a first `cargo build`\n");
    let (mut table, mut ratios) = (Table::new(["Profile", "kleene", "regex", "logos"]), Vec::new());
    for profile in profiles {
        let mut best = [f64::INFINITY; 3];
        for _ in 0..ROUNDS {
            for (best, program) in best.iter_mut().zip(&programs) {
                *best = best.min(workspace.first_build(profile, program));
            }
        }
        table.push([profile.to_string()].into_iter().chain(best.map(figure)));
        ratios.push((profile, best[0] / best[2]));
    }
    println!("{table}");
    for (profile, ratio) in ratios {
        println!("- The time of logos, `{profile}`: {}", times(ratio));
    }
}
