//! Made-up words that look like real values.
//!
//! A walk over the DFA cannot tell a pattern's structure from the odd symbols that it also allows. The
//! source can: its literals are the structure, and its classes are where names and numbers go. So a
//! draft follows the source, and fills runs of letters with names and runs of digits with numbers.
//! It ignores assertions and the other operands, so the DFA has the last word on each draft.

use super::dice::Dice;
use crate::syntax::{CharClass, Node, Repeat, Tree};
use crate::{Language, Symbols, Word};

const NAMES: [&str; 8] = ["alpha", "example", "docs", "maple", "north", "beta", "river", "main"];
const NUMBERS: [&str; 8] = ["1", "2", "3", "7", "10", "12", "42", "80"];

/// The punctuation that is common between the parts of a value.
const SEPARATORS: &str = ".:/-@+?#=_, ";

/// For each word, the chance in percent that it has an optional part: from plain to full.
const FULLNESS: [usize; 4] = [0, 30, 60, 90];

/// The drafts of which the best becomes a word.
const DRAFTS: usize = 24;

/// The most nodes that a draft visits, which also bounds its length.
const MAX_STEPS: usize = 600;

/// The most nodes that are looked at to see whether the body of a repeat is a class in effect.
const MAX_CLASS_NODES: usize = 32;

/// Up to one word for each degree of [`FULLNESS`], all different.
pub fn words(language: &Language) -> Vec<Word> {
    let Some(formula) = &language.formula else { return Vec::new() };
    let symbols = language.dfa.alphabet.symbols;
    let mut dice = Dice::new();
    let mut words = Vec::new();
    for fullness in FULLNESS {
        let drafts = formula.operands.iter().cycle().take(DRAFTS * formula.operands.len());
        let drafts = drafts.filter_map(|tree| {
            let word = Word { symbols, letters: Vec::new() };
            Draft { word, filler: "", fullness, dice: &mut dice }.finish(tree)
        });
        let best = drafts
            .filter(|word| language.dfa.accepts(word) && !words.contains(word))
            .max_by_key(likeness);
        words.extend(best);
    }
    words
}

/// Higher for a word with more names and separators. Lower for one with other punctuation, or with
/// digits and letters run together.
fn likeness(word: &Word) -> isize {
    let text: String = word.letters.iter().copied().filter_map(char::from_u32).collect();
    let of_run =
        |run: &str| match (run.contains(char::is_alphabetic), run.contains(char::is_numeric)) {
            (true, true) => -2,
            (true, false) => 2,
            (false, _) => 0,
        };
    let of_mark = |mark: char| if SEPARATORS.contains(mark) { 1 } else { -3 };
    let runs = text.split(|c: char| !c.is_alphanumeric()).map(of_run);
    runs.chain(text.chars().filter(|c| !c.is_alphanumeric()).map(of_mark)).sum()
}

struct Draft<'a> {
    word: Word,
    /// What is left of the name or the number that is being spelled.
    filler: &'static str,
    fullness: usize,
    dice: &'a mut Dice,
}

