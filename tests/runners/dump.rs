//! Prints one stage of a pattern's compilation.
//!
//! `cargo run --example dump -- STAGE PATTERN`

use std::process::ExitCode;

use kleene_compiler::HaystackKind;
use kleene_compiler::Target;
use kleene_compiler::dfa::ClassDfa;
use kleene_compiler::nfa::thompson;
use kleene_compiler::plan::regex::{RegexPlan, compile_regex};
use kleene_compiler::plan::search::{SearchOptions, SearcherPlan};
use kleene_compiler::plan::whole::{Backend, plan};
use kleene_compiler::{
    Arena, Budget, EdgeList, Error, Expression, Limits, Parser, Pattern, PatternId,
    compile_expression,
};
use kleene_expand::Macro;
use quote::quote;

const USAGE: &str = "\
usage: dump STAGE PATTERN

  tree      the parsed pattern
  nfa       Thompson's ε-NFA
  subsets   the DFA of the subset construction
  minimal   the minimal DFA
  plan      the table and the kernels of `dfa!`
  search    the plan of `regex!`, with its reasons
  dfa!      the tokens that this macro emits
  regex!    the same";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let dump = match &arguments[..] {
        [stage, pattern] => dump(stage, pattern).map_err(|error| error.render(pattern)),
        _ => Ok(None),
    };
    match dump {
        Ok(Some(text)) => {
            println!("{}", text.trim_end());
            return ExitCode::SUCCESS;
        }
        Ok(None) => eprintln!("{USAGE}"),
        Err(message) => eprintln!("{message}"),
    }
    ExitCode::FAILURE
}

/// `None` if there is no such stage.
fn dump(stage: &str, pattern: &str) -> Result<Option<String>, Error> {
    let (expression, limits) = (Expression::from(Pattern::text(pattern)), Limits::default());
    let (mut parser, budget, arena) =
        (Parser::new(&expression)?, &mut Budget::new(limits), Arena::new());
    let tree = parser.pattern(PatternId(0), budget)?;
    let parsed = [EdgeList::single(tree.clone())];
    let explain = |exceeded| parser.explain(exceeded);
    let language = || compile_expression(&expression, limits);
    Ok(Some(match stage {
        "tree" => format!("{tree:#?}"),
        "nfa" => thompson(&parsed, parser.symbols, budget).map_err(explain)?.to_string(),
        "subsets" => {
            let nfa = thompson(&parsed, parser.symbols, budget).map_err(explain)?;
            ClassDfa::determinize(&nfa, budget).map_err(explain)?.to_string()
        }
        "minimal" => language()?.dfa.to_string(),
        "plan" => format!("{:?}", plan(&language()?, Target::Hosted, Backend::Auto, &arena)),
        "search" => {
            let options = SearchOptions::new(HaystackKind::Text);
            let plan = compile_regex(&expression, options, &arena)?;
            search_plan(&plan)
        }
        "dfa!" => Macro::Dfa.expand(Target::Hosted, quote!(kleene; #pattern)).to_string(),
        "regex!" => Macro::Regex.expand(Target::Hosted, quote!(kleene; #pattern)).to_string(),
        _ => return Ok(None),
    }))
}

fn search_plan(plan: &RegexPlan<'_>) -> String {
    let mut text =
        format!("engine: {:?}\nwords of working memory: {}\n", plan.engine(), plan.scratch_words());
    text.extend(plan.reasons.iter().map(|reason| format!("- {reason}\n")));
    if let SearcherPlan::Search(search) = &plan.searcher {
        text.extend(
            search.required.map(|byte| format!("required byte: '{}'\n", byte.escape_ascii())),
        );
        text.extend(search.prefilter.map(|prefilter| format!("{prefilter:?}\n")));
    }
    for (look_ahead, is_negated) in &plan.look_aheads {
        let sign = if *is_negated { '!' } else { '=' };
        text += &format!("\nlook-ahead (?{sign}..)\n{}", search_plan(look_ahead));
    }
    text
}
