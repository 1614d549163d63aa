//! Writing a term as a regex.
//!
//! Groups are written only where precedence needs them. Flags are a matter of length: `(?s)` turns
//! `[\s\S]` into `.`, and `(?i)` turns `[Aa]` into `a`. So the term is written without flags and
//! with each flag that might pay, and the shortest text is kept. Where `(?i)` will not do for the
//! whole, a stretch of a sequence can still get a group of its own, as in `x(?i:hello)Y`. In a
//! dialect without flags, the first text is the only one.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;

use super::count::Count;
use super::error::RegexTooLong;
use super::fold::CaseFold;
use super::sets::{ClassSetId, ClassSets};
use super::term::{TermId, TermNode, TermPool};
use crate::table::notation::{ANY_SYMBOL, NO_SYMBOL};
use crate::table::{ClassId, Symbols};

/// The most bytes of a text that is being written. The lengths of terms are only estimates, so a
/// text may yet turn out far too long. Past this it has too many characters, however wide they are.
const MAX_BYTES: usize = RegexTooLong::LIMIT.saturating_mul(char::MAX.len_utf8());

/// The letters that name a Perl class after a backslash.
const PERL_CLASSES: &str = "dswDSW";

/// The shortest text found for a term.
pub fn print(terms: &TermPool<'_>, term: TermId) -> Result<String, RegexTooLong> {
    let mut printer = RegexPrinter {
        terms,
        spellings: vec![None; terms.sets.count()],
        dot_is_any: false,
        needs_bytes: false,
    };
    let plain = printer.with_flags(term, None);
    // Under `(?s)` there would be no short way left to write what `.` stands for without it.
    let dot_would_pay = printer.has_spelled(ANY_SYMBOL) && !printer.has_spelled(".");
    let may_use_dot = terms.sets.speller.dialect.has_flags() && plain.is_ok() && dot_would_pay;
    let mut texts = vec![plain];
    if may_use_dot {
        printer.dot_is_any = true;
        texts.push(printer.with_flags(term, None));
    }
    for fold in CaseFold::ALL {
        if printer.saving(term, fold).is_some_and(|saving| saving > 0) {
            texts.push(printer.with_flags(term, Some(fold)));
        }
    }
    let shortest = texts.into_iter().flatten().min_by_key(|text| char_count(text));
    shortest.filter(|text| char_count(text) <= RegexTooLong::LIMIT).ok_or(RegexTooLong)
}

fn char_count(text: &str) -> usize {
    text.chars().count()
}

/// The ways to write a set.
#[derive(Clone)]
struct SetSpelling {
    /// With no flag.
    plain: String,
    /// Under `(?i)` and under `(?i-u)`, if the set can be written there.
    unicode_folded: Option<String>,
    ascii_folded: Option<String>,
    /// Whether it is a set of bytes that `plain` would misstate with Unicode on.
    needs_bytes: bool,
}

impl SetSpelling {
    fn new(sets: &ClassSets<'_>, set: ClassSetId) -> Self {
        let speller = &sets.speller;
        let classes = sets.classes(set);
        let is_bytes = speller.symbols == Symbols::Bytes;
        let plain = speller.spell(classes);
        if !speller.dialect.has_flags() {
            return Self { plain, unicode_folded: None, ascii_folded: None, needs_bytes: false };
        }
        let folded = |fold| {
            // Over characters, the `-u` of `(?i-u)` would change the meaning of `\w` or `.` too.
            let only_folds_case = is_bytes || fold == CaseFold::Unicode;
            if only_folds_case && is_unchanged_by_folding(&plain) {
                Some(plain.clone())
            } else {
                speller.spell_folded(classes, fold)
            }
        };
        let unicode_folded = folded(CaseFold::Unicode);
        let ascii_folded = folded(CaseFold::Ascii);
        let has_perl_class = || escaped_chars(&plain).any(|c| PERL_CLASSES.contains(c));
        let needs_bytes =
            is_bytes && (has_perl_class() || plain.starts_with("[^") || !speller.is_ascii(classes));
        Self { plain, unicode_folded, ascii_folded, needs_bytes }
    }

    fn under(&self, fold: Option<CaseFold>) -> Option<&str> {
        match fold {
            None => Some(&self.plain),
            Some(CaseFold::Unicode) => self.unicode_folded.as_deref(),
            Some(CaseFold::Ascii) => self.ascii_folded.as_deref(),
        }
    }
}

