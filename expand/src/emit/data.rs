//! The runtime's data as constant expressions. A table is one byte-string token.

use kleene_runtime::generated::{
    Aligned, CharClasses, CharSet, ClassMap, Columns, Fixed, Loop, NamedSet, Narrow, Op, Packed,
    Padded, Pairs, Rules, Segment, Stride, Symbols, Table, Transitions, Trie, Tuned, Walk, Width,
    Words,
};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

/// Remembers the Unicode sets, which several parts of one pattern refer to.
#[derive(Default)]
pub struct Emitter {
    sets: Vec<Vec<u8>>,
}

impl Emitter {
    pub fn emit<T: Emit + ?Sized>(&mut self, value: &T) -> TokenStream {
        value.emit(self)
    }

    /// The constants for the sets met so far.
    pub fn shared_sets(&self) -> TokenStream {
        let constants = self.sets.iter().enumerate().map(|(index, set)| {
            let (name, bytes) = (format_ident!("SET_{index}"), Literal::byte_string(set));
            quote!(const #name: __k::CharSet<'static> = __k::CharSet(#bytes);)
        });
        constants.collect()
    }
}

pub trait Emit {
    fn emit(&self, emitter: &mut Emitter) -> TokenStream;
}

/// Implements [`Emit`] with an expression.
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

/// Implements [`Emit`] as a struct literal.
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

emit_fields! {
    Table<'_> { alphabet, next, accepting }
    Transitions<'_> { states, width, cells }
    ClassMap<'_> { symbols, bytes, rest, non_ascii }
    NamedSet<'_> { name, set }
    Trie<'_> { index, leaves, direct }
    Columns<'_> { stride, next }
    Fixed<'_> { len, layers, ranges, segments, table }
    Pairs<'_> { starts, codes }
    Segment { start, end, state }
    Narrow<'_> { columns, next }
    Padded<'_> { min, max, table, radix, accepting }
    Words<'_> { min, max, multiplier, slots, words }
    Loop { state, exceptions, high_stays, stays }
}

emit_variants!(Symbols Width Stride Op);

emit_as! {
    u8: |&number, _| Literal::u8_unsuffixed(number).into_token_stream();
    u16: |&number, _| Literal::u16_unsuffixed(number).into_token_stream();
    u32: |&number, _| Literal::u32_unsuffixed(number).into_token_stream();
    u64: |&number, _| Literal::u64_unsuffixed(number).into_token_stream();
    bool: |flag, _| quote!(#flag);
    &str: |text, _| quote!(#text);
    &[u8]: |bytes, _| Literal::byte_string(bytes).into_token_stream();
    &Aligned<[u8]>: |aligned, emitter| {
        let bytes = emitter.emit(&&aligned.0);
        // Rust 1.85 does not promote a dereference inside `Some(..)` to a static.
        quote!(const { &__k::Aligned(*#bytes) })
    };
    Rules<'_>: |rules, emitter| {
        let rules = rules.0.iter().map(|rule| emitter.emit(&rule));
        quote!(__k::Rules(const { &[#(*#rules),*] }))
    };
    Packed<'_>: |packed, emitter| {
        let rows = emitter.emit(&(packed.0 as &Aligned<[u8]>));
        quote!(__k::Packed(#rows))
    };
    CharSet<'_>: |set, emitter| {
        let index = emitter.sets.iter().position(|known| known == set.0).unwrap_or_else(|| {
            emitter.sets.push(set.0.to_vec());
            emitter.sets.len() - 1
        });
        format_ident!("SET_{index}").into_token_stream()
    };
    &CharClasses<'_>: |CharClasses { steps, sets, by_membership, readers, trie }, emitter| {
        let [steps, by_membership, readers] = [steps, by_membership, readers].map(|b| emitter.emit(b));
        let (sets, trie) = (emitter.emit(sets), emitter.emit(trie));
        quote!(&__k::CharClasses {
            steps: #steps,
            sets: #sets,
            by_membership: #by_membership,
            readers: #readers,
            trie: __k::tuned_or!({ #trie } { __k::None }),
        })
    };
    Walk<'_>: |walk, emitter| {
        let (variant, fields) = match walk {
            Walk::Packed(rows, columns) => (quote!(Packed), vec![emitter.emit(rows), emitter.emit(columns)]),
            Walk::Columns(columns) => (quote!(Columns), vec![emitter.emit(columns)]),
            Walk::Classes(classes) => (quote!(Classes), vec![emitter.emit(classes)]),
        };
        quote!(__k::Walk::#variant(#(#fields),*))
    };
    &Tuned<'_>: |Tuned { table: _, shortest, longest, walk, pairs, guesses, loops }, emitter| {
        let pairs = emitter.emit(pairs);
        let (shortest, longest) = (emitter.emit(shortest), emitter.emit(longest));
        let (walk, guesses, loops) = (emitter.emit(walk), emitter.emit(guesses), emitter.emit(loops));
        quote!(&__k::Tuned {
            table: &TABLE,
            shortest: #shortest,
            longest: #longest,
            walk: #walk,
            pairs: #pairs,
            guesses: #guesses,
            loops: #loops,
        })
    };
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

emit_slices!(CharSet<'_>, NamedSet<'_>, Segment, Loop);
