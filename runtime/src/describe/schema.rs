//! The keywords of JSON Schema that describe a string.

/// A string must meet all of these. The default takes every string.
#[derive(Clone, Copy, Debug, Default)]
pub struct StringSchema<'a> {
    /// A JavaScript regex, which a validator searches for.
    pub pattern: Option<&'a str>,
    /// The two lengths count characters.
    pub min_length: Option<u32>,
    pub max_length: Option<u32>,
    pub not: Option<&'a Self>,
    /// An empty list stands for a keyword that is left out.
    pub all_of: &'a [Self],
    pub any_of: &'a [Self],
}
