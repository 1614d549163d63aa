//! The program that races the lexers. `main.rs` writes the two modules, and builds it once for each
//! form of logos. For each argument, `LEXER=FILE`, it prints Kleene's seconds and those of logos.

mod ours;
mod theirs;

use std::fmt::Debug;
use std::hint::black_box;
use std::time::Duration;

use kleene_bench::{Contender, race};

const BUDGET: Duration = Duration::from_secs(1);

/// The work that is timed: each token and its span are handed over, as to a parser.
fn consume<T>(tokens: impl Iterator<Item = T>) -> usize {
    tokens.map(black_box).count()
}

fn listed<T: Debug>(tokens: impl Iterator<Item = T>) -> Vec<String> {
    tokens.map(|token| format!("{token:?}")).collect()
}

macro_rules! contenders {
    ($lexer:ident, $input:expr) => {{
        let tokens = listed(kleene::lex::Lexer::<ours::$lexer::Token>::new($input).spanned());
        let expected = listed(logos::Lexer::<theirs::$lexer::Token>::new($input).spanned());
        assert!(tokens == expected, "the lexers disagree");
        [
            Contender::new("ours", |input| {
                consume(kleene::lex::Lexer::<ours::$lexer::Token>::new(input).spanned())
            }),
            Contender::new("theirs", |input| {
                consume(logos::Lexer::<theirs::$lexer::Token>::new(input).spanned())
            }),
        ]
    }};
}

fn main() {
    for argument in std::env::args().skip(1) {
        let (lexer, file) = argument.split_once('=').expect("a lexer and a file");
        let input = &std::fs::read_to_string(file).expect("the input")[..];
        let contenders = match lexer {
            "json" => contenders!(json, input),
            "veryl" => contenders!(veryl, input),
            _ => contenders!(language, input),
        };
        let times = race(&contenders, input, BUDGET);
        let [ours, theirs] = ["ours", "theirs"].map(|name| times.seconds(name).expect("it raced"));
        println!("{ours} {theirs}");
    }
}
