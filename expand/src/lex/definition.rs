//! One rule as it is written: a literal, and then its callback and its options.

use kleene_compiler::plan::lex::Spelling;
use kleene_compiler::{Pattern, Symbols};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::parse::discouraged::Speculative;
use syn::parse::{Parse, ParseStream};
use syn::spanned::Spanned;
use syn::{
    Error, Expr, ExprClosure, ExprGroup, ExprParen, Ident, Lit, LitBool, LitInt, Result, Token,
    parenthesized, token,
};

use crate::error;
use crate::input::take_until;

/// A string or a byte string.
pub struct RuleLiteral {
    pub token: Lit,
    bytes: Vec<u8>,
    symbols: Symbols,
}

impl Parse for RuleLiteral {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let start = input.fork();
        let (bytes, symbols, token) = match input.parse() {
            Ok(Lit::Str(text)) => (text.value().into_bytes(), Symbols::Chars, Lit::Str(text)),
            Ok(Lit::ByteStr(bytes)) => (bytes.value(), Symbols::Bytes, Lit::ByteStr(bytes)),
            _ => return Err(expected(&start, "a string literal", r#"write "..." or b"..." here"#)),
        };
        Ok(Self { token, bytes, symbols })
    }
}

impl RuleLiteral {
    pub fn as_token(&self) -> Spelling {
        Spelling::Token(self.bytes.clone(), self.symbols)
    }

    pub fn as_pattern(&self) -> Pattern {
        match self.symbols {
            Symbols::Chars => Pattern::text(&String::from_utf8_lossy(&self.bytes)),
            Symbols::Bytes => Pattern::bytes(&self.bytes),
        }
    }
}

/// The arguments of a `token`, a `regex` or a `skip`.
pub struct Definition {
    pub literal: RuleLiteral,
    pub callback: Option<Callback>,
    pub priority: Option<u64>,
    pub ignores_case: bool,
}

impl From<RuleLiteral> for Definition {
    fn from(literal: RuleLiteral) -> Self {
        Self { literal, callback: None, priority: None, ignores_case: false }
    }
}

impl Parse for Definition {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let mut definition = Self::from(input.parse::<RuleLiteral>()?);
        let mut is_list = false;
        while has_next_argument(input, is_list)? {
            is_list = starts_list(input);
            definition.parse_argument(input)?;
        }
        Ok(definition)
    }
}

impl Definition {
    fn parse_argument(&mut self, input: ParseStream<'_>) -> Result<()> {
        let is_assignment = input.peek(Ident::peek_any) && input.peek2(Token![=]);
        let is_list = starts_list(input);
        if !is_assignment && !is_list {
            let span = input.span();
            return set_once(&mut self.callback, input.parse()?, span, "the callback");
        }
        let name = Ident::parse_any(input)?;
        match name.to_string().as_str() {
            "callback" => {
                let callback = value(input, &name, "callback = |lex| ...")?;
                set_once(&mut self.callback, callback, name.span(), "the callback")
            }
            "priority" => {
                let priority = value::<LitInt>(input, &name, "priority = 3")?.base10_parse();
                let priority = priority.map_err(|_| usage(&name, "priority = 3"))?;
                set_once(&mut self.priority, priority, name.span(), "`priority`")
            }
            // logos wants this before it takes `.*`. Here that needs no permission.
            "allow_greedy" => value::<LitBool>(input, &name, "allow_greedy = true").map(drop),
            "ignore" if is_list => {
                self.ignores_case = true;
                parse_ignore_flags(input, &name)
            }
            "ignore" => Err(usage(&name, "ignore(case)")),
            _ => {
                let help = "a rule takes a callback, `priority = ..` and `ignore(case)`";
                Err(error::at(&name, &format!("unknown argument `{name}`"), help))
            }
        }
    }
}

fn parse_ignore_flags(input: ParseStream<'_>, name: &Ident) -> Result<()> {
    let list;
    parenthesized!(list in input);
    let flags = list.parse_terminated(Ident::parse_any, Token![,]).unwrap_or_default();
    match flags.iter().find(|flag| *flag != "case") {
        Some(flag) => {
            let help = r#"write `ignore(case)`; on a byte string, b"...", that folds only ASCII"#;
            Err(error::at(flag, &format!("unknown flag `{flag}`"), help))
        }
        None if flags.is_empty() => Err(usage(name, "ignore(case)")),
        None => Ok(()),
    }
}

