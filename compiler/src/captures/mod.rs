//! Groups.

pub(crate) mod code;
pub(crate) mod layout;
pub mod straight;
pub(crate) mod tagged;
pub(crate) mod variants;
