//! The code that `regex!` emits, with a pattern for each prefilter.
//!
//! A match is planted among near misses, at every place around the blocks that a prefilter reads.

use kleene::{Regex, bytes, regex};

use crate::Placer;

/// A regex, a match, and padding that holds none. `tests/oracle/automata/prefilters.rs` pins
/// their prefilters.
static CASES: &[(&Regex, &str, &str)] = &[
    // Probes: bytes, ranges and folded case.
    (regex!("Sherlock Holmes"), "Sherlock Holmes", "Sherlock Holmez "),
    (regex!("x"), "x", "y"),
    (regex!("[0-9]{2}:[0-9]{2}"), "12:30", "1:23 "),
    (regex!("(?i-u)quiz"), "QuIz", "quit "),
    // A head.
    (regex!("[a-z]+ing"), "sing", "ing in "),
    // Teddy.
    (regex!("cat|dog|bird|horse|fish"), "horse", "cog hors "),
    // A run as a prefilter.
    (regex!("[a-z]{15}[a-z']"), "abcdefghijklmnop", "abcdefghijklmno "),
    // Runs as the whole search.
    (regex!("[0-9]+"), "123", "abc"),
    (regex!(r"\pL{2,3}"), "éaя", "a —"),
    (regex!(r"\b\w{3,}\b"), "слово", "да "),
    (regex!(r"\b[A-Z]{2,4}\b"), "ABC", "ABCDE aAB "),
    // A prefilter before the NFA, and a loop that is skipped.
    (regex!("cat|dog|bird|horse|fish", engine = nfa), "fish", "fis dig "),
    (regex!("<[^>]*>"), "<a tag that is longer than two vectors are>", "> "),
];

pub fn prefilters_find_a_match_at_every_place() {
    let buffer = &mut [0; 400];
    for &(regex, word, padding) in CASES {
        for (before, after) in (1..140).flat_map(|before| [1, 2, 90].map(|after| (before, after))) {
            let (start, end) = (before, before + word.len());
            let haystack = &mut buffer[before % 16..][..end + after];
            pad(haystack, padding);
            assert!(!regex.is_match(text(haystack)), "{regex} in {:?}", text(haystack));
            pad(&mut haystack[..start], padding);
            haystack[start..end].copy_from_slice(word.as_bytes());
            pad(&mut haystack[end..], padding);
            let haystack = text(haystack);
            let found = regex.find_iter(haystack).map(|found| found.range());
            assert!(found.eq(Some(start..end)), "{regex} in {haystack:?}");
            assert!(regex.is_match(haystack), "{regex} in {haystack:?}");
        }
    }
}

/// Searches that have no prefilter, or that go on to find groups.
static OTHER_CASES: &[(&Regex, &str, &str)] = &[
    (regex!(r"^[a-z ]+@[a-z]+\.[a-z]+$"), "ada@example.org", "abc"),
    (regex!(r"[a-z]+\.rs$"), "main.rs", "a.r "),
    (regex!(r"(\w+)=([0-9]+)?;"), "ключ=12;", "a= "),
];

pub fn searches_are_right_on_copies(place: &mut Placer<'_>) {
    let buffer = &mut [0; 450];
    for &(regex, word, padding) in CASES.iter().chain(OTHER_CASES) {
        // The longer ones are enough for a skipper.
        for before in (0..140).chain((320..390).step_by(3)) {
            let haystack = &mut buffer[..before + word.len()];
            pad(&mut haystack[..before], padding);
            haystack[before..].copy_from_slice(word.as_bytes());
            place(&haystack[..before], &|copy| assert_finds(regex, text(copy), None));
            place(haystack, &|copy| assert_finds(regex, text(copy), Some(copy.len())));
        }
    }
}

