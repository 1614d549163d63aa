//! Every `defmt::Format` that needs no allocator.

use core::hint::black_box;

use kleene::{Parse, dfa, regex, validated};

use crate::keep;

#[validated("[a-z]+", defmt)]
struct Name<'a>(&'a str);

#[derive(Parse)]
#[pattern("([0-9]+)")]
struct Level(u8);

#[defmt::global_logger]
struct Logger;

// SAFETY: it has no state to protect.
unsafe impl defmt::Logger for Logger {
    fn acquire() {}
    unsafe fn flush() {}
    unsafe fn release() {}

    unsafe fn write(bytes: &[u8]) {
        keep(bytes);
    }
}

defmt::timestamp!("");

pub fn probe(text: &str) {
    let level = Level::parse(text).map(|Level(level)| level);
    defmt::println!("{} {}", Name::new(text), black_box(level));
    let dfa = black_box(dfa!("a+"));
    defmt::println!("{} {}", dfa.stream(), dfa.run(text.bytes()).next());
    defmt::println!("{}", black_box(regex!("a").engine()));
}
