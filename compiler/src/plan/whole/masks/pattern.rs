//! A pattern over sets of codes, with what the generator needs to know about each of its parts.

use crate::byte_set::ByteSet;

/// The bytes that continue a character.
pub const CONTINUATIONS: ByteSet = ByteSet([0, u64::MAX as u128]);
pub const PAST_ASCII: ByteSet = ByteSet([0, u128::MAX]);

/// A class past ASCII that is repeated more often than this is counted in decoded characters.
/// Spelling it out would take two operations for each.
const MAX_SPELLED_COUNT: u32 = 3;

#[derive(Clone, Debug)]
pub struct CodePattern {
    pub form: CodeForm,
    /// The codes that a word can start with, can end with, and can hold anywhere.
    pub first: ByteSet,
    pub last: ByteSet,
    pub codes: ByteSet,
    /// Whether the empty word is one.
    pub is_nullable: bool,
    /// The length of the words, if they all have the same.
    pub len: Option<u32>,
}

#[derive(Clone, Debug)]
pub enum CodeForm {
    Set(ByteSet),
    Row(Vec<CodePattern>),
    Choice(Vec<CodePattern>),
    Repeat { body: Box<CodePattern>, min: u32, max: Option<u32> },
}

impl CodePattern {
    pub fn set(set: ByteSet) -> Self {
        let form = CodeForm::Set(set);
        Self { form, first: set, last: set, codes: set, is_nullable: false, len: Some(1) }
    }

    pub fn empty() -> Self {
        let form = CodeForm::Row(Vec::new());
        Self { form, is_nullable: true, len: Some(0), ..Self::set(ByteSet::default()) }
    }

    /// The parts one after another.
    pub fn row(mut parts: Vec<Self>) -> Self {
        parts.retain(|part| part.len != Some(0));
        if parts.len() == 1 {
            return parts.remove(0);
        }
        let mut row = Self::empty();
        for part in &parts {
            if row.is_nullable {
                row.first = row.first.union(part.first);
            }
            row.last = part.last_after(row.last);
            row.codes = row.codes.union(part.codes);
            row.is_nullable &= part.is_nullable;
            row.len = row.len.zip(part.len).and_then(|(a, b)| a.checked_add(b));
        }
        Self { form: CodeForm::Row(parts), ..row }
    }

    /// Any one of the branches. Those that are sets become one, which is the first.
    pub fn choice(all: Vec<Self>) -> Self {
        let mut members: Option<ByteSet> = None;
        let mut is_optional = false;
        let mut branches = Vec::new();
        for branch in all {
            match branch.form {
                CodeForm::Set(set) => members = Some(set.union(members.unwrap_or_default())),
                _ if branch.len == Some(0) => is_optional = true,
                _ => branches.push(branch),
            }
        }
        branches.splice(..0, members.map(Self::set));
        let choice = match branches.len() {
            0 if is_optional => Self::empty(),
            0 => Self::set(ByteSet::default()),
            1 => branches.remove(0),
            _ => Self::proper_choice(branches),
        };
        if is_optional { Self::repeat(choice, 0, Some(1)) } else { choice }
    }

    fn proper_choice(branches: Vec<Self>) -> Self {
        let mut choice = Self { len: branches[0].len, ..Self::set(ByteSet::default()) };
        for branch in &branches {
            choice.first = choice.first.union(branch.first);
            choice.last = choice.last.union(branch.last);
            choice.codes = choice.codes.union(branch.codes);
            choice.is_nullable |= branch.is_nullable;
            choice.len = choice.len.filter(|_| choice.len == branch.len);
        }
        Self { form: CodeForm::Choice(branches), ..choice }
    }

