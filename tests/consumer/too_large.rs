//! Patterns that do not fit without an allocator. All but the last are errors.
#![no_std]

pub static SEARCH: &kleene::Regex = kleene::regex!("(?s)(.*)e(.{5000})x");

pub static SET: &kleene::RegexSet = kleene::regex_set!["a", "(?s)e.{5000}x", engine = nfa];

#[derive(kleene::Parse)]
#[pattern("(?s)(.*)(.{5000})y*")]
pub struct Fields<'a>(pub &'a str, pub &'a str);

pub static GROUPS: &kleene::Regex =
    kleene::regex!("(?&nine)(?&nine)(?&nine)(?&nine)(?&nine)(?&nine)(?&nine)(?&nine)", nine = "(?&three)(?&three)(?&three)", three = "(a+)?,(a+)?,(a+)?,");

pub static RAISED: &kleene::Regex = kleene::regex!("(?s)(.*)e(.{5000})x", stack_limit = 400_000);

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}
