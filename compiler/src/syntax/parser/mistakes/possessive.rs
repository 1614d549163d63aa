//! `a++` and its like: a possessive repeat in PCRE and `fancy-regex`, and a repeat of a repeat in `regex`.

use regex_syntax::ast::{Ast, RepetitionKind};

use crate::Error;
use crate::error::{Replacement, rewritten};
use crate::syntax::parser::diagnose::place;

/// A repeat with a `+` directly after it.
struct Possessive {
    /// The offsets of the repeat's operand and of the `+`.
    start: usize,
    plus: usize,
    is_of_one_symbol: bool,
}

pub fn check(text: &str, nodes: &[&Ast]) -> Result<(), Error> {
    let all: Vec<Possessive> = nodes.iter().filter_map(|ast| possessive(ast)).collect();
    let Some(first) = all.iter().map(|it| it.plus).min() else { return Ok(()) };
    let reading = |opening: &str, closing: &str| {
        let ends = all.iter().flat_map(|&Possessive { start, plus, .. }| {
            [Replacement::new(start..start, opening), Replacement::new(plus..plus + 1, closing)]
        });
        rewritten(text, ends.collect())
    };
    let caveat = match all.iter().all(|it| it.is_of_one_symbol) {
        true => "",
        false => ", but an atomic group compiles only if it repeats one character or class",
    };
    let cause = "this `+` is ambiguous: it makes a repeat possessive in PCRE and `fancy-regex`, \
                 and repeats it in `regex`";
    let help = format!(
        "for a possessive repeat, write `{}`{caveat}\nhelp: for a repeat of a repeat, write `{}`",
        reading("(?>", ")"),
        reading("(?:", ")+"),
    );
    let note = Some(r"a plus sign itself is `\+`".into());
    Err(Error { note, ..Error::new(cause, help).at(first..first + 1) })
}

fn possessive(ast: &Ast) -> Option<Possessive> {
    let Ast::Repetition(outer) = ast else { return None };
    let Ast::Repetition(inner) = &*outer.ast else { return None };
    let is_of_one_symbol = matches!(
        *inner.ast,
        Ast::Literal(_)
            | Ast::Dot(_)
            | Ast::ClassPerl(_)
            | Ast::ClassUnicode(_)
            | Ast::ClassBracketed(_)
    );
    (outer.op.kind == RepetitionKind::OneOrMore).then(|| Possessive {
        start: place(&inner.span).start,
        plus: place(&outer.op.span).start,
        is_of_one_symbol,
    })
}
