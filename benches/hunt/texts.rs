//! The kinds of text on which each pattern is raced.

use std::fs;
use std::path::Path;

use kleene_bench::Rng;

use crate::words::Words;

/// The bytes of each text. That is enough to hide the cost of starting, and few enough for a pattern
/// that makes `find_iter` quadratic.
const SIZE: usize = 16_000;
/// The length of a line in a text that is made up.
const LINE_LEN: usize = 70;

pub type Text = (&'static str, String);

pub struct Texts(Vec<Text>);

impl Texts {
    pub fn load(folder: &Path) -> Self {
        let files = [
            ("English", "en-sampled.txt"),
            ("Russian", "ru-sampled.txt"),
            ("Python", "python-library.txt"),
            ("log", "unstructured-to-json.log"),
        ];
        let read = |(name, file)| {
            let path = folder.join("haystacks").join(file);
            let text =
                fs::read_to_string(&path).unwrap_or_else(|e| panic!("{}: {e}", path.display()));
            (name, filled(|| text.clone()))
        };
        let rng = &mut Rng::for_row("genome");
        let genome = ("genome", filled(|| rng.word(b"acgt", LINE_LEN..=LINE_LEN) + "\n"));
        Self(files.into_iter().map(read).chain([genome]).collect())
    }

    pub fn english(&self) -> &str {
        &self.0[0].1
    }

    pub fn genome(&self) -> &str {
        &self.0[4].1
    }

    /// The texts that all patterns get, one of words of this one, and one of such words cut short.
    pub fn for_pattern(&self, pattern: &str, rng: &mut Rng) -> Vec<Text> {
        let words = Words::new(pattern);
        let mut lines = |cut: fn(&mut String)| {
            filled(|| {
                let mut word = words.draw(rng);
                cut(&mut word);
                word + rng.pick(&[" ", " ", "\n"])
            })
        };
        let own = [("its words", lines(|_| ())), ("near misses", lines(|word| _ = word.pop()))];
        self.0.iter().cloned().chain(own).collect()
    }
}

/// As many pieces as fill [`SIZE`] bytes.
fn filled(mut piece: impl FnMut() -> String) -> String {
    let mut text = String::new();
    while text.len() < SIZE {
        text += &piece();
    }
    text.truncate((0..=SIZE).rfind(|&len| text.is_char_boundary(len)).unwrap_or(0));
    text
}
