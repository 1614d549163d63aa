//! Look-around, against `fancy-regex` and against its definition.

use kleene_compiler::HaystackKind;
use kleene_compiler::plan::search::{SearchOptions, SearcherPlan, SweeperPlan};
use kleene_compiler::witness::verify;
use kleene_compiler::{Limit, Limits, Pattern, compile};
use kleene_oracle::exhaustive::strings;
use kleene_oracle::{Choices, LookAroundSubject, SetSubject, Subject, for_all, patterns};
use kleene_search::Engine;
use kleene_search::regex::text;

const GPT_2: &str = r"'s|'t|'re|'ve|'m|'ll|'d| ?\p{L}+| ?\p{N}+| ?[^\s\p{L}\p{N}]+|\s+(?!\S)|\s+";
const CL100K: &str = r"(?i:'s|'t|'re|'ve|'m|'ll|'d)|[^\r\n\p{L}\p{N}]?\p{L}+|\p{N}{1,3}| ?[^\s\p{L}\p{N}]+[\r\n]*|\s*[\r\n]+|\s+(?!\S)|\s+";
const ATOMIC_CL100K: &str = r"'(?i:[sdmt]|ll|ve|re)|(?>[^\r\n\p{L}\p{N}]?)(?>\p{L}+)|(?>\p{N}{1,3})| ?(?>[^\s\p{L}\p{N}]+)(?>[\r\n]*)|(?>\s+)$|\s*[\r\n]|\s+(?!\S)|\s";

fn search(pattern: &str, haystack: HaystackKind, engine: Option<Engine>) -> LookAroundSubject {
    let options = SearchOptions { engine, ..SearchOptions::new(haystack) };
    LookAroundSubject::new(pattern, options)
        .unwrap_or_else(|error| panic!("{}", error.render(pattern)))
}

/// Limits that end a random pattern which explodes at once.
fn small_limits() -> Limits {
    Limits::default().with(Limit::Work, 5_000_000)
}

/// Every pattern of up to `size` atoms and operators that has a look-around.
fn small_patterns(size: usize) -> Vec<String> {
    let wrappers = ["(?=X)", "(?!X)", "(?<=X)", "(?<!X)", "(?:X)*", "(?:X)??"];
    let mut all = kleene_oracle::exhaustive::wrapped(&["a", "b", "$"], &wrappers, size);
    all.retain(|pattern| wrappers[..4].iter().any(|it| pattern.contains(&it[..it.len() - 2])));
    all
}

#[test]
fn all_small_patterns_are_right_on_all_short_strings() {
    let size = std::env::var("KLEENE_PATTERN_SIZE").map_or(4, |size| size.parse().unwrap());
    let inputs = strings(&[b"a", b"b"], 4);
    for pattern in small_patterns(size) {
        let subject = search(&pattern, HaystackKind::Text, None);
        let language = compile(&Pattern::text(&pattern), Limits::default()).unwrap();
        let fancy = fancy_regex::Regex::new(&format!("^(?:{pattern})$")).ok();
        for input in &inputs {
            subject.check(input);
            let word = kleene_compiler::Word {
                symbols: language.dfa.alphabet.symbols,
                letters: input.iter().map(|&byte| byte.into()).collect(),
            };
            let expected = subject.definition.on(input).matches(0..input.len());
            assert_eq!(language.dfa.accepts(&word), expected, "{pattern} on {word}");
            if let Some(fancy) = &fancy {
                assert_eq!(fancy.is_match(&input[..]).unwrap(), expected, "{pattern} on {word}");
            }
        }
    }
}

#[test]
fn whole_inputs_are_right_and_the_witness_agrees() {
    for_all(300, |choices| {
        let is_text = choices.below(3) > 0;
        let source = patterns::with_look_around(choices, is_text);
        let pattern =
            if is_text { Pattern::text(&source) } else { Pattern::bytes(source.as_bytes()) };
        let Ok(subject) = Subject::with_limits(&pattern, small_limits()) else { return };
        if let Err(error) = verify(&pattern.clone().into(), subject.plan.table, small_limits()) {
            assert!(error.limit.is_some(), "{source}: {error}");
        }
        let seed = &mut Choices::Seed(choices.below(256) as u64);
        for len in [0, 1, 2, 2, 3, 3, 4, 6] {
            subject.check(&patterns::look_around_haystack(seed, is_text, len));
            subject.check(&subject.walker.word(seed, len));
        }
    });
}

