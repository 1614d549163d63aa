//! `#[validated]` and `#[derive(Parse)]`. Their compile errors are pinned in `ui/`.

mod hygiene;
mod interop;
mod oracle;
mod parse;
mod validated;
