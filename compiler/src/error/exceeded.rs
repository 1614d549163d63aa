//! The message for a limit that was passed.

use std::ops::Range;

use super::message::Error;
use crate::limits::{Exceeded, Growth, Limit};

impl Exceeded {
    /// The message, which blames the counted repeat at `place` if there is one.
    pub fn explain(self, place: Option<Range<usize>>) -> Error {
        if self.growth == Growth::Alphabet {
            let cause = "the pattern tells more than 65_535 classes of characters apart";
            return Error::new(cause, "split it, or match its UTF-8 with a byte pattern");
        }
        let name = self.limit.name();
        let value = grouped(self.value);
        let cause = match self.limit {
            Limit::States => format!("the automaton needs more than {value} states"),
            Limit::Work => format!("building the automaton takes more than {value} steps"),
            Limit::Memory => format!("building the automaton takes more than {value} bytes"),
            Limit::Nesting => format!("the pattern is nested more than {value} levels deep"),
        };
        let (note, advice) = self.note_and_advice();
        let help = match self.value.saturating_mul(4).clamp(1, self.limit.max()) {
            raised if raised > self.value => {
                format!("{advice}, or raise the limit: `{name} = {}`", grouped(raised))
            }
            _ => format!("{advice}; `{name}` cannot go higher"),
        };
        let cause = format!("{cause} (`{name}`)");
        Error {
            cause,
            pattern: None,
            place,
            note: Some(note.into()),
            help,
            limit: Some(self.limit),
        }
    }

    /// Why the automaton grew, and what would keep it smaller.
    fn note_and_advice(self) -> (&'static str, &'static str) {
        match (self.limit, self.growth) {
            (Limit::Nesting, _) => {
                ("each group, repeat, alternation and class is a level", "remove needless groups")
            }
            (_, Growth::Classes | Growth::Alphabet) => (
                "each Unicode class is built where it stands, and `(?i)` folds it character by \
                 character",
                "use ASCII classes or a counted repeat",
            ),
            (_, Growth::Expansion) => (
                "each symbol needs a state: a counted repeat is written out in full, and nested \
                 counts multiply",
                "use `*` or `+` and check the length separately",
            ),
            (_, Growth::Subsets) => (
                "a state stands for all the places in the pattern that the input may have \
                 reached; where a loop overlaps what follows it, as in `[01]*1[01]{n}`, each \
                 further symbol doubles the combinations",
                "lower the count or remove the overlap",
            ),
            (_, Growth::Width) => (
                "the table has a cell for each state and each class of characters, and this \
                 pattern tells very many characters apart",
                "match its UTF-8, with `regex!(\"^(?:...)$\")` or a byte pattern",
            ),
            (_, Growth::LookAround) => (
                "a state stands for all the look-arounds that are still undecided; where one may \
                 be under way from many places at once, as in `(?<=1[01]{n})`, each further symbol \
                 doubles the combinations",
                "shorten the look-around",
            ),
            (_, Growth::Verification) => (
                "the automaton was built; it is checking it against a second one that costs too much",
                "leave out `verify = true`",
            ),
            (_, Growth::Product) => (
                "an operator needs a state for each pair of its operands' states, so their sizes \
                 multiply",
                "test the largest operand separately",
            ),
        }
    }
}

/// A number as a Rust literal with underscores.
fn grouped(value: u64) -> String {
    match value {
        ..1000 => value.to_string(),
        _ => format!("{}_{:03}", grouped(value / 1000), value % 1000),
    }
}
