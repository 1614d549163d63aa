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
            // These are visible, although `escape_debug` escapes them.
            '\\' | '\'' => escaped.push(c),
            // An invisible character is shown as it would be escaped in a pattern.
            _ if c.escape_debug().len() > 1 => {
                escaped.push_str(&format!("\\x{{{:X}}}", u32::from(c)));
            }
            _ => escaped.push(c),
        }
    }
    escaped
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
