//! Writing a term in `regex` syntax, with no needless group, and with `(?i)` where it pays.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::RegexTooLong;
use super::count::Count;
use super::fold::Fold;
use super::sets::{SetId, Sets};
use super::term::{Node, TermId, Terms};
use crate::collections::{List, sort_by_key};
use crate::table::{ClassId, Symbols};

/// How a set of all symbols is spelled without `(?s)`.
const ANY: &str = r"[\s\S]";

/// The text of a term, unless it is too long.
#[inline]
pub fn print(terms: &Terms<'_>, term: TermId) -> Option<String> {
    let mut printer =
        Printer { terms, spellings: Vec::new(), dot_is_any: false, needs_bytes: false };
    let mut texts = Vec::from_iter(printer.whole(term, None));
    let has = |text| printer.spellings.iter().flatten().any(|spelling| spelling.plain == text);
    if has(ANY) && !has(".") && !texts.is_empty() {
        printer.dot_is_any = true;
        texts.extend(printer.whole(term, None));
    }
    for fold in Fold::ALL {
        if printer.saving(term, fold).is_some_and(|saving| saving > 0) {
            texts.extend(printer.whole(term, Some(fold)));
        }
    }
    let shortest = texts.into_iter().min_by_key(|text| width(text));
    shortest.filter(|text| width(text) <= RegexTooLong::LIMIT)
}

#[inline]
fn width(text: &str) -> usize {
    text.chars().count()
}

/// A set as it is written with no flag, and under each [`Fold`] that leaves its meaning alone.
struct Spelling {
    plain: String,
    folded: [Option<String>; 2],
    /// Whether it is a set of bytes that `plain` would misstate with Unicode on.
    needs_bytes: bool,
}

impl Spelling {
    #[inline]
    fn new(sets: &Sets<'_>, set: SetId) -> Self {
        let (plain, is_bytes) = (sets.spell(set), sets.symbols == Symbols::Bytes);
        let folded = Fold::ALL.map(|fold| {
            // Over characters, `(?-u)` would change the meaning of `\w` or `.` too.
            let is_unchanged = (is_bytes || fold == Fold::Unicode) && has_no_letter(&plain);
            if is_unchanged { Some(plain.clone()) } else { sets.spell_folded(set, fold) }
        });
        let has_name = escapes(&plain).any(|letter| "dswDSW".contains(letter));
        let needs_bytes = is_bytes && (has_name || plain.starts_with("[^") || !sets.is_ascii(set));
        Self { plain, folded, needs_bytes }
    }
}

/// The characters that follow a backslash.
#[inline]
fn escapes(class: &str) -> impl Iterator<Item = char> {
    let mut chars = class.chars();
    core::iter::from_fn(move || chars.find(|&c| c == '\\').and_then(|_| chars.next()))
}

/// Whether a class is made of Perl classes, which are closed under folding, and of caseless ASCII.
#[inline]
fn has_no_letter(class: &str) -> bool {
    let letters = class.bytes().filter(u8::is_ascii_alphabetic).count();
    let may_span_letters = |pair: &[u8]| pair[0] == b'-' && pair[1] > b'@' && pair[1] != b']';
    class.is_ascii()
        && letters == escapes(class).filter(|&letter| "dswDSWnrt".contains(letter)).count()
        && !class.as_bytes().windows(2).any(may_span_letters)
}

struct Printer<'t, 'a> {
    terms: &'t Terms<'a>,
    /// By the id of the set.
    spellings: Vec<Option<Spelling>>,
    /// Whether `(?s)` is on.
    dot_is_any: bool,
    /// Whether what has been written needs `(?-u)`.
    needs_bytes: bool,
}

impl Printer<'_, '_> {
    /// A term with the flags that it needs.
    #[inline]
    fn whole(&mut self, term: TermId, fold: Option<Fold>) -> Option<String> {
        self.needs_bytes = fold == Some(Fold::Ascii);
        let text = self.term(term, fold)?;
        let flags = [("i", fold.is_some()), ("s", self.dot_is_any), ("-u", self.needs_bytes)];
        let flags: String = flags.iter().filter(|flag| flag.1).map(|flag| flag.0).collect();
        Some(if flags.is_empty() { text } else { format!("(?{flags}){text}") })
    }

    #[inline]
    fn spelling(&mut self, set: SetId) -> &Spelling {
        while self.spellings.len() <= set.0 as usize {
            self.spellings.push(None);
        }
        self.spellings[set.0 as usize].get_or_insert_with(|| Spelling::new(&self.terms.sets, set))
    }

    /// The characters that a term saves under `fold`, if it can be written there.
    #[inline]
    fn saving(&mut self, term: TermId, fold: Fold) -> Option<isize> {
        match self.terms.node(term) {
            Node::Empty | Node::Epsilon => None,
            &Node::Set(set) => {
                let Spelling { plain, folded, .. } = self.spelling(set);
                Some(width(plain) as isize - width(folded[fold as usize].as_ref()?) as isize)
            }
            Node::Concat(parts) | Node::Union(parts) => {
                parts.iter().map(|&part| self.saving(part, fold)).sum()
            }
            &Node::Repeat(body, _) => self.saving(body, fold),
        }
    }

