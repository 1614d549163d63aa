//! Lexers: the table and the code of random rules, and what the compiler makes of usual ones.

mod code;
mod longest_match;

use kleene_compiler::lex::{LexPlan, LexRules, RecheckPlan, Rule, Spelling, compile_lexer};
use kleene_compiler::search::HaystackKind;
use kleene_compiler::whole::Backend;
use kleene_compiler::{Arena, Limit, Limits, Pattern, Scope};
use kleene_oracle::{Choices, accepted, for_all, interpret, patterns};
use kleene_runtime::lex::{Action, Lexeme, Recheck};

use longest_match::{Found, LongestMatch};

/// Of two rules that match the same text, the earlier wins.
fn lexer(patterns: &[impl AsRef<str>], source: HaystackKind) -> LexRules {
    let rule = |(index, pattern): (u32, &str)| Rule {
        name: format!("`{pattern}`"),
        spelling: Spelling::Regex(Pattern::text(&accepted(pattern, true, Scope::Within(source)))),
        ignores_case: false,
        priority: Some((1000 - index).into()),
        action: Action(Action::FIRST.0 + index),
    };
    let rules = (0..).zip(patterns.iter().map(AsRef::as_ref)).map(rule).collect();
    let limits = Limits::default();
    LexRules { rules, subpatterns: Vec::new(), source, backend: Backend::Match, limits }
}

fn tokens(scan: impl Fn(usize) -> Lexeme) -> Vec<Found> {
    let mut tokens = Vec::new();
    let mut start = 0;
    loop {
        let Lexeme { action, end } = scan(start);
        if action == Action::STOP {
            assert_eq!(end, start);
            return tokens;
        }
        assert!(end > start, "the lexer is stuck");
        if action != Action::SKIP {
            let rule = action.0.checked_sub(Action::FIRST.0).map(|rule| rule as usize);
            tokens.push((rule, start..end));
        }
        start = end;
    }
}

fn settled(
    plan: &LexPlan<'static>,
    input: &[u8],
    is_partial: bool,
    scan: impl Fn(usize) -> Lexeme,
) -> Vec<Found> {
    let recheck = plan.recheck.as_ref().map(|RecheckPlan { letters, search }| Recheck {
        letters,
        search: interpret::look_around(search),
    });
    tokens(|at| {
        let found = scan(at);
        recheck.map_or(found, |it| it.settle(input, at, is_partial, found))
    })
}

fn by_code(plan: &LexPlan<'static>, input: &[u8], is_partial: bool) -> Vec<Found> {
    let LexPlan { table, machine, .. } = plan;
    settled(plan, input, is_partial, |at| {
        let lexeme = machine.as_ref().and_then(|it| code::scan(it, table, input, at, is_partial));
        lexeme.unwrap_or_else(|| table.rescan(input, at, is_partial))
    })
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
        Err(error) => return assert!(error.limit.is_some(), "{patterns:?}: {error}"),
    };
    let by_table = |input: &[u8], is_partial| {
        settled(&plan, input, is_partial, |at| plan.table.scan(input, at, is_partial))
    };
    let by_code = |input: &[u8], is_partial| by_code(&plan, input, is_partial);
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
fn a_look_around_of_one_symbol_needs_no_second_automaton() {
    let has_recheck = |rule| {
        let rules = lexer(&[rule, r"\w+", r"\s+"], HaystackKind::Text);
        compile_lexer(&rules, leaked_arena()).unwrap().recheck.is_some()
    };
    assert!(!has_recheck(r"\s+(?!\S)") && !has_recheck(r"(?<![0-9])\.[0-9]+"));
    assert!(has_recheck(r"\w+(?=\s*\()"));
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
            let mut expected = tokens(|at| keeping.table.scan(input.as_bytes(), at, false));
            expected.retain(|(rule, _)| *rule != Some(skipped));
            assert_eq!(
                by_code(&skipping, input.as_bytes(), false),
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
            assert_eq!(plan.table.scan(input, 0, false), expected);
            assert_eq!(code::scan(machine, &plan.table, input, 0, false), Some(expected));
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
    let found = tokens(|at| code::scan(&machine, &plan.table, input, at, false).unwrap());
    let rules: Vec<usize> = found.into_iter().filter_map(|(rule, _)| rule).collect();
    assert_eq!(rules, [1, 3, 3, 0, 5, 6, 4, 3, 1, 3]);
}

#[test]
fn a_tie_names_a_shortest_text_that_no_higher_rule_takes() {
    let tie = |patterns: &[&str]| {
        let mut lexer = lexer(patterns, HaystackKind::Text);
        lexer.rules.iter_mut().rev().take(2).for_each(|rule| rule.priority = Some(1));
        compile_lexer(&lexer, &Arena::new()).err().map(|error| error.cause)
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
fn only_a_rule_that_wins_nowhere_gets_a_warning() {
    let warnings = |patterns: &[&str]| -> Vec<String> {
        let arena = Arena::new();
        let plan = compile_lexer(&lexer(patterns, HaystackKind::Text), &arena).unwrap();
        plan.warnings.into_iter().map(|warning| warning.cause).collect()
    };
    let loss =
        r#"`if` can never win: it has priority 999, and "if" goes to `[a-z]+`, which has 1000"#;
    assert_eq!(warnings(&["[a-z]+", "if"]), [loss]);
    assert_eq!(warnings(&["a", r"b\bc"]), [r"`b\bc` matches no text"]);
    assert_eq!(warnings(&["a", "b", "[ab]"]).len(), 1);
    assert_eq!(warnings(&["a+(?=b.)", "a(?=bc)", "(?<=xy)a"]).len(), 1);
    assert_eq!(warnings(&["a(?=bb)(?=.c)"]), ["`a(?=bb)(?=.c)` matches no text"]);
    assert!(warnings(&[r"[a-z]+\b", "if", "a|0"]).is_empty());
}
