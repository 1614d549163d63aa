//! Winning variants and values against the `regex` crate, on generated inputs.

use kleene_compiler::Target;
use kleene_compiler::plan::captures::TaggerPlan;
use kleene_compiler::plan::variants::{Reader, WantedGroups, compile_variants};
use kleene_compiler::{Arena, Limit, Limits, Pattern, Symbols, compile};
use kleene_oracle::{Choices, Walker, expression, spoil};
use regex::bytes::{Regex, RegexBuilder};
use renamed::{Parse, ParseError};

/// A variant's index, and the bytes of each of its groups.
type Outcome<'a> = (usize, Vec<Option<&'a [u8]>>);

/// Declares an enum with a tuple variant for each pattern, and checks it. The fields borrow a
/// `$piece`, which `$view` makes of an input.
macro_rules! check_with {
    (
        $piece:ty, $view:expr, $new_pattern:path;
        $([$($option:tt)*])? $($variant:ident($($field:ident)*) = $pattern:expr),* $(,)?
    ) => {{
        #[derive(Parse)]
        $(#[pattern($($option)*)])?
        #[allow(clippy::large_enum_variant, reason = "one has twenty fields")]
        enum Subject<'a> {
            $(#[pattern($pattern)] $variant($(#[doc = stringify!($field)] Option<&'a $piece>),*)),*
        }
        enum Index { $($variant),* }
        compare(&[$($new_pattern($pattern)),*], |input| Ok(match Subject::parse($view(input))? {
            $(Subject::$variant($($field),*) => {
                (Index::$variant as usize, vec![$($field.map(AsRef::as_ref)),*])
            })*
        }));
    }};
}

macro_rules! check {
    ($($variants:tt)*) => {
        check_with!(str, |input| std::str::from_utf8(input).unwrap(), Pattern::text; $($variants)*)
    };
}

macro_rules! check_bytes {
    ($($variants:tt)*) => {
        check_with!([u8], std::convert::identity, Pattern::bytes; $($variants)*)
    };
}

fn oracle(pattern: &Pattern) -> Regex {
    let mut builder = RegexBuilder::new(&format!(r"\A(?:{})\z", pattern.text));
    builder.unicode(pattern.symbols == Symbols::Chars).build().unwrap()
}

fn compare(patterns: &[Pattern], parse: fn(&[u8]) -> Result<Outcome<'_>, ParseError>) {
    let oracles: Vec<Regex> = patterns.iter().map(oracle).collect();
    let (choices, mut wins, mut losses) = (&mut Choices::Seed(7), vec![0; patterns.len()], 0);
    for pattern in patterns {
        let walker = Walker::new(&compile(pattern, Limits::default()).unwrap().dfa);
        for round in 0..400 {
            let word = walker.word(choices, round % 50 * (1 + round % 2));
            for mut input in [spoil(choices, &word), word] {
                if pattern.symbols == Symbols::Chars {
                    input = String::from_utf8_lossy(&input).into_owned().into_bytes();
                }
                let expected = oracles.iter().enumerate().find_map(|(index, oracle)| {
                    let groups = oracle.captures(&input)?;
                    Some((index, groups.iter().skip(1).map(|g| Some(g?.as_bytes())).collect()))
                });
                *expected.as_ref().map_or(&mut losses, |(index, _)| &mut wins[*index]) += 1;
                assert_eq!(
                    places(parse(&input).ok()),
                    places(expected),
                    "{patterns:?} on {}",
                    input.escape_ascii()
                );
            }
        }
    }
    assert!(losses > 0 && !wins.contains(&0), "{patterns:?}: {wins:?} and {losses}");
}

/// Equal texts at different places are different answers.
fn places(outcome: Option<Outcome<'_>>) -> Option<(Outcome<'_>, Vec<*const u8>)> {
    let starts = outcome.as_ref()?.1.iter().flatten().map(|text| text.as_ptr()).collect();
    Some((outcome?, starts))
}

#[test]
fn groups_at_constant_distances() {
    check!(Date(y m d) = "([0-9]{4})-(0[1-9]|1[0-2])-([0-9]{2})");
    check!(Ends(a b c) = "(é)(.*)(ab)");
}

/// Checks lone patterns, and whether each is read straight through.
macro_rules! check_lone {
    ($is_straight:literal: $(($($field:ident)*) = $pattern:literal),* $(,)?) => {$(
        let (pattern, arena) = (Pattern::text($pattern).into(), Arena::new());
        let reader = compile_variants(&pattern, WantedGroups::All, Target::Hosted, Limits::default(), &arena).unwrap().reader;
        let is_straight = matches!(reader, Reader::Straight { is_outline: false, .. });
        assert_eq!(is_straight, $is_straight, "{}", $pattern);
        check!(Only($($field)*) = $pattern);
    )*};
}

#[test]
fn patterns_whose_choices_the_next_byte_settles_are_read_straight_through() {
    check_lone!(true:
        (y m d) = "([0-9]{4})-([0-9]{2})-([0-9]{2})",
        (a b c d) = "([^;]+);([^;,:]*?);([^a-f]*)a(.*)",
        (a b c d) = "(-?)([0-9]{1,3})(?:é(a{2,}))?(x)?",
        (a b c) = r"((?-u:\w)+)(=([^ ]+))? ?",
        (a b) = "([ab]{2})([ab]{0,3})",
        (a b) = "x()((?s).*)",
        (a b) = "^(a+),(b*$)",
        (a b) = "(a){0}(b+)",
        (a b c) = "(GET|PUT|POST) ([a-c]*)(de|é)?",
        (a b c) = r"([a-zA-Z0-9_-]+)\.([0-9a-f]{2,40})([g-z]{0,17})",
    );
}

#[test]
fn patterns_that_only_look_straight_get_an_automaton() {
    check_lone!(false:
        (a b) = "(a*)b?(a)",
        (a b) = "(ab)?(ac)",
        (a b) = "(?:x(a+))?(a)",
        (a) = "(a*)?b",
        (a) = "([^a]+)é",
        (a) = "([^a]{2,})a",
        (a b) = "(a(b)?)?",
        (a b) = "(a*)$(b?)",
        (a b) = "(a?)^(b)",
        (a b) = "(ab|abc)(c*)",
        (a b) = "(a*)(ab|cd)",
    );
}

/// Checks lone patterns, and whether each is read by its outline.
macro_rules! check_outline {
    ($is_outline:literal: $(($($field:ident)*) = $pattern:literal),* $(,)?) => {$(
        let (pattern, arena) = (Pattern::text($pattern).into(), Arena::new());
        let plan = compile_variants(&pattern, WantedGroups::All, Target::Hosted, Limits::default(), &arena);
        let is_outline = matches!(plan.unwrap().reader, Reader::Straight { is_outline: true, .. });
        assert_eq!(is_outline, $is_outline, "{}", $pattern);
        check!(Only($($field)*) = $pattern);
    )*};
}

#[test]
fn groups_whose_ends_show_in_the_text_are_found_by_the_outline() {
    check_outline!(true:
        (a b c) = r"(?:ftp|https?)://([a-z]+(?:\.[a-z]+)+)((?:/[a-z.]*)*)(?:\?(.*))?",
        (a b) = r"((?:[a-z]+\.)+[a-z]{2,9}):(\d+)",
        (a b) = r"\b(\w+) (\w+)é",
        (a b c) = "(a|bb)(?:,(c+|d)(?:;(e*))?)?",
    );
    check_outline!(false:
        (a b) = r"(\w+)é(\w+)",
        (a b) = "((?:ab)+)(a*)",
        (a b) = "(?:(a)b+(?:ab)*a)?(a*)",
        (a b) = "(?:a(b|cc))?(a*)",
    );
}

#[test]
fn an_outline_passes_over_the_groups_that_no_field_takes() {
    #[derive(Parse, Debug, PartialEq)]
    #[pattern(r"(?<host>([a-z]+\.)+[a-z]+)(:(?<port>(0|[1-9][0-9]*)))?")]
    struct Address<'a> {
        host: &'a str,
        port: Option<u16>,
    }
    let host = "a-long-way".replace('-', ".").repeat(9);
    assert_eq!(Address::parse(&host), Ok(Address { host: &host, port: None }));
    assert_eq!(Address::parse(&format!("{host}:80")), Ok(Address { host: &host, port: Some(80) }));
    assert_eq!(Address::parse(&format!("{host}:08")).unwrap_err().offset(), host.len() + 2);
}

