//! `#[validated]` and `#[derive(Parse)]`. Their compile errors are pinned in `ui/`.

mod arbitrary_values;
mod attributes;
mod backends;
mod bytes;
mod constraints;
mod conversions;
mod errors;
mod flags;
mod grammars;
mod hygiene;
mod interop;
mod items;
mod layouts;
mod lists;
mod oracle;
mod parse;
mod primitives;
mod schemas;
mod serde_fields;
mod validated;
