//! The flags `prefix`, `disjoint` and `dfa`.

use kleene_oracle::{Choices, Subject, spoil};
use renamed::{Parse, ParseError, Status};

/// A module with the same protocol for each back end.
macro_rules! protocols {
    ($($module:ident: [$($option:tt)*]),*) => {$(
        mod $module {
            use super::*;

            #[derive(Parse, Debug, PartialEq)]
            #[pattern(prefix, disjoint, dfa, $($option)*)]
            enum Reply<'a> {
                #[pattern(b"OK\r\n")]
                Done,
                #[pattern(br"\+CSQ: ([0-9]+),([0-9]+)\r\n")]
                Signal(u8, u8),
                #[pattern(br#"\+COPS: "([^"]*)"\r\n"#)]
                Operator(&'a str),
            }

            #[test]
            fn the_front_of_a_buffer_is_parsed_and_the_rest_left() {
                let buffer = b"+CSQ: 23,99\r\nOK\r\n+CO";
                assert_eq!(Reply::parse_prefix(buffer), Ok(Some((Reply::Signal(23, 99), 13))));
                assert_eq!(Reply::parse_prefix(&buffer[13..]), Ok(Some((Reply::Done, 4))));
                assert_eq!(Reply::parse_prefix(&buffer[17..]), Ok(None));
                assert_eq!(Reply::parse_prefix(b""), Ok(None));
                let error = Reply::parse_prefix(b"+CSQ: 2x").unwrap_err();
                assert_eq!(error.to_string(), "expected [,0-9] at byte 7, found 'x'");
                let error = ParseError::Conversion { field: "1", span: 8..11 };
                assert_eq!(Reply::parse_prefix(b"+CSQ: 2,300\r\nOK"), Err(error));
            }

            #[test]
            fn each_prefix_of_an_input_gets_the_answer_of_regex() {
                let subject = Subject::bytes(Reply::DFA.as_str());
                let choices = &mut Choices::Seed(1);
                for input in subject.inputs(1, (0..200).step_by(3)) {
                    let other = spoil(choices, &input);
                    for input in [[&input[..], &other].concat(), [other, input].concat()] {
                        let word_len = (0..=input.len()).find(|&len| subject.oracle.accepts(&input[..len]));
                        for len in 0..=input.len() {
                            let expected = match word_len.filter(|&word_len| word_len <= len) {
                                Some(len) => Reply::parse(&input[..len]).map(|reply| Some((reply, len))),
                                None if subject.dfa.stream().feed(&input[..len]) == Status::Partial => Ok(None),
                                None => Reply::parse(&input[..len]).map(|_| unreachable!()),
                            };
                            assert_eq!(Reply::parse_prefix(&input[..len]), expected, "{}", input.escape_ascii());
                        }
                    }
                }
            }

            #[test]
            fn the_dfa_is_for_all_the_patterns() {
                assert!(Reply::DFA.is_match_bytes(b"OK\r\n") && Reply::DFA.is_match_bytes(b"+CSQ: 999,1\r\n"));
                assert_eq!(Reply::DFA.stream().feed(b"+COPS"), Status::Partial);
                assert_eq!(Reply::DFA.check("+CX").unwrap_err().expected().to_string(), "[OS]");
            }
        }
    )*};
}

protocols!(default: [], compact: [backend = compact], code: [backend = match]);

#[test]
fn a_struct_takes_the_flags_after_its_pattern_or_apart() {
    #[derive(Parse, Debug, PartialEq)]
    #[pattern(r"(\w+)=(\d{2});", prefix)]
    #[pattern(dfa, error = Box<dyn std::error::Error>)]
    struct Setting<'a>(&'a str, u8);

    assert_eq!(Setting::parse_prefix("größe=42;é").unwrap(), Some((Setting("größe", 42), 11)));
    assert_eq!(Setting::parse_prefix("größ").unwrap(), None);
    assert!(Setting::parse_prefix("a=٤٢;").unwrap_err().is::<std::num::ParseIntError>());
    assert_eq!(Setting::DFA.as_str(), r"(\w+)=(\d{2});");
}

#[test]
fn a_look_ahead_that_stays_within_the_value_suits_a_prefix() {
    #[derive(Parse, Debug, PartialEq)]
    #[pattern(r"(?!\d)(\w);", prefix)]
    struct Name(char);

    assert_eq!(Name::parse_prefix("é;1"), Ok(Some((Name('é'), 3))));
    assert!(Name::parse_prefix("1;").is_err());
}
