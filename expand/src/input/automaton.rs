//! The body of `automaton!`: `start: q;`, `accept: q, ..;` and edges `p -> q: "label";`.

use std::collections::HashMap;
use std::fmt::Write;

use kleene_compiler::EdgeList;
use proc_macro2::{Group, TokenTree};

use super::{Input, Literal};
use crate::tokens::{is_punct, split, stream, trees, unwrap};
use crate::{Error, Result};

const FORMS: &str =
    r#"write `start: q0;`, `accept: q1, q2;` and edges such as `q0 -> q1: "[ab]";`"#;

/// Adds the labels to `input`, and the automaton's text to `source`.
pub fn parse(body: &Group, input: &mut Input, source: &mut String) -> Result<EdgeList> {
    let tokens = trees(body.stream());
    let lines = split(&tokens, ';');
    let start = match declaration(&lines, "start")? {
        Some((_, [state])) => name(state)?,
        Some((line, _)) => {
            return Err(Error::new(
                line,
                "expected one start state",
                "end each line with `;`; for several starts, add ε-moves from a new one",
            ));
        }
        None => {
            return Err(Error::new(
                &tokens,
                "the automaton has no start state",
                "add a line such as `start: q0;`",
            ));
        }
    };
    let _ = write!(source, "automaton! {{ start: {start};");
    let mut ids = HashMap::new();
    let mut id = |name: &str| {
        let next = ids.len();
        *ids.entry(name.to_string()).or_insert(next)
    };
    id(&start);
    let mut accepting = Vec::new();
    for state in split(declaration(&lines, "accept")?.map_or(&[][..], |line| line.1), ',') {
        match state {
            [state] => accepting.push(name(state)?),
            _ => {
                return Err(Error::new(
                    state,
                    "expected one state",
                    "separate the accepting states with commas",
                ));
            }
        }
    }
    let _ = write!(source, " accept: {};", accepting.join(", "));
    let accepting = accepting.iter().map(|name| id(name)).collect();

    let mut edges = Vec::new();
    for line in lines {
        match line {
            [from, minus, greater, to, colon, label @ ..]
                if is_punct(minus, '-')
                    && is_punct(greater, '>')
                    && is_punct(colon, ':')
                    && !label.is_empty() =>
            {
                let (from, to) = (name(from)?, name(to)?);
                let _ = write!(source, " {from} -> {to}: {};", stream(label));
                edges.push((id(&from), input.add(Literal::parse(label)?), id(&to)));
            }
            _ if line.is_empty() || declares(line, "start") || declares(line, "accept") => {}
            _ => return Err(Error::new(line, "expected `start`, `accept` or an edge", FORMS)),
        }
    }
    source.push_str(" }");
    Ok(EdgeList { states: ids.len(), accepting, edges })
}

fn declares(line: &[TokenTree], keyword: &str) -> bool {
    matches!(line, [TokenTree::Ident(word), colon, ..] if word == keyword && is_punct(colon, ':'))
}

type Line<'a> = &'a [TokenTree];

/// The one line that starts with `keyword:`, and what follows that.
fn declaration<'a>(lines: &[Line<'a>], keyword: &str) -> Result<Option<(Line<'a>, Line<'a>)>> {
    let mut lines = lines.iter().filter(|line| declares(line, keyword));
    match (lines.next(), lines.next()) {
        (_, Some(second)) => Err(Error::new(
            &second[..1],
            &format!("`{keyword}` is given twice"),
            "merge the two lines",
        )),
        (first, None) => Ok(first.map(|&line| (line, &line[2..]))),
    }
}

fn name(token: &TokenTree) -> Result<String> {
    match &unwrap(std::slice::from_ref(token))[..] {
        [TokenTree::Ident(name)] => Ok(name.to_string()),
        [TokenTree::Literal(number)] if number.to_string().bytes().all(|b| b.is_ascii_digit()) => {
            Ok(number.to_string())
        }
        other => {
            Err(Error::new(other, "expected a state", "name it with an identifier or a number"))
        }
    }
}
