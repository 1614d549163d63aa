//! Uses of the library other than one method on each row, and their budgets.

use crate::engines::{LOCAL_STREAM, STORED_STREAM, dfa, pushes};
use crate::image::{CORTEX_M0, Target};
use crate::protocols;
use crate::rows::ROWS;

pub struct Case {
    pub name: &'static str,
    /// An expression in `input: &[u8]`.
    pub code: String,
    pub words: &'static [&'static str],
    /// The most bytes of flash.
    pub flash: u32,
    /// The most instructions a byte.
    pub per_byte: f64,
}

fn case(
    name: &'static str,
    code: String,
    words: &'static [&str],
    (flash, per_byte): (u32, f64),
) -> Case {
    Case { name, code, words, flash, per_byte }
}

/// The methods that read a date a byte at a time. These have budgets on every target.
pub fn byte_at_a_time(target: Target) -> Vec<Case> {
    let (pattern, dates) = (ROWS[0].pattern, ROWS[0].words);
    let budget = |on_m3, without_lto, on_m0| match target {
        CORTEX_M0 => on_m0,
        _ if target.has_lto => on_m3,
        _ => without_lto,
    };
    let iterate = |options| dfa(pattern, options) + ".is_match_iter(input)";
    let check = |options| {
        format!("core::hint::black_box({}.check_bytes(input)).is_ok()", dfa(pattern, options))
    };
    let together = format!(
        "const DATE: &kleene::Dfa = {};
        DATE.is_match_iter(input)
            & core::hint::black_box(DATE.check_bytes(input)).is_ok()
            & (DATE.longest_prefix_bytes(input) == Some(input.len()))
            & DATE.run(input).all(|step| step.status() != kleene::Status::Dead)",
        dfa(pattern, "")
    );
    let date = |name, code, budget| case(name, code, dates, budget);
    vec![
        date(
            "date, `Stream::push`, stored",
            pushes(&dfa(pattern, ""), STORED_STREAM),
            budget((235, 35.0), (235, 35.0), (235, 50.0)),
        ),
        date(
            "date, `Stream::push`, local",
            pushes(&dfa(pattern, ""), LOCAL_STREAM),
            budget((95, 20.0), (95, 20.0), (95, 25.0)),
        ),
        date("date, `is_match_iter`", iterate(""), budget((110, 23.0), (110, 23.0), (115, 30.0))),
        date(
            "date, `is_match_iter`, `backend = match`",
            iterate("backend = match"),
            budget((200, 9.0), (200, 9.0), (250, 13.0)),
        ),
        date("date, `check_bytes`", check(""), budget((300, 23.0), (330, 24.0), (320, 26.0))),
        date(
            "date, `check_bytes`, `backend = match`",
            check("backend = match"),
            budget((520, 11.0), (590, 11.0), (550, 13.0)),
        ),
        date(
            "date, those two, `longest_prefix_bytes` and `run`",
            together,
            budget((590, 90.0), (590, 90.0), (610, 120.0)),
        ),
    ]
}

/// Waiting for replies, and checking commands as they are typed. The budgets are for the Cortex-M3.
pub fn protocol_streams() -> Vec<Case> {
    let ends = r#"kleene::watch![b"\r\nOK\r\n", b"\r\nERROR\r\n", br"\r\n\+CME ERROR: [0-9]+\r\n", b"> "]"#;
    let replies: &[&str] = &[
        "AT+CSQ\r\n+CSQ: 23,99\r\n\r\nOK\r\n",
        "AT+CPIN?\r\n+CME ERROR: 10\r\n",
        "~~x8RDY AT+CMGS=\"5550100\"\r\n> ",
    ];
    let pushed = |watcher: &str| {
        format!(
            "let (mut watcher, mut found) = ({ends}.watcher(), None);
            input.iter().for_each(|&byte| found = {watcher}.push(byte));
            core::hint::black_box(found).is_some()"
        )
    };
    let fed = format!(
        "let found = {ends}.watcher().feed(input);
        core::hint::black_box(found).is_some_and(|(_, used)| used == input.len())"
    );
    let (commands, words) = protocols::commands();
    let words = words.into_iter().map(|word| &*word.leak()).collect::<Vec<_>>().leak();
    let date = dfa(ROWS[0].pattern, "backend = match");
    vec![
        case(
            "four replies, `Watcher::push`, stored",
            pushed("core::hint::black_box(&mut watcher)"),
            replies,
            (410, 38.0),
        ),
        case("four replies, `Watcher::push`, local", pushed("watcher"), replies, (280, 22.0)),
        case("four replies, `Watcher::feed`", fed, replies, (280, 22.0)),
        case(
            "thirty commands, `Stream::push`, stored",
            pushes(&dfa(&commands, ""), STORED_STREAM),
            words,
            (900, 65.0),
        ),
        case(
            "date, `Stream::push`, stored, `backend = match`",
            pushes(&date, STORED_STREAM),
            ROWS[0].words,
            (235, 35.0),
        ),
    ]
}

