//! Building a firmware for each matcher, and weighing it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// A processor, the board with which QEMU emulates it, and how its firmware is built.
#[derive(Clone, Copy, PartialEq)]
pub struct Target {
    pub name: &'static str,
    pub triple: &'static str,
    pub board: &'static str,
    /// Without LTO the codegen units are Cargo's default too, as in a profile that nobody has tuned.
    pub has_lto: bool,
}

pub const CORTEX_M0: Target =
    Target { name: "Cortex-M0", triple: "thumbv6m-none-eabi", board: "microbit", has_lto: true };
pub const CORTEX_M3: Target =
    Target { name: "Cortex-M3", triple: "thumbv7m-none-eabi", board: "lm3s6965evb", has_lto: true };
pub const WITHOUT_LTO: Target = Target { name: "Cortex-M3, no LTO", has_lto: false, ..CORTEX_M3 };

pub struct Image {
    pub path: PathBuf,
    pub target: Target,
    /// Bytes above the same firmware with an empty matcher.
    pub flash: u32,
}

pub fn build(matchers: &[String], dependencies: &str, target: Target) -> Vec<Image> {
    let targets = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let out = std::env::var_os("CARGO_TARGET_DIR").map_or(targets.join("target"), PathBuf::from);
    let package = out.join("images");
    let lto = target.has_lto;
    let units = if lto { 1 } else { 16 };
    let mut manifest = format!(
        r#"package = {{ name = "images", edition = "2024" }}
        [workspace]
        [profile.release]
        opt-level = "s"
        panic = "abort"
        lto = {lto}
        codegen-units = {units}
        [dependencies]
        board.path = {:?}
        kleene = {{ path = {:?}, default-features = false, features = ["serde"] }}
        postcard = {{ version = "1.1", default-features = false }}
        {dependencies}"#,
        targets.join("board"),
        targets.join(".."),
    );
    fs::create_dir_all(&package).unwrap();
    let empty = "input.is_empty()".to_string();
    for (index, code) in [&empty].into_iter().chain(matchers).enumerate() {
        let source = format!(
            "#![no_std]\n#![no_main]\n#![allow(warnings)]
            board::firmware!(|input: &[u8]| -> bool {{\n{code}\n}});"
        );
        fs::write(package.join(format!("{index}.rs")), source).unwrap();
        manifest += &format!("\n[[bin]]\nname = \"image{index}\"\npath = \"{index}.rs\"");
    }
    fs::write(package.join("Cargo.toml"), manifest).unwrap();
    // The versions that the benchmarks use.
    fs::copy(targets.join("../Cargo.lock"), package.join("Cargo.lock")).unwrap();
    let status = Command::new("cargo")
        .args(["build", "--quiet", "--release", "--target", target.triple])
        .env("CARGO_TARGET_DIR", &out)
        .env("CARGO_ENCODED_RUSTFLAGS", format!("-Clink-arg=-T{}/board/link.x", targets.display()))
        .current_dir(&package)
        .status();
    assert!(status.unwrap().success(), "the build in {} failed", package.display());

    let path = |index| out.join(format!("{}/release/image{index}", target.triple));
    let image = |path: PathBuf, base| Image { flash: loaded_size(&path) - base, path, target };
    let base = loaded_size(&path(0));
    (1..=matchers.len()).map(|index| image(path(index), base)).collect()
}

/// The bytes in the sections that a 32-bit little-endian ELF file loads.
fn loaded_size(path: &Path) -> u32 {
    const SHF_ALLOC: u32 = 2;
    let elf = fs::read(path).unwrap();
    let word = |at: u32| u32::from_le_bytes(*elf[at as usize..].first_chunk().unwrap());
    let (first, stride, count) = (word(0x20), word(0x2E) & 0xFFFF, word(0x30) & 0xFFFF);
    let sections = (0..count).map(|index| first + index * stride);
    sections.filter(|at| word(at + 8) & SHF_ALLOC != 0).map(|at| word(at + 20)).sum()
}
