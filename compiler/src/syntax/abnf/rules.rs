//! From the tokens of ABNF to a pattern for each rule.

use std::ops::Range;

use super::tokens::{AbnfToken, PlacedToken, tokens};
use crate::{Error, Symbols};

const SURROGATES: Range<u32> = 0xD800..0xE000;

pub struct AbnfRule<'a> {
    pub name: &'a str,
    /// Whether it has `=/`, and so adds to another rule.
    pub extends: bool,
    /// Whether it is only prose, which is how an RFC names a rule of another.
    pub is_import: bool,
    /// All of it, in the file.
    pub place: Range<usize>,
    pub pattern: String,
    /// For each token, its offset in the pattern and its place in the file.
    pub sources: Vec<(usize, Range<usize>)>,
    /// What no automaton can match, at its place in the pattern. It is an error only for a call that
    /// reaches the rule.
    pub refusal: Option<Error>,
}

/// An error whose place is in the file.
pub struct AbnfError<'a> {
    pub rule: Option<&'a str>,
    pub error: Box<Error>,
}

/// The rules of a file in which each line ends in a line feed alone. Their numbers stand for `symbols`.
pub fn rules(text: &str, symbols: Symbols) -> Result<Vec<AbnfRule<'_>>, AbnfError<'_>> {
    let tokens = tokens(text);
    let mut rest = &tokens[..];
    let mut rules = Vec::new();
    while let [first, ..] = rest {
        let Some(name) = defined_name(rest) else {
            return Err(AbnfError { rule: None, error: Box::new(not_a_rule(first)) });
        };
        // Only a definition has `=`, so a rule ends there however the text is indented.
        let len =
            (1..rest.len()).find(|&at| defined_name(&rest[at..]).is_some()).unwrap_or(rest.len());
        let rule = translate(name, &rest[..len], symbols);
        rules.push(rule.map_err(|error| AbnfError { rule: Some(name), error: Box::new(error) })?);
        rest = &rest[len..];
    }
    Ok(rules)
}

/// The name of the rule whose definition the `tokens` begin with, if they do.
fn defined_name<'a>(tokens: &[PlacedToken<'a>]) -> Option<&'a str> {
    let [first, second, ..] = tokens else { return None };
    let AbnfToken::Name(name) = first.token else { return None };
    let has_sign = matches!(second.token, AbnfToken::Defines | AbnfToken::Extends);
    (has_sign && first.indent.is_some()).then_some(name)
}

fn not_a_rule(placed: &PlacedToken<'_>) -> Error {
    let help = "begin a rule with `name =`, indent a line that continues one, and begin a comment with `;`";
    match &placed.token {
        AbnfToken::Invalid(error) => error.clone(),
        _ => Error::new("expected a rule", help),
    }
    .at(placed.place.clone())
}

/// `tokens` are all of a rule, from its name on.
fn translate<'a>(
    name: &'a str,
    tokens: &[PlacedToken<'a>],
    symbols: Symbols,
) -> Result<AbnfRule<'a>, Error> {
    let (first, last) = (&tokens[0], &tokens[tokens.len() - 1]);
    let rule = AbnfRule {
        name,
        extends: tokens[1].token == AbnfToken::Extends,
        is_import: tokens.len() == 3
            && tokens[1].token == AbnfToken::Defines
            && last.token == AbnfToken::Prose,
        place: first.place.start..last.place.end,
        pattern: String::new(),
        sources: Vec::new(),
        refusal: None,
    };
    let mut writer =
        RuleWriter { rule, symbols, open: Vec::new(), count: None, needs_element: true };
    for placed in &tokens[2..] {
        // A heading that was copied along must not pass for the names of rules.
        let must_go_on =
            writer.needs_element || !writer.open.is_empty() || placed.token == AbnfToken::Slash;
        if placed.indent.is_some() && placed.indent <= first.indent && !must_go_on {
            return Err(not_a_rule(placed));
        }
        writer.write(placed).map_err(|error| error.at(placed.place.clone()))?;
    }
    if let Some(group) = writer.open.pop() {
        let help = format!("add `{}`", group.closing);
        return Err(Error::new("this bracket is not closed", help).at(group.place));
    }
    if writer.needs_element {
        return Err(missing_element("after").at(last.place.clone()));
    }
    Ok(writer.rule)
}

fn missing_element(side: &str) -> Error {
    Error::new(
        format!("expected an element {side} this"),
        "add a name, a string, a number or a group; the empty text is `\"\"`",
    )
}

/// A repeat whose group has been opened.
struct OpenRepeat {
    /// Where that group starts in the pattern.
    start: usize,
    min: u32,
    max: Option<u32>,
}

struct OpenGroup {
    closing: char,
    place: Range<usize>,
    count: Option<OpenRepeat>,
}

struct RuleWriter<'a> {
    rule: AbnfRule<'a>,
    symbols: Symbols,
    open: Vec<OpenGroup>,
    /// That of the next element. In a pattern it comes after the element.
    count: Option<OpenRepeat>,
    needs_element: bool,
}

