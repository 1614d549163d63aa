//! Summarises a web server's access log: statuses, routes and clients.
//!
//! ```text
//! cargo run --release --example log                # a demonstration on sample.txt
//! cargo run --release --example log -- access.log
//! ```
//!
//! The patterns, and the calls that read their groups, are in `request.rs`.

#[path = "../validate/lines.rs"]
mod lines;
mod request;
#[path = "../grep/shell.rs"]
mod shell;
mod summary;
#[cfg(test)]
mod tests;

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use request::Request;
use shell::{Exit, Place, Shell};
use summary::Summary;

const SAMPLE: &str = include_str!("sample.txt");

/// A file in another format would otherwise get a message for every line.
const MAX_WARNINGS: u64 = 10;

const USAGE: &str = "\
Summarises access logs in the Common or Combined Log Format, as Apache and nginx write them.

Usage: log FILE...

For `-`, it reads standard input. With no arguments, it summarises a sample.
Input is UTF-8, with any line ends.
The exit code is 0 if it understood every line, 1 if it left some out, and 2 if it could not read.";

fn main() -> ExitCode {
    shell::main(run)
}

fn run(arguments: &[OsString], shell: &mut Shell<'_>) -> io::Result<Exit> {
    if arguments.is_empty() {
        return demonstrate(shell.out);
    }
    let (options, files) = shell::split(arguments);
    match options.first().map(String::as_str) {
        Some("-h" | "--help") => return writeln!(shell.out, "{USAGE}").map(|()| Exit::Yes),
        Some(other) => {
            return Ok(shell.complain(&format!("unknown option `{other}`; see `--help`")));
        }
        None => {}
    }

    let (mut summary, mut left_out) = (Summary::default(), 0);
    shell.for_each_line(&files, |shell, Place { file, number, line }| {
        if let Err(why) = add(&mut summary, line) {
            left_out += 1;
            if left_out <= MAX_WARNINGS {
                shell.warn(&format!("{file}:{number}: {why}"));
            }
        }
        Ok(())
    })?;
    write!(shell.out, "{summary}")?;
    if left_out == 0 {
        return Ok(Exit::Yes);
    }
    writeln!(shell.out, "\nLines left out: {left_out}").map(|()| Exit::No)
}

fn add(summary: &mut Summary, line: &[u8]) -> Result<(), &'static str> {
    // A stray byte matters only in a field that is counted.
    let line = String::from_utf8_lossy(line);
    // Joined files have a byte-order mark in the middle.
    let line = line.trim_start_matches('\u{FEFF}');
    if line.trim().is_empty() {
        return Ok(());
    }
    let request = Request::parse(line)
        .ok_or(r#"expected CLIENT IDENTITY USER [TIME] "REQUEST" STATUS SIZE"#)?;
    let lost = char::REPLACEMENT_CHARACTER;
    if line.contains(lost) && (request.client.contains(lost) || request.route().contains(lost)) {
        return Err("the client or the path is not UTF-8; save the file as UTF-8");
    }
    summary.add(&request);
    Ok(())
}

fn demonstrate(out: &mut dyn Write) -> io::Result<Exit> {
    let mut summary = Summary::default();
    SAMPLE.lines().filter_map(Request::parse).for_each(|request| summary.add(&request));
    writeln!(out, "Summarising this sample:\n\n{SAMPLE}\n{summary}")?;
    writeln!(out, "For your own log: cargo run --release --example log -- FILE")?;
    Ok(Exit::Yes)
}