    /// A term that stands alone or in a group. `None` if it is far too long.
    #[inline]
    fn term(&mut self, term: TermId, fold: Option<Fold>) -> Option<String> {
        match self.terms.node(term) {
            Node::Empty => Some(r"[^\s\S]".into()),
            Node::Epsilon => Some(String::new()),
            Node::Union(members) => {
                let mut members = members.to_vec();
                sort_by_key(&mut members, |&member| {
                    (self.initials(member), self.terms.len(member))
                });
                let mut text = String::new();
                for member in members {
                    text.push_str(if text.is_empty() { "" } else { "|" });
                    append(&mut text, &self.term(member, fold)?)?;
                }
                Some(text)
            }
            _ => self.sequence(&self.terms.items(term), fold),
        }
    }

    /// A key that puts the members of a union in dictionary order.
    #[inline]
    fn initials(&self, term: TermId) -> Vec<Option<ClassId>> {
        let initial = |mut term| loop {
            match self.terms.node(term) {
                Node::Empty | Node::Epsilon => return None,
                &Node::Set(set) => return self.terms.sets.first_class(set),
                Node::Concat(parts) | Node::Union(parts) => term = parts[0],
                &Node::Repeat(body, _) => term = body,
            }
        };
        self.terms.items(term).into_iter().map(initial).list()
    }

    #[inline]
    fn sequence(&mut self, mut items: &[TermId], fold: Option<Fold>) -> Option<String> {
        let mut text = String::new();
        while !items.is_empty() {
            let (count, inner) =
                if fold.is_none() { self.stretch(items) } else { (items.len(), None) };
            let (stretch, rest) = items.split_at(count);
            if let Some(fold) = inner {
                let body = match *stretch {
                    [only] => self.term(only, inner)?,
                    _ => self.sequence(stretch, inner)?,
                };
                append(&mut text, &format!("{}{body})", opening(fold)))?;
            } else {
                for &item in stretch {
                    append(&mut text, &self.item(item, fold)?)?;
                }
            }
            items = rest;
        }
        Some(text)
    }

    /// How many of the first `items` to write together, and the flag whose group they pay for.
    #[inline]
    fn stretch(&mut self, items: &[TermId]) -> (usize, Option<Fold>) {
        let (mut best, mut best_gain, mut reach) = (None, 0, 1);
        for fold in Fold::ALL {
            let mut gain = -(opening(fold).len() as isize + 1);
            for (index, &item) in items.iter().enumerate() {
                match self.saving(item, fold) {
                    Some(saving) if saving > 0 || index > 0 => gain += saving,
                    _ => break,
                }
                reach = reach.max(index + 1);
                if gain > best_gain {
                    (best, best_gain) = (Some((index + 1, Some(fold))), gain);
                }
            }
        }
        best.unwrap_or((reach, None))
    }

    /// A term in a sequence.
    #[inline]
    fn item(&mut self, term: TermId, fold: Option<Fold>) -> Option<String> {
        match *self.terms.node(term) {
            Node::Set(set) => {
                let spelling = self.spelling(set);
                let text =
                    fold.map_or(Some(&spelling.plain), |f| spelling.folded[f as usize].as_ref());
                let text = text?.clone();
                let needs_bytes = spelling.needs_bytes && text == spelling.plain;
                self.needs_bytes |= needs_bytes && fold != Some(Fold::Ascii);
                Some(if self.dot_is_any && text == ANY { ".".into() } else { text })
            }
            Node::Union(_) => Some(format!("({})", self.term(term, fold)?)),
            Node::Repeat(body, count) => {
                let bare = self.item(body, fold)?;
                let atom = match self.terms.node(body) {
                    Node::Set(_) | Node::Union(_) => bare.clone(),
                    _ => format!("({bare})"),
                };
                let (copies, rest, _) = count.spelling(width(&bare), width(&atom));
                let rest = rest.map_or(String::new(), |rest| atom + &operator(rest));
                Some(bare.repeat(copies as usize) + &rest)
            }
            _ => self.term(term, fold),
        }
    }
}

/// Lengths were estimates until now, so a text may yet turn out too long even to hold.
#[inline]
fn append(text: &mut String, more: &str) -> Option<()> {
    (text.len() + more.len() <= 4 * RegexTooLong::LIMIT).then(|| text.push_str(more))
}

#[inline]
fn opening(fold: Fold) -> &'static str {
    match fold {
        Fold::Unicode => "(?i:",
        Fold::Ascii => "(?i-u:",
    }
}

#[inline]
fn operator(count: Count) -> String {
    match (count.min, count.max) {
        (0, None) => "*".into(),
        (1, None) => "+".into(),
        (0, Some(1)) => "?".into(),
        (min, None) => format!("{{{min},}}"),
        (min, Some(max)) if min == max => format!("{{{min}}}"),
        (min, Some(max)) => format!("{{{min},{max}}}"),
    }
}
