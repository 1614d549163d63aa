//! Random patterns in a form that the macros take. The build scripts use this file too.

use kleene_compiler::{Limits, Pattern, Scope, Symbols, check_assertions};

/// The pattern with an empty class in place of each assertion that the macros would refuse. So the
/// emitted code is still tested on dead branches and on empty languages.
pub fn accepted(text: &str, is_text: bool, scope: Scope) -> String {
    with_filler(text, is_text, scope, "[a&&b]")
}

/// The same with any `filler` for those assertions.
pub fn with_filler(text: &str, is_text: bool, scope: Scope, filler: &str) -> String {
    let symbols = if is_text { Symbols::Chars } else { Symbols::Bytes };
    let mut pattern = Pattern { text: text.into(), symbols };
    while let Err(error) = check_assertions(&pattern.clone().into(), scope, Limits::default()) {
        pattern.text.replace_range(error.place.expect("it is at an assertion"), filler);
    }
    pattern.text
}