#[test]
fn searches_are_right_with_each_engine() {
    for_all(300, |choices| {
        let (kind, is_text) = choices.pick(&[
            (HaystackKind::Text, true),
            (HaystackKind::Text, true),
            (HaystackKind::Bytes, true),
            (HaystackKind::Bytes, false),
        ]);
        let engine = choices.pick(&[None, None, Some(Engine::Nfa)]);
        let seed = &mut Choices::Seed(choices.below(256) as u64);
        let source = patterns::with_look_around(choices, is_text);
        let source = if is_text { source } else { format!("(?-u){source}") };
        let options = SearchOptions { engine, limits: small_limits(), ..SearchOptions::new(kind) };
        let subject = match LookAroundSubject::new(&source, options) {
            Ok(subject) => subject,
            Err(error) => return assert!(error.limit.is_some(), "{source}: {error}"),
        };
        for len in [0, 2, 3, 5, 8, 8, 40] {
            subject.check(&patterns::look_around_haystack(seed, kind == HaystackKind::Text, len));
        }
    });
}

#[test]
fn patterns_of_programs_are_right_on_long_texts() {
    let pieces = [
        "the ", "Anna ", "It's", " 12", "3,456", ".5", "  ", "\n", "\r\n", "\t", "id=", "px", "\\",
        "\"", "#", "(", "$", "Жук ", "日本", "!", "foo", "bar", "\u{A0}",
    ];
    let patterns = [
        GPT_2,
        CL100K,
        ATOMIC_CL100K,
        r"(?<=\s)[A-Z][a-z]+(?=\s)",
        r#"(?<!\\)""#,
        r"(?<=id=)(\w+)",
        r"(\d+)(?=px)",
        r"\b\w+(?=\s*\()",
        r"(?<![\d.])\d+(?:,\d{3})*(?!\.?\d)",
        r"(?<=#.*)foo",
        r"(?s)(?<=#.*)(?:foo)+",
        r"foo(?!.*bar)",
        r"(?<=^|\s)\$?\d+(?=\s|$)",
        r"(?m)^(?!.*foo).+$",
        r"(?<=id=).{32}",
        r"\d+(?=(?:|)p)",
        r"(?<=\s|,|\d)\w+(?=\(|\W|x)",
        r"(?<=foo|Жук )bar|\d(?=px|\.5)",
        r"\B(?=(?:\d{3})+(?!\d))",
    ];
    let choices = &mut Choices::Seed(1);
    let mut draw_text = || (0..100).map(|_| choices.pick(&pieces)).collect::<String>();
    for pattern in patterns {
        let subjects =
            [None, Some(Engine::Nfa)].map(|engine| search(pattern, HaystackKind::Text, engine));
        let text = draw_text();
        subjects.iter().for_each(|subject| subject.check(text.as_bytes()));
    }
    // Without the tokenizers, which would leave the others no match to win.
    let set = Vec::from_iter(patterns[3..].iter().map(|pattern| pattern.to_string()));
    let set = SetSubject::new(&set, SearchOptions::new(HaystackKind::Text)).unwrap();
    (0..3).for_each(|_| set.check(draw_text().as_bytes()));
}

/// Checks a pattern that `fancy-regex` must take too, on every short string of the pieces.
fn check_beside_fancy_regex(pattern: &str, pieces: &[&[u8]], len: usize) {
    let mut subject = search(pattern, HaystackKind::Text, None);
    subject.fancy = Some(fancy_regex::Regex::new(pattern).unwrap());
    strings(pieces, len).iter().for_each(|input| subject.check(input));
}

#[test]
fn an_atomic_group_gives_nothing_back() {
    for repeat in ["", "+", "*", "?", "{2}", "{1,2}", "{0,3}", "{2,}", "+?", "??", "{2,3}?"] {
        for shape in ["(?>aR)(a|b)", "((?>[aé]R))(.)", "(?>(éR))(?:$|é)"] {
            let pieces: [&[u8]; 3] = [b"a", b"b", "é".as_bytes()];
            check_beside_fancy_regex(&shape.replace('R', repeat), &pieces, 4);
        }
    }
    for pattern in ["(?>(a)+)(.)", "(?>(a)?)(.)", "(?i)(?>A+)a|b", "(?:(?>a{1,2})b?)+a"] {
        check_beside_fancy_regex(pattern, &[b"a", b"b"], 5);
    }
}

