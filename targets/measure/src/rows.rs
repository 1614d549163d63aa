//! The patterns, their inputs and their budgets.

/// A pattern in the dialect that all the peers read.
pub struct Row {
    pub name: &'static str,
    pub pattern: &'static str,
    /// Words of the language. Instructions are counted on these.
    pub words: &'static [&'static str],
    pub flash: Budgets,
}

/// The most bytes of flash that each use of a pattern may take. They leave a little room for other
/// versions of the compiler.
pub struct Budgets {
    /// As bytes or as text, with no option given. It is never more than the best peer takes.
    pub is_match: u32,
    pub iterator: u32,
    pub iterator_as_code: u32,
    pub stream: u32,
}

pub const ROWS: &[Row] = &[
    Row {
        name: "date",
        pattern: "[0-9]{4}-[0-9]{2}-[0-9]{2}",
        words: &["2026-12-20", "1999-01-31"],
        flash: Budgets { is_match: 106, iterator: 110, iterator_as_code: 195, stream: 235 },
    },
    Row {
        name: "uuid",
        pattern: "[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}",
        words: &["67e55044-10b1-426f-9247-bb680e5fe0c8", "F81D4FAE-7DEC-11D0-A765-00A0C91E6BF6"],
        flash: Budgets { is_match: 270, iterator: 170, iterator_as_code: 930, stream: 270 },
    },
    Row {
        name: "e-mail",
        pattern: r"[-a-zA-Z0-9_.+]+@[-a-zA-Z0-9]+\.[-a-zA-Z0-9.]+",
        words: &["ada.lovelace+notes@example.org", "Bob_1984@mail-host.example.com"],
        flash: Budgets { is_match: 186, iterator: 245, iterator_as_code: 410, stream: 385 },
    },
    Row {
        name: "ipv4",
        pattern: r"((25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])\.){3}(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])",
        words: &["192.0.2.254", "198.51.100.17", "203.0.113.9"],
        flash: Budgets { is_match: 264, iterator: 370, iterator_as_code: 570, stream: 520 },
    },
    Row {
        name: "nmea",
        pattern: r"\$GP[A-Z]{3},[^*]*\*[0-9A-F]{2}",
        words: &["$GPGLL,4916.45,N,12311.12,W,225444,A*31", "$GPVTG,054.7,T,034.4,M,005.5,N*2D"],
        flash: Budgets { is_match: 184, iterator: 255, iterator_as_code: 455, stream: 325 },
    },
    Row {
        name: "mac",
        pattern: "[0-9A-F]{2}(:[0-9A-F]{2}){5}",
        words: &["00:1B:44:11:3A:B7", "F0:DE:F1:9C:62:08"],
        flash: Budgets { is_match: 270, iterator: 130, iterator_as_code: 560, stream: 250 },
    },
    Row {
        name: "time",
        pattern: "([01][0-9]|2[0-3]):[0-5][0-9]",
        words: &["09:41", "23:59"],
        flash: Budgets { is_match: 86, iterator: 200, iterator_as_code: 125, stream: 325 },
    },
    Row {
        name: "integer",
        pattern: "-?[0-9]+",
        words: &["-273", "4294967295"],
        flash: Budgets { is_match: 70, iterator: 85, iterator_as_code: 75, stream: 210 },
    },
    Row {
        name: "user",
        pattern: "[a-z][a-z0-9_]{2,31}",
        words: &["ada_99", "grace_brewster_hopper"],
        flash: Budgets { is_match: 130, iterator: 115, iterator_as_code: 750, stream: 230 },
    },
    Row {
        name: "command",
        pattern: r"AT\+[A-Z]+(=[^\r\n]*|\?)?",
        words: &["AT+CREG?", "AT+CMGS=\"5550100\",129"],
        flash: Budgets { is_match: 176, iterator: 165, iterator_as_code: 135, stream: 265 },
    },
];
