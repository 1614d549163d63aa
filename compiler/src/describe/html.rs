//! Putting a user's text into HTML or SVG.

/// Text that shows as itself and stays on one line.
pub fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        match c {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            // Markdown gives these a meaning: a blank line, for one, would end the block of HTML.
            '\n' | '\t' | '`' => escaped.push_str(&format!("&#{};", u32::from(c))),
            _ => escaped.push_str(&visible(c)),
        }
    }
    escaped
}

/// A character as itself or, if it is invisible, as it would be escaped in a pattern.
pub fn visible(c: char) -> String {
    // These three are visible, although `escape_debug` escapes them.
    if matches!(c, '\\' | '\'' | '"') || c.escape_debug().len() == 1 {
        c.into()
    } else {
        format!("\\x{{{:X}}}", u32::from(c))
    }
}

/// Text in a fixed-width font, with its spaces and line breaks kept.
pub fn code(text: &str) -> String {
    format!(r#"<code style="white-space:pre-wrap;overflow-wrap:anywhere">{}</code>"#, escape(text))
}

/// An identifier, which is not broken across lines.
pub fn name(name: &str) -> String {
    format!(r#"<code style="white-space:nowrap">{}</code>"#, escape(name))
}

/// A row of a table. Both arguments are HTML already.
pub fn row(heading: &str, cell: &str) -> String {
    format!(
        r#"<tr><th style="text-align:left;vertical-align:top;overflow-wrap:normal">{heading}</th><td>{cell}</td></tr>"#
    )
}
