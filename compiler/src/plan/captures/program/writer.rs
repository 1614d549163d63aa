//! From the steps of a pattern to its operations. Each method writes the code of some steps, given that
//! all that follows them has been written.

use kleene_runtime::table::CharSet;
use kleene_search::captures::{OpKind, StepProgram, StoredOp, StoredSet};

use super::assembler::{Assembler, Op, PoolSet};
use crate::nfa::Tag;
use crate::plan::captures::layout::GroupLayout;
use crate::plan::search::SearchContext;
use crate::plan::steps::{Guarded, Precision, ProgramStep, RunStep, search_steps};
use crate::syntax::sequence::parts;
use crate::syntax::{CharClass, Look, Node, Tree};
use crate::table::{bit_set, chars};
use crate::{HaystackKind, Symbols};

/// The bytes of a literal that one operation takes.
const LITERAL_LEN: usize = 16;

#[derive(Clone, Copy)]
pub struct WrittenProgram<'a> {
    /// It has no allowance yet.
    pub program: StepProgram<'a>,
    /// Whether the next byte settles each of its choices.
    pub is_settled: bool,
    /// Whether its first path that succeeds is that of the match. One for a span has no step for an
    /// assertion, and so may take a path that one forbids.
    pub is_faithful: bool,
    /// The most branches of a choice, which are tried in turn.
    pub widest_choice: usize,
}

/// The program for a pattern or for its labelled `branches`, unless it has no steps or they outgrow
/// the format.
pub fn write_program<'a>(
    branches: &[Tree],
    layout: &GroupLayout,
    context: &SearchContext<'a>,
) -> Option<WrittenProgram<'a>> {
    // There is no step for a look-around.
    let is_for_span = context.properties.looks.around;
    let precision = if is_for_span { Precision::Span } else { Precision::Search };
    let rows: Vec<_> =
        branches.iter().map(|it| search_steps(it, precision)).collect::<Option<_>>()?;
    let guards: Vec<_> = rows.iter().map(|&(_, guard)| PoolSet::of_guard(guard)).collect();
    let mut writer = OpWriter {
        code: Assembler::default(),
        context,
        samples: context.letters.letters.alphabet.representatives(),
        tags: &layout.tags[0],
        has_optional_tags: false,
        widest_choice: 0,
    };
    // The guard of the whole pattern comes first in the pool.
    writer.code.guard(guards.iter().copied().reduce(PoolSet::or)?)?;
    let end = writer.code.here();
    match &rows[..] {
        [(steps, _)] => writer.row(steps, Passage::Once)?,
        _ => writer.choice(&guards, |writer, label| {
            writer.tags = &layout.tags[label];
            writer.code.push(Op { min: label.try_into().ok()?, ..Op::new(OpKind::Label) })?;
            writer.row(&rows[label].0, Passage::Any)
        })?,
    }
    let program = StepProgram {
        letters: context.letters.map,
        code: context.arena.slice(&writer.code.code()),
        ops_len: writer.code.len_before(end) as u32,
        allowance: 0,
        has_optional_tags: writer.has_optional_tags,
        is_for_span,
        tags: layout.tag_count,
    };
    Some(WrittenProgram {
        program,
        is_settled: !writer.code.is_open,
        is_faithful: !is_for_span || matches!(branches, [only] if looks_only_at_ends(only)),
        widest_choice: writer.widest_choice,
    })
}

/// Whether all the assertions of a pattern are at its start or its end, where they hold for every path
/// through a known match.
fn looks_only_at_ends(pattern: &Tree) -> bool {
    let is_inner =
        |part: &&Tree| part.properties().max_len != Some(0) || part.properties().has_groups;
    let parts = parts(pattern);
    let start = parts.iter().position(is_inner).unwrap_or(0);
    let end = parts.iter().rposition(is_inner).map_or(0, |last| last + 1);
    let is_assertion = |node: &Node| matches!(node, Node::Look(_) | Node::LookAround(_));
    !parts[start..end].iter().flat_map(|part| part.all_nodes()).any(is_assertion)
}

/// How often a match passes some steps.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Passage {
    Once,
    Any,
}

struct OpWriter<'c, 'a> {
    code: Assembler,
    context: &'c SearchContext<'a>,
    /// A symbol of each letter.
    samples: Vec<u32>,
    /// For each slot of the branch at hand, its tag if it has one.
    tags: &'c [Option<Tag>],
    has_optional_tags: bool,
    widest_choice: usize,
}

impl OpWriter<'_, '_> {
    fn row(&mut self, mut steps: &[ProgramStep], passage: Passage) -> Option<()> {
        while let [earlier @ .., last] = steps {
            let mut literal: Vec<u8> =
                steps.iter().rev().take(LITERAL_LEN).map_while(single_byte).collect();
            literal.reverse();
            match literal[..] {
                [] => self.step(last, passage)?,
                [byte] => self.code.push(Op { min: byte.into(), ..Op::new(OpKind::Byte) })?,
                _ => {
                    let mut data = [0; StoredSet::SIZE];
                    data[..literal.len()].copy_from_slice(&literal);
                    self.code.push(Op {
                        data: Some(data),
                        min: literal.len() as u16,
                        ..Op::new(OpKind::Literal)
                    })?;
                }
            }
            steps = &earlier[..steps.len() - literal.len().max(1)];
        }
        Some(())
    }

