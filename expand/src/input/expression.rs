//! Operators and parentheses, with Rust's precedence, to postfix order.

use kleene_compiler::{EdgeList, Operator, Term};
use proc_macro2::{Delimiter, TokenTree};

use super::{Input, Literal, automaton};
use crate::tokens::{is_in_path, is_punct, macro_call, stream, trees};
use crate::{Error, Result};

/// What waits for its right-hand side.
enum Pending {
    /// With its precedence.
    Operator(Term, u8),
    /// The tokens around an open group, the index after it, and how it closes.
    Group(Vec<TokenTree>, usize, &'static str),
}

const NOT: u8 = 4;

/// Adds the expression's terms and patterns to `input`, and returns its source text.
pub fn parse(tokens: &[TokenTree], input: &mut Input) -> Result<String> {
    let (first_term, first_pattern) = (input.expression.terms.len(), input.literals.len());
    let all = tokens;
    let (mut tokens, mut at, mut wants_operand) = (tokens.to_vec(), 0, true);
    let (mut pending, mut source, mut is_pattern) = (Vec::new(), String::new(), true);
    let mut last = tokens[0].clone();
    loop {
        let Some(token) = tokens.get(at).cloned() else {
            if wants_operand {
                return Err(Error::new(
                    &[last],
                    "expected a pattern after this",
                    "add one, or remove this",
                ));
            }
            flush(&mut pending, 0, input);
            let Some(Pending::Group(outer, after, close)) = pending.pop() else { break };
            (tokens, at) = (outer, after);
            source.push_str(close);
            continue;
        };
        (last, at) = (token.clone(), at + 1);
        match token {
            _ if !wants_operand => {
                let (operator, precedence) = binary(&tokens[at - 1..])?;
                flush(&mut pending, precedence, input);
                pending.push(Pending::Operator(Term::Binary(operator), precedence));
                source.push_str(&format!(" {token} "));
                wants_operand = true;
            }
            _ if is_punct(&token, '!') => {
                pending.push(Pending::Operator(Term::Not, NOT));
                source.push('!');
            }
            TokenTree::Group(group)
                if matches!(group.delimiter(), Delimiter::Parenthesis | Delimiter::None) =>
            {
                let inner = trees(group.stream());
                let is_shown = group.delimiter() == Delimiter::Parenthesis || inner.len() > 1;
                source.push_str(if is_shown { "(" } else { "" });
                let outer = std::mem::replace(&mut tokens, inner);
                pending.push(Pending::Group(
                    outer,
                    std::mem::take(&mut at),
                    if is_shown { ")" } else { "" },
                ));
            }
            _ => {
                // A literal, or a path and what follows it.
                let is_path = |token: &TokenTree| is_in_path(token) || is_punct(token, '!');
                let path = tokens[at - 1..].iter().take_while(|token| is_path(token)).count();
                let has_arguments = matches!(tokens.get(at - 1 + path), Some(TokenTree::Group(_)));
                let operand = &tokens[at - 1..][..(path + usize::from(has_arguments)).max(1)];
                let edges = if let Some((_, body)) =
                    macro_call(operand).filter(|call| call.0 == "automaton")
                {
                    is_pattern = false;
                    automaton::parse(body, input, &mut source)?
                } else {
                    source.push_str(&stream(operand).to_string());
                    EdgeList::single(input.add(Literal::parse(operand)?))
                };
                input.expression.terms.push(Term::Operand(edges));
                (at, wants_operand) = (at - 1 + operand.len(), false);
            }
        }
    }
    is_pattern &= input.expression.terms.len() == first_term + 1;
    input.compounds.extend((!is_pattern).then(|| all.to_vec()));
    Ok(if is_pattern { input.expression.patterns[first_pattern].text.clone() } else { source })
}

/// Emits the waiting operators that bind at least as tightly as `precedence`.
fn flush(pending: &mut Vec<Pending>, precedence: u8, input: &mut Input) {
    while let Some(Pending::Operator(term, waiting)) = pending.last() {
        if *waiting < precedence {
            break;
        }
        input.expression.terms.push(term.clone());
        pending.pop();
    }
}

fn binary(tokens: &[TokenTree]) -> Result<(Operator, u8)> {
    let operators =
        [('|', Operator::Union), ('&', Operator::Intersection), ('-', Operator::Difference)];
    let Some((&(symbol, operator), precedence)) =
        operators.iter().zip(1..).find(|(known, _)| is_punct(&tokens[0], known.0))
    else {
        let help = "the operators are `!`, `-`, `&` and `|`; to join literals, use `concat!`";
        return Err(Error::new(&tokens[..1], "expected an operator or `,`", help));
    };
    if symbol != '-' && tokens.get(1).is_some_and(|next| is_punct(next, symbol)) {
        let cause = format!("`{symbol}{symbol}` is not an operator on languages");
        return Err(Error::new(&tokens[..2], &cause, &format!("write `{symbol}`")));
    }
    Ok((operator, precedence))
}