impl Draft<'_> {
    fn finish(mut self, tree: &Tree) -> Option<Word> {
        let mut pending = vec![tree];
        for _ in 0..MAX_STEPS {
            let Some(tree) = pending.pop() else { return Some(self.word) };
            match tree.node() {
                Node::Literal(bytes) => self.literal(bytes)?,
                Node::Class(class) => self.symbol(class)?,
                Node::Alternation(branches) => {
                    // Of two that are drawn, the one that can be longer has more to show.
                    let drawn = [(); 2].map(|()| &branches[self.dice.below(branches.len())]);
                    let reach = |branch: &&Tree| branch.properties().max_len.unwrap_or(usize::MAX);
                    pending.extend(drawn.into_iter().max_by_key(reach));
                }
                Node::Automaton(_) => return None,
                Node::Repeat(repeat) if repeat.min as usize > MAX_STEPS => return None,
                Node::Repeat(repeat) => match filler_class(&repeat.body) {
                    Some(class) if repeat.max != Some(1) => self.run(class, repeat)?,
                    _ => {
                        let may_grow = repeat.max != Some(repeat.min);
                        let grows = may_grow && self.dice.below(100) < self.fullness;
                        let copies = repeat.min as usize + usize::from(grows);
                        pending.extend(std::iter::repeat_n(&repeat.body, copies));
                    }
                },
                _ => pending.extend(tree.children().iter().rev()),
            }
            if self.word.letters.len() > MAX_STEPS {
                break;
            }
        }
        None
    }

    fn literal(&mut self, bytes: &[u8]) -> Option<()> {
        self.filler = "";
        match self.word.symbols {
            Symbols::Bytes => self.word.letters.extend(bytes.iter().copied().map(u32::from)),
            Symbols::Chars => {
                self.word.letters.extend(std::str::from_utf8(bytes).ok()?.chars().map(u32::from));
            }
        }
        Some(())
    }

    /// As many symbols as the repeat needs, and then the rest of the name or the number.
    fn run(&mut self, class: &CharClass, repeat: &Repeat) -> Option<()> {
        let in_progress = self.word.letters.last().is_some_and(|&last| is_alphanumeric(last));
        let min = repeat.min.max((!in_progress).into());
        for count in 0..repeat.max.unwrap_or(u32::MAX) {
            if count >= min && self.next_filler(class).is_none() {
                break;
            }
            self.symbol(class)?;
        }
        Some(())
    }

    /// The next symbol of the name or the number, in a case that `class` has.
    fn next_filler(&self, class: &CharClass) -> Option<char> {
        let next = self.filler.chars().next()?;
        [next, next.to_ascii_uppercase()].into_iter().find(|&c| class.set.contains(c.into()))
    }

    fn symbol(&mut self, class: &CharClass) -> Option<()> {
        if self.next_filler(class).is_none() {
            self.filler = fillers(class).map_or("", |fillers| self.dice.pick(fillers));
        }
        let symbol = match self.next_filler(class) {
            Some(next) => {
                self.filler = &self.filler[1..];
                next.into()
            }
            None => self.any_member(class)?,
        };
        // In a byte pattern, a character stands as its UTF-8.
        if class.symbols == Symbols::Chars && self.word.symbols == Symbols::Bytes {
            return self.literal(char::from_u32(symbol)?.to_string().as_bytes());
        }
        self.word.letters.push(symbol);
        Some(())
    }

    /// An ASCII letter or digit if the class has one, or else the first that it has of the separators, of
    /// visible ASCII, and of all symbols.
    fn any_member(&mut self, class: &CharClass) -> Option<u32> {
        let is_member = |&symbol: &u32| class.set.contains(symbol);
        // One case throughout, so that `(?i)select` does not become `sELeCt`.
        let has_lower_case = ('a'..='z').any(|letter| is_member(&letter.into()));
        let letters = if has_lower_case { 'a'..='z' } else { 'A'..='Z' };
        let plain: Vec<u32> = letters.chain('0'..='9').map(u32::from).filter(is_member).collect();
        if !plain.is_empty() {
            return Some(self.dice.pick(&plain));
        }
        let first = class.set.ranges().next().map(|(first, _)| first);
        SEPARATORS.chars().chain('!'..='~').map(u32::from).find(is_member).or(first)
    }
}

fn is_alphanumeric(symbol: u32) -> bool {
    u8::try_from(symbol).is_ok_and(|byte| byte.is_ascii_alphanumeric())
}

/// The names or the numbers, if `class` can spell them. A class of hexadecimal digits gets neither.
fn fillers(class: &CharClass) -> Option<&'static [&'static str]> {
    let has = |first: char, last: char| class.set.covers(first.into(), last.into());
    if has('a', 'z') || has('A', 'Z') {
        Some(&NAMES)
    } else {
        (has('1', '9') && !has('a', 'f') && !has('A', 'F')).then_some(&NUMBERS)
    }
}

/// A class for names or else for numbers that is `body` itself or one of its branches, as in
/// `([a-z]|%[0-9a-f]{2})*`.
fn filler_class(body: &Tree) -> Option<&CharClass> {
    let mut classes = Vec::new();
    let mut pending = vec![body];
    for _ in 0..MAX_CLASS_NODES {
        let Some(tree) = pending.pop() else { break };
        match tree.node() {
            Node::Class(class) if fillers(class).is_some() => classes.push(class),
            Node::Alternation(_) | Node::Group(_) => {
                pending.extend(tree.children().iter().take(MAX_CLASS_NODES).rev());
            }
            _ => {}
        }
    }
    classes.into_iter().min_by_key(|class| fillers(class) != Some(&NAMES))
}
