//! The source of a protocol's parser, with Kleene, with nom and with winnow. All fill the same enum.

use crate::protocols::{Class, HEX, Part, Protocol};

pub const PEER_DEPENDENCIES: &str = r#"
nom = { version = "8", default-features = false }
winnow = { version = "1", default-features = false, features = ["parser", "ascii"] }
"#;

/// No tuple of parsers is longer than this.
const MAX_TUPLE_LEN: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub enum Library {
    Kleene,
    Nom,
    Winnow,
}

impl Library {
    pub fn name(self) -> &'static str {
        match self {
            Self::Kleene => "**Kleene**",
            Self::Nom => "nom",
            Self::Winnow => "winnow",
        }
    }
}

/// An expression in `input: &[u8]` that parses it, and keeps the whole result.
pub fn parse(protocol: &Protocol, library: Library) -> String {
    let declaration = declaration(protocol, library == Library::Kleene);
    format!("{declaration} core::hint::black_box(&{}).is_ok()", call(protocol, library))
}

/// One that holds if all three give a value, and the same.
pub fn agreement(protocol: &Protocol) -> String {
    let [ours, nom, winnow] =
        [Library::Kleene, Library::Nom, Library::Winnow].map(|it| call(protocol, it));
    let declaration = declaration(protocol, true);
    format!(
        "{declaration} let ours = {ours}.ok(); ours.is_some() && ours == {nom}.ok() && ours == {winnow}.ok()"
    )
}

fn declaration(protocol: &Protocol, derives: bool) -> String {
    let mut variants = String::new();
    for (index, parts) in protocol.messages.iter().enumerate() {
        let pattern: String = parts.iter().map(regex).collect();
        let prefix = if protocol.is_text { "" } else { "b" };
        let field = |part: &Part| {
            let radix = if derives && matches!(part, Part::Hex(_)) {
                "#[pattern(radix = 16)] "
            } else {
                ""
            };
            Some(format!("{radix}{},", field_type(part)?))
        };
        if derives {
            variants += &format!("#[pattern({prefix}{pattern:?})] ");
        }
        variants += &format!("V{index}({}),\n", parts.iter().filter_map(field).collect::<String>());
    }
    let derive = if derives { "kleene::Parse" } else { "" };
    format!("#[derive(PartialEq, {derive})] enum Message<'a> {{ {variants} }}")
}

fn regex(part: &Part) -> String {
    match part {
        Part::Text(text) => text.replace('+', r"\+").replace('$', r"\$").replace('*', r"\*"),
        Part::Spaces => " +".into(),
        Part::Number(integer) if integer.starts_with('i') => "(-?[0-9]+)".into(),
        Part::Number(_) => "([0-9]+)".into(),
        Part::MaybeNumber(_) => "([0-9]*)".into(),
        Part::Hex(_) => format!("({}+)", HEX.regex),
        Part::Word(class, min) => format!("({}{})", class.regex, ["*", "+"][*min]),
        Part::Optional(text, field) => format!("(?:{text}{})?", regex(field)),
    }
}

fn field_type(part: &Part) -> Option<String> {
    Some(match part {
        Part::Text(_) | Part::Spaces => return None,
        Part::Number(integer) | Part::Hex(integer) => integer.to_string(),
        Part::MaybeNumber(integer) => format!("Option<{integer}>"),
        Part::Word(..) => "&'a str".into(),
        Part::Optional(_, field) => format!("Option<{}>", field_type(field)?),
    })
}

/// An expression whose value is a `Result` of a `Message`. The peers have their default error types.
fn call(protocol: &Protocol, library: Library) -> String {
    let (input, piece) =
        if protocol.is_text { ("board::text(input)", "str") } else { ("input", "[u8]") };
    let writer = Combinators { library, is_text: protocol.is_text };
    match library {
        Library::Kleene => format!("Message::parse({input})"),
        Library::Nom => format!(
            "({{ use nom::{{Parser, branch::alt, bytes::complete::*, character::complete as ascii, combinator::*, sequence::*}};
            fn parse(input: &{piece}) -> nom::IResult<&{piece}, Message<'_>> {{ {}.parse(input) }}
            parse({input}).map(|(_, message)| message) }})",
            writer.protocol(protocol)
        ),
        Library::Winnow => format!(
            "({{ use winnow::{{Parser, ascii::*, combinator::*, token::*}};
            fn parse<'a>(input: &mut &'a {piece}) -> winnow::ModalResult<Message<'a>> {{ {}.parse_next(input) }}
            parse(&mut &*{input}) }})",
            writer.protocol(protocol)
        ),
    }
}

