//! The general path of a hosted target. It takes an input of any length,
//! and gives it to the bit masks or to a walk, whichever is the quicker at that length.

use super::masks::MaskProgram;
use super::walk::{self, CodeDfa};
use crate::vector::Isa;
use kleene_runtime::table::Table;
use kleene_runtime::table::utf8::Validity;

/// The data that a pattern gets, beyond its plain table, where speed counts for more than size.
#[derive(Clone, Copy, Debug)]
pub struct GeneralKernel<'a> {
    /// No word has fewer bytes.
    pub shortest: u32,
    /// No word has more bytes. It is absent if the language is infinite.
    pub longest: Option<u32>,
    pub dfa: &'a CodeDfa<'a>,
    /// Whether the program leaves only short inputs, for which the plain table is enough.
    pub walks_only_short: bool,
    pub program: Option<&'a MaskProgram<'a>>,
    /// The program takes the inputs of this length and more.
    pub program_from: u32,
    /// It leaves those of this length and more.
    pub program_until: Option<u32>,
}

impl GeneralKernel<'_> {
    /// Whether `input` matches.
    ///
    /// Only these tests of its length are compiled for each pattern. So the linker can drop the
    /// tables of a kernel that they never choose.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_match(&self, input: &[u8], validity: Validity) -> bool {
        let len = input.len() as u64;
        if len < self.shortest.into() || self.longest.is_some_and(|longest| len > longest.into()) {
            return false;
        }
        let suits_program = len >= self.program_from.into()
            && self.program_until.is_none_or(|until| len < until.into());
        match self.program {
            Some(program) if suits_program && Isa::EXPECTS_LOOKUP => {
                by_program(input, validity, program)
            }
            _ if self.walks_only_short && Isa::EXPECTS_LOOKUP => {
                by_table(input, validity, self.dfa.table)
            }
            _ => by_walk(input, validity, self.dfa),
        }
    }
}

// These take the input first, so that a matcher can pass its own arguments on as they are.

#[inline(never)]
fn by_program(input: &[u8], validity: Validity, program: &MaskProgram<'_>) -> bool {
    program.accepts(Isa::detect(), input, validity)
}

#[inline(never)]
fn by_table(input: &[u8], validity: Validity, table: &Table<'_>) -> bool {
    walk::accepts_short(table, input, validity)
}

#[inline(never)]
fn by_walk(input: &[u8], validity: Validity, dfa: &CodeDfa<'_>) -> bool {
    dfa.accepts(Isa::detect(), input, validity)
}