#[test]
fn a_group_in_a_negative_look_around_is_numbered_and_takes_no_part() {
    let branches = "(a)(?!(b))|(b)a|(b)b|(c)a|(c)b|(c)c|(d)a|(d)b";
    for pattern in [
        "a(?!(b|cc))",
        "(a)(?!(?<n>b))(.)",
        "(?<!(a))(b+)",
        "a(?=b(?!(c)))",
        "^(?!(a))(.*)$",
        branches,
    ] {
        check_beside_fancy_regex(pattern, &[b"a", b"b", b"c"], 3);
    }
}

#[test]
fn only_a_look_around_inside_a_match_decides_its_groups() {
    for pattern in [
        "(a+?)(a*)(?=b)",
        "^(?!a)(.+?)(.*)$",
        "^(?!ab)(.+?)(.*)(?<!aa)$",
        "(?<=b)(a*?)(a?)(?!ab)",
        "(a*)(?=ab)(a*)",
        "(a+?)(a*?(?=ab))",
        "(a*)(?:(?=ab)()|())",
        r"(a*)(a?\b)?(?=b?b)",
    ] {
        check_beside_fancy_regex(pattern, &[b"a", b"b"], 5);
    }
}

#[test]
fn random_sets_are_right() {
    for_all(120, |choices| {
        let is_text = choices.below(3) > 0;
        let kind = if is_text {
            choices.pick(&[HaystackKind::Text, HaystackKind::Bytes])
        } else {
            HaystackKind::Bytes
        };
        let engine = choices.pick(&[None, None, Some(Engine::Nfa)]);
        let seed = &mut Choices::Seed(choices.below(256) as u64);
        let flags = if is_text { "" } else { "(?-u)" };
        let set: Vec<String> = (0..=choices.below(3))
            .map(|_| {
                // A literal gives the filters something to look for.
                let [before, after] =
                    [(); 2].map(|()| choices.pick(&["", "", "", "aba", "a+ b", " ab"]));
                format!("{flags}{before}{}{after}", patterns::with_look_around(choices, is_text))
            })
            .collect();
        let options = SearchOptions { engine, limits: small_limits(), ..SearchOptions::new(kind) };
        let subject = match SetSubject::new(&set, options) {
            Ok(subject) => subject,
            Err(error) => return assert!(error.limit.is_some(), "{set:?}: {error}"),
        };
        for len in [0, 3, 8, 20, 90] {
            subject.check(&patterns::look_around_haystack(seed, kind == HaystackKind::Text, len));
        }
    });
}

#[test]
fn a_look_around_of_one_symbol_gets_the_ordinary_searcher() {
    for pattern in [GPT_2, CL100K, r#"(?<!\\)""#, r"(?<=^|\s)\w+(?=,|$)", r"\b[a-z]+(?=\()"] {
        let searcher = search(pattern, HaystackKind::Text, None).plan.searcher;
        assert!(
            matches!(searcher, SearcherPlan::Search(it) if matches!(it.sweepers.sweeps, SweeperPlan::Tables(_))),
            "{pattern}"
        );
    }
}

#[test]
fn the_splits_of_tokenizers_get_a_dfa_for_borders() {
    let has_borders = |pattern| matches!(search(pattern, HaystackKind::Text, None).plan.searcher, SearcherPlan::Search(it) if it.borders.is_some());
    assert!(!has_borders("(?s).+ab"));
    for pattern in [GPT_2, CL100K, ATOMIC_CL100K] {
        assert!(has_borders(pattern), "{pattern}");
    }
}

#[test]
fn borders_are_right_where_a_state_depends_on_distant_bytes() {
    let subject = search(CL100K, HaystackKind::Text, None);
    // Digits go in threes, so the last few of a long number do not tell where the next token starts.
    for (words, digits) in (4..24).zip([5, 7, 16, 20, 41].into_iter().cycle()) {
        subject.check(
            format!("{}{} 'll\n", "a b".repeat(words), "1".repeat(digits)).repeat(3).as_bytes(),
        );
    }
}

