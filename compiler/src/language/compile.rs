//! A language, and what describes it.

use super::evaluate::{Evaluator, Origin};
use crate::dfa::ClassDfa;
use crate::{Error, Expression, Limits, Name, Pattern, Word};

/// An expression with more terms than this keeps no [`Language::operand_words`]: finding them takes
/// time, and only a few are shown.
const MAX_TERMS_FOR_WORDS: usize = 19;

/// A language, as its minimal DFA.
#[derive(Clone, Debug)]
pub struct Language {
    pub dfa: ClassDfa,
    /// The named classes that the patterns used.
    pub names: Vec<Name>,
    /// A word of each operand of an operator. Those that the result lacks make telling examples.
    pub operand_words: Vec<Word>,
}

impl Language {
    pub(crate) fn new(dfa: ClassDfa, names: &[Name]) -> Self {
        Self { dfa, names: names.to_vec(), operand_words: Vec::new() }
    }
}

/// Compiles a pattern to the minimal DFA for its whole-input language.
pub fn compile(pattern: &Pattern, limits: Limits) -> Result<Language, Error> {
    compile_expression(&pattern.clone().into(), limits)
}

/// Compiles an expression to its minimal DFA.
pub fn compile_expression(expression: &Expression, limits: Limits) -> Result<Language, Error> {
    let wants_words = (2..=MAX_TERMS_FOR_WORDS).contains(&expression.terms.len());
    Evaluator::run(limits, |evaluator| {
        let mut operand_words = Vec::new();
        let (mut dfas, parser) = evaluator.evaluate(expression, &mut |origin, dfa| {
            if wants_words && matches!(origin, Origin::Operand(_)) {
                operand_words.extend(dfa.shortest_word());
            }
            Ok(())
        })?;
        let dfa = dfas.pop().expect("an expression has an operand");
        let states = dfa.state_count();
        evaluator.budget.check_states(states).map_err(|exceeded| parser.explain(exceeded))?;
        Ok(Language { dfa, names: parser.names, operand_words })
    })
}
