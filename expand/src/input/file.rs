//! A file with a pattern on each line.

use std::path::PathBuf;

use proc_macro2::TokenStream;
use syn::{Error, Result};

use super::file_line::pattern_of;
use super::file_name::FileName;
use super::literal::PatternLiteral;

pub struct PatternFile {
    pub origin: FileOrigin,
    pub patterns: Vec<PatternLiteral>,
}

/// What rustc must watch, so that a change rebuilds the crate.
pub struct FileOrigin {
    /// In full, so that it names the file from any source.
    pub path: String,
    /// The calls of `env!` in the file's name.
    pub env_calls: Vec<TokenStream>,
}

impl PatternFile {
    /// Reads the file whose name, relative to the crate's manifest, the `tokens` give.
    pub fn read(tokens: &TokenStream) -> Result<Self> {
        let FileName { name, span, env_calls } = FileName::parse(tokens)?;
        let fail = |message: String| Error::new(span, message);
        let (path, text) = read_text(&name).map_err(fail)?;

        let mut patterns = Vec::new();
        for (number, line) in (1..).zip(lines(&text)) {
            // Files that have been joined can have a byte-order mark on any line.
            let line = line.trim_start_matches('\u{FEFF}');
            let place = format!("{name}, line {number}");
            match pattern_of(line) {
                Ok(Some(pattern)) => patterns.push(PatternLiteral::from_line(pattern, place, span)),
                Ok(None) => {}
                Err(error) => return Err(fail(format!("{place}: {}", error.render(line)))),
            }
        }
        if patterns.is_empty() {
            let help = "write one on each line; a set that is meant to be empty is `regex_set![]`";
            return Err(fail(format!("{name} has no pattern\nhelp: {help}")));
        }
        let path = path.to_string_lossy().into_owned();
        Ok(Self { origin: FileOrigin { path, env_calls }, patterns })
    }
}

/// The full path of a file and its text, or the message of an error.
fn read_text(name: &str) -> std::result::Result<(PathBuf, String), String> {
    // Without Cargo, the name is relative to where rustc runs.
    let folder = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let cannot_read = |error| {
        let help = "the name is relative to the folder of the crate's Cargo.toml";
        format!("cannot read {name}: {error}\nhelp: {help}")
    };
    let path = std::path::absolute(folder.join(name)).map_err(cannot_read)?;
    let bytes = std::fs::read(&path).map_err(cannot_read)?;
    let (text, encoding, is_malformed) = encoding_rs::UTF_8.decode(&bytes);
    if is_malformed {
        let before = lines(&text).take_while(|line| !line.contains(char::REPLACEMENT_CHARACTER));
        let (line, encoding) = (before.count() + 1, encoding.name());
        let help = r"save it as UTF-8; a pattern can name any byte, as in `(?-u:\xE9)`";
        return Err(format!("{name}, line {line}: the file is not {encoding} text\nhelp: {help}"));
    }
    Ok((path, text.into_owned()))
}

/// The pieces between line breaks of any of the three kinds.
fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split('\n').flat_map(|line| line.trim_end_matches('\r').split('\r'))
}
