//! Copying a text into the string type that a validated type wraps.

use kleene_runtime::Mismatch;

use super::validator::Validator;

/// Converts `text` to the string type that a validated type wraps. The conversion fails if that type
/// has a fixed capacity and `text` is too long.
#[inline]
pub fn store<T: for<'s> TryFrom<&'s str>>(
    validator: &Validator,
    text: &str,
) -> Result<T, Mismatch> {
    T::try_from(text).or_else(|_| {
        // If the text is invalid as well as too long, the mismatch is the more useful error.
        validator.check(text)?;
        let capacity = longest_fit(text, |prefix| T::try_from(prefix).is_ok());
        Err(Mismatch::no_room(validator.dfa.table(), text, capacity))
    })
}

/// The length of the longest prefix of `text` that a type can hold, given that it cannot hold all of it.
/// `TryFrom` does not tell its capacity, so this is a binary search.
pub fn longest_fit(text: &str, can_hold: impl Fn(&str) -> bool) -> usize {
    // The longest prefix of at most `len` bytes that does not end inside a character.
    let prefix = |len| (0..=len).rev().find_map(|len| text.get(..len)).unwrap_or_default();
    let mut fits = 0;
    let mut overflows = text.len();
    while fits + 1 < overflows {
        let middle = fits + (overflows - fits) / 2;
        if can_hold(prefix(middle)) {
            fits = middle;
        } else {
            overflows = middle;
        }
    }
    prefix(fits).len()
}
