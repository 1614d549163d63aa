//! Lexers: the table and the code of random rules, and what the compiler makes of usual ones.

mod code;
mod decisions;
mod longest_match;

use kleene_compiler::HaystackKind;
use kleene_compiler::Target;
use kleene_compiler::plan::lex::{LexErrors, LexPlan, LexRules, Rule, Spelling, compile_lexer};
use kleene_compiler::plan::whole::Backend;
use kleene_compiler::{Arena, Limit, Limits, Pattern, Scope};
use kleene_oracle::{Choices, accepted, for_all, patterns};
use kleene_search::lex::{Action, LexTable, Lexeme};
use kleene_search::search::Checkpoint;

use longest_match::{Found, LongestMatch};

/// Of two rules that match the same text, the earlier wins.
fn lexer(patterns: &[impl AsRef<str>], source: HaystackKind) -> LexRules {
    let rule = |(index, pattern): (u32, &str)| Rule {
        name: format!("`{pattern}`"),
        spelling: Spelling::Regex(Pattern::text(&accepted(pattern, true, Scope::Within(source)))),
        ignores_case: false,
        priority: Some((1000 - index).into()),
        action: Action(Action::FIRST.0 + index),
        may_lose: true,
    };
    let rules = (0..).zip(patterns.iter().map(AsRef::as_ref)).map(rule).collect();
    let limits = Limits::default();
    LexRules {
        rules,
        subpatterns: Vec::new(),
        grammar: kleene_compiler::Expression::default(),
        source,
        target: Target::Hosted,
        backend: Backend::Auto,
        limits,
    }
}

/// Gives the lexeme for an input, a start, its context, and whether the input is partial.
type Scan<'a> = &'a dyn Fn(&[u8], usize, u32, bool) -> Lexeme;

/// Lexes as [`Lexing`](longest_match::Lexing) says. Each piece is read in the context of those before.
fn tokens(
    table: &LexTable<'_>,
    scan: Scan<'_>,
    input: &[u8],
    cuts: &[usize],
    is_partial: bool,
) -> Vec<Found> {
    let mut tokens = Vec::new();
    let (mut base, mut known) = (0, None);
    for (cut, is_partial) in cuts.iter().map(|&cut| (cut, true)).chain([(input.len(), is_partial)])
    {
        let (buffer, mut start) = (&input[base..cut], 0);
        loop {
            let context = table.context(buffer, start, &mut known);
            let Lexeme { action, end } = scan(buffer, start, context, is_partial);
            if action == Action::STOP {
                assert_eq!(end, start);
                known = Some(Checkpoint::at_start(context));
                break;
            }
            assert!(end > start, "the lexer is stuck");
            if action != Action::SKIP {
                let rule = action.0.checked_sub(Action::FIRST.0).map(|rule| rule as usize);
                tokens.push((rule, base + start..base + end));
            }
            start = end;
        }
        base += start;
    }
    tokens
}

fn scan(
    table: &LexTable<'_>,
    input: &[u8],
    start: usize,
    context: u32,
    is_partial: bool,
) -> Lexeme {
    table.scan(input, start, context, is_partial, &mut vec![0; table.marks.slots as usize])
}

fn scan_at(table: &LexTable<'_>, input: &[u8], start: usize, is_partial: bool) -> Lexeme {
    scan(table, input, start, table.context(input, start, &mut None), is_partial)
}

fn by_table(table: &LexTable<'_>, input: &[u8], cuts: &[usize], is_partial: bool) -> Vec<Found> {
    let scan = |input: &[u8], at, context, is_partial| scan(table, input, at, context, is_partial);
    tokens(table, &scan, input, cuts, is_partial)
}

fn by_code(plan: &LexPlan<'_>, input: &[u8], cuts: &[usize], is_partial: bool) -> Vec<Found> {
    let LexPlan { table, machine } = plan;
    let scan = |input: &[u8], at, context, is_partial| {
        let lexeme =
            machine.as_ref().and_then(|it| code::scan(it, table, input, at, context, is_partial));
        lexeme.unwrap_or_else(|| scan(table, input, at, context, is_partial))
    };
    tokens(table, &scan, input, cuts, is_partial)
}

/// The causes for which a lexer is refused.
fn refusals(lexer: &LexRules) -> Vec<String> {
    let errors = compile_lexer(lexer, &Arena::new()).err().into_iter().flat_map(|errors| errors.0);
    errors.map(|error| error.cause).collect()
}

