//! The scanner for a run, with each form of set, at every length and from every place.

use kleene_kernels::run::{AsciiTable, ByteRanges, ByteTest, long_run_end, run_end, skip_run};
use kleene_kernels::vector::VectorSetting;

/// `is_member` says in plain terms what `test` should.
fn check(test: impl ByteTest, is_member: fn(u8) -> bool) {
    let (members, others): (Vec<u8>, Vec<u8>) = (0..=u8::MAX).partition(|&byte| is_member(byte));
    assert!((0..=u8::MAX).all(|byte| test.contains(byte) == is_member(byte)));
    for len in (0..70).chain([143, 144, 145, 161, 300]) {
        for end in (0..=len).filter(|end| len < 70 || end % 16 < 2 || *end + 2 > len) {
            let mut input: Vec<u8> = members.iter().copied().cycle().skip(len).take(len).collect();
            if let Some(byte) = input.get_mut(end) {
                *byte = others[(len + end) % others.len()];
            }
            for at in [0, end / 2, end] {
                assert_eq!(run_end(&input, at, test), end, "{input:?} from {at}");
                assert_eq!(long_run_end(&input, at, test), end, "{input:?} from {at}");
                assert!((at..=end).contains(&skip_run(&input, at, test)));
            }
        }
    }
}

#[test]
fn a_run_ends_at_the_first_byte_outside_its_set() {
    let letters = [(b'A', b'Z'), (b'_', b'_'), (0x80, 0xFF)];
    // Bit 3 of the entries 0 to 9.
    let digits = &std::array::from_fn(|low| u8::from(low < 10) << 3);
    for setting in VectorSetting::all() {
        setting.apply(|| {
            check(ByteRanges::Inside(&letters), |b| matches!(b, b'A'..=b'Z' | b'_' | 0x80..));
            check(ByteRanges::Outside(&[(0, 0x1F)]), |b| b > 0x1F);
            check([b'"', b'\\', 0, 0], |b| !matches!(b, b'"' | b'\\' | 0));
            check([b',', b',', b',', 0x80], |b| b != b',' && b.is_ascii());
            check(AsciiTable { nibbles: digits, past_ascii: 0 }, |b| b.is_ascii_digit());
            check(
                AsciiTable { nibbles: digits, past_ascii: 0x80 },
                |b| matches!(b, b'0'..=b'9' | 0x80..),
            );
        });
    }
}
