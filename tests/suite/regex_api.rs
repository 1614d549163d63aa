//! The interface of `regex!`, beside the `regex` crate's.

use std::borrow::Cow;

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

#[test]
fn values_print_as_in_regex() {
    let (text, oracle) = ("é\t ab c'", ::regex::Regex::new(r#"(?<a>\S\s+)(x)?(.*)"?"#).unwrap());
    let ours = regex!(r#"(?<a>\S\s+)(x)?(.*)"?"#);
    assert_eq!(format!("{ours} {ours:?}"), format!("{oracle} {oracle:?}"));
    assert_eq!(format!("{:?}", ours.find(text)), format!("{:?}", oracle.find(text)));
    assert_eq!(format!("{:?}", ours.captures(text)), format!("{:?}", oracle.captures(text)));
    let (raw, oracle) = (b"\xFF\x01\0\xC3\xA9\n", ::regex::bytes::Regex::new("(?s-u).+").unwrap());
    assert_eq!(
        format!("{:?}", bytes::regex!("(?s-u).+").find(raw)),
        format!("{:?}", oracle.find(raw))
    );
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
    const EXPLOSIVE: &Regex = regex!("[a-q][^u-z]{23}x");
    const _: () =
        assert!(matches!(EXPLOSIVE.engine(), Engine::Nfa) && EXPLOSIVE.scratch_size() < 1200);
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
