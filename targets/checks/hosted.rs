//! Runs the checks under an operating system, which can unmap pages. `targets/run` names what the
//! emulated processor must be taken for.

#[path = "../../tests/oracle/automata/guarded.rs"]
mod guarded;

use guarded::Guarded;
use kleene_kernels::generated::{
    CHAR_MASK_GROUPS, Isa, MaskProgram, Reading, TextCodes, accepts_by_char_masks,
};
use kleene_runtime::generated::Validity;

fn expected(variable: &str) -> String {
    std::env::var(variable).expect("`targets/run` sets it")
}

#[test]
fn detection_finds_the_expected_vectors() {
    let vectors = expected("KLEENE_VECTORS");
    // The first call asks the processor, and the second remembers.
    for _ in 0..2 {
        assert_eq!(format!("{:?}", Isa::detect()), format!("Isa({vectors})"));
    }
}

#[test]
fn detection_allows_pext_only_where_it_is_fast() {
    const EMPTY: MaskProgram<'static> = MaskProgram {
        data: &[],
        test_counts: [0; 4],
        starts: [0; 3],
        first_set: 0,
        slot_count: 0,
        reading: Reading::Chars,
        text: TextCodes { classes: None, idempotent: 0 },
        pages: &[0; 16 * CHAR_MASK_GROUPS],
    };
    // The empty program rejects the input, so a match means that the kernel refused to run.
    let next = |_: &[u8], _| true;
    let refused =
        accepts_by_char_masks(Isa::detect(), b"a", Validity::Valid, || &EMPTY, |_| (), next);
    assert_eq!(!refused, expected("KLEENE_PEXT") == "pext");
}

#[test]
fn emitted_code_passes_the_checks() {
    checks::run();
}

#[test]
fn guard_pages_are_not_touched_by_emitted_code() {
    let mut memory = Guarded::new();
    checks::run_on_copies(&mut |input, check| memory.at_both_ends(input, check));
}

/// Shows whether the guard-page tests can see a masked load that strays. Only an emulator that lets
/// masked-out lanes fault can, and then this test dies of SIGSEGV.
#[cfg(target_arch = "x86_64")]
#[test]
#[ignore = "it is meant to crash"]
fn canary() {
    use std::arch::x86_64::{_mm_maskload_ps, _mm_setr_epi32};
    use std::hint::black_box;

    assert!(is_x86_feature_detected!("avx"));
    let last_lane = Guarded::new().0[Guarded::LEN - 4..].as_ptr();
    // SAFETY: the processor has AVX, and the one lane that the mask selects is mapped.
    black_box(unsafe { _mm_maskload_ps(last_lane.cast(), black_box(_mm_setr_epi32(-1, 0, 0, 0))) });
}