#[test]
fn a_sweep_that_keeps_many_starts_finds_the_first() {
    for pattern in [r"(?<!x\s+y)[ab]{9}", r"[^;]{6}b(?=a+;)", r"(?<=,a*).{5,7}(?!.*ba;)"] {
        let subject = search(pattern, HaystackKind::Text, None);
        let SearcherPlan::Search(plan) = &subject.plan.searcher else { panic!("{pattern}") };
        assert!(plan.sweepers.attempts.is_some(), "{pattern} has few registers");
        let choices = &mut Choices::Seed(4);
        for len in 0..50 {
            let pieces = ["a", "b", "abab", "aaaaaaa", ";", ",", "x y", "é", "\n"];
            subject.check((0..len).map(|_| choices.pick(&pieces)).collect::<String>().as_bytes());
        }
    }
}

#[test]
fn a_prefilter_sees_the_text_that_a_look_around_demands() {
    for (pattern, margin) in [(r"(?<=id=)\w+", 3), (r"\w+(?=::)", 0), (r"(?<=\w+@@).|x(?!yz)", 2)] {
        let SearcherPlan::Search(plan) = search(pattern, HaystackKind::Text, None).plan.searcher
        else {
            panic!("{pattern} has another searcher");
        };
        assert_eq!(plan.prefilter.and(plan.margin), Some(margin), "{pattern}");
    }
}

#[test]
fn look_aheads_at_the_start_run_apart_where_their_product_is_large() {
    let names =
        ["www.example.org", "a.b", "example", "Www.example.org", "a..org", ""].map(String::from);
    let long = [3, 4].map(|labels| ("a".repeat(62) + ".").repeat(labels) + "org");
    for (pattern, look_aheads) in [
        (r"^(?=.{1,253}$)(?:[a-z-]{1,63}\.)+[a-z]{2,63}$", 1),
        (r"^(?=.{1,255}$)(.{1,63}\.){1,127}[a-z]+$", 1),
        (r"(?!www)^(?=.{1,253}$)(?!(a)\.)([a-z]{1,63})(\.[a-z]{1,63})*", 2),
        (r"^(?=.*\.)(?!.*\.\.)[a-z.]+$", 0),
    ] {
        let subject = search(pattern, HaystackKind::Text, None);
        assert_eq!(subject.plan.look_aheads.len(), look_aheads, "{pattern}");
        let fancy = fancy_regex::Regex::new(pattern).unwrap();
        let ours = text::Regex::from_parts(subject.forms[0]);
        for name in names.iter().chain(&long) {
            let expected = fancy.captures(name).unwrap();
            let expected =
                expected.map(|all| all.iter().map(|it| Some(it?.range())).collect::<Vec<_>>());
            let found =
                ours.captures(name).map(|all| all.iter().map(|it| Some(it?.range())).collect());
            assert_eq!(
                (ours.is_match(name), &found),
                (expected.is_some(), &expected),
                "{pattern} on {name}"
            );
        }
    }
    let set = [r"^(?=.{1,253}$)(?:[a-z-]{1,63}\.)+[a-z]{2,63}$", r"\.\w"].map(String::from);
    let set = SetSubject::new(&set, SearchOptions::new(HaystackKind::Text)).unwrap();
    names.iter().for_each(|name| set.check(name.as_bytes()));
}

