//! Searches and iterators take steps in proportion to the haystack.

use kleene_compiler::plan::regex::compile_regex;
use kleene_compiler::plan::search::SearchOptions;
use kleene_compiler::plan::set::{SetOptions, compile_set};
use kleene_compiler::{Arena, Expression, HaystackKind, Pattern, Target};
use kleene_kernels::meter;
use kleene_oracle::interpret::Engines;
use kleene_search::regex::text::{Regex, RegexSet};

const TARGETS: [Target; 2] = [Target::Hosted, Target::BareMetal];
const PROSE: &str = "It was the best of times, it was the worst of times, and so on. ";
const LOG: &str = "12:00 error: invalid command 7 from key=1\n";

fn options(target: Target) -> SearchOptions {
    SearchOptions { target, ..SearchOptions::new(HaystackKind::Text) }
}

fn regex(pattern: &str, target: Target) -> Regex {
    let plan = compile_regex(
        &Pattern::text(pattern).into(),
        options(target),
        Box::leak(Box::new(Arena::new())),
    );
    Regex::from_parts(Engines::FOR_TESTS.regex(&plan.unwrap(), ""))
}

fn split_set(patterns: &[&'static str], target: Target) -> RegexSet {
    let expression = Expression {
        patterns: patterns.iter().map(|it| Pattern::text(it)).collect(),
        ..Expression::default()
    };
    let options = SetOptions { search: options(target), each: false, may_be_joint: false };
    let plan = compile_set(&expression, patterns.len(), options, Box::leak(Box::new(Arena::new())));
    RegexSet::from_parts(Engines::FOR_TESTS.set(&plan.unwrap(), patterns.to_vec().leak()), &[])
}

/// How many times as many steps `work` takes on ten times as many copies of `piece`, if this build
/// counts them. Fewer than a step a byte count as that.
fn growth(piece: &str, work: impl Fn(&str) -> usize) -> Option<usize> {
    let steps = |len: usize| {
        let (haystack, before) = (piece.repeat(len / piece.len()), meter::steps()?);
        std::hint::black_box(work(&haystack));
        Some(meter::steps()? - before)
    };
    Some(steps(30_000)?.div_ceil(steps(3_000)?.max(3_000)))
}

fn assert_linear(case: impl std::fmt::Debug, piece: &str, work: impl Fn(&str) -> usize) {
    let growth = growth(piece, work);
    assert!(growth <= Some(15), "{case:?} takes {growth:?} times the steps on {piece:?}");
}

#[test]
fn the_count_shows_an_iteration_that_is_quadratic_in_regex_too() {
    let regex = regex(".*[^A-Z]|[A-Z]", Target::Hosted);
    assert!(growth("A", |text| regex.find_iter(text).count()).is_none_or(|growth| growth > 90));
}

#[test]
fn one_search_is_linear_where_attempts_fail_slowly() {
    for target in TARGETS {
        for (pattern, piece) in [
            (r"[a-z ]+\d", "a b"),
            (r"a[^!]*a.{20}!", "ab"),
            (r"(?<!<[^>]*)a+(?=.*!)", "a"),
            (r"(.*?),(.*?),(.*?),(.*?)!", "a,"),
        ] {
            let (regex, set) = (regex(pattern, target), split_set(&[pattern, "!!"], target));
            assert_linear((pattern, target), piece, |text| {
                regex.captures(text).into_iter().count()
            });
            assert_linear(([pattern], target), piece, |text| set.find_iter(text).count());
            assert_linear(([pattern], target), piece, |text| set.matches(text).iter().count());
        }
    }
}

#[test]
fn an_iterator_does_not_read_back_or_ahead_again_for_each_match() {
    for target in TARGETS {
        for (pattern, piece) in [
            (r"(?<!<[^>]*)(\w+) (\w+)", PROSE),
            (r"(?<!<[^>]*)(\w+?)(\w*) ", PROSE),
            (r#",(?![^"]*"\B)"#, PROSE),
            (r#",(?=(?:[^"]*"[^"]*")*[^"]*$)"#, r#"one,"two, three",4,"5,6","#),
            (r"\b\w+(?![^<]*>)", PROSE),
            (r".{12}s,(?![^<]*>)", PROSE),
        ] {
            let regex = regex(pattern, target);
            assert!(regex.is_match(piece), "{pattern}");
            assert_linear((pattern, target), piece, |text| regex.captures_iter(text).count());
        }
    }
}

#[test]
fn an_iterator_keeps_the_runs_of_several_states() {
    for (pattern, piece, end) in [
        ("[a-z]{2,4}(?=.*>)|t", PROSE, ""),
        ("[^,]{4,7}(?=[^<]*>)|b", "ab aa,é,bab ab a", ""),
        ("a+(?=(?:..)*>)", "ab aab ", ">"),
    ] {
        let regex = regex(pattern, Target::Hosted);
        assert_linear(pattern, piece, |text| regex.find_iter(&format!("{text}{end}")).count());
    }
}

#[test]
fn an_iterator_steps_back_once_from_a_candidate_in_a_look_ahead() {
    for pattern in [",(?=.*>)", r"\w+(?=[^<]*>)", r"(?<=it )\w(?=.*\bmore)"] {
        let regex = regex(pattern, Target::Hosted);
        assert_linear(pattern, PROSE, |text| regex.find_iter(&format!("{text}> more")).count());
    }
}

#[test]
fn a_large_nfa_is_not_cleared_for_each_line() {
    let host = regex(r"(?=.{1,253}\b)(?:[a-z-]{1,63}\.)+[a-z]{2,63}", Target::Hosted);
    assert!(host.scratch_size() > 1 << 20);
    assert_eq!(host.find("see example.org").unwrap().range(), 4..15);
    let before = meter::steps();
    assert_eq!(host.find("or docs.example.com.").unwrap().range(), 3..19);
    assert!(!host.is_match("and so on. A"));
    assert!(meter::steps() <= before.map(|steps| steps + 1000));
}

#[test]
fn groups_are_placed_without_the_look_ahead_at_the_end() {
    let regex = regex(r#"(\w+?)(\w*),(?![^"]*"\B)"#, Target::Hosted);
    assert_eq!(regex.captures(PROSE).unwrap().extract(), ("times,", ["t", "imes"]));
    assert_linear("groups", PROSE, |text| regex.captures_iter(text).map(|it| it[2].len()).sum());
}

#[test]
fn a_set_does_not_look_around_again_for_each_attempt() {
    let short =
        ["a(?=00)", "a(?=11)", "a(?=22)", "a(?=33)", "a(?=44)", "a(?=55)", "a(?=66)", "a(?=77)"];
    for target in TARGETS {
        let set = split_set(&[&short[..], &["(?<!#.*)foo"]].concat(), target);
        assert_linear(target, "foo bar ", |text| set.find_iter(text).count());

        let set = split_set(&[&short[..], &["o(?!.*;)"]].concat(), target);
        assert_linear(target, "foo bar ", |text| set.find_iter(text).count());

        let set = split_set(&["(?<=#.*)foo", "bar"], target);
        let line = format!("{:50}", "\nfoo");
        assert_linear(target, &line, |text| {
            let haystack = "y".repeat(text.len()) + text;
            set.matches_at(&haystack, text.len()).iter().count()
                + usize::from(set.is_match_at(&haystack, text.len()))
        });
    }
}

#[test]
fn a_set_keeps_a_trail_for_any_number_of_long_look_arounds() {
    let rule = |number: usize| -> &'static str {
        match number % 2 {
            0 => format!("(?<!#{number}.*)foo{number}").leak(),
            _ => format!("foo{number}(?!.*;{number})").leak(),
        }
    };
    let rules: Vec<_> = (10..30).map(rule).collect();
    for target in TARGETS {
        let set = split_set(&rules, target);
        assert_eq!(set.find_iter("foo28 foo29 #28 foo28 ;27").count(), 2);
        assert_linear(target, "foo28 and foo29, ", |text| set.find_iter(text).count());
    }
}

#[test]
fn a_split_set_does_not_read_on_for_a_member_that_loses() {
    let cases: [(&[&str], &str); 7] = [
        (&["error: invalid command", ": [^|]+[0-9]", "key.{0,40}=.{32}"], LOG),
        (&[": [^|]+[0-9]", "error: "], "error: 7 and on\n"),
        (&[r"\bthe\b", r"(?<=id=\s*)\w+"], PROSE),
        (&[r"\bthe\b", r"(?<!<[^>]*)wor\w+"], PROSE),
        (&[r"\bthe\b", r#",(?![^"]*"\B)"#], PROSE),
        (&["times", "absent", r"\d{3}.{20}x"], PROSE),
        (&["best", "[^#]{2}#+"], PROSE),
    ];
    for target in TARGETS {
        for (patterns, piece) in cases {
            let set = split_set(patterns, target);
            assert!(set.is_match(piece), "{patterns:?}");
            assert_linear((patterns, target), piece, |text| set.find_iter(text).count());
        }
    }
}

#[test]
fn a_set_does_not_read_on_again_for_a_member_that_is_decided_far_away() {
    let cases: [[&str; 2]; 9] = [
        [r"[^,]+(?=.*>)", ","],
        [r"[^,]{4,7}(?!.*>)", ","],
        [r"[a-z]{5}(?=.*>)", r"\w"],
        [r"[a-z ]{6}(?=.*>)", ","],
        [r".{12}s,(?=[^<\n]*>)", r"\w+"],
        [r"\w(?=.*>)", r"\w+"],
        [r"w[^>\n]*>(?!ab)", r"\w+"],
        [r"(?<=it )w.*>", r"\w+"],
        [r"a(?:.*>)?(?!xy)", "b"],
    ];
    for target in TARGETS {
        for patterns in cases {
            let set = split_set(&patterns, target);
            // The member fails at the end of the haystack or of a line, and may match after that.
            for end in ["", "\nand more", "\nand more>", ">"] {
                let work = |text: &str| set.find_iter(&format!("{text}{end}")).count();
                assert_linear((patterns, end, target), PROSE, work);
            }
        }
    }
}
