//! Operators and parentheses, with Rust's precedence, to postfix order.
//!
//! This is Dijkstra's shunting-yard algorithm: an operand goes straight to the output, and an
//! operator waits on a stack until one comes that binds less tightly. `syn::Expr` would read the
//! same grammar, but it takes several large stack frames for each pair of parentheses.
//!
//! The tokens are walked tree by tree, because syn's other methods look through invisible groups.
//! Here those matter: `$all - $some` must keep a forwarded `"a" | "b"` together.

use kleene_compiler::{EdgeList, Operator, Term};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;
use syn::Result;
use syn::buffer::{Cursor, TokenBuffer};

use super::automaton;
use super::list::is_wrapper;
use super::literal::{PatternLiteral, is_call_of};
use crate::error;

/// One expression among a macro's arguments.
pub struct ParsedExpression {
    /// In postfix order.
    pub terms: Vec<Term>,
    /// The pattern's text if there is only that, and otherwise the expression as it was written.
    pub source: String,
    pub is_one_pattern: bool,
}

/// How tightly an operator binds, from the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Union,
    Intersection,
    Difference,
    Not,
}

/// An entry on the stack.
enum Waiting<'a> {
    Operator(Term, Precedence),
    /// An open group: where to go on after it, and how the source text closes it.
    Group {
        after: Cursor<'a>,
        closing: &'static str,
    },
}

struct ShuntingYard<'a> {
    cursor: Cursor<'a>,
    /// The newest token that was taken, for an error about what is missing after it.
    previous: Option<TokenTree>,
    stack: Vec<Waiting<'a>>,
    terms: Vec<Term>,
    source: String,
    has_automaton: bool,
}

/// Parses an expression, and adds its patterns to `literals`.
pub fn parse(tokens: &TokenStream, literals: &mut Vec<PatternLiteral>) -> Result<ParsedExpression> {
    let buffer = TokenBuffer::new2(tokens.clone());
    let mut yard = ShuntingYard {
        cursor: buffer.begin(),
        previous: None,
        stack: Vec::new(),
        terms: Vec::new(),
        source: String::new(),
        has_automaton: false,
    };
    loop {
        yard.read_prefixes()?;
        yard.read_operand(literals)?;
        yard.close_groups();
        if yard.cursor.eof() {
            break;
        }
        yard.read_binary_operator()?;
    }
    let is_one_pattern = yard.terms.len() == 1 && !yard.has_automaton;
    let source = match literals.last() {
        Some(literal) if is_one_pattern => literal.pattern.text.clone(),
        _ => yard.source,
    };
    Ok(ParsedExpression { terms: yard.terms, source, is_one_pattern })
}

impl ShuntingYard<'_> {
    /// Takes each `!` and enters each group that stands before an operand.
    fn read_prefixes(&mut self) -> Result<()> {
        while let Some((token, after)) = self.cursor.token_tree() {
            match self.cursor.any_group() {
                Some((inside, delimiter, ..)) if is_wrapper(delimiter) => {
                    let has_several = inside.token_tree().is_some_and(|(_, rest)| !rest.eof());
                    let is_shown = delimiter == Delimiter::Parenthesis || has_several;
                    let (opening, closing) = if is_shown { ("(", ")") } else { ("", "") };
                    self.source.push_str(opening);
                    self.stack.push(Waiting::Group { after, closing });
                    self.cursor = inside;
                }
                _ if symbol(&token) == Some('!') => {
                    self.source.push('!');
                    self.stack.push(Waiting::Operator(Term::Not, Precedence::Not));
                    self.cursor = after;
                }
                _ => return Ok(()),
            }
            self.previous = Some(token);
        }
        Err(error::at(&self.previous, "expected a pattern after this", "add one, or remove this"))
    }

    fn read_operand(&mut self, literals: &mut Vec<PatternLiteral>) -> Result<()> {
        let operand = self.take_operand();
        let edges = match syn::parse2::<syn::Macro>(operand.clone()) {
            Ok(call) if is_call_of(&call.path, "automaton") => {
                let automaton = automaton::parse(&call.tokens, literals)?;
                self.has_automaton = true;
                self.source.push_str(&automaton.source);
                automaton.edges
            }
            _ => {
                self.source.push_str(&operand.to_string());
                EdgeList::single(PatternLiteral::parse(&operand)?.add_to(literals))
            }
        };
        self.terms.push(Term::Operand(edges));
        Ok(())
    }

    /// Takes one literal, or a path with the `!` and the arguments that follow it.
    fn take_operand(&mut self) -> TokenStream {
        let mut operand = Vec::new();
        while let Some((token, after)) = self.cursor.token_tree() {
            let is_in_path =
                matches!(token, TokenTree::Ident(_)) || matches!(symbol(&token), Some(':' | '!'));
            if is_in_path || operand.is_empty() || matches!(token, TokenTree::Group(_)) {
                operand.push(token);
                self.cursor = after;
            }
            if !is_in_path {
                break;
            }
        }
        operand.into_iter().collect()
    }

    /// Leaves each group that ends here. At the end of the expression, that empties the stack.
    fn close_groups(&mut self) {
        while self.cursor.eof() {
            self.emit_operators(Precedence::Union);
            let Some(Waiting::Group { after, closing }) = self.stack.pop() else { return };
            self.source.push_str(closing);
            self.cursor = after;
        }
    }

    fn read_binary_operator(&mut self) -> Result<()> {
        let Some((token, after)) = self.cursor.token_tree() else { return Ok(()) };
        let (operator, precedence) = match symbol(&token) {
            Some('|') => (Operator::Union, Precedence::Union),
            Some('&') => (Operator::Intersection, Precedence::Intersection),
            Some('-') => (Operator::Difference, Precedence::Difference),
            _ => {
                let help =
                    "the operators are `!`, `-`, `&` and `|`; to join literals, use `concat!`";
                return Err(error::at(token, "expected an operator or `,`", help));
            }
        };
        if let Some((next, _)) = after.token_tree() {
            if operator != Operator::Difference && symbol(&next) == symbol(&token) {
                let cause = format!("`{token}{token}` is not an operator on languages");
                return Err(error::at(quote!(#token #next), &cause, &format!("write `{token}`")));
            }
        }
        self.emit_operators(precedence);
        self.stack.push(Waiting::Operator(Term::Binary(operator), precedence));
        self.source.push_str(&format!(" {token} "));
        self.previous = Some(token);
        self.cursor = after;
        Ok(())
    }

    /// Moves to the output the waiting operators that bind at least as tightly as `precedence`.
    fn emit_operators(&mut self, precedence: Precedence) {
        while let Some(Waiting::Operator(term, waiting)) = self.stack.last() {
            if *waiting < precedence {
                break;
            }
            self.terms.push(term.clone());
            self.stack.pop();
        }
    }
}

/// The character of a punctuation token.
fn symbol(token: &TokenTree) -> Option<char> {
    match token {
        TokenTree::Punct(punct) => Some(punct.as_char()),
        _ => None,
    }
}