/// The characters that follow a backslash.
fn escaped_chars(class: &str) -> impl Iterator<Item = char> {
    let mut chars = class.chars();
    core::iter::from_fn(move || {
        chars.find(|&c| c == '\\')?;
        chars.next()
    })
}

/// Whether the text of a class shows that `(?i)` leaves its meaning alone. That is so if it has
/// only Perl classes, which are closed under folding, and ASCII other than letters.
fn is_unchanged_by_folding(class: &str) -> bool {
    let letters = class.bytes().filter(u8::is_ascii_alphabetic).count();
    let is_escape_letter = |&c: &char| PERL_CLASSES.contains(c) || matches!(c, 'n' | 'r' | 't');
    let escape_letters = escaped_chars(class).filter(is_escape_letter).count();
    // A range such as `!-~` has letters in it although neither end is one.
    let may_span_letters = |pair: &[u8]| pair[0] == b'-' && pair[1] >= b'A' && pair[1] != b']';
    class.is_ascii()
        && letters == escape_letters
        && !class.as_bytes().windows(2).any(may_span_letters)
}

/// The first `len` items of a sequence, and the flag of the group that they are to stand in.
struct CaseStretch {
    len: usize,
    fold: Option<CaseFold>,
}

/// Writes terms. Each method takes the case-insensitive flag that is in force, if there is one.
struct RegexPrinter<'t, 'a> {
    terms: &'t TermPool<'a>,
    /// The sets that have been spelled, by id.
    spellings: Vec<Option<SetSpelling>>,
    /// Whether `(?s)` is on.
    dot_is_any: bool,
    /// Whether what has been written needs `(?-u)`.
    needs_bytes: bool,
}

impl RegexPrinter<'_, '_> {
    /// A whole regex: a term, after the flags that it needs.
    fn with_flags(&mut self, term: TermId, fold: Option<CaseFold>) -> Result<String, RegexTooLong> {
        self.needs_bytes = fold == Some(CaseFold::Ascii);
        let text = self.alone(term, fold)?;
        let mut flags = String::new();
        if fold.is_some() {
            flags.push('i');
        }
        if self.dot_is_any {
            flags.push('s');
        }
        if self.needs_bytes {
            flags.push_str("-u");
        }
        Ok(if flags.is_empty() { text } else { format!("(?{flags}){text}") })
    }

    /// A term that stands alone or in a group.
    fn alone(&mut self, term: TermId, fold: Option<CaseFold>) -> Result<String, RegexTooLong> {
        match self.terms.node(term) {
            TermNode::Empty => Ok(NO_SYMBOL.into()),
            TermNode::Epsilon => Ok(String::new()),
            TermNode::Union(members) => {
                let mut members = members.to_vec();
                members
                    .sort_by_cached_key(|&member| (self.initials(member), self.terms.len(member)));
                let mut text = String::new();
                for member in members {
                    if !text.is_empty() {
                        text.push('|');
                    }
                    append(&mut text, &self.alone(member, fold)?)?;
                }
                Ok(text)
            }
            _ => self.sequence(&self.terms.items(term), fold),
        }
    }

    /// The first class of each item of a term. Classes are numbered by their smallest symbols, so
    /// this key puts the members of a union in dictionary order.
    fn initials(&self, term: TermId) -> Vec<Option<ClassId>> {
        self.terms.items(term).into_iter().map(|item| self.initial(item)).collect()
    }

    fn initial(&self, term: TermId) -> Option<ClassId> {
        match self.terms.node(term) {
            TermNode::Empty | TermNode::Epsilon => None,
            &TermNode::Set(set) => self.terms.sets.classes(set).first().copied(),
            TermNode::Concat(parts) | TermNode::Union(parts) => self.initial(parts[0]),
            &TermNode::Repeat(body, _) => self.initial(body),
        }
    }

    /// Items one after another. If no flag is in force, stretches of them may get their own.
    fn sequence(
        &mut self,
        mut items: &[TermId],
        fold: Option<CaseFold>,
    ) -> Result<String, RegexTooLong> {
        let mut text = String::new();
        while !items.is_empty() {
            let stretch = match fold {
                None => self.next_stretch(items),
                Some(_) => CaseStretch { len: items.len(), fold: None },
            };
            let (taken, rest) = items.split_at(stretch.len);
            if let Some(own_fold) = stretch.fold {
                let body = match *taken {
                    [only] => self.alone(only, Some(own_fold))?,
                    _ => self.sequence(taken, Some(own_fold))?,
                };
                append(&mut text, &format!("{}{body})", group_opening(own_fold)))?;
            } else {
                for &item in taken {
                    append(&mut text, &self.item(item, fold)?)?;
                }
            }
            items = rest;
        }
        Ok(text)
    }

