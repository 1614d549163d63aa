//! A step program as code: calls of the `StepReader` in `__reader`, which set the `GroupMarks` in
//! `__matched`.
//!
//! Each call borrows its receiver just as the method takes it. Left to borrow it by itself, Rust would
//! prefer a method of the same name from a blanket trait that the user has in scope.

use kleene_compiler::plan::steps::{ByteAhead, Guarded, LookOffset, ProgramStep, RunStep};
use kleene_compiler::{ByteSet, SymbolSet};
use kleene_search::generated::WideClass;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::data::{Emit, Emitter, emit_fields};

/// A run that cannot be longer than this is not worth a vector.
const MAX_SHORT_RUN: u32 = 16;
/// Each range of a set takes three vector instructions. With more than this, a loop over the bytes
/// of a short field is quicker.
const MAX_VECTOR_RANGES: usize = 8;

emit_fields! {
    WideClass<'_> { ascii, others, members }
}

/// How a run that may be long begins.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RunStart {
    /// As it goes on, a byte at a time. This is for bare metal.
    NoVectors,
    /// With a branch on each byte, which is quickest for a field of a steady length.
    Bytes,
    /// With a vector, which is quickest for one whose length varies, as that of a `\w+` does.
    Vector,
}

pub struct StepWriter<'a> {
    run_start: RunStart,
    wide_classes: &'a [(SymbolSet, WideClass<'a>)],
    /// Those that have been tested. Each has one function.
    sets: Vec<ByteSet>,
    /// The conditions of the shared steps so far, if steps are to be shared.
    shared: Option<Vec<(ProgramStep, TokenStream)>>,
}