fn leaked_arena() -> &'static Arena {
    Box::leak(Box::new(Arena::new()))
}

fn check(patterns: &[String], source: HaystackKind, seed: u64) {
    let scope = Scope::Within(source);
    let patterns = &Vec::from_iter(patterns.iter().map(|rule| accepted(rule, true, scope)));
    let limits = Limits::default().with(Limit::Work, 5_000_000);
    let plan = match compile_lexer(&LexRules { limits, ..lexer(patterns, source) }, leaked_arena())
    {
        Ok(plan) => plan,
        Err(LexErrors(errors)) => {
            return assert!(errors[0].limit.is_some(), "{patterns:?}: {errors:?}");
        }
    };
    let by_table =
        |input: &[u8], cuts: &[usize], is_partial| by_table(&plan.table, input, cuts, is_partial);
    let by_code =
        |input: &[u8], cuts: &[usize], is_partial| by_code(&plan, input, cuts, is_partial);
    LongestMatch::new(patterns, source).check(&[&by_table, &by_code], seed);
}

fn seed(choices: &mut Choices<'_>) -> u64 {
    choices.below(256) as u64
}

#[test]
fn random_rules_over_text_give_the_longest_match() {
    for_all(120, |choices| {
        check(&patterns::rules(choices, true), HaystackKind::Text, seed(choices));
    });
}

#[test]
fn random_rules_over_bytes_give_the_longest_match() {
    for_all(120, |choices| {
        let rules = patterns::rules(choices, false).into_iter().map(|it| format!("(?-u){it}"));
        check(&Vec::from_iter(rules), HaystackKind::Bytes, seed(choices));
    });
}

#[test]
fn random_unicode_rules_give_the_longest_match_in_invalid_utf8() {
    for_all(40, |choices| {
        check(&patterns::rules(choices, true), HaystackKind::Bytes, seed(choices));
    });
}

#[test]
fn random_rules_with_look_around_give_the_longest_match() {
    for_all(150, |choices| {
        let (source, flags) = choices.pick(&[
            (HaystackKind::Text, ""),
            (HaystackKind::Text, ""),
            (HaystackKind::Bytes, ""),
            (HaystackKind::Bytes, "(?-u)"),
        ]);
        let seed = seed(choices);
        let rules = patterns::rules_with_look_around(choices, flags.is_empty());
        check(&Vec::from_iter(rules.iter().map(|rule| format!("{flags}{rule}"))), source, seed);
    });
}

#[test]
fn only_a_look_ahead_that_sees_two_letters_past_its_token_needs_marks() {
    let marks = |rule| {
        let rules = lexer(&[rule, r"\w+", r"\s+"], HaystackKind::Text);
        compile_lexer(&rules, leaked_arena()).unwrap().table.marks.slots
    };
    let without = [r"\s+(?!\S)", r"(?<!\d\.)\.\d+", r"/\*((?!\*/).)*\*/", "<.*?>", "a.*?b(cd)?"];
    assert_eq!(without.map(marks), [0; 5]);
    assert_eq!(marks(r"\w+(?=\s*\()"), 1);
    assert_eq!(marks("a+(?=.{40})"), 40);
}

#[test]
fn a_lazy_repeat_gives_the_automaton_of_its_plain_spelling() {
    let states = |comment| {
        let rules = ["if", "else", "for|while", r"\w+", " +", "/", comment];
        compile_lexer(&lexer(&rules, HaystackKind::Text), leaked_arena()).unwrap().table.next.states
    };
    let plain = states(r"/\*([^*]|\*+[^*/])*\*+/");
    assert_eq!([r"(?s)/\*.*?\*/", r"(?s)/\*((?!\*/).)*\*/"].map(states), [plain; 2]);
}

#[test]
fn a_costly_lazy_repeat_is_not_blamed_on_a_look_around() {
    let limits = Limits::default().with(Limit::Work, 1_000_000);
    let lexer = LexRules { limits, ..lexer(&["x[ab]*?a[ab]{20}c"], HaystackKind::Text) };
    let LexErrors(errors) = compile_lexer(&lexer, &Arena::new()).err().unwrap();
    assert!(errors[0].help.contains("remove the overlap"), "{errors:?}");
}

