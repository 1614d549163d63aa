//! Prints the transcript, on the host or on a board.

#![cfg_attr(target_os = "none", no_std, no_main)]

#[cfg_attr(target_arch = "avr", path = "boards/avr.rs")]
#[cfg_attr(target_arch = "riscv32", path = "boards/riscv.rs")]
#[cfg(target_os = "none")]
mod board;
#[cfg(target_arch = "riscv32")]
mod logging;

#[cfg(not(target_os = "none"))]
fn main() {
    transcript::write(&mut |text| print!("{text}"));
}

#[cfg(target_os = "none")]
mod firmware {
    use crate::board;

    fn send(text: &str) {
        text.bytes().for_each(board::send);
    }

    #[unsafe(no_mangle)]
    extern "C" fn main() -> ! {
        #[cfg(target_arch = "riscv32")]
        crate::logging::values_are_logged_with_their_text();
        transcript::write(&mut send);
        board::stop()
    }

    #[panic_handler]
    fn panic(info: &core::panic::PanicInfo<'_>) -> ! {
        send("panic in ");
        send(info.location().map_or("", |location| location.file()));
        send("\n");
        board::stop()
    }
}
