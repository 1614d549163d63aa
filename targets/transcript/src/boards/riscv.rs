//! QEMU's `virt` board.

const SERIAL: *mut u8 = 0x1000_0000 as _;
/// Writing `POWER_OFF` here ends the emulation.
const POWER: *mut u32 = 0x10_0000 as _;
const POWER_OFF: u32 = 0x5555;

core::arch::global_asm!(".section .start, \"ax\"", "la sp, STACK_TOP", "tail main");

pub fn send(byte: u8) {
    // SAFETY: this is the serial port's register, and QEMU takes a byte at any time.
    unsafe { SERIAL.write_volatile(byte) }
}

pub fn stop() -> ! {
    loop {
        // SAFETY: this is a device's register.
        unsafe { POWER.write_volatile(POWER_OFF) }
    }
}
