//! Text that is checked once, at the edge of a program, and is then known to be valid.
//!
//! ```text
//! cargo run --example validated -- ada_99 Ada root
//! ```

use std::process::ExitCode;

use names::{Shell, Username};

/// Outside this module, the only way to a value is through its check.
mod names {
    /// The name of an ordinary account.
    #[kleene::validated("[a-z][a-z0-9_]{2,15}" - "root|admin")]
    pub struct Username(String);

    /// An absolute path, with no `.` or `..` in it.
    #[kleene::validated("(/[a-z.]+)+" - r".*/\.\.?(/.*)?")]
    pub struct Shell<'a>(&'a str);
}

/// A typing error here would fail the build.
const SHELL: Shell<'_> = Shell::from_static("/bin/sh");

/// Neither type can hold a `:` or a line feed, so nothing needs escaping.
fn passwd_line(user: &Username, shell: &Shell<'_>) -> String {
    format!("{user}:x:1000:1000::/home/{user}:{shell}")
}

fn main() -> ExitCode {
    let mut names: Vec<String> = std::env::args().skip(1).collect();
    if names.is_empty() {
        names.push("guest".into());
    }
    let mut status = ExitCode::SUCCESS;
    for name in names {
        match name.parse() {
            Ok(user) => println!("{}", passwd_line(&user, &SHELL)),
            Err(why) => {
                eprintln!("{name:?} is not a user name: {why}");
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}
