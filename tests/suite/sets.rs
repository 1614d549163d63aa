//! `regex_set!` as it is emitted, and its pattern files.

use kleene_compiler::Target;
use kleene_expand::Macro;
use quote::quote;
use renamed::{RegexSet, bytes, regex_set};

const HAYSTACKS: &[&str] = &[
    "",
    "key=1",
    "Größe: 12 cm, id=0123456789abcdef0123456789abcdef0123, password = hunter2",
    "no rule matches this line at all, though it is longer than what is swept at once",
    "./src/main.c:12: a token of ÄÖÜ, and then a long way on, after many more words, the secret",
];

/// The same patterns under each option, so that each kind of searcher is emitted.
macro_rules! with_each_option {
    ($macro:path: $($pattern:literal),*) => {{
        use $macro as set;
        [
            set![$($pattern),*],
            set![$($pattern),*, backend = compact],
            set![$($pattern),*, backend = match],
            set![$($pattern),*, backend = table],
            set![$($pattern),*, engine = nfa],
            set![$($pattern),*, engine = nfa, backend = compact],
            set![$($pattern),*, state_limit = 12],
        ]
    }};
}

#[test]
fn every_emitted_form_gives_the_answers_of_regex() {
    let sets = with_each_option!(regex_set: r"\b[0-9]+\b", "(?i)password *=", r"^\w+", "id=.{32}", "token.*secret");
    let patterns = sets[0].patterns();
    let oracle = regex::RegexSet::new(patterns).unwrap();
    let alternation = regex::Regex::new(&format!("({})", patterns.join(")|("))).unwrap();
    for (set, haystack) in sets.iter().flat_map(|set| HAYSTACKS.iter().map(move |each| (set, each)))
    {
        assert!(set.matches(haystack).into_iter().eq(oracle.matches(haystack)), "{haystack}");
        assert_eq!(set.first(haystack), oracle.matches(haystack).iter().next());
        assert_eq!(set.is_match(haystack), oracle.is_match(haystack));
        let expected = alternation.captures_iter(haystack).map(|groups| {
            let index = groups.iter().skip(1).position(|group| group.is_some()).unwrap();
            (index, groups.get_match().range())
        });
        assert!(set.find_iter(haystack).map(|(index, found)| (index, found.range())).eq(expected));
    }
}

#[test]
fn a_joint_set_of_bytes_is_emitted_in_every_form() {
    for set in with_each_option!(bytes::regex_set: r"(?-u)\xFF+", "[a-z]+", "ab") {
        assert!(set.matches(b"1\xFFab").matched_all());
        let found = set.find_iter(b"1\xFFab").map(|(index, found)| (index, found.as_bytes()));
        assert!(found.eq([(0, &b"\xFF"[..]), (1, b"ab")]));
    }
}

#[test]
fn set_matches_behave_as_those_of_regex() {
    static SET: &RegexSet = regex_set!["a", "b", "c", "d",];
    let ours = SET.matches("dba");
    let theirs = regex::RegexSet::new(SET.patterns()).unwrap().matches("dba");
    assert_eq!((ours.len(), ours.matched_any(), ours.matched_all()), (4, true, false));
    assert!((0..4).all(|index| ours.matched(index) == theirs.matched(index)));
    assert!(ours.iter().rev().eq(theirs.iter().rev()));
    let mut both_ends = ours.clone().into_iter();
    let taken = [both_ends.next_back(), both_ends.next(), both_ends.next(), both_ends.next_back()];
    assert_eq!(taken, [Some(3), Some(0), Some(1), None]);
    assert_eq!(
        format!("{SET:?} {ours:?}"),
        r#"RegexSet(["a", "b", "c", "d"]) SetMatches([0, 1, 3])"#
    );
    assert!(!SET.matches_at("a", 2).matched_any());
    assert!(regex_set![].matches("a").matched_all());
}

#[test]
fn a_pattern_alone_is_there_only_if_asked_for() {
    assert!(regex_set!["(a)"].regex(0).is_none());
    let set = regex_set!["(a)", "(?<name>(?&each))", each = "b+", each = true];
    assert_eq!(&set.regex(1).unwrap().captures("abb").unwrap()["name"], "bb");
    assert!(set.regex(2).is_none());
}

#[test]
fn a_file_may_have_a_byte_order_mark_crlf_and_blank_lines() {
    let set = regex_set![lines = "suite/rules.txt", word = "[a-z]+"];
    assert_eq!(set.patterns(), ["[0-9]+", "(?&word)=", "é $"]);
    assert!(set.matches("k=é ").iter().eq([1, 2]));
}

