//! From a minimal DFA to the runtime's data: the table, and the kernels that suit its shape.

mod char_masks;
pub(crate) mod fixed;
mod masks;
mod rules;
mod short;
mod tuned;
mod words;

pub use char_masks::CharMasks;
use kleene_runtime::generated::{NamedSet, Table, Tuned};
pub use rules::Compact;
pub use short::{Short, ShortKernel};

use crate::code::{self, Machine};
use crate::table::{self, chars};
use crate::{Arena, Language};

/// How `is_match` is to run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Backend {
    /// The quickest kernels, or on bare metal the smallest.
    #[default]
    Auto,
    /// The plain walk.
    Table,
    /// A state machine in code.
    Match,
}

/// Everything that is emitted for a pattern.
#[derive(Clone, Debug)]
pub struct Plan<'a> {
    pub table: &'a Table<'a>,
    pub names: &'a [NamedSet<'a>],
    pub tuned: Option<&'a Tuned<'a>>,
    pub short: Option<Short<'a>>,
    /// For the short inputs that `short` leaves.
    pub char_masks: Option<CharMasks<'a>>,
    /// For bare metal, where it is smaller than the table.
    pub rules: Option<Compact<'a>>,
    /// For bare metal, where it is smaller still.
    pub tiny_machine: Option<Machine>,
    pub machine: Option<Machine>,
}

pub fn plan<'a>(language: &Language, backend: Backend, arena: &'a Arena) -> Plan<'a> {
    let dfa = &language.dfa;
    let names = chars::names(&language.names, arena);
    let table = table::table(dfa, &language.names, backend == Backend::Auto, arena);
    let mut plan = Plan {
        table,
        names,
        tuned: None,
        short: None,
        char_masks: None,
        rules: None,
        tiny_machine: None,
        machine: None,
    };
    match backend {
        Backend::Auto => {
            plan.short = short::short(dfa, table, arena);
            if plan.short.is_none_or(|short| short.needs_fallback()) {
                plan.tuned = tuned::tuned(dfa, table, arena);
            }
            plan.char_masks = char_masks::char_masks(dfa, table, arena);
            plan.rules = rules::rules(dfa, table, arena);
            plan.tiny_machine = code::tiny_machine(dfa, table);
        }
        Backend::Table => {}
        Backend::Match => plan.machine = Some(code::machine(dfa, table)),
    }
    plan
}

impl Plan<'_> {
    /// Whether `is_match` takes some time even over a short input that is wrong from the start.
    pub fn reads_all(&self) -> bool {
        self.short.is_none_or(|short| matches!(short.kernel, ShortKernel::Masks { program, .. } if program.len() > 12))
    }
}