    /// The stretch at the start of `items` that gains most from a case-insensitive group. If none
    /// gains, it is all the items that were looked at, with no flag, so that none is looked at
    /// over and over.
    fn next_stretch(&mut self, items: &[TermId]) -> CaseStretch {
        let mut best = None;
        let mut best_gain = 0;
        let mut looked_at = 1;
        for fold in CaseFold::ALL {
            let group_len = group_opening(fold).len() + ")".len();
            let mut gain = -(group_len as isize);
            for (index, &item) in items.iter().enumerate() {
                let Some(saving) = self.saving(item, fold) else { break };
                // A group may as well start at the first item that saves something.
                if index == 0 && saving <= 0 {
                    break;
                }
                gain += saving;
                looked_at = looked_at.max(index + 1);
                if gain > best_gain {
                    best = Some(CaseStretch { len: index + 1, fold: Some(fold) });
                    best_gain = gain;
                }
            }
        }
        best.unwrap_or(CaseStretch { len: looked_at, fold: None })
    }

    /// The characters that a term saves under `fold`, if it can be written there.
    fn saving(&mut self, term: TermId, fold: CaseFold) -> Option<isize> {
        match self.terms.node(term) {
            TermNode::Empty | TermNode::Epsilon => None,
            &TermNode::Set(set) => {
                let spelling = self.spelling(set);
                let folded = spelling.under(Some(fold))?;
                Some(char_count(&spelling.plain) as isize - char_count(folded) as isize)
            }
            TermNode::Concat(parts) | TermNode::Union(parts) => {
                parts.iter().map(|&part| self.saving(part, fold)).sum()
            }
            &TermNode::Repeat(body, _) => self.saving(body, fold),
        }
    }

    /// A term in a sequence, where a union needs a group.
    fn item(&mut self, term: TermId, fold: Option<CaseFold>) -> Result<String, RegexTooLong> {
        match *self.terms.node(term) {
            TermNode::Set(set) => self.set(set, fold),
            TermNode::Union(_) => Ok(format!("({})", self.alone(term, fold)?)),
            TermNode::Repeat(body, count) => self.repeat(body, count, fold),
            TermNode::Empty | TermNode::Epsilon | TermNode::Concat(_) => self.alone(term, fold),
        }
    }

    fn repeat(
        &mut self,
        body: TermId,
        count: Count,
        fold: Option<CaseFold>,
    ) -> Result<String, RegexTooLong> {
        let copy = self.item(body, fold)?;
        let operand = match self.terms.node(body) {
            TermNode::Set(_) | TermNode::Union(_) => copy.clone(),
            _ => format!("({copy})"),
        };
        let unrolling = count.unrolling(char_count(&copy), char_count(&operand));
        let mut text = copy.repeat(unrolling.copies as usize);
        if let Some(rest) = unrolling.rest {
            text.push_str(&operand);
            text.push_str(&rest.to_string());
        }
        Ok(text)
    }

    fn set(&mut self, set: ClassSetId, fold: Option<CaseFold>) -> Result<String, RegexTooLong> {
        let spelling = self.spelling(set);
        let text = spelling.under(fold);
        debug_assert!(text.is_some(), "a flag is chosen only if `saving` finds that it suits");
        let text = text.ok_or(RegexTooLong)?.to_string();
        // A folded spelling was made for its flag, and `(?i-u)` has turned Unicode off already.
        if spelling.needs_bytes && text == spelling.plain && fold != Some(CaseFold::Ascii) {
            self.needs_bytes = true;
        }
        Ok(if self.dot_is_any && text == ANY_SYMBOL { ".".into() } else { text })
    }

    fn spelling(&mut self, set: ClassSetId) -> &SetSpelling {
        self.spellings[set.index()].get_or_insert_with(|| SetSpelling::new(&self.terms.sets, set))
    }

    /// Whether any set that has been written is spelled `text` with no flag.
    fn has_spelled(&self, text: &str) -> bool {
        self.spellings.iter().flatten().any(|spelling| spelling.plain == text)
    }
}

fn append(text: &mut String, more: &str) -> Result<(), RegexTooLong> {
    if text.len() + more.len() > MAX_BYTES {
        return Err(RegexTooLong);
    }
    text.push_str(more);
    Ok(())
}

fn group_opening(fold: CaseFold) -> &'static str {
    match fold {
        CaseFold::Unicode => "(?i:",
        CaseFold::Ascii => "(?i-u:",
    }
}
