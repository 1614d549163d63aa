//! `#[validated]` and `#[derive(Parse)]`. Their compile errors are pinned in `ui/`.

mod attributes;
mod hygiene;
mod interop;
mod items;
mod oracle;
mod parse;
mod serde_fields;
mod validated;
