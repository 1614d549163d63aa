//! Random patterns. The build script uses this file too, to feed them to the real macros.

use super::Choices;

const ASCII: &[&str] = &[
    "a",
    "b",
    "c",
    "0",
    "_",
    " ",
    "-",
    r"\n",
    r"\r",
    "[ab]",
    "[a-z]",
    "[0-9]",
    "[0-9a-fA-F]",
    "ab",
    "abc",
    "[^a]",
    ".",
    "(?s:.)",
    r"\w",
    r"\d",
    r"\s",
    r"\W",
    r"[^\n\r]",
    "(?i:k)",
    "(?i:[^s])",
    "[a-z&&[^b]]",
    "[[:punct:]]",
    "",
];
const TEXT: &[&str] = &[
    "é",
    "я",
    "日",
    "😀",
    "[а-я]",
    "[é-日]",
    r"\p{Greek}",
    r"\pL",
    r"[\w--\d]",
    "(?i:ß)",
    "[^😀]",
    r"(?-u:\w)",
    r"[\x{D7FF}-\x{E000}]",
    r"\x{10FFFF}",
];
const BYTES: &[&str] = &[
    r"\xFF",
    r"\x80",
    r"\xC3",
    r"\xA9",
    r"[\x80-\xBF]",
    r"[^\x00-\x7F]",
    r"\x00",
    r"(?u:\xE9)",
    r"(?u:.)",
    r"(?u:[\x{430}-\x{44F}])",
    r"(?u:\s)",
];
const LOOKS: &[&str] = &[
    "^",
    "$",
    r"\b",
    r"\B",
    "(?m:^)",
    "(?m:$)",
    "(?mR:^)",
    "(?mR:$)",
    r"(?-u:\b)",
    r"(?-u:\B)",
    r"\<",
    r"\>",
    r"\b{start-half}",
    r"\b{end-half}",
];
const REPEATS: &[&str] =
    &["*", "+", "?", "*?", "+?", "??", "{2}", "{0,2}", "{1,3}", "{2,}", "{0}", "{3,6}", "{0,4}?"];

/// A pattern over characters or over bytes, with all of the syntax.
pub fn any(choices: &mut Choices<'_>, is_text: bool) -> String {
    node(choices, if is_text { TEXT } else { BYTES }, 4)
}

/// A pattern for `bytes::regex!`: over characters, over bytes, or over both.
pub fn for_bytes(choices: &mut Choices<'_>) -> String {
    match choices.below(3) {
        0 => any(choices, true),
        1 => format!("(?-u){}", any(choices, false)),
        _ => format!("{}(?-u:{})", node(choices, TEXT, 2), node(choices, BYTES, 2)),
    }
}

/// A pattern with look-around. Its few symbols make it likely that a haystack tells its parts apart.
pub fn with_look_around(choices: &mut Choices<'_>, is_text: bool) -> String {
    let extra: &[&str] = match is_text {
        true => &["é", r"\w", r"\s", "[^a]", "[é日]", r"\b", r"\B"],
        false => &[r"\xFF", r"\xA9", r"(?u:é)", "(?u:.)", r"\b", r"(?u:\b)", r"(?u:\B)"],
    };
    let outer = |choices: &mut Choices<'_>| match choices.below(4) {
        0 => String::new(),
        depth => around_node(choices, extra, depth as u32 - 1, "("),
    };
    [outer(choices), look_around(choices, extra, 2), outer(choices)].concat()
}

/// So many pieces, of the symbols that [`with_look_around`] uses.
pub fn look_around_haystack(choices: &mut Choices<'_>, is_text: bool, len: usize) -> Vec<u8> {
    const OF_TEXT: &[&[u8]] =
        &[b"a", b"b", b"a", b"b", b"ab", b"c", b" ", b"\n", b"1", "é".as_bytes(), "日".as_bytes()];
    const OF_BYTES: &[&[u8]] =
        &[b"a", b"b", b"a", b"b", b" ", b"\n", "é".as_bytes(), b"\xFF", b"\xA9", b"\xC3"];
    (0..len).flat_map(|_| choices.pick(if is_text { OF_TEXT } else { OF_BYTES })).copied().collect()
}

