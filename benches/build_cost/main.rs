//! Build cost: of a pattern, of large patterns, and of the library itself.
//!
//! It builds scratch crates, offline, under the target directory.

mod caps;
mod cold;
mod limits;
mod measure;
mod patterns;
mod scratch;
mod sources;

fn main() {
    caps::wrap_rustc_if_asked();
    let Some(options) = kleene_bench::Options::from_args() else { return };
    patterns::report(&options);
    limits::report(&options);
    cold::report(&options);
}
