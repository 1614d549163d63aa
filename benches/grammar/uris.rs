//! Made-up URIs, and RFC 3986's `URI` as a pattern for `regex`.

use kleene_bench::Rng;

type Maker = fn(&mut Rng) -> String;

pub const KINDS: [(&str, Maker); 5] = [
    ("home pages", home_page),
    ("pages and files", page),
    ("long queries", long_query),
    ("services", service),
    ("no authority", without_authority),
];

const WORDS: [&str; 12] = [
    "api",
    "docs",
    "example",
    "static",
    "users",
    "search",
    "v2",
    "release-notes",
    "images",
    "account",
    "eu-west",
    "library",
];

fn word(rng: &mut Rng) -> &'static str {
    rng.pick(&WORDS)
}

fn list(rng: &mut Rng, most: usize, separator: &str, item: impl Fn(&mut Rng) -> String) -> String {
    (0..=rng.number(0..=most - 1)).map(|_| item(rng)).collect::<Vec<_>>().join(separator)
}

pub fn host(rng: &mut Rng) -> String {
    let labels = list(rng, 3, ".", |rng| word(rng).into());
    format!("{labels}.{}", rng.pick(&["com", "org", "net", "co.uk"]))
}

fn home_page(rng: &mut Rng) -> String {
    format!("https://{}/", host(rng))
}

fn page(rng: &mut Rng) -> String {
    let (home, path) = (home_page(rng), list(rng, 5, "/", |rng| word(rng).into()));
    let end = rng.pick(&["", ".html", "?page=2", "#top", "/annual%20report.pdf"]);
    format!("{home}{path}{end}")
}

fn long_query(rng: &mut Rng) -> String {
    let pair = |rng: &mut Rng| format!("{}={}%2C{}", word(rng), word(rng), rng.number(0..=99_999));
    format!("{}{}?{}", home_page(rng), word(rng), list(rng, 16, "&", pair))
}

fn service(rng: &mut Rng) -> String {
    let host = match rng.number(0..=2) {
        0 => format!("10.{}.0.{}", rng.number(0..=255), rng.number(0..=255)),
        1 => format!("[2001:db8::{:x}]", rng.number(0..=65_535)),
        _ => host(rng),
    };
    let user = rng.pick(&["", "admin@", "app:s3cret@"]);
    format!("postgres://{user}{host}:{}/{}", rng.number(0..=65_535), word(rng))
}

fn without_authority(rng: &mut Rng) -> String {
    match rng.number(0..=2) {
        0 => format!("mailto:{}@{}", word(rng), host(rng)),
        1 => format!("urn:isbn:{}", rng.number(0..=999_999_999)),
        _ => format!("tel:+1-555-{:04}", rng.number(0..=9999)),
    }
}

pub fn pattern() -> String {
    let any_of = |more: &str| format!("(?:[A-Za-z0-9._~!$&'()*+,;={more}-]|%[0-9A-Fa-f]{{2}})");
    let (name, user, pchar, query) = (any_of(""), any_of(":"), any_of(":@"), any_of(":@/?"));
    let octet = "(?:25[0-5]|2[0-4][0-9]|1[0-9]{2}|[1-9]?[0-9])";
    let h16 = "[0-9A-Fa-f]{1,4}";
    let ls32 = format!(r"(?:{h16}:{h16}|{octet}(?:\.{octet}){{3}})");
    let mut forms = vec![format!("(?:{h16}:){{6}}{ls32}"), format!("::(?:{h16}:){{5}}{ls32}")];
    for before in 0..7 {
        let after = match before {
            ..5 => format!("(?:{h16}:){{{}}}{ls32}", 4 - before),
            5 => h16.into(),
            _ => String::new(),
        };
        forms.push(format!("(?:(?:{h16}:){{0,{before}}}{h16})?::{after}"));
    }
    let literal =
        format!(r"\[(?:{}|[vV][0-9A-Fa-f]+\.[A-Za-z0-9._~!$&'()*+,;=:-]+)\]", forms.join("|"));
    let authority = format!("(?:{user}*@)?(?:{literal}|{name}*)(?::[0-9]*)?");
    let path = format!("//{authority}(?:/{pchar}*)*|/?(?:{pchar}+(?:/{pchar}*)*)?");
    format!(r"\A[A-Za-z][A-Za-z0-9+.-]*:(?:{path})(?:\?{query}*)?(?:#{query}*)?\z")
}
