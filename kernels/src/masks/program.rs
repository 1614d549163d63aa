//! How a pattern's bit-mask program is stored.

use super::sets::SetTests;
use crate::text::TextCodes;
use kleene_runtime::table::unreachable_or;
use kleene_runtime::table::utf8::Validity;

/// What the positions of a program are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    /// Bytes, of any input.
    Bytes,
    /// Bytes, of an input that must be valid UTF-8. `[^,]` is a leading byte and any number of
    /// continuation bytes.
    Utf8,
    /// Characters. Input that is not ASCII is decoded, and the sets hold codes.
    Chars,
}

/// A pattern as a literal prefix, a literal suffix, and operations for what lies between them.
#[derive(Clone, Copy, Debug)]
pub struct MaskProgram<'a> {
    /// The four lists of tests that `sets.rs` describes, the operations, the prefix and the suffix.
    /// They share one slice because each pointer in a binary costs a relocation.
    pub data: &'a [u8],
    /// The number of entries in each list of tests.
    pub test_counts: [u8; 4],
    /// Where the operations, the prefix and the suffix start.
    pub starts: [u16; 3],
    /// The slot of the first set, and the number of slots. Those before the sets are for frames.
    pub first_set: u8,
    pub slot_count: u8,
    pub reading: Reading,
    pub text: TextCodes<'a>,
    /// The tables of `pages.rs`, which often spare such a program the decoding. They may be absent.
    pub pages: &'a [u8],
}

impl<'a> MaskProgram<'a> {
    /// The most slots that a program may use.
    pub const MAX_SLOTS: usize = super::markers::MAX_SLOTS;
    /// The most operations. A longer program would be slower than a walk.
    pub const MAX_OPS: usize = 256;

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn tests(&self) -> Option<SetTests<'a>> {
        let [singles, ranges, tables, high_tables] = self.test_counts;
        let size = |count: u8, entry_size: usize| usize::from(count) * entry_size;
        let (singles, rest) = self.data.split_at_checked(singles.into())?;
        let (ranges, rest) = rest.split_at_checked(size(ranges, SetTests::RANGE_SIZE))?;
        let (tables, rest) = rest.split_at_checked(size(tables, SetTests::TABLE_SIZE))?;
        let high_tables = rest.get(..size(high_tables, SetTests::HIGH_TABLE_SIZE))?;
        Some(SetTests { singles, ranges, tables, high_tables })
    }

    /// Without the tests that are only for decoded text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn tests_of_bytes(&self) -> Option<SetTests<'a>> {
        let tests = self.tests()?;
        let high_tables = if self.reading == Reading::Chars { &[] } else { tests.high_tables };
        Some(SetTests { high_tables, ..tests })
    }

    #[inline(always)]
    pub(super) fn ops(&self) -> &'a [u8] {
        let [ops, prefix, _] = self.starts;
        self.data.get(ops.into()..prefix.into()).unwrap_or_else(|| unreachable_or(&[]))
    }

    /// Whether an input that is not ASCII has to be checked for being UTF-8.
    #[inline(always)]
    pub(super) fn must_validate(&self, validity: Validity) -> bool {
        validity == Validity::Unknown && self.reading != Reading::Bytes
    }

    /// Whether an input that is not ASCII takes more than the operations.
    #[inline(always)]
    pub(super) fn needs_ascii(&self, validity: Validity) -> bool {
        self.reading == Reading::Chars || self.must_validate(validity)
    }

    /// What lies between the prefix and the suffix, or `None` if `input` lacks either.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn middle<'i>(&self, mut input: &'i [u8]) -> Option<&'i [u8]> {
        let [_, prefix, suffix] = self.starts;
        // In shared code a comparison is a call, even of no bytes.
        if prefix < suffix {
            input = input.strip_prefix(self.data.get(prefix.into()..suffix.into())?)?;
        }
        if usize::from(suffix) < self.data.len() {
            input = input.strip_suffix(self.data.get(suffix.into()..)?)?;
        }
        Some(input)
    }
}
