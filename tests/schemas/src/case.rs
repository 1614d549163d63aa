//! One pattern, what was rebuilt from it, and inputs with their right answers.

use kleene::Dialect;
use kleene_compiler::describe::StringSchema;
use kleene_compiler::{Pattern, Symbols};
use kleene_oracle::Subject;
use serde::Serialize;
use serde_json::Value;

/// The lengths of the words that are drawn, where the language has such words.
const LENGTHS: [usize; 10] = [0, 1, 2, 3, 4, 6, 9, 14, 24, 100];

/// Characters on which JavaScript's `\d`, `\w`, `\s`, `.` or case folding differ from those of `regex`,
/// and some at the edges of UTF-16.
const TELLING_CHARS: &str = "٣é\u{85}\u{FEFF}\r\u{2028}\u{212A}ſ\u{D7FF}\u{E000}😀\u{10FFFF}";

#[derive(Serialize)]
pub struct Case {
    pub regex: String,
    pub inputs: Vec<String>,
    #[serde(skip)]
    pub expected: Vec<bool>,
    #[serde(skip)]
    source: String,
    #[serde(skip)]
    schema: Value,
}

impl Case {
    /// `None` if the regex would be too long.
    pub fn new(pattern: &Pattern) -> Result<Option<Self>, String> {
        let subject = Subject::new(pattern).map_err(|error| error.render(&pattern.text))?;
        let Ok(regex) = subject.dfa.to_regex_for(Dialect::EcmaScript) else { return Ok(None) };
        let StringSchema { pattern: anchored, min_length, max_length } =
            StringSchema::new(&subject.language, &subject.plan).map_err(|it| it.to_string())?;
        let schema = kleene::__private::string_schema(&anchored, min_length, max_length, "");
        let inputs = inputs(&subject, pattern.symbols);
        let accepts = |input: &String| match pattern.symbols {
            Symbols::Chars => subject.oracle.accepts(input.as_bytes()),
            Symbols::Bytes => latin_1(input).is_some_and(|bytes| subject.oracle.accepts(&bytes)),
        };
        let expected = inputs.iter().map(accepts).collect();
        let source = pattern.text.clone();
        Ok(Some(Self { regex, inputs, expected, source, schema: schema.to_value() }))
    }

    /// Fails unless `reader` has given the right answer for each input.
    pub fn compare(&self, reader: &str, answers: Result<Vec<bool>, String>) -> Result<(), String> {
        let Self { source, regex, .. } = self;
        let answers = answers.map_err(|why| format!("{reader} refuses {source}: {why:.400}"))?;
        match (0..self.inputs.len()).find(|&at| answers.get(at) != Some(&self.expected[at])) {
            Some(at) => Err(format!(
                "{reader} is wrong on {:?} for {source}, as {regex:.400}",
                self.inputs[at]
            )),
            None => Ok(()),
        }
    }

    pub fn check_with_validator(&self) -> Result<(), String> {
        let answers = jsonschema::validator_for(&self.schema).map(|validator| {
            self.inputs.iter().map(|input| validator.is_valid(&input.as_str().into())).collect()
        });
        self.compare("the validator", answers.map_err(|error| error.to_string()))
    }
}

/// Words, spoiled words, and words with one character replaced by a telling one.
fn inputs(subject: &Subject, symbols: Symbols) -> Vec<String> {
    let as_text = |bytes: Vec<u8>| match symbols {
        Symbols::Chars => String::from_utf8_lossy(&bytes).into_owned(),
        Symbols::Bytes => bytes.into_iter().map(char::from).collect(),
    };
    let mut inputs: Vec<String> = subject.inputs(1, LENGTHS).into_iter().map(as_text).collect();
    for (index, word) in inputs.clone().iter().enumerate().step_by(3) {
        for (shift, telling) in TELLING_CHARS.chars().enumerate() {
            let mut chars: Vec<char> = word.chars().collect();
            if let Some(at) = (index + shift).checked_rem(chars.len()) {
                chars[at] = telling;
                inputs.push(chars.into_iter().collect());
            }
        }
    }
    inputs
}

fn latin_1(text: &str) -> Option<Vec<u8>> {
    text.chars().map(|c| u8::try_from(c).ok()).collect()
}