/// A closure, or the path of a function.
pub struct Callback(Expr);

impl Parse for Callback {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        const HELP: &str = "give a function's path, or a closure such as `|lex| lex.slice().len()`";
        let start = input.fork();
        if let Some(closure) = closure_without_braces(input) {
            return Ok(Self(closure));
        }
        let mut callback = match input.parse() {
            Ok(Expr::Lit(_)) => return Err(expected(&start, "a callback", HELP)),
            Ok(callback) => callback,
            Err(error) if start.peek(Token![|]) => return Err(error),
            Err(_) => return Err(expected(&start, "a callback", HELP)),
        };
        while let Expr::Group(ExprGroup { expr, .. }) | Expr::Paren(ExprParen { expr, .. }) =
            callback
        {
            callback = *expr;
        }
        match &callback {
            Expr::Closure(closure) if closure.inputs.len() != 1 => {
                Err(error::at(&callback, "a callback takes one argument, the lexer", HELP))
            }
            _ => Ok(Self(callback)),
        }
    }
}

/// Takes a closure such as `|lex| lex.extras += 1; Skip`, which logos accepts because it pastes the
/// body into a block.
fn closure_without_braces(input: ParseStream<'_>) -> Option<Expr> {
    let ahead = input.fork();
    let tokens: Vec<TokenTree> = take_until(&ahead, ',').ok()?.into_iter().collect();
    let is_punct =
        |token: &TokenTree, c| matches!(token, TokenTree::Punct(it) if it.as_char() == c);
    let [open, lexer, close, body @ ..] = &tokens[..] else { return None };
    if !is_punct(open, '|') || !is_punct(close, '|') || !body.iter().any(|it| is_punct(it, ';')) {
        return None;
    }
    let closure = syn::parse2(quote!(#open #lexer #close { #(#body)* })).ok()?;
    input.advance_to(&ahead);
    Some(closure)
}

impl Callback {
    /// A place for generated tokens, at which errors about the callback's type then point.
    pub fn span(&self) -> Span {
        Span::call_site().located_at(self.0.span())
    }

    /// The call with `__lexer`.
    pub fn call(&self) -> TokenStream {
        let lexer = quote!(__lexer);
        match &self.0 {
            // With bars of our own, lints do not ask the user to simplify the closure.
            Expr::Closure(ExprClosure { inputs, output, body, .. }) => {
                quote_spanned!(self.span()=> __k::call_back(#lexer, |#inputs| #output #body))
            }
            function => quote_spanned!(self.span()=> (#function)(#lexer)),
        }
    }
}

/// Whether the next argument has the form `name(..)`.
pub fn starts_list(input: ParseStream<'_>) -> bool {
    input.peek(Ident) && input.peek2(token::Paren)
}

/// Takes the comma after an argument, and tells whether another follows. As in logos, no comma is
/// needed after a list.
pub fn has_next_argument(input: ParseStream<'_>, follows_list: bool) -> Result<bool> {
    let has_comma = input.parse::<Option<Token![,]>>()?.is_some();
    if !has_comma && !follows_list && !input.is_empty() {
        return Err(expected(input, "a comma", "put one between two arguments"));
    }
    Ok(!input.is_empty())
}

/// Takes the `= value` after `name`.
pub fn value<T: Parse>(input: ParseStream<'_>, name: &Ident, example: &str) -> Result<T> {
    input.parse::<Token![=]>().and_then(|_| input.parse()).map_err(|_| usage(name, example))
}

/// The error for an argument that has the wrong form.
pub fn usage(name: &Ident, example: &str) -> Error {
    error::at(name, &format!("invalid `{name}`"), &format!("write it as `{example}`"))
}

pub fn set_once<T>(slot: &mut Option<T>, value: T, span: Span, what: &str) -> Result<()> {
    if slot.is_some() {
        return Err(Error::new(span, format!("{what} is given twice\nhelp: remove one of them")));
    }
    *slot = Some(value);
    Ok(())
}

/// An error at the next argument.
pub fn expected(input: ParseStream<'_>, what: &str, help: &str) -> Error {
    let cause = format!("expected {what}");
    match take_until(&input.fork(), ',') {
        Ok(argument) if !argument.is_empty() => error::at(argument, &cause, help),
        _ => Error::new(input.span(), format!("{cause}\nhelp: {help}")),
    }
}
