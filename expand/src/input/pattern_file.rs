//! A file with a pattern on each line.

use syn::Result;

use super::file_line::pattern_of;
use super::literal::PatternLiteral;
use super::text_file::TextFile;

pub fn patterns(file: &TextFile) -> Result<Vec<PatternLiteral>> {
    let mut patterns = Vec::new();
    for (number, line) in (1..).zip(file.text.split('\n')) {
        let place = format!("{}, line {number}", file.name);
        match pattern_of(line) {
            Ok(Some(pattern)) => {
                patterns.push(PatternLiteral::from_line(pattern, place, file.span))
            }
            Ok(None) => {}
            Err(error) => return Err(file.error(&format!("{place}: {}", error.render(line)))),
        }
    }
    if patterns.is_empty() {
        let help = "write one on each line; a set that is meant to be empty is `regex_set![]`";
        return Err(file.error(&format!("{} has no pattern\nhelp: {help}", file.name)));
    }
    Ok(patterns)
}
