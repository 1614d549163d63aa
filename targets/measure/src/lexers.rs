//! Lexers and their budgets. They are those of the benchmarks, and a small one.

#[path = "../../../benches/common/logos.rs"]
mod logos;

use crate::cases::Case;

const COMMANDS: &str = r#"
use kleene::lex::Lex;

#[derive(Lex)]
#[lex(skip " +")]
enum Token {
    #[token("get")] Get,
    #[token("set")] Set,
    #[token("=")] Equals,
    #[regex("[a-z]+")] Name,
    #[regex("[0-9]+")] Number,
}"#;

pub fn cases() -> Vec<Case> {
    vec![
        case("lexer, five tokens", COMMANDS, &["set speed = 1200", "get position"], (1130, 15.0)),
        case(
            "lexer, JSON",
            include_str!("../../../benches/lex/lexers/json.rs"),
            &[r#"{"name": "left motor", "on": true, "limits": [-1.5, 2400]}"#],
            (2950, 19.0),
        ),
        case(
            "lexer, Veryl",
            include_str!("../../../benches/lex/lexers/veryl.rs"),
            &["always_ff (clock) { if_reset { count = 8'h00; } else { count += step_size; } }"],
            (9000, 35.0),
        ),
        case(
            "lexer, Unicode names",
            include_str!("../../../benches/lex/lexers/language.rs"),
            &["for größe in 0..10 { let сумма = total + größe * 2.5; }"],
            (25000, 50.0),
        ),
    ]
}

pub fn logos_cases() -> Vec<Case> {
    cases().into_iter().map(|case| Case { code: logos::to_logos(&case.code), ..case }).collect()
}

fn case(
    name: &'static str,
    source: &str,
    words: &'static [&str],
    (flash, per_byte): (u32, f64),
) -> Case {
    // A word with a line feed added must be rejected, though most of these lexers skip one.
    let code = format!(
        "{source}
        let mut lexer = Token::lexer(board::text(input));
        let is_valid = lexer.all(|token| core::hint::black_box(token).is_ok());
        is_valid && input.last() != Some(&10)"
    );
    Case { name, code: format!("{{\n{code}\n}}"), words, flash, per_byte }
}
