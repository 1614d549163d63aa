//! A static library without `std` or an allocator. It links only if nothing has asked for `alloc`.
#![no_std]

#[kleene::validated("[a-z]+")]
struct Word<'a>(&'a str);

#[no_mangle]
pub extern "C" fn check() -> bool {
    Word::new("a").is_ok() && kleene::regex!("(a)b").captures("ab").is_some()
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}
