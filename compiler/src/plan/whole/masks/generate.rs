//! From patterns over sets of codes to operations.
//!
//! | Part | Operations |
//! |---|---|
//! | a set, alone or under `?`, `+` or `*` | `Step`, `Maybe`, `Plus` or `Star` |
//! | a counted set | `Exactly` for its minimum, and `UpTo` for the rest |
//! | an optional group | `Save`, the group, and `Or` |
//! | a choice | `Fork`, the branches with a `Branch` between each two, and `Or` |
//! | a repeated group | a cut, the group, `Close`, and tests of the count; or else copies of the group |
//! | an operator between languages | each operand from the start, and then `And`, `Or` or `Not` |

use kleene_kernels::generated::{MaskOp, MaskOpKind, MaskProgram, Reading};

use super::cuts::{Cuts, MarkerFacts};
use super::pattern::{CONTINUATIONS, CodeForm, CodePattern, PAST_ASCII};
use crate::byte_set::ByteSet;
use crate::syntax::{Operator, Term};

/// Up to this many `Step`s are quicker than one `Exactly`.
const MAX_STEPS: u32 = 3;
/// Up to this many `Maybe`s are quicker than one `UpTo`.
const MAX_MAYBES: u32 = 4;
/// Up to this many copies of a group are quicker than a loop that counts its rounds.
const MAX_COPIES: u32 = 3;
/// The slots of a frame.
const FRAME_LEN: u8 = 2;

/// What an operation works on. The sets get their slots once all of them are known.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Argument {
    Set(ByteSet),
    Slot(u8),
}

#[derive(Clone, Copy)]
pub struct PendingOp {
    pub kind: MaskOpKind,
    pub argument: Argument,
    pub operand: u16,
}

/// A program in the making. The methods that add to it give `None` if the kernel will not do.
pub struct Generator {
    pub ops: Vec<PendingOp>,
    /// The most slots that frames take at any time.
    pub frame_slots: u8,
    /// The first slot that is in no open frame.
    next_frame: u8,
    reading: Reading,
}

impl Generator {
    pub fn new(reading: Reading) -> Self {
        Self { ops: Vec::new(), frame_slots: 0, next_frame: 0, reading }
    }

    /// Adds the whole of a language, given its terms in postfix order.
    pub fn formula(mut self, terms: &[Term], operands: &[CodePattern]) -> Option<Self> {
        let mut start = 0;
        if operands.len() > 1 {
            start = self.open_frame()?;
            self.on_slot(MaskOpKind::Save, start)?;
        }
        let mut operands = operands.iter().enumerate();
        // The value of the latest term is the markers, and each earlier one is in a frame.
        for term in terms {
            match term {
                Term::Operand(_) => {
                    let (index, operand) = operands.next()?;
                    if index > 0 {
                        let earlier = self.open_frame()?;
                        self.on_slot(MaskOpKind::Save, earlier)?;
                        self.on_slot(MaskOpKind::Load, start)?;
                    }
                    self.pattern(operand, MarkerFacts::AT_START)?;
                }
                Term::Not => self.on_slot(MaskOpKind::Not, 0)?,
                Term::Binary(operator) => self.operator(*operator)?,
            }
        }
        Some(self)
    }

    fn operator(&mut self, operator: Operator) -> Option<()> {
        let left = self.close_frame();
        match operator {
            Operator::Union => self.on_slot(MaskOpKind::Or, left),
            Operator::Intersection => self.on_slot(MaskOpKind::And, left),
            Operator::Difference => {
                self.on_slot(MaskOpKind::Not, 0)?;
                self.on_slot(MaskOpKind::And, left)
            }
            Operator::SymmetricDifference => None,
        }
    }

    /// Adds a pattern, and gives what is known of the markers after it.
    fn pattern(&mut self, pattern: &CodePattern, facts: MarkerFacts) -> Option<MarkerFacts> {
        match pattern.form {
            CodeForm::Set(set) => self.step(set, facts)?,
            CodeForm::Row(ref parts) => {
                return parts.iter().try_fold(facts, |facts, part| self.pattern(part, facts));
            }
            CodeForm::Choice(ref branches) => self.choice(branches, facts)?,
            CodeForm::Repeat { ref body, min, max } => match body.form {
                CodeForm::Set(set) => self.repeated_set(set, min, max)?,
                _ => self.repeated_group(body, min, max, facts)?,
            },
        }
        Some(facts.after(pattern))
    }

    fn step(&mut self, mut set: ByteSet, facts: MarkerFacts) -> Option<()> {
        // After an ASCII byte there is no continuation byte to tell apart. With those, the first byte
        // of `[^,]+` has the same set as the rest.
        let is_first_byte =
            self.reading == Reading::Utf8 && set.union(CONTINUATIONS).has_all_past_ascii();
        if is_first_byte && !facts.before.intersects(PAST_ASCII) {
            set = set.union(CONTINUATIONS);
        }
        self.on_set(MaskOpKind::Step, set, 0)
    }

    fn choice(&mut self, branches: &[CodePattern], facts: MarkerFacts) -> Option<()> {
        let frame = self.open_frame()?;
        for (index, branch) in branches.iter().enumerate() {
            self.on_slot(if index == 0 { MaskOpKind::Fork } else { MaskOpKind::Branch }, frame)?;
            self.pattern(branch, facts)?;
        }
        self.close_frame();
        self.on_slot(MaskOpKind::Or, frame + 1)
    }