/// Asserts that the only match ends at `end`, or that there is none.
fn assert_finds(regex: &Regex, haystack: &str, end: Option<usize>) {
    assert_eq!(regex.is_match(haystack), end.is_some(), "{regex} in {haystack:?}");
    let ends = regex.find_iter(haystack).map(|found| found.end());
    assert!(ends.eq(end), "{regex} in {haystack:?}");
    let groups = regex.captures(haystack);
    assert_eq!(groups.map(|groups| groups.get_match().end()), end, "{regex} in {haystack:?}");
}

/// Whole copies of `padding`, between spaces.
fn pad(bytes: &mut [u8], padding: &str) {
    bytes.fill(b' ');
    if let [_, inner @ .., _] = bytes {
        let copies = inner.chunks_exact_mut(padding.len());
        copies.for_each(|copy| copy.copy_from_slice(padding.as_bytes()));
    }
}

fn text(bytes: &[u8]) -> &str {
    core::str::from_utf8(bytes).unwrap()
}

/// These have more tags than `Captures` holds. On wasm there is no `alloc`, so the later ones are
/// found again on demand.
pub fn many_groups_need_no_allocator() {
    static REGEXES: [&bytes::Regex; 2] = [
        bytes::regex!("(?&six)(?&six)(?&six)(?&six)", six = "(a+)?,(a+)?,(a+)?,(a+)?,(a+)?,(a+)?,"),
        bytes::regex!(
            "(?&six)(?&six)(?&six)(?&six)",
            six = "(a+)?,(a+)?,(a+)?,(a+)?,(a+)?,(a+)?,",
            engine = nfa,
            // With 64-bit words, the slots of 24 groups need more than the default.
            stack_limit = 20_000
        ),
    ];
    let haystack = b"-a,aa,,a,aaa,a,,,aa,a,a,aaaa,a,,aa,a,aaa,,a,aa,aaaaa,,a,aaa,-";
    for regex in REGEXES {
        let (groups, mut start) = (regex.captures(haystack).unwrap(), 1);
        assert_eq!(groups.len(), 25);
        for (group, field) in groups.iter().skip(1).zip(haystack[1..].split(|&byte| byte == b',')) {
            let expected = Some(start..start + field.len()).filter(|range| !range.is_empty());
            assert_eq!(group.map(|group| group.range()), expected, "{:?}", regex.engine());
            start += field.len() + 1;
        }
    }
}

/// Locations have no haystack in which to find a later tag again, so with no allocator they need more room.
pub fn locations_keep_every_group() {
    let regex = bytes::regex!(concat!(
        "(a+)?((b+)c+(b+)c+(b+)c+(b+)c+(b+)c+(b+)c+(b+)c+(b+)c+(b+)c+(b+)c+(b+)c+(b+)c+(b+)c+",
        "((b+)c+(b+)c+(b+)c+(b+)d)e+)f+",
    ));
    let haystack = b"-abcbcbcbcbcbcbcbcbcbcbcbcbcbcbcbcbdef";
    let groups = regex.captures(haystack).unwrap();
    let mut locations = regex.capture_locations();
    regex.captures_read(&mut locations, haystack).unwrap();
    for (index, group) in groups.iter().enumerate() {
        let span = group.map(|group| (group.start(), group.end()));
        assert!(span.is_some() && locations.get(index) == span, "group {index}");
    }
}

/// With an allocator, the matches of so many patterns would be on the heap.
pub fn a_large_set_reports_its_matches() {
    macro_rules! times_four {
        ([] $($pattern:expr),*) => { bytes::regex_set![$($pattern,)* "z"] };
        ([$_:tt $($more:tt)*] $($pattern:expr),*) => {
            times_four!([$($more)*] $(concat!($pattern, "a"), concat!($pattern, "b"),
                concat!($pattern, "c"), concat!($pattern, "d")),*)
        };
    }
    let set = times_four!([4 16 64 256] "-");
    assert!(set.len() == 257 && set.matches(b"z -dddd -aaab").iter().eq([1, 255, 256]));
}
