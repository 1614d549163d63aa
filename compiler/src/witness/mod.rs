//! An independent check of an emitted table.
//!
//! Each operand's DFA is compared with its derivative NFA, which shares the parser and the
//! alphabet with the main pipeline but none of its constructions. Each operator's result is
//! compared with its operands, word by word. For the last step, the table stands in for the result.

mod compare;
mod derivative;

pub use derivative::DerivativeNfa;
use kleene_runtime::table::Table;

use crate::dfa::alphabet::Alphabet;
use crate::dfa::{ClassDfa, Graph, LabelSet, StateId};
use crate::interner::Interner;
use crate::language::evaluate::{Evaluator, Origin};
use crate::limits::Growth;
use crate::{Budget, Error, Exceeded, Expression, Limits, Word};

/// Checks that `table` has exactly the language of `expression`.
pub fn verify(expression: &Expression, table: &Table<'_>, limits: Limits) -> Result<(), Error> {
    Evaluator::run(limits, |evaluator| verify_within(expression, table, evaluator))
}

fn verify_within(
    expression: &Expression,
    table: &Table<'_>,
    evaluator: &mut Evaluator,
) -> Result<(), Error> {
    let limits = evaluator.budget.limits;
    let fault = |cause: &str| {
        Error::new(
            format!("verification failed: {cause}"),
            "this is a fault in kleene; please report it",
        )
    };
    let emitted = read_back(table).ok_or_else(|| fault("the table is malformed"))?;
    let (mut steps_left, budget) = (expression.terms.len(), &mut Budget::new(limits.scaled(8, 8)));
    let mut check = |step: Origin<'_>, result: &ClassDfa| {
        steps_left -= 1;
        let result = if steps_left == 0 { &emitted } else { result };
        let symbols = result.alphabet.symbols;
        let letters = match step {
            Origin::Operand(automaton) => {
                compare::difference(&mut DerivativeNfa::new(automaton, symbols), result, budget)
                    .map_err(|exceeded| {
                        Exceeded { growth: Growth::Verification, ..exceeded }.explain(None)
                    })?
            }
            Origin::Operator(operator, left, right) => {
                disagreement(&[result, left, right], |is| is[0] == operator.apply(is[1], is[2]))
            }
        };
        letters.map_or(Ok(()), |letters| {
            let word = Word { symbols, letters };
            let verdict = if result.accepts(&word) { "accepts" } else { "rejects" };
            Err(fault(&format!("the table wrongly {verdict} {word}")))
        })
    };
    evaluator.evaluate(expression, &mut check).map(drop)
}

/// The automaton that the runtime will see, or `None` if the table contradicts itself.
fn read_back(table: &Table<'_>) -> Option<ClassDfa> {
    let (symbols, mut runs, mut at) = (table.alphabet.symbols, Vec::new(), 0);
    while at <= symbols.last() {
        let (class, last) = table.alphabet.run_at(at);
        if let Some(chars) = table.alphabet.non_ascii.filter(|_| at >= 0x80) {
            let mut by_trie = (at..=last.min(0xFFFF)).filter(|c| !(0xD800..0xE000).contains(c));
            let is_read = |state: StateId| {
                table.step(state, class).is_dead()
                    || chars.readers[state.index() / 8] >> (state.0 % 8) & 1 == 1
            };
            let is_checked = runs
                .iter()
                .rev()
                .take(8)
                .any(|&(first, old)| first >= 0x80 && old == class.index());
            (by_trie.all(|c| chars.class(c) == class)
                && (is_checked || table.live_states().all(is_read)))
            .then_some(())?;
        }
        runs.push((at, class.index()));
        at = last + 1;
    }
    let (alphabet, _) = Alphabet::from_labels(symbols, runs, 0x1_0000);
    let classes: Vec<_> =
        alphabet.representatives().iter().map(|&s| table.alphabet.run_at(s).0).collect();
    let states = || (0..table.next.states).map(StateId);
    let next: Vec<StateId> =
        states().flat_map(|s| classes.iter().map(move |&c| table.step(s, c))).collect();
    let labels =
        states().map(|state| LabelSet::of_language(table.is_accepting(state))).collect::<Vec<_>>();
    let graph = Graph { letters: classes.len(), next, labels, start: table.start() };
    // Walks stop in state 0, so it must really be dead.
    let is_sound = graph.next.iter().all(|next| next.0 < table.next.states)
        && graph.row(StateId::DEAD).iter().all(|next| next.is_dead())
        && !graph.is_accepting(StateId::DEAD);
    is_sound.then_some(ClassDfa { alphabet, graph })
}

/// A word on which the answers of `dfas` do not `agree`.
fn disagreement(dfas: &[&ClassDfa], agree: impl Fn(&[bool]) -> bool) -> Option<Vec<u32>> {
    // One symbol for each combination of classes.
    let (mut letters, mut symbols) = (Interner::new(), Vec::new());
    for (first, ..) in dfas.iter().flat_map(|dfa| dfa.alphabet.runs()) {
        let classes: Vec<u32> = dfas.iter().map(|dfa| dfa.alphabet.class(first).0.into()).collect();
        symbols.extend(letters.intern(&classes).1.then_some(first));
    }
    let (mut tuples, mut trail) = (Interner::new(), vec![(0, 0)]);
    tuples.intern(&dfas.iter().map(|dfa| dfa.graph.start.0).collect::<Vec<_>>());
    let (mut visited, mut next) = (0, vec![0; dfas.len()]);
    while visited < tuples.len() {
        let states: Vec<_> =
            dfas.iter().zip(tuples.get(visited)).map(|(d, &s)| (&d.graph, StateId(s))).collect();
        if !agree(
            &states.iter().map(|(graph, state)| graph.is_accepting(*state)).collect::<Vec<_>>(),
        ) {
            return Some(retrace(&trail, visited));
        }
        for (letter, &symbol) in symbols.iter().enumerate() {
            for ((next, (graph, state)), &class) in
                next.iter_mut().zip(&states).zip(letters.get(letter))
            {
                *next = graph.row(*state)[class as usize].0;
            }
            trail.extend(tuples.intern(&next).1.then_some((visited, symbol)));
        }
        visited += 1;
    }
    None
}

/// The symbols from the first entry of a breadth-first search to the `index`th.
fn retrace(trail: &[(usize, u32)], mut index: usize) -> Vec<u32> {
    let mut symbols = Vec::new();
    while index != 0 {
        symbols.push(trail[index].1);
        index = trail[index].0;
    }
    symbols.reverse();
    symbols
}
