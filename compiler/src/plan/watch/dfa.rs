//! The minimal DFA of a watcher, in the form that the runtime's `watch.rs` describes.

use kleene_runtime::Watch;

use super::operands::Awaited;
use crate::dfa::{ClassDfa, Graph, LabelSet, StateId};
use crate::nfa::thompson;
use crate::syntax::{Look, Node, Tree, WordRule};
use crate::{Budget, EdgeList, Error, Exceeded, Parser, Symbols};

pub fn watcher_dfa(
    members: &[Awaited],
    parser: &Parser<'_>,
    budget: &mut Budget,
) -> Result<ClassDfa, Error> {
    let symbols = if needs_decoding(members) { parser.symbols } else { Symbols::Bytes };
    let dfa = earliest_ends(members, symbols, budget).map_err(|it| parser.explain(it))?;
    let mut ends = vec![None; members.len()];
    for state in dfa.graph.live_states() {
        if let Some(label) = dfa.graph.labels[state.index()].labels().first() {
            ends[label.index()] = Some(state);
        }
    }
    let ends =
        ends.into_iter().zip(members).map(|(end, member)| end.ok_or_else(|| never_wins(member)));
    let ends: Vec<StateId> = ends.collect::<Result<_, _>>()?;
    Ok(ClassDfa { graph: renumbered(&dfa.graph, &ends), alphabet: dfa.alphabet })
}

/// Whether the automaton is to read characters. A Unicode class would take hundreds of states over
/// bytes.
///
/// But a watcher that decodes starts afresh after an invalid byte. So it must read bytes after all if
/// an assertion can tell such a byte from the start of the input.
fn needs_decoding(members: &[Awaited]) -> bool {
    let edges = || members.iter().flat_map(|member| &member.automaton.edges);
    let nodes = || edges().flat_map(|(_, tree, _)| tree.all_nodes());
    let is_wide = |node: &Node| match node {
        Node::Class(class) => !class.is_single_byte(),
        node => matches!(node, Node::Look(Look::Word(_, Symbols::Chars))),
    };
    let sees_noise = |node: &Node| {
        matches!(
            node,
            Node::Look(
                Look::Start
                    | Look::LineStart
                    | Look::CrlfLineStart
                    | Look::Word(WordRule::NoBoundary | WordRule::StartHalf, Symbols::Chars)
            )
        )
    };
    nodes().any(is_wide) && !nodes().any(sees_noise)
}

/// The minimal DFA that stops at the first end of a match, in a state that has only the winner's label.
fn earliest_ends(
    members: &[Awaited],
    symbols: Symbols,
    budget: &mut Budget,
) -> Result<ClassDfa, Exceeded> {
    let anywhere = |member: &Awaited| {
        let mut automaton = member.automaton.clone();
        // A new start, numbered 0 as it must be, passes over any text.
        automaton.states += 1;
        automaton.accepting.iter_mut().for_each(|state| *state += 1);
        automaton.edges.iter_mut().for_each(|edge| (edge.0, edge.2) = (edge.0 + 1, edge.2 + 1));
        automaton.edges.push((0, Tree::anything(symbols, 0, None), 1));
        automaton
    };
    let patterns: Vec<EdgeList<Tree>> = members.iter().map(anywhere).collect();
    let mut dfa = ClassDfa::determinize(&thompson(&patterns, symbols, budget)?, budget)?;
    let Graph { letters, next, labels, .. } = &mut dfa.graph;
    for (row, labels) in next.chunks_mut(*letters).zip(labels) {
        if let Some(&winner) = labels.labels().first() {
            *labels = LabelSet::from_iter([winner]);
            row.fill(StateId::DEAD);
        }
    }
    let dfa = dfa.minimize(budget)?;
    budget.check_states(dfa.state_count())?;
    Ok(dfa)
}

fn never_wins(member: &Awaited) -> Error {
    let help = "the match that ends first wins, and then the first in the list; \
                remove this pattern, or let the others go on to what tells them apart";
    let cause = match &member.example {
        Some(word) => format!(
            "this pattern can never win: each of its matches, such as {word}, holds another's"
        ),
        None => "this pattern matches nothing, or can never win".into(),
    };
    Error::new(cause, help).in_pattern(member.place)
}

/// The graph with the `ends` right after the start. Where no match can come any more, as after the
/// first byte for `^OK`, it gets a state that reads on for ever, since the dead one would start
/// afresh.
fn renumbered(graph: &Graph, ends: &[StateId]) -> Graph {
    let others = graph.live_states().skip(1).filter(|&state| !graph.is_accepting(state));
    let mut order: Vec<StateId> = [StateId::DEAD, graph.start]
        .into_iter()
        .chain(ends.iter().copied())
        .chain(others)
        .collect();
    debug_assert_eq!(order[Watch::FIRST_MATCH.index()], ends[0]);
    let reads_on = |state: StateId| !state.is_dead() && !graph.is_accepting(state);
    if order.iter().any(|&state| reads_on(state) && graph.row(state).contains(&StateId::DEAD)) {
        order.push(StateId::DEAD);
    }
    let mut numbers = vec![StateId::DEAD; graph.size()];
    for (number, state) in (0..).zip(&order) {
        numbers[state.index()] = StateId(number);
    }
    let mut result = Graph::new(graph.letters);
    for &state in &order[1..] {
        let is_end = graph.is_accepting(state);
        let target = |next: &StateId| if is_end { StateId::DEAD } else { numbers[next.index()] };
        result.next.extend(graph.row(state).iter().map(target));
        result.labels.push(graph.labels[state.index()].clone());
    }
    result
}

/// The DFA without the edges that lead where the start's do.
pub fn without_restarts(dfa: &ClassDfa) -> ClassDfa {
    let mut dfa = dfa.clone();
    let letters = dfa.graph.letters;
    let (first_rows, later_rows) = dfa.graph.next.split_at_mut(2 * letters);
    for (next, restart) in later_rows.iter_mut().zip(first_rows[letters..].iter().cycle()) {
        if next == restart {
            *next = StateId::DEAD;
        }
    }
    dfa
}
