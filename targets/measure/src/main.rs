//! Prints flash, instructions and stack on Cortex-M as Markdown, and fails if a figure is over its
//! budget. With `--peers` it adds the peers, and measures everything on each target. Other arguments
//! choose among the [`SECTIONS`].

mod cases;
mod engines;
mod image;
mod lexers;
mod parsers;
mod protocols;
mod qemu;
mod rows;

use std::process::ExitCode;

use cases::{Case, FIND_WITH_GROUPS, FIND_WITHOUT_GROUPS};
use engines::{DEFAULT, Engine, KLEENE, OTHER_BACKENDS, PEER_DEPENDENCIES, PEERS};
use image::{CORTEX_M0, CORTEX_M3, Target, WITHOUT_LTO};
use parsers::Library;
use protocols::Protocol;
use qemu::Cost;
use rows::ROWS;

/// A sentence for each figure that is not as it should be.
type Faults = Vec<String>;

/// It prints its tables, and adds its faults. The flag is `--peers`.
type Section = fn(bool, &mut Faults);

const SECTIONS: [(&str, Section); 5] = [
    ("streams", streams),
    ("cases", other_cases),
    ("engines", engines),
    ("protocols", protocols),
    ("lexers", lexers),
];

fn main() -> ExitCode {
    let (flags, names): (Vec<_>, Vec<_>) = std::env::args().skip(1).partition(|it| it == "--peers");
    let mut faults = Faults::new();
    for name in names.iter().filter(|name| SECTIONS.iter().all(|it| it.0 != *name)) {
        faults.push(format!("there is no section `{name}`"));
    }
    for (name, section) in SECTIONS {
        if names.is_empty() || names.iter().any(|it| it == name) {
            section(!flags.is_empty(), &mut faults);
        }
    }
    faults.iter().for_each(|fault| eprintln!("{fault}"));
    if faults.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn streams(_: bool, faults: &mut Faults) {
    for target in [CORTEX_M3, WITHOUT_LTO, CORTEX_M0] {
        check_cases(&measure_cases(cases::byte_at_a_time(target), target), target, faults);
    }
    check_cases(&measure_cases(cases::protocol_streams(), CORTEX_M3), CORTEX_M3, faults);
}

fn other_cases(is_full: bool, faults: &mut Faults) {
    let all = || [cases::patterns(), cases::searches_and_types()].into_iter().flatten().collect();
    let cases = measure_cases(all(), CORTEX_M3);
    check_cases(&cases, CORTEX_M3, faults);
    check_unused_groups(&cases, faults);
    if is_full {
        measure_cases(all(), WITHOUT_LTO);
        measure_cases(all(), CORTEX_M0);
    }
}

fn engines(is_full: bool, faults: &mut Faults) {
    let peers = if is_full { PEERS } else { &[] };
    let engines = measure_engines(peers, CORTEX_M3);
    check_engines(&engines, faults);
    check_default(&engines, faults);
    if is_full {
        measure_engines(&[], WITHOUT_LTO);
        measure_engines(peers, CORTEX_M0);
    }
}

fn protocols(is_full: bool, faults: &mut Faults) {
    let mut protocols = protocols::protocols();
    let costs = measure_protocols(&protocols, Library::Kleene, CORTEX_M3);
    for (protocol, cost) in protocols.iter().zip(costs) {
        check_flash(protocol.name, cost.flash, protocol.flash, faults);
        if cost.per_word > protocol.per_line || cost.stack > protocol.stack {
            faults
                .push(format!("{} takes too many instructions, or too much stack", protocol.name));
        }
    }
    if !is_full {
        return;
    }
    // With so many messages, nom takes more stack than the board can measure.
    protocols.retain(|protocol| protocol.messages.len() < 100);
    for library in [Library::Nom, Library::Winnow] {
        measure_protocols(&protocols, library, CORTEX_M3);
    }
    for library in [Library::Kleene, Library::Nom, Library::Winnow] {
        measure_protocols(&protocols, library, CORTEX_M0);
    }
    let agreements: Vec<String> = protocols.iter().map(parsers::agreement).collect();
    for (image, protocol) in
        image::build(&agreements, parsers::PEER_DEPENDENCIES, CORTEX_M3).iter().zip(&protocols)
    {
        qemu::run(image, &protocol.lines);
    }
}

fn measure_protocols(protocols: &[Protocol], library: Library, target: Target) -> Vec<Cost> {
    let matchers: Vec<String> = protocols.iter().map(|it| parsers::parse(it, library)).collect();
    let dependencies = if library == Library::Kleene { "" } else { parsers::PEER_DEPENDENCIES };
    let images = image::build(&matchers, dependencies, target);
    header(
        &format!("{}, {}", library.name(), target.name),
        ["Flash", "Instructions a line", "Stack"],
    );
    let measure = |(protocol, image): (&Protocol, _)| {
        let cost = qemu::run(image, &protocol.lines);
        line(
            protocol.name,
            [cost.flash.to_string(), format!("{:.0}", cost.per_word), cost.stack.to_string()],
        );
        cost
    };
    protocols.iter().zip(&images).map(measure).collect()
}

fn lexers(is_full: bool, faults: &mut Faults) {
    check_cases(&measure_cases(lexers::cases(), CORTEX_M3), CORTEX_M3, faults);
    if is_full {
        measure_logos();
    }
}

/// The same lexers in both forms of logos.
fn measure_logos() {
    for (name, features) in [("logos", ""), ("logos, state machine", r#""state_machine_codegen""#)]
    {
        let dependency = format!(
            r#"logos = {{ version = "0.16.2", default-features = false, features = ["export_derive", {features}] }}"#
        );
        measure_with(lexers::logos_cases(), &dependency, Target { name, ..CORTEX_M3 });
    }
}

fn measure_cases(cases: Vec<Case>, target: Target) -> Vec<(Case, Cost)> {
    measure_with(cases, "", target)
}

fn measure_with(cases: Vec<Case>, dependencies: &str, target: Target) -> Vec<(Case, Cost)> {
    let matchers: Vec<String> = cases.iter().map(|case| case.code.clone()).collect();
    let images = image::build(&matchers, dependencies, target);
    header(target.name, ["Flash", "Instructions a byte", "Stack"]);
    let measure = |(case, image): (Case, _)| {
        let cost = qemu::run(image, case.words);
        let per_byte = format!("{:.1}", cost.per_byte);
        line(case.name, [cost.flash.to_string(), per_byte, cost.stack.to_string()]);
        (case, cost)
    };
    cases.into_iter().zip(&images).map(measure).collect()
}

/// Each engine, with its cost on each row.
fn measure_engines(peers: &'static [Engine], target: Target) -> Vec<(&'static Engine, Vec<Cost>)> {
    let engines = || KLEENE.iter().chain(peers);
    let matchers: Vec<String> =
        engines().flat_map(|engine| ROWS.iter().map(|row| (engine.code)(row.pattern))).collect();
    let dependencies = if peers.is_empty() { "" } else { PEER_DEPENDENCIES };
    let images = image::build(&matchers, dependencies, target);
    let costs = images.chunks(ROWS.len()).map(|images| {
        images.iter().zip(ROWS).map(|(image, row)| qemu::run(image, row.words)).collect()
    });
    let engines: Vec<(&Engine, Vec<Cost>)> = engines().zip(costs).collect();

    let print = |title: &str, decimals: usize, figure: fn(&Cost) -> f64| {
        let names = ROWS.iter().map(|row| row.name).chain(["mean"]);
        header(&format!("{title}, {}", target.name), names);
        for (engine, costs) in &engines {
            let figures = costs.iter().map(figure).chain([geometric_mean(costs, figure)]);
            line(engine.name, figures.map(|figure| format!("{figure:.decimals$}")));
        }
    };
    print("Flash", 0, |cost| cost.flash.into());
    print("Instructions a byte", 1, |cost| cost.per_byte);
    print("Stack", 0, |cost| cost.stack as f64);
    engines
}

fn geometric_mean(costs: &[Cost], figure: fn(&Cost) -> f64) -> f64 {
    costs.iter().map(figure).product::<f64>().powf(1.0 / costs.len() as f64)
}

fn check_flash(name: &str, flash: u32, budget: u32, faults: &mut Faults) {
    if flash > budget {
        faults.push(format!("{name} takes {flash} bytes, and may take {budget}"));
    }
}

fn check_speed(name: &str, per_byte: f64, budget: f64, faults: &mut Faults) {
    if per_byte > budget {
        faults
            .push(format!("{name} takes {per_byte:.1} instructions a byte, and may take {budget}"));
    }
}

fn check_cases(cases: &[(Case, Cost)], target: Target, faults: &mut Faults) {
    for (case, cost) in cases {
        let name = format!("{} ({})", case.name, target.name);
        check_flash(&name, cost.flash, case.flash, faults);
        check_speed(&name, cost.per_byte, case.per_byte, faults);
    }
}

/// A search whose groups are never read must be as small as one that has none.
fn check_unused_groups(cases: &[(Case, Cost)], faults: &mut Faults) {
    let [flash, budget] = [FIND_WITH_GROUPS, FIND_WITHOUT_GROUPS].map(|name| {
        cases.iter().find(|(case, _)| case.name == name).expect("it is a case").1.flash
    });
    check_flash("a search that never asks for its groups", flash, budget, faults);
}

fn check_engines(engines: &[(&Engine, Vec<Cost>)], faults: &mut Faults) {
    for (engine, costs) in engines {
        let Some(budget) = &engine.budget else { continue };
        for (row, cost) in ROWS.iter().zip(costs) {
            let name = format!("{} ({})", row.name, engine.name);
            check_flash(&name, cost.flash, (budget.flash)(row), faults);
        }
        let mean = geometric_mean(costs, |cost| cost.per_byte);
        check_speed(engine.name, mean, budget.per_byte, faults);
    }
}

/// No other back end may be both smaller and quicker than the default.
fn check_default(engines: &[(&Engine, Vec<Cost>)], faults: &mut Faults) {
    let costs = |name| &engines.iter().find(|(it, _)| it.name == name).expect("it is an engine").1;
    for backend in OTHER_BACKENDS {
        for ((row, default), other) in ROWS.iter().zip(costs(DEFAULT)).zip(costs(backend)) {
            if other.flash < default.flash && other.per_byte < default.per_byte {
                faults.push(format!("{backend} is both smaller and quicker on the {}", row.name));
            }
        }
    }
}

fn header(title: &str, columns: impl IntoIterator<Item = &'static str>) {
    let columns: Vec<&str> = columns.into_iter().collect();
    println!("\n| {title} | {} |\n|---|{}", columns.join(" | "), "--:|".repeat(columns.len()));
}

fn line(name: &str, cells: impl IntoIterator<Item = String>) {
    println!("| {name} | {} |", cells.into_iter().collect::<Vec<_>>().join(" | "));
}
