//! Writes the tests of `tests/lex/as_in_logos` renamed for logos, and seeded random lexers for both.

#[path = "../oracle/src/choices.rs"]
#[allow(dead_code, reason = "only the tests use a tape")]
mod choices;
#[path = "../../benches/common/logos.rs"]
mod logos;
#[path = "../oracle/src/patterns.rs"]
#[allow(dead_code, reason = "only rules are drawn")]
mod patterns;

use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

use choices::Choices;
use logos::to_logos;

const LEXERS: usize = 40;

fn main() {
    println!("cargo::rerun-if-changed=../lex/as_in_logos");
    println!("cargo::rerun-if-env-changed=KLEENE_SEED");
    let mut tests = String::new();
    for name in ["callbacks", "lexer", "rules", "settings"] {
        let source = fs::read_to_string(format!("../lex/as_in_logos/{name}.rs")).unwrap();
        writeln!(tests, "mod {name} {{\n{}}}", to_logos(&source)).unwrap();
    }
    write("renamed.rs", &tests);

    let seed = env::var("KLEENE_SEED").map_or(1, |seed| seed.parse().expect("a number"));
    let choices = &mut Choices::Seed(seed);
    let mut cases = String::new();
    for index in 0..LEXERS {
        let is_text = index % 3 != 2;
        let rules = rules(choices, is_text);
        let ours = lexer(&rules, is_text);
        writeln!(cases, "(&{rules:?}, {is_text}, [{ours}, {}]),", to_logos(&ours)).unwrap();
    }
    write("lexers.rs", &format!("&[{cases}]"));
}

/// Rules that logos takes, and builds soon: they have no large class and no assertion, but for an
/// ASCII one at the end. Each repeat is greedy, because logos takes a lazy one for that.
fn rules(choices: &mut Choices<'_>, is_text: bool) -> Vec<String> {
    let flags = if is_text { "" } else { "(?-u)" };
    let convert = |rule: String| {
        let greedy = |rule: String, repeat: &str| rule.replace(&format!("{repeat}?"), repeat);
        let rule = [")*", ")+", ")?", "){0,4}"].into_iter().fold(rule, greedy);
        let small = rule.replace(r"(?-u:\w)", "[a-z]").replace(r"\w", "[a-zé-ю0_]");
        let small = small.replace(r"\W", "[^a-zé]");
        let rule = if is_text { small.replace(r"\pL", "[A-zÀ-я]") } else { rule };
        let (body, end) = rule.strip_suffix(r"\b").map_or((&rule[..], ""), |it| (it, r"(?-u:\b)"));
        let looks = ["$", r"\b", r"\B", r"\<", r"\>"];
        let has_look =
            looks.iter().any(|it| body.contains(it)) || body.replace("[^", "").contains('^');
        (!has_look).then(|| format!("{flags}{body}{end}"))
    };
    patterns::rules(choices, is_text).into_iter().filter_map(convert).collect()
}

/// A function from an input, and whether it is partial, to its tokens.
fn lexer(rules: &[String], is_text: bool) -> String {
    let mut variants = String::new();
    for (index, rule) in rules.iter().enumerate() {
        let priority = 99 - index;
        writeln!(
            variants,
            "#[regex({rule:?}, priority = {priority}, allow_greedy = true)] R{index},"
        )
        .unwrap();
    }
    let source = if is_text { "std::str::from_utf8(input).unwrap()" } else { "input" };
    format!(
        "|input, is_partial| {{
            #[derive(kleene::lex::Lex, Debug)]
            #[lex(utf8 = {is_text})]
            #[allow(unreachable_patterns)]
            enum Token {{ {variants} }}
            let new = [kleene::lex::Lexer::<Token>::new, kleene::lex::Lexer::new_partial];
            let tokens = new[usize::from(is_partial)]({source}).spanned();
            tokens.map(|token| format!(\"{{token:?}}\")).collect()
        }}"
    )
}

fn write(name: &str, text: &str) {
    fs::write(Path::new(&env::var("OUT_DIR").unwrap()).join(name), text).unwrap();
}
