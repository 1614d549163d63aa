//! What can be searched for. A pattern is compiled with the program, so a new kind is a new line.
//!
//! They search bytes, so that a stray byte does not hide the rest of its line.

use kleene::bytes::{Regex, regex};

pub static KINDS: &[(&str, &Regex)] = &[
    ("date", regex!(r"\b[0-9]{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12][0-9]|3[01])")),
    ("email", regex!(r"[\w.+-]+@[\w-]+(?:\.[\w-]+)+")),
    (
        "ipv4",
        regex!(concat!(
            r"(?-u)\b(?:(?:25[0-5]|2[0-4][0-9]|1[0-9]{2}|[1-9]?[0-9])\.){3}",
            r"(?:25[0-5]|2[0-4][0-9]|1[0-9]{2}|[1-9]?[0-9])\b",
        )),
    ),
    ("todo", regex!(r"(?i)\b(?:todo|fixme)\b")),
    // Punctuation at the end belongs to the sentence.
    ("url", regex!(r#"(?i-u:https?)://[^\s<>"]*[^\s<>"'.,;:!?)]"#)),
    ("uuid", regex!(r"(?i-u)\b[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}\b")),
];
