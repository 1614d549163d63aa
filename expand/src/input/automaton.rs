//! The body of `automaton!`: `start: q;`, `accept: q, ..;` and edges `p -> q: "label";`.

use kleene_compiler::EdgeList;
use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Result, Token};

use super::list::split;
use super::literal::PatternLiteral;
use super::states::WrittenStates;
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
    let mut states = WrittenStates::default();
    // States are numbered as they are met, so the start is 0.
    let start = states.add(start_state(&declarations, body)?)?;
    let accept = declarations.iter().find(|line| line.keyword == "accept");
    let accepting = accept.map_or(Ok(Vec::new()), |line| accepting_states(line, &mut states))?;
    let names: Vec<&str> = accepting.iter().map(|&state| states.name(state)).collect();
    let mut source =
        format!("automaton! {{ start: {}; accept: {};", states.name(start), names.join(", "));

    let mut edges = Vec::new();
    for WrittenEdge { from, to, label } in written_edges {
        let from = states.add(from.into())?;
        let to = states.add(to.into())?;
        source.push_str(&format!(" {} -> {}: {label};", states.name(from), states.name(to)));
        edges.push((from, PatternLiteral::parse(&label)?.add_to(literals), to));
    }
    source.push_str(" }");
    if accept.is_none() {
        let help = "add a line such as `accept: q1;`, or `accept: ;` to match nothing on purpose";
        return Err(error::at(body, "the automaton can never match: no state accepts", help));
    }
    let edges = EdgeList { states: states.count(), accepting, edges };
    states.check(&edges)?;
    Ok(ParsedAutomaton { edges, source })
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

fn start_state(declarations: &[Declaration], body: &TokenStream) -> Result<TokenStream> {
    let Some(start) = declarations.iter().find(|line| line.keyword == "start") else {
        let help = "add a line such as `start: q0;`";
        return Err(error::at(body, "the automaton has no start state", help));
    };
    if !is_one_token(&start.states) {
        let help = "end each line with `;`; for several starts, add ε-moves from a new one";
        return Err(error::at(&start.tokens, "expected one start state", help));
    }
    Ok(start.states.clone())
}

fn accepting_states(accept: &Declaration, states: &mut WrittenStates) -> Result<Vec<usize>> {
    let mut accepting = Vec::new();
    for state in split(&accept.states, ',')? {
        if !is_one_token(&state) {
            let help = "separate the accepting states with commas";
            return Err(error::at(state, "expected one state", help));
        }
        accepting.push(states.add(state)?);
    }
    Ok(accepting)
}

fn is_one_token(tokens: &TokenStream) -> bool {
    tokens.clone().into_iter().count() == 1
}
