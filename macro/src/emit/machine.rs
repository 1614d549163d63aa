//! The `match` back end's code.

use kleene_compiler::plan::{Goto, Machine, MachineState, Reads};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// The body of `matcher`.
pub fn machine(machine: &Machine) -> TokenStream {
    let symbols = match machine.reads {
        Reads::Bytes => quote!(__k::bytes(__input)),
        Reads::Classes => quote!(__k::Alphabet::classes(&TABLE.alphabet, __input)),
    };
    let arms = machine.arms.iter().map(|arm| {
        let head = Literal::u32_unsuffixed(arm[0].id.0);
        let states = arm.iter().map(|state| self::state(state, machine.reads));
        quote!(#head => { #(#states)* })
    });
    quote! {
        let mut __symbols = #symbols;
        let mut __state: __k::u32 = 1;
        'run: loop {
            match __state {
                #(#arms)*
                _ => return false,
            }
        }
    }
}

fn state(state: &MachineState, reads: Reads) -> TokenStream {
    let loops = state.edges.iter().any(|edge| edge.0 == Goto::Stay);
    let edges = state.edges.iter().map(|(goto, ranges)| {
        let ranges = ranges.iter().map(|&(first, last)| {
            let [from, to] = [first, last].map(|symbol| match reads {
                Reads::Bytes => Literal::byte_character(symbol as u8),
                Reads::Classes => Literal::u16_unsuffixed(symbol),
            });
            if first == last { quote!(#from) } else { quote!(#from..=#to) }
        });
        let action = match goto {
            Goto::Next if loops => quote!(break,),
            Goto::Next | Goto::Stay => quote!({}),
            Goto::Arm(next) => {
                let next = Literal::u32_unsuffixed(next.0);
                quote!({ __state = #next; continue 'run; })
            }
        };
        quote!(__k::Some(#(#ranges)|*) => #action)
    });
    let otherwise = match state.is_accepting {
        true => quote!(__other => return __other.is_none(),),
        false => quote!(_ => return false,),
    };
    let step = quote!(match __k::Iterator::next(&mut __symbols) { #(#edges)* #otherwise });
    if loops { quote!(loop { #step }) } else { step }
}
