//! The arguments that follow a pattern.

use kleene_compiler::plan::Backend;
use kleene_compiler::{Limit, Limits};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{LitInt, Token};

/// The path of the `kleene` crate, which its wrapper macros put first.
pub struct Root(pub TokenStream);

impl Parse for Root {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let root: TokenTree = input.parse()?;
        input.parse::<Token![;]>()?;
        Ok(Self(root.into()))
    }
}

/// `, name = value` any number of times.
#[derive(Default)]
pub struct Options {
    pub backend: Backend,
    pub backend_span: Option<Span>,
    pub limits: Limits,
}

impl Parse for Options {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let (mut options, mut seen) = (Self::default(), Vec::new());
        while !input.is_empty() {
            if input.parse::<Option<Token![,]>>()?.is_none() {
                return Err(input.error("expected `,`\nhelp: options follow as `, name = value`"));
            }
            if input.is_empty() {
                break;
            }
            let name = input.call(Ident::parse_any).map_err(|error| {
                syn::Error::new(
                    error.span(),
                    format!("expected an option\nhelp: {}", known_options()),
                )
            })?;
            if seen.contains(&name) {
                return Err(syn::Error::new(
                    name.span(),
                    format!("`{name}` is given twice\nhelp: remove one"),
                ));
            }
            options.set(&name, input)?;
            seen.push(name);
        }
        Ok(options)
    }
}

impl Options {
    fn set(&mut self, name: &Ident, input: ParseStream<'_>) -> syn::Result<()> {
        if name == "backend" {
            let help = "write `backend = match` or `backend = table`, or leave it out";
            (self.backend, self.backend_span) = value(name, input, help, |input| {
                let word = input.call(Ident::parse_any).ok()?;
                let backends = [("match", Backend::Match), ("table", Backend::Table)];
                Some((backends.iter().find(|known| word == known.0)?.1, Some(word.span())))
            })?;
        } else if let Some(&limit) = Limit::ALL.iter().find(|limit| name == limit.name()) {
            let help = format!("write `{name} = N`, with a number from 1 to {}", limit.max());
            let number = value(name, input, &help, |input| {
                let number = input.parse::<LitInt>().ok()?.base10_parse().ok()?;
                (1..=limit.max()).contains(&number).then_some(number)
            })?;
            self.limits = self.limits.with(limit, number);
        } else {
            let message = format!("unknown option `{name}`\nhelp: {}", known_options());
            return Err(syn::Error::new(name.span(), message));
        }
        Ok(())
    }
}

/// Parses `= value`.
fn value<T>(
    name: &Ident,
    input: ParseStream<'_>,
    help: &str,
    parse: impl FnOnce(ParseStream<'_>) -> Option<T>,
) -> syn::Result<T> {
    if input.parse::<Option<Token![=]>>()?.is_none() || input.is_empty() {
        return Err(syn::Error::new(name.span(), format!("`{name}` needs a value\nhelp: {help}")));
    }
    let span = input.span();
    parse(input)
        .ok_or_else(|| syn::Error::new(span, format!("invalid value for `{name}`\nhelp: {help}")))
}

fn known_options() -> String {
    let limits = Limit::ALL.map(|limit| format!("`{}`", limit.name()));
    format!("the options are `backend`, {}", limits.join(", "))
}
