//! The `defmt` feature, with a logger that keeps the last frame.
//!
//! A frame holds only numbers for the constant parts of a message, so only the rest is checked.

use kleene::{Parse, Status, dfa, validated};

#[validated("[a-z]+", defmt)]
struct Name<'a>(&'a str);

#[derive(Parse)]
#[pattern("(?<level>[0-9]+)")]
struct Setting {
    #[allow(dead_code, reason = "only the error is logged")]
    level: u8,
}

#[derive(Clone, Copy, PartialEq)]
struct Frame {
    bytes: [u8; 128],
    len: usize,
}

const EMPTY: Frame = Frame { bytes: [0; 128], len: 0 };
static mut FRAME: Frame = EMPTY;

#[defmt::global_logger]
struct Logger;

// SAFETY: the program has one thread and no interrupts, so frames cannot overlap.
unsafe impl defmt::Logger for Logger {
    fn acquire() {
        // SAFETY: as above.
        unsafe { FRAME = EMPTY }
    }

    unsafe fn write(bytes: &[u8]) {
        // SAFETY: as above.
        let mut frame = unsafe { FRAME };
        frame.bytes[frame.len..][..bytes.len()].copy_from_slice(bytes);
        frame.len += bytes.len();
        // SAFETY: as above.
        unsafe { FRAME = frame }
    }

    unsafe fn flush() {}
    unsafe fn release() {}
}

defmt::timestamp!("");

fn logged(value: &impl defmt::Format) -> Frame {
    // This is one statement for all values of a type, so their frames differ only if they do.
    defmt::println!("{}", value);
    // SAFETY: the frame is finished, and nothing else runs.
    unsafe { FRAME }
}

fn assert_logs(value: &impl defmt::Format, text: &str) {
    let is_there = logged(value).bytes.windows(text.len()).any(|part| part == text.as_bytes());
    assert!(is_there, "the frame lacks {text:?}");
}

pub fn values_are_logged_with_their_text() {
    assert_logs(&Name::new("ada").unwrap(), "ada");
    assert_logs(&Name::new("ad4").err().unwrap(), "at byte 2, found '4'");
    assert_logs(&Setting::parse("x").err().unwrap(), "expected [0-9] at byte 0");
    assert_logs(&Setting::parse("300").err().unwrap(), "level");

    let [matched, partial, dead] =
        [Status::Match, Status::Partial, Status::Dead].map(|it| logged(&it));
    assert!(matched != partial && partial != dead && dead != matched);
    let mut run = dfa!("abc").run(b"ab");
    assert!(logged(&run.next()) != logged(&run.next()));
}
