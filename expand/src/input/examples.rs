//! `accepts = [..]` and `rejects = [..]`: texts that are checked during the build.

use std::ops::RangeInclusive;

use kleene_compiler::dfa::ClassDfa;
use kleene_compiler::{Symbols, Word};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::{Lit, Result};

use super::list::{peel, split};
use crate::error;

#[derive(Clone)]
pub struct Example {
    literal: Lit,
    bytes: Vec<u8>,
}

#[derive(Clone, Default)]
pub struct GivenExamples {
    pub accepts: Vec<Example>,
    pub rejects: Vec<Example>,
}

impl Example {
    /// The members of `["a", b"b"]`.
    pub fn list(tokens: &TokenStream) -> Option<Vec<Self>> {
        let TokenTree::Group(list) = syn::parse2(tokens.clone()).ok()? else { return None };
        let members =
            split(&list.stream(), ',').ok().filter(|_| list.delimiter() == Delimiter::Bracket)?;
        let example = |tokens| {
            let literal: Lit = syn::parse2(peel(tokens)).ok()?;
            let bytes = match &literal {
                Lit::Str(text) => text.value().into_bytes(),
                Lit::ByteStr(bytes) => bytes.value(),
                _ => return None,
            };
            Some(Self { literal, bytes })
        };
        members.into_iter().map(example).collect()
    }

    pub fn text(&self) -> Option<&str> {
        std::str::from_utf8(&self.bytes).ok()
    }

    /// `None` for invalid UTF-8 where text is wanted.
    pub fn word(&self, symbols: Symbols) -> Option<Word> {
        let letters = match symbols {
            Symbols::Bytes => self.bytes.iter().copied().map(u32::from).collect(),
            Symbols::Chars => self.text()?.chars().map(u32::from).collect(),
        };
        Some(Word { symbols, letters })
    }

    /// Why it is no word of `dfa` with one of the `lengths`.
    fn fault(&self, dfa: &ClassDfa, lengths: &RangeInclusive<u32>) -> Option<String> {
        let symbols = dfa.alphabet.symbols;
        let Some(word) = self.word(symbols) else { return Some("it is not UTF-8".into()) };
        let mut state = dfa.graph.start;
        for (read, &symbol) in word.letters.iter().enumerate() {
            state = dfa.step(state, dfa.alphabet.class(symbol));
            if state.is_dead() {
                let start = Word { symbols, letters: word.letters[..=read].to_vec() };
                return Some(format!("no match begins with {start}"));
            }
        }
        let len = word.letters.len();
        if !dfa.graph.is_accepting(state) {
            return Some("a match would have to go on".into());
        }
        (!lengths.contains(&(len as u32))).then(|| format!("its length, {len}, is outside `len`"))
    }
}

impl GivenExamples {
    pub fn is_empty(&self) -> bool {
        self.accepts.is_empty() && self.rejects.is_empty()
    }

    /// Fails at the first that is on the wrong side of the language.
    pub fn check(&self, dfa: &ClassDfa, lengths: Option<RangeInclusive<u32>>) -> Result<()> {
        let lengths = &lengths.unwrap_or(0..=u32::MAX);
        let help = "correct the pattern or the example";
        for example in &self.accepts {
            if let Some(fault) = example.fault(dfa, lengths) {
                return Err(error::at(
                    &example.literal,
                    &format!("this is in `accepts`, but {fault}"),
                    help,
                ));
            }
        }
        match self.rejects.iter().find(|it| it.fault(dfa, lengths).is_none()) {
            Some(example) => {
                Err(error::at(&example.literal, "this is in `rejects`, but it matches", help))
            }
            None => Ok(()),
        }
    }
}
