//! Stepping through the text of a pattern, for the checks that are about its white space and comments.
//! The parser drops both.

/// The letters of a group of flags, such as `(?i-u)`.
pub const FLAGS: &str = "imsRUux-";

/// Gives characters with their offsets, and follows the classes, the groups and the flag `x`. Of an
/// escape, and of an opening such as `[^]` or `(?x)`, it gives only the first. The parser reports
/// whatever is unbalanced.
pub struct PatternScanner<'a> {
    text: &'a str,
    at: usize,
    verbose: Option<bool>,
    /// For each open group, the `verbose` before it.
    groups: Vec<Option<bool>>,
    open_classes: usize,
}

impl<'a> PatternScanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0, verbose: None, groups: Vec::new(), open_classes: 0 }
    }

    /// Whether the text has turned the flag `x` on here, or off. `None` if it has done neither.
    pub fn verbose(&self) -> Option<bool> {
        self.verbose
    }

    pub fn is_in_class(&self) -> bool {
        self.open_classes > 0
    }

    pub fn is_outermost(&self) -> bool {
        self.groups.is_empty() && !self.is_in_class()
    }

    /// Passes the rest of a comment, in which brackets mean nothing.
    pub fn skip_line(&mut self) {
        while self.take().is_some_and(|c| c != '\n') {}
    }

    fn take(&mut self) -> Option<char> {
        let c = self.text[self.at..].chars().next()?;
        self.at += c.len_utf8();
        Some(c)
    }

    fn take_if(&mut self, wanted: char) -> bool {
        self.text[self.at..].starts_with(wanted) && self.take().is_some()
    }

    fn open_class(&mut self) {
        self.open_classes += 1;
        // A `]` that comes first is a member.
        self.take_if('^');
        self.take_if(']');
    }

    fn open_group(&mut self) {
        let outside = self.verbose;
        if self.take_if('?') {
            let rest = &self.text[self.at..];
            let len = rest.find(|c| !FLAGS.contains(c)).unwrap_or(rest.len());
            if let Some((before, _)) = rest[..len].split_once('x') {
                self.verbose = Some(!before.contains('-'));
            }
            self.at += len;
            // Flags alone open no group, and hold to the end of the one around them.
            if self.take_if(')') {
                return;
            }
        }
        self.groups.push(outside);
    }
}

impl Iterator for PatternScanner<'_> {
    type Item = (usize, char);

    fn next(&mut self) -> Option<(usize, char)> {
        let at = self.at;
        let c = self.take()?;
        match c {
            '\\' => _ = self.take(),
            '[' => self.open_class(),
            ']' if self.is_in_class() => self.open_classes -= 1,
            '(' if !self.is_in_class() => self.open_group(),
            ')' if !self.is_in_class() => self.verbose = self.groups.pop().flatten(),
            _ => {}
        }
        Some((at, c))
    }
}
