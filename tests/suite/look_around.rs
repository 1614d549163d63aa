//! Look-around through the macros.

use renamed::{Dfa, Engine, Parse, Regex, assert_equivalent, bytes, dfa, regex};

assert_equivalent!("(?=.*[0-9])[a-z0-9]{4}", "[a-z0-9]{4}" & ".*[0-9].*");
assert_equivalent!(r"(?!(?&keyword)$)[a-z]+", "[a-z]+" - "if|else", keyword = "if|else(?<=se)");
// What to write for a possessive repeat.
assert_equivalent!("a++a", "a{2,}");
assert_equivalent!("a+(?!a)[ab]", "a+b");

#[test]
fn a_dfa_is_verified_and_rebuilt_without_look_around() {
    const PASSWORD: &Dfa = dfa!("(?=.*[0-9])(?=.*[a-z])(?=.*[A-Z]).{8,64}", verify = true);
    assert!(PASSWORD.is_match("pässW0rd"));
    assert!(!PASSWORD.is_match("password1") && !PASSWORD.is_match("Pass1"));

    let rebuilt = dfa!("(?:(?!ab)[ab])*(?<!b)", verify = true).to_regex().unwrap();
    let rebuilt = ::regex::Regex::new(&format!("^(?:{rebuilt})$")).unwrap();
    let accepted = ["", "a", "b", "ba", "ab", "aba", "bbaa"].map(|word| rebuilt.is_match(word));
    assert_eq!(accepted, [true, true, false, true, false, false, true]);
}

#[test]
fn emitted_searches_agree_with_fancy_regex() {
    macro_rules! in_each_form {
        ($($pattern:literal)*) => {[$(
            regex!($pattern),
            regex!($pattern, engine = nfa),
            regex!($pattern, backend = match),
            regex!($pattern, backend = compact),
        )*]};
    }
    let regexes: [&Regex; 16] = in_each_form! {
        r"(\w+)(?<!s) ?(\d*)(?!\S)"
        r"(?<=id=)([a-z]*)(\d+)(?=;|px)"
        r"^(?!.*--)(\w+)-(.*)$"
        r"(?<=#.*)\b(\pL)"
    };
    let long = "pad ".repeat(80) + "id=ab12px # два слова\nid=7 id=8; ids 3 x4";
    for ours in regexes {
        let oracle = fancy_regex::Regex::new(ours.as_str()).unwrap();
        let mut matches = 0;
        for text in ["", "a-b c", "a-b--c", "id=1;#x", &long] {
            let found: Vec<Vec<_>> = ours
                .captures_iter(text)
                .map(|all| all.iter().map(|it| Some(it?.range())).collect())
                .collect();
            let expected: Vec<Vec<_>> = oracle
                .captures_iter(text)
                .map(|all| all.unwrap().iter().map(|it| Some(it?.range())).collect())
                .collect();
            assert_eq!(found, expected, "{ours:?} in {text:?}");
            matches += found.len();
        }
        assert!(matches > 0, "{ours:?}");
    }
}

#[test]
fn a_search_from_an_offset_sees_the_text_before_it() {
    assert_eq!(regex!("(?<=ab)c").find_at("abc", 2).unwrap().range(), 2..3);
    assert!(!regex!("(?<!b)c").is_match_at("abc", 2));
    // This offset is inside the character that the look-behind needs.
    assert!(bytes::regex!(r"(?<=\pL)x").is_match_at("éx".as_bytes(), 1));
}

#[test]
fn the_engine_is_the_nfa_only_where_the_dfa_is_too_large() {
    assert_eq!(regex!(r"(?<=id=)\w+").engine(), Engine::Dfa);
    let counted = regex!("a(?=[ab]{30}c)");
    assert_eq!(counted.engine(), Engine::Nfa);
    assert_eq!(counted.find(&("a".repeat(40) + "c")).unwrap().range(), 9..10);
}

#[test]
fn fields_are_parsed_around_look_around() {
    #[derive(Parse, Debug, PartialEq)]
    enum Setting<'a> {
        #[pattern(r"(?!_)(\w+)(?<!_id)=(.*)")]
        Plain(&'a str, &'a str),
        #[pattern(r"(\w+?)(?=_id)_id=([0-9]+)")]
        Reference(&'a str, u32),
    }
    assert_eq!(Setting::parse("név=a=b"), Ok(Setting::Plain("név", "a=b")));
    assert_eq!(Setting::parse("user_id=7"), Ok(Setting::Reference("user", 7)));
    assert!(Setting::parse("_x=1").is_err() && Setting::parse("user_id=x").is_err());

    #[derive(Parse, Debug, PartialEq)]
    #[pattern("(?=.*[0-9])([a-z0-9]+):([a-z]+)(?<!xx)")]
    struct Login<'a>(&'a str, &'a str);
    assert_eq!(Login::parse("a1:bc"), Ok(Login("a1", "bc")));
    assert!(Login::parse("ab:bc").is_err() && Login::parse("a1:bxx").is_err());
}
