//! Patterns that say something else than their author meant, and their neighbours that do not.

use kleene_compiler::HaystackKind;
use kleene_compiler::{
    Error, Expression, Limits, Pattern, PatternId, Scope, Word, check_assertions, compile,
    compile_expression,
};
use kleene_oracle::{for_all, patterns};

const SEARCH: Scope = Scope::Within(HaystackKind::Text);

/// What the macros say to a pattern, with the fragment `f` if that is not empty.
fn refusal_with(pattern: &str, fragment: &str, scope: Scope) -> Option<Error> {
    let mut expression = Expression::from(Pattern::text(pattern));
    if !fragment.is_empty() {
        expression.patterns.push(Pattern::text(fragment));
        expression.fragments.push(kleene_compiler::Fragment::argument("f", PatternId(1)));
    }
    let checked = check_assertions(&expression, scope, Limits::default());
    checked.and_then(|()| compile_expression(&expression, Limits::default())).err()
}

fn refusal(pattern: &str) -> Error {
    refusal_with(pattern, "", SEARCH).unwrap_or_else(|| panic!("{pattern} is accepted"))
}

fn assert_accepted(patterns: &[&str]) {
    for pattern in patterns {
        assert_eq!(refusal_with(pattern, "", SEARCH), None, "{pattern}");
    }
}

/// The pattern at the end of each line of the help.
fn suggestions(error: &Error) -> Vec<&str> {
    let last = |line| Some(str::rsplit_once(line, " write `")?.1.split_once('`')?.0);
    error.help.split("\nhelp: ").filter_map(last).collect()
}

/// Checks a word of the cause, the patterns in the help, and that those compile.
fn assert_mended(pattern: &str, word: &str, mended: &[&str]) {
    let error = refusal(pattern);
    assert!(error.cause.contains(word), "{pattern}: {error}");
    assert_eq!(suggestions(&error), mended, "{pattern}");
    assert_accepted(mended);
}

#[test]
fn a_possessive_repeat_is_shown_in_both_readings() {
    for (pattern, atomic, nested) in [
        ("a++a", "(?>a+)a", "(?:a+)+a"),
        ("é*+.?+", "(?>é*)(?>.?)", "(?:é*)+(?:.?)+"),
        (r"x|\pN{1,3}+[ab]{2}+", r"x|(?>\pN{1,3})(?>[ab]{2})", r"x|(?:\pN{1,3})+(?:[ab]{2})+"),
        ("(?=a)a+?+\n", r"(?=a)(?>a+?)\n", r"(?=a)(?:a+?)+\n"),
        ("(?x)a+ + # b\n", "(?x)(?>a+ ) # b\n", "(?x)(?:a+ )+ # b\n"),
    ] {
        assert_mended(pattern, "possessive", &[atomic, nested]);
    }
    let error = refusal("(?:a++b)*+");
    assert_eq!(suggestions(&error), ["(?>(?:(?>a+)b)*)", "(?:(?:(?:a+)+b)*)+"]);
    assert!(error.help.contains("compiles only if"), "{}", error.help);

    let error = refusal_with("(?&f)-(?&f)", "(?<n>a++)", SEARCH).unwrap();
    assert_eq!((error.pattern, suggestions(&error)[0]), (Some(PatternId(1)), "(?<n>(?>a+))"));
    assert_accepted(&[r"a+\+", r"\++", "[a++]", "(a+)+", "a+?", "a{2}{3}", r"\pL+", r"\x{41}+"]);
}

#[test]
fn an_atomic_group_of_more_than_one_class_is_refused_as_such() {
    for pattern in ["x(?>ab|a)", "x(?>(?:ab)+)", "x(?>a+b)", "x(?>(a){1,3})", "x(?>(?=a)a)"] {
        let error = refusal(pattern);
        assert!(error.cause.contains("atomic group"), "{pattern}: {error}");
        assert_eq!(error.place, Some(1..4), "{pattern}");
    }
    assert_accepted(&[r"\(?>", "[(?>]", "(?>a+)a", r"\b(?>a*)b"]);
}

#[test]
fn a_line_break_or_an_optional_part_that_cannot_occur_is_only_idle() {
    assert_accepted(&[r"(?m)^#.*$(\r\n|\n)?", r"\<-?\d+\>", r"\<\w+\.?\>"]);
}

