//! What the lexer does once a rule has matched: the numbers of the actions, and their code.

use kleene_search::lex::Action;
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Fields, Ident, Variant};

use super::definition::Callback;

/// What a rule does.
#[derive(Clone, Copy)]
pub struct Effect<'a> {
    /// `None` for a `skip`.
    pub variant: Option<&'a Variant>,
    pub callback: Option<&'a Callback>,
}

/// The effects that a lexer's own actions stand for.
pub struct LexActions<'a> {
    /// The first actions give these variants, which have no field and no callback. Their code is a
    /// lookup, with no jump that the processor could mispredict.
    plain: Vec<&'a Ident>,
    /// Those of the later ones.
    others: Vec<Effect<'a>>,
    /// For each rule.
    pub of_rule: Vec<Action>,
}

impl<'a> Effect<'a> {
    fn plain_variant(self) -> Option<&'a Ident> {
        let variant = self.variant.filter(|_| self.callback.is_none())?;
        matches!(variant.fields, Fields::Unit).then_some(&variant.ident)
    }

    /// An expression for the `Verdict`.
    fn verdict(self) -> TokenStream {
        let Some(callback) = self.callback else {
            let Some(Variant { ident, fields, .. }) = self.variant else {
                return quote!(__k::Verdict::Skip);
            };
            let span = Span::call_site().located_at(fields.span());
            let slice = quote_spanned!(span=> __lexer.slice());
            return quote!(__k::Verdict::Emit(Self::#ident(#slice)));
        };
        let call = callback.call();
        let Some(Variant { ident, fields, .. }) = self.variant else {
            return quote_spanned!(callback.span()=> __k::SkipCallbackResult::skip_verdict(#call));
        };
        let variant = match fields {
            Fields::Unit => quote!(|()| Self::#ident),
            _ => quote!(Self::#ident),
        };
        quote_spanned!(callback.span()=> __k::verdict(#variant, #call))
    }
}

impl<'a> LexActions<'a> {
    /// The rules of one variant must be next to each other.
    pub fn new(effects: &[Effect<'a>]) -> Self {
        let mut plain: Vec<&Ident> = effects.iter().filter_map(|it| it.plain_variant()).collect();
        plain.dedup();
        let mut actions = Self { plain, others: Vec::new(), of_rule: Vec::new() };
        let mut plain_index = 0;
        for &effect in effects {
            let index = if let Some(variant) = effect.plain_variant() {
                plain_index += usize::from(actions.plain[plain_index] != variant);
                plain_index
            } else if effect.variant.is_none() && effect.callback.is_none() {
                actions.of_rule.push(Action::SKIP);
                continue;
            } else {
                actions.others.push(effect);
                actions.plain.len() + actions.others.len() - 1
            };
            actions.of_rule.push(Action(Action::FIRST.0 + index as u32));
        }
        actions
    }

    /// The body of `lex`, which calls `__scan`.
    pub fn body(&self, error_callback: Option<&Callback>) -> TokenStream {
        let plain = self.plain_tokens();
        let stop = Action::STOP.0;
        let numbers = Action::FIRST.0 + self.plain.len() as u32..;
        let arms = numbers.zip(&self.others).map(|(number, effect)| {
            let verdict = effect.verdict();
            quote!(#number => #verdict,)
        });
        let error = match error_callback {
            Some(callback) => {
                let call = callback.call();
                quote_spanned!(callback.span()=> __k::Into::into(#call))
            }
            None => quote!(__k::Default::default()),
        };
        quote! {
            // As in logos, a callback can start another lexer without importing the trait.
            use __k::Lex as _;
            loop {
                let __action = __k::advance(__lexer, __scan).0;
                #plain
                let __verdict: __k::Verdict<Self, _> = match __action {
                    #stop => return __k::None,
                    #(#arms)*
                    _ => __k::Verdict::Reject,
                };
                return __k::Some(match __verdict {
                    __k::Verdict::Emit(__token) => __k::Result::Ok(__token),
                    __k::Verdict::Fail(__error) => __k::Result::Err(__error),
                    __k::Verdict::Reject => __k::Result::Err(#error),
                    __k::Verdict::Skip => {
                        __k::pass_over(__lexer);
                        continue;
                    }
                });
            }
        }
    }

    fn plain_tokens(&self) -> Option<TokenStream> {
        let (last, others) = self.plain.split_last()?;
        let first = Action::FIRST.0;
        let count = self.plain.len() as u32;
        let indices = 0..count;
        Some(quote! {
            let __index = __action.wrapping_sub(#first);
            if __index < #count {
                return __k::Some(__k::Result::Ok(match __index {
                    #(#indices => Self::#others,)*
                    _ => Self::#last,
                }));
            }
        })
    }
}