impl<'a> StepWriter<'a> {
    pub fn new(
        run_start: RunStart,
        shares_steps: bool,
        wide_classes: &'a [(SymbolSet, WideClass<'a>)],
    ) -> Self {
        Self { run_start, wide_classes, sets: Vec::new(), shared: shares_steps.then(Vec::new) }
    }

    /// The functions and constants that the steps so far refer to.
    pub fn items(&self, emitter: &mut Emitter) -> TokenStream {
        let mut items = TokenStream::new();
        for (index, &set) in self.sets.iter().enumerate() {
            let (name, test) = (test_name(index), test_body(set));
            items
                .extend(quote!(#[inline(always)] fn #name(__byte: __k::u8) -> __k::bool { #test }));
        }
        for (index, (_, condition)) in self.shared.iter().flatten().enumerate() {
            let name = step_name(index);
            items.extend(quote! {
                #[inline(never)]
                fn #name(__shared: &mut __k::StepReader<'_>) {
                    let __has_matched = #condition;
                    __shared.go_on_if(__has_matched);
                }
            });
        }
        for (index, (_, class)) in self.wide_classes.iter().enumerate() {
            let (name, class) = (class_name(index), emitter.emit(class));
            let sets = emitter.shared_sets();
            items.extend(quote!(const #name: &__k::WideClass<'static> = { #sets &#class };));
        }
        items
    }

    /// A condition that takes the steps, and is false if one fails.
    pub fn row(&mut self, mut steps: &[ProgramStep]) -> TokenStream {
        let mut row = quote!(true);
        while let [first, ..] = steps {
            let (code, len) = self.literal(steps).unwrap_or_else(|| (self.step(first), 1));
            row.extend(quote!(&& #code));
            steps = &steps[len..];
        }
        row
    }

    fn step(&mut self, step: &ProgramStep) -> TokenStream {
        match step {
            ProgramStep::Mark(slot) => quote!((&mut __matched).mark(#slot, &__reader)),
            ProgramStep::Byte(set) => {
                let test = self.test(*set);
                self.share(step, |_, reader| quote!(#reader.byte(#test)))
            }
            ProgramStep::Run(run) => self.share(step, |writer, reader| writer.run(run, reader)),
            ProgramStep::Choice(branches) => {
                let branches = branches.iter().map(|it| self.guarded(it));
                let (guards, rows): (Vec<_>, Vec<_>) = branches.unzip();
                quote!((#(if #guards { #rows } else)* { false }))
            }
            &ProgramStep::Loop { ref round, min, max } => {
                let ((guard, row), min, max) = (self.guarded(round), count(Some(min)), count(max));
                quote!({
                    let (mut __rounds, __min, __max) = (0, #min, #max);
                    loop {
                        if __rounds == __max || (__rounds >= __min && !(#guard)) { break true; }
                        if !(#row && (&__reader).is_going_on()) { break false; }
                        __rounds += 1;
                    }
                })
            }
            ProgramStep::End => quote!((&__reader).is_at_end()),
            ProgramStep::Look(_) | ProgramStep::Open { .. } => {
                unreachable!("only a search has them")
            }
        }
    }

    /// A condition that takes `step`, by its function if it is to be shared. `call` writes the call
    /// of a reader.
    fn share(
        &mut self,
        step: &ProgramStep,
        call: impl FnOnce(&mut Self, &TokenStream) -> TokenStream,
    ) -> TokenStream {
        let Some(shared) = &self.shared else { return call(self, &quote!((&mut __reader))) };
        let index = shared.iter().position(|(known, _)| known == step).unwrap_or(shared.len());
        if index == shared.len() {
            let condition = call(self, &quote!(__shared));
            self.shared.get_or_insert_default().push((step.clone(), condition));
        }
        let name = step_name(index);
        quote!({ #name(&mut __reader); true })
    }

    /// A condition that takes the literal that `steps` begin with, if any, and the number of its steps.
    fn literal(&self, steps: &[ProgramStep]) -> Option<(TokenStream, usize)> {
        let (exact, caseless) = (spelling(steps, false), spelling(steps, true));
        let is_caseless = caseless.len() > exact.len();
        let bytes = if is_caseless { caseless } else { exact };
        let literal = Literal::byte_string(&bytes);
        let code = match self.shared {
            Some(_) => quote!({ (&mut __reader).shared_spelling::<#is_caseless>(#literal); true }),
            None if is_caseless => quote!((&mut __reader).spelling::<true>(#literal)),
            None => quote!((&mut __reader).literal(#literal)),
        };
        (bytes.len() > 1).then_some((code, bytes.len()))
    }

    fn guarded(&mut self, Guarded { guard, steps }: &Guarded) -> (TokenStream, TokenStream) {
        let tests: Vec<_> = guard.iter().map(|&ahead| self.byte_ahead(ahead)).collect();
        (quote!(true #(&& #tests)*), self.row(steps))
    }

    fn byte_ahead(&mut self, ByteAhead { offset, bytes, allows_end }: ByteAhead) -> TokenStream {
        let test = self.test(bytes);
        let byte = match offset {
            LookOffset::Bytes(offset) => quote!((&__reader).peek(#offset)),
            LookOffset::Past(bytes) => {
                let run = RunStep { bytes, chars: None, min: 0, max: None, leaves: 0 };
                let run = self.byte_run(&run, self.run_start);
                quote!((&__reader).peek_after(#[inline(always)] |__inner| __inner.#run))
            }
        };
        quote!(__k::Option::map_or(#byte, #allows_end, #test))
    }

    /// A call of `reader`, which is a mutable reference.
    fn run(&mut self, run: &RunStep, reader: &TokenStream) -> TokenStream {
        let (inner, leaves) = (quote!(__inner), run.leaves);
        if leaves > 0 {
            let step = self.run(&RunStep { leaves: 0, ..run.clone() }, &inner);
            return quote!(#reader.leaving(#leaves, #[inline(always)] |__inner| #step));
        }
        let Some(chars) = &run.chars else {
            let call = self.byte_run(run, self.run_start);
            return quote!(#reader.#call);
        };
        let index = self.wide_classes.iter().position(|(set, _)| set == chars);
        let class = class_name(index.expect("the plan has each class that a step decodes"));
        let start =
            if self.run_start == RunStart::Bytes { RunStart::Vector } else { self.run_start };
        let ascii = self.byte_run(&RunStep { min: 0, ..run.clone() }, start);
        let (min, max) = (count(Some(run.min)), count(run.max));
        quote!(#reader.chars(#min, #max, #class, #[inline(always)] |__inner| __inner.#ascii))
    }

    /// The method and its arguments.
    fn byte_run(&mut self, run: &RunStep, start: RunStart) -> TokenStream {
        let (min, max) = (count(Some(run.min)), count(run.max));
        let exits: Vec<u8> = ByteSet::ALL.minus(run.bytes).bytes().collect();
        let ranges = run.bytes.ranges();
        let has_vectors = start != RunStart::NoVectors && !exits.is_empty();
        let is_long = run.max.is_none_or(|max| max > MAX_SHORT_RUN) && run.max != Some(run.min);
        match run.max {
            None if exits.is_empty() => quote!(rest(#min)),
            // A vector skip looks for up to three bytes.
            None if has_vectors && exits.len() <= 3 => {
                let exits = [0, 1, 2].map(|at| exits.get(at).unwrap_or(&exits[0]));
                quote!(until(#min, [#(#exits),*]))
            }
            _ if has_vectors && is_long && (1..=MAX_VECTOR_RANGES).contains(&ranges.len()) => {
                let ranges = ranges.into_iter().map(|(first, last)| quote!((#first, #last)));
                let set = quote!(__k::ByteRanges::Inside(&[#(#ranges),*]));
                if start == RunStart::Vector {
                    return quote!(vector_run(#min, #max, #set));
                }
                let test = self.test(run.bytes);
                quote!(long_run(#min, #max, #test, #set))
            }
            _ => {
                let test = self.test(run.bytes);
                if run.max == Some(run.min) {
                    quote!(exactly::<{ #min }>(#test))
                } else {
                    quote!(run(#min, #max, #test))
                }
            }
        }
    }

    /// The name of the function that tells the members of `set`.
    fn test(&mut self, set: ByteSet) -> Ident {
        if !self.sets.contains(&set) {
            self.sets.push(set);
        }
        test_name(self.sets.iter().position(|&known| known == set).unwrap_or_default())
    }
}

/// The bytes of the literal that `steps` begin with. If it `is_caseless`, its letters are small.
fn spelling(steps: &[ProgramStep], is_caseless: bool) -> Vec<u8> {
    let byte = |step: &ProgramStep| {
        let ProgramStep::Byte(set) = *step else { return None };
        let byte = set.ranges().last()?.1;
        let [upper, lower] =
            [byte.to_ascii_uppercase(), byte.to_ascii_lowercase()].map(ByteSet::single);
        (set == if is_caseless { upper.union(lower) } else { ByteSet::single(byte) })
            .then_some(byte)
    };
    steps.iter().map_while(byte).collect()
}

/// A bound as a `usize`, which may have only 16 bits.
fn count(bound: Option<u32>) -> TokenStream {
    match bound {
        None => quote!(__k::usize::MAX),
        Some(small @ ..=0xFFFF) => {
            let small = small as usize;
            quote!(#small)
        }
        Some(large) => quote!(__k::saturating_usize(#large)),
    }
}

fn test_name(index: usize) -> Ident {
    format_ident!("__is_in_{index}")
}

fn step_name(index: usize) -> Ident {
    format_ident!("__step_{index}")
}

fn class_name(index: usize) -> Ident {
    format_ident!("__CLASS_{index}")
}

/// Whether `__byte` is in the set. It does not branch.
fn test_body(set: ByteSet) -> TokenStream {
    let (inside, outside) = (set.ranges(), ByteSet::ALL.minus(set).ranges());
    let is_negated = outside.len() < inside.len();
    let ranges = if is_negated { outside } else { inside }.into_iter().map(|(first, last)| {
        let width = last - first;
        quote!((__byte.wrapping_sub(#first) <= #width))
    });
    quote!((false #(| #ranges)*) != #is_negated)
}
