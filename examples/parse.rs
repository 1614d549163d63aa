//! A small command language, parsed straight into an enum.
//!
//! ```text
//! cargo run --example parse
//! cargo run --example parse -- 'move 3,-4' 'pen #ff8000'
//! ```

use kleene::Parse;

#[derive(Parse)]
#[pattern("(?<x>(?&number)),(?<y>(?&number))", number = "-?[0-9]+")]
struct Point {
    x: i16,
    y: i16,
}

#[derive(Parse)]
enum Command<'a> {
    #[pattern("home")]
    Home,
    /// `Point` borrows nothing, so it is `FromStr` and can be a field.
    #[pattern("move (.+)")]
    Move(Point),
    #[pattern("pen (?<colour>#[0-9a-f]{6})( (?<width>[0-9]+))?")]
    Pen { colour: &'a str, width: Option<u8> },
}

const SCRIPT: [&str; 5] = ["pen #ff8000 3", "move 10,-20", "home", "pen #ff80zz", "move 1,99999"];

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let given: Vec<&str> = arguments.iter().map(String::as_str).collect();
    for line in if given.is_empty() { &SCRIPT } else { &given[..] } {
        match Command::parse(line) {
            Ok(Command::Home) => println!("back to the origin"),
            Ok(Command::Move(Point { x, y })) => println!("{x} across and {y} up"),
            Ok(Command::Pen { colour, width }) => println!("{colour}, {} wide", width.unwrap_or(1)),
            Err(why) => println!("{line}\n{:1$}^ {why}", "", why.offset()),
        }
    }
}
