//! A language: the minimal DFA of an expression, which `evaluate.rs` builds, and what describes it.

use super::evaluate::{Evaluator, Origin};
use crate::dfa::ClassDfa;
use crate::syntax::Tree;
use crate::{EdgeList, Error, Expression, Limits, Name, Pattern, PatternId, Term, Word};

/// An expression with more terms than this keeps no [`Language::operand_words`]: finding them takes
/// time, and only a few are shown.
const MAX_TERMS_FOR_WORDS: usize = 19;

/// One with more terms than this keeps no [`Language::formula`]: its bit-mask program would be slower
/// than a walk.
const MAX_TERMS_FOR_FORMULA: usize = 19;

/// A language, as its minimal DFA.
#[derive(Clone, Debug)]
pub struct Language {
    pub dfa: ClassDfa,
    /// The named classes that the patterns used.
    pub names: Vec<Name>,
    /// A word of each operand of an operator. Those that the result lacks make telling examples.
    pub operand_words: Vec<Word>,
    /// How the language was written, if that was with a few patterns and no `automaton!`.
    pub formula: Option<Formula>,
}

/// Parsed patterns, joined by operators.
#[derive(Clone, Debug)]
pub struct Formula {
    /// In postfix order.
    pub terms: Vec<Term>,
    /// The pattern of each term that is an operand.
    pub operands: Vec<Tree>,
}

impl Language {
    pub(crate) fn new(dfa: ClassDfa, names: &[Name]) -> Self {
        Self { dfa, names: names.to_vec(), operand_words: Vec::new(), formula: None }
    }

    /// Notes that the words are those that `tree` matches whole.
    pub(crate) fn written_as(self, tree: &Tree) -> Self {
        let terms = vec![Term::Operand(EdgeList::single(PatternId(0)))];
        Self { formula: Some(Formula { terms, operands: vec![tree.clone()] }), ..self }
    }
}

/// Compiles a pattern to the minimal DFA for its whole-input language.
pub fn compile(pattern: &Pattern, limits: Limits) -> Result<Language, Error> {
    compile_expression(&pattern.clone().into(), limits)
}

/// Compiles an expression to its minimal DFA.
pub fn compile_expression(expression: &Expression, limits: Limits) -> Result<Language, Error> {
    let terms = &expression.terms;
    let wants_words = (2..=MAX_TERMS_FOR_WORDS).contains(&terms.len());
    let mut evaluator = Evaluator::new(limits);
    let mut operand_words = Vec::new();
    let mut trees = (terms.len() <= MAX_TERMS_FOR_FORMULA).then(Vec::new);
    let (mut dfas, parser) = evaluator.evaluate(expression, &mut |origin, dfa| {
        let Origin::Operand(operand) = origin else { return Ok(()) };
        if wants_words {
            operand_words.extend(dfa.shortest_word());
        }
        match (&mut trees, operand.as_single()) {
            (Some(trees), Some(tree)) => trees.push(tree.clone()),
            _ => trees = None,
        }
        Ok(())
    })?;
    let dfa = dfas.pop().expect("an expression has an operand");
    let states = dfa.state_count();
    evaluator.budget.check_states(states).map_err(|exceeded| parser.explain(exceeded))?;
    let formula = trees.map(|operands| Formula { terms: terms.clone(), operands });
    Ok(Language { dfa, names: parser.names, operand_words, formula })
}
