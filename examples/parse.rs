//! A small command language, parsed straight into an enum.
//!
//! ```text
//! cargo run --example parse
//! cargo run --example parse -- 'move 3,-4' 'pen #ff8000'
//! ```

use kleene::Parse;

/// It has two layouts.
#[derive(Parse)]
#[pattern("(?<x>(?&number)),(?<y>(?&number))", number = "-?[0-9]+")]
#[pattern("y=(?<y>(?&number)),x=(?<x>(?&number))")]
struct Point {
    x: i16,
    y: i16,
}

#[derive(Parse)]
enum Command<'a> {
    #[pattern("home")]
    Home,
    /// `Point` borrows nothing, so it is `FromStr` and can be an item of a list.
    #[pattern("move (.+)")]
    Move(#[pattern(split = " ")] Vec<Point>),
    #[pattern("pen #(?<colour>[0-9a-f]{6})( (?<width>[0-9]+))?")]
    Pen {
        #[pattern(radix = 16)]
        colour: u32,
        width: Option<u8>,
    },
    #[pattern("show ([a-z]+) ([a-z]+)")]
    Show(&'a str, #[pattern(with = on_or_off)] bool),
    /// The fields take the rules of their names, from deep in the grammar.
    #[pattern(
        "load (?&URI)",
        grammar = "examples/grammars/uri.abnf",
        grammar = "examples/grammars/ip.abnf"
    )]
    Load { scheme: &'a str, host: Option<&'a str>, port: Option<u16> },
}

fn on_or_off(text: &str) -> Result<bool, ()> {
    match text {
        "on" => Ok(true),
        "off" => Ok(false),
        _ => Err(()),
    }
}

const SCRIPT: [&str; 7] = [
    "pen #ff8000 3",
    "move 10,-20 y=5,x=0",
    "show grid on",
    "home",
    "load https://example.org:8443/star.svg",
    "pen #ff80zz",
    "move 1,2 3,99999",
];

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let given: Vec<&str> = arguments.iter().map(String::as_str).collect();
    for line in if given.is_empty() { &SCRIPT } else { &given[..] } {
        match Command::parse(line) {
            Ok(command) => run(&command),
            Err(why) => println!("{line}\n{:1$}^ {why}", "", why.offset()),
        }
    }
}

fn run(command: &Command<'_>) {
    match command {
        Command::Home => println!("back to the origin"),
        Command::Move(points) => {
            for Point { x, y } in points {
                println!("{x} across and {y} up");
            }
        }
        Command::Pen { colour, width } => {
            let [_, red, green, blue] = colour.to_be_bytes();
            println!("red {red}, green {green}, blue {blue}, {} wide", width.unwrap_or(1));
        }
        Command::Show(layer, true) => println!("the {layer} is shown"),
        Command::Show(layer, false) => println!("the {layer} is hidden"),
        Command::Load { scheme, host, port } => {
            let port = port.map_or("the usual port".into(), |port| format!("port {port}"));
            println!("asking {} by {scheme} on {port}", host.unwrap_or("this machine"));
        }
    }
}
