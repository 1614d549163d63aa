//! Generated code in hostile surroundings. Clippy reads this file with all its lints denied.
#![forbid(unsafe_code)]
#![deny(warnings, unused, unused_results, unused_qualifications, trivial_casts, unreachable_pub)]
#![deny(
    unused_lifetimes,
    elided_lifetimes_in_paths,
    clippy::all,
    clippy::pedantic,
    clippy::nursery
)]

macro_rules! forward {
    ($name:ident, $parsed:ident, $visibility:vis $field:ty, $literal:literal, $expression:expr) => {
        #[::renamed::validated($literal - $expression, serde, schemars)]
        struct $name($visibility $field);

        #[derive(::renamed::Parse)]
        enum $parsed {
            #[pattern($expression)]
            First($field),
            #[pattern($literal)]
            Second,
        }
    };
}

#[no_implicit_prelude]
#[expect(dead_code, non_camel_case_types, non_upper_case_globals, reason = "these are the traps")]
mod shadowed {
    mod core {}
    mod std {}
    mod kleene {}
    mod serde {}
    struct Result;
    struct Ok;
    struct Err;
    struct Some;
    struct None;
    struct FromStr;
    struct AsRef;
    struct TryFrom;
    struct u8;
    struct usize;
    struct bool;
    const input: () = ();
    const text: () = ();
    const value: () = ();
    const f: () = ();
    const tag: () = ();
    const GROUPS: () = ();

    #[expect(unused_macros, reason = "a trap")]
    macro_rules! format_args {
        () => {};
    }

    forward!(Borrowed, Borrowing, &'static str, "[a-z]+", concat!("(ro", "+t)"));
    forward!(Owned, Owning, ::std::string::String, r"\w+", "(ro+t)");

    #[derive(::renamed::Parse)]
    #[pattern("(?<text>[a-z]+)(?<value>[0-9]+)?")]
    struct Optional<'a> {
        text: &'a str,
        value: ::core::option::Option<u16>,
    }

    #[::renamed::validated("a+", arbitrary, display = false)]
    struct Drawn(::std::string::String);

    trait Blanket: ::core::marker::Sized {
        fn convert(self) {}
        fn piece(self) {}
        fn with(self) {}
        fn collect(self) {}
    }
    impl<T> Blanket for T {}

    struct From;
    struct Failure;

    impl<T: ::core::error::Error> ::core::convert::From<T> for Failure {
        fn from(_: T) -> Self {
            Self
        }
    }

    const fn mismatch(raw: &[::core::primitive::u8]) -> ::core::result::Result<u16, Failure> {
        if raw.is_empty() {
            ::core::result::Result::Err(Failure)
        } else {
            ::core::result::Result::Ok(7)
        }
    }

    macro_rules! forward_options {
        ($error:ty, $radix:literal, $separator:expr, $function:expr) => {
            #[derive(::renamed::Parse)]
            #[pattern(b"([0-9a-f,]*) ([a-z,]+)(!)?", error = $error)]
            struct Listed<'a>(
                #[pattern(radix = $radix, split = $separator)] ::std::vec::Vec<u16>,
                #[pattern(split = $separator)] [&'a str; 2],
                #[pattern(with = $function)] ::core::option::Option<u16>,
            );
        };
    }
    forward_options!(Failure, 16, ",", mismatch);

    #[::core::prelude::v1::test]
    fn forwarded_options_work() {
        let parsed = Listed::parse(b"a,10 x,y!").ok().unwrap();
        ::core::assert!(parsed.0 == [10, 16] && parsed.1 == ["x", "y"] && parsed.2.unwrap() == 7);
    }

    #[::core::prelude::v1::test]
    fn forwarded_items_work() {
        ::core::assert!(Borrowed::new("ada").is_ok() && Borrowed::new("root").is_err());
        ::core::assert!("é".parse::<Owned>().is_ok() && "root".parse::<Owned>().is_err());
        ::core::assert!(::core::matches!(
            Borrowing::parse("root").unwrap(),
            Borrowing::First("root")
        ));
        ::core::assert!(::core::matches!(Owning::parse("é").unwrap(), Owning::Second));
        let parsed = Optional::parse("a1").unwrap();
        ::core::assert!(parsed.text == "a" && parsed.value.unwrap() == 1);
    }
}

/// Rust prefers a trait's method that takes `self` to a type's own that takes a reference.
#[expect(dead_code, clippy::wrong_self_convention, reason = "these are the traps")]
mod blanket {
    macro_rules! traps {
        ($($name:ident)*) => {
            trait Blanket: Sized {
                $(fn $name(self) {})*
            }
        };
    }
    traps! {
        has is_at_end mark sees literal exactly run long_run vector_run skip leave rest until
        field variant draw
    }
    impl<T> Blanket for T {}

    #[derive(renamed::Parse)]
    #[pattern("(?:GET|PUT) [0-9]{2}[a-c]{1,3}(:[0-9]+)? [^,]*,(?s:.*)")]
    struct Straight<'a>(Option<&'a str>);

    #[derive(renamed::Parse)]
    #[pattern(r"(?<host>[a-z]+(\.[a-z]+)+):(?<port>\d+)")]
    struct Outlined<'a> {
        host: &'a str,
        port: u16,
    }

    #[derive(renamed::Parse)]
    enum Tagged<'a> {
        #[pattern(r"get (\w+)")]
        Get(&'a str),
        #[pattern("quit")]
        Quit,
    }

    #[renamed::validated("a+", arbitrary)]
    struct Drawn(String);

    #[test]
    fn no_reader_calls_a_method_of_the_users_blanket_trait() {
        assert_eq!(Straight::parse("PUT 12ab:3 x,y").unwrap().0, Some(":3"));
        assert!(matches!(Outlined::parse("a.b:80"), Ok(Outlined { host: "a.b", port: 80 })));
        assert!(matches!(Tagged::parse("get é"), Ok(Tagged::Get("é"))));
    }
}

mod facade {
    pub(super) use renamed as inner;
}

#[test]
fn the_crate_can_be_named() {
    #[facade::inner::validated("a+", crate = facade::inner)]
    struct Letters<'a>(&'a str);

    #[derive(facade::inner::Parse)]
    #[pattern("([0-9]+)", crate = crate::hygiene::facade::inner)]
    struct Number(u8);

    assert_eq!(Letters::from_static("aa").as_str(), "aa");
    assert_eq!(Number::parse("12").unwrap().0, 12);
}

#[test]
fn the_type_of_a_field_may_use_a_name_that_generated_code_does() {
    type Text<const N: usize> = heapless::String<N>;
    const GROUPS: usize = 2;
    const WHOLE: usize = 3;

    #[derive(renamed::Parse)]
    #[pattern("(.+)a(.*)")]
    struct Pair(Text<GROUPS>, Text<WHOLE>);

    let Pair(first, second) = Pair::parse("xaab").unwrap();
    assert_eq!((first.as_str(), second.as_str()), ("xa", "b"));
}
