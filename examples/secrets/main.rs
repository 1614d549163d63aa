//! Looks for keys and passwords in files, with all the rules of `rules.txt` at once.
//!
//! ```text
//! cargo run --release --example secrets                  # a demonstration
//! cargo run --release --example secrets -- src/*.rs
//! ```

#[path = "../validate/lines.rs"]
mod lines;
#[path = "../grep/shell.rs"]
mod shell;
#[cfg(test)]
mod tests;

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use kleene::bytes::{RegexSet, regex_set};
use shell::{Exit, Place, Shell};

/// Each rule has one group: the secret, named for its kind.
static RULES: &RegexSet = regex_set![lines = "examples/secrets/rules.txt", each = true];

/// So many bytes of a secret are shown, which is enough to find it again.
const SHOWN_LEN: usize = 4;

const SAMPLE: &str = r#"database = "postgres://app:not-a-real-one@db.example/shop"
retries = 3
Password: 'correct-horse'"#;

const USAGE: &str = "\
Looks for keys, tokens and passwords, and prints where each is and how it begins.

Usage: secrets FILE...

For `-`, it reads standard input. With no arguments, it scans a sample.
The exit code is 0 if it found none, 1 if it found some, and 2 if it could not read.";

fn main() -> ExitCode {
    shell::main(run)
}

fn run(arguments: &[OsString], shell: &mut Shell<'_>) -> io::Result<Exit> {
    if arguments.is_empty() {
        writeln!(shell.out, "{SAMPLE}\n")?;
        for (number, line) in (1..).zip(SAMPLE.lines()) {
            report(shell.out, &Place { file: "sample", number, line: line.as_bytes() })?;
        }
        return Ok(Exit::Yes);
    }
    let (options, files) = shell::split(arguments);
    if let Some(option) = options.first() {
        return match option.as_str() {
            "-h" | "--help" => writeln!(shell.out, "{USAGE}").map(|()| Exit::Yes),
            _ => Ok(shell.complain(&format!("unknown option `{option}`; see `--help`"))),
        };
    }
    let mut count = 0;
    shell.for_each_line(&files, |shell, place| {
        report(shell.out, &place).map(|more| count += more)
    })?;
    Ok(if count == 0 { Exit::Yes } else { Exit::No })
}

/// Prints the secrets of a line, and returns their number.
fn report(out: &mut dyn Write, &Place { file, number, line }: &Place<'_>) -> io::Result<usize> {
    let mut count = 0;
    for (index, found) in RULES.find_iter(line) {
        let rule = RULES.regex(index).expect("the set has `each = true`");
        let kind = rule.capture_names().flatten().next().unwrap_or("secret");
        let secret = rule.captures_at(line, found.start()).and_then(|groups| groups.name(kind));
        let secret = secret.unwrap_or(found);
        let shown = &secret.as_bytes()[..SHOWN_LEN.min(secret.len() / 2)];
        writeln!(
            out,
            "{file}:{number}:{}: {kind}: {}...",
            secret.start() + 1,
            shown.escape_ascii()
        )?;
        count += 1;
    }
    Ok(count)
}
