//! From a group to a list of values, for a field with `split`.

use super::error::FieldError;
use super::field::Field;
use super::piece::Piece;
use crate::search::Span;
use kleene_runtime::Mismatch;
use kleene_runtime::MismatchCause;

impl<'h, P: Piece + ?Sized> Field<'h, P> {
    /// Converts each item, and adds it to `list` with `push`.
    #[inline]
    pub fn collect<L, T, C, R: PushOutcome>(
        self,
        separator: &[u8],
        mut list: L,
        mut push: impl FnMut(&mut L, T) -> R,
        mut convert: impl FnMut(Self) -> Result<T, FieldError<C>>,
    ) -> Result<L, FieldError<C>> {
        for item in self.items(separator) {
            let start = item.span.start;
            if !push(&mut list, convert(item)?).had_room() {
                return Err(self.wrong_length(MismatchCause::TooManyItems, start));
            }
        }
        Ok(list)
    }

    /// Converts each item, of which there must be exactly `N`.
    #[inline]
    pub fn array<T, C, const N: usize>(
        self,
        separator: &[u8],
        mut convert: impl FnMut(Self) -> Result<T, FieldError<C>>,
    ) -> Result<[T; N], FieldError<C>> {
        let mut items = self.items(separator);
        let mut values = [const { None }; N];
        for value in &mut values {
            let Some(item) = items.next() else {
                return Err(self.wrong_length(MismatchCause::TooFewItems, self.span.end));
            };
            *value = Some(convert(item)?);
        }
        match items.next() {
            Some(extra) => Err(self.wrong_length(MismatchCause::TooManyItems, extra.span.start)),
            None => Ok(unwrap_all(values)),
        }
    }

    /// The parts between the separators, as `str::split` gives them, but none if the group is empty.
    #[inline]
    fn items(self, separator: &[u8]) -> impl Iterator<Item = Self> {
        let Span { start, end } = self.span;
        let mut next_start = (start < end).then_some(start);
        core::iter::from_fn(move || {
            let start = next_start?;
            let is_separator = |&at: &usize| {
                self.input.bytes().get(at..end).is_some_and(|rest| rest.starts_with(separator))
            };
            let found = (start..end).find(is_separator);
            next_start = found.map(|at| at + separator.len());
            Some(Self::new(self.input, Span { start, end: found.unwrap_or(end) }))
        })
    }

    #[inline(always)]
    fn wrong_length<C>(self, cause: MismatchCause, offset: usize) -> FieldError<C> {
        let rest = self.input.bytes().get(offset..).unwrap_or_default();
        self.unfit(Mismatch::in_field(cause, offset, rest, P::SYMBOLS))
    }
}

/// The values of an array that has no `None`.
///
/// Safe Rust has no way to give up on an array of any type halfway, so the items go through this
/// one. The optimiser cannot always see that it is full, and `unwrap` would then link a panic.
#[inline]
fn unwrap_all<T, const N: usize>(mut values: [Option<T>; N]) -> [T; N] {
    core::array::from_fn(|index| {
        let value = values.get_mut(index).and_then(Option::take);
        debug_assert!(value.is_some(), "every item has been converted");
        let Some(value) = value else {
            loop {
                core::hint::spin_loop();
            }
        };
        value
    })
}

/// What the `push` of a `Vec` returns: nothing if the `Vec` grows, and a `Result` if it has a fixed
/// capacity, as that of `heapless` does.
pub trait PushOutcome {
    fn had_room(self) -> bool;
}

impl PushOutcome for () {
    #[inline(always)]
    fn had_room(self) -> bool {
        true
    }
}

impl<E> PushOutcome for Result<(), E> {
    #[inline(always)]
    fn had_room(self) -> bool {
        self.is_ok()
    }
}
