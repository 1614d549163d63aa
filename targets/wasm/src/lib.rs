//! Modules without `std`, one for each feature: the checks, and the same validator written with
//! Kleene, with its compact back end, and with `regex`.

#![no_std]

#[cfg(feature = "regex")]
mod bump;

use core::fmt::{self, Write};

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    safe fn report(text: *const u8, len: usize);
}

/// Runs the checks, and tells whether they ran on vectors.
#[cfg(feature = "checks")]
#[unsafe(no_mangle)]
extern "C" fn run_checks() -> bool {
    checks::run();
    checks::has_vectors()
}

/// Whether the input is a date (bit 0), an e-mail address (bit 1) or an identifier (bit 2).
///
/// # Safety
/// `input` must point to `len` bytes.
#[cfg(any(feature = "kleene", feature = "regex"))]
#[unsafe(no_mangle)]
unsafe extern "C" fn classify(input: *const u8, len: usize) -> u32 {
    #[cfg(feature = "compact")]
    macro_rules! whole {
        ($pattern:literal) => {
            |input| kleene::dfa!($pattern, backend = compact).is_match_bytes(input)
        };
    }
    #[cfg(all(feature = "kleene", not(feature = "compact")))]
    macro_rules! whole {
        ($pattern:literal) => {
            |input| kleene::dfa!($pattern).is_match_bytes(input)
        };
    }
    #[cfg(not(feature = "kleene"))]
    macro_rules! whole {
        ($pattern:literal) => {
            |input| {
                let regex = regex::bytes::Regex::new(concat!(r"\A(?:", $pattern, r")\z"));
                regex.is_ok_and(|regex| regex.is_match(input))
            }
        };
    }
    let kinds: [fn(&[u8]) -> bool; 3] = [
        whole!("[0-9]{4}-[0-9]{2}-[0-9]{2}"),
        whole!(r"[a-zA-Z0-9_.+-]+@[a-zA-Z0-9-]+\.[a-zA-Z0-9.-]+"),
        whole!(r"\p{XID_Start}\p{XID_Continue}*"),
    ];
    // SAFETY: the caller vouches for it.
    let input = unsafe { core::slice::from_raw_parts(input, len) };
    kinds.iter().rev().fold(0, |bits, is_match| bits << 1 | u32::from(is_match(input)))
}

struct Host;

impl Write for Host {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        report(text.as_ptr(), text.len());
        Ok(())
    }
}

#[panic_handler]
fn panic(info: &core::panic::PanicInfo<'_>) -> ! {
    // Messages would count against the modules that are weighed.
    if cfg!(feature = "checks") {
        _ = writeln!(Host, "{info}");
    }
    core::arch::wasm32::unreachable()
}
