//! From a minimal DFA to the data that `dfa!` emits: the table, and the kernels that suit its
//! shape.
//!
//! Most files here make the data of the runtime's kernel of the same name, and that kernel's file
//! in `kleene_runtime::whole::kernel` explains how it works.
//!
//! The macro cannot tell what the target is, so a [`Plan`] has parts for both kinds. A *tuned*
//! target, which is any but bare metal, tries `short`, `char_masks` and `tuned` in that order. Bare
//! metal takes the first that there is of `tiny_machine`, `rules` and the plain table.

mod char_masks;
pub(crate) mod fixed;
mod masks;
mod padded;
mod rules;
mod short;
mod small_table;
mod tuned;
mod words;

pub use char_masks::CharMasks;
use kleene_runtime::generated::{NamedSet, Table, Tuned, WalkFirst};
pub use rules::Compact;
pub use short::{Short, ShortKernel};

use crate::arena::Arena;
use crate::code::{self, Machine};
use crate::language::Language;
use crate::table::{self, chars};

/// A bit-mask program with more operations than this takes longer than a few steps of the plain
/// walk.
const MAX_QUICK_PROGRAM: usize = 12;

/// How `is_match` is to run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Backend {
    /// The quickest kernels, or on bare metal the smallest.
    #[default]
    Auto,
    /// The same, but with no kernel that is compiled for each pattern.
    Shared,
    /// The plain walk.
    Table,
    /// A state machine in code.
    Match,
}

/// Everything that is emitted for a pattern.
#[derive(Clone, Debug)]
pub struct Plan<'a> {
    pub table: &'a Table<'a>,
    /// The named classes, for messages.
    pub names: &'a [NamedSet<'a>],
    /// For inputs of any length. It is absent if `short` takes them all, or if the pattern has too
    /// many classes.
    pub tuned: Option<&'a Tuned<'a>>,
    /// For short inputs.
    pub short: Option<Short<'a>>,
    /// For short texts that are not ASCII.
    pub char_masks: Option<CharMasks<'a>>,
    /// For bare metal, where it is smaller than the table.
    pub rules: Option<Compact<'a>>,
    /// For bare metal, where it is smaller still.
    pub tiny_machine: Option<Machine>,
    /// For the `match` back end.
    pub machine: Option<Machine>,
    /// Whether `tuned` is read by the runtime's one copy of its code, and not by an inlined one.
    pub shares_code: bool,
}

/// Chooses the kernels for a language, and builds their data in `arena`.
pub fn plan<'a>(language: &Language, backend: Backend, arena: &'a Arena) -> Plan<'a> {
    let dfa = &language.dfa;
    let names = chars::names(&language.names, arena);
    let allows_trie = matches!(backend, Backend::Auto | Backend::Shared);
    let table = table::table(dfa, &language.names, allows_trie, arena);
    let mut plan = Plan {
        table,
        names,
        tuned: None,
        short: None,
        char_masks: None,
        rules: None,
        tiny_machine: None,
        machine: None,
        shares_code: backend == Backend::Shared,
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
        Backend::Shared => {
            plan.tuned = tuned::tuned(dfa, table, arena);
            plan.rules = rules::rules(dfa, table, arena);
            plan.tiny_machine = code::tiny_machine(dfa, table);
        }
        Backend::Table => {}
        Backend::Match => plan.machine = Some(code::machine(dfa, table)),
    }
    plan
}

impl Plan<'_> {
    /// What a search, most of whose haystacks are wrong from the start, does well to read with the
    /// plain table before it calls `is_match`.
    pub fn walk_first(&self) -> WalkFirst {
        match self.short.map(|short| short.kernel) {
            None => WalkFirst::ShortLine,
            Some(ShortKernel::Masks { program, .. }) if program.len() > MAX_QUICK_PROGRAM => {
                WalkFirst::TwoBytes
            }
            Some(_) => WalkFirst::Nothing,
        }
    }
}
