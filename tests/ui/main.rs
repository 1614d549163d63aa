//! The compile errors, word for word. `TRYBUILD=overwrite` rewrites the expected ones.

#[test]
fn bad_input_gets_one_clear_error() {
    trybuild::TestCases::new().compile_fail("cases/*.rs");
}
