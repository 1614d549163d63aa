//! Running a property on many tapes.

use crate::Choices;

/// Runs `property` on seeded tapes, and shrinks one that fails. `PROPTEST_CASES` and
/// `PROPTEST_RNG_SEED` ask for more cases or other ones.
#[cfg(feature = "proptest")]
pub fn for_all(cases: u32, property: impl Fn(&mut Choices<'_>)) {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed, TestRunner};

    let mut config = Config { failure_persistence: None, ..Config::default() };
    if std::env::var_os("PROPTEST_CASES").is_none() {
        config.cases = cases;
    }
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(1);
    }
    let result = TestRunner::new(config).run(&prop::collection::vec(any::<u8>(), 0..200), |tape| {
        property(&mut Choices::Tape(&tape));
        Ok(())
    });
    result.unwrap_or_else(|failure| panic!("{failure}"));
}

/// For other processors: it builds sooner, and runs a fifth of the cases, since emulation is slow.
#[cfg(not(feature = "proptest"))]
pub fn for_all(cases: u32, property: impl Fn(&mut Choices<'_>)) {
    let choices = &mut Choices::Seed(1);
    (0..cases / 5).for_each(|_| property(choices));
}
