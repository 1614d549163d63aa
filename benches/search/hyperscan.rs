//! Hyperscan, loaded at run time so that nothing needs it to build.
//!
//! It does less than the others: it reports the end of every match, overlapping ones too, and is
//! not asked for their starts. So its time is compared, and its count is not.

#![allow(unsafe_code, reason = "a C library")]

use std::ffi::{CString, c_char, c_int, c_uint, c_void};
use std::ptr::{null, null_mut};

use libloading::Library;
use regex_syntax::ast::{self, Ast};

const CASELESS: c_uint = 1;
const UTF8: c_uint = 32;
const UCP: c_uint = 64;
const BLOCK_MODE: c_uint = 1;
const STREAM_MODE: c_uint = 2;

type Handle = *mut c_void;
type Compile = unsafe extern "C" fn(
    patterns: *const *const c_char,
    flags: *const c_uint,
    ids: *const c_uint,
    count: c_uint,
    mode: c_uint,
    platform: *const c_void,
    database: *mut Handle,
    error: *mut Handle,
) -> c_int;
type AllocScratch = unsafe extern "C" fn(database: Handle, scratch: *mut Handle) -> c_int;
type OnMatch = unsafe extern "C" fn(c_uint, u64, u64, c_uint, context: *mut c_void) -> c_int;
type Scan = unsafe extern "C" fn(
    database: Handle,
    data: *const c_char,
    length: c_uint,
    flags: c_uint,
    scratch: Handle,
    on_match: OnMatch,
    context: *mut c_void,
) -> c_int;

type OpenStream =
    unsafe extern "C" fn(database: Handle, flags: c_uint, stream: *mut Handle) -> c_int;
type CloseStream = unsafe extern "C" fn(
    stream: Handle,
    scratch: Handle,
    on_match: OnMatch,
    context: *mut c_void,
) -> c_int;

/// The library's functions. It stays loaded, and what it allocates is leaked.
#[derive(Clone, Copy)]
pub struct Hyperscan {
    compile: Compile,
    alloc_scratch: AllocScratch,
    scan: Scan,
    open_stream: OpenStream,
    scan_stream: Scan,
    close_stream: CloseStream,
}

pub struct StreamDatabase(Hyperscan, Database);

pub struct Database {
    scan: Scan,
    database: Handle,
    scratch: Handle,
}

impl Hyperscan {
    pub fn load() -> Option<Self> {
        let names = ["libhs.so.5".into(), libloading::library_filename("hs")];
        // SAFETY: Hyperscan's initialisers need nothing of the caller, the types are those of
        // `hs.h`, and the library is never unloaded.
        unsafe {
            let library = names.iter().find_map(|name| Library::new(name).ok())?;
            let library = Box::leak(Box::new(library));
            Some(Self {
                compile: *library.get(b"hs_compile_multi").ok()?,
                alloc_scratch: *library.get(b"hs_alloc_scratch").ok()?,
                scan: *library.get(b"hs_scan").ok()?,
                open_stream: *library.get(b"hs_open_stream").ok()?,
                scan_stream: *library.get(b"hs_scan_stream").ok()?,
                close_stream: *library.get(b"hs_close_stream").ok()?,
            })
        }
    }

    /// `None` if Hyperscan refuses the pattern. It limits the size of one, and is meant to be given a
    /// long list as a set, so it is offered the branches of an alternation too.
    pub fn compile(&self, pattern: &str) -> Option<Database> {
        let is_ascii = pattern.starts_with("(?-u)") || pattern.starts_with("(?i)(?-u)");
        let (pattern, mut flags) = match is_ascii {
            true => (pattern.replacen("(?-u)", "", 1), 0),
            false => (pattern.to_string(), unicode_flags(pattern)),
        };
        let mut pattern = pattern.as_str();
        if let Some(rest) = pattern.strip_prefix("(?i)") {
            pattern = rest;
            flags |= CASELESS;
        }
        self.compile_set(vec![pattern], flags, BLOCK_MODE)
            .or_else(|| self.compile_set(branches(pattern)?, flags, BLOCK_MODE))
    }

    /// Several patterns, each of which begins by turning Unicode off.
    #[allow(dead_code, reason = "only the benchmark of sets calls it")]
    pub fn compile_ascii(&self, patterns: &[&str]) -> Option<Database> {
        let patterns = patterns.iter().map(|pattern| pattern.strip_prefix("(?-u)"));
        self.compile_set(patterns.collect::<Option<_>>()?, 0, BLOCK_MODE)
    }

