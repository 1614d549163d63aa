//! Each instruction set against the portable definition, and UTF-8 validation against `std`.

use kleene_kernels::text::is_utf8;
use kleene_kernels::vector::{Isa, Portable, Task};
use kleene_oracle::{Choices, Operations};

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