struct Combinators {
    library: Library,
    is_text: bool,
}

impl Combinators {
    fn protocol(&self, protocol: &Protocol) -> String {
        let messages = protocol.messages.iter().enumerate();
        let mut parsers: Vec<String> =
            messages.map(|(index, parts)| self.message(index, parts)).collect();
        while parsers.len() > 1 {
            parsers = parsers
                .chunks(MAX_TUPLE_LEN)
                .map(|it| format!("alt(({},))", it.join(",\n")))
                .collect();
        }
        parsers.remove(0)
    }

    /// A long message is a tuple of tuples.
    fn message(&self, index: usize, parts: &[Part]) -> String {
        let (mut parsers, mut names, mut fields) = (Vec::new(), Vec::new(), Vec::new());
        for (number, part) in parts.iter().enumerate() {
            parsers.push(self.part(part));
            names.push(format!("f{number}"));
            fields.extend(field_type(part).map(|_| format!("f{number}")));
        }
        parsers.push("eof".into());
        names.push("_".into());
        let nest = |items: Vec<String>| match items.len() {
            ..=MAX_TUPLE_LEN => items.join(","),
            _ => items.chunks(MAX_TUPLE_LEN).map(|it| format!("({},),", it.join(","))).collect(),
        };
        format!(
            "({}).map(|({})| Message::V{index}({}))",
            nest(parsers),
            nest(names),
            fields.join(",")
        )
    }

    fn part(&self, part: &Part) -> String {
        let is_nom = self.library == Library::Nom;
        let try_map = if is_nom { "map_res" } else { "try_map" };
        match part {
            Part::Text(text) => self.text(text),
            Part::Spaces => self.run(Class { regex: " ", pattern: "' '", is_negated: false }, 1),
            Part::Number(integer) if is_nom => format!("ascii::{integer}"),
            Part::Number(integer) if integer.starts_with('i') => {
                format!("dec_int::<_, {integer}, _>")
            }
            Part::Number(integer) => format!("digit1.parse_to::<{integer}>()"),
            Part::MaybeNumber(integer) => format!("opt({})", self.part(&Part::Number(integer))),
            Part::Hex(integer) if !is_nom => format!("hex_uint::<_, {integer}, _>"),
            Part::Hex(integer) => {
                format!(
                    "{}.map_res(|it| {integer}::from_str_radix(it, 16))",
                    self.part(&Part::Word(HEX, 1))
                )
            }
            &Part::Word(class, min) if self.is_text => self.run(class, min),
            &Part::Word(class, min) => {
                format!("{}.{try_map}(core::str::from_utf8)", self.run(class, min))
            }
            Part::Optional(text, field) => {
                format!("opt(preceded({}, {}))", self.text(text), self.part(field))
            }
        }
    }

    fn text(&self, text: &str) -> String {
        let prefix = if self.is_text { "" } else { "b" };
        match (self.library, text.parse::<char>()) {
            (Library::Nom, Ok(char)) => format!("ascii::char({char:?})"),
            (Library::Nom, Err(_)) => format!("tag(&{prefix}{text:?}[..])"),
            (_, Ok(char)) => format!("{prefix}{char:?}"),
            (_, Err(_)) => format!("(&{prefix}{text:?}[..])"),
        }
    }

    fn run(&self, Class { pattern, is_negated, .. }: Class, min: usize) -> String {
        let symbol = if self.is_text { "char" } else { "u8" };
        let test = format!("|c: {symbol}| matches!(c as char, {pattern}) != {is_negated}");
        match self.library {
            Library::Nom => format!("take_while{}({test})", ["", "1"][min]),
            _ => format!("take_while({min}.., {test})"),
        }
    }
}
