//! The pattern that a help tells the user to write.

use std::ops::Range;

/// New text for a place in a pattern.
pub struct Replacement {
    place: Range<usize>,
    text: String,
}

impl Replacement {
    pub fn new(place: Range<usize>, text: impl Into<String>) -> Self {
        Self { place, text: text.into() }
    }
}

/// `pattern` with the replacements, which must not overlap.
pub fn replaced(pattern: &str, mut replacements: Vec<Replacement>) -> String {
    replacements.sort_by_key(|it| (it.place.start, it.place.end));
    let mut result = String::new();
    let mut copied = 0;
    for Replacement { place, text } in replacements {
        result.extend([&pattern[copied..place.start], &text]);
        copied = place.end;
    }
    result + &pattern[copied..]
}

/// [`replaced`], in a form that can be copied from a terminal into a raw string.
pub fn rewritten(pattern: &str, replacements: Vec<Replacement>) -> String {
    let keeps_layout = may_be_verbose(pattern);
    let mut result = String::new();
    let mut is_escaped = false;
    for c in replaced(pattern, replacements).chars() {
        if !c.is_control() || (keeps_layout && c.is_whitespace()) {
            result.push(c);
        } else {
            // A backslash that the user has put before the character serves for its code too.
            let backslash = if is_escaped { "" } else { r"\" };
            let code = match c {
                '\t' => "t".into(),
                '\n' => "n".into(),
                '\r' => "r".into(),
                _ => format!("x{:02X}", u32::from(c)),
            };
            result.extend([backslash, &code]);
        }
        is_escaped = c == '\\' && !is_escaped;
    }
    result
}

/// Whether the flag `x` may be on, under which a line break is layout and not text.
fn may_be_verbose(pattern: &str) -> bool {
    let flags = |rest: &str| rest.chars().take_while(char::is_ascii_alphabetic).any(|c| c == 'x');
    pattern.split("(?").skip(1).any(flags)
}