#[test]
fn an_assertion_that_was_meant_as_a_character_gets_its_escape() {
    for (pattern, at, mended) in [
        ("$GPGGA,.*", 0, r"\$GPGGA,.*"),
        ("^$[0-9]+$", 1, r"^\$[0-9]+$"),
        ("OK|$GPGGA,.*", 3, r"OK|\$GPGGA,.*"),
        ("a$b$c", 1, r"a\$b\$c"),
        ("(?:US$|EUR)[0-9]", 5, r"(?:US\$|EUR)[0-9]"),
        ("[0-9]+(^[0-9]+)?", 7, r"[0-9]+(\^[0-9]+)?"),
        ("(?m)a$b", 5, r"(?m)a\$b"),
        ("x(?!$5)", 4, r"x(?!\$5)"),
        (r"\<\/b\>", 0, r"<\/b>"),
        (r"\</?b\>", 0, "</?b>"),
        (r"a$\nb", 1, r"a(?m:$)\nb"),
        (r"a\n^b", 3, r"a\n(?m:^)b"),
        (r"^#.*$(\n|\z)", 4, r"^#.*(?m:$)(\n|\z)"),
        (r"[^\n]+^2", 6, r"[^\n]+\^2"),
        (r"a$\r?\n", 1, r"a(?mR:$)\r?\n"),
        (r"a$([\n;])", 1, r"a(?m:$)([\n;])"),
    ] {
        assert_mended(pattern, "can never match", &[mended]);
        assert_eq!(refusal(pattern).place.unwrap().start, at, "{pattern}");
    }
}

#[test]
fn any_other_assertion_that_cannot_hold_is_named() {
    for (pattern, assertion) in [
        (r"a\bb", r"\b"),
        (r"\b\B", r"\B"),
        (r"a\Ab", r"\A"),
        ("(?=a)b", "(?=a)"),
        ("x|(?!foo)foo", "(?!foo)"),
        ("ab(?<=cb)", "(?<=cb)"),
    ] {
        let error = refusal(pattern);
        assert!(error.cause.contains("can never match"), "{pattern}: {error}");
        assert_eq!(&pattern[error.place.unwrap()], assertion);
    }
}

#[test]
fn what_can_match_depends_on_what_may_stand_around_it() {
    for pattern in [r"\Ba", r"\b(?:if|c\+\+)\b", "a(?=b)", "(?=.*[0-9])[a-z]{8}"] {
        assert_accepted(&[pattern]);
        assert!(refusal_with(pattern, "", Scope::WholeInput).is_some(), "{pattern}");
    }
    // Only an invalid byte can come next.
    let pattern = r"(?!(?s:.)|$)";
    assert!(refusal(pattern).cause.contains("can never match"));
    assert_eq!(refusal_with(pattern, "", Scope::Within(HaystackKind::Bytes)), None);
}

#[test]
fn an_idle_assertion_and_an_empty_class_are_no_mistakes() {
    assert_accepted(&[
        "x(?:^|,)y",
        "(?:^a|b)+",
        "(?:^a|b){2}",
        "$?a",
        "$^",
        r"\s*^a",
        r"a$\n?",
        r"a$(?:\r|\n)*",
        r"(?:$\n)*",
        r"a(?m)|b$\nc",
        r"\<word\>",
        "(?!if$)(?:if|else)$",
        r"[^\s\S]",
        r"\b[^\s\S]|a",
    ]);
}

#[test]
fn a_fragment_is_blamed_only_for_what_is_dead_in_any_use() {
    assert_eq!(refusal_with("(?&f)(?&f)", "^a|b", SEARCH), None);
    assert_eq!(refusal_with("(?m)(?&f)", r"a$\nb", SEARCH), None);
    for (pattern, fragment) in [("x(?&f)", "OK|$G"), ("x(?&f)", "^a")] {
        assert_eq!(refusal_with(pattern, fragment, SEARCH).unwrap().pattern, Some(PatternId(1)));
    }
}

#[test]
fn a_pattern_is_refused_whole_exactly_if_assertions_leave_it_no_word() {
    for_all(300, |choices| {
        let source = match choices.below(3) {
            0 => patterns::with_look_around(choices, true),
            _ => patterns::any(choices, true),
        };
        let pattern = Pattern::text(&source);
        let Ok(language) = compile(&pattern, Limits::default()) else { return };
        let error = check_assertions(&pattern.into(), Scope::WholeInput, Limits::default()).err();
        if language.dfa.state_count() > 0 {
            assert!(error.is_none_or(|it| it.cause.starts_with("a branch")), "{source}");
        } else {
            // A look-around may be too costly to judge.
            let has_look_around = ["(?=", "(?!", "(?<"].iter().any(|it| source.contains(it));
            assert!(error.is_some() || has_look_around, "{source}");
        }
    });
}

#[test]
fn a_class_that_repeats_a_digit_is_taken_for_a_range_of_numbers() {
    for (pattern, mended) in [
        ("[0-255]", "(?:25[0-5]|2[0-4][0-9]|1[0-9]{2}|[1-9][0-9]|[0-9])"),
        ("[1-12]/[1-31]", "(?:1[0-2]|[1-9])/(?:3[0-1]|[1-2][0-9]|[1-9])"),
        ("[00-59]", "(?:[0-5][0-9])"),
        ("[a-z0-99]", "[a-z0-9]"),
    ] {
        assert_mended(pattern, "range", &[mended]);
    }
    assert!(refusal("[18-65]").help.contains("`(?:6[0-5]|[2-5][0-9]|1[8-9])`"));
    assert_accepted(&[
        "[1-35]",
        "[0-23]",
        "[a-zA-Z0-90-9]",
        "[a-zA-Z10-9]",
        "[0-9a-f0]",
        "[0-0]",
        "[001]",
    ]);
}

