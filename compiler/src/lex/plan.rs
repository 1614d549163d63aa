//! The driver, which runs a lexer's passes in order.

use kleene_runtime::lex::LexTable;

use super::dfa::LexDfa;
use super::keywords::Keywords;
use super::look_around::{RecheckPlan, loosen, recheck_plan};
use super::machine::LexMachine;
use super::matches::RuleMatches;
use super::rules::{self, Rule};
use super::table::table;
use super::winners::Ranking;
use crate::dfa::look_around::with_neighbours;
use crate::nfa::{Nfa, thompson};
use crate::search::{HaystackKind, SearchOptions};
use crate::syntax::Tree;
use crate::whole::Backend;
use crate::{Arena, Budget, EdgeList, Error, Exceeded, Limits, Pattern, PatternId, Symbols};

/// With more states than this, code takes seconds to optimise and is no quicker than the table.
const MAX_CODE_STATES: usize = 600;

/// All that the user has said about a lexer's automaton.
#[derive(Clone, Debug)]
pub struct LexRules {
    pub rules: Vec<Rule>,
    /// What `(?&name)` stands for.
    pub subpatterns: Vec<(String, Pattern)>,
    pub source: HaystackKind,
    pub backend: Backend,
    pub limits: Limits,
}

pub struct LexPlan<'a> {
    pub table: LexTable<'a>,
    /// The same automaton as code, if that is wanted.
    pub machine: Option<LexMachine<'a>>,
    /// Present if the table gives [`Action::RECHECK`](kleene_runtime::lex::Action::RECHECK).
    pub recheck: Option<RecheckPlan<'a>>,
    /// For a subpattern inside a class, and for a rule that can never win.
    pub warnings: Vec<Error>,
}

/// The pattern of an error or a warning is the index of a rule or, after those, of a subpattern.
pub fn compile_lexer<'a>(lexer: &LexRules, arena: &'a Arena) -> Result<LexPlan<'a>, Error> {
    let &LexRules { ref rules, ref subpatterns, source, backend, limits } = lexer;
    let explain = |exceeded: Exceeded| exceeded.explain(None);
    let options = SearchOptions { limits, ..SearchOptions::new(source) };
    let budget = &mut options.pattern_budget();
    let mut parsed = rules::parse(rules, subpatterns, source, budget)?;
    let symbols = choose_symbols(&parsed.trees, source)?;
    let rules = &mut rules.clone();
    let mut exact = None;
    let mut nfa = nfa_of(&parsed.trees, symbols, source, budget).map_err(explain)?;
    if nfa.looks.around {
        exact = Some(recheck_plan(rules, &parsed, options, arena)?);
        loosen(rules, &mut parsed.trees);
        nfa = nfa_of(&parsed.trees, symbols, source, budget).map_err(explain)?;
    }

    let budget = &mut Budget::new(limits);
    let matches = RuleMatches::new(&nfa, source, budget).map_err(explain)?;
    let ranking = Ranking::new(&matches, &parsed.priorities);
    // Loosened rules may tie or lose where the exact ones do not.
    let (recheck, losers) = exact.unzip();
    if recheck.is_none() {
        ranking.refuse_tie(rules, budget)?;
    }
    let mut keywords = Keywords::find(rules, &parsed.trees, &matches, &ranking);
    let hash = keywords.hash(arena);
    if hash.is_none() {
        keywords = Keywords::none(rules);
    }
    let dfa = LexDfa::new(rules, &matches, &ranking, &keywords, budget).map_err(explain)?;

    let wants_code = match backend {
        Backend::Match => true,
        Backend::Compact | Backend::Table => false,
        Backend::Auto | Backend::Shared => {
            dfa.graph.live_states().filter(|&id| !dfa.is_final(id)).count() <= MAX_CODE_STATES
        }
    };
    // Code takes its characters to be valid, so only the table can find them among bytes.
    let allows_code = source == HaystackKind::Text || symbols == Symbols::Bytes;
    let losers = losers.unwrap_or_else(|| ranking.losers(rules, budget));
    Ok(LexPlan {
        table: table(&dfa, &keywords, &parsed.names, source, arena),
        machine: (wants_code && allows_code).then(|| LexMachine::new(&dfa, hash)),
        recheck,
        warnings: [parsed.warnings, losers].concat(),
    })
}

/// If all the look-arounds see one symbol, this NFA has none left.
fn nfa_of(
    trees: &[Tree],
    symbols: Symbols,
    source: HaystackKind,
    budget: &mut Budget,
) -> Result<Nfa, Exceeded> {
    let patterns: Vec<_> = trees.iter().cloned().map(EdgeList::single).collect();
    with_neighbours(thompson(&patterns, symbols, budget)?, source == HaystackKind::Text, budget)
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
