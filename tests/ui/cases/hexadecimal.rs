// Groups that a number, a `bool` or a `char` would misread, or could never read.
use std::num::NonZeroU8;

use renamed::Parse;

type Id = u16;
type Flag = bool;

#[derive(Parse)]
#[pattern("#(?<addr>[0-9a-f]+)")]
#[pattern("(?<addr>[0-9A-F]+)h")]
struct Hex {
    addr: u32,
}

#[derive(Parse)]
enum Radices<T> {
    #[pattern(br"0x(\w+)")]
    Aliased(Id),
    #[pattern(b"0o([0-7]+)?")]
    Optional(Option<i8>),
    #[pattern(b"b([01:]+)")]
    List(#[pattern(split = ":")] [NonZeroU8; 6]),
    #[pattern(b"=(0x[0-9a-f]+)")]
    Prefixed(usize),
    #[pattern(b"-([0-9a-f]+)")]
    Generic(T),
}

#[derive(Parse)]
#[pattern("([01]) ([a-z]+) (..) ([0-9]+,[0-9]+) (0x[0-9a-f]+) ([0-9;]+)")]
struct Unreadable(
    Flag,
    u8,
    char,
    f64,
    #[pattern(radix = 16)] Id,
    #[pattern(split = ",")] [u8; 3],
);

fn main() {}
