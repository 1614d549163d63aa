//! ABNF: RFC 5234, with the `%s` and `%i` of RFC 7405.
//!
//! Each rule becomes the text of a pattern, in which a rule's name stands as `(?&name)`. From there it
//! is a fragment like any other, and goes the same way to the tree.
//!
//! The crates that read ABNF are built on nom, which every user would have to compile. They also
//! refuse the indentation and the page breaks of an RFC's text.

mod rules;
mod tokens;

pub use rules::{AbnfError, AbnfRule, rules};

/// RFC 5234's core rules. None refers to another, since a grammar may define that one anew.
pub const CORE_RULES: &str = "
ALPHA = %x41-5A / %x61-7A
BIT = %x30-31
CHAR = %x01-7F
CR = %x0D
CRLF = %x0D.0A
CTL = %x00-1F / %x7F
DIGIT = %x30-39
DQUOTE = %x22
HEXDIG = %x30-39 / %x41-46 / %x61-66
HTAB = %x09
LF = %x0A
LWSP = *([%x0D.0A] (%x20 / %x09))
OCTET = %x00-FF
SP = %x20
VCHAR = %x21-7E
WSP = %x20 / %x09
";
