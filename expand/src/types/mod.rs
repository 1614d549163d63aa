//! The attribute and the derive, which make types from patterns.
//!
//! | Stage | `#[validated]` | `#[derive(Parse)]` |
//! |---|---|---|
//! | driver | `validated` | `parse` |
//! | parse | `configuration` | `layout` |
//! | validate | `seal` | `fields` |
//! | expand | `newtype`, `serde` | `parse` |
//!
//! Both read the item with `inspect`, and write their impls with `impls` and `crate_path`.

mod configuration;
pub mod crate_path;
mod fields;
mod impls;
mod inspect;
mod layout;
mod newtype;
pub mod parse;
mod seal;
mod serde;
pub mod validated;