#[test]
fn usual_look_arounds_over_unicode_classes_stay_within_the_limits() {
    let rules = [r"(?<!\w\.)\p{Lu}\w*(?=\s*\()", r"(?<=\bfn\s+)\w+", r#"".*?""#, r"\w+", r"\s+"];
    for source in [HaystackKind::Text, HaystackKind::Bytes] {
        assert_eq!(refusals(&lexer(&rules, source)), [""; 0]);
    }
    let rules = [r"(?<!\w)\d+(?!\w)", r"\w+(?=\s*\()", r#"".*?""#, r"\w+", r"\s+"];
    assert_eq!(refusals(&lexer(&rules, HaystackKind::Bytes)), [""; 0]);
}

#[test]
fn skipping_a_rule_only_leaves_its_tokens_out() {
    const GAPS: &[&str] = &[
        " ", " +", r"\s+", "[ a]", "[ a] *", " [ a]*", " +a?", "  ?", r" +\b", "[^b]+", "[ a-z]+",
    ];
    for_all(100, |choices| {
        let mut patterns = patterns::rules(choices, true);
        let skipped = choices.below(patterns.len() + 1);
        patterns.insert(skipped, choices.pick(GAPS).into());
        let keeping = lexer(&patterns, HaystackKind::Text);
        let mut skipping = keeping.clone();
        skipping.rules[skipped].action = Action::SKIP;
        let [keeping, skipping] =
            [keeping, skipping].map(|it| compile_lexer(&it, leaked_arena()).unwrap());
        let choices = &mut Choices::Seed(seed(choices));
        for _ in 0..20 {
            let pieces = [" ", "   ", "a", "b", "ab", "k", "\n", "\u{A0}", "0"];
            let input: String = (0..30).map(|_| choices.pick(&pieces)).collect();
            let mut expected = by_table(&keeping.table, input.as_bytes(), &[], false);
            expected.retain(|(rule, _)| *rule != Some(skipped));
            assert_eq!(
                by_code(&skipping, input.as_bytes(), &[], false),
                expected,
                "{patterns:?} on {input:?}"
            );
        }
    });
}

#[test]
fn keywords_cost_no_states() {
    let states = |rules: &[&str]| {
        let arena = Arena::new();
        compile_lexer(&lexer(rules, HaystackKind::Text), &arena).unwrap().table.next.states
    };
    assert_eq!(states(&["if", "else", "for|while", "größe", r"\w+", " "]), states(&[r"\w+", " "]));
}

#[test]
fn more_keywords_than_the_hash_holds_are_all_found() {
    let mut rules: Vec<String> = (0..300).map(|number| format!("k{number}")).collect();
    rules.extend(["k0123456789abcdef", "k0123456789abcde", "[a-z0-9]+", " "].map(String::from));
    let arena = Arena::new();
    let plan = compile_lexer(&lexer(&rules, HaystackKind::Text), &arena).unwrap();
    for (index, keyword) in rules[..302].iter().enumerate() {
        for (input, rule) in [(keyword.clone(), index), (format!("{keyword}x"), 302)] {
            let expected = Lexeme::new(Action::FIRST.0 + rule as u32, input.len());
            let (input, machine) = (input.as_bytes(), plan.machine.as_ref().unwrap());
            assert_eq!(scan_at(&plan.table, input, 0, false), expected);
            assert_eq!(code::scan(machine, &plan.table, input, 0, 0, false), Some(expected));
        }
    }
}

#[test]
fn code_backs_up_to_a_shorter_match_without_the_table() {
    let rules = [r"[0-9]+\.[0-9]+(e-?[0-9]+)?", "[0-9]+", r"\.\.\.", r"\.", r"as\b", "[a-z]+", "-"];
    let arena = Arena::new();
    let plan = compile_lexer(&lexer(&rules, HaystackKind::Text), &arena).unwrap();
    let input = b"1..2.5e-as.1.";
    let machine = plan.machine.unwrap();
    let scan = |input: &[u8], at, context, _| {
        code::scan(&machine, &plan.table, input, at, context, false).unwrap()
    };
    let found = tokens(&plan.table, &scan, input, &[], false);
    let rules: Vec<usize> = found.into_iter().filter_map(|(rule, _)| rule).collect();
    assert_eq!(rules, [1, 3, 3, 0, 5, 6, 4, 3, 1, 3]);
}

#[test]
fn a_tie_names_a_shortest_text_that_no_higher_rule_takes() {
    let tie = |patterns: &[&str]| {
        let mut lexer = lexer(patterns, HaystackKind::Text);
        lexer.rules.iter_mut().rev().take(2).for_each(|rule| rule.priority = Some(1));
        refusals(&lexer).pop()
    };
    let both = |text| Some(format!("`a+b*` and `a*b+` both match {text:?}, with priority 1"));
    assert_eq!(tie(&["a+b*", "a*b+"]), both("ab"));
    assert_eq!(tie(&["ab|aab", "a+b*", "a*b+"]), both("abb"));
    assert_eq!(tie(&[r"ab\b", "a+b*", "a*b+"]), both("ab"));
    assert_eq!(tie(&["[ab]+", "a+b*", "a*b+"]), None);
    assert_eq!(tie(&[r"a\b", r"a\B"]), None);
    assert_eq!(tie(&["a+(?=bc)", "a+(?!b.)"]), None);
    assert_eq!(tie(&["a+(?=b.*)", "a+(?=bc)", "aa(?=.c)"]), None);
    assert!(tie(&["a+(?=.*c)", "(?<!bb)aa+(?!bc)"]).unwrap().contains(r#""aa", with"#));
    assert!(tie(&[r"\Bé$", r"\w"]).unwrap().contains(r#"both match "é""#));
}

#[test]
fn all_ties_are_reported_at_once() {
    let mut lexer = lexer(&["a", "[ab]", "c", "c+", "[bd]", "c|e"], HaystackKind::Text);
    for rule in &mut lexer.rules {
        (rule.priority, rule.may_lose) = (None, false);
    }
    let expected = [
        r#"`a` and `[ab]` both match "a", with priority 2"#,
        r#"`c` and `c+` both match "c", with priority 2"#,
        r#"`[ab]` and `[bd]` both match "b", with priority 2"#,
        r#"`c` and `c|e` both match "c", with priority 2"#,
    ];
    assert_eq!(refusals(&lexer), expected);
}

#[test]
fn only_a_rule_that_wins_nowhere_is_refused() {
    let losers = |patterns: &[&str]| {
        let mut lexer = lexer(patterns, HaystackKind::Text);
        lexer.rules.iter_mut().for_each(|rule| rule.may_lose = false);
        refusals(&lexer)
    };
    let loss =
        r#"`if` can never win: it has priority 999, and "if" goes to `[a-z]+`, which has 1000"#;
    assert_eq!(losers(&["[a-z]+", "if"]), [loss]);
    assert!(losers(&["a", r"b\bc"])[0].contains("can never match"));
    assert!(losers(&["a(?=bb)(?=.c)"])[0].contains("can never match"));
    assert_eq!(losers(&["a", "b", "[ab]"]).len(), 1);
    assert_eq!(losers(&["a+(?=b.)", "a(?=bc)", "(?<=xy)a"]).len(), 1);
    assert_eq!(losers(&["a", "a+?"]).len(), 1);
    assert!(losers(&[r"[a-z]+\b", "if", "a|0", r"[^\s\S]"]).is_empty());
}

#[test]
fn a_subpattern_under_the_verbose_flag_must_say_what_its_spaces_mean() {
    let is_refused = |rule: &str, inner: &str| {
        let mut lexer = lexer(&[rule], HaystackKind::Text);
        let subpatterns = [("inner", inner), ("outer", "a(?&inner)")];
        lexer.subpatterns = subpatterns.map(|(name, it)| (name.into(), Pattern::text(it))).into();
        refusals(&lexer)
            .pop()
            .inspect(|cause| assert!(cause.contains("under `(?x)`"), "{cause}"))
            .is_some()
    };
    for rule in ["(?x) (?&inner)", "(?ix: (?&outer) )", "((?x)[)](?&inner))", "((?x)[])](?&inner))"]
    {
        assert!(["a b", "[ ]", "a#"].iter().all(|inner| is_refused(rule, inner)), "{rule}");
        assert!(
            !["ab", r"a\ b", "(?x) a # b", "(?-x)a b"].iter().any(|inner| is_refused(rule, inner))
        );
    }
    for rule in ["(?&inner)", "(?x: a )(?&outer)", "((?x) a )(?&inner)", "(?x) a # (?&inner)"] {
        assert!(!is_refused(rule, "a b"), "{rule}");
    }
}