#[test]
fn ambiguous_groups_follow_priority() {
    check!(Lazy(a b c d) = "(a*?)(a|ab)(b*)(c|bc)?");
    check!(Last(a b c) = "(?:a|b+|c)*?(?:(a)|(b+)|c())?x?");
}

#[test]
fn a_group_that_is_repeated_no_times_keeps_its_number() {
    check!(First(a b c) = "(a*)(b){0}(a)", Second(a b c) = "(a){0}(b){0}(b+)");
}

#[test]
fn overlapping_variants() {
    check!(
        Keyword() = "ab|ba",
        Pair(a b) = "(a+)(b*)",
        Tail(a b) = "([ab]*?)(b+)|c",
        Any(a b) = "([a-c]*)(c)?",
    );
    check!(Long(a) = "[ab]*a([ab]{2})", Short(a) = "[ab]*(b)", Rest() = "[ab]*[ab]");
}

#[test]
fn classes_that_are_read_as_bytes_never_split_a_character() {
    check!(Counted(a b c) = "(.{2})([^a]+?)(.)", Lazy(a b c) = "(.*?)(.?)(é|a)");
    check!(Greedy(a b) = "(.+)(.+)", Lines(a b) = r"(?m)([^a]*?)$([^a]{1,2})");
}

#[test]
fn unicode_and_assertions() {
    check!(
        Words(a b) = r"(\w+)\b.*\b(\d+)",
        Caseless(a) = "(?i)(?:straße|k)*(straße|k)",
        Lines(a b) = r"(?m)(.*)$\n^(.*)",
    );
}