/// The rules of a lexer, of which some have look-around. None matches the empty string.
pub fn rules_with_look_around(choices: &mut Choices<'_>, is_text: bool) -> Vec<String> {
    const READERS: &[&str] = &["a", "b", "[ab]+", ".", " +", "ab", "[^ ]+"];
    const SHORT: &[&str] =
        &["(?=a)", "(?!b)", "(?<=[a ])", "(?<!b)", "(?= |$)", r"(?!\S)", r"(?<!\w)"];
    let are_short = choices.below(3) == 0;
    let rule = |_| {
        let reader = choices.pick(READERS);
        // A lexer cannot have Unicode's word boundary beside raw bytes.
        let around = match are_short {
            true => choices.pick(SHORT).into(),
            false => {
                with_look_around(choices, is_text).replace(r"(?u:\b)", "").replace(r"(?u:\B)", "")
            }
        };
        match choices.below(5) {
            0 => reader.into(),
            1 | 2 => around + reader,
            _ => format!("{reader}{around}"),
        }
    };
    (0..4).map(rule).collect()
}

fn look_around(choices: &mut Choices<'_>, extra: &[&str], depth: u32) -> String {
    let opening = choices.pick(&["(?=", "(?!", "(?<=", "(?<!"]);
    let body = match choices.below(4) {
        // A choice of single symbols is compiled in a way of its own.
        0 => [&["a", ".", "[ab]", "^", "$", " "], extra, &["b", " ", "(?m:$)"]]
            .map(|it| choices.pick(it))[..=choices.below(3)]
            .join("|"),
        _ => around_node(choices, extra, depth, "(?:"),
    };
    format!("{opening}{body})")
}

/// `open` is how a group begins, since none may capture inside a look-around.
fn around_node(choices: &mut Choices<'_>, extra: &[&str], depth: u32, open: &str) -> String {
    let kind = choices.below(if depth == 0 { 6 } else { 17 });
    let mut part = || around_node(choices, extra, depth - 1, open);
    match kind {
        0..4 => choices.pick(&["a", "b", "[ab]", ".", "ab", " ", "a+", ".*", "b?"]).into(),
        4 => choices.pick(extra).into(),
        5 => choices.pick(&["a", "^", "$", "(?m:^)", "(?m:$)", "", "(?=a)", "(?<!b)"]).into(),
        6..10 => part() + &part(),
        10..12 => format!("{open}{}|{})", part(), part()),
        12..14 => format!("{open}{}){}", part(), choices.pick(REPEATS)),
        _ => look_around(choices, extra, depth - 1),
    }
}

/// An alternation of words, which may be prefixes of each other, perhaps with something around it.
pub fn words(choices: &mut Choices<'_>) -> String {
    let count = choices.pick(&[1, 2, 5, 20]);
    let mut word = |_| {
        (0..=choices.below(6))
            .map(|_| choices.pick(&["a", "b", "k", "s", "Q", "т", "日", "[ab]"]))
            .collect()
    };
    let words: Vec<String> = (0..count).map(&mut word).collect();
    let (before, after) =
        (choices.pick(&["", "(?i)", r"\b", "[a-c]*", ".?"]), choices.pick(&["", r"\b", "b+"]));
    format!("{before}({}){after}", words.join("|"))
}

