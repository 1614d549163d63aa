//! Classes in brackets that hold other characters than their author meant.

use std::ops::Range;

use regex_syntax::ast::{
    Ast, ClassAsciiKind, ClassBracketed, ClassSet, ClassSetBinaryOp, ClassSetItem, Literal,
    LiteralKind,
};

use crate::Error;
use crate::error::{Replacement, rewritten};
use crate::syntax::parser::diagnose::place;
use crate::syntax::parser::extensions::Extension;
use crate::syntax::parser::number_range::NumberRange;

/// A class that is inside no other, with all its parts at any depth.
struct WrittenClass<'a> {
    /// The whole pattern.
    text: &'a str,
    place: Range<usize>,
    is_negated: bool,
    /// Characters, ranges and named classes, in the order of the text.
    items: Vec<&'a ClassSetItem>,
    nested: Vec<&'a ClassBracketed>,
    operations: Vec<&'a ClassSetBinaryOp>,
}

/// What is wrong with a class, and how to mend it.
struct ClassMistake {
    cause: String,
    place: Range<usize>,
    /// The words before the mended pattern.
    advice: String,
    replacements: Vec<Replacement>,
}

pub fn check(text: &str, nodes: &[&Ast], has_fragments: bool) -> Result<(), Error> {
    // Such a pattern was not written for `regex`, and the engines that take it keep a space in a class.
    let is_beyond_regex = nodes
        .iter()
        .any(|ast| matches!(ast, Ast::Group(group) if Extension::of_group(&group.kind).is_some()));
    let mut mistakes = nodes.iter().filter_map(|ast| {
        let Ast::ClassBracketed(class) = ast else { return None };
        let class = WrittenClass::new(text, class);
        class.mistake(has_fragments).or_else(|| is_beyond_regex.then(|| class.dropped_space())?)
    });
    let Some(ClassMistake { cause, place, advice, mut replacements }) = mistakes.next() else {
        return Ok(());
    };
    replacements.extend(mistakes.flat_map(|later| later.replacements));
    let help = format!("{advice} write `{}`", rewritten(text, replacements));
    Err(Error::new(cause, help).at(place))
}

impl<'a> WrittenClass<'a> {
    fn new(text: &'a str, class: &'a ClassBracketed) -> Self {
        let (mut items, mut nested, mut operations) = (Vec::new(), Vec::new(), Vec::new());
        let mut sets = vec![&class.kind];
        while let Some(set) = sets.pop() {
            let members = match set {
                ClassSet::Item(ClassSetItem::Union(union)) => &union.items[..],
                ClassSet::Item(item) => std::slice::from_ref(item),
                ClassSet::BinaryOp(operation) => {
                    operations.push(operation);
                    sets.extend([&*operation.lhs, &*operation.rhs]);
                    continue;
                }
            };
            for item in members {
                if let ClassSetItem::Bracketed(inner) = item {
                    nested.push(&**inner);
                    sets.push(&inner.kind);
                } else {
                    items.push(item);
                }
            }
        }
        items.sort_by_key(|item| item.span().start.offset);
        let (place, is_negated) = (place(&class.span), class.negated);
        Self { text, place, is_negated, items, nested, operations }
    }

    fn mistake(&self, has_fragments: bool) -> Option<ClassMistake> {
        has_fragments
            .then(|| self.fragment())
            .flatten()
            .or_else(|| self.bare_posix_class())
            .or_else(|| self.unknown_posix_class())
            .or_else(|| self.number_range())
            .or_else(|| self.missing_operand())
    }

    /// What stands between the brackets, after any `^`.
    fn inside(&self) -> Range<usize> {
        let class = &self.text[self.place.clone()];
        let caret = class.find('^').filter(|_| self.is_negated);
        self.place.start + caret.unwrap_or(0) + 1..self.place.end - 1
    }

