//! Writes seeded random patterns as macro calls, and tells the linker how to start each board.

#[path = "../../tests/oracle/src/accepted.rs"]
mod accepted;
#[path = "../../tests/oracle/src/choices.rs"]
#[allow(dead_code, reason = "only the main suite uses a tape")]
mod choices;
#[path = "../../tests/oracle/src/patterns.rs"]
#[allow(dead_code, reason = "only the main suite draws searches")]
mod patterns;

use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

use accepted::accepted;
use choices::Choices;
use kleene_compiler::Scope;

const DRAWN_PATTERNS: usize = 48;

fn main() {
    let choices = &mut Choices::Seed(7);
    let mut calls = String::new();
    for index in 0..DRAWN_PATTERNS {
        let (pattern, prefix) = match index % 4 {
            0 => (patterns::any(choices, true), ""),
            1 => (patterns::any(choices, false), "b"),
            2 => (patterns::format(choices), ""),
            _ => (patterns::format(choices), "b"),
        };
        let pattern = accepted(&pattern, prefix.is_empty(), Scope::WholeInput);
        writeln!(calls, "dfa!({prefix}{pattern:?}),").unwrap();
        // Some formats have thousands of states, which is too much code for a test.
        if !pattern.contains("40}") {
            writeln!(calls, "dfa!({prefix}{pattern:?}, backend = match),").unwrap();
        }
    }
    let out = env::var("OUT_DIR").unwrap();
    fs::write(Path::new(&out).join("dfas.rs"), format!("&[\n{calls}]")).unwrap();

    let boards = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/boards");
    println!("cargo::rerun-if-changed={}", boards.display());
    match env::var("CARGO_CFG_TARGET_ARCH").unwrap().as_str() {
        "avr" => println!("cargo::rustc-link-arg-bins={}/avr.s", boards.display()),
        "riscv32" => println!("cargo::rustc-link-arg-bins=-T{}/riscv.x", boards.display()),
        _ => {}
    }
}
