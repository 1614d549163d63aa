//! The attribute and the derive, which make types from patterns.
//!
//! | Stage | `#[validated]` | `#[derive(Parse)]` |
//! |---|---|---|
//! | driver | `validated` | `parse` |
//! | parse | `configuration` | `layout`, `conversion` |
//! | validate | `seal`, `derives` | `fields`, `examples`, `primitives` |
//! | expand | `newtype`, `serde`, `schemars`, `arbitrary` | `signature`, `values` |
//!
//! Both read the item with `inspect`, and write their impls with `impls` and `crate_path`.

mod arbitrary;
mod configuration;
mod conversion;
pub mod crate_path;
mod derives;
mod examples;
mod fields;
pub mod impls;
pub mod inspect;
mod layout;
mod newtype;
pub mod parse;
mod primitives;
mod schemars;
mod seal;
mod serde;
mod signature;
pub mod validated;
mod values;
