//! Look-around through the macros.

use renamed::lex::{Lex, Lexer};
use renamed::{Dfa, Engine, Parse, Regex, assert_equivalent, bytes, dfa, regex, regex_set};

assert_equivalent!("(?=.*[0-9])[a-z0-9]{4}", "[a-z0-9]{4}" & ".*[0-9].*");
assert_equivalent!(r"(?!(?&keyword)$)[a-z]+", "[a-z]+" - "if|else", keyword = "if|else(?<=se)");
assert_equivalent!("(?>a+)[ab]", "a+b");
assert_equivalent!("(?>(?&digit){1,2})[0-9]", "[0-9]{3}", digit = "[0-9]");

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
fn a_group_in_a_negative_look_around_keeps_its_number_and_its_name() {
    let regex = regex!("(f)oo(?!(?<tail>bar|baz))");
    assert!(regex.capture_names().eq([None, None, Some("tail")]));
    let groups = regex.captures("foobar foo").unwrap();
    assert!(groups.iter().map(|it| Some(it?.range())).eq([Some(7..10), Some(7..8), None]));

    #[derive(Parse, Debug, PartialEq)]
    #[pattern("(?!(if|else)=)(?<name>[a-z]+)=(?<value>[0-9]+)(?<!(00))")]
    struct Assignment<'a> {
        name: &'a str,
        value: u8,
    }
    assert_eq!(Assignment::parse("x=7"), Ok(Assignment { name: "x", value: 7 }));
    assert!(Assignment::parse("if=7").is_err());
}

#[test]
fn a_search_from_an_offset_sees_the_text_before_it() {
    assert_eq!(regex!("(?<=ab)c").find_at("abc", 2).unwrap().range(), 2..3);
    assert!(!regex!("(?<!b)c").is_match_at("abc", 2));
    // This offset is inside the character that the look-behind needs.
    assert!(bytes::regex!(r"(?<=\pL)x").is_match_at("éx".as_bytes(), 1));
}

#[test]
fn the_nfa_is_needed_only_where_the_dfa_is_too_large() {
    assert_eq!(regex!(r"(?<=id=)\w+").engine(), Engine::Dfa);
    let counted = regex!("a(?=[ab]{30}c)");
    assert_eq!(counted.engine(), Engine::Hybrid);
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

#[test]
fn a_set_takes_look_around() {
    let text = "id=7 f(x) 12px";
    let joint = regex_set![r"(?<==)[0-9]+", r"[a-z]+(?=\()", r"x(?!\)|$)"];
    let split = regex_set![r"(?<=id=)[0-9]+", r"[a-z]+(?= *\()", "[0-9]+(?=em)", each = true];
    for set in [joint, split] {
        assert!(set.matches(text).iter().eq([0, 1]));
        assert!(
            set.find_iter(text).map(|(index, it)| (index, it.as_str())).eq([(0, "7"), (1, "f")])
        );
        assert!(set.matches_at(text, 3).matched(0));
    }
    assert_eq!(split.regex(2).unwrap().find("12em").unwrap().as_str(), "12");
}

#[test]
fn a_lexer_takes_look_around() {
    #[derive(Lex, Debug, PartialEq)]
    #[lex(skip " +", skip("(?<=;;)#.*"))]
    enum Token<'s> {
        #[regex(r"\w+(?= *\()", priority = 3)]
        Call(&'s str),
        #[regex(r"\w+")]
        Name,
        #[regex(r"[0-9]+\.(?!\.|[a-z]+\()")]
        Float,
        #[regex(r"[().;]")]
        Mark,
    }
    use Token::*;
    let tokens = |text| Token::lexer(text).collect::<Result<Vec<_>, _>>();
    assert_eq!(tokens("é  (x) 1.;;#?"), Ok(vec![Call("é"), Mark, Name, Mark, Float, Mark, Mark]));
    assert_eq!(tokens("1..2.f("), Ok(vec![Name, Mark, Mark, Name, Mark, Call("f"), Mark]));
    assert_eq!(tokens(";#?"), Err(()));

    let mut partial = Lexer::<Token>::new_partial("a b  ");
    assert_eq!((partial.next(), partial.next()), (Some(Ok(Name)), None));
    assert_eq!(partial.remainder(), "b  ");
}
