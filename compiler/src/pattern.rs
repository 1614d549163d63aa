//! A pattern as the user wrote it.

use kleene_runtime::table::Symbols;

/// The number of a pattern among those of one macro call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PatternId(pub usize);

/// A pattern in the `regex` crate's syntax.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern {
    pub text: String,
    pub symbols: Symbols,
}

impl Pattern {
    /// A pattern over characters.
    pub fn text(text: &str) -> Self {
        Self { text: text.into(), symbols: Symbols::Chars }
    }

    /// A pattern over bytes, with Unicode off. A byte past ASCII is read as its `\xNN` escape.
    pub fn bytes(bytes: &[u8]) -> Self {
        let mut pattern = Self { text: String::new(), symbols: Symbols::Bytes };
        pattern.push_bytes(bytes);
        pattern
    }

    /// Appends to a pattern over bytes.
    pub fn push_bytes(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            if byte.is_ascii() {
                self.text.push(byte.into());
                continue;
            }
            // If the user escaped the byte, that backslash serves for `\xNN` too.
            let backslashes = self.text.bytes().rev().take_while(|&last| last == b'\\').count();
            if backslashes % 2 == 0 {
                self.text.push('\\');
            }
            self.text.push_str(&format!("x{byte:02X}"));
        }
    }
}

/// What is searched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HaystackKind {
    Text,
    Bytes,
}
