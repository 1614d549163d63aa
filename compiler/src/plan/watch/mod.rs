//! The driver of `watch!`: one labelled DFA for all its members, and what runs it.

mod dfa;
mod operands;

use kleene_kernels::generated::CodeDfa;
use kleene_runtime::Watch;
use kleene_runtime::table::{Layout, StateId, Table};
use kleene_search::generated::StreamPrefilter;

use super::search::prefilter::Prefilters;
use super::whole::{Backend, stream_walks};
use crate::code::Stepper;
use crate::dfa::ClassDfa;
use crate::syntax::{Name, Node, Tree};
use crate::{Arena, Budget, Error, Expression, Limits, Symbols, Target, table};
use operands::Awaited;

/// A stepper takes half the instructions of a sparse table, so it is taken up to this share of the
/// size.
const MAX_STEPPER_PERCENT: usize = 200;

pub struct WatchPlan<'a> {
    pub table: &'a Table<'a>,
    /// If present, it runs in place of the table.
    pub stepper: Option<Stepper>,
    /// The highest of the accepting states.
    pub last_match: StateId,
    /// These two are for a hosted target, and the second comes only with the first.
    pub walks: Option<&'a CodeDfa<'a>>,
    pub prefilter: Option<StreamPrefilter<'a>>,
}

/// Compiles an expression that has the terms of all the members.
pub fn compile_watch<'a>(
    expression: &Expression,
    target: Target,
    backend: Backend,
    limits: Limits,
    arena: &'a Arena,
) -> Result<WatchPlan<'a>, Error> {
    let (members, parser) = operands::members(expression, limits)?;
    let dfa = dfa::watcher_dfa(&members, &parser, &mut Budget::new(limits))?;
    let is_quick = target == Target::Hosted && backend == Backend::Auto;
    let table = table::table(&dfa, &parser.names, is_quick, arena);
    let mut plan = WatchPlan {
        table,
        last_match: StateId(Watch::FIRST_MATCH.0 + members.len() as u32 - 1),
        stepper: None,
        walks: None,
        prefilter: None,
    };
    if is_quick {
        plan.walks = stream_walks(&dfa, table, arena);
        plan.prefilter = plan.walks.and_then(|_| prefilter(&members, arena));
    } else if backend != Backend::Table {
        plan.shrink(&dfa, &parser.names, backend, arena);
    }
    Ok(plan)
}

impl<'a> WatchPlan<'a> {
    fn shrink(&mut self, dfa: &ClassDfa, names: &[Name], backend: Backend, arena: &'a Arena) {
        // Only a byte can be read again from the start, and not a whole character.
        let dfa = match dfa.alphabet.symbols {
            Symbols::Bytes => &dfa::without_restarts(dfa),
            Symbols::Chars => dfa,
        };
        let dense = table::table(dfa, names, false, arena);
        let smaller = table::smaller_layout(&dfa.graph, dense, arena);
        if smaller.layout != Layout::Dense {
            self.table = smaller;
        }
        self.stepper = match backend {
            Backend::Match => Some(Stepper::new(dfa, self.table)),
            _ => Stepper::if_small(dfa, self.table, MAX_STEPPER_PERCENT),
        };
    }
}

fn prefilter<'a>(members: &[Awaited], arena: &'a Arena) -> Option<StreamPrefilter<'a>> {
    let trees = members.iter().map(|member| member.automaton.as_single().cloned());
    let tree = match &trees.collect::<Option<Vec<Tree>>>()?[..] {
        [only] => only.clone(),
        trees => Tree::new(Node::Alternation(trees.to_vec())),
    };
    // What a look-behind needs to know may lie in the part that would be skipped. And the
    // planner of prefilters knows no fragment with operators.
    let looks = tree.properties().looks;
    if looks.around || tree.nodes().any(|node| matches!(node, Node::Automaton(_))) {
        return None;
    }
    // A walk that starts afresh misjudges the assertions at its first place, so a place must be a
    // candidate whatever they say.
    let tree = tree.fold(|tree, children| match tree.node() {
        Node::Look(_) => Tree::new(Node::Empty),
        _ => tree.with_children(children),
    });
    Prefilters::new(&tree).for_streams(looks.any, arena)
}
