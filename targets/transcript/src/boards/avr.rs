//! An ATmega1284P under simavr.

const STATUS: *const u8 = 0xC0 as _;
const CONTROL: *mut u8 = 0xC1 as _;
const DATA: *mut u8 = 0xC6 as _;

/// In `STATUS`.
const HAS_ROOM: u8 = 1 << 5;
/// In `CONTROL`.
const TRANSMITS: u8 = 1 << 3;

unsafe extern "C" {
    /// From `avr.s`, since inline assembly is not stable on this processor.
    pub safe fn stop() -> !;
}

pub fn send(byte: u8) {
    // SAFETY: these are the registers of the first serial port, which nothing else uses.
    unsafe {
        CONTROL.write_volatile(TRANSMITS);
        while STATUS.read_volatile() & HAS_ROOM == 0 {}
        DATA.write_volatile(byte);
    }
}
