//! The driver, which runs a lexer's passes in order.

use crate::Target;
use kleene_search::lex::LexTable;

use super::dfa::LexDfa;
use super::keywords::Keywords;
use super::machine::LexMachine;
use super::marked::{explain_limit, marked_matches};
use super::matches::RuleMatches;
use super::rules::{self, Rule, has_lazy_repeat, nfa_of};
use super::table::table;
use super::winners::Ranking;
use crate::HaystackKind;
use crate::plan::search::SearchOptions;
use crate::plan::whole::Backend;
use crate::syntax::Tree;
use crate::{Arena, Budget, Error, Exceeded, Expression, Limits, Pattern, PatternId, Symbols};

/// With more states than this, code takes seconds to optimise and is no quicker than the table.
const MAX_CODE_STATES: usize = 600;
/// Code has a list of 256 first steps for each context, so with more than these it is mostly lists.
const MAX_CODE_CONTEXTS: usize = 64;

/// All that the user has said about a lexer's automaton.
#[derive(Clone, Debug)]
pub struct LexRules {
    pub rules: Vec<Rule>,
    /// What `(?&name)` stands for.
    pub subpatterns: Vec<(String, Pattern)>,
    /// The fragments from files.
    pub grammar: Expression,
    pub source: HaystackKind,
    pub target: Target,
    pub backend: Backend,
    pub limits: Limits,
}

pub struct LexPlan<'a> {
    pub table: LexTable<'a>,
    /// The same automaton as code, if that is wanted.
    pub machine: Option<LexMachine<'a>>,
}

/// One error or more. The pattern of each is the index of a rule or, after those, of a subpattern,
/// and then of one of the grammar's patterns.
#[derive(Debug)]
pub struct LexErrors(pub Vec<Error>);

impl From<Error> for LexErrors {
    fn from(error: Error) -> Self {
        Self(vec![error])
    }
}

impl From<Exceeded> for LexErrors {
    fn from(exceeded: Exceeded) -> Self {
        exceeded.explain(None).into()
    }
}

pub fn compile_lexer<'a>(lexer: &LexRules, arena: &'a Arena) -> Result<LexPlan<'a>, LexErrors> {
    let &LexRules { ref rules, ref subpatterns, ref grammar, source, target, backend, limits } =
        lexer;
    let budget = &mut SearchOptions { limits, ..SearchOptions::new(source) }.pattern_budget();
    let parsed = rules::parse(rules, subpatterns, grammar, source, budget)?;
    let trees = &parsed.trees;
    let symbols = choose_symbols(trees, source)?;
    let nfa = nfa_of(trees, symbols, source, budget)?;

    let budget = &mut Budget::new(limits);
    let explain = |exceeded| explain_limit(exceeded, trees, symbols, source, limits);
    let matches = if nfa.looks.around || trees.iter().any(has_lazy_repeat) {
        marked_matches(nfa, trees, source, budget).map_err(explain)?
    } else {
        RuleMatches::new(&nfa, source, budget)?
    };
    let ranking = Ranking::new(&matches, &parsed.priorities);
    let mistakes = [ranking.ties(rules, budget), ranking.losers(rules, trees, budget)].concat();
    if !mistakes.is_empty() {
        return Err(LexErrors(mistakes));
    }
    let mut keywords = Keywords::find(rules, trees, &matches, &ranking);
    let hash = keywords.hash(arena);
    if hash.is_none() {
        keywords = Keywords::none(rules);
    }
    let dfa = LexDfa::new(rules, &matches, &ranking, &keywords, budget).map_err(explain)?;
    Ok(LexPlan {
        table: table(&dfa, &keywords, &parsed.names, source, arena, budget)?,
        machine: gets_code(&dfa, source, backend)?.then(|| LexMachine::new(&dfa, hash, target)),
    })
}

fn gets_code(dfa: &LexDfa, source: HaystackKind, backend: Backend) -> Result<bool, Error> {
    let obstacle = if source == HaystackKind::Bytes && dfa.alphabet.symbols == Symbols::Chars {
        // Code takes its characters to be valid, so only the table can find them among bytes.
        Some("it looks for a Unicode word boundary among bytes")
    } else if dfa.starts.len() > MAX_CODE_CONTEXTS {
        Some("its look-behinds tell too many contexts apart")
    } else {
        None
    };
    let states = dfa.graph.live_states().filter(|&id| !dfa.is_final(id)).count();
    match (backend, obstacle) {
        (Backend::Match, Some(reason)) => Err(Error::new(
            format!("this lexer cannot be code: {reason}"),
            "leave out `backend = match`",
        )),
        (Backend::Match, None) => Ok(true),
        (Backend::Table, _) | (_, Some(_)) => Ok(false),
        (Backend::Auto | Backend::Shared, None) => Ok(states <= MAX_CODE_STATES),
    }
}

/// A `str` is read as characters. Bytes are too only for the sake of a Unicode word boundary.
fn choose_symbols(trees: &[Tree], source: HaystackKind) -> Result<Symbols, Error> {
    let boundary = trees.iter().position(|tree| tree.properties().looks.unicode_word);
    let are_utf8 = trees.iter().all(|tree| tree.properties().is_utf8);
    match (source, boundary) {
        (HaystackKind::Bytes, None) => Ok(Symbols::Bytes),
        (HaystackKind::Bytes, Some(index)) if !are_utf8 => {
            let cause = "a lexer cannot have both a Unicode word boundary and a rule that matches \
                         invalid UTF-8";
            let help = r"use the ASCII boundary, `(?-u:\b)`";
            Err(Error::new(cause, help).in_pattern(PatternId(index)))
        }
        _ => Ok(Symbols::Chars),
    }
}
