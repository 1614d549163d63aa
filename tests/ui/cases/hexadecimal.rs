// Programs with these groups used to build, so these settings must leave the warning one.
#![deny(warnings)]
#![forbid(deprecated)]

use std::num::NonZeroU8;

use renamed::Parse;

#[derive(Parse)]
#[pattern("0x(?<addr>[0-9a-f]+)")]
#[pattern("(?<addr>[0-9A-F]+)h")]
struct Hex {
    addr: u32,
}

#[derive(Parse)]
enum Spellings {
    #[pattern(br"a(?i:(-?[\da-f]{2}))?")]
    Signed(Option<i8>),
    #[pattern(b"b([[:xdigit:]:]+)")]
    List(#[pattern(split = ":")] [NonZeroU8; 6]),
    #[pattern(b"(0x[0-9a-f]+)")]
    Prefixed(usize),
}

#[derive(Parse)]
#[pattern(r"([0-9a-f]+) ([0-9a-f]+) ([0-9a-f]+) ([0-9a-f]+) (\w+) ([0-9]+e[0-9]) a(\d+)bcdef")]
struct Silent(
    #[pattern(radix = 16)] u8,
    #[pattern(radix = 10)] u8,
    #[pattern(with = str::parse)] u8,
    String,
    u8,
    u8,
    u8,
);

// trybuild pins the messages only of a build that fails.
fn main() {
    let () = 0;
}
