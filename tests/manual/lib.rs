//! The pages of the manual whose code uses the `regex` crate too. The library tests the others, and
//! does not depend on `regex`, so that its examples build quickly.

#[cfg(doctest)]
#[doc = include_str!("../../docs/search.md")]
struct Search;
