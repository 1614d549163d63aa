//! The run-time data as constant expressions.
//!
//! The compiler builds the run-time structures themselves, and [`Emit`] writes each as the expression
//! that would build it again. An array of bytes becomes one byte-string token, which rustc reads
//! far more quickly than a list of numbers. `__k` is the emitted code's name for the runtime.

use kleene_compiler::Target;
use kleene_kernels::generated::{
    CodeDfa, Fixed, HotStates, Loop, MaskProgram, Padded, Reading, Rules, Segment, SmallTable,
    TextCodes, WordTable,
};
use kleene_runtime::generated::{
    CharClasses, CharSet, ClassId, ClassMap, Hints, Layout, NamedSet, Symbols, Table, Transitions,
    Trie, Width,
};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

/// The most bytes that an array can have on every target, those of 16 bits included.
const MAX_PORTABLE_TABLE: usize = i16::MAX as usize;

/// Writes the values of one expansion. Several of them may refer to one Unicode set, so it writes
/// each set as the name of a constant, and remembers what those constants must hold.
pub struct Emitter {
    pub target: Target,
    /// Whether classes past ASCII get their trie, which is quick and takes kilobytes.
    pub has_tries: bool,
    sets: Vec<Vec<u8>>,
}

impl Emitter {
    pub fn new(target: Target) -> Self {
        Self { target, has_tries: target == Target::Hosted, sets: Vec::new() }
    }

    pub fn is_hosted(&self) -> bool {
        self.target == Target::Hosted
    }

    /// The constant expression for `value`.
    pub fn emit<T: Emit + ?Sized>(&mut self, value: &T) -> TokenStream {
        value.emit(self)
    }

