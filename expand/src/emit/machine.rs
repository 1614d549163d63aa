//! An automaton as code: a `match` for each state. The compiler's `Machine` says how it is laid out.

use std::collections::BTreeSet;

use kleene_compiler::code::{
    EdgeTest, Goto, Machine, MachineEdge, MachineState, Reads, Stop, Stretch,
};
use kleene_compiler::dfa::{StateId, TagOp, TagSource};
use proc_macro2::{Literal, Punct, Spacing, TokenStream};
use quote::{format_ident, quote};

/// How the code gets its input.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Feeding {
    /// From the slice `__input`, at the index `__at`.
    Indexed,
    /// From the function `__next`, which it tells the state.
    Pulled,
}

/// The body of `matcher` for a machine, and the bytes of data in it.
pub fn machine(machine: &Machine) -> (TokenStream, usize) {
    let tables = machine.sets();
    let sets = byte_sets(&tables);
    let length_test = (machine.shortest > 1).then(|| {
        let shortest = Literal::u32_unsuffixed(machine.shortest);
        quote!(if __input.len() < #shortest { return false; })
    });
    let start = number(machine.starts[0]);
    let run = run(machine, Feeding::Indexed);
    let code = quote! {
        #sets
        #length_test
        let mut __at = 0;
        let mut __state: __k::u32 = #start;
        #run
    };
    (code, 256 * tables.len())
}

/// A constant for each table of sets.
pub(super) fn byte_sets(tables: &[[u8; 256]]) -> TokenStream {
    let constants = tables.iter().enumerate().map(|(index, table)| {
        let name = format_ident!("BYTE_SETS_{index}");
        let bytes = Literal::byte_string(table);
        quote!(const #name: &[__k::u8; 256] = #bytes;)
    });
    constants.collect()
}

/// The function `pull`, which is a `PullMachine`. The machine must read bytes, and roll no repeats.
pub fn pull_function(machine: &Machine) -> TokenStream {
    let sets = byte_sets(&machine.sets());
    let start = number(machine.starts[0]);
    let run = run(machine, Feeding::Pulled);
    quote! {
        fn pull(__next: &mut dyn __k::FnMut(__k::StateId) -> __k::Option<__k::u8>) -> __k::bool {
            #sets
            let mut __state: __k::u32 = #start;
            #run
        }
    }
}

/// The function `tag`, for a tagged DFA.
pub fn tag_function(machine: &Machine, registers: usize) -> TokenStream {
    let starts = machine.starts.iter().copied().map(number);
    let run = run(machine, Feeding::Indexed);
    quote! {
        fn tag(
            __haystack: &[__k::u8],
            __span: __k::Span,
            __registers: &mut [__k::MaybePosition; #registers],
        ) -> __k::Option<__k::Label> {
            let __input = __haystack.get(..__span.end)?;
            let mut __at = __span.start;
            let mut __state = LETTERS.behind(__haystack, __at).pick([#(#starts),*]);
            #run
        }
    }
}

fn run(machine: &Machine, feeding: Feeding) -> TokenStream {
    outer_loop(machine, &|it| stretch(machine, feeding, it), &reject(machine))
}

/// The loop that goes on from `__state`, or does `otherwise` if there is no such state.
pub(super) fn outer_loop(
    machine: &Machine,
    print: &dyn Fn(Stretch<'_>) -> TokenStream,
    otherwise: &TokenStream,
) -> TokenStream {
    // The states that the loop can be asked for.
    let mut entries: BTreeSet<StateId> = machine.starts.iter().copied().collect();
    for state in machine.states() {
        let targets = state.edges.iter().map(|edge| edge.target);
        entries.extend(targets.filter(|&to| machine.goto(state.id, to) == Goto::Dispatch));
    }
    let groups =
        machine.arms.chunks(Machine::GROUP).map(|arms| group(machine, print, arms, &entries));
    quote!('run: loop { match __state { #(#groups)* _ => #otherwise, } })
}

fn reject(machine: &Machine) -> TokenStream {
    if machine.reads == Reads::Letters { quote!(return __k::None) } else { quote!(return false) }
}

/// An arm of the outer `match`. The code of each of `arms` follows the block that has its label:
/// `'q3: { 'q1: { match __state { .. } } /* q1 */ } /* q3 */`.
fn group(
    machine: &Machine,
    print: &dyn Fn(Stretch<'_>) -> TokenStream,
    arms: &[Vec<MachineState>],
    entries: &BTreeSet<StateId>,
) -> TokenStream {
    // The first arm is always an entry, since no other arm of the group can break to it.
    let first = number(arms[0][0].id);
    let others = arms[1..].iter().map(|arm| arm[0].id).filter(|head| entries.contains(head));
    let (numbers, labels): (Vec<_>, Vec<_>) = others.map(|id| (number(id), label(id))).unzip();
    let mut code = quote!(match __state { #(#numbers => break #labels,)* _ => {} });
    for (index, arm) in arms.iter().enumerate() {
        if index > 0 {
            let label = label(arm[0].id);
            code = quote!(#label: { #code });
        }
        code.extend(machine.stretches(arm).into_iter().map(print));
    }
    quote!(#first #(| #numbers)* => { #code })
}

fn stretch(
    machine: &Machine,
    feeding: Feeding,
    Stretch { state, rounds }: Stretch<'_>,
) -> TokenStream {
    let code = self::state(machine, feeding, state);
    if rounds == 1 {
        return code;
    }
    // A `for` would leave a call in a build for size without LTO.
    quote! {
        let mut __rounds = #rounds;
        while __rounds != 0 {
            __rounds -= 1;
            #code
        }
    }
}

fn state(machine: &Machine, feeding: Feeding, state: &MachineState) -> TokenStream {
    let symbol = match machine.reads {
        _ if feeding == Feeding::Pulled => {
            let id = number(state.id);
            quote!(__next(__k::StateId(#id)))
        }
        Reads::Bytes | Reads::Utf8 => quote!(__k::next_byte(__input, &mut __at)),
        Reads::Classes => quote!(__k::next_class(&TABLE.alphabet, __input, &mut __at)),
        Reads::Letters => quote!(LETTERS.next(__input, &mut __at)),
    };
    // An edge records the position before its letter.
    let records = state.edges.iter().any(|edge| !edge.ops.is_empty());
    let position = records.then(|| quote!(let __before = __at;));
    let loops = state.edges.iter().any(|edge| edge.target == state.id);
    let edges = state.edges.iter().map(|edge| self::edge(machine, state, edge, loops));
    let otherwise = otherwise(machine, &state.stops);
    let step = quote!(#position match #symbol { #(#edges)* #otherwise });
    if loops { quote!('stay: loop { #step }) } else { step }
}

fn edge(machine: &Machine, state: &MachineState, edge: &MachineEdge, loops: bool) -> TokenStream {
    let jump = match state.loop_exits {
        // The skip comes only after one turn, because many such loops are for fields that are empty.
        Some(exits) if edge.target == state.id && edge.ops.is_empty() => {
            quote!(__at = __k::run_end(__input, __at, [#(#exits),*]);)
        }
        _ => jump(machine, state.id, edge.target, loops),
    };
    let pattern = pattern(&edge.test, machine.reads);
    let ops = ops(&edge.ops, &quote!(__before));
    quote!(#pattern => { #ops #jump })
}

/// The way from one state's code to another's. If the first `loops`, its code is in `'stay: loop`.
pub(super) fn jump(machine: &Machine, from: StateId, to: StateId, loops: bool) -> TokenStream {
    match machine.goto(from, to) {
        Goto::Next if loops => quote!(break 'stay;),
        Goto::Stay | Goto::Next => quote!(),
        Goto::Forward => {
            let label = label(to);
            quote!(break #label;)
        }
        Goto::Dispatch => {
            let target = number(to);
            quote!(__state = #target; continue 'run;)
        }
    }
}

/// The arms for the end of the input, and for a symbol that no edge takes.
fn otherwise(machine: &Machine, stops: &[Stop]) -> TokenStream {
    let reject = reject(machine);
    match machine.reads {
        _ if stops.is_empty() => quote!(_ => #reject,),
        Reads::Bytes | Reads::Classes => quote!(__other => return __other.is_none(),),
        Reads::Utf8 => {
            quote!(__other => return __other.is_none() && __k::is_valid(__input, __validity),)
        }
        Reads::Letters => {
            let stops = stops.iter().map(stop);
            quote!(#(#stops)* _ => #reject,)
        }
    }
}

fn stop(stop: &Stop) -> TokenStream {
    let guard = stop.ahead.as_ref().map(|ahead| {
        let bits: u8 = ahead.iter().map(|neighbour| 1 << neighbour.0).sum();
        quote!(if #bits >> LETTERS.ahead(__haystack, __at).0 & 1 == 1)
    });
    let ops = ops(&stop.ops, &quote!(__at));
    let label = stop.label.0;
    quote!(__k::None #guard => { #ops return __k::Some(__k::Label(#label)); })
}

pub(super) fn pattern(test: &EdgeTest, reads: Reads) -> TokenStream {
    match test {
        EdgeTest::Set(index) => {
            let table = format_ident!("BYTE_SETS_{}", index / 8);
            let bit = Literal::u8_unsuffixed(1 << (index % 8));
            quote!(__k::Some(__byte) if __k::is_member(#table, #bit, __byte))
        }
        EdgeTest::Ranges(ranges) => {
            let ranges = alternatives(ranges, reads);
            quote!(__k::Some(#ranges))
        }
        EdgeTest::AllBut(ranges) => {
            let ranges = alternatives(ranges, reads);
            quote!(__k::Some(__byte) if !__k::matches!(__byte, #ranges))
        }
    }
}

/// A pattern that matches any of the ranges.
fn alternatives(ranges: &[(u16, u16)], reads: Reads) -> TokenStream {
    let ranges = ranges.iter().map(|&(first, last)| {
        let [from, to] = [first, last].map(|symbol| match reads {
            Reads::Bytes | Reads::Utf8 => Literal::byte_character(symbol as u8),
            Reads::Classes | Reads::Letters => Literal::u16_unsuffixed(symbol),
        });
        if first == last { quote!(#from) } else { quote!(#from..=#to) }
    });
    quote!(#(#ranges)|*)
}

fn ops(ops: &[TagOp], position: &TokenStream) -> TokenStream {
    let register = |register| {
        let register = Literal::u32_unsuffixed(register);
        quote!(__registers[#register])
    };
    let statements = ops.iter().map(|op| {
        let target = register(op.register);
        let value = match op.source {
            TagSource::Position => quote!(__k::MaybePosition::some(#position)),
            TagSource::Register(source) => register(source),
        };
        quote!(#target = #value;)
    });
    statements.collect()
}

pub(super) fn number(state: StateId) -> Literal {
    Literal::u32_unsuffixed(state.0)
}

fn label(state: StateId) -> TokenStream {
    let tick = Punct::new('\'', Spacing::Joint);
    let name = format_ident!("q{}", state.0);
    quote!(#tick #name)
}
