//! Whole protocols: their messages, a line of each, and their budgets.

/// A piece of a message.
#[derive(Clone)]
pub enum Part {
    Text(String),
    /// One or more spaces.
    Spaces,
    /// A decimal integer of this type.
    Number(&'static str),
    /// The same, or nothing.
    MaybeNumber(&'static str),
    /// A hexadecimal integer of this type.
    Hex(&'static str),
    /// Text of at least so many of these characters, which is 0 or 1.
    Word(Class, usize),
    /// A text, and then a field, or neither.
    Optional(&'static str, Box<Part>),
}

/// A set of characters, as a regex and as a Rust pattern for what is in it or, if negated, outside.
#[derive(Clone, Copy)]
pub struct Class {
    pub regex: &'static str,
    pub pattern: &'static str,
    pub is_negated: bool,
}

const fn class(regex: &'static str, pattern: &'static str) -> Class {
    Class { regex, pattern, is_negated: false }
}

pub const HEX: Class = class("[0-9A-F]", "'0'..='9' | 'A'..='F'");
const NAME: Class = class("[a-z_]", "'a'..='z' | '_'");
const DECIMAL: Class = class("[0-9.]", "'0'..='9' | '.'");
const CAPITAL: Class = class("[A-Z]", "'A'..='Z'");
const UNQUOTED: Class = Class { is_negated: true, ..class(r#"[^"]"#, r#"'"'"#) };
const ANY: Class = Class { is_negated: true, ..class(".", r"'\n'") };

pub struct Protocol {
    pub name: &'static str,
    pub is_text: bool,
    pub messages: Vec<Vec<Part>>,
    pub lines: Vec<String>,
    /// The most bytes of flash, instructions a line and bytes of stack, on a Cortex-M3.
    pub flash: u32,
    pub per_line: f64,
    pub stack: usize,
}

/// Reads a message in a notation that has its line too. A field is `<kind example>`, and an optional
/// one is `<text?kind example>`.
fn message(notation: &'static str) -> (Vec<Part>, String) {
    let (mut parts, mut line) = (Vec::new(), String::new());
    for piece in notation.split_inclusive('>') {
        let (text, field) = piece.split_once('<').unwrap_or((piece, ""));
        parts.extend((!text.is_empty()).then(|| Part::Text(text.into())));
        line += text;
        let Some((kind, example)) = field.trim_end_matches('>').split_once(' ') else { continue };
        match kind.split_once('?') {
            Some((text, kind)) => {
                parts.push(Part::Optional(text, Box::new(part(kind))));
                line += if example.is_empty() { "" } else { text };
            }
            None => parts.push(part(kind)),
        }
        line += example;
    }
    (parts, line)
}

fn part(kind: &'static str) -> Part {
    match kind {
        "_" => Part::Spaces,
        "name" => Part::Word(NAME, 1),
        "decimal" => Part::Word(DECIMAL, 0),
        "capital" => Part::Word(CAPITAL, 0),
        "text" => Part::Word(UNQUOTED, 0),
        "rest" => Part::Word(ANY, 0),
        _ => match kind.split_once(':') {
            Some(("hex", integer)) => Part::Hex(integer),
            Some((_, integer)) => Part::MaybeNumber(integer),
            None => Part::Number(kind),
        },
    }
}

const MODEM: [&str; 10] = [
    "OK",
    "ERROR",
    "RING",
    "NO CARRIER",
    "+CSQ: <u8 23>,<u8 99>",
    r#"+COPS: <u8 0>,<u8 0>,"<text Example Mobile>""#,
    "+CREG: <u8 0>,<u8 5>",
    "+CME ERROR: <u16 100>",
    r#"+CMTI: "<text SM>",<u16 12>"#,
    r#"+CLIP: "<text +15550100>",<u8 145>"#,
];

const COMMAND_NAMES: [&str; 30] = [
    "CSQ",
    "COPS",
    "CREG",
    "CEREG",
    "CGREG",
    "CGATT",
    "CGACT",
    "CGDCONT",
    "CGPADDR",
    "CPIN",
    "CFUN",
    "CMGS",
    "CMGR",
    "CMTI",
    "CLIP",
    "CLCC",
    "CCLK",
    "CBC",
    "CUSD",
    "CPMS",
    "QIOPEN",
    "QISEND",
    "QIRD",
    "QIURC",
    "QNWINFO",
    "QMTSTAT",
    "QMTRECV",
    "HTTPACTION",
    "CIPRXGET",
    "UUSORD",
];

/// The commands take these in turn.
const ARGUMENTS: [&str; 5] = [
    "<u8 1>,<u8 15>",
    r#"<u8 0>,"<text internet>"<,?u16 8080>"#,
    r#""<text SM>",<u16 412>"#,
    "<u8 2>,<u16 200><,?u32 >",
    r#""<text recv>",<u8 3>,"<text 192.0.2.7>""#,
];

const SHELL: [&str; 20] = [
    "help",
    "reboot",
    "version",
    "status",
    "uptime",
    "save",
    "led on",
    "led off",
    "get<_  ><name baud_rate>",
    "set<_  ><name offset><_  ><i32 -250>",
    "unset<_  ><name offset>",
    "echo <rest hello, world>",
    "peek<_  >0x<hex:u32 20000000>",
    "poke<_  >0x<hex:u32 40021018><_  >0x<hex:u32 1C>",
    "dump<_  >0x<hex:u32 8000000><,?u16 64>",
    "pwm<_  ><u8 2><_  ><u16 1500>",
    "adc<_  ><u8 7>",
    "gpio<_  ><u8 13><_  ><name high>",
    "sleep<_  ><u32 60000>",
    "log<_  ><name radio><=?u8 3>",
];

const NMEA: [&str; 2] = [
    "$GPGGA,<decimal 123519.00>,<decimal 4807.038>,<capital N>,<decimal 01131.000>,<capital E>,\
     <u8 1>,<maybe:u8 08>,<decimal 0.9>,<decimal 545.4>,M,<decimal 46.9>,M,<decimal >,<maybe:u16 >*<hex:u8 47>",
    "$GPRMC,<decimal 123519.00>,<capital V>,<decimal >,<capital >,<decimal >,<capital >,<decimal >,\
     <decimal >,<maybe:u32 230394>,<decimal >,<capital >*<hex:u8 6A>",
];

/// So many replies. After the first thirty, the names come again with a number.
fn replies(count: usize) -> Vec<&'static str> {
    let reply = |index: usize| {
        let (name, round) = (COMMAND_NAMES[index % 30], index / 30);
        let suffix = if round == 0 { String::new() } else { round.to_string() };
        &*format!("+{name}{suffix}: {}", ARGUMENTS[(index + round) % ARGUMENTS.len()]).leak()
    };
    (0..count).map(reply).collect()
}

pub fn protocols() -> Vec<Protocol> {
    let protocol = |name, is_text, notations: &[&'static str], (flash, per_line, stack)| {
        let (messages, lines) = notations.iter().map(|it| message(it)).unzip();
        Protocol { name, is_text, messages, lines, flash, per_line, stack }
    };
    vec![
        protocol("ten modem replies", false, &MODEM, (2950, 290.0, 180)),
        protocol("thirty replies", false, &replies(30), (8000, 550.0, 210)),
        protocol("a hundred replies", false, &replies(100), (21600, 580.0, 256)),
        protocol("a shell of twenty commands", true, &SHELL, (4900, 285.0, 190)),
        protocol("NMEA's GGA and RMC", false, &NMEA, (3760, 1750.0, 300)),
    ]
}

/// The alternation of thirty commands, and a word of each.
pub fn commands() -> (String, Vec<String>) {
    let endings = [(r"\?", "?"), ("=[0-9]+", "=12"), ("=[0-9]+,[0-9]+", "=1,400")];
    let commands = COMMAND_NAMES.iter().zip(endings.iter().cycle());
    let (patterns, words): (Vec<_>, _) = commands
        .map(|(name, (pattern, word))| {
            (format!(r"AT\+{name}{pattern}\r"), format!("AT+{name}{word}\r"))
        })
        .unzip();
    (patterns.join("|"), words)
}
