//! The part of the test suite that depends on the processor.

#[path = "../../tests/suite/filters.rs"]
mod filters;
#[path = "../../tests/suite/guard_pages.rs"]
mod guard_pages;
#[path = "../../tests/suite/kernels.rs"]
mod kernels;
#[path = "../../tests/suite/vectors.rs"]
mod vectors;

/// Stands in for the suite's, which would bring `proptest` with it. Emulation is slow, so it runs a
/// fifth of the cases.
mod properties {
    use kleene_tests::Choices;

    pub fn for_all(cases: u32, property: impl Fn(&mut Choices<'_>)) {
        let choices = &mut Choices::Seed(1);
        (0..cases / 5).for_each(|_| property(choices));
    }
}

#[test]
fn the_vectors_are_neon() {
    assert_eq!(format!("{:?}", kleene_runtime::vector::Isa::detect()), "Isa(Neon)");
}

#[test]
fn emitted_code_passes_the_checks() {
    checks::run();
}
