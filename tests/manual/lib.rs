//! The page of the manual whose code uses other regex crates too. The library tests the others, and
//! does not depend on those crates, so that its examples build quickly.

#[cfg(doctest)]
#[doc = include_str!("../../docs/moving-over.md")]
struct MovingOver;
