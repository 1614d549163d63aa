//! The code that `validated` and `Parse` emit.

use kleene::{Parse, validated};

use crate::Placer;

#[validated("[a-z]+=[0-9]+")]
struct Setting<'a>(&'a str);

#[derive(Parse)]
#[pattern("(?<key>[a-z]+)=(?<value>[0-9]+)")]
struct Entry<'a> {
    key: &'a str,
    value: u8,
}

pub fn types_are_right_on_copies(place: &mut Placer<'_>) {
    let mut buffer = [b'k'; 80];
    buffer[78..].copy_from_slice(b"=7");
    for start in 0..=buffer.len() {
        place(&buffer[start..], &|copy| {
            let text = core::str::from_utf8(copy).unwrap();
            let expected = text.strip_suffix("=7").filter(|key| !key.is_empty());
            assert_eq!(Setting::new(text).is_ok(), expected.is_some(), "{text:?}");
            let entry = Entry::parse(text).ok().map(|entry| (entry.key, entry.value));
            assert_eq!(entry, expected.map(|key| (key, 7)), "{text:?}");
        });
    }
}
