//! Alphabets and values that both short and long inputs are made of.

use std::ops::RangeInclusive;

use kleene_bench::Rng;

pub const DIGITS: &[u8] = b"0123456789";
pub const HEX: &[u8] = b"0123456789abcdef";
pub const LOWER: &[u8] = b"abcdefghijklmnopqrstuvwxyz";

pub const CYRILLIC: RangeInclusive<char> = 'а'..='я';
pub const GREEK: RangeInclusive<char> = 'α'..='ω';
pub const HAN: RangeInclusive<char> = '\u{4E00}'..='\u{9FA5}';

pub fn date(rng: &mut Rng) -> String {
    format!("{}-{:02}-{:02}", rng.number(1900..=2099), rng.number(1..=12), rng.number(1..=31))
}

pub fn time(rng: &mut Rng) -> String {
    format!("{:02}:{:02}:{:02}", rng.number(0..=23), rng.number(0..=59), rng.number(0..=59))
}

pub fn timestamp(rng: &mut Rng) -> String {
    format!("{}T{}Z", date(rng), time(rng))
}

pub fn uuid(rng: &mut Rng) -> String {
    let uuid = [8, 4, 4, 4, 12].map(|length| rng.word(HEX, length..=length)).join("-");
    if rng.one_in(4) { uuid.to_uppercase() } else { uuid }
}

pub fn ipv4(rng: &mut Rng) -> String {
    let [a, b, c, d, ..] = rng.bits().to_le_bytes();
    format!("{a}.{b}.{c}.{d}")
}
