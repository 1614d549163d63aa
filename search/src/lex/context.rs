//! The *context* of a token: all that the rules can see of the text before it.

use crate::look_around::Contexts;
use crate::search::Checkpoint;
use kleene_runtime::table::Transitions;

/// All that a lexer's rules can see of the text before some place, in a few bytes.
///
/// It lets `^`, `\b` and look-behind work on [input in pieces](super::Lexer::new_partial). The default
/// is the start of the input. A context has a meaning only for the enum whose lexer gave it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Context(pub(super) Option<u32>);

/// The starts of a lexer with a look-behind that sees more than a neighbour.
#[derive(Clone, Copy, Debug)]
pub struct ContextStarts<'a> {
    pub contexts: &'a Contexts<'a>,
    /// One column, with the first state for each context.
    pub states: Transitions<'a>,
}

impl Checkpoint {
    /// The start of a buffer, which follows text with this context.
    pub const fn at_start(context: u32) -> Self {
        Self { at: 0, context }
    }
}

impl ContextStarts<'_> {
    /// The context of `at`, which becomes the `known` one. So no text is read twice for it.
    pub(super) fn context(&self, input: &[u8], at: usize, known: &mut Option<Checkpoint>) -> u32 {
        // The user may have passed the context of another lexer.
        let valid = known.filter(|known| known.context < self.states.states);
        known.insert(self.contexts.at(input, valid.unwrap_or_default(), at).0).context
    }
}
