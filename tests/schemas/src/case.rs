//! One pattern, what was rebuilt from it, and inputs with their right answers.

use kleene::Dialect;
use kleene_compiler::{Arena, Limits, Pattern, Symbols, describe};
use kleene_oracle::{Subject, is_linear};
use serde::Serialize;
use serde_json::Value;

/// The lengths of the words that are drawn, where the language has such words.
const LENGTHS: [usize; 10] = [0, 1, 2, 3, 4, 6, 9, 14, 24, 100];

/// The lengths of the near misses, on which an engine that took exponential time would never end.
const NEAR_MISS_LENGTHS: [usize; 2] = [60, 500];

/// Characters on which JavaScript's `\d`, `\w`, `\s`, `.` or case folding differ from those of `regex`,
/// and some at the edges of UTF-16.
const TELLING_CHARS: &str = "٣é\u{85}\u{FEFF}\r\u{2028}\u{212A}ſ\u{D7FF}\u{E000}😀\u{10FFFF}";

#[derive(Serialize)]
pub struct Case {
    /// What `to_regex_for` gives, where it is checked.
    regex: Option<String>,
    /// A byte pattern has none.
    schema: Option<Value>,
    inputs: Vec<String>,
    #[serde(skip)]
    pub expected: Vec<bool>,
    #[serde(skip)]
    source: String,
}

impl Case {
    /// `None` if the regex would be too long.
    pub fn new(pattern: &Pattern) -> Result<Option<Self>, String> {
        let subject = Subject::new(pattern).map_err(|error| error.render(&pattern.text))?;
        let Ok(regex) = subject.dfa.to_regex_for(Dialect::EcmaScript) else { return Ok(None) };
        let mut schema = None;
        if pattern.symbols == Symbols::Chars {
            let arena = Arena::new();
            let keywords = describe::schema(&subject.language, Limits::default(), &arena);
            let keywords = keywords.map_err(|error| error.to_string())?;
            schema = Some(kleene::__private::string_schema(&keywords, "", &[]).to_value());
        }
        let inputs = inputs(&subject, pattern.symbols);
        let accepts = |input: &String| match pattern.symbols {
            Symbols::Chars => subject.oracle.accepts(input.as_bytes()),
            Symbols::Bytes => latin_1(input).is_some_and(|bytes| subject.oracle.accepts(&bytes)),
        };
        let expected = inputs.iter().map(accepts).collect();
        let source = pattern.text.clone();
        Ok(Some(Self { regex: Some(regex), schema, inputs, expected, source }))
    }

    /// The schema of a validated type, with `words` and their misses as inputs.
    pub fn of_type(schema: Value, dfa: &kleene::Dfa, words: Vec<String>) -> Self {
        let inputs = with_telling_chars(words);
        let expected = inputs.iter().map(|input| dfa.is_match(input)).collect();
        Self { regex: None, schema: Some(schema), inputs, expected, source: dfa.as_str().into() }
    }

    /// Fails if the regex or a pattern of the schema has ways without a bound.
    pub fn check_is_linear(&self) -> Result<(), String> {
        let mut regexes = Vec::from_iter(self.regex.as_deref());
        let mut pending = Vec::from_iter(&self.schema);
        while let Some(value) = pending.pop() {
            regexes.extend(value.get("pattern").and_then(Value::as_str));
            pending.extend(value.as_array().into_iter().flatten());
            pending.extend(value.as_object().into_iter().flat_map(|object| object.values()));
        }
        let is_slow = |regex: &&str| is_linear(&Pattern::text(regex)) == Some(false);
        match regexes.into_iter().find(is_slow) {
            Some(regex) => Err(format!("{} gave {regex:.400}, which is not linear", self.source)),
            None => Ok(()),
        }
    }

    /// Fails unless `reader` has given the right answer for each input.
    pub fn compare(&self, reader: &str, answers: Result<Vec<bool>, String>) -> Result<(), String> {
        let source = &self.source;
        let answers = answers.map_err(|why| format!("{reader} refuses {source}: {why:.400}"))?;
        // Python's `$` matches before a last line feed, and only the schema's guard can prevent that. A lone
        // pattern can then accept too much, but must still not refuse a word.
        let schema = self.schema.clone().unwrap_or_default();
        let is_guarded = schema["not"].to_string().contains(r"[\\n");
        let is_excused = |at: usize| {
            let may_be_wrong = !self.expected[at] || schema.get("pattern").is_none();
            reader == "Python" && self.inputs[at].ends_with('\n') && !is_guarded && may_be_wrong
        };
        for (at, input) in self.inputs.iter().enumerate() {
            if answers.get(at) != Some(&self.expected[at]) && !is_excused(at) {
                let schema = schema.to_string();
                return Err(format!("{reader} is wrong on {input:?} for {source}: {schema:.600}"));
            }
        }
        Ok(())
    }

    pub fn check_with_validator(&self) -> Result<(), String> {
        let Some(schema) = &self.schema else { return Ok(()) };
        let answers = jsonschema::validator_for(schema).map(|validator| {
            self.inputs.iter().map(|input| validator.is_valid(&input.as_str().into())).collect()
        });
        self.compare("the validator", answers.map_err(|error| error.to_string()))
    }
}

/// Words, spoiled words, and long near misses.
fn inputs(subject: &Subject, symbols: Symbols) -> Vec<String> {
    let as_text = |bytes: Vec<u8>| match symbols {
        Symbols::Chars => String::from_utf8_lossy(&bytes).into_owned(),
        Symbols::Bytes => bytes.into_iter().map(char::from).collect(),
    };
    let mut inputs =
        with_telling_chars(subject.inputs(1, LENGTHS).into_iter().map(as_text).collect());
    // Every third input is a word. Ambiguity shows best where one symbol is repeated.
    for word in subject.inputs(2, NEAR_MISS_LENGTHS).into_iter().step_by(3).map(as_text) {
        inputs.push(format!("{word}\0"));
        for (at, symbol) in word.char_indices().take(8) {
            inputs.push(format!("{}{}\0", &word[..at], symbol.to_string().repeat(60)));
        }
    }
    inputs
}

/// `inputs`, and every third with a line feed added or one character replaced by a telling one.
fn with_telling_chars(mut inputs: Vec<String>) -> Vec<String> {
    for (index, word) in inputs.clone().iter().enumerate().step_by(3) {
        inputs.push(format!("{word}\n"));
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