    /// The constants for the sets met so far.
    pub fn shared_sets(&self) -> TokenStream {
        let mut constants = TokenStream::new();
        for (index, set) in self.sets.iter().enumerate() {
            let name = set_name(index);
            let bytes = Literal::byte_string(set);
            constants.extend(quote!(const #name: __k::CharSet<'static> = __k::CharSet(#bytes);));
        }
        constants
    }

    /// The name of the constant for `set`.
    fn share(&mut self, CharSet(bytes): CharSet<'_>) -> Ident {
        if let Some(index) = self.sets.iter().position(|known| known == bytes) {
            return set_name(index);
        }
        self.sets.push(bytes.to_vec());
        set_name(self.sets.len() - 1)
    }
}

fn set_name(index: usize) -> Ident {
    format_ident!("SET_{index}")
}

/// A value that can be written as a constant expression.
pub trait Emit {
    fn emit(&self, emitter: &mut Emitter) -> TokenStream;
}

/// Implements [`Emit`] for each type with what looks like a closure of the value and the emitter.
macro_rules! emit_as {
    ($($type:ty: |$value:pat_param, $emitter:pat_param| $body:expr;)*) => {$(
        impl Emit for $type {
            fn emit(&self, $emitter: &mut Emitter) -> TokenStream {
                let $value = self;
                $body
            }
        }
    )*};
}
pub(super) use emit_as;

/// Implements [`Emit`] as a struct literal. It fails to compile if a field is missing from the
/// list.
macro_rules! emit_fields {
    ($($name:ident $(<$lifetime:lifetime>)? { $($field:ident),* })*) => {$(
        impl Emit for $name $(<$lifetime>)? {
            fn emit(&self, emitter: &mut Emitter) -> TokenStream {
                let Self { $($field),* } = self;
                let mut fields = TokenStream::new();
                $(
                    let value = emitter.emit($field);
                    fields.extend(quote!($field: #value,));
                )*
                quote!(__k::$name { #fields })
            }
        }
    )*};
}
pub(super) use emit_fields;

/// Implements [`Emit`] for enums whose `Debug` form is their source form.
macro_rules! emit_variants {
    ($($name:ident)*) => {$(
        impl Emit for $name {
            fn emit(&self, _: &mut Emitter) -> TokenStream {
                let variant: TokenStream = format!("{self:?}").parse().unwrap_or_default();
                quote!(__k::$name::#variant)
            }
        }
    )*};
}
pub(super) use emit_variants;

/// Implements [`Emit`] for slices of anything but bytes.
macro_rules! emit_slices {
    ($($type:ty),*) => {
        emit_as!($(&[$type]: |items, emitter| {
            let items = items.iter().map(|item| emitter.emit(item));
            quote!(&[#(#items),*])
        };)*);
    };
}
pub(super) use emit_slices;

/// Implements [`Emit`] for references to types that have it.
macro_rules! emit_references {
    ($($name:ident)*) => {
        emit_as!($(&$name<'_>: |&value, emitter| {
            let value = emitter.emit(value);
            quote!(&#value)
        };)*);
    };
}
pub(super) use emit_references;

emit_fields! {
    Table<'_> { alphabet, layout, next, accepting }
    Transitions<'_> { states, width, cells }
    ClassMap<'_> { symbols, bytes, rest, non_ascii }
    NamedSet<'_> { name, set }
    Hints<'_> { names, distances, word_lists, list_of_state, before_exclusions, message }
    HotStates<'_> { data, class_count }
    Fixed<'_> { len, ranges_per_position, ranges, segments, table }
    Segment { start, end, state }
    SmallTable<'_> { columns, next }
    Padded<'_> { min, max, table, radix, accepting }
    WordTable<'_> { min, max, multiplier, slots, words }
}

emit_variants!(Layout Reading Symbols Width);
emit_references!(Table);

emit_slices!(CharSet<'_>, NamedSet<'_>, Segment, Loop, &str);

emit_as! {
    u8: |&number, _| Literal::u8_unsuffixed(number).into_token_stream();
    u16: |&number, _| Literal::u16_unsuffixed(number).into_token_stream();
    u32: |&number, _| Literal::u32_unsuffixed(number).into_token_stream();
    u64: |&number, _| Literal::u64_unsuffixed(number).into_token_stream();
    ClassId: |&ClassId(number), _| quote!(__k::ClassId(#number));
    bool: |flag, _| quote!(#flag);
    &str: |text, _| quote!(#text);
    &[u8]: |bytes, _| {
        let literal = Literal::byte_string(bytes);
        if bytes.len() <= MAX_PORTABLE_TABLE {
            literal.into_token_stream()
        } else {
            quote!(__k::large_table!(#literal))
        }
    };
    Rules<'_>: |rules, emitter| {
        let rules = rules.0.iter().map(|rule| emitter.emit(&rule));
        quote!(__k::Rules(const { &[#(*#rules),*] }))
    };
    CharSet<'_>: |&set, emitter| match set.0 {
        // The runtime's copy will do only if it is the very set that `regex-syntax` gave.
        bytes if bytes == CharSet::WORD.0 => quote!(__k::CharSet::WORD),
        bytes if bytes == CharSet::DIGIT.0 => quote!(__k::CharSet::DIGIT),
        bytes if bytes == CharSet::SPACE.0 => quote!(__k::CharSet::SPACE),
        _ => emitter.share(set).into_token_stream(),
    };
    Loop: |Loop { state, exceptions, high_stays }, emitter| {
        let exceptions = emitter.emit(&exceptions);
        quote!(__k::Loop { state: #state, exceptions: *#exceptions, high_stays: #high_stays })
    };
}

impl Emit for &CharClasses<'_> {
    fn emit(&self, emitter: &mut Emitter) -> TokenStream {
        let CharClasses { steps, sets, by_membership, readers, trie } = self;
        let steps = emitter.emit(steps);
        let sets = emitter.emit(sets);
        let by_membership = emitter.emit(by_membership);
        let readers = emitter.emit(readers);
        let trie = emitter.emit(&trie.filter(|_| emitter.has_tries));
        quote!(&__k::CharClasses {
            steps: #steps,
            sets: #sets,
            by_membership: #by_membership,
            readers: #readers,
            trie: #trie,
        })
    }
}

impl Emit for Trie<'_> {
    fn emit(&self, emitter: &mut Emitter) -> TokenStream {
        let Self { index, leaves, direct, kind_classes } = self;
        if let Some(classes) = kind_classes {
            let classes = emitter.emit(&classes);
            // Without the `const` block, a reference to a value that holds a call is not static.
            return quote!(const { __k::Trie::common(*#classes) });
        }
        let index = emitter.emit(index);
        let leaves = emitter.emit(leaves);
        quote!(__k::Trie { index: #index, leaves: #leaves, direct: #direct, kind_classes: __k::None })
    }
}

impl Emit for CodeDfa<'_> {
    fn emit(&self, emitter: &mut Emitter) -> TokenStream {
        // The table is not written again: the expansion has it as the constant `TABLE`.
        let Self { table: _, classes, hot, guesses, loops, idempotent } = self;
        let classes = emitter.emit(classes);
        let hot = emitter.emit(hot);
        let guesses = emitter.emit(guesses);
        let loops = emitter.emit(loops);
        quote!(__k::CodeDfa {
            table: &TABLE,
            classes: #classes,
            hot: #hot,
            guesses: #guesses,
            loops: #loops,
            idempotent: #idempotent,
        })
    }
}

impl Emit for MaskProgram<'_> {
    fn emit(&self, emitter: &mut Emitter) -> TokenStream {
        let Self { data, test_counts, starts, first_set, slot_count, reading, text, pages } = self;
        let TextCodes { classes: _, idempotent } = text;
        // Only a program that decodes links the classes, and none links the rest of `TABLE`.
        let classes = match reading {
            Reading::Chars => quote!(TABLE.alphabet.non_ascii),
            Reading::Bytes | Reading::Utf8 => quote!(__k::None),
        };
        let data = emitter.emit(data);
        let pages = emitter.emit(pages);
        let test_counts = emitter.emit(&test_counts);
        let starts = emitter.emit(starts);
        let reading = emitter.emit(reading);
        quote!(__k::MaskProgram {
            data: #data,
            test_counts: *#test_counts,
            starts: #starts,
            first_set: #first_set,
            slot_count: #slot_count,
            reading: #reading,
            text: __k::TextCodes { classes: #classes, idempotent: #idempotent },
            pages: #pages,
        })
    }
}

impl<const N: usize> Emit for &[u8; N] {
    fn emit(&self, emitter: &mut Emitter) -> TokenStream {
        emitter.emit(&self.as_slice())
    }
}

impl<T: Emit, const N: usize> Emit for [T; N] {
    fn emit(&self, emitter: &mut Emitter) -> TokenStream {
        let items = self.iter().map(|item| emitter.emit(item));
        quote!([#(#items),*])
    }
}

impl<T: Emit> Emit for Option<T> {
    fn emit(&self, emitter: &mut Emitter) -> TokenStream {
        match self.as_ref().map(|value| emitter.emit(value)) {
            Some(value) => quote!(__k::Some(#value)),
            None => quote!(__k::None),
        }
    }
}
