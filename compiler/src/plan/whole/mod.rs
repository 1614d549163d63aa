//! From a minimal DFA to the data that `dfa!` emits: the table, and the kernels that suit its
//! shape.
//!
//! Most files here make the data of the kernel of the same name, and that kernel's file
//! in `kleene_kernels` explains how it works.
//!
//! A hosted target tries a [`Plan`]'s `char_masks`, `short`, `looped_masks` and `general`, in that
//! order. Bare metal takes the first that there is of `small_machine`, `rules` and the plain table.

mod codes;
mod cost;
pub(crate) mod fixed;
mod general;
mod hints;
mod hot;
mod masks;
mod padded;
mod rules;
mod short;
mod small_table;
mod walks;
pub(crate) mod words;

pub use general::LoopedMasks;
use kleene_kernels::generated::{CodeDfa, GeneralKernel, OwnMarkers};
use kleene_runtime::generated::{Hints, Table};
use kleene_search::generated::WalkFirst;
pub use masks::MaskPlan;
pub use rules::RulesPlan;
pub use short::{Short, ShortKernel};

use crate::arena::Arena;
use crate::code::{self, Machine, Stepper};
use crate::dfa::{ClassDfa, shape};
use crate::language::{Language, before_exclusions};
use crate::table::{self, chars};
use crate::{Expression, Limits, Target};
use codes::CodeView;
use walks::Walks;

/// A bit-mask program with more operations than this takes longer than a few steps of the plain
/// walk.
const MAX_QUICK_PROGRAM: usize = 12;

/// How `is_match` is to run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Backend {
    /// The quickest kernels, or on bare metal small ones.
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
    pub target: Target,
    pub table: &'a Table<'a>,
    pub hints: Hints<'a>,
    /// For inputs of any length. It is absent if `short` takes them all, or if the pattern has too
    /// many classes.
    pub general: Option<&'a GeneralKernel<'a>>,
    /// For short inputs.
    pub short: Option<Short<'a>>,
    /// The bit-mask program, whether or not `general` or `short` has chosen it.
    pub masks: Option<MaskPlan<'a>>,
    /// The same, if it is the pattern's own code for short texts in any script.
    pub char_masks: Option<MaskPlan<'a>>,
    /// Present if it is the pattern's own code for longer inputs too.
    pub looped_masks: Option<LoopedMasks>,
    /// For bare metal, where it is smaller than the table.
    pub rules: Option<RulesPlan<'a>>,
    /// For bare metal, where it is not much larger than either.
    pub small_machine: Option<Machine>,
    /// For the `match` back end.
    pub machine: Option<Machine>,
    /// For streams, with the `match` back end or where it is smaller than the table on bare metal.
    pub stepper: Option<Stepper>,
    /// Whether anything but `is_match` can be called. If not, the walks are linked only if it takes them.
    pub has_streams: bool,
}

/// Chooses the kernels for a language, and builds their data in `arena`.
pub fn plan<'a>(
    language: &Language,
    target: Target,
    backend: Backend,
    arena: &'a Arena,
) -> Plan<'a> {
    let dfa = &language.dfa;
    let allows_trie =
        target == Target::Hosted && matches!(backend, Backend::Auto | Backend::Shared);
    let mut table = table::table(dfa, &language.names, allows_trie, arena);
    // The `table` back end promises the same time for each byte.
    if target == Target::BareMetal && backend != Backend::Table {
        table = table::smaller_layout(&dfa.graph, table, arena);
    }
    let mut hints = Hints::default();
    // That back end serves a search, which gives no messages.
    if backend != Backend::Shared {
        hints.names = chars::names(&language.names, arena);
        hints.distances = hints::distances(&dfa.graph, table.next.width, arena);
        (hints.word_lists, hints.list_of_state) = hints::word_lists(dfa, arena);
    }
    let mut plan = Plan {
        target,
        table,
        hints,
        general: None,
        short: None,
        masks: None,
        char_masks: None,
        looped_masks: None,
        rules: None,
        small_machine: None,
        machine: None,
        stepper: None,
        has_streams: backend != Backend::Shared,
    };
    match backend {
        Backend::Auto | Backend::Shared => match target {
            Target::Hosted => plan.add_quick_kernels(language, backend == Backend::Auto, arena),
            Target::BareMetal => plan.add_small_kernels(dfa, arena),
        },
        Backend::Table => {}
        Backend::Match => {
            plan.machine = Some(code::machine(dfa, table));
            plan.stepper = Some(Stepper::new(dfa, table));
        }
    }
    plan
}

