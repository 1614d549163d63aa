//! The named formats. Each `dfa!` is a finished automaton by the time the program is built.

use kleene::{Dfa, dfa};

pub struct Format {
    pub name: &'static str,
    pub example: &'static str,
    pub dfa: &'static Dfa,
}

/// A day of the Gregorian calendar: even the leap years are a regular language.
pub static DATE: Format = Format {
    name: "date",
    example: "2024-02-29",
    dfa: dfa!(
        r"(?x)
          [0-9]{4} - (0[1-9]|1[0-2])    - (0[1-9]|1[0-9]|2[0-8])
        | [0-9]{4} - (0[13-9]|1[0-2])   - (29|30)
        | [0-9]{4} - (0[13578]|1[02])   - 31
        | [0-9]{2} (0[48]|[2468][048]|[13579][26]) -02-29
        | ([02468][048]|[13579][26]) 00 -02-29"
    ),
};

// Digits are `[0-9]` throughout, because `\d` takes those of every script.
pub static FORMATS: &[&Format] = &[
    &DATE,
    &Format {
        name: "time",
        example: "23:59:07",
        dfa: dfa!(r"([01][0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9](\.[0-9]+)?)?"),
    },
    &Format {
        name: "uuid",
        example: "3f2b8c1e-9d4a-4e7b-a650-0c1d2e3f4a5b",
        dfa: dfa!(r"[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}"),
    },
    &Format {
        name: "ipv4",
        example: "192.0.2.255",
        dfa: dfa!(r"(?&octet)(\.(?&octet)){3}", octet = 0..=255),
    },
    &Format {
        name: "ipv6",
        example: "2001:db8::1",
        dfa: dfa!("(?&IPv6address)", grammar = "examples/grammars/ip.abnf"),
    },
    &Format {
        name: "uri",
        example: "https://example.org/a?b#c",
        dfa: dfa!(
            "(?&URI)",
            grammar = "examples/grammars/uri.abnf",
            grammar = "examples/grammars/ip.abnf"
        ),
    },
    &Format {
        name: "timestamp",
        example: "2024-02-29T23:59:07Z",
        dfa: dfa!("(?&timestamp)", grammar = "examples/grammars/timestamp.abnf"),
    },
    &Format {
        name: "language",
        example: "zh-Hant-TW",
        dfa: dfa!("(?&language-tag)", grammar = "examples/grammars/language-tag.abnf"),
    },
    &Format {
        name: "semver",
        example: "1.4.0-rc.1",
        dfa: dfa!("(?&version)", grammar = "examples/grammars/semver.fragments"),
    },
    &Format {
        name: "mac",
        example: "00:00:5E:00:53:AF",
        dfa: dfa!(r"[0-9a-fA-F]{2}((:[0-9a-fA-F]{2}){5}|(-[0-9a-fA-F]{2}){5})"),
    },
    &Format {
        name: "email",
        example: "ada.lovelace@example.org",
        dfa: dfa!(
            r"(?x)
            [a-zA-Z0-9_%+'-]+ (\.[a-zA-Z0-9_%+'-]+)*
            @ ([a-zA-Z0-9]+ (-+[a-zA-Z0-9]+)* \.)+ [a-zA-Z][a-zA-Z0-9-]*[a-zA-Z0-9]"
        ),
    },
    &Format {
        name: "number",
        example: "-6.02e23",
        dfa: dfa!(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?"),
    },
    &Format {
        name: "identifier",
        example: "größe_2",
        dfa: dfa!(r"[\p{XID_Start}_]\p{XID_Continue}*"),
    },
];

/// The format called `name`. Case and hyphens do not count, so `IPv4` and `e-mail` are found.
pub fn find(name: &str) -> Option<&'static Format> {
    let name = name.replace('-', "");
    FORMATS.iter().copied().find(|format| format.name.eq_ignore_ascii_case(&name))
}