#[test]
fn more_than_sixteen_groups() {
    check!(
        Wide(a b c d e f g h i j k l m n o p q r s t) = concat!(
            "(a+)?,(a+)?,(a+)?,(a+)?,(a+)?,(a+)?,(a+)?,(a+)?,(a+)?,(a+)?,",
            "(b+)?,(b+)?,(b+)?,(b+)?,(b+)?,(b+)?,(b+)?,(b+)?,(b+)?,(b+)?"
        ),
        Narrow(a) = "([ab,]*);",
    );
}

#[test]
fn tags_that_need_the_nfa() {
    let (pattern, arena) = (Pattern::text("([ab]*)a([ab]{6})[ab]*").into(), Arena::new());
    let plan = compile_variants(
        &pattern,
        WantedGroups::All,
        Target::Hosted,
        Limits::default().with(Limit::States, 20),
        &arena,
    );
    let Reader::Tagger { captures, .. } = plan.unwrap().reader else { panic!("it is ambiguous") };
    assert!(matches!(captures.tagger, Some(TaggerPlan::Nfa(_))));

    check!([state_limit = 20] Only(a b) = "([ab]*)a([ab]{6})[ab]*");
    check!([state_limit = 20] First(a b) = "([ab]*)a([ab]{6})[ab]*", Second(a) = "b*([ab]*)");
}

#[test]
fn byte_patterns_are_read_by_each_kind_of_reader() {
    // Straight code, an outline, a tagged DFA for one pattern and for several, and the NFA.
    check_bytes!(Only(a b c) = br"\xAA([0-9]+):([^\xFF]*)\xFF((?s).+)");
    check_bytes!(Only(a b c) = br"([\x80-\xBF]*)(\xC3.{2})?(\w{0,20})");
    check_bytes!(Only(a b) = br"((?:a\xFF|b)+),((?s:..)*)");
    check_bytes!(Only(a b) = br"((?s).*)\xFF(.+?)\xA9?");
    check_bytes!(Short(a) = br"\xFF(.)", Long(a b) = br"((?s).*)\b([^a]{2})");
    check_bytes!([state_limit = 20] Only(a b) = br"([\xFFb]*)\xFF([\xFFb]{6})[\xFFb]*");
}

#[test]
fn unicode_in_a_byte_pattern_takes_only_whole_characters() {
    check_bytes!(Only(a b) = br"((?u:[^,]*)),(.*)");
    check_bytes!(Only(a b) = br"((?u:\w+)) ((?u:.+))");
    check_bytes!(Word(a b) = br"(?u)(\w*)(.?)", Raw(a b) = br"((?u:.)*)([\x80-\xFF]+)");
    check_bytes!(Only(a b) = br"(.*?)(?u:\b)(.+)");
}

/// Checks an enum, and which of its variants are tried as straight code first.
macro_rules! check_shortcuts {
    ($expected:expr; $($variant:ident($($field:ident)*) = $pattern:literal),* $(,)?) => {{
        let (patterns, arena) = (expression(&[$(Pattern::text($pattern)),*], &[]), Arena::new());
        let plan = compile_variants(&patterns, WantedGroups::All, Target::Hosted, Limits::default(), &arena).unwrap();
        let tried: Vec<usize> = plan.shortcuts.iter().map(|shortcut| shortcut.variant).collect();
        assert_eq!(tried, $expected);
        check!($($variant($($field)*) = $pattern),*);
    }};
}

#[test]
fn variants_that_are_straight_on_ascii_are_tried_before_the_automaton() {
    check_shortcuts!([0, 1, 2];
        Get(a) = r"GET (\S+)",
        Add(a b c) = r"(ADD|SUB) (\w{1,20})(?: (\d+))?",
        Other(a b) = r"(\w+)\s+(\S.*)",
    );
    check_shortcuts!([0]; Only(a b) = r"(\w*)@(\d{2,})");
}

#[test]
fn a_shortcut_leaves_to_an_earlier_variant_the_inputs_that_are_its() {
    // The first takes some inputs of the second, and is straight only on ASCII.
    check_shortcuts!([0, 1]; Word(a) = r"(\w+)", Any(a) = "([^,]*)");
    // The first is not straight, and shares inputs with the second but not with the third.
    check_shortcuts!([2]; Pair(a b) = r"(\S+)=(\S+)", Word(a) = r"(\S+)", Two(a) = r"(\d+) \d");
}

#[test]
fn a_shortcut_does_not_split_a_text_where_the_whole_class_would_read_on() {
    check_shortcuts!([0]; Only(a b) = r"(\w*)(?:é(\w*))?");
}
