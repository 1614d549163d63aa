//! Moving a lexer from Kleene to logos.

/// Rust source after the three renames. Nothing else may have these names.
pub fn to_logos(source: &str) -> String {
    let mut renamed = String::new();
    let source = source.replace("kleene::lex", "logos").replace("#[lex(", "#[logos(");
    for (index, piece) in source.split("Lex").enumerate() {
        if index > 0 {
            renamed += if piece.starts_with(char::is_alphanumeric) { "Lex" } else { "Logos" };
        }
        renamed += piece;
    }
    renamed
}
