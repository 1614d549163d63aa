//! The compiler behind the [`kleene`](https://docs.rs/kleene) crate's macros: from a pattern to a
//! minimal automaton to a plan. It knows nothing of tokens, and its interface is not stable.
//!
//! Cargo builds this crate unoptimised, so its inner loops index slices in `while` loops: there an
//! iterator costs several calls an element.
#![doc(hidden)]

mod arena;
mod byte_set;
pub mod captures;
pub mod code;
pub mod describe;
pub mod dfa;
mod error;
mod expression;
mod interner;
mod limits;
mod look;
pub mod nfa;
pub mod proof;
pub mod search;
mod symbol_set;
mod syntax;
mod table;
mod union;
pub mod whole;
pub mod witness;

pub use arena::Arena;
pub use byte_set::ByteSet;
use dfa::ClassDfa;
pub use dfa::words::Word;
pub use error::Error;
pub use expression::{EdgeList, Expression, Operator, PatternId, Term};
pub use kleene_runtime::table::Symbols;
pub use limits::{Budget, Exceeded, Limit, Limits};
pub use look::Kind;
use regex_syntax::hir::Hir;
pub use symbol_set::SymbolSet;
pub use syntax::{Name, Parser, Pattern};
use union::{Union, retrying};

/// A language, as its minimal DFA.
#[derive(Clone, Debug)]
pub struct Language {
    pub dfa: ClassDfa,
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
    retrying(limits, |budget| {
        let mut operand_words = Vec::new();
        let (mut dfas, parser) = evaluate(expression, budget, &mut |step, dfa| {
            if matches!(step, Step::Operand(_)) && (2..20).contains(&expression.terms.len()) {
                operand_words.extend(dfa.shortest_word());
            }
            Ok(())
        })?;
        let dfa = dfas.pop().expect("an expression has an operand");
        budget.check_states(dfa.state_count()).map_err(|exceeded| parser.explain(exceeded))?;
        Ok(Language { dfa, names: parser.names, operand_words })
    })
}

/// What an automaton was just built from.
enum Step<'a> {
    Operand(&'a EdgeList<Hir>),
    Operator(Operator, &'a ClassDfa, &'a ClassDfa),
}

type Inspect<'a> = &'a mut dyn FnMut(Step<'_>, &ClassDfa) -> Result<(), Error>;

/// The pipeline. Gives the minimal DFAs that the terms leave on the stack, and shows `inspect` each
/// one on the way.
fn evaluate<'a>(
    expression: &'a Expression,
    budget: &mut Budget,
    inspect: Inspect<'_>,
) -> Result<(Vec<ClassDfa>, Parser<'a>), Error> {
    let (mut parser, mut stack) = (Parser::new(expression)?, Vec::new());
    let symbols = parser.symbols;
    for term in &expression.terms {
        let mut pop = || stack.pop().expect("an operator has its operands");
        let (operator, right, mut left) = match term {
            Term::Operand(automaton) => {
                let automaton = parser.operand(automaton, budget)?;
                let dfa = nfa::thompson(&automaton, symbols, budget)
                    .and_then(|nfa| ClassDfa::minimal(&nfa, budget))
                    .map_err(|exceeded| parser.explain(exceeded))?;
                inspect(Step::Operand(&automaton), &dfa)?;
                stack.push(Union::new(dfa));
                continue;
            }
            Term::Not => (Operator::Difference, pop(), Union::new(ClassDfa::universal(symbols))),
            Term::Binary(operator) => (*operator, pop(), pop()),
        };
        let mut join = |left: &ClassDfa, right: &ClassDfa, budget: &mut Budget| {
            apply(Operator::Union, left, right, budget, inspect)
        };
        let right = right.finish(budget, &mut join)?;
        if operator == Operator::Union {
            left.add(right, budget, &mut join)?;
            stack.push(left);
        } else {
            let left = left.finish(budget, &mut join)?;
            stack.push(Union::new(apply(operator, &left, &right, budget, inspect)?));
        }
    }
    parser.check_all_used()?;
    let mut dfas = Vec::new();
    for union in stack {
        dfas.push(union.finish(budget, &mut |left, right, budget| {
            apply(Operator::Union, left, right, budget, inspect)
        })?);
    }
    Ok((dfas, parser))
}

fn apply(
    operator: Operator,
    left: &ClassDfa,
    right: &ClassDfa,
    budget: &mut Budget,
    inspect: Inspect<'_>,
) -> Result<ClassDfa, Error> {
    let dfa = left.product(operator, right, budget).map_err(|exceeded| exceeded.explain(None))?;
    inspect(Step::Operator(operator, left, right), &dfa)?;
    Ok(dfa)
}
