//! The option `backend` changes how a type reads its input, and not what it reads.

use renamed::{Parse, validated};

/// A module with the same types for each back end.
macro_rules! types {
    ($($module:ident: $backend:tt),*) => {$(
        mod $module {
            use super::*;

            #[validated(r"\w{3,8}" - "root", backend = $backend)]
            struct Name<'a>(&'a str);

            #[derive(Debug, Parse, PartialEq)]
            #[pattern("([a-z]+)=([0-9]+)", backend = $backend)]
            struct Setting<'a>(&'a str, u32);

            #[derive(Debug, Parse, PartialEq)]
            enum Command<'a> {
                #[pattern("AT", backend = $backend)]
                Ping,
                #[pattern(r"AT\+([A-Z]+)(?:=(-?[0-9]+))?")]
                Set(&'a str, Option<i32>),
            }

            #[test]
            fn a_validated_type_takes_its_language() {
                assert_eq!(Name::new("größe").unwrap().as_str(), "größe");
                assert_eq!(Name::new("root").err().unwrap().offset(), 4);
            }

            #[test]
            fn parse_finds_variants_and_fields() {
                assert_eq!(Setting::parse("baud=9600"), Ok(Setting("baud", 9600)));
                assert_eq!(Command::parse("AT"), Ok(Command::Ping));
                assert_eq!(Command::parse("AT+IPR=-3"), Ok(Command::Set("IPR", Some(-3))));
                assert_eq!(Command::parse("AT+IPR=x").unwrap_err().offset(), 7);
            }
        }
    )*};
}

types!(compact: compact, code: match);
