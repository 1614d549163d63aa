//! `is_match` stops reading once it knows the answer. Most of each haystack here is unreadable, so a
//! search that goes on to the end of its match faults.
#![allow(unsafe_code, reason = "there is no safe way to protect a page")]

use kleene_compiler::HaystackKind;
use kleene_oracle::SearchSubject;
use kleene_search::Engine;

/// A multiple of every page size in use.
const THIRD: usize = 1 << 16;

#[derive(Clone, Copy)]
enum Readable {
    Start,
    End,
}

/// A haystack of `a`s, of which only a third can be read.
fn haystack(readable: Readable) -> &'static [u8] {
    let (protection, flags) =
        (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS);
    // SAFETY: the mapping is new, and is never freed.
    unsafe {
        let start = libc::mmap(std::ptr::null_mut(), 3 * THIRD, protection, flags, -1, 0);
        assert_ne!(start, libc::MAP_FAILED);
        let haystack = std::slice::from_raw_parts_mut(start.cast(), 3 * THIRD);
        haystack.fill(b'a');
        let hidden = match readable {
            Readable::Start => start.byte_add(THIRD),
            Readable::End => start,
        };
        assert_eq!(libc::mprotect(hidden, 2 * THIRD, libc::PROT_NONE), 0);
        haystack
    }
}

fn assert_matches(pattern: &str, engine: Option<Engine>, haystack: &[u8]) {
    for kind in [HaystackKind::Text, HaystackKind::Bytes] {
        let subject = SearchSubject::new(pattern, kind, engine).unwrap();
        assert!(subject.parts.searcher.is_match(haystack, 0), "{pattern}");
    }
}

#[test]
fn is_match_stops_at_the_first_end_of_a_match() {
    let haystack = haystack(Readable::Start);
    for pattern in [".+", ".*", r"\w+", "[a-z]{3,}", "(?s).+", "^a+", "aa.*", "(a|b)+a", "a[^,]*"] {
        assert_matches(pattern, None, haystack);
        assert_matches(pattern, Some(Engine::Nfa), haystack);
    }
}

#[test]
fn is_match_from_the_end_stops_at_the_first_start_of_a_match() {
    let haystack = haystack(Readable::End);
    for pattern in [".+$", r"\w{3,}$", "(a|b)+a$"] {
        assert_matches(pattern, None, haystack);
    }
}
