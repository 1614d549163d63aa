//! `#[validated]` and `#[derive(Parse)]`. Their compile errors are pinned in `ui/`.

mod hygiene;
mod interop;
mod items;
mod oracle;
mod parse;
mod validated;
