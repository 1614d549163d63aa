//! A union of many languages.
//!
//! Adding one member at a time takes quadratic time, so long chains are joined as balanced trees. That
//! can go wrong: two late members may have a huge union that an early one would have swallowed. So
//! [`retrying`] falls back on the written order.

use crate::dfa::ClassDfa;
use crate::{Budget, Error, Exceeded, Limits, Operator};

/// The order in which a union's members are joined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Joining {
    AsWritten,
    /// As written so far, but free to balance.
    Free,
    Balanced,
}

/// Runs `build` free to balance unions. If it does, and then passes a limit, runs it again as written.
pub fn retrying<T>(
    limits: Limits,
    mut build: impl FnMut(&mut Budget) -> Result<T, Error>,
) -> Result<T, Error> {
    let mut budget = Budget::new(limits);
    budget.joining = Joining::Free;
    match build(&mut budget) {
        Err(error) if error.limit.is_some() && budget.joining == Joining::Balanced => {
            build(&mut Budget::new(limits))
        }
        outcome => outcome,
    }
}

/// Makes the minimal DFA for the union of two.
pub type Join<'a> = &'a mut dyn FnMut(&ClassDfa, &ClassDfa, &mut Budget) -> Result<ClassDfa, Error>;

/// A few partial unions, with the number of members in each.
pub struct Union(Vec<(ClassDfa, usize)>);

impl Union {
    /// A part with no more members than this takes any other.
    const SMALL: usize = 16;

    pub fn new(first: ClassDfa) -> Self {
        Self(vec![(first, 1)])
    }

    pub fn add(
        &mut self,
        mut dfa: ClassDfa,
        budget: &mut Budget,
        join: Join<'_>,
    ) -> Result<(), Error> {
        let mut members = 1;
        while let Some((part, count)) = self.0.last() {
            if *count > members.max(Self::SMALL) && budget.joining != Joining::AsWritten {
                budget.joining = Joining::Balanced;
                break;
            }
            (dfa, members) = (join(part, &dfa, budget)?, members + count);
            self.0.pop();
        }
        self.0.push((dfa, members));
        Ok(())
    }

    pub fn finish(mut self, budget: &mut Budget, join: Join<'_>) -> Result<ClassDfa, Error> {
        let (mut dfa, _) = self.0.pop().expect("a union has a member");
        while let Some((part, _)) = self.0.pop() {
            dfa = join(&part, &dfa, budget)?;
        }
        Ok(dfa)
    }

    pub fn contains(&self, dfa: &ClassDfa, budget: &mut Budget) -> Result<bool, Exceeded> {
        let mut rest = dfa.clone();
        for (part, _) in &self.0 {
            rest = rest.product(Operator::Difference, part, budget)?;
        }
        Ok(rest.state_count() == 0)
    }
}