/// The kernels for a stream with no bound on its length, unless the DFA has too many classes for them.
pub(super) fn stream_walks<'a>(
    dfa: &ClassDfa,
    table: &'a Table<'a>,
    arena: &'a Arena,
) -> Option<&'a CodeDfa<'a>> {
    Some(Walks::new(&CodeView::new(dfa, table)?, None, arena).dfa)
}

/// The table of so few states costs little, whatever it is beside.
const SMALL_STATE_COUNT: usize = 32;

impl<'a> Plan<'a> {
    /// Lets messages tell which inputs `-` or `!` have taken out of the `language` of `expression`.
    pub fn explain_exclusions(
        &mut self,
        expression: &Expression,
        language: &Language,
        limits: Limits,
        arena: &'a Arena,
    ) {
        let Some(Language { dfa, names, .. }) = before_exclusions(expression, limits) else {
            return;
        };
        // A better message is not worth a table that is much larger than the pattern's own.
        if dfa.state_count() > 2 * language.dfa.state_count().max(SMALL_STATE_COUNT) {
            return;
        }
        let mut table = table::table(&dfa, &names, false, arena);
        if self.target == Target::BareMetal {
            table = table::smaller_layout(&dfa.graph, table, arena);
        }
        self.hints.before_exclusions = Some(table);
    }

    /// Adds the kernels of a hosted target. Those for short inputs are code of the pattern's own.
    fn add_quick_kernels(&mut self, language: &Language, has_own_code: bool, arena: &'a Arena) {
        let dfa = &language.dfa;
        let view = CodeView::new(dfa, self.table);
        if let (Some(view), Some(formula)) = (&view, &language.formula) {
            self.masks = masks::masks(formula, view, arena);
        }
        let bounds @ (shortest, longest) = shape::length_bounds(dfa);
        if has_own_code {
            let masks = self.masks.filter(|_| shortest as usize <= OwnMarkers::MAX_LEN);
            self.short = short::short(dfa, self.table, masks, arena);
            if self.short.is_some_and(|short| short.is_complete) {
                return;
            }
            // The other short kernels are too quick on ASCII to be put behind this one.
            if let Some(ShortKernel::Masks(masks)) = self.short_kernel() {
                self.char_masks = (!masks.program.pages.is_empty()).then_some(masks);
            }
        }
        if let Some(view) = &view {
            let walks = Walks::new(view, longest, arena);
            if has_own_code && longest.is_none_or(|len| len as usize > OwnMarkers::MAX_LEN) {
                self.looped_masks =
                    self.masks.and_then(|masks| general::looped_masks(&walks, masks));
            }
            let has_short_masks = matches!(self.short_kernel(), Some(ShortKernel::Masks(_)));
            self.general =
                Some(arena.alloc(general::general(bounds, &walks, self.masks, has_short_masks)));
        }
    }

    /// Adds the kernels of bare metal.
    fn add_small_kernels(&mut self, dfa: &ClassDfa, arena: &'a Arena) {
        self.rules = rules::rules(dfa, self.table, arena);
        self.small_machine =
            code::small_machine(dfa, self.table, rules::flash_size(self.rules, self.table));
        if self.has_streams {
            self.stepper = Stepper::if_small(dfa, self.table, 100);
        }
    }

    fn short_kernel(&self) -> Option<ShortKernel<'a>> {
        self.short.map(|short| short.kernel)
    }

    /// Whether any code of the pattern's own runs the bit-mask program.
    pub fn has_own_masks(&self) -> bool {
        matches!(self.short_kernel(), Some(ShortKernel::Masks(_))) || self.looped_masks.is_some()
    }

    /// The bit-mask program, if any kernel runs it.
    pub fn used_masks(&self) -> Option<MaskPlan<'a>> {
        let is_used =
            self.has_own_masks() || self.general.is_some_and(|general| general.program.is_some());
        self.masks.filter(|_| is_used)
    }

    /// What a search, most of whose haystacks are wrong from the start, does well to read with the
    /// plain table before it calls `is_match`.
    pub fn walk_first(&self) -> WalkFirst {
        match self.short_kernel() {
            None if self.target == Target::BareMetal => WalkFirst::Nothing,
            None => WalkFirst::ShortLine,
            Some(ShortKernel::Masks(masks)) if masks.ops.len() > MAX_QUICK_PROGRAM => {
                WalkFirst::TwoBytes
            }
            Some(_) => WalkFirst::Nothing,
        }
    }
}
