//! The compiler behind the [`kleene`](https://docs.rs/kleene) crate's macros: from a pattern to a
//! minimal automaton to a plan. It knows nothing of tokens, and its interface is not stable.
//!
//! Cargo builds this crate unoptimised, so its inner loops index slices in `while` loops: there an
//! iterator costs several calls an element.
#![doc(hidden)]

pub mod alphabet;
mod arena;
mod byte_set;
pub mod describe;
pub mod dfa;
mod error;
mod expression;
mod limits;
mod look;
pub mod nfa;
mod parse;
pub mod plan;
pub mod proof;
pub mod search;
mod symbol_set;
pub mod witness;
mod words;

pub use arena::Arena;
pub use byte_set::ByteSet;
use dfa::Dfa;
pub use error::Error;
pub use expression::{EdgeList, Expression, Operator, PatternId, Term};
use kleene_runtime::collections;
pub use kleene_runtime::table::Symbols;
pub use limits::{Budget, Exceeded, Limit, Limits};
pub use look::Kind;
pub use parse::{Name, Parser, Pattern};
use regex_syntax::hir::Hir;
pub use symbol_set::SymbolSet;
pub use words::Word;

/// A language, as its minimal DFA.
#[derive(Clone, Debug)]
pub struct Language {
    pub dfa: Dfa,
    /// The named classes that the patterns used.
    pub names: Vec<Name>,
    /// A word of each operand of an operator. Those that the result lacks make telling examples.
    pub operand_words: Vec<Word>,
}

/// Compiles a pattern to the minimal DFA for its whole-input language.
pub fn compile(pattern: &Pattern, limits: Limits) -> Result<Language, Error> {
    compile_expression(&pattern.clone().into(), limits)
}

/// Compiles an expression to its minimal DFA.
pub fn compile_expression(expression: &Expression, limits: Limits) -> Result<Language, Error> {
    let (budget, mut operand_words) = (&mut Budget::new(limits), Vec::new());
    let (mut dfas, parser) = evaluate(expression, budget, |step, dfa| {
        if matches!(step, Step::Operand(_)) && (2..20).contains(&expression.terms.len()) {
            operand_words.extend(dfa.shortest_word());
        }
        Ok(())
    })?;
    let dfa = dfas.pop().expect("an expression has an operand");
    budget.check_states(dfa.state_count()).map_err(|exceeded| parser.explain(exceeded))?;
    Ok(Language { dfa, names: parser.names, operand_words })
}

/// What an automaton was just built from.
enum Step<'a> {
    Operand(&'a EdgeList<Hir>),
    Operator(Operator, &'a Dfa, &'a Dfa),
}

/// The pipeline. Gives the minimal DFAs that the terms leave on the stack, and shows `inspect` each
/// one on the way.
fn evaluate<'a>(
    expression: &'a Expression,
    budget: &mut Budget,
    mut inspect: impl FnMut(Step<'_>, &Dfa) -> Result<(), Error>,
) -> Result<(Vec<Dfa>, Parser<'a>), Error> {
    let (mut parser, mut stack) = (Parser::new(expression)?, Vec::new());
    let symbols = parser.symbols;
    for term in &expression.terms {
        let mut pop = || stack.pop().expect("an operator has its operands");
        let (operator, right, left) = match term {
            Term::Operand(automaton) => {
                let automaton = parser.operand(automaton, budget)?;
                let dfa = nfa::thompson(&automaton, symbols, budget)
                    .and_then(|nfa| Dfa::minimal(&nfa, budget))
                    .map_err(|exceeded| parser.explain(exceeded))?;
                inspect(Step::Operand(&automaton), &dfa)?;
                stack.push(dfa);
                continue;
            }
            Term::Not => (Operator::Difference, pop(), Dfa::universal(symbols)),
            Term::Binary(operator) => (*operator, pop(), pop()),
        };
        let dfa =
            left.product(operator, &right, budget).map_err(|exceeded| parser.explain(exceeded))?;
        inspect(Step::Operator(operator, &left, &right), &dfa)?;
        stack.push(dfa);
    }
    parser.check_all_used()?;
    Ok((stack, parser))
}
