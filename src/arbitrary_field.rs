//! How the field of a validated type is drawn from a fuzzer's bytes.

extern crate std;

use std::string::String;
use std::sync::OnceLock;

use arbitrary::{Error, Result, Unstructured};
use kleene_runtime::describe::examples::Sampler;
use kleene_search::generated::{Validator, longest_fit};

/// Draws the fields of one type. It prepares the type's automaton on the first draw.
#[derive(Default)]
pub struct FieldSampler(OnceLock<Sampler>);

impl FieldSampler {
    /// For a `static`.
    #[must_use]
    pub const fn new() -> Self {
        Self(OnceLock::new())
    }

    /// A field that holds a text that `validator` takes. `store` makes one, unless the text is too
    /// long for it.
    pub fn draw<F>(
        &self,
        validator: &Validator,
        source: &mut Unstructured<'_>,
        store: impl Fn(&str) -> Option<F>,
    ) -> Result<F> {
        let Validator { dfa, min, max } = *validator;
        let lengths = min.map_or(0, |(min, _)| min)..=max.map_or(usize::MAX, |(max, _)| max);
        let sampler = self.0.get_or_init(|| Sampler::new(dfa, lengths));
        let mut draw_text = |max_len| {
            let word = sampler.draw(max_len, |bound| source.choose_index(bound).unwrap_or(0));
            word.and_then(|word| String::from_utf8(word).ok()).ok_or(Error::IncorrectFormat)
        };
        let text = draw_text(usize::MAX)?;
        if let Some(field) = store(&text) {
            return Ok(field);
        }
        // The field has a fixed capacity, which a text of one-byte characters measures exactly.
        let capacity = longest_fit(&"a".repeat(text.len()), |text| store(text).is_some());
        store(&draw_text(capacity)?).ok_or(Error::IncorrectFormat)
    }
}
