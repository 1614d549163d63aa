//! The least firmware that can measure a matcher under QEMU.
//!
//! It calls `matcher` on each input that QEMU loaded, and prints the answer and the stack used. It
//! calls nothing else, so it cannot hide the cost of a routine that a matcher needs, and every
//! instruction outside `reset` is the matcher's.

#![no_std]

use core::arch::asm;

unsafe extern "C" {
    /// Each input after its length in one byte, and then `END`.
    static INPUTS: [u8; 1 << 16];
}

const END: u8 = 0xFF;
const PAINT: u32 = 0xC5AC_CE55;
const PAINTED_WORDS: usize = 512;

/// Defines the firmware around an expression of type `fn(&[u8]) -> bool`.
#[macro_export]
macro_rules! firmware {
    ($matcher:expr) => {
        #[inline(never)]
        fn matcher(input: &[u8]) -> bool {
            ($matcher)(input)
        }

        #[unsafe(no_mangle)]
        extern "C" fn reset() -> ! {
            $crate::run(core::hint::black_box(matcher))
        }
    };
}

/// For matchers that take a `str`, without the cost of checking it.
#[inline(always)]
pub fn text(input: &[u8]) -> &str {
    // SAFETY: the inputs are written from `str`s.
    unsafe { core::str::from_utf8_unchecked(input) }
}

/// Prints a line for each input: `+` or `-`, and a `.` for each word of stack.
#[inline(always)]
pub fn run(matcher: fn(&[u8]) -> bool) -> ! {
    // SAFETY: the linker script puts this in flash, which nothing writes.
    let mut inputs = unsafe { INPUTS.as_slice() };
    while let Some((len, rest)) = inputs.split_first().filter(|(len, _)| **len != END) {
        let Some((input, rest)) = rest.split_at_checked(usize::from(*len)) else { break };
        inputs = rest;
        let top: *mut u32;
        // SAFETY: the words below the stack pointer are RAM that nothing uses, as there are no
        // statics and no interrupts.
        let (answer, words) = unsafe {
            asm!("mov {}, sp", out(reg) top);
            let mut depth = 0;
            while depth < PAINTED_WORDS {
                depth += 1;
                top.sub(depth).write_volatile(PAINT);
            }
            let answer = matcher(input);
            while depth > 0 && top.sub(depth).read_volatile() == PAINT {
                depth -= 1;
            }
            (answer, depth)
        };
        if words == PAINTED_WORDS {
            exit(false);
        }
        print(if answer { b'+' } else { b'-' });
        let mut left = words;
        while left > 0 {
            print(b'.');
            left -= 1;
        }
        print(b'\n');
    }
    exit(true)
}

#[inline(always)]
fn print(byte: u8) {
    const SYS_WRITEC: usize = 3;
    // SAFETY: this semihosting call reads one byte.
    unsafe { asm!("bkpt 0xAB", inout("r0") SYS_WRITEC => _, in("r1") &raw const byte) }
}

#[inline(always)]
fn exit(success: bool) -> ! {
    const SYS_EXIT: usize = 0x18;
    let reason: usize = if success { 0x2_0026 } else { 0x2_0023 };
    // SAFETY: this semihosting call stops the machine.
    unsafe { asm!("bkpt 0xAB", in("r0") SYS_EXIT, in("r1") reason, options(noreturn)) }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    exit(false)
}
