//! `defmt::Format` for the public types, in the manner of the runtime's `logging.rs`.

use defmt::{Format, Formatter, write};

use crate::{Engine, ParseError};

#[cfg_attr(docsrs, doc(cfg(feature = "defmt")))]
impl Format for Engine {
    #[inline]
    fn format(&self, f: Formatter<'_>) {
        match self {
            Self::Dfa => write!(f, "Dfa"),
            Self::Nfa => write!(f, "Nfa"),
            Self::Hybrid => write!(f, "Hybrid"),
        }
    }
}

#[cfg_attr(docsrs, doc(cfg(feature = "defmt")))]
impl Format for ParseError {
    #[inline]
    fn format(&self, f: Formatter<'_>) {
        match self {
            Self::Mismatch(mismatch) => mismatch.format(f),
            Self::Conversion { field, span } => write!(
                f,
                "invalid value for `{=str}` at bytes {=usize}..{=usize}",
                field, span.start, span.end
            ),
        }
    }
}
