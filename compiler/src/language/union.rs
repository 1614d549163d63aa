//! A union of many languages.
//!
//! Adding one member at a time takes quadratic time, because each product copies the whole of the
//! union so far. So a long chain is kept in parts, as a binary counter keeps a number in bits, and
//! a part is joined only with one that is about as large.

use crate::Error;
use crate::dfa::ClassDfa;

/// A part with no more members than this is joined with any other, so that a short union is always
/// joined as written.
const SMALL: usize = 16;

/// The parts of a union, the largest first.
pub struct PartialUnion(Vec<UnionPart>);

struct UnionPart {
    dfa: ClassDfa,
    members: usize,
}

impl PartialUnion {
    pub fn new(dfa: ClassDfa) -> Self {
        Self(vec![UnionPart { dfa, members: 1 }])
    }

    /// Adds a member. `join` makes the minimal DFA for the union of two.
    pub fn add(
        &mut self,
        dfa: ClassDfa,
        mut join: impl FnMut(&ClassDfa, &ClassDfa) -> Result<ClassDfa, Error>,
    ) -> Result<(), Error> {
        let mut new = UnionPart { dfa, members: 1 };
        while let Some(last) = self.0.last() {
            if last.members > new.members.max(SMALL) {
                break;
            }
            new =
                UnionPart { dfa: join(&last.dfa, &new.dfa)?, members: last.members + new.members };
            self.0.pop();
        }
        self.0.push(new);
        Ok(())
    }

    /// Joins all the parts.
    pub fn finish(
        mut self,
        mut join: impl FnMut(&ClassDfa, &ClassDfa) -> Result<ClassDfa, Error>,
    ) -> Result<ClassDfa, Error> {
        let last = self.0.pop().expect("a union has a member");
        self.0.iter().rev().try_fold(last.dfa, |rest, part| join(&part.dfa, &rest))
    }
}