    pub fn repeat(body: Self, min: u32, max: Option<u32>) -> Self {
        if body.len == Some(0) || (min, max) == (1, Some(1)) {
            return body;
        }
        if let (CodeForm::Repeat { body, min: inner_min @ 0..=1, max: None }, 0..=1) =
            (&body.form, min)
        {
            // `(a+)*` and `(a+)?` are both `a*`.
            return Self::repeat((**body).clone(), min * inner_min, None);
        }
        let is_loop = min <= 1 && max.is_none();
        if let Some((set, others)) = is_loop.then(|| body.split_choice()).flatten() {
            // In `([a-z]|%[0-9]{2})*` any position could begin a round. In the equal pattern
            // `[a-z]*(%[0-9]{2}[a-z]*)*` only a `%` does.
            let run = Self::repeat(Self::set(set), 0, None);
            let rounds = Self::repeat(Self::row(vec![others, run.clone()]), 0, None);
            let required = if min == 1 { body } else { Self::empty() };
            return Self::row(vec![required, run, rounds]);
        }
        let Self { first, last, codes, .. } = body;
        let is_nullable = min == 0 || body.is_nullable;
        let len = body.len.filter(|_| max == Some(min)).and_then(|len| len.checked_mul(min));
        let form = CodeForm::Repeat { body: Box::new(body), min, max };
        Self { form, first, last, codes, is_nullable, len }
    }

    /// For a choice between a set and something else, those two. It is `None` if the choice is better
    /// left whole, because no word holds a code that another can start with.
    fn split_choice(&self) -> Option<(ByteSet, Self)> {
        let CodeForm::Choice(branches) = &self.form else { return None };
        let CodeForm::Set(set) = branches[0].form else { return None };
        let is_unclear = set.has_all_past_ascii() || self.has_neighbours(ByteSet::ALL, self.first);
        is_unclear.then(|| (set, Self::choice(branches[1..].to_vec())))
    }

    /// The set that this pattern repeats, if that is all it does.
    pub fn only_set(&self) -> Option<ByteSet> {
        let CodeForm::Repeat { body, .. } = &self.form else { return None };
        let CodeForm::Set(set) = body.form else { return None };
        Some(set)
    }

    /// The codes that can have been read last after this pattern, given those before it.
    pub fn last_after(&self, before: ByteSet) -> ByteSet {
        if self.is_nullable { self.last.union(before) } else { self.last }
    }

    /// Whether a word may hold a member of `left` followed at once by one of `right`.
    pub fn has_neighbours(&self, left: ByteSet, right: ByteSet) -> bool {
        let meet =
            |last: ByteSet, next: &Self| last.intersects(left) && next.first.intersects(right);
        match &self.form {
            CodeForm::Set(_) => false,
            CodeForm::Choice(branches) => branches.iter().any(|it| it.has_neighbours(left, right)),
            CodeForm::Repeat { body, max, .. } => {
                (*max != Some(1) && meet(body.last, body)) || body.has_neighbours(left, right)
            }
            CodeForm::Row(parts) => {
                let mut last = ByteSet::default();
                for part in parts {
                    if meet(last, part) || part.has_neighbours(left, right) {
                        return true;
                    }
                    last = part.last_after(last);
                }
                false
            }
        }
    }

    /// The same language over the bytes of valid UTF-8, where a set that has all the codes past ASCII
    /// stands for all those characters. It is `None` if such a set is counted.
    ///
    /// A character becomes a first byte and any number of continuation bytes. A marker may then stop
    /// inside a character, but nothing else starts with a continuation byte, so that leads nowhere.
    pub fn spelled(&self) -> Option<Self> {
        let all = |parts: &[Self]| parts.iter().map(Self::spelled).collect::<Option<Vec<_>>>();
        let first_byte_then = |set: ByteSet, rest| {
            Self::row(vec![
                Self::set(set.minus(CONTINUATIONS)),
                Self::repeat(Self::set(rest), 0, None),
            ])
        };
        if !self.codes.has_all_past_ascii() {
            return Some(self.clone());
        }
        Some(match self.form {
            CodeForm::Set(set) => first_byte_then(set, CONTINUATIONS),
            CodeForm::Row(ref parts) => Self::row(all(parts)?),
            CodeForm::Choice(ref branches) => Self::choice(all(branches)?),
            CodeForm::Repeat { ref body, min, max } => match body.form {
                CodeForm::Set(_) if max.unwrap_or(min) > MAX_SPELLED_COUNT => return None,
                CodeForm::Set(set) if max.is_none() => match min.checked_sub(1) {
                    None => self.clone(),
                    Some(leading) => {
                        let mut parts = vec![body.spelled()?; leading as usize];
                        parts.push(first_byte_then(set, set));
                        Self::row(parts)
                    }
                },
                _ => Self::repeat(body.spelled()?, min, max),
            },
        })
    }
}
