//! The syntax of a replacement: `$1`, `$name`, `${name}` and `$$`. Any other `$` stands for itself.

use core::ops::Range;

pub enum TemplatePiece<'t> {
    /// These bytes of the template.
    Verbatim(Range<usize>),
    /// A group's number or name.
    Group(&'t str),
}

pub fn pieces(template: &[u8]) -> impl Iterator<Item = TemplatePiece<'_>> {
    let mut rest = template;
    core::iter::from_fn(move || {
        let start = template.len() - rest.len();
        if let Some((name, after)) = split_reference(rest) {
            rest = after;
            return Some(TemplatePiece::Group(name));
        }
        if let Some(after) = rest.strip_prefix(b"$$") {
            rest = after;
            return Some(TemplatePiece::Verbatim(start..start + 1));
        }
        // The first byte is taken even if it is a `$`, since that one starts no reference.
        let (_, others) = rest.split_first()?;
        let len = 1 + others.iter().take_while(|&&byte| byte != b'$').count();
        rest = rest.get(len..)?;
        Some(TemplatePiece::Verbatim(start..start + len))
    })
}

/// If `template` starts with a reference to a group, the group's name and what follows it.
fn split_reference(template: &[u8]) -> Option<(&str, &[u8])> {
    let (name, after) = match template {
        [b'$', b'{', rest @ ..] => {
            let close = rest.iter().position(|&byte| byte == b'}')?;
            (rest.get(..close)?, rest.get(close + 1..)?)
        }
        [b'$', rest @ ..] if rest.first().is_some_and(is_name_byte) => {
            let len = rest.iter().take_while(|byte| is_name_byte(byte)).count();
            rest.split_at_checked(len)?
        }
        _ => return None,
    };
    Some((core::str::from_utf8(name).ok()?, after))
}

fn is_name_byte(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || *byte == b'_'
}
