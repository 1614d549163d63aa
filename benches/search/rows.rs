//! The patterns, and the work that is timed on them.

use kleene::{Regex, regex};

use crate::haystacks::Text::{self, Chinese, English, EnglishMedium, Log, Russian, UnicodeData};

include!(concat!(env!("OUT_DIR"), "/patterns.rs"));

const WORDS: &str = "words";
const CAPTURES: &str = "captures";
const EXTRACTION: &str = "extraction";
const EXTRA: &str = "extra";

pub type Work<I> = fn(&I) -> usize;

/// Each piece of work is a function of its own that names a `static`, as a user's code would.
pub struct Row {
    pub group: &'static str,
    pub name: &'static str,
    pub text: Text,
    pub regex: &'static Regex,
    /// The ways of doing the row's work on the whole text. The fastest counts.
    pub ways: Vec<Work<str>>,
    /// Whether that work is to read the groups of each line, and not to count matches.
    pub reads_groups: bool,
    pub is_match: Work<[String]>,
    pub find: Work<[String]>,
}

/// Defines each piece of work once, for Kleene's `Regex` and for its namesake.
macro_rules! work {
    (count, $regex:expr) => {
        move |text: &str| $regex.find_iter(text).count()
    };
    (captures, $regex:expr) => {
        move |text: &str| {
            let mut sum = 0;
            for groups in text.lines().filter_map(|line| $regex.captures(line)) {
                sum += groups.iter().flatten().map(|m| m.start() + m.end()).sum::<usize>();
            }
            sum
        }
    };
    (captures_read, $regex:expr) => {
        move |text: &str| {
            let (mut sum, mut groups) = (0, $regex.capture_locations());
            for line in text.lines() {
                if $regex.captures_read(&mut groups, line).is_some() {
                    let spans = (0..groups.len()).filter_map(|index| groups.get(index));
                    sum += spans.map(|(start, end)| start + end).sum::<usize>();
                }
            }
            sum
        }
    };
    (is_match, $regex:expr) => {
        move |lines: &[String]| lines.iter().filter(|line| $regex.is_match(line)).count()
    };
    (find, $regex:expr) => {
        move |lines: &[String]| {
            lines.iter().filter_map(|line| $regex.find(line)).map(|m| m.start() + m.end()).sum()
        }
    };
}
pub(crate) use work;

macro_rules! row {
    ($group:expr, $name:literal, $text:expr, $pattern:literal $(, $groups:ident)?) => {
        row!($group, $name, $text, regex!($pattern) $(, $groups)?)
    };
    ($group:expr, $name:literal, $text:expr, $regex:expr) => {
        row!(@ $group, $name, $text, $regex, false, count)
    };
    ($group:expr, $name:literal, $text:expr, $regex:expr, groups) => {
        row!(@ $group, $name, $text, $regex, true, captures captures_read)
    };
    (@ $group:expr, $name:literal, $text:expr, $regex:expr, $reads:literal, $($way:ident)+) => {{
        static REGEX: &Regex = $regex;
        Row {
            group: $group,
            name: $name,
            text: $text,
            regex: REGEX,
            ways: vec![$(work!($way, REGEX)),+],
            reads_groups: $reads,
            is_match: work!(is_match, REGEX),
            find: work!(find, REGEX),
        }
    }};
}

/// The rows that the searchers were first tuned on.
pub fn core() -> Vec<Row> {
    vec![
        row!("literal", "en", English, "Sherlock Holmes"),
        row!("literal", "en caseless", English, "(?i)Sherlock Holmes"),
        row!("literal", "ru", Russian, "Шерлок Холмс"),
        row!("literal", "ru caseless", Russian, "(?i)Шерлок Холмс"),
        row!("literal", "zh", Chinese, "夏洛克·福尔摩斯"),
        row!(
            "alternation",
            "en",
            English,
            "Sherlock Holmes|John Watson|Irene Adler|Inspector Lestrade|Professor Moriarty"
        ),
        row!(
            "alternation",
            "en caseless",
            English,
            "(?i)Sherlock Holmes|John Watson|Irene Adler|Inspector Lestrade|Professor Moriarty"
        ),
        row!(
            "alternation",
            "ru",
            Russian,
            "Шерлок Холмс|Джон Уотсон|Ирен Адлер|инспектор Лестрейд|профессор Мориарти"
        ),
        row!("alternation", "dictionary", EnglishMedium, DICTIONARY),
        row!(WORDS, "en", English, r"(?-u)\b[0-9A-Za-z_]+\b"),
        row!(WORDS, "en long", English, r"(?-u)\b[0-9A-Za-z_]{12,}\b"),
        row!(WORDS, "ru", Russian, r"\b\w+\b"),
        row!(WORDS, "ru long", Russian, r"\b\w{12,}\b"),
        row!("bounded", "en", English, "[A-Za-z]{8,13}"),
        row!("bounded", "ru", Russian, r"\p{L}{8,13}"),
        row!(CAPTURES, "ucd", UnicodeData, UCD, groups),
        row!(CAPTURES, "log", Log, LOG, groups),
        row!(EXTRACTION, "time", Log, "[0-9]{2}:[0-9]{2}:[0-9]{2}"),
        row!(EXTRACTION, "uuid", Log, "[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}"),
        row!(EXTRACTION, "ing", English, "[A-Za-z]+ing"),
        row!(EXTRACTION, "e-mail", English, r"[\w.+-]+@[\w.-]+\.[\w.-]+"),
        row!(EXTRACTION, "date", English, DATE),
    ]
}

/// Other patterns of the same kinds, which show whether tuning has fitted only the core rows.
pub fn extra() -> Vec<Row> {
    vec![
        row!(EXTRA, "url", English, r"(?:https?://|www\.)[A-Za-z0-9.-]+(?:/[!-~]*)?"),
        row!(EXTRA, "ipv4", Log, r"(?:[0-9]{1,3}\.){3}[0-9]{1,3}"),
        row!(EXTRA, "quoted", English, r#""(?:[^"\\\n]|\\.)*""#),
        row!(EXTRA, "colour", English, "#(?:[0-9a-fA-F]{6}|[0-9a-fA-F]{3})"),
        row!(EXTRA, "digits", UnicodeData, r"\d+"),
        row!(EXTRA, "capitalised", English, r"\b[A-Z]\w+"),
        row!(EXTRA, "line prefix", English, "(?m)^- [A-Z][a-z]*"),
        row!(
            EXTRA,
            "keywords",
            English,
            "async|await|break|const|continue|crate|else|enum|extern|false|impl|loop|match|move|\
             return|static|struct|trait|where|while"
        ),
        row!(
            EXTRA,
            "source place",
            Log,
            r"([a-z]+)\.([a-z]+):(?:([A-Za-z]+)\(\):)?([0-9]+)",
            groups
        ),
        row!(EXTRA, "counted gap", English, "[a-q][^u-z]{23}x"),
    ]
}

impl Row {
    pub fn label(&self) -> &'static str {
        format!("{}/{}", self.group, self.name).leak()
    }

    pub fn oracle(&self) -> ::regex::Regex {
        ::regex::Regex::new(self.regex.as_str()).expect("a valid pattern")
    }
}