impl RuleWriter<'_> {
    fn write(&mut self, PlacedToken { token, place, .. }: &PlacedToken<'_>) -> Result<(), Error> {
        let start = self.rule.pattern.len();
        self.rule.sources.push((start, place.clone()));
        let element = match *token {
            AbnfToken::Invalid(ref error) => return Err(error.clone()),
            AbnfToken::Defines | AbnfToken::Extends => {
                return Err(Error::new(
                    "a rule has one `=`",
                    "begin each rule on a line of its own, with one name",
                ));
            }
            AbnfToken::Slash | AbnfToken::Close(_) if self.needs_element => {
                return Err(missing_element("before"));
            }
            AbnfToken::Repeat { .. } if self.count.is_some() => {
                return Err(missing_element("before"));
            }
            AbnfToken::Close(closing) => return self.close(closing),
            AbnfToken::Slash => {
                self.rule.pattern.push('|');
                self.needs_element = true;
                return Ok(());
            }
            AbnfToken::Repeat { min, max } => {
                self.count = Some(OpenRepeat { start, min, max });
                self.rule.pattern.push_str("(?:");
                self.needs_element = true;
                return Ok(());
            }
            AbnfToken::Open(opening) => {
                let closing = if opening == '(' { ')' } else { ']' };
                self.open.push(OpenGroup {
                    closing,
                    place: place.clone(),
                    count: self.count.take(),
                });
                self.rule.pattern.push_str("(?:");
                self.needs_element = true;
                return Ok(());
            }
            AbnfToken::Name(name) => Ok(format!("(?&{name})")),
            AbnfToken::Quoted { text, ignores_case } => {
                Ok(text.bytes().map(|it| letter(it, ignores_case)).collect())
            }
            AbnfToken::Numbers(ref numbers) => {
                numbers.iter().map(|&it| class(it, it, self.symbols)).collect()
            }
            AbnfToken::NumberRange(first, last) => class(first, last, self.symbols),
            AbnfToken::Prose => Err(Error::new(
                "prose cannot be compiled",
                "write what it describes as ABNF; a rule that is only prose may be defined in another `grammar`, or after the pattern",
            )),
            AbnfToken::List => Err(Error::new(
                "`#` is not ABNF",
                "write HTTP's list `1#item` out, as `item *( OWS \",\" OWS item )`; a comment begins with `;`",
            )),
        };
        match element {
            Ok(element) => self.rule.pattern.push_str(&element),
            Err(error) => {
                self.rule.refusal.get_or_insert(error.at(start..start));
                self.rule.pattern.push_str("(?:)");
            }
        }
        let count = self.count.take();
        self.finish_element(count);
        Ok(())
    }

    fn close(&mut self, closing: char) -> Result<(), Error> {
        let Some(group) = self.open.pop().filter(|group| group.closing == closing) else {
            return Err(Error::new(
                format!("this `{closing}` closes nothing"),
                "remove it, or correct the brackets",
            ));
        };
        self.rule.pattern.push_str(if closing == ']' { ")?" } else { ")" });
        self.finish_element(group.count);
        Ok(())
    }

    fn finish_element(&mut self, count: Option<OpenRepeat>) {
        self.needs_element = false;
        let AbnfRule { pattern, sources, refusal, .. } = &mut self.rule;
        match count {
            None => {}
            // What never takes part reaches no rule, and may be prose.
            Some(OpenRepeat { start, max: Some(0), .. }) => {
                pattern.truncate(start);
                sources.truncate(sources.partition_point(|(offset, _)| *offset < start));
                refusal.take_if(|it| it.place.as_ref().is_some_and(|place| place.start >= start));
            }
            Some(OpenRepeat { min, max: Some(max), .. }) => {
                pattern.push_str(&format!("){{{min},{max}}}"))
            }
            Some(OpenRepeat { min, max: None, .. }) => pattern.push_str(&format!("){{{min},}}")),
        }
    }
}

/// Case is ASCII's alone, where `(?i)k` would match the Kelvin sign too.
fn letter(byte: u8, ignores_case: bool) -> String {
    let c = char::from(byte);
    match c {
        _ if ignores_case && c.is_ascii_alphabetic() => {
            format!("[{}{}]", c.to_ascii_uppercase(), c.to_ascii_lowercase())
        }
        _ if c.is_ascii_alphanumeric() => c.into(),
        _ => escape(byte.into()),
    }
}

/// Without braces, an escape is a byte where Unicode is off.
fn escape(number: u32) -> String {
    if number <= 0xFF { format!(r"\x{number:02X}") } else { format!(r"\x{{{number:X}}}") }
}

fn class(first: u32, last: u32, symbols: Symbols) -> Result<String, Error> {
    if symbols == Symbols::Bytes && last > 0xFF {
        let help = r#"write the pattern as "...", where a number is a character"#;
        return Err(Error::new(
            "in a byte pattern a number is a byte, and this one is above 255",
            help,
        ));
    }
    // No text holds a surrogate, or anything past the last character.
    let first = if SURROGATES.contains(&first) { SURROGATES.end } else { first };
    let last =
        if SURROGATES.contains(&last) { SURROGATES.start - 1 } else { last.min(char::MAX.into()) };
    if first > last {
        return Err(Error::new(
            "no character has this number",
            "remove it; Rust's text has no surrogates, and ends at `%x10FFFF`",
        ));
    }
    Ok(format!("[{}-{}]", escape(first), escape(last)))
}