    fn repeated_set(&mut self, set: ByteSet, min: u32, max: Option<u32>) -> Option<()> {
        let Some(max) = max else {
            self.exactly(set, min.saturating_sub(1))?;
            return self.on_set(if min == 0 { MaskOpKind::Star } else { MaskOpKind::Plus }, set, 0);
        };
        self.exactly(set, min)?;
        match max - min {
            extra @ ..=MAX_MAYBES => {
                (0..extra).try_for_each(|_| self.on_set(MaskOpKind::Maybe, set, 0))
            }
            extra => self.on_set(MaskOpKind::UpTo, set, extra.try_into().ok()?),
        }
    }

    fn exactly(&mut self, set: ByteSet, mut count: u32) -> Option<()> {
        while count > MAX_STEPS {
            let part = count.min(MaskOp::MAX_DISTANCE.into());
            self.on_set(MaskOpKind::Exactly, set, part as u16)?;
            count -= part;
        }
        (0..count).try_for_each(|_| self.on_set(MaskOpKind::Step, set, 0))
    }

    /// Adds copies of `body` until a loop can do the rest.
    fn repeated_group(
        &mut self,
        body: &CodePattern,
        mut min: u32,
        mut max: Option<u32>,
        mut facts: MarkerFacts,
    ) -> Option<()> {
        while max != Some(0) {
            let is_counted = min > 1 || max.is_some();
            if !is_counted || max.unwrap_or(min) > MAX_COPIES {
                if let Some(cuts) = Cuts::find(body, facts, is_counted) {
                    return self.cut_loop(body, cuts, min, max);
                }
            }
            if min > 0 {
                facts = self.pattern(body, facts)?;
                min -= 1;
            } else if max.is_some() {
                self.optional(|generator| generator.pattern(body, facts).map(drop))?;
                facts = facts.after_optional(body);
            } else {
                // What comes before the loop may have been the trouble. After one round it is gone.
                let cuts = Cuts::find(body, facts.after(body), false)?;
                return self.optional(|generator| {
                    generator.pattern(body, facts)?;
                    generator.cut_loop(body, cuts, 0, None)
                });
            }
            max = max.map(|max| max - 1);
        }
        Some(())
    }

    fn optional(&mut self, add: impl FnOnce(&mut Self) -> Option<()>) -> Option<()> {
        let frame = self.open_frame()?;
        self.on_slot(MaskOpKind::Save, frame)?;
        add(self)?;
        self.close_frame();
        self.on_slot(MaskOpKind::Or, frame)
    }

    fn cut_loop(
        &mut self,
        body: &CodePattern,
        cuts: Cuts,
        min: u32,
        max: Option<u32>,
    ) -> Option<()> {
        let frame = self.open_frame()?;
        match cuts {
            Cuts::Before(starts) => self.on_set(MaskOpKind::CutBefore, starts, frame.into())?,
            Cuts::After(ends) => self.on_set(MaskOpKind::CutAfter, ends, frame.into())?,
            Cuts::Every(len) => {
                if let (Some(set), 0..=1, None) = (body.only_set(), min, max) {
                    // `([0-9]{2})*` is a run of digits that ends at a cut.
                    self.push(MaskOpKind::SaveEvery, Argument::Slot(frame), len)?;
                    self.repeated_set(set, min, None)?;
                    self.close_frame();
                    return self.on_slot(MaskOpKind::And, frame);
                }
                self.push(MaskOpKind::CutEvery, Argument::Slot(frame), len)?;
            }
            Cuts::Between(ends, starts) => {
                self.on_set(MaskOpKind::CutAfter, ends, frame.into())?;
                self.on_set(MaskOpKind::And, starts, 0)?;
                self.on_slot(MaskOpKind::Save, frame + 1)?;
            }
        }
        self.pattern(body, cuts.facts())?;
        self.on_slot(MaskOpKind::Close, frame)?;
        if let Some(max) = max {
            self.push(MaskOpKind::AtMost, Argument::Slot(frame), max.try_into().ok()?)?;
        }
        self.close_frame();
        match min {
            0 => self.on_slot(MaskOpKind::Or, frame),
            1 => Some(()),
            _ => self.push(MaskOpKind::MoreThan, Argument::Slot(frame), (min - 1).try_into().ok()?),
        }
    }

    fn open_frame(&mut self) -> Option<u8> {
        let frame = self.next_frame;
        self.next_frame = frame.checked_add(FRAME_LEN)?;
        self.frame_slots = self.frame_slots.max(self.next_frame);
        Some(frame)
    }

    /// Closes the latest frame, and gives its first slot.
    fn close_frame(&mut self) -> u8 {
        self.next_frame -= FRAME_LEN;
        self.next_frame
    }

    fn on_slot(&mut self, kind: MaskOpKind, slot: u8) -> Option<()> {
        self.push(kind, Argument::Slot(slot), 0)
    }

    fn on_set(&mut self, kind: MaskOpKind, set: ByteSet, operand: u16) -> Option<()> {
        self.push(kind, Argument::Set(set), operand)
    }

    fn push(&mut self, kind: MaskOpKind, argument: Argument, operand: u16) -> Option<()> {
        match self.ops.last_mut() {
            Some(last)
                if (last.kind, kind) == (MaskOpKind::Step, MaskOpKind::Star)
                    && last.argument == argument =>
            {
                last.kind = MaskOpKind::Plus;
            }
            _ => self.ops.push(PendingOp { kind, argument, operand }),
        }
        (self.ops.len() <= MaskProgram::MAX_OPS).then_some(())
    }
}
