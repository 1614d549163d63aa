//! The `match` back end's code.

use kleene_compiler::whole::{Goto, Machine, MachineState, Reads, Test};
use kleene_runtime::StateId;
use proc_macro2::{Literal, Punct, Spacing, TokenStream};
use quote::{format_ident, quote};

/// The body of `matcher`, and the bytes of data in it.
pub fn machine(machine: &Machine) -> (TokenStream, usize) {
    // The states that the outer loop can be asked for.
    let mut is_entry = vec![false; machine.states().count().max(1) + 1];
    is_entry[1] = true;
    for state in machine.states() {
        for (goto, _) in &state.edges {
            if let Goto::Arm(next) = goto {
                is_entry[next.index()] = true;
            }
        }
    }
    let groups = machine.arms.chunks(Machine::GROUP).map(|g| group(g, &is_entry, machine.reads));
    let tables = machine.sets();
    let sets = tables.iter().enumerate().map(|(index, table)| {
        let (name, bytes) = (format_ident!("BYTE_SETS_{index}"), Literal::byte_string(table));
        quote!(const #name: &[__k::u8; 256] = #bytes;)
    });
    let guard = (machine.shortest > 1).then(|| {
        let shortest = Literal::u32_unsuffixed(machine.shortest);
        quote!(if __input.len() < #shortest { return false; })
    });
    let code = quote! {
        #(#sets)*
        #guard
        let mut __at = 0;
        let mut __state: __k::u32 = 1;
        'run: loop {
            match __state {
                #(#groups)*
                _ => return false,
            }
        }
    };
    (code, 256 * tables.len())
}

/// An arm of the outer `match`. The code of each of `arms` follows the block that has its label:
/// `'q3: { 'q1: { match __state { .. } } /* q1 */ } /* q3 */`.
fn group(arms: &[Vec<MachineState>], is_entry: &[bool], reads: Reads) -> TokenStream {
    // The first arm is always an entry, since no other arm of the group jumps to it.
    let others = arms[1..].iter().map(|arm| arm[0].id).filter(|head| is_entry[head.index()]);
    let (numbers, labels): (Vec<_>, Vec<_>) = others.map(|id| (number(id), label(id))).unzip();
    let mut code = quote!(match __state { #(#numbers => break #labels,)* _ => {} });
    for (index, arm) in arms.iter().enumerate() {
        if index > 0 {
            let label = label(arm[0].id);
            code = quote!(#label: { #code });
        }
        code.extend(arm.iter().map(|state| self::state(state, reads)));
    }
    let first = number(arms[0][0].id);
    quote!(#first #(| #numbers)* => { #code })
}

fn state(state: &MachineState, reads: Reads) -> TokenStream {
    let loops = state.edges.iter().any(|edge| edge.0 == Goto::Stay);
    let edges = state.edges.iter().map(|(goto, test)| {
        let action = match *goto {
            Goto::Next if loops => quote!(break 'stay,),
            Goto::Next | Goto::Stay => quote!({}),
            Goto::Forward(next) => {
                let label = label(next);
                quote!(break #label,)
            }
            Goto::Arm(next) => {
                let next = number(next);
                quote!({ __state = #next; continue 'run; })
            }
        };
        let pattern = pattern(test, reads);
        quote!(#pattern => #action)
    });
    let otherwise = match (state.is_accepting, reads) {
        (false, _) => quote!(_ => return false,),
        (true, Reads::Utf8) => {
            quote!(__other => return __other.is_none() && __k::is_valid(__input, __validity),)
        }
        (true, _) => quote!(__other => return __other.is_none(),),
    };
    let symbol = match reads {
        Reads::Bytes | Reads::Utf8 => quote!(__k::next_byte(__input, &mut __at)),
        Reads::Classes => quote!(__k::next_class(&TABLE.alphabet, __input, &mut __at)),
    };
    let step = quote!(match #symbol { #(#edges)* #otherwise });
    if loops { quote!('stay: loop { #step }) } else { step }
}

fn pattern(test: &Test, reads: Reads) -> TokenStream {
    match test {
        Test::Set(index) => {
            let table = format_ident!("BYTE_SETS_{}", index / 8);
            let bit = Literal::u8_unsuffixed(1 << (index % 8));
            quote!(__k::Some(__byte) if __k::is_member(#table, #bit, __byte))
        }
        Test::Ranges(ranges) => {
            let ranges = ranges.iter().map(|&(first, last)| {
                let [from, to] = [first, last].map(|symbol| match reads {
                    Reads::Bytes | Reads::Utf8 => Literal::byte_character(symbol as u8),
                    Reads::Classes => Literal::u16_unsuffixed(symbol),
                });
                if first == last { quote!(#from) } else { quote!(#from..=#to) }
            });
            quote!(__k::Some(#(#ranges)|*))
        }
    }
}

fn number(state: StateId) -> Literal {
    Literal::u32_unsuffixed(state.0)
}

fn label(state: StateId) -> TokenStream {
    let (tick, name) = (Punct::new('\'', Spacing::Joint), format_ident!("q{}", state.0));
    quote!(#tick #name)
}
