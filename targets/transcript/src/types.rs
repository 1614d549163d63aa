//! `validated`, `Parse`, and `regex!` on text.

use kleene::{Parse, regex, validated};

use crate::{Answers, Input, Random};

#[validated("[A-Z+]{2,4}" - "AT")]
struct Name<'a>(&'a str);

/// It is read by steps.
#[derive(Parse)]
#[pattern("([A-Z]+)=([0-9]+)")]
struct Setting<'a>(&'a str, u8);

#[derive(Parse)]
enum Command<'a> {
    #[pattern("AT")]
    Ping,
    #[pattern(r"AT\+([A-Z]+)(?:=(-?[0-9]+))?")]
    Set(&'a str, Option<i8>),
}

const INPUTS: usize = 300;
const PIECES: &[&[u8]] = &[b"AT", b"AT+", b"X", b"X=", b"=", b"-", b"4", b"25"];

pub fn answers() -> Answers {
    let mut answers = Answers::default();
    let random = &mut Random(3);
    for _ in 0..INPUTS {
        let input = Input::draw(PIECES, 4, random);
        let text = core::str::from_utf8(input.as_bytes()).unwrap();
        answers.note_option(Name::new(text).err().map(|mismatch| mismatch.offset()));
        answers.note(regex!("[-=]").split(text).count());
        let setting = Setting::parse(text).map(|Setting(name, value)| (name, Some(value)));
        let command = Command::parse(text).map(|command| match command {
            Command::Ping => ("", None),
            Command::Set(name, value) => (name, value.map(i8::unsigned_abs)),
        });
        for result in [setting, command] {
            match result {
                Ok((name, value)) => {
                    answers.matches += 1;
                    answers.note(name.len());
                    answers.note_option(value.map(usize::from));
                }
                Err(error) => answers.note(error.offset()),
            }
        }
    }
    answers
}
