//! The choice between speed and size.
//!
//! A target with an operating system, or wasm, is *tuned*: it spends kilobytes on extra tables and
//! vector code in order to match quickly. Bare metal is not, because flash is scarce there, and it
//! gets the smallest form of everything.

/// Whether this target spends space to gain speed.
pub(crate) const TUNED: bool = cfg!(not(target_os = "none"));

/// Keeps the first block on a tuned target, and the second on bare metal. The procedural macro runs
/// on the host and cannot tell what the target is, so it emits both.
#[cfg(not(target_os = "none"))]
#[doc(hidden)]
#[macro_export]
macro_rules! tuned_or {
    ({ $($tuned:tt)* } $compact:tt) => { $($tuned)* };
}

#[cfg(target_os = "none")]
#[doc(hidden)]
#[macro_export]
macro_rules! tuned_or {
    ($tuned:tt { $($compact:tt)* }) => { $($compact)* };
}

/// What stands in for `tuned_or!` under `backend = compact`: it keeps the second block on any target.
#[doc(hidden)]
#[macro_export]
macro_rules! always_compact {
    ($tuned:tt { $($compact:tt)* }) => { $($compact)* };
}

/// Gives a table of more than `i16::MAX` bytes as it is, unless no object can be so large on this
/// target. The compiler's own error for that would not name the cause.
#[cfg(not(target_pointer_width = "16"))]
#[doc(hidden)]
#[macro_export]
macro_rules! large_table {
    ($bytes:literal) => {
        $bytes
    };
}

#[cfg(target_pointer_width = "16")]
#[doc(hidden)]
#[macro_export]
macro_rules! large_table {
    ($bytes:literal) => {
        ::core::compile_error!(
            "this pattern's table is too large for a 16-bit target, which allows 32767 bytes\n\
             help: use smaller counted repeats, or split the pattern"
        )
    };
}
