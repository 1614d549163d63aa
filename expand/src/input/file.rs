//! A file with a pattern on each line.

use std::path::PathBuf;

use proc_macro2::TokenStream;
use syn::{Error, Result};

use super::literal::PatternLiteral;

pub struct PatternFile {
    /// In full, so that rustc can watch the file from any source.
    pub path: String,
    pub patterns: Vec<PatternLiteral>,
}

impl PatternFile {
    /// Reads the file whose name, relative to the crate's manifest, is the literal `name`.
    pub fn read(name: &TokenStream) -> Result<Self> {
        let literal = PatternLiteral::parse(name).map_err(|_| {
            let help = r#"write `lines = "rules.txt"`, relative to the crate's Cargo.toml"#;
            crate::error::at(name, "expected the name of a file, as a string literal", help)
        })?;
        let name = &literal.pattern.text;
        let fail = |message: String| Error::new(literal.span(), message);

        // Without Cargo, the name is relative to where rustc runs.
        let folder = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
        let cannot_read = |error| {
            let help = "the name is relative to the folder of the crate's Cargo.toml";
            fail(format!("cannot read {name}: {error}\nhelp: {help}"))
        };
        let path = std::path::absolute(folder.join(name)).map_err(cannot_read)?;
        let bytes = std::fs::read(&path).map_err(cannot_read)?;
        let text = decode(&bytes).map_err(|valid_start| {
            let line = lines(&valid_start).count();
            let help = r"save it as UTF-8; a pattern can name any byte, as in `(?-u:\xE9)`";
            fail(format!("{name}, line {line}: the file is not UTF-8 text\nhelp: {help}"))
        })?;

        let mut patterns = Vec::new();
        for (number, line) in (1..).zip(lines(&text)) {
            // Files that have been joined can have a byte-order mark on any line.
            let line = line.trim_start_matches('\u{FEFF}');
            if !line.trim().is_empty() {
                let place = format!("{name}, line {number}");
                patterns.push(PatternLiteral::from_line(line, place, literal.span()));
            }
        }
        Ok(Self { path: path.to_string_lossy().into_owned(), patterns })
    }
}

/// The pieces between line breaks of any of the three kinds.
fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split('\n').flat_map(|line| line.trim_end_matches('\r').split('\r'))
}

/// UTF-8, or UTF-16 if it has a byte-order mark. The error is the text before the first fault.
///
/// A zero byte counts as a fault, because it is the sign of UTF-16 without that mark, or of UTF-32.
fn decode(bytes: &[u8]) -> std::result::Result<String, String> {
    let unit_of = match bytes {
        [0xFF, 0xFE, ..] => Some(u16::from_le_bytes as fn(_) -> _),
        [0xFE, 0xFF, ..] => Some(u16::from_be_bytes as fn(_) -> _),
        _ => None,
    };
    let (mut text, mut is_whole) = match unit_of {
        Some(unit_of) => {
            let units = bytes.chunks_exact(2).map(|pair| unit_of([pair[0], pair[1]]));
            let text: String = char::decode_utf16(units).map_while(|c| c.ok()).collect();
            let is_whole = 2 * text.encode_utf16().count() == bytes.len();
            (text, is_whole)
        }
        None => {
            let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
            (valid.to_string(), valid.len() == bytes.len())
        }
    };
    if let Some(zero) = text.find('\0') {
        text.truncate(zero);
        is_whole = false;
    }
    if is_whole { Ok(text) } else { Err(text) }
}
