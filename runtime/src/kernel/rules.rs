//! The smallest matcher: a graph of range tests, with no class map.

/// A DFA over bytes, in which a state is its first rule.
#[derive(Clone, Copy, Debug)]
pub struct Rules<'a> {
    /// Four bytes a rule: the first byte of a range, the range's length less one, the state for a
    /// byte in the range, and the rule to try otherwise. A number past the last rule reads nothing.
    pub rules: &'a [u8],
    pub start: u8,
    /// The states from this one up, other than `DEAD`, accept.
    pub first_accepting: u8,
}

impl Rules<'_> {
    pub const DEAD: u8 = u8::MAX;

    #[inline(always)]
    pub fn accepts(self, input: &[u8]) -> bool {
        (self.first_accepting..Self::DEAD).contains(&walk(self.rules, self.start, input))
    }
}

/// Shared by all patterns, so it takes plain arguments and is never inlined.
#[inline(never)]
fn walk(rules: &[u8], mut state: u8, input: &[u8]) -> u8 {
    for &byte in input {
        loop {
            let rule = rules.get(usize::from(state) * 4..);
            let Some(&[first, span, next, otherwise, ..]) = rule else { return Rules::DEAD };
            if byte.wrapping_sub(first) <= span {
                state = next;
                break;
            }
            // Rules only defer forwards, which bounds this loop whatever the data.
            if otherwise <= state {
                return Rules::DEAD;
            }
            state = otherwise;
        }
    }
    state
}
