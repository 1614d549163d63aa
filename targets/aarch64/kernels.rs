//! The part of the test suite that depends on the processor.

#[path = "../../tests/oracle/automata/guard_pages.rs"]
mod guard_pages;
#[path = "../../tests/oracle/automata/kernels.rs"]
mod kernels;
#[path = "../../tests/oracle/automata/prefilters.rs"]
mod prefilters;
#[path = "../../tests/oracle/automata/vectors.rs"]
mod vectors;

#[test]
fn the_vectors_are_neon() {
    assert!(kleene_runtime::vector::Isa::detect().has_lookup());
}

#[test]
fn emitted_code_passes_the_checks() {
    checks::run();
}
