//! The less usual ways to write a struct or an enum.

use std::marker::PhantomData;
use std::str::FromStr;

use renamed as library;
use renamed::{Parse, validated};

/// A field type with commas, arrows and nested brackets in its name.
#[derive(Debug, PartialEq)]
struct Len<A, B, const N: usize>(usize, PhantomData<(A, B)>);

impl<A, B, const N: usize> Len<A, B, N> {
    const SIZE: usize = N;
}

impl<A, B, const N: usize> FromStr for Len<A, B, N> {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        Ok(Self(N * text.len(), PhantomData))
    }
}

#[test]
fn fields_may_have_any_type_and_visibility() {
    #[derive(Parse)]
    #[pattern("(a+)(b+)?(c+)(d)?")]
    #[allow(unused_parens, clippy::type_complexity, reason = "that is what is tested")]
    struct Tuple<'a>(
        pub(crate) Len<fn(u8, u8) -> Vec<u8>, Vec<Vec<u8>>, { 1 << 1 }>,
        #[doc = "Optional."] pub ::std::option::Option<Len<u8, (u8, u8), 3>>,
        pub (&'a (::core::primitive::str)),
        pub(in crate::items) Option<(&'a str)>,
    );
    let Tuple(a, b, c, d) = Tuple::parse("aabc").unwrap();
    assert_eq!((a.0, b.unwrap().0, c, d), (4, 3, "c", None));
}

#[test]
fn generics_may_have_bounds_defaults_and_where_clauses() {
    #[derive(Parse)]
    #[pattern("(?<name>[a-z]+)(?<len>-+)(?<value>[0-9]+)")]
    struct Named<
        'a: 'a,
        F: Fn() -> u8,
        #[allow(non_camel_case_types)] t: Into<u64> = u8,
        const N: usize = 2,
    >
    where
        for<'b> &'b t: Copy,
        F: FnOnce() -> u8,
    {
        name: &'a str,
        len: Len<F, t, N>,
        value: t,
    }
    let named = Named::<fn() -> u8>::parse("ab--7").unwrap();
    assert_eq!((named.name, named.len.0, named.value), ("ab", 4, 7));

    #[derive(Parse)]
    #[pattern("a")]
    struct Unit<const N: usize>
    where
        [u8; N]: Default;
    assert!(Unit::<1>::parse("a").is_ok());

    #[validated("[a-z]+")]
    pub(crate) struct Word<T: ToOwned<Owned = String> + ?Sized = str>(Box<T>)
    where
        Box<T>: Sized;
    assert_eq!(<Word>::new("ab".into()).unwrap().as_str(), "ab");
}

#[test]
fn variants_may_have_discriminants() {
    const fn sum<const A: u8, const B: u8>() -> u8 {
        A + B
    }
    #[derive(Parse, Debug, PartialEq)]
    #[repr(u8)]
    enum Kind {
        #[pattern("a")]
        A = 1 << 2,
        #[pattern("b([0-9])")]
        B(u8) = sum::<1, 1>() << 2,
        #[pattern("c")]
        C {} = if sum::<1, 2>() < 4 { 1 } else { 2 },
        #[pattern("d")]
        D = 1 << <Len<u8, u8, 5>>::SIZE,
        #[pattern("e")]
        r#E,
        #[pattern("f")]
        F = if u8::MAX as usize <= 3 { 50 } else { 51 },
        #[pattern("g")]
        G = match <Len<u8, u8, 5>>::SIZE {
            5 => 60,
            _ => 61,
        },
        #[pattern("h")]
        H = 200 >> 1,
    }

    let parsed = ["a", "b7", "c", "d", "e", "f", "g", "h"].map(|text| Kind::parse(text).unwrap());
    assert_eq!(
        parsed,
        [Kind::A, Kind::B(7), Kind::C {}, Kind::D, Kind::E, Kind::F, Kind::G, Kind::H]
    );
}

#[test]
fn every_part_may_come_from_a_macro() {
    macro_rules! define {
        ($meta:meta, $vis:vis, $private:vis, $a:lifetime, $text:ty, $option:path, $derive:path) => {
            #[derive(Parse)]
            #[$meta]
            $vis struct Pair<$a>($vis &$a $text, $private $option);

            #[validated("[a-z]*")]
            #[derive($derive)]
            $vis struct Word<$a>($private &$a $text);
        };
    }
    define!(pattern("(a+)([0-9])?"), pub(crate), , 'x, str, Option<u8>, std::default::Default);
    assert!(matches!(Pair::parse("aa1"), Ok(Pair("aa", Some(1)))));
    assert_eq!(Word::default().as_str(), Word::from_static("").as_str());

    macro_rules! with_root {
        ($module:path) => {
            #[validated("a", crate = $module::library)]
            struct Rooted(String);
        };
    }
    with_root!(crate::items);
    assert!("a".parse::<Rooted>().is_ok());

    macro_rules! validate {
        ($item:item) => {
            #[validated("[a-z]+")]
            $item
        };
    }
    validate! { struct Whole(String); }
    assert!("A".parse::<Whole>().is_err());
}
