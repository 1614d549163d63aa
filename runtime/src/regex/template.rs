//! The syntax of a replacement: `$1`, `$name`, `${name}` and `$$`.

use core::ops::Range;

pub enum Piece<'t> {
    /// These bytes of the template.
    Verbatim(Range<usize>),
    /// A group's number or name.
    Group(&'t str),
}

pub fn pieces(template: &[u8]) -> impl Iterator<Item = Piece<'_>> {
    let mut at = 0;
    core::iter::from_fn(move || {
        let (start, rest) = (at, template.get(at..).filter(|rest| !rest.is_empty())?);
        if let Some((name, len)) = reference(rest) {
            at += len;
            return Some(Piece::Group(name));
        }
        if rest.starts_with(b"$$") {
            at += 2;
            return Some(Piece::Verbatim(start..start + 1));
        }
        at += 1 + rest.iter().skip(1).take_while(|&&byte| byte != b'$').count();
        Some(Piece::Verbatim(start..at))
    })
}

/// The reference that `rest` starts with, and its length.
fn reference(rest: &[u8]) -> Option<(&str, usize)> {
    let (name, punctuation) = match rest {
        [b'$', b'{', name @ ..] => (name.get(..name.iter().position(|&byte| byte == b'}')?)?, 3),
        [b'$', name @ ..] => {
            let len = name
                .iter()
                .take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'_')
                .count();
            (name.get(..len).filter(|_| len > 0)?, 1)
        }
        _ => return None,
    };
    Some((core::str::from_utf8(name).ok()?, name.len() + punctuation))
}
