//! Each instruction set against the portable definition, and UTF-8 validation against `std`.

use kleene_runtime::kernel::long::is_utf8;
use kleene_runtime::vector::{Isa, Portable, Simd, Task};
use kleene_tests::Choices;

/// Every operation on two vectors whose parts are alike, with the results' first and last parts.
#[derive(Clone, Copy)]
struct Operations([u8; 16], [u8; 16]);

impl Task for Operations {
    type Output = (Vec<[u8; 16]>, u32, bool);

    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let (a, b) = (simd.repeat(&self.0), simd.load(&[self.1; 2].concat()));
        let [low, high] = simd.interleave(a, b);
        let results = [
            simd.splat(self.0[0]),
            simd.and(a, b),
            simd.or(a, b),
            simd.xor(a, b),
            simd.and_not(a, b),
            simd.wrapping_add(a, b),
            simd.saturating_sub(a, b),
            simd.shift_left::<3>(a),
            simd.shift_right::<5>(a),
            simd.equal(a, b),
            simd.greater(a, b),
            simd.lookup(a, b),
            simd.select(simd.greater(b, a), a, b),
            low,
            high,
        ];
        let parts = |v| [simd.to_array(v), simd.narrow().to_array(simd.part(v, S::LANES / 16 - 1))];
        let bits = simd.extract_bits(simd.bitmask(a) >> (S::LANES - 16), simd.bitmask(b) & 0xFFFF);
        let counting: Vec<u8> = (1..=32).collect();
        let expected = [&counting[1..S::LANES], &[0]].concat();
        let equal = simd.equal(simd.next_lanes(simd.load(&counting)), simd.load(&expected));
        assert_eq!(simd.bitmask(equal).count_ones() as usize, S::LANES);
        (results.into_iter().flat_map(parts).collect(), bits, simd.any(simd.equal(a, b)))
    }
}

#[test]
fn every_instruction_set_agrees_with_the_portable_one() {
    let choices = &mut Choices::Seed(1);
    for _ in 0..500 {
        let mut bytes = || std::array::from_fn(|_| choices.below(256) as u8);
        let operations = Operations(bytes(), bytes());
        for isa in Isa::available() {
            assert_eq!(isa.run(operations), operations.run(Portable), "{isa:?}");
        }
    }
}

#[test]
fn validation_agrees_with_the_standard_library_at_every_edge() {
    let leads =
        [0x7F, 0x80, 0xBF, 0xC0, 0xC1, 0xC2, 0xDF, 0xE0, 0xE1, 0xED, 0xEF, 0xF0, 0xF1, 0xF4, 0xF5];
    let seconds = [0x7F, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC2];
    for (lead, second) in leads.iter().flat_map(|&a| seconds.iter().map(move |&b| (a, b))) {
        for (len, at) in
            (1..=4).flat_map(|len| (0..8).chain(28..36).chain(60..72).map(move |at| (len, at)))
        {
            for after in [0, 70] {
                let input =
                    [&vec![b'a'; at], &[lead, second, 0x80, 0xBF][..len], &vec![b'a'; after]]
                        .concat();
                for isa in Isa::available() {
                    assert_eq!(
                        is_utf8(isa, &input),
                        std::str::from_utf8(&input).is_ok(),
                        "{input:X?}"
                    );
                }
            }
        }
    }
}
