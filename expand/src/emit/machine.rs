//! An automaton as code: a `match` for each state. The compiler's `Machine` says how it is laid out.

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
fn byte_sets(tables: &[[u8; 256]]) -> TokenStream {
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
            __registers: &mut [__k::usize; #registers],
        ) -> __k::Option<__k::Label> {
            let __input = __haystack.get(..__span.end)?;
            let mut __at = __span.start;
            let mut __state = LETTERS.behind(__haystack, __at).pick([#(#starts),*]);
            #run
        }
    }
}

/// The outer loop, which goes on from `__state`.
fn run(machine: &Machine, feeding: Feeding) -> TokenStream {
    // The states that the outer loop can be asked for.
    let mut is_entry = vec![false; machine.states().count() + 1];
    for start in &machine.starts {
        is_entry[start.index()] = true;
    }
    for state in machine.states() {
        for edge in &state.edges {
            is_entry[edge.target.index()] |= machine.goto(state.id, edge.target) == Goto::Dispatch;
        }
    }
    let groups =
        machine.arms.chunks(Machine::GROUP).map(|arms| group(machine, feeding, arms, &is_entry));
    let reject = reject(machine);
    quote!('run: loop { match __state { #(#groups)* _ => #reject, } })
}

fn reject(machine: &Machine) -> TokenStream {
    if machine.reads == Reads::Letters { quote!(return __k::None) } else { quote!(return false) }
}

/// An arm of the outer `match`. The code of each of `arms` follows the block that has its label:
/// `'q3: { 'q1: { match __state { .. } } /* q1 */ } /* q3 */`.
fn group(
    machine: &Machine,
    feeding: Feeding,
    arms: &[Vec<MachineState>],
    is_entry: &[bool],
) -> TokenStream {
    // The first arm is always an entry, since no other arm of the group can break to it.
    let first = number(arms[0][0].id);
    let others = arms[1..].iter().map(|arm| arm[0].id).filter(|head| is_entry[head.index()]);
    let (numbers, labels): (Vec<_>, Vec<_>) = others.map(|id| (number(id), label(id))).unzip();
    let mut code = quote!(match __state { #(#numbers => break #labels,)* _ => {} });
    for (index, arm) in arms.iter().enumerate() {
        if index > 0 {
            let label = label(arm[0].id);
            code = quote!(#label: { #code });
        }
        code.extend(machine.stretches(arm).into_iter().map(|it| stretch(machine, feeding, it)));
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
    let jump = match (machine.goto(state.id, edge.target), state.loop_exits) {
        // The skip comes only after one turn, because many such loops are for fields that are empty.
        (Goto::Stay, Some(exits)) if edge.ops.is_empty() => {
            quote!(__at = __k::skip_loop(__input, __at, [#(#exits),*]);)
        }
        (Goto::Next, _) if loops => quote!(break 'stay;),
        (Goto::Stay | Goto::Next, _) => quote!(),
        (Goto::Forward, _) => {
            let label = label(edge.target);
            quote!(break #label;)
        }
        (Goto::Dispatch, _) => {
            let target = number(edge.target);
            quote!(__state = #target; continue 'run;)
        }
    };
    let pattern = pattern(&edge.test, machine.reads);
    let ops = ops(&edge.ops, &quote!(__before));
    quote!(#pattern => { #ops #jump })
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

fn pattern(test: &EdgeTest, reads: Reads) -> TokenStream {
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
            TagSource::Position => position.clone(),
            TagSource::Register(source) => register(source),
        };
        quote!(#target = #value;)
    });
    statements.collect()
}

fn number(state: StateId) -> Literal {
    Literal::u32_unsuffixed(state.0)
}

fn label(state: StateId) -> TokenStream {
    let tick = Punct::new('\'', Spacing::Joint);
    let name = format_ident!("q{}", state.0);
    quote!(#tick #name)
}
