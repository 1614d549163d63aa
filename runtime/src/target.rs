//! What depends on the target.

/// The two kinds of target, which choose differently between speed and size.
///
/// The `kleene` crate tells each macro which one it is being built for, and the macro plans for that one.
/// `backend = compact` has it plan for bare metal on any target.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Target {
    /// One with an operating system, or wasm. It spends kilobytes on extra tables and vector code in
    /// order to match quickly.
    #[default]
    Hosted,
    /// `target_os = "none"`. Flash is scarce there, so it gets the smallest form of everything.
    BareMetal,
}

impl Target {
    /// Whether this very code is being compiled for a hosted target. As a constant, it removes the other
    /// branch even from a debug build.
    pub const IS_HOSTED: bool = cfg!(not(target_os = "none"));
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