    fn step(&mut self, step: &ProgramStep, passage: Passage) -> Option<()> {
        match step {
            &ProgramStep::Mark(slot) => self.mark(slot, passage),
            &ProgramStep::Byte(bytes) => self.one(&CharClass::of_bytes(bytes)),
            ProgramStep::Run(run @ RunStep { min: 1, max: Some(1), .. }) => {
                self.one(&class_of(run))
            }
            ProgramStep::Run(run) => {
                let op = self.run(run)?;
                self.code.push_possessive(op)
            }
            ProgramStep::Choice(branches) => {
                let guards: Vec<_> = branches.iter().map(guard_of).collect();
                self.choice(&guards, |writer, index| {
                    writer.row(&branches[index].steps, Passage::Any)
                })
            }
            ProgramStep::End | ProgramStep::Look(Look::End) => self.code.push(Op::new(OpKind::End)),
            ProgramStep::Look(Look::Start) => self.code.push(Op::new(OpKind::Start)),
            ProgramStep::Look(look) => {
                let operand = self.code.data(&look.truth_table())?;
                self.code.push(Op { operand, ..Op::new(OpKind::Look) })
            }
            &ProgramStep::Open { ref repeat, sequel, is_greedy } => {
                self.open(repeat, PoolSet::of_guard(sequel), is_greedy)
            }
            ProgramStep::Loop { .. } => unreachable!("each loop of a search is open"),
        }
    }

    fn mark(&mut self, slot: usize, passage: Passage) -> Option<()> {
        // A branch knows only the slots up to those of its own last group.
        let Some(&Some(Tag(tag))) = self.tags.get(slot) else { return Some(()) };
        if let (Ok(own_slot), Passage::Once) = (i8::try_from(tag), passage) {
            return self.code.save_for_good(own_slot);
        }
        self.has_optional_tags = true;
        self.code.push(Op { min: tag.try_into().ok()?, ..Op::new(OpKind::Save) })
    }

    fn one(&mut self, class: &CharClass) -> Option<()> {
        let set = self.pool_set(class, Counting::Letters)?;
        self.code.push(Op::with_set(OpKind::One, set))
    }

    /// The operation that reads as long a run as it can.
    fn run(&mut self, run: &RunStep) -> Option<Op> {
        let is_counted = run.min > 1 || run.max.is_some();
        let set = self.pool_set(
            &class_of(run),
            if is_counted { Counting::Letters } else { Counting::Nothing },
        )?;
        let count = |count: u32| u16::try_from(count).ok().filter(|&it| it < StoredOp::UNBOUNDED);
        let max = run.max.map_or(Some(StoredOp::UNBOUNDED), count)?;
        Some(Op { min: count(run.min)?, max, ..Op::with_set(OpKind::Possessive, set) })
    }

    /// `branch` writes the one with the given index.
    fn choice(
        &mut self,
        guards: &[PoolSet],
        mut branch: impl FnMut(&mut Self, usize) -> Option<()>,
    ) -> Option<()> {
        self.widest_choice = self.widest_choice.max(guards.len());
        let end = self.code.here();
        let (&(mut later), earlier) = guards.split_last()?;
        branch(self, earlier.len())?;
        for (index, &guard) in earlier.iter().enumerate().rev() {
            let next_branch = self.code.here();
            if next_branch != end {
                self.code.jump(end)?;
            }
            branch(self, index)?;
            self.code.choice(guard, later, next_branch)?;
            later = later.or(guard);
        }
        Some(())
    }

    /// A run or a loop, and `sequel` guards what follows it.
    fn open(&mut self, repeat: &ProgramStep, sequel: PoolSet, is_greedy: bool) -> Option<()> {
        match *repeat {
            ProgramStep::Run(ref run) if is_greedy => {
                let (op, operand) = (self.run(run)?, self.code.guard(sequel)?);
                self.code.push(Op { kind: OpKind::Greedy, operand, ..op })
            }
            ProgramStep::Run(ref run) => self.lazy_run(run, sequel),
            // `x{2,4}` is `xx(x(x)?)?`, and `x{2,}` is `xx+`.
            ProgramStep::Loop { ref round, min, max } => {
                let required = match max {
                    Some(max) => {
                        self.optional_rounds(round, max - min, sequel, is_greedy).map(|()| min)?
                    }
                    None => self
                        .unbounded(round, min, sequel, is_greedy)
                        .map(|()| min.saturating_sub(1))?,
                };
                (0..required).try_for_each(|_| self.row(&round.steps, Passage::Any))
            }
            _ => unreachable!("only a run or a loop is open"),
        }
    }