#[test]
fn the_pattern_for_a_range_has_just_its_numbers() {
    for (low, high) in [(1, 12), (0, 999), (10, 20), (99, 9901), (1, 1000), (1024, 4951)] {
        let error = refusal(&format!("[{low}-{high}]"));
        let pattern = Pattern::text(suggestions(&error)[0]);
        let dfa = compile(&pattern, Limits::default()).unwrap().dfa;
        let accepts = |text: String| {
            let letters = text.bytes().map(u32::from).collect();
            dfa.accepts(&Word { symbols: pattern.symbols, letters })
        };
        for number in 0..=10_000 {
            assert_eq!(accepts(format!("{number}")), (low..=high).contains(&number), "{number}");
            assert!(!accepts(format!("0{number}")), "0{number} in {low}-{high}");
        }
    }
}

#[test]
fn a_fragment_in_a_class_is_moved_out_of_it() {
    for (pattern, mended) in [
        ("(?&f)[(?&f)/]*", "(?&f)(?:(?&f)|[/])*"),
        ("[^(?&f)]", "(?:(?!(?&f))(?s:.))"),
        ("[(?&f)^]", r"(?:(?&f)|[\^])"),
    ] {
        let error = refusal_with(pattern, "[a-z]", SEARCH).unwrap();
        assert_eq!(error.cause, "a fragment cannot stand in a class");
        assert_eq!(suggestions(&error), [mended]);
        assert_eq!(refusal_with(mended, "[a-z]", SEARCH), None);
    }
    assert_eq!(refusal_with(r"(?&f)[\(?&f)][(?&)]", "a", SEARCH), None);
}

#[test]
fn classes_that_other_dialects_read_otherwise_are_refused() {
    assert_mended("[:alpha:][^:digit:]", "brackets", &["[[:alpha:]][^[:digit:]]"]);
    assert_mended("[[:alhpa:]]", "no class", &["[[:alhpa]]"]);
    assert_mended(r"(?x)[ \t](?!a)", "space", &[r"(?x)[\x20\t](?!a)"]);
    assert_accepted(&[r"[ \t](?!a)", "(?x)[ a-z ](?!a)", r"(?x)[\ a](?!a)", r"(?x)[ \t]"]);
    assert_mended("[+--]", "operator", &[r"[+\-\-]"]);
    assert_mended("[&&|]", "operator", &[r"[\&\&|]"]);
    assert_accepted(&["[[:alpha:]_]", "[:;:]", "[--a]", "[a-z--b]", "[a-z&&[^b]]"]);
}

#[test]
fn syntax_of_other_dialects_is_named_with_a_spelling_that_works() {
    for (pattern, word, spelling) in [
        (r"a\Z", r"`\Z`", r"(?=\n?\z)"),
        (r"[\h]", "hexadecimal", r"[\t\p{Zs}]"),
        (r"\R", "line break", r"\r?\n"),
        (r"\N", "line feed", r"[^\n]"),
        (r"\X", "grapheme", r"\P{M}\p{M}*"),
        (r"\e", "escape character", r"\x1B"),
        (r"a\Kb", "start", "(?<=...)"),
        (r"\Q.\E", "quotation", r"a\.b"),
        (r"\0", "octal", r"\x00"),
        (r"[\033]", "octal", r"\x1B"),
        (r"\o{400}", "octal", r"\x{100}"),
        (r"\cA", "control", r"\x01"),
        (r"[\b]", "word boundary", r"\x08"),
        (r"\ud83d\ude00", "surrogates", r"\u{1F600}"),
        (r"[\uD800-\uDBFF]", "surrogates", r"[\u{10000}-\u{10FFFF}]"),
        (r"\p{^L}", "property", r"\P{L}"),
        ("a(?#b)", "comment", "(?x)"),
        ("(?'n'a)", "named group", "(?<name>...)"),
        ("(*FAIL)", "verbs", r"[^\s\S]"),
    ] {
        let error = refusal(pattern);
        assert!(error.cause.contains(word), "{pattern}: {error}");
        assert!(error.help.contains(&format!("`{spelling}`")), "{pattern}: {}", error.help);
        assert_accepted(&[spelling]);
    }
    for pattern in [r"(a)\1", r"\k{n}", r"\g1", "(?P=n)"] {
        assert!(refusal(pattern).cause.starts_with("backreferences"), "{pattern}");
    }
    for pattern in ["(a(?1)?)", "a(?R)?b", r"\((?:[^()]|(?R))*\)$", r"\g<1>", "(?P>n)"] {
        assert!(refusal(pattern).cause.starts_with("recursion"), "{pattern}");
    }
    assert_accepted(&["(?R)a", "a(?R).", "a(?R)(?m)$"]);
}