/// Several patterns in one firmware, and Unicode. The budgets are for the Cortex-M3.
pub fn patterns() -> Vec<Case> {
    // A module each, since without LTO that is what puts them in different codegen units.
    let any = |prefix: &str, patterns: &[&str]| {
        let mut code = String::new();
        for (index, pattern) in patterns.iter().enumerate() {
            code += &format!(
                "mod m{index} {{ pub fn is_match(input: &[u8]) -> bool {{
                    kleene::dfa!({prefix}{pattern:?}).is_match_bytes(input)
                }} }}"
            );
        }
        let calls = (0..patterns.len()).map(|index| format!("m{index}::is_match(input)"));
        code + &calls.collect::<Vec<_>>().join(" || ")
    };
    let ten: Vec<&str> = ROWS.iter().map(|row| row.pattern).collect();
    let names: &[&str] = &["größe_2", "переменная"];
    let identifier = r"\p{XID_Start}\p{XID_Continue}*";
    let three = [r"\w+", r"\w+@\w+", r"#[\w-]{3,8}"];
    vec![
        case("the ten patterns together", any("b", &ten), ROWS[0].words, (1660, 6.0)),
        case(r"`\w+`", any("", &[r"\w+"]), names, (2500, 123.0)),
        case(r"`\w+` and two more with `\w`", any("", &three), names, (3600, 170.0)),
        case(r"`\p{XID_Start}\p{XID_Continue}*`", any("", &[identifier]), names, (4400, 245.0)),
    ]
}

/// Its groups need tags.
const SETTING: &str = "([a-z]+)=([0-9]+)";

/// Groups that a program never asks for must cost it nothing, so these two are of one size.
pub const FIND_WITHOUT_GROUPS: &str = "setting, `regex!` without groups, `find`";
pub const FIND_WITH_GROUPS: &str = "setting, `regex!` with groups, `find`";

/// `regex!`, `Parse` and `validated`. The budgets are for the Cortex-M3.
pub fn searches_and_types() -> Vec<Case> {
    let find = |pattern: &str, options: &str| {
        format!(
            "let regex = kleene::bytes::regex!({pattern:?}, {options});
            regex.find(input).is_some_and(|found| found.end() == input.len())"
        )
    };
    let settings: &[&str] = &["baud=9600", "retries=3"];
    let captures = format!(
        "let groups = kleene::bytes::regex!({SETTING:?}).captures(input);
        groups.and_then(|groups| groups.get(2)).is_some_and(|value| value.end() == input.len())"
    );
    let parse = format!(
        "#[derive(kleene::Parse)]
        #[pattern({SETTING:?})]
        struct Setting<'a>(&'a str, u32);
        core::hint::black_box(Setting::parse(board::text(input)).ok()).is_some()"
    );
    let postcard = format!(
        "#[kleene::validated({:?}, serde)]
        struct Date<'a>(&'a str);
        let (mut sent, mut echo) = ([0; 16], [0; 16]);
        let Ok(sent) = postcard::to_slice(board::text(input), &mut sent) else {{ return false }};
        let Ok(date) = postcard::from_bytes::<Date>(sent) else {{ return false }};
        postcard::to_slice(&date, &mut echo).is_ok_and(|echo| echo == sent)",
        ROWS[0].pattern
    );
    let grammars = ["uri", "ip"].map(|name| {
        format!(r#"grammar = "{}/../../examples/grammars/{name}.abnf""#, env!("CARGO_MANIFEST_DIR"))
    });
    let uri = format!(r#"b"(?&URI)", {}"#, grammars.join(", "));
    let uri_parts = format!(
        "#[derive(kleene::Parse)]
        #[pattern({uri})]
        struct Uri<'a> {{ scheme: &'a [u8], host: Option<&'a [u8]>, port: Option<u16>, query: Option<&'a [u8]> }}
        core::hint::black_box(Uri::parse(input).ok()).is_some()"
    );
    let uris: &[&str] = &["coap://[2001:db8::1]:5683/lamp", "https://example.org/a/b?c=d"];
    let host = r#"#[kleene::validated(r"(?&label)(\.(?&label))*", label = "[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?", len = 1..=253)]
        struct Host<'a>(&'a str);
        Host::new(board::text(input)).is_ok()"#;
    let lines: &[&str] = &["SET 2: baud=9600", "12:30:07 [WARN] retries=3"];
    vec![
        case(FIND_WITHOUT_GROUPS, find(&SETTING.replace('(', "(?:"), ""), settings, (700, 25.0)),
        case(FIND_WITH_GROUPS, find(SETTING, ""), settings, (700, 25.0)),
        case("setting, `find` at the end of a line", find(SETTING, ""), lines, (700, 30.0)),
        case(
            "setting, `find` with `engine = nfa`",
            find(SETTING, "engine = nfa"),
            settings,
            (1050, 200.0),
        ),
        case("setting, `captures`", captures, settings, (1500, 65.0)),
        case("setting, `Parse`", parse, settings, (820, 20.0)),
        case("date, `validated`, through postcard and back", postcard, ROWS[0].words, (2200, 70.0)),
        case(
            "URI, `is_match`",
            format!("kleene::dfa!({uri}).is_match_bytes(input)"),
            uris,
            (4200, 15.0),
        ),
        case("URI, `Parse`", uri_parts, uris, (6900, 55.0)),
        case("host name, `validated` with `len`", host.into(), &["docs.example.org"], (1400, 20.0)),
    ]
}
