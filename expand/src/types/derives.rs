//! The derives on a validated struct, and which of them build or change a value.
//!
//! A macro knows a derive only by its name, so this is a list of well-known ones. An unknown derive
//! is let through, since most are harmless.

use proc_macro2::Ident;
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, DeriveInput, Path};

use super::inspect::{ends_with, lists};
use crate::input::{peel, split};

/// Derives that build a value from its field, or give mutable access to the field.
#[rustfmt::skip]
const UNSEALING: &[&str] = &[
    // Mutable access.
    "AsMut", "BorrowMut", "DerefMut", "IndexMut", "MutGetters", "Reflect", "Setters", "WithSetters",
    "Zeroize",
    // Constructors and conversions.
    "Builder", "Constructor", "Default", "From", "FromReflect", "FromStr", "Parse", "RefCast",
    "SmartDefault", "TransparentWrapper", "TypedBuilder", "new",
    // Operators.
    "Add", "AddAssign", "Mul", "MulAssign", "Not", "Product", "Sub", "SubAssign", "Sum",
    // Decoders of formats.
    "BinRead", "DeBin", "DeJson", "DeRon", "DekuRead", "Facet", "FromForm", "FromPyObject",
    "Message", "NewType", "Readable", "SchemaRead",
    // Decoders of database values. Diesel's `FromSqlRow` only calls the user's `FromSql`.
    "DeriveValueType", "DieselNewType", "FromQueryResult", "FromRedisValue", "FromRow", "FromSql",
    "Queryable", "QueryableByName",
    // Values from raw or random bytes.
    "AnyBitPattern", "Arbitrary", "Dummy", "FromBytes", "FromZeroes", "FromZeros", "Pod",
    "TryFromBytes", "Zeroable",
];

/// The ends of the names of other decoders, such as `BorshDeserialize` and `BorrowDecode`.
const UNSEALING_ENDINGS: &[&str] = &["Decodable", "Decode", "Deserialize"];

/// `derive`, and the attributes of crates that derive the standard traits in its place.
const DERIVING_ATTRIBUTES: &[&str] = &["derive", "derivative", "derive_where", "educe"];

/// One name in a `#[derive(..)]`.
pub struct Derived {
    pub ident: Ident,
    /// Without `r#`.
    pub name: String,
    /// The names before it in its path, without `r#`.
    modules: Vec<String>,
}

/// Those below the `validated` attribute. rustc has already resolved each `cfg_attr`.
pub fn derives(item: &DeriveInput) -> Vec<Derived> {
    let is_deriving = |attribute: &&Attribute| {
        DERIVING_ATTRIBUTES.iter().any(|name| ends_with(attribute.path(), name))
    };
    let lists = item.attrs.iter().filter(is_deriving).filter_map(|it| it.meta.require_list().ok());
    // rustc reports a list that is malformed.
    let members = lists.flat_map(|list| split(&list.tokens, ',').unwrap_or_default());
    members.filter_map(|member| Derived::parse.parse2(peel(member)).ok().flatten()).collect()
}

/// Whether the item has a derive of this name.
pub fn has_derive(item: &DeriveInput, name: &str) -> bool {
    derives(item).iter().any(|derived| derived.name == name)
}

impl Derived {
    /// Reads a path, and passes over any arguments after it.
    fn parse(input: ParseStream<'_>) -> syn::Result<Option<Self>> {
        let path = Path::parse_mod_style(input)?;
        input.parse::<proc_macro2::TokenStream>()?;
        let mut modules: Vec<_> =
            path.segments.iter().map(|it| it.ident.unraw().to_string()).collect();
        let last = path.segments.last().zip(modules.pop());
        Ok(last.map(|(last, name)| Self { ident: last.ident.clone(), name, modules }))
    }

    fn is_from(&self, library: &str) -> bool {
        self.modules.iter().any(|module| module.starts_with(library))
    }

    /// Whether it may be serde's `Deserialize`, and not, say, that of rkyv.
    pub fn is_serde_deserialize(&self) -> bool {
        self.name == "Deserialize" && !["rkyv", "miniserde"].iter().any(|it| self.is_from(it))
    }

    /// Whether it is sqlx's `Type`, which derives `Decode` too. Other crates have a harmless `Type`.
    pub fn is_sqlx_type(&self, item: &DeriveInput) -> bool {
        let has_sqlx_attribute = || item.attrs.iter().any(|it| it.path().is_ident("sqlx"));
        self.name == "Type"
            && (self.is_from("sqlx") || self.modules.is_empty() && has_sqlx_attribute())
    }

    /// Whether the impl that it writes sets the field, or lets others set it.
    pub fn sets_field(&self, item: &DeriveInput) -> bool {
        if self.is_serde_deserialize() {
            let converts = |it| lists(it, "serde", "try_from") || lists(it, "serde", "from");
            return !item.attrs.iter().any(converts);
        }
        self.is_sqlx_type(item)
            || UNSEALING.contains(&self.name.as_str())
            || UNSEALING_ENDINGS.iter().any(|ending| self.name.ends_with(ending))
    }
}
