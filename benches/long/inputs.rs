//! The documents of each row. Each function makes one that matches, of about `size` bytes.

use std::ops::RangeInclusive;

use kleene_bench::Rng;

use crate::text::{self, CYRILLIC, DIGITS, GREEK, HAN, HEX, LOWER};

/// Copies of `document` with a stray byte near the start, in the middle and at the end, so that a
/// contender that skipped any part of its input would be caught.
pub fn spoiled(document: &str) -> impl Iterator<Item = String> {
    [(100, '\0'), (document.len() / 2, '"'), (document.len(), '\0')].into_iter().map(
        |(mut offset, stray)| {
            while !document.is_char_boundary(offset) {
                offset += 1;
            }
            format!("{}{stray}{}", &document[..offset], &document[offset..])
        },
    )
}

fn fill(size: usize, mut piece: impl FnMut() -> String) -> String {
    let mut document = String::new();
    while document.len() < size {
        document += &piece();
    }
    document
}

pub fn csv(rng: &mut Rng, size: usize) -> String {
    fill(size, || {
        let (name, count) = (rng.word(LOWER, 3..=12), rng.word(DIGITS, 1..=6));
        format!("{name},{count},{}.{}\n", rng.word(DIGITS, 1..=4), rng.word(DIGITS, 1..=3))
    })
}

pub fn address_list(rng: &mut Rng, size: usize) -> String {
    fill(size, || text::ipv4(rng) + "\n")
}

pub fn base64(rng: &mut Rng, size: usize) -> String {
    let alphabet = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    let length = size / 4 * 4 - 2;
    rng.word(alphabet, length..=length) + "=="
}

pub fn json_string(rng: &mut Rng, size: usize) -> String {
    quoted_with_escapes(rng, size, |rng| rng.word(LOWER, 1..=10))
}

pub fn cyrillic_json_string(rng: &mut Rng, size: usize) -> String {
    quoted_with_escapes(rng, size, |rng| rng.word_in(CYRILLIC, 1..=10))
}

/// A JSON string of words, with an escape every 200 bytes or so.
fn quoted_with_escapes(rng: &mut Rng, size: usize, word: fn(&mut Rng) -> String) -> String {
    let body = fill(size, || {
        let run = fill(rng.number(100..=300), || word(rng) + " ");
        run + rng.pick(&[r"\n", r"\t", r#"\""#, r"\\", r"\/", r"\u00e9"])
    });
    format!("\"{body}\"")
}

pub fn cyrillic_prose(rng: &mut Rng, size: usize) -> String {
    fill(size, || sentence(rng, CYRILLIC) + rng.pick(&[". ", ". ", "! ", "? ", " — ", ".\n"]))
}

pub fn greek_prose(rng: &mut Rng, size: usize) -> String {
    fill(size, || sentence(rng, GREEK) + rng.pick(&[". ", ". ", "! ", "; ", ".\n"]))
}

/// A capital, then words with a comma here and there.
fn sentence(rng: &mut Rng, letters: RangeInclusive<char>) -> String {
    let capital = rng.word_in(letters.clone(), 1..=1).to_uppercase();
    let word = |rng: &mut Rng| rng.word_in(letters.clone(), 1..=10);
    capital + &rng.joined(", ", 1..=3, |rng| rng.joined(" ", 2..=7, word))
}

pub fn chinese_prose(rng: &mut Rng, size: usize) -> String {
    fill(size, || {
        let number = if rng.one_in(10) { rng.word(DIGITS, 1..=4) } else { String::new() };
        number + &rng.word_in(HAN, 3..=18) + rng.pick(&["，", "，", "、", "。", "？", "。\n"])
    })
}

pub fn uuid_list(rng: &mut Rng, size: usize) -> String {
    fill(size, || text::uuid(rng) + "\n")
}

pub fn log_lines(rng: &mut Rng, size: usize) -> String {
    let field = |rng: &mut Rng| {
        let key = rng.pick(&["user", "path", "status", "took_ms", "peer", "request_id"]);
        format!("{key}={}", rng.word(b"abcdefghijklmnopqrstuvwxyz0123456789./-", 2..=20))
    };
    fill(size, || {
        let level = rng.pick(&["DEBUG", "INFO", "INFO", "INFO", "WARN", "ERROR"]);
        format!("{} {level} {}\n", text::timestamp(rng), rng.joined(" ", 1..=6, field))
    })
}

/// Quoted fields hold commas, line breaks and doubled quotes, so no byte tells the state alone.
pub fn quoted_csv(rng: &mut Rng, size: usize) -> String {
    let field = |rng: &mut Rng| match rng.number(1..=3) {
        1 => rng.word(DIGITS, 0..=8),
        2 => rng.word(LOWER, 2..=12),
        _ => {
            let separator = rng.pick(&[" ", " ", " ", ", ", "\n", "\"\""]);
            format!("\"{}\"", rng.joined(separator, 1..=6, |rng| rng.word(LOWER, 2..=9)))
        }
    };
    fill(size, || rng.joined(",", 6..=6, field) + "\n")
}

pub fn hex_dump(rng: &mut Rng, size: usize) -> String {
    let mut address = 0;
    fill(size, || {
        let mut line = format!("{address:08x}:");
        address += 16;
        for _ in 0..16 {
            line.extend([b' ', rng.pick(HEX), rng.pick(HEX)].map(char::from));
        }
        line + "\n"
    })
}
