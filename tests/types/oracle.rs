//! Winning variants and values against the `regex` crate, on generated inputs.

use kleene_compiler::plan::captures::TaggerPlan;
use kleene_compiler::plan::variants::{VariantCheck, VariantOptions, compile_variants};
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

#[derive(Clone, Copy, Debug, PartialEq)]
enum Reading {
    Steps,
    Outline,
    Tagger,
}

use Reading::{Outline, Steps, Tagger};

/// How a hosted target reads each of the variants.
fn readings(patterns: &[&str]) -> Vec<Reading> {
    let (patterns, arena): (Vec<_>, _) =
        (patterns.iter().map(|it| Pattern::text(it)).collect(), Arena::new());
    let plan =
        compile_variants(&expression(&patterns, &[]), &[], VariantOptions::default(), &arena)
            .unwrap();
    let reading = |(variant, check): (usize, &VariantCheck<'_>)| match check {
        _ if plan.tagged.as_ref().is_some_and(|it| it.variants.contains(&variant)) => Tagger,
        VariantCheck::None => Steps,
        VariantCheck::Whole | VariantCheck::Own(_) => Outline,
    };
    plan.checks.iter().enumerate().map(reading).collect()
}

/// Checks an enum, and how each of its variants is read.
macro_rules! check_readings {
    ($expected:expr; $($variant:ident($($field:ident)*) = $pattern:literal),* $(,)?) => {{
        assert_eq!(readings(&[$($pattern),*]), $expected, "{:?}", [$($pattern),*]);
        check!($($variant($($field)*) = $pattern),*);
    }};
}

/// The same for lone patterns.
macro_rules! check_lone {
    ($reading:ident: $(($($field:ident)*) = $pattern:literal),* $(,)?) => {
        $(check_readings!([$reading]; Only($($field)*) = $pattern);)*
    };
}

#[test]
fn patterns_whose_choices_the_next_bytes_settle_are_read_by_steps() {
    check_lone!(Steps:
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
        (a b) = "(ab)?(ac)",
        (a b) = "(?:x(a+))?(a)",
        (a) = "([^a]+)é",
        (a) = "([^a]{2,})a",
        (a b) = "(a(b)?)?",
        (a b) = "(a*)(ab|cd)",
        (a b) = r"(\w+)\s+(\S{1,20})",
        (a b) = r"(?i)(set|get) +(.*)",
        (a b) = r"((?:[0-9]{1,3}\.){3})([0-9]+)",
        (a b c) = "(a|bb)(?:,(c+|d)(?:;(e*))?)?",
    );
}

#[test]
fn patterns_that_only_look_settled_get_a_tagger() {
    check_lone!(Tagger:
        (a b) = "(a*)b?(a+)",
        (a) = "(a*)?b",
        (a b) = "(ab|abc)(c*)",
        (a b) = r"(\w+)é(\w+)",
        (a b) = "((?:ab)+)([ab]*b)",
        (a b) = r"(\w*)(?:é(\w*))?",
    );
}

#[test]
fn groups_whose_ends_show_in_the_text_are_found_by_the_outline() {
    check_lone!(Outline:
        (a b) = "(a*)$(a?)a*",
        (a b c) = r"(?:ftp|https?)://([a-z]+(?:\.[a-z]+)+)((?:/[a-z.]*)*)(?:\?(.*))?",
        (a b) = r"((?:[a-z]+\.)+[a-z]{2,9}):(\d+)",
        (a b) = r"\b(\w+) (\w+)é",
        (a b) = "(a?)^(b)",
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
        &[],
        VariantOptions {
            limits: Limits::default().with(Limit::States, 20),
            ..VariantOptions::default()
        },
        &arena,
    );
    let captures = plan.unwrap().tagged.expect("it is ambiguous").captures;
    assert!(matches!(captures.tagger, Some(TaggerPlan::Nfa(_))));

    check!([state_limit = 20] Only(a b) = "([ab]*)a([ab]{6})[ab]*");
    check!([state_limit = 20] First(a b) = "([ab]*)a([ab]{6})[ab]*", Second(a) = "b*([ab]*)");
}

#[test]
fn byte_patterns_are_read_by_each_kind_of_reader() {
    // Steps, an outline, a tagged DFA for one pattern and for several, and the NFA.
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

#[test]
fn variants_with_steps_are_tried_before_the_tagger() {
    check_readings!([Steps, Steps, Outline, Steps];
        Get(a) = r"GET (\S+)",
        Add(a b c) = r"(ADD|SUB) (\w{1,20})(?: (\d+))?",
        Host(a) = r"GO ((?:[a-z]+\.)*[a-z]{2,30})",
        Other(a b) = r"(\w+)\s+(\S.*)",
    );
}

#[test]
fn steps_leave_to_an_earlier_variant_the_inputs_that_are_its() {
    check_readings!([Steps, Steps]; Word(a) = r"(\w+)", Any(a) = "([^,]*)");
    // The first shares inputs with the second, but not with the third.
    check_readings!([Tagger, Tagger, Steps]; Pair(a b) = r"(\S+)=(\S+)", Word(a) = r"(\S+)", Two(a) = r"(\d+) \d");
    // The third begins as the first does, and must not overtake the second.
    check_readings!([Steps; 3]; First(a) = "a(b)", Second(a) = "([a-c])c", Third(a) = "a([a-d])");
}

#[test]
fn enums_that_the_build_script_drew() {
    let checked: &[()] = include!(concat!(env!("OUT_DIR"), "/enums.rs"));
    assert_eq!(checked.len(), 40);
}
