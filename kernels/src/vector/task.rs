//! Algorithms that are generic over the vectors. They are traits because a closure cannot be generic.

use super::Simd;

/// An algorithm over any vectors.
///
/// `run`, and all that it calls, must be inlined. Only the function that dispatches to it is
/// compiled with the instruction set, and elsewhere each vector operation would be a call.
pub trait Task {
    type Output;

    fn run<S: Simd>(self, simd: S) -> Self::Output;
}

/// Like a [`Task`], but the input is a separate argument. The two are then small enough to be passed
/// in registers, which matters for a short input.
pub trait Scan<'i> {
    type Output;
    /// Whether a copy for 64 lanes is worth its bytes and its build time.
    const IS_WIDE: bool = true;

    fn run<S: Simd>(self, simd: S, input: &'i [u8]) -> Self::Output;
}

/// A [`Task`] as a [`Scan`] that ignores its input, so that one dispatch serves both.
pub(super) struct WithoutInput<T>(pub T);

impl<T: Task> Scan<'_> for WithoutInput<T> {
    type Output = T::Output;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S, _: &[u8]) -> T::Output {
        self.0.run(simd)
    }
}
