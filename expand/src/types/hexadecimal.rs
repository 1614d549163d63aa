//! The warning for a hexadecimal group whose integer field would read it as decimal.

use kleene_compiler::ByteSet;
use kleene_compiler::variants::FieldGroup;
use proc_macro2::TokenStream;

use super::conversion::{Conversion, FieldRecipe};
use super::fields::Pairing;
use super::inspect::{first_span, is_integer};
use super::layout::Constructor;
use crate::error;

/// A warning for each field of this kind, however many of its layouts show it.
pub fn warnings(constructor: &Constructor<'_>, pairings: &[Pairing<'_>]) -> TokenStream {
    let mut warnings = TokenStream::new();
    for (position, recipe) in constructor.fields.iter().enumerate() {
        let is_decimal =
            matches!(recipe.conversion, Conversion::FromStr) && is_integer(recipe.item);
        let mut groups = pairings.iter().filter_map(|pairing| pairing[position]);
        let Some(group) = groups.find(|group| is_decimal && is_hexadecimal(group, recipe)) else {
            continue;
        };
        let has_prefix = group.ascii.contains(b'x') || group.ascii.contains(b'X');
        let message = format!(
            "the group of `{}` is hexadecimal, but is read as decimal; add \
             `#[pattern(radix = 16)]` to the field{}, or `radix = 10` if that is meant",
            recipe.name,
            if has_prefix { " and move the `0x` out of the group" } else { "" },
        );
        warnings.extend(error::undeniable_warning(first_span(recipe.item), &message));
    }
    warnings
}

/// Whether the group can hold each letter from `a` to `f`, in either case, and beside those only
/// digits, a sign, the `x` of a prefix and its list's separator. Neither `\w+` nor `[0-9]+(e[0-9])?`
/// is hexadecimal.
fn is_hexadecimal(group: &FieldGroup, recipe: &FieldRecipe<'_>) -> bool {
    let mut bytes = group.ascii;
    for &byte in recipe.list.iter().flat_map(|list| &list.separator) {
        bytes = bytes.minus(ByteSet::single(byte));
    }
    let has_letter =
        |letter: u8| bytes.contains(letter) || bytes.contains(letter.to_ascii_uppercase());
    let is_in_number =
        |byte: u8| byte.is_ascii_hexdigit() || matches!(byte, b'+' | b'-' | b'x' | b'X');
    (b'a'..=b'f').all(has_letter) && bytes.bytes().all(is_in_number)
}
