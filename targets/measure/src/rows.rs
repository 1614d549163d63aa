//! The patterns, their inputs and their budgets.

/// A pattern in the dialect that all the peers read.
pub struct Row {
    pub name: &'static str,
    pub pattern: &'static str,
    /// Words of the language. Instructions are counted on these.
    pub words: &'static [&'static str],
    /// The most bytes of flash that `dfa!` may take, as bytes or as text, with no option given.
    /// It leaves a little room for other compiler versions, but never more than the best peer takes.
    pub budget: u32,
}

pub const ROWS: &[Row] = &[
    Row {
        name: "date",
        pattern: "[0-9]{4}-[0-9]{2}-[0-9]{2}",
        words: &["2026-12-20", "1999-01-31"],
        budget: 118,
    },
    Row {
        name: "uuid",
        pattern: "[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}",
        words: &["67e55044-10b1-426f-9247-bb680e5fe0c8", "F81D4FAE-7DEC-11D0-A765-00A0C91E6BF6"],
        budget: 370,
    },
    Row {
        name: "e-mail",
        pattern: r"[-a-zA-Z0-9_.+]+@[-a-zA-Z0-9]+\.[-a-zA-Z0-9.]+",
        words: &["ada.lovelace+notes@example.org", "Bob_1984@mail-host.example.com"],
        budget: 186,
    },
    Row {
        name: "ipv4",
        pattern: r"((25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])\.){3}(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])",
        words: &["192.0.2.254", "198.51.100.17", "203.0.113.9"],
        budget: 264,
    },
    Row {
        name: "nmea",
        pattern: r"\$GP[A-Z]{3},[^*]*\*[0-9A-F]{2}",
        words: &["$GPGLL,4916.45,N,12311.12,W,225444,A*31", "$GPVTG,054.7,T,034.4,M,005.5,N*2D"],
        budget: 184,
    },
    Row {
        name: "mac",
        pattern: "[0-9A-F]{2}(:[0-9A-F]{2}){5}",
        words: &["00:1B:44:11:3A:B7", "F0:DE:F1:9C:62:08"],
        budget: 196,
    },
    Row {
        name: "time",
        pattern: "([01][0-9]|2[0-3]):[0-5][0-9]",
        words: &["09:41", "23:59"],
        budget: 86,
    },
    Row { name: "integer", pattern: "-?[0-9]+", words: &["-273", "4294967295"], budget: 70 },
    Row {
        name: "user",
        pattern: "[a-z][a-z0-9_]{2,31}",
        words: &["ada_99", "grace_brewster_hopper"],
        budget: 364,
    },
    Row {
        name: "command",
        pattern: r"AT\+[A-Z]+(=[^\r\n]*|\?)?",
        words: &["AT+CREG?", "AT+CMGS=\"5550100\",129"],
        budget: 176,
    },
];

/// Flash beyond one call of `is_match`.
pub struct Case {
    pub name: &'static str,
    /// An expression in `input: &[u8]`.
    pub code: String,
    pub words: &'static [&'static str],
    pub budget: u32,
}

/// Its groups need tags.
const SETTING: &str = "([a-z]+)=([0-9]+)";

/// Groups that a program never asks for must cost it nothing, so these two are of one size.
pub const FIND_WITHOUT_GROUPS: &str = "setting, `regex!` without groups, `find`";
pub const FIND_WITH_GROUPS: &str = "setting, `regex!` with groups, `find`";

pub fn cases() -> Vec<Case> {
    let case = |name, code, words, budget| Case { name, code, words, budget };
    let (date, dates) = (format!("kleene::dfa!(b{:?})", ROWS[0].pattern), ROWS[0].words);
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
    let stream = format!(
        "let mut stream = {date}.stream();
        input.iter().for_each(|&byte| _ = core::hint::black_box(&mut stream).push(byte));
        stream.status() == kleene::Status::Match"
    );
    let check = format!("core::hint::black_box({date}.check_bytes(input)).is_ok()");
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
    vec![
        case("the ten patterns together", any("b", &ten), dates, 1660),
        case(
            "date, `backend = table`",
            date.replace(')', ", backend = table).is_match_bytes(input)"),
            dates,
            240,
        ),
        case("date, by `Stream::push`", stream, dates, 1080),
        case("date, by `check_bytes`", check, dates, 360),
        case(
            r"`\p{XID_Start}\p{XID_Continue}*`",
            any("", &[r"\p{XID_Start}\p{XID_Continue}*"]),
            names,
            7100,
        ),
        case(r"`\w+`", any("", &[r"\w+"]), names, 4200),
        case(
            r"`\w+` and two more with `\w`",
            any("", &[r"\w+", r"\w+@\w+", r"#[\w-]{3,8}"]),
            names,
            5200,
        ),
        case(FIND_WITHOUT_GROUPS, find(&SETTING.replace('(', "(?:"), ""), settings, 930),
        case(FIND_WITH_GROUPS, find(SETTING, ""), settings, 930),
        case("setting, `find` with `engine = nfa`", find(SETTING, "engine = nfa"), settings, 3450),
        case("setting, `captures`", captures, settings, 5400),
        case("setting, `Parse`", parse, settings, 1060),
        case("date, `validated`, through postcard and back", postcard, dates, 3900),
    ]
}