/// The expansion for a file with these bytes.
fn expand_file(name: &str, bytes: &[u8]) -> String {
    let path = format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, bytes).unwrap();
    Macro::RegexSet.expand(Target::Hosted, quote!(kleene; lines = #path)).to_string()
}

#[test]
fn a_file_is_read_in_any_marked_encoding_and_is_watched() {
    let utf16 =
        |unit: fn(u16) -> [u8; 2]| "\u{FEFF}a\r\né\r\n".encode_utf16().flat_map(unit).collect();
    for bytes in [utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), Vec::from("a\ré\r")] {
        let expansion = expand_file("encoded.txt", &bytes);
        assert!(expansion.contains(r#"patterns : & ["a" , "é"]"#), "{expansion}");
        assert!(expansion.contains("include_bytes"));
    }
}

#[test]
fn an_error_names_the_file_and_the_line() {
    for (bytes, message) in [
        (&b"a\r\n\r\nb(\r\n"[..], "faulty.txt, line 3: invalid pattern: unclosed group"),
        (b"a\n\xE9\n", "faulty.txt, line 2: the file is not UTF-8"),
        (b"a\0\n\0", "faulty.txt, line 1: the line has a zero byte"),
        (b"\xFF\xFEa\0\n\0b", "faulty.txt, line 2: the file is not UTF-16LE"),
        (b"", "faulty.txt has no pattern"),
        (b"# none\n \n", "faulty.txt has no pattern"),
        (b"a\nb{9999}{9999}\nc{5}", "faulty.txt, line 2: "),
    ] {
        let expansion = expand_file("faulty.txt", bytes);
        assert!(
            expansion.starts_with("compile_error") && expansion.contains(message),
            "{expansion}"
        );
    }
}

#[test]
fn a_comment_takes_no_index() {
    let expansion = expand_file("comments.txt", b"# keys\na\n#\n  # b \n#\tc\nd");
    assert!(expansion.contains(r#"patterns : & ["a" , "d"]"#), "{expansion}");
}

#[test]
fn a_line_that_can_be_read_in_two_ways_is_refused() {
    let groups: [(&str, &[&str]); 11] = [
        ("starts with a space", &[" a", " (?x)a"]),
        ("ends with a space", &["a ", r"a\\ ", r"a\  ", "(?x:a) ", "((?x)a) ", "(?x)a(?i-x) "]),
        ("ends with a tab", &["a\t"]),
        (r"write `\\x{A0}`", &["a\u{A0}", "\u{A0}a"]),
        ("U+001B", &["\x1B[1ma\x1B[0m"]),
        ("U+200B", &["a\u{200B}", "(?x)a\u{200B}"]),
        ("cannot follow", &["a  # b (c", "[a] # b", "a #", "a\t#1", "a #old key", "[(?x)] # b"]),
        (r"`\\#abc`", &["#abc", " #abc"]),
        ("cannot follow", &["[a]{9}# b c", "a #12", "a #-- b", "a  // b", "a //b", r"a\b# b"]),
        ("U+200E", &["a\u{200E}", "\u{200E}a"]),
        ("only flags", &["(?x) # a", "(?ix) # a", "(?i)", "(?x) ", "(?i)(?m)"]),
    ];
    for (cause, lines) in groups {
        for line in lines {
            let expansion = expand_file("unclear.txt", format!("a\n{line}\n").as_bytes());
            assert!(expansion.contains("line 2: ") && expansion.contains(cause), "{expansion}");
        }
    }
}

#[test]
fn a_line_with_one_reading_is_taken_as_it_stands() {
    let spaces = [r"\ a\ ", r"\x20a[ ]", "a b", "(?x) a ", "(?ix)(a) # note ", "(?x)(?-x:a) "];
    let signs = [r"\#a", r"a \# b", "issue #[0-9]+", "C# code", "[] # ]", "(a # b)", r"a\ # b"];
    let lines = [&spaces[..], &signs, &["https://a", "a / b", "[a-z]+#"]].concat();
    let expansion = expand_file("clear.txt", lines.join("\n").as_bytes());
    assert!(expansion.contains(&quote!(patterns: &[#(#lines),*]).to_string()), "{expansion}");
}

#[test]
fn the_name_of_a_file_may_come_from_a_variable_that_is_watched() {
    static SET: &RegexSet =
        regex_set![lines = concat!(env!("CARGO_MANIFEST_DIR"), '/', "suite/rules.txt"), word = "a"];
    assert_eq!(SET.len(), 3);

    let call = quote!(std::env!("CARGO_MANIFEST_DIR", "no Cargo"));
    let arguments = quote!(kleene; lines = concat!(#call, "/suite/rules.txt"), word = "a");
    assert!(
        Macro::RegexSet
            .expand(Target::Hosted, arguments)
            .to_string()
            .contains(&format!("let _ = {call} ;"))
    );
}
