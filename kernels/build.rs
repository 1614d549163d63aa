//! Turns AVX-512 on where the compiler has its intrinsics, which the oldest that we support lacks.

use std::env;
use std::process::Command;

const FIRST_MINOR_WITH_AVX512: u32 = 89;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(avx512)");
    // Unoptimised, one more copy of each kernel would only slow the build. The library's own tests
    // want it.
    let is_unoptimised = env::var("OPT_LEVEL").is_ok_and(|level| level == "0");
    let is_wanted = env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|arch| arch == "x86_64")
        && (!is_unoptimised || env::var_os("CARGO_FEATURE_PORTABLE").is_some())
        && env::var_os("CARGO_CFG_KLEENE_WITHOUT_AVX512").is_none();
    // A nightly of that very version may be from before they were stable.
    if is_wanted
        && rust_version().is_some_and(|(minor, is_nightly)| {
            minor >= FIRST_MINOR_WITH_AVX512 + u32::from(is_nightly)
        })
    {
        println!("cargo::rustc-cfg=avx512");
    }
}

/// The minor version, and whether it is a nightly, from a text like `rustc 1.89.0 (29483883e
/// 2025-08-04)`.
fn rust_version() -> Option<(u32, bool)> {
    let output = Command::new(env::var_os("RUSTC")?).arg("--version").output().ok()?;
    let text = String::from_utf8(output.stdout).ok()?;
    Some((text.split('.').nth(1)?.parse().ok()?, text.contains("nightly")))
}