    /// A lazy run skips the members at which the rest cannot start. At any other, it tries the rest,
    /// and failing that reads the member and goes round again.
    fn lazy_run(&mut self, run: &RunStep, sequel: PoolSet) -> Option<()> {
        let class = class_of(run);
        let member = PoolSet {
            ascii: run.bytes.0[0],
            has_all_past_ascii: !class.is_ascii(),
            flags: 0,
            decoded: 0,
        };
        let rest = self.code.here();
        let choice = self.code.choice(sequel, member, rest)?;
        let mut skipped = self.pool_set(&class, Counting::Nothing)?;
        skipped.ascii &= !sequel.ascii;
        if sequel.has_all_past_ascii {
            skipped = PoolSet { has_all_past_ascii: false, flags: 0, decoded: 0, ..skipped };
        }
        self.code
            .push(Op { max: StoredOp::UNBOUNDED, ..Op::with_set(OpKind::Possessive, skipped) })?;
        let skip = self.code.here();
        self.one(&class)?;
        self.code.close_loop(choice);
        match run.min {
            0 => self.code.jump(skip).map(drop),
            1 => Some(()),
            min => {
                let op = self.run(&RunStep { min: min - 1, max: Some(min - 1), ..run.clone() })?;
                self.code.push(op)
            }
        }
    }

    fn optional_rounds(
        &mut self,
        round: &Guarded,
        count: u32,
        sequel: PoolSet,
        is_greedy: bool,
    ) -> Option<()> {
        let end = self.code.here();
        for _ in 0..count {
            self.row(&round.steps, Passage::Any)?;
            if is_greedy {
                self.code.choice(guard_of(round), sequel, end)?;
            } else {
                let body = self.code.here();
                self.code.jump(end)?;
                self.code.choice(sequel, guard_of(round), body)?;
            }
        }
        Some(())
    }

    /// `x*` if `min` is 0, and otherwise `x+`.
    fn unbounded(
        &mut self,
        round: &Guarded,
        min: u32,
        sequel: PoolSet,
        is_greedy: bool,
    ) -> Option<()> {
        let end = self.code.here();
        let (back, choice) = if is_greedy {
            (self.code.jump(end)?, self.code.choice(guard_of(round), sequel, end)?)
        } else {
            let choice = self.code.choice(sequel, guard_of(round), end)?;
            (choice, choice)
        };
        self.row(&round.steps, Passage::Any)?;
        self.code.close_loop(back);
        if min == 0 {
            self.code.jump(choice)?;
        }
        Some(())
    }

    fn pool_set(&mut self, class: &CharClass, counting: Counting) -> Option<PoolSet> {
        let bytes = class.single_bytes();
        let mut set =
            PoolSet { ascii: bytes.0[0], has_all_past_ascii: false, flags: 0, decoded: 0 };
        if class.is_ascii() {
            return Some(set);
        }
        let is_of_chars = class.symbols == Symbols::Chars;
        if is_of_chars {
            set.flags = StoredSet::IS_OF_CHARS;
        }
        // In a `str`, every byte past ASCII is part of a character.
        let is_text = self.context.options.haystack == HaystackKind::Text;
        let needs_no_decoding =
            class.has_all_past_ascii() && is_text && counting == Counting::Nothing;
        if needs_no_decoding || bytes.has_all_past_ascii() {
            return Some(PoolSet { has_all_past_ascii: true, ..set });
        }
        if is_of_chars && class.has_all_past_ascii() {
            set.flags |= StoredSet::HAS_ALL_CHARS;
        }
        let decoded = if is_of_chars && self.context.nfa.symbols == Symbols::Bytes {
            if class.set.points().len() > CharSet::MAX_BOUNDARIES {
                return None;
            }
            self.code.data(chars::char_set(&class.set, self.context.arena).0)?
        } else {
            let mut is_member: Vec<bool> =
                self.samples.iter().map(|&sample| class.set.contains(sample)).collect();
            is_member.resize(self.context.letters.count(), false);
            self.code.data(&bit_set(&is_member))?
        };
        Some(PoolSet { flags: set.flags | StoredSet::IS_DECODED, decoded, ..set })
    }
}

/// What an operation must know of the members that it reads, beyond whether there is one.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Counting {
    Nothing,
    Letters,
}

fn single_byte(step: &ProgramStep) -> Option<u8> {
    match *step {
        ProgramStep::Byte(bytes) if bytes.count() == 1 => bytes.bytes().next(),
        _ => None,
    }
}

fn class_of(run: &RunStep) -> CharClass {
    match &run.chars {
        Some(set) => CharClass { symbols: Symbols::Chars, set: set.clone() },
        None => CharClass::of_bytes(run.bytes),
    }
}

/// In a search, a guard has one test.
fn guard_of(guarded: &Guarded) -> PoolSet {
    PoolSet::of_guard(guarded.guard[0])
}
