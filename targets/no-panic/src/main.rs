//! A firmware that links only if no panic can be reached.
//!
//! The panic handler calls a function that does not exist. If the optimiser removes every call of
//! the handler, the linker never looks for that function. The firmware is not meant to be run.
//!
//! To find a panic, link with `-Clink-arg=--unresolved-symbols=ignore-all` and look in the
//! disassembly for the callers of `core::panicking`.

#![no_std]
#![no_main]

mod lex;
mod logging;
mod search;
mod sets;
mod types;
mod whole;

use core::fmt::{self, Write};
use core::hint::black_box;

/// The linker's entry point: only what this reaches is checked.
#[unsafe(no_mangle)]
extern "C" fn _start() {
    let (text, bytes) = black_box(("", &[][..]));
    whole::probe(text, bytes);
    search::probe(text, bytes);
    sets::probe(text, bytes);
    types::probe(text, bytes);
    lex::probe(text, bytes);
    logging::probe(text);
    if cfg!(feature = "canary") {
        keep(kleene::dfa!("a+").longest_prefix_bytes(bytes).map(|len| bytes[len]));
    }
}

/// Keeps the code that computes `value`.
fn keep<T>(value: T) {
    black_box(value);
}

/// Keeps the code that formats, whatever the flags in the format string.
fn show(arguments: fmt::Arguments<'_>) {
    struct Sink;
    impl Write for Sink {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            black_box((text, Ok(()))).1
        }
    }
    keep(Sink.write_fmt(black_box(arguments)));
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    unsafe extern "C" {
        safe fn a_panic_can_be_reached() -> !;
    }
    a_panic_can_be_reached()
}
