//! The body of `automaton!`: `start: q;`, `accept: q, ..;` and edges `p -> q: "label";`.

use std::collections::HashMap;

use kleene_compiler::EdgeList;
use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Result, Token};

use super::list::{peel, split};
use super::literal::PatternLiteral;
use crate::error;

pub struct ParsedAutomaton {
    pub edges: EdgeList,
    /// The call in a standard layout, for `as_str`.
    pub source: String,
}

/// What stands before one semicolon.
enum AutomatonLine {
    Declaration(Declaration),
    Edge(WrittenEdge),
}

/// `start: ..` or `accept: ..`.
struct Declaration {
    keyword: Ident,
    states: TokenStream,
    /// The whole line, for errors to point at.
    tokens: TokenStream,
}

/// `from -> to: label`.
struct WrittenEdge {
    from: TokenTree,
    to: TokenTree,
    label: TokenStream,
}

impl Parse for AutomatonLine {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let tokens = input.cursor().token_stream();
        if input.peek(Ident::peek_any) && input.peek2(Token![:]) {
            let keyword = Ident::parse_any(input)?;
            if keyword != "start" && keyword != "accept" {
                return Err(input.error("expected `start` or `accept`"));
            }
            input.parse::<Token![:]>()?;
            return Ok(Self::Declaration(Declaration { keyword, states: input.parse()?, tokens }));
        }
        let from = input.parse()?;
        // The halves of the arrow may have come from another macro, as separate tokens.
        input.parse::<Token![-]>()?;
        input.parse::<Token![>]>()?;
        let to = input.parse()?;
        input.parse::<Token![:]>()?;
        if input.is_empty() {
            return Err(input.error("expected a label"));
        }
        Ok(Self::Edge(WrittenEdge { from, to, label: input.parse()? }))
    }
}

/// Parses the body, and adds its labels to `literals`.
pub fn parse(body: &TokenStream, literals: &mut Vec<PatternLiteral>) -> Result<ParsedAutomaton> {
    let (declarations, written_edges) = parse_lines(body)?;
    let start = start_state(&declarations, body)?;
    let accepting = accepting_states(&declarations)?;
    let mut source = format!("automaton! {{ start: {start}; accept: {};", accepting.join(", "));

    // States are numbered as they are met, so the start is 0.
    let mut ids = HashMap::from([(start, 0)]);
    let mut id_of = |name: String| {
        let next = ids.len();
        *ids.entry(name).or_insert(next)
    };
    let accepting = accepting.into_iter().map(&mut id_of).collect();
    let mut edges = Vec::new();
    for WrittenEdge { from, to, label } in written_edges {
        let from = state_name(from.into())?;
        let to = state_name(to.into())?;
        source.push_str(&format!(" {from} -> {to}: {label};"));
        let label = PatternLiteral::parse(&label)?.add_to(literals);
        edges.push((id_of(from), label, id_of(to)));
    }
    source.push_str(" }");
    Ok(ParsedAutomaton { edges: EdgeList { states: ids.len(), accepting, edges }, source })
}

fn parse_lines(body: &TokenStream) -> Result<(Vec<Declaration>, Vec<WrittenEdge>)> {
    let mut declarations: Vec<Declaration> = Vec::new();
    let mut edges = Vec::new();
    for line in split(body, ';')?.into_iter().filter(|line| !line.is_empty()) {
        match syn::parse2(line.clone()) {
            Ok(AutomatonLine::Edge(edge)) => edges.push(edge),
            Ok(AutomatonLine::Declaration(declaration)) => {
                let keyword = &declaration.keyword;
                if declarations.iter().any(|earlier| earlier.keyword == *keyword) {
                    let cause = format!("`{keyword}` is given twice");
                    return Err(error::at(keyword, &cause, "merge the two lines"));
                }
                declarations.push(declaration);
            }
            Err(_) => {
                let help = r#"write `start: q0;`, `accept: q1, q2;` and edges such as `q0 -> q1: "[ab]";`"#;
                return Err(error::at(line, "expected `start`, `accept` or an edge", help));
            }
        }
    }
    Ok((declarations, edges))
}

fn start_state(declarations: &[Declaration], body: &TokenStream) -> Result<String> {
    let Some(start) = declarations.iter().find(|line| line.keyword == "start") else {
        let help = "add a line such as `start: q0;`";
        return Err(error::at(body, "the automaton has no start state", help));
    };
    if !is_one_token(&start.states) {
        let help = "end each line with `;`; for several starts, add ε-moves from a new one";
        return Err(error::at(&start.tokens, "expected one start state", help));
    }
    state_name(start.states.clone())
}

fn accepting_states(declarations: &[Declaration]) -> Result<Vec<String>> {
    let Some(accept) = declarations.iter().find(|line| line.keyword == "accept") else {
        return Ok(Vec::new());
    };
    let mut names = Vec::new();
    for state in split(&accept.states, ',')? {
        if !is_one_token(&state) {
            let help = "separate the accepting states with commas";
            return Err(error::at(state, "expected one state", help));
        }
        names.push(state_name(state)?);
    }
    Ok(names)
}

fn is_one_token(tokens: &TokenStream) -> bool {
    tokens.clone().into_iter().count() == 1
}

fn state_name(tokens: TokenStream) -> Result<String> {
    let tokens = peel(tokens);
    match syn::parse2(tokens.clone()) {
        Ok(TokenTree::Ident(name)) => Ok(name.to_string()),
        Ok(TokenTree::Literal(number))
            if number.to_string().bytes().all(|b| b.is_ascii_digit()) =>
        {
            Ok(number.to_string())
        }
        _ => Err(error::at(tokens, "expected a state", "name it with an identifier or a number")),
    }
}
