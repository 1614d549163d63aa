//! The interface of `regex!`, beside the `regex` crate's.

use std::borrow::Cow;
use std::fmt::Debug;

use renamed::{Captures, Engine, NoExpand, Regex, Replacer, bytes, regex};

static NAME: &Regex = regex!(r"(?<first>\w+) (?<last>\w+)(!)?");

#[test]
fn templates_expand_as_in_regex() {
    let oracle = ::regex::Regex::new(NAME.as_str()).unwrap();
    let pieces = ["$", "$$", "1", "3", "9", "last", "{", "}", "_", "é", "+"];
    for template in kleene_oracle::exhaustive::strings(&pieces.map(str::as_bytes), 4) {
        let template = String::from_utf8(template).unwrap();
        assert_eq!(
            NAME.replace_all("a b, c d!", &template),
            oracle.replace_all("a b, c d!", &template),
            "{template}"
        );
    }
}

#[test]
fn every_kind_of_replacer_works() {
    assert!(matches!(NAME.replace("none", "x"), Cow::Borrowed("none")));
    assert_eq!(NAME.replace("a b c d", NoExpand("$1")), "$1 c d");
    assert_eq!(NAME.replace_all("a b c d", Cow::from("$2")), "b d");
    let mut count = 0;
    let mut numbered = |captures: &Captures<'_>| {
        count += 1;
        format!("{count}{}", &captures["first"])
    };
    assert_eq!(NAME.replacen("a b c d e f", 2, numbered.by_ref()), "1a 2c e f");
    assert_eq!(NAME.replace("x y", numbered), "3x");
    let raw = bytes::regex!(r"(?-u)(\xFF)");
    assert_eq!(raw.replace(b"a\xFF", b"$1$1"), &b"a\xFF\xFF"[..]);
    assert_eq!(raw.replace(b"a\xFF", |_: &bytes::Captures<'_>| vec![0]), &b"a\0"[..]);
}

/// Asserts that two values print alike, with each kind of flag that `Debug` passes down.
#[track_caller]
fn assert_prints_alike(ours: impl Debug, theirs: impl Debug) {
    let print = |value: &dyn Debug| {
        format!("{value:?}\n{value:#?}\n{value:#x?}\n{value:>12.2?}\n{:#?}", [Some(value)])
    };
    assert_eq!(print(&ours), print(&theirs));
}

/// Compares how a pattern, and its first match in each haystack, print here and in `regex`.
macro_rules! assert_all_print_alike {
    ($ours:expr, $oracle:ty, $haystacks:expr) => {
        let ours = $ours;
        let oracle = <$oracle>::new(ours.as_str()).unwrap();
        assert_eq!(format!("{ours} {ours:>99}"), format!("{oracle} {oracle:>99}"));
        assert_prints_alike(ours, &oracle);
        for haystack in $haystacks {
            assert_prints_alike(ours.find(haystack), oracle.find(haystack));
            assert_prints_alike(ours.captures(haystack), oracle.captures(haystack));
        }
    };
}

/// All of Latin-1, and characters that combine, are invisible or are unassigned, each alone and
/// after a letter.
fn awkward_strings() -> Vec<String> {
    let rare =
        "\u{301}\u{200B}\u{200D}\u{2028}\u{D7FF}\u{E000}\u{FE0F}\u{FEFF}\u{FFFD}日😀\u{10FFFF}";
    let mut strings = vec![String::new(), "it's \"\x1b\"\r\n".to_string()];
    for c in ('\0'..='\u{FF}').chain(rare.chars()) {
        strings.push(format!("{c}"));
        strings.push(format!("a{c}{c}"));
    }
    strings
}

#[test]
fn text_values_print_as_in_regex() {
    let haystacks = awkward_strings();
    assert_all_print_alike!(regex!("(?s).*"), ::regex::Regex, &haystacks);
    // U+09BE is a letter as far as names go, but `Debug` escapes it.
    let groups = regex!("(?s)(?<é\u{9BE}[0].a>.)(x)?(?<rest>.*)['\"\t\u{301}\\\\]?");
    assert_all_print_alike!(groups, ::regex::Regex, &haystacks);
}

#[test]
fn byte_values_print_as_in_regex() {
    let mut haystacks: Vec<Vec<u8>> = awkward_strings().into_iter().map(Vec::from).collect();
    haystacks.extend((0x80..=0xFF).map(|byte| vec![byte]));
    // Characters that are cut short, overlong, surrogates or too large, among valid ones.
    let pieces: [&[u8]; 10] = [
        b"'",
        b"\x80",
        b"\xA0",
        b"\xBF",
        b"\xC0",
        b"\xC3",
        b"\xE0",
        b"\xED",
        b"\xF0\x9F",
        b"\xF4\x90",
    ];
    haystacks.extend(kleene_oracle::exhaustive::strings(&pieces, 3));
    assert_all_print_alike!(bytes::regex!("(?s-u).*"), ::regex::bytes::Regex, &haystacks);
    let groups = bytes::regex!("(?s-u)(?<é\u{9BE}[0].a>.)(x)?(?<rest>.*)['\"\t\\\\]?");
    assert_all_print_alike!(groups, ::regex::bytes::Regex, &haystacks);
}

#[test]
fn groups_are_reached_in_every_way() {
    let captures = NAME.captures("- ada lovelace").unwrap();
    assert_eq!((&captures[0], &captures["last"], captures.len()), ("ada lovelace", "lovelace", 4));
    assert_eq!(
        (captures.get(3), captures.get(4), captures.name(""), captures.name("x")),
        (None, None, None, None)
    );
    assert_eq!(regex!("(a)|(b)").captures("b").unwrap().extract(), ("b", ["b"]));

    let mut locations = NAME.capture_locations();
    assert_eq!(locations.get(0), None);
    assert_eq!(NAME.captures_read_at(&mut locations, "a b c d", 4).unwrap().as_str(), "c d");
    assert_eq!((locations.get(2), locations.get(3)), (Some((6, 7)), None));
    assert!(NAME.captures_read(&mut locations, "a").is_none() && locations.get(2).is_none());
}

#[test]
fn misuse_panics_as_in_regex() {
    let misuses: [fn(); 4] = [
        || _ = NAME.find_at("ab", 4),
        || _ = &NAME.captures("a b").unwrap()[3],
        || _ = &NAME.captures("a b").unwrap()["middle"],
        || _ = NAME.captures("a b").unwrap().extract::<2>(),
    ];
    assert!(misuses.iter().all(|misuse| std::panic::catch_unwind(misuse).is_err()));
}

#[test]
fn the_engine_and_its_memory_can_be_asked_for() {
    const EXPLOSIVE: &Regex = regex!("[ab]*a[ab]{30}");
    const _: () =
        assert!(matches!(EXPLOSIVE.engine(), Engine::Hybrid) && EXPLOSIVE.scratch_size() < 1600);
    assert_eq!(regex!("id=.{32}").engine(), Engine::Dfa);
    assert_eq!(regex!("id=.{32}[a-z]+;").engine(), Engine::Hybrid);
    assert_eq!(
        (regex!("a+", engine = dfa).engine(), regex!("a+", engine = nfa).engine()),
        (Engine::Dfa, Engine::Nfa)
    );
    assert_eq!(regex!("a+").scratch_size(), 0);
    assert_eq!(regex!("abcd|bc").shortest_match("abcd"), Some(3));
    assert_eq!(regex!("(?&d)-(?&d)", d = "[0-9]+").find("a 1-23").unwrap().as_str(), "1-23");
}

#[test]
fn a_long_haystack_is_searched_on_a_small_stack() {
    let check = || {
        let line = format!("KEY=\"{}\" ", "ab \"".repeat(100_000));
        for regex in [
            regex!(r#"^(\w+)="(.*)"\s*$"#),
            regex!(r#"(\w+)="(.*)"\s*"#),
            regex!(r#"(\w+)="(.*)""#, engine = nfa),
        ] {
            assert_eq!(regex.captures(&line).unwrap()[2].len(), 400_000);
        }
    };
    std::thread::Builder::new().stack_size(64 * 1024).spawn(check).unwrap().join().unwrap();
}

#[test]
fn a_fragments_group_keeps_a_name_that_no_other_group_has() {
    let once = regex!("(?&date)(?<zone>Z)", date = "(?<year>[0-9]{4})-(?&m)", m = "(?<month>..)");
    assert_eq!(once.replace("2026-12Z", "$month/$year$zone"), "12/2026Z");

    let twice = regex!("(?&n)-(?&n) (?&u) (?<u>.)", n = "(?<n>[0-9])", u = "(?<u>.)");
    assert!(twice.capture_names().eq([None, None, None, None, Some("u")]));
}
