//! The part of the test suite that depends on the processor.

#[path = "../../tests/suite/guard_pages.rs"]
mod guard_pages;
#[path = "../../tests/suite/kernels.rs"]
mod kernels;
#[path = "../../tests/suite/vectors.rs"]
mod vectors;

#[test]
fn the_vectors_are_neon() {
    assert_eq!(format!("{:?}", kleene_runtime::vector::Isa::detect()), "Isa(Neon)");
}

#[test]
fn emitted_code_passes_the_checks() {
    checks::run();
}
