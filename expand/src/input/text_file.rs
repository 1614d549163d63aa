//! A text file that a macro reads.

use std::path::PathBuf;

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{Error, Result};

pub struct TextFile {
    /// As the call gives it.
    pub name: String,
    pub span: Span,
    /// Each line ends in a line feed alone.
    pub text: String,
    /// In full, so that it names the file from any source.
    pub path: String,
    /// The calls of `env!` in the file's name.
    env_calls: Vec<TokenStream>,
}

impl TextFile {
    /// Reads the file whose name is relative to the crate's manifest.
    pub fn read(name: String, span: Span, env_calls: Vec<TokenStream>) -> Result<Self> {
        // Without Cargo, the name is relative to where rustc runs.
        let folder = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
        let cannot_read = |error| {
            let help = "the name is relative to the folder of the crate's Cargo.toml";
            Error::new(span, format!("cannot read {name}: {error}\nhelp: {help}"))
        };
        let path = std::path::absolute(folder.join(&name)).map_err(cannot_read)?;
        let bytes = std::fs::read(&path).map_err(cannot_read)?;
        let (text, encoding, is_malformed) = encoding_rs::UTF_8.decode(&bytes);
        let lines = text.split('\n').flat_map(|line| line.trim_end_matches('\r').split('\r'));
        // Files that have been joined can have a byte-order mark on any line.
        let lines: Vec<&str> = lines.map(|line| line.trim_start_matches('\u{FEFF}')).collect();
        let path = path.to_string_lossy().into_owned();
        let file = Self { name, span, text: lines.join("\n"), path, env_calls };
        if is_malformed {
            let place = file.place(file.text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0));
            let help = r"save it as UTF-8; a pattern can name any byte, as in `(?-u:\xE9)`";
            return Err(file.error(&format!(
                "{place}: the file is not {} text\nhelp: {help}",
                encoding.name()
            )));
        }
        Ok(file)
    }

    /// A file that is built in.
    pub fn built_in(name: &str, text: &str, span: Span) -> Self {
        Self {
            name: name.into(),
            span,
            text: text.into(),
            path: String::new(),
            env_calls: Vec::new(),
        }
    }

    /// The file's name and the line that holds `offset`.
    pub fn place(&self, offset: usize) -> String {
        format!("{}, line {}", self.name, 1 + self.text[..offset].matches('\n').count())
    }

    /// An error at the file's name.
    pub fn error(&self, message: &str) -> Error {
        Error::new(self.span, message)
    }

    /// Items that have rustc watch the file and the variables in its name, so that a change rebuilds
    /// the crate. Stable Rust has no other way. `root` is a path to `include_bytes!`.
    pub fn watch(&self, root: &TokenStream) -> TokenStream {
        let Self { path, env_calls, .. } = self;
        quote!(const _: () = { let _ = #root::include_bytes!(#path); #(let _ = #env_calls;)* };)
    }
}
