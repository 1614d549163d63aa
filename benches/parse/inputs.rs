//! One seeded line of each format.

use kleene_bench::Rng;

const LOWER: &[u8] = b"abcdefghijklmnopqrstuvwxyz";
const UPPER: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZ";

pub fn date(rng: &mut Rng) -> String {
    format!("{}-{:02}-{:02}", rng.number(1900..=2099), rng.number(1..=12), rng.number(1..=28))
}

/// As in UnicodeData.txt, most fields are empty on most lines.
pub fn unicode_data(rng: &mut Rng) -> String {
    let code = |rng: &mut Rng| format!("{:04X}", rng.number(0..=0x1_FFFF));
    let name = |rng: &mut Rng| rng.joined(" ", 2..=6, |rng| rng.word(UPPER, 1..=10));
    let rarely = |rng: &mut Rng, one_in, field: &dyn Fn(&mut Rng) -> String| {
        if rng.one_in(one_in) { field(rng) } else { String::new() }
    };
    let digit = rarely(rng, 40, &|rng| rng.number(0..=9).to_string());
    let fields = [
        code(rng),
        name(rng),
        rng.pick(&["Lo", "Lo", "So", "Ll", "Lu", "Mn", "Sm"]).into(),
        if rng.one_in(30) { rng.number(1..=240) } else { 0 }.to_string(),
        rng.pick(&["L", "L", "L", "ON", "R", "NSM"]).into(),
        rarely(rng, 6, &|rng| format!("<compat> {}", rng.joined(" ", 1..=3, code))),
        digit.clone(),
        digit.clone(),
        digit,
        if rng.one_in(60) { "Y" } else { "N" }.into(),
        rarely(rng, 18, &name),
        String::new(),
        rarely(rng, 24, &code),
        rarely(rng, 24, &code),
        rarely(rng, 24, &code),
    ];
    fields.join(";")
}

/// The Common Log Format.
pub fn log(rng: &mut Rng) -> String {
    let host = rng.joined(".", 4..=4, |rng| rng.number(1..=254).to_string());
    let user = if rng.one_in(5) { rng.word(LOWER, 3..=8) } else { "-".into() };
    let clock = rng.joined(":", 3..=3, |rng| format!("{:02}", rng.number(0..=23)));
    let time = format!("{:02}/Dec/2026:{clock} +0000", rng.number(1..=31));
    let method = rng.pick(&["GET", "GET", "GET", "POST", "HEAD", "DELETE"]);
    let path = rng.joined("/", 1..=5, |rng| rng.word(LOWER, 2..=12));
    let (status, size) = (rng.pick(&[200, 200, 200, 304, 404, 500]), rng.number(0..=200_000));
    format!(r#"{host} - {user} [{time}] "{method} /{path} HTTP/1.1" {status} {size}"#)
}

pub fn command(rng: &mut Rng) -> String {
    command_of(rng, |rng| rng.word(LOWER, 3..=12))
}

pub fn cyrillic_command(rng: &mut Rng) -> String {
    command_of(rng, |rng| rng.word_in('а'..='я', 3..=12))
}

fn command_of(rng: &mut Rng, word: fn(&mut Rng) -> String) -> String {
    match rng.number(0..=2) {
        0 => format!("GET {}", rng.joined(":", 1..=2, word)),
        1 => format!("SET {} {}", word(rng), word(rng)),
        _ => format!("ADD {} {}", word(rng), rng.number(0..=9999)),
    }
}

pub fn event(rng: &mut Rng) -> String {
    let time = rng.number(1_700_000_000..=1_800_000_000);
    let word = |rng: &mut Rng| rng.word(LOWER, 3..=10);
    match rng.number(0..=2) {
        0 => {
            let verb = rng.pick(&["login", "logout"]);
            format!("{time} {verb} {} from {}", word(rng), rng.joined(".", 2..=3, word))
        }
        1 => format!("{time} fetch /{} {}", rng.joined("/", 1..=4, word), rng.pick(&[200, 404])),
        _ => format!("{time} {}={}", word(rng), word(rng)),
    }
}
