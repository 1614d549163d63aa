//! `defmt::Format` for the public errors and statuses.
//!
//! An error is logged with the words of its `Display`, and any other type as its `Debug` shows it.
//! Every method is inline, so that a program with no logger, as the macro is, links none of them.

use defmt::{Display2Format, Format, Formatter, write};

use crate::{Mismatch, StateId, Status, Step, Stream};

#[cfg_attr(docsrs, doc(cfg(feature = "defmt")))]
impl Format for Status {
    #[inline]
    fn format(&self, f: Formatter<'_>) {
        match self {
            Self::Match => write!(f, "Match"),
            Self::Partial => write!(f, "Partial"),
            Self::Dead => write!(f, "Dead"),
        }
    }
}

#[cfg_attr(docsrs, doc(cfg(feature = "defmt")))]
impl Format for StateId {
    #[inline]
    fn format(&self, f: Formatter<'_>) {
        write!(f, "StateId({=u32})", self.0);
    }
}

#[cfg_attr(docsrs, doc(cfg(feature = "defmt")))]
impl Format for Step {
    #[inline]
    fn format(&self, f: Formatter<'_>) {
        write!(f, "Step {{ state: {}, status: {} }}", self.state(), self.status());
    }
}

#[cfg_attr(docsrs, doc(cfg(feature = "defmt")))]
impl Format for Stream {
    #[inline]
    fn format(&self, f: Formatter<'_>) {
        write!(f, "Stream {{ state: {}, status: {} }}", self.state(), self.status());
    }
}

/// What was expected is worked out from the table, so this links the code of `Display`.
#[cfg_attr(docsrs, doc(cfg(feature = "defmt")))]
impl Format for Mismatch {
    #[inline]
    fn format(&self, f: Formatter<'_>) {
        write!(f, "{}", Display2Format(self));
    }
}

#[cfg(feature = "alloc")]
#[cfg_attr(docsrs, doc(cfg(feature = "defmt")))]
impl Format for crate::RegexTooLong {
    #[inline]
    fn format(&self, f: Formatter<'_>) {
        write!(f, "found no regex of at most {=usize} characters for this automaton", Self::LIMIT);
    }
}
