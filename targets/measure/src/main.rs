//! Prints flash, instructions and stack on Cortex-M as Markdown, and fails if a size is over its
//! budget. With `--peers` it adds the peers, a build without LTO, and the Cortex-M0.

mod engines;
mod image;
mod qemu;
mod rows;

use std::process::ExitCode;

use engines::{BUDGETED, Engine, KLEENE, PEER_DEPENDENCIES, PEERS};
use image::{CORTEX_M0, CORTEX_M3, Target};
use rows::{FIND_WITH_GROUPS, FIND_WITHOUT_GROUPS, ROWS};

/// A size, and the most that it may be.
struct Budgeted {
    name: String,
    flash: u32,
    budget: u32,
}

fn main() -> ExitCode {
    let is_full = std::env::args().any(|argument| argument == "--peers");
    let peers = if is_full { PEERS } else { &[] };
    let mut sizes = cases(CORTEX_M3, true);
    sizes.push(unused_groups(&sizes));
    sizes.extend(rows(peers, CORTEX_M3, true));
    if is_full {
        for (peers, target, lto) in [(&[][..], CORTEX_M3, false), (peers, CORTEX_M0, true)] {
            cases(target, lto);
            rows(peers, target, lto);
        }
    }
    sizes.retain(|size| size.flash > size.budget);
    for Budgeted { name, flash, budget } in &sizes {
        eprintln!("over budget: {name} takes {flash} bytes, and may take {budget}");
    }
    if sizes.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// A search whose groups are never read, with the size of one that has none as its budget.
fn unused_groups(cases: &[Budgeted]) -> Budgeted {
    let [flash, budget] = [FIND_WITH_GROUPS, FIND_WITHOUT_GROUPS]
        .map(|name| cases.iter().find(|case| case.name == name).expect("it is a case").flash);
    Budgeted { name: "a search that never asks for its groups".into(), flash, budget }
}

/// Each engine on each pattern.
fn rows(peers: &[Engine], target: Target, lto: bool) -> Vec<Budgeted> {
    let engines: Vec<&Engine> = KLEENE.iter().chain(peers).collect();
    let cells = || engines.iter().flat_map(|engine| ROWS.iter().map(move |row| (engine, row)));
    let matchers: Vec<String> = cells().map(|(engine, row)| (engine.code)(row.pattern)).collect();
    let dependencies = if peers.is_empty() { "" } else { PEER_DEPENDENCIES };
    let images = image::build(&matchers, dependencies, target, lto);
    let costs: Vec<_> =
        cells().zip(&images).map(|((_, row), image)| qemu::run(image, row.words)).collect();

    let print = |title: &str, cell: &dyn Fn(usize) -> String| {
        header(&format!("{title}, {}", describe(target, lto)), ROWS.iter().map(|row| row.name));
        for (index, engine) in engines.iter().enumerate() {
            line(engine.name, (index * ROWS.len()..).take(ROWS.len()).map(cell));
        }
    };
    print("Flash", &|at| images[at].flash.to_string());
    print("Instructions a byte", &|at| format!("{:.1}", costs[at].per_byte));
    print("Stack", &|at| costs[at].stack.to_string());

    let defaults = cells().zip(&images).take(BUDGETED * ROWS.len());
    let sizes = defaults.map(|((engine, row), image)| Budgeted {
        name: format!("{} ({})", row.name, engine.name),
        flash: image.flash,
        budget: row.budget,
    });
    sizes.collect()
}

fn cases(target: Target, lto: bool) -> Vec<Budgeted> {
    let cases = rows::cases();
    let matchers: Vec<String> = cases.iter().map(|case| case.code.clone()).collect();
    let images = image::build(&matchers, "", target, lto);
    header(&describe(target, lto), ["Flash", "Instructions a byte", "Stack"]);
    let sizes = cases.iter().zip(&images).map(|(case, image)| {
        let cost = qemu::run(image, case.words);
        let per_byte = format!("{:.1}", cost.per_byte);
        line(case.name, [image.flash.to_string(), per_byte, cost.stack.to_string()]);
        Budgeted { name: case.name.into(), flash: image.flash, budget: case.budget }
    });
    sizes.collect()
}

fn describe(target: Target, lto: bool) -> String {
    let architecture = target.triple.trim_end_matches("-none-eabi");
    format!("{architecture}{}", if lto { "" } else { ", no LTO" })
}

fn header(title: &str, columns: impl IntoIterator<Item = &'static str>) {
    let columns: Vec<&str> = columns.into_iter().collect();
    println!("\n| {title} | {} |\n|---|{}", columns.join(" | "), "--:|".repeat(columns.len()));
}

fn line(name: &str, cells: impl IntoIterator<Item = String>) {
    println!("| {name} | {} |", cells.into_iter().collect::<Vec<_>>().join(" | "));
}
