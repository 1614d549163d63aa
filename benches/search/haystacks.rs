//! The texts: from the data folder or, without it, generated ones of the same kinds.

use std::path::Path;

use kleene_bench::Rng;

use crate::text::{self, CYRILLIC, HAN, LOWER};

/// The data folder, if the build script found one.
pub const FOLDER: Option<&str> = option_env!("KLEENE_DATA_FOUND");

#[derive(Clone, Copy)]
pub enum Text {
    English,
    EnglishMedium,
    Russian,
    Chinese,
    UnicodeData,
    Log,
}

impl Text {
    pub fn load(self) -> String {
        let (file, size, line): (_, _, fn(&mut Rng) -> String) = match self {
            Self::English => ("en-sampled.txt", 900_000, english),
            Self::EnglishMedium => ("en-medium.txt", 60_000, english),
            Self::Russian => ("ru-sampled.txt", 1_500_000, russian),
            Self::Chinese => ("zh-sampled.txt", 800_000, chinese),
            Self::UnicodeData => ("UnicodeData-15.0.0.txt", 1_900_000, character),
            Self::Log => ("unstructured-to-json.log", 24_000, log),
        };
        if let Some(folder) = FOLDER {
            let path = Path::new(folder).join("haystacks").join(file);
            return std::fs::read_to_string(&path)
                .unwrap_or_else(|error| panic!("{}: {error}", path.display()));
        }
        let (mut rng, mut text) = (Rng::for_row(file), String::new());
        while text.len() < size {
            text += &line(&mut rng);
            text.push('\n');
        }
        text
    }
}

fn english(rng: &mut Rng) -> String {
    const COMMON: &str = "I you the to a it and that of is in what we me this he for my on have \
        your do was not be are know with but all here there just like right going nothing about \
        something think would because people never little morning tomorrow remember understand";
    const RARE: &str = "Sherlock Holmes|SHERLOCK HOLMES|John Watson|Irene Adler|London|221|10:30|\
        internationalisation|\"quite so\"|ada@example.org|https://example.org/a?b=1|#c0ffee|next week";
    let (common, rare): (Vec<_>, Vec<_>) = (COMMON.split(' ').collect(), RARE.split('|').collect());
    let words = rng.joined(" ", 1..=12, |rng| match rng.number(0..=99) {
        0 => rng.pick(&rare).into(),
        1..=9 => rng.word(LOWER, 3..=12),
        _ => rng.pick(&common).into(),
    });
    let dash = if rng.one_in(6) { "- " } else { "" };
    format!("{dash}{}{}{}", words[..1].to_uppercase(), &words[1..], rng.pick(&[".", ".", "?", "!"]))
}

fn russian(rng: &mut Rng) -> String {
    let names = ["Шерлок Холмс", "ШЕРЛОК ХОЛМС", "Джон Уотсон", "Ирен Адлер"];
    let word = |rng: &mut Rng| match rng.number(0..=199) {
        0 => rng.pick(&names).into(),
        1..=30 => rng.word_in(CYRILLIC, 7..=13),
        _ => rng.word_in(CYRILLIC, 1..=6),
    };
    rng.joined(" ", 1..=10, word) + "."
}

fn chinese(rng: &mut Rng) -> String {
    let name = if rng.one_in(500) { "夏洛克·福尔摩斯" } else { "" };
    rng.word_in(HAN, 2..=10) + name + &rng.word_in(HAN, 0..=6)
}

fn character(rng: &mut Rng) -> String {
    let name = rng.joined(" ", 2..=5, |rng| rng.word(LOWER, 1..=9)).to_uppercase();
    let (code, category) = (rng.number(0..=0x1_FFFF), rng.pick(&["Lu", "Ll", "Lo", "Mn", "So"]));
    format!("{code:04X};{name};{category};0;{};;N;", rng.pick(&["L", "ON", "NSM"]))
}

fn log(rng: &mut Rng) -> String {
    let (time, level) = (text::timestamp(rng), rng.pick(&["INFO", "WARN", "ERROR"]));
    let (address, id, message) = (text::ipv4(rng), text::uuid(rng), english(rng));
    let place = format!("src/{}.rs:{}", rng.word(LOWER, 4..=10), rng.number(1..=999));
    format!("{time} {address} {level} [{id}] {message} at {place}")
}
