//! Checking that nothing about a validated struct lets an unchecked value in.
//!
//! A macro knows a derive only by its name, so this is a list of well-known ones. An unknown derive
//! is let through, since most are harmless and a false warning cannot be mended by the user.

use proc_macro2::{Ident, TokenStream};
use syn::ext::IdentExt;
use syn::punctuated::Punctuated;
use syn::{DeriveInput, Field, Path, Result, Token, Visibility};

use super::inspect::{ends_with, lists};
use crate::error;

/// Derives that build a value from its field, or give mutable access to the field.
#[rustfmt::skip]
const UNSEALING_DERIVES: &[&str] = &[
    // Mutable access.
    "AsMut", "BorrowMut", "DerefMut", "IndexMut", "MutGetters", "Reflect", "Setters", "Zeroize",
    // Constructors and conversions.
    "Builder", "Constructor", "Default", "From", "FromStr", "Parse", "SmartDefault", "TypedBuilder",
    "new",
    // Operators.
    "Add", "AddAssign", "Mul", "MulAssign", "Not", "Product", "Sub", "SubAssign", "Sum",
    // Decoders.
    "BorrowDecode", "BorshDeserialize", "DeJson", "Decode", "DeriveValueType", "Deserialize",
    "DieselNewType", "FromPyObject", "FromRow", "FromSql", "Readable",
    // Values from raw or random bytes.
    "AnyBitPattern", "Dummy", "FromBytes", "FromZeros", "Pod", "Zeroable",
];

/// One name in a `#[derive(..)]`.
struct Derived {
    ident: Ident,
    /// Without `r#`.
    name: String,
    /// Whether it is in a plain `derive`, and is not a raw identifier.
    is_plainly_written: bool,
}

/// Refuses a field that code outside the struct's module could set.
pub fn check_private(field: &Field) -> Result<()> {
    match &field.vis {
        Visibility::Inherited => Ok(()),
        Visibility::Restricted(restricted) if restricted.path.is_ident("self") => Ok(()),
        visible => {
            let help = "make it private; `as_str` and `into_inner` read it";
            Err(error::at(visible, "a visible field lets unchecked values in", help))
        }
    }
}

/// Refuses a plain derive of `Default` or `Deserialize` that skips the check. For the other derives
/// that do, it gives warnings: programs that have them must go on building.
pub fn check_derives(item: &DeriveInput, accepts_empty: bool) -> Result<TokenStream> {
    let is_silenced = item.attrs.iter().any(|attribute| lists(attribute, "allow", "deprecated"));
    let mut warnings = TokenStream::new();
    for Derived { ident, name, is_plainly_written } in derives(item) {
        let help = match name.as_str() {
            "Default" if accepts_empty => continue,
            "Default" => "the empty text does not match; implement `Default` through `new`",
            "Deserialize" if deserializes_by_conversion(item) => continue,
            "Deserialize" => "remove it, and add `serde` to the arguments of `validated`",
            "Arbitrary" => "remove it, and add `arbitrary` to the arguments of `validated`",
            name if UNSEALING_DERIVES.contains(&name) => {
                "remove it and go through `new`, or put `#[allow(deprecated)]` on the struct"
            }
            _ => continue,
        };
        let cause = format!("deriving `{name}` lets unchecked values in");
        if is_plainly_written && matches!(name.as_str(), "Default" | "Deserialize") {
            return Err(error::at(ident, &cause, help));
        }
        if !is_silenced {
            warnings.extend(error::warning(ident.span(), &format!("{cause}; {help}")));
        }
    }
    Ok(warnings)
}

/// Whether the item has a derive of this name.
pub fn has_derive(item: &DeriveInput, name: &str) -> bool {
    derives(item).iter().any(|derived| derived.name == name)
}

/// Whether serde's derive is told to read another type and convert it, and so never sets the field.
fn deserializes_by_conversion(item: &DeriveInput) -> bool {
    item.attrs
        .iter()
        .any(|attribute| lists(attribute, "serde", "try_from") || lists(attribute, "serde", "from"))
}

fn derives(item: &DeriveInput) -> Vec<Derived> {
    let mut derives = Vec::new();
    for attribute in item.attrs.iter().filter(|attribute| ends_with(attribute.path(), "derive")) {
        // rustc reports a list that is malformed.
        let paths = attribute.parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated);
        for path in paths.unwrap_or_default() {
            let Some(last) = path.segments.last() else { continue };
            let name = last.ident.unraw().to_string();
            let is_plainly_written = attribute.path().is_ident("derive") && last.ident == name;
            derives.push(Derived { ident: last.ident.clone(), name, is_plainly_written });
        }
    }
    derives
}