/// The rules of a lexer, none of which matches the empty string. Some are often keywords of another.
pub fn rules(choices: &mut Choices<'_>, is_text: bool) -> Vec<String> {
    const HOSTS: &[&str] = &["[a-z]+", r"\w+", "[^ ]+", r"[a-k]+\b", "[ab][a-z0-9_]*", r"\b\w+0?"];
    const USUAL: &[&str] =
        &[" +", r#""([^"\\]|\\.)*""#, r"[0-9]+(\.[0-9]+)?", r"/\*([^*]|\*+[^*/])*\*+/", "(?s:.)"];
    let extra = if is_text { TEXT } else { BYTES };
    let mut rules = Vec::new();
    if choices.below(2) == 1 {
        for _ in 0..4 + choices.below(6) {
            let pieces = ["a", "b", "k", "ab", "(a|kk)", "abababa", extra[0]];
            let word: String = (0..=choices.below(3)).map(|_| choices.pick(&pieces)).collect();
            rules.push(word + choices.pick(&["", "", "", "", "", r"\b", "-"]));
        }
        rules.extend((0..=choices.below(2)).map(|_| choices.pick(HOSTS).into()));
    }
    for _ in 0..=choices.below(3) {
        let symbol = choices.pick(&ASCII[..ASCII.len() - 1]);
        let rule = match choices.below(4) {
            0 => format!("{symbol}{}", node(choices, extra, 2)),
            1 => format!("{}{symbol}", node(choices, extra, 2)),
            2 => format!("{}+{}", choices.pick(extra), node(choices, extra, 1)),
            _ => choices.pick(USUAL).into(),
        };
        let place = if choices.below(3) == 2 { 0 } else { rules.len() };
        rules.insert(place, rule);
    }
    rules
}

fn node(choices: &mut Choices<'_>, extra: &[&str], depth: u32) -> String {
    let kind = choices.below(if depth == 0 { 6 } else { 16 });
    let mut parts = |most: usize| -> Vec<String> {
        (0..2 + choices.below(most - 1)).map(|_| node(choices, extra, depth - 1)).collect()
    };
    match kind {
        0..4 => choices.pick(ASCII).into(),
        4 => choices.pick(extra).into(),
        5 => choices.pick(LOOKS).into(),
        6..10 => parts(3).concat(),
        10..12 => format!("({})", parts(3).join("|")),
        _ => {
            let open = choices.pick(&["(?:", "("]);
            format!("{open}{}){}", node(choices, extra, depth - 1), choices.pick(REPEATS))
        }
    }
}

/// A pattern like those that validate input: fields, counts and separators. These reach the
/// kernels that [`any`] seldom does.
pub fn format(choices: &mut Choices<'_>) -> String {
    const FIELDS: &[&str] = &[
        "[0-9]",
        "[a-z]",
        "[0-9a-fA-F]",
        "[A-Za-z0-9_.+-]",
        "[^,]",
        r"\d",
        r"\w",
        "(0[1-9]|1[0-2])",
        "(on|off|auto)",
        "[acegikmoqs]",
        "x",
    ];
    let counts: &[&str] = match choices.below(3) {
        0 => &["", "{2}", "{4}", "{9}"],
        1 => &["", "?", "{1,3}", "{2}", "{2,6}"],
        _ => &["", "+", "*", "{3}", "{1,40}", "{4,}"],
    };
    let mut pattern = String::new();
    for _ in 0..=choices.below(4) {
        pattern.extend([choices.pick(FIELDS), choices.pick(counts)]);
        pattern.push_str(choices.pick(&["-", ",", "@", "", ":?"]));
    }
    if choices.below(4) == 3 { format!(r"({pattern}\n)*") } else { pattern }
}

/// A message of a protocol, with groups. A few bytes of lookahead settle most of its choices, but not
/// all.
pub fn message(choices: &mut Choices<'_>, is_text: bool) -> String {
    fn part(choices: &mut Choices<'_>, is_text: bool, depth: usize) -> String {
        let literals = ["a", "ab", "abc", "b", ",", ", ", "=", ";", "(?i:ok)", "0"];
        let classes = ["[0-9]", "[a-c]", "[^,]", ".", "[ab]", " ", r"\w", r"\s", "[^;a]", "(?s:.)"];
        let others = if is_text {
            ["é", "[é-я]", r"\d", "日"]
        } else {
            [r"\xFF", r"[\x80-\xC3]", "(?u:.)", r"\b"]
        };
        let row = |choices: &mut Choices<'_>| -> String {
            (0..=choices.below(3)).map(|_| part(choices, is_text, depth + 1)).collect()
        };
        match choices.below(if depth < 2 { 10 } else { 6 }) {
            0..3 => choices.pick(&literals).into(),
            3..5 => format!(
                "{}{}",
                choices.pick(&classes),
                choices.pick(&["+", "*", "+", "?", "{2}", "{1,3}", "*?", ""])
            ),
            5 => format!("{}{}", choices.pick(&others), choices.pick(&["", "+"])),
            6 | 7 => format!("({})", row(choices)),
            8 => format!(
                "(?:{}){}",
                row(choices),
                choices.pick(&["?", "?", "*", "+", "{2}", "{1,2}", "{0}"])
            ),
            _ => format!("(?:{}|{})", row(choices), row(choices)),
        }
    }
    (0..=choices.below(4)).map(|_| part(choices, is_text, 0)).collect()
}

/// A pattern to wait for. It has a literal at its end, so that no assertion need see past that.
pub fn awaited(choices: &mut Choices<'_>, is_text: bool) -> String {
    let start = match choices.below(6) {
        0 => words(choices),
        1 => message(choices, is_text),
        2 => with_look_around(choices, is_text),
        _ => any(choices, is_text),
    };
    format!("(?:{start}){}", choices.pick(&["a", "b", r"\n", " ", "ab0", "[0-9]"]))
}