    #[allow(dead_code, reason = "only the benchmark of streams calls it")]
    pub fn compile_for_streams(&self, patterns: &[&str]) -> StreamDatabase {
        StreamDatabase(
            *self,
            self.compile_set(patterns.to_vec(), 0, STREAM_MODE).expect("Hyperscan takes them"),
        )
    }

    fn compile_set(&self, patterns: Vec<&str>, flags: c_uint, mode: c_uint) -> Option<Database> {
        let patterns: Vec<_> =
            patterns.into_iter().map(|each| CString::new(each).ok()).collect::<Option<_>>()?;
        let pointers: Vec<_> = patterns.iter().map(|each| each.as_ptr()).collect();
        let flags = vec![flags; pointers.len()];
        let (mut database, mut scratch, mut error) = (null_mut(), null_mut(), null_mut());
        // SAFETY: both arrays have `count` elements, the strings outlive the call, null ids and a
        // null platform ask for defaults, and the database is used only if it was built.
        let is_built = unsafe {
            (self.compile)(
                pointers.as_ptr(),
                flags.as_ptr(),
                null(),
                pointers.len() as c_uint,
                mode,
                null(),
                &mut database,
                &mut error,
            ) == 0
                && (self.alloc_scratch)(database, &mut scratch) == 0
        };
        is_built.then_some(Database { scan: self.scan, database, scratch })
    }
}

/// The branches of a pattern that is an alternation.
fn branches(pattern: &str) -> Option<Vec<&str>> {
    let Ast::Alternation(alternation) = &ast::parse::Parser::new().parse(pattern).ok()? else {
        return None;
    };
    let spans = alternation.asts.iter().map(Ast::span);
    Some(spans.map(|span| &pattern[span.start.offset..span.end.offset]).collect())
}

/// The Unicode modes are slower, so a pattern gets them only where its meaning depends on them. A
/// literal, or an uncounted repeat of a negated ASCII class, means the same in bytes.
fn unicode_flags(pattern: &str) -> c_uint {
    if [r"\w", r"\d", r"\s", r"\b", r"\p", "(?i)"].iter().any(|sign| pattern.contains(sign)) {
        UTF8 | UCP
    } else if (pattern.contains("[^") && pattern.contains("]{")) || pattern.contains(".{") {
        UTF8
    } else {
        0
    }
}

unsafe extern "C" fn count(_: c_uint, _: u64, _: u64, _: c_uint, to: *mut c_void) -> c_int {
    // SAFETY: each scan's context is a counter that outlives it.
    unsafe { *to.cast::<usize>() += 1 };
    0
}

impl StreamDatabase {
    #[allow(dead_code, reason = "only the benchmark of streams calls it")]
    pub fn count_ends(&self, text: &[u8], chunk_len: usize) -> usize {
        let Self(library, Database { database, scratch, .. }) = *self;
        let (mut ends, mut stream) = (0_usize, null_mut());
        let context = (&raw mut ends).cast();
        // SAFETY: as in `Database::count_ends`. The database is for streams, and the stream is open
        // while it is used.
        unsafe {
            assert_eq!((library.open_stream)(database, 0, &mut stream), 0);
            for chunk in text.chunks(chunk_len) {
                let (data, length) = (chunk.as_ptr().cast(), chunk.len() as c_uint);
                assert_eq!(
                    (library.scan_stream)(stream, data, length, 0, scratch, count, context),
                    0
                );
            }
            assert_eq!((library.close_stream)(stream, scratch, count, context), 0);
        }
        ends
    }
}

impl Database {
    pub fn count_ends(&self, text: &[u8]) -> usize {
        let (mut ends, length) = (0_usize, text.len().try_into().expect("under 4 GB"));
        let (data, context) = (text.as_ptr().cast(), (&raw mut ends).cast());
        // SAFETY: the scratch was made for this database, and `Self` is not `Sync`, so no other
        // scan uses it. The text has `length` bytes, and every haystack of the benchmarks is valid UTF-8.
        let status =
            unsafe { (self.scan)(self.database, data, length, 0, self.scratch, count, context) };
        assert_eq!(status, 0, "Hyperscan failed");
        ends
    }
}