#[test]
fn runs_that_read_far_give_later_ones_the_right_matches() {
    const BEFORE: [&str; 7] = [",", "a+", "[ab],?", "[ab ]{5}", r"\b\w", "(a)|(ab)", ""];
    const AHEAD: [&str; 7] = [
        r#"(?![^"]*"\B)"#,
        r#"(?=(?:[^"]*"[^"]*")*[^"]*$)"#,
        "(?=.*!)",
        "(?!.*!)",
        "(?=(?:...)*$)",
        "(?=[^!]*b!)",
        "(?=.*!|b)",
    ];
    for_all(60, |choices| {
        let mut branch = || {
            format!(
                "(?:{}){}{}",
                choices.pick(&BEFORE),
                choices.pick(&AHEAD),
                choices.pick(&["", "b?"])
            )
        };
        let branches = [branch(), branch()];
        let pattern = branches[..=choices.below(2)].join("|");
        let subject = search(&pattern, HaystackKind::Text, None);
        let set = SetSubject::new(&branches, SearchOptions::new(HaystackKind::Text)).unwrap();
        let seed = &mut Choices::Seed(choices.below(256) as u64);
        let mut text = |rare: &'static str, pieces: usize, one_in: usize| -> String {
            let usual = ["a", "b", ",", " ", "aa"];
            (0..pieces)
                .map(|_| if seed.below(one_in) == 0 { rare } else { seed.pick(&usual) })
                .collect()
        };
        let [quoted, marked, accented] = ["\"", "!", "é"].map(|rare| text(rare, 130, 40));
        // A run over a long line ends there, with no match under way.
        let lines = text("!", 120, 250) + "\n" + &text("!", 40, 20);
        for haystack in [quoted, marked, accented, lines] {
            subject.check(haystack.as_bytes());
            set.check(haystack.as_bytes());
        }
    });
}

#[test]
fn a_language_has_one_automaton_however_it_is_written() {
    let dfa = |pattern: &str| compile(&Pattern::text(pattern), Limits::default()).unwrap().dfa;
    for (with, without) in [
        (r"(?s).*(?:(?<=\w)(?!\w)|(?<!\w)(?=\w))é", r"(?s).*\bé"),
        ("(?:(?!ab)[ab])*", "b*a*"),
        ("[ab]*(?<=a[ab]{0,40})", "[ab]*a[ab]{0,40}"),
        ("(?=[ab])[ab]*a[ab]{0,40}", "[ab]*a[ab]{0,40}"),
        ("(?![ab]*a[ab]{0,40}$)[ab]*", "b*|[ab]*b{41}"),
        ("(?=a(?<=(?=ab).))..", "ab"),
        // These only look like openings.
        (r"[(?=][(?<!-#]\(?=", r"[=?(][?(<!-#][(]?="),
        ("(?x)a # (?=\n(?=b).", "ab"),
        ("(?i)(?=a(?-i)b)a[b-c]", "[aA]b"),
    ] {
        assert_eq!(dfa(with), dfa(without), "{with}");
    }
}

#[test]
fn the_witness_finds_a_wrong_table() {
    for (pattern, other) in [("(?=.*a)[ab]{3}", "[ab]{2}a"), ("[ab]*(?<!ab)", "[ab]*(?<!b)")] {
        let table = Subject::text(other).plan.table;
        let error = verify(&Pattern::text(pattern).into(), table, Limits::default()).unwrap_err();
        assert!(error.cause.starts_with("verification failed"), "{error}");
    }
}

#[test]
fn a_pattern_that_explodes_meets_a_limit() {
    let optional: String = ('a'..='z').map(|c| format!("(?:(?=.*{c})|)")).collect();
    let required: String = ('a'..='z').map(|c| format!("(?=.*{c})")).collect();
    for pattern in
        ["[ab]*(?<=a[ab]{30})c", "(?=.*a.{30}$).*", &(optional + ".*"), &(required + ".*")]
    {
        let error = compile(&Pattern::text(pattern), small_limits()).unwrap_err();
        assert!(error.limit.is_some(), "{pattern}");
        let options =
            SearchOptions { limits: small_limits(), ..SearchOptions::new(HaystackKind::Text) };
        assert!(LookAroundSubject::new(pattern, options).is_err_and(|error| error.limit.is_some()));
    }
}

#[test]
fn look_arounds_nest_deeply() {
    for opening in ["(?=", "(?<=", "(?!(?<!"] {
        let levels = 120 / opening.matches('(').count();
        let closing = ")".repeat(levels * opening.matches('(').count());
        let pattern = format!("a{}a{closing}[ab]", opening.repeat(levels));
        let subject = Subject::text(&pattern);
        verify(&Pattern::text(&pattern).into(), subject.plan.table, Limits::default()).unwrap();
        assert!(subject.dfa.is_match("aa"));
        assert_eq!(subject.dfa.is_match("ab"), opening != "(?=");
    }
}
