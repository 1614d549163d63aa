//! A tagged DFA as code.

use kleene_compiler::search::{Code, CodeState, Op, Source};
use kleene_compiler::whole::Goto;
use kleene_runtime::generated::{LetterMap, Neighbour};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// The function `tag`.
pub fn function(code: &Code, letters: &LetterMap<'_>, registers: usize) -> TokenStream {
    let arms = code.arms.iter().map(|arm| {
        let head = Literal::u32_unsuffixed(arm[0].id.0);
        let states = arm.iter().map(|state| self::state(state, letters));
        quote!(#head => { #(#states)* })
    });
    let starts = code.starts.iter().map(|start| Literal::u32_unsuffixed(start.0));
    quote! {
        fn tag(__haystack: &[__k::u8], __span: __k::Span, __registers: &mut [__k::usize; #registers]) -> __k::bool {
            let __k::Some(__input) = __haystack.get(..__span.end) else { return false };
            let mut __at = __span.start;
            let mut __state = __k::Neighbour::pick(LETTERS.kind_before(__haystack, __at), [#(#starts),*]);
            'run: loop {
                match __state {
                    #(#arms)*
                    _ => return false,
                }
            }
        }
    }
}

fn state(state: &CodeState, letters: &LetterMap<'_>) -> TokenStream {
    let loops = state.edges.iter().any(|edge| edge.2 == Goto::Stay);
    let edges = state.edges.iter().map(|(letters, ops, goto)| {
        let (letters, ops) = (alternatives(letters), self::ops(ops));
        let jump = match goto {
            Goto::Next if loops => quote!(break;),
            // Only after one turn: many such loops are for fields that are empty.
            Goto::Stay if ops.is_empty() => state
                .skip
                .iter()
                .map(|exits| quote!(__at = __k::skip_loop(__input, __at, [#(#exits),*]);))
                .collect(),
            Goto::Next | Goto::Stay => quote!(),
            Goto::Arm(next) | Goto::Forward(next) => {
                let next = Literal::u32_unsuffixed(next.0);
                quote!(__state = #next; continue 'run;)
            }
        };
        quote!((#letters, __len) => { #ops __at += __len; #jump })
    });
    let end = Literal::u16_unsuffixed(letters.end);
    let stop = match &state.stops[..] {
        [] => quote!(),
        [(kinds, ops)] if kinds.len() == Neighbour::COUNT => {
            let ops = self::ops(ops);
            quote!((#end, _) => { #ops return true; })
        }
        stops => {
            let stops = stops.iter().map(|(kinds, ops)| {
                let (kinds, ops) = (alternatives(kinds), self::ops(ops));
                quote!(#kinds => { #ops return true; })
            });
            quote!((#end, _) => match LETTERS.kind_after(__haystack, __at).0 { #(#stops)* _ => return false },)
        }
    };
    let step = quote!(match LETTERS.after_ascii_first(__input, __at) { #(#edges)* #stop _ => return false });
    if loops { quote!(loop { #step }) } else { step }
}

fn alternatives(numbers: &[usize]) -> TokenStream {
    let numbers = numbers.iter().map(|&number| Literal::usize_unsuffixed(number));
    quote!(#(#numbers)|*)
}

fn ops(ops: &[Op]) -> TokenStream {
    let register = |register| {
        let register = Literal::u16_unsuffixed(register);
        quote!(__registers[#register])
    };
    let statements = ops.iter().map(|op| {
        let target = register(op.register);
        let value =
            if let Source::Register(source) = op.source { register(source) } else { quote!(__at) };
        quote!(#target = #value;)
    });
    statements.collect()
}