    /// `[(?&name)]`
    fn fragment(&self) -> Option<ClassMistake> {
        let references: Vec<_> = self.items.iter().filter_map(|it| self.reference(it)).collect();
        let place = references.first()?.clone();
        let mut others = String::new();
        let mut copied = self.inside().start;
        for reference in &references {
            others.push_str(&self.text[copied..reference.start]);
            copied = reference.end;
        }
        others.push_str(&self.text[copied..self.inside().end]);

        let mut choices: Vec<String> =
            references.into_iter().map(|it| self.text[it].into()).collect();
        if !others.is_empty() {
            let escape = if others.starts_with('^') { r"\" } else { "" };
            choices.push(format!("[{escape}{others}]"));
        }
        let mended = match self.is_negated {
            true => format!("(?:(?!{})(?s:.))", choices.join("|")),
            false => format!("(?:{})", choices.join("|")),
        };
        Some(ClassMistake {
            cause: "a fragment cannot stand in a class".into(),
            place,
            advice: "list its characters in the class or, if the fragment is itself a class,"
                .into(),
            replacements: vec![Replacement::new(self.place.clone(), mended)],
        })
    }

    /// The place of the `(?&name)` that begins with this item, if one does.
    fn reference(&self, item: &ClassSetItem) -> Option<Range<usize>> {
        let start = item.span().start.offset;
        let rest = self.text[start..self.place.end].strip_prefix("(?&")?;
        let len = rest.find(|c: char| !c.is_alphanumeric() && c != '_')?;
        (len > 0 && rest[len..].starts_with(')')).then_some(start..start + "(?&)".len() + len)
    }

    /// `[:alpha:]`
    fn bare_posix_class(&self) -> Option<ClassMistake> {
        let inside = &self.text[self.inside()];
        ClassAsciiKind::from_name(posix_name(inside)?)?;
        Some(ClassMistake {
            cause: format!("`[{inside}]` names a class only inside another pair of brackets"),
            place: self.place.clone(),
            advice: "as it stands it lists the letters of the name;".into(),
            replacements: vec![Replacement::new(self.inside(), format!("[{inside}]"))],
        })
    }

    /// `[[:alhpa:]]`. The parser has read the known names, and takes any other for a nested class.
    fn unknown_posix_class(&self) -> Option<ClassMistake> {
        self.nested.iter().find_map(|inner| {
            let place = place(&inner.span);
            let name = posix_name(&self.text[place.start + 1..place.end - 1])?;
            let advice = "the names are alnum, alpha, ascii, blank, cntrl, digit, graph, lower, \
                          print, punct, space, upper, word and xdigit; to list these characters,";
            Some(ClassMistake {
                cause: format!("there is no class `[:{name}:]`"),
                advice: advice.into(),
                replacements: vec![Replacement::new(place.end - 2..place.end - 1, "")],
                place,
            })
        })
    }

    /// `[0-255]`. Only a digit that is listed twice shows the mistake: `[1-35]` may be meant.
    fn number_range(&self) -> Option<ClassMistake> {
        let are_joined = |a: &&ClassSetItem, b: &&ClassSetItem| {
            a.span().end == b.span().start && digits(a).is_some() && digits(b).is_some()
        };
        let range = self.items.chunk_by(are_joined).find_map(|run| {
            let written: Vec<u8> = run.iter().filter_map(|item| digits(item)).flatten().collect();
            let distinct = (b'0'..=b'9').filter(|digit| written.contains(digit)).count();
            let place = run[0].span().start.offset..run[run.len() - 1].span().end.offset;
            (distinct < written.len()).then(|| NumberRange::read(self.text, place)).flatten()
        })?;
        let numbers = &self.text[range.place.clone()];
        let fragment = range
            .as_fragment()
            .map(|value| format!("`(?&number)` with `, number = {value}` after the pattern"));
        let (advice, replacement) = if range.place == self.inside() && !self.is_negated {
            let choice =
                fragment.map(|it| format!(" use a range, as {it}, or")).unwrap_or_default();
            (
                format!("for the numbers,{choice}"),
                Replacement::new(self.place.clone(), range.pattern()),
            )
        } else {
            let advice = format!(
                "the numbers are `{}`, outside the brackets; for any one digit,",
                range.pattern()
            );
            let advice = fragment.map_or(advice, |it| {
                format!("the numbers are a range, {it}, outside the brackets; for any one digit,")
            });
            (advice, Replacement::new(range.place.clone(), "0-9"))
        };
        Some(ClassMistake {
            cause: format!("a class matches one character, so `{numbers}` is no range of numbers"),
            place: range.place,
            advice,
            replacements: vec![replacement],
        })
    }

    /// `[+--]` or `[a-z&&]`, where other dialects have no operators.
    fn missing_operand(&self) -> Option<ClassMistake> {
        let is_missing = |set: &ClassSet| matches!(set, ClassSet::Item(ClassSetItem::Empty(_)));
        let operation =
            self.operations.iter().find(|it| is_missing(&it.lhs) || is_missing(&it.rhs))?;
        let end = operation.rhs.span().start.offset;
        let place = end.checked_sub(2)?..end;
        let operator = self.text.get(place.clone()).filter(|it| ["&&", "--", "~~"].contains(it))?;
        let escaped: String = operator.chars().flat_map(|c| ['\\', c]).collect();
        Some(ClassMistake {
            cause: format!("`{operator}` is an operator on classes, and one of its sides is empty"),
            advice: "for the character itself,".into(),
            replacements: vec![Replacement::new(place.clone(), escaped)],
            place,
        })
    }

    /// `(?x)[ \t]`. A class that has several spaces or lines is taken to be laid out with them.
    fn dropped_space(&self) -> Option<ClassMistake> {
        let class = &self.text[self.place.clone()];
        let (before, after) = class.split_once(' ')?;
        let at = self.place.start + before.len();
        let is_read = |item: &&ClassSetItem| match item {
            ClassSetItem::Range(range) => [&range.start, &range.end].iter().any(|end| end.c == ' '),
            ClassSetItem::Literal(literal) => literal.c == ' ',
            ClassSetItem::Unicode(_) => place(item.span()).contains(&at),
            _ => false,
        };
        if after.contains(' ') || class.contains('\n') || self.items.iter().any(is_read) {
            return None;
        }
        Some(ClassMistake {
            cause: "`(?x)` drops this space, though in PCRE and `fancy-regex` a class keeps it"
                .into(),
            place: at..at + 1,
            advice: "remove it or, to match a space,".into(),
            replacements: vec![Replacement::new(at..at + 1, r"\x20")],
        })
    }
}

/// The name in `:name:` or `:^name:`.
fn posix_name(inside: &str) -> Option<&str> {
    let name = inside.strip_prefix(':')?.strip_suffix(':')?;
    let name = name.strip_prefix('^').unwrap_or(name);
    let is_word = name.len() > 1 && name.bytes().all(|byte| byte.is_ascii_alphabetic());
    (is_word || name == "<" || name == ">").then_some(name)
}

/// The digits that an item lists, if it is written with plain digits. `1-1` lists its digit twice.
fn digits(item: &ClassSetItem) -> Option<Vec<u8>> {
    let digit = |literal: &Literal| {
        (literal.kind == LiteralKind::Verbatim && literal.c.is_ascii_digit())
            .then_some(literal.c as u8)
    };
    match item {
        ClassSetItem::Literal(literal) => Some(vec![digit(literal)?]),
        ClassSetItem::Range(range) => {
            let (first, last) = (digit(&range.start)?, digit(&range.end)?);
            Some((first..last).chain([last]).chain((first == last).then_some(last)).collect())
        }
        _ => None,
    }
}
