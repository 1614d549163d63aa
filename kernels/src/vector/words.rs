//! Arithmetic on masks that are several words long.

/// `a + b + carry`, and whether that overflows. On x86-64 a row of these becomes a row of `adc`s.
#[inline(always)]
pub fn carrying_add(a: u64, b: u64, carry: bool) -> (u64, bool) {
    #[cfg(target_arch = "x86_64")]
    {
        let mut sum = 0;
        #[allow(unused_unsafe, reason = "later compilers know that this is safe")]
        // SAFETY: every x86-64 processor has this instruction.
        let carry = unsafe { core::arch::x86_64::_addcarry_u64(carry.into(), a, b, &mut sum) };
        (sum, carry != 0)
    }
    #[cfg(not(target_arch = "x86_64"))]
    {
        let (sum, first_overflow) = a.overflowing_add(b);
        let (sum, second_overflow) = sum.overflowing_add(carry.into());
        (sum, first_overflow | second_overflow)
    }
}

/// Makes `word` be in a general register at this point.
///
/// The optimiser likes to keep neighbouring words in one vector. Vectors have no addition with a
/// carry, so it would then move them out and in again for each, which takes longer than the work.
#[inline(always)]
pub fn keep_scalar(word: &mut u64) {
    #[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri)))]
    // SAFETY: this is only a comment, so it does nothing.
    unsafe {
        core::arch::asm!(
            "/* {0} */",
            inout(reg) * word,
            options(pure, nomem, nostack, preserves_flags)
        );
    }
    let _ = word;
}
