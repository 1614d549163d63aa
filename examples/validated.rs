//! Text that is checked once, at the edge of a program, and is then known to be valid.
//!
//! ```text
//! cargo run --example validated -- ada_99 Ada root 'ada:open sesame' 'ada:open sesame 2'
//! ```

use std::process::ExitCode;

use names::{Password, Shell, Username};

/// Outside this module, the only way to a value is through its check.
mod names {
    /// The name of an ordinary account.
    #[kleene::validated("[a-z][a-z0-9_]*" - "root|admin", len = 3..=16, accepts = ["ada_99"])]
    pub struct Username(String);

    /// An absolute path, with no `.` or `..` in it.
    #[kleene::validated("(/[a-z.]+)+" - r".*/\.\.?(/.*)?")]
    pub struct Shell<'a>(&'a str);

    /// It has a `Display` of its own, so that no log shows it.
    #[kleene::validated("[ -~]*" & ".*[0-9].*", len = 8..=64, message = "ASCII with a digit", display = false)]
    pub struct Password(String);

    impl std::fmt::Display for Password {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str("********")
        }
    }
}

/// A typing error here would fail the build.
const SHELL: Shell<'_> = Shell::from_static("/bin/sh");

/// Neither type can hold a `:` or a line feed, so nothing needs escaping.
fn passwd_line(user: &Username, shell: &Shell<'_>) -> String {
    format!("{user}:x:1000:1000::/home/{user}:{shell}")
}

/// Checks a `NAME` or a `NAME:PASSWORD`.
fn add_account(argument: &str) -> Result<(), String> {
    let mut parts = argument.splitn(2, ':');
    let name = parts.next().unwrap_or_default();
    let user = name.parse().map_err(|why| format!("{name:?} is not a user name: {why}"))?;
    let password = parts.next().map(str::parse::<Password>).transpose();
    let password = password.map_err(|why| format!("{user} needs another password: {why}"))?;
    println!("{}", passwd_line(&user, &SHELL));
    if let Some(password) = password {
        println!("the password of {user} is now {password}");
    }
    Ok(())
}

fn main() -> ExitCode {
    let mut names: Vec<String> = std::env::args().skip(1).collect();
    if names.is_empty() {
        names.push("guest".into());
    }
    let mut status = ExitCode::SUCCESS;
    for name in names {
        if let Err(why) = add_account(&name) {
            eprintln!("{why}");
            status = ExitCode::FAILURE;
        }
    }
    status
}
