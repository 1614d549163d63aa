//! Checks each line of a file, or of standard input, against a named format.
//!
//! ```text
//! cargo run --release --example validate                  # a demonstration on sample.txt
//! cargo run --release --example validate -- uuid ids.txt
//! cargo run --release --example validate -- --help
//! ```
//!
//! The patterns are in `formats.rs`, and the call that matches them is in `check.rs`.

mod check;
mod formats;
mod lines;
#[cfg(test)]
mod tests;

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{self, BufWriter, ErrorKind, IsTerminal, Read, Write};
use std::path::Path;
use std::process::ExitCode;

use check::{Failure, Tally, check_lines};
use formats::{DATE, FORMATS, Format};

const SAMPLE: &str = include_str!("sample.txt");
const SAMPLE_NAME: &str = "examples/validate/sample.txt";

const USAGE: &str = "\
Checks that each line is a value in a given format.

Usage: validate FORMAT [FILE]...

With no FILE, or for `-`, it reads standard input. With no arguments, it checks a sample.
Input is UTF-8, or UTF-16 with a byte-order mark, with any line ends.
A bad line is reported as FILE:LINE:COLUMN, in characters.
Blank lines at the end of a file are skipped.
The exit code is 0 if every line is valid, 1 if some are not, and 2 if it could not check.

Formats:";

/// The exit codes. Over several files, the worst counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Exit {
    Success = 0,
    Invalid = 1,
    Trouble = 2,
}

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    // A person wants each line at once; a pipe or a file is better served in blocks.
    let capacity = if io::stdout().is_terminal() { 0 } else { 1 << 16 };
    let mut out = BufWriter::with_capacity(capacity, io::stdout().lock());
    ExitCode::from(run(&arguments, &mut io::stdin(), &mut out, &mut io::stderr()) as u8)
}

fn run(
    arguments: &[OsString],
    stdin: &mut impl Read,
    out: &mut impl Write,
    err: &mut impl Write,
) -> Exit {
    // What to exit with if the reader leaves early, as `head` does. A check writes only bad lines.
    let (result, if_closed) = match parse(arguments) {
        Ok(Request::Demonstrate) => (demonstrate(out), Exit::Success),
        Ok(Request::Help) => (help(out), Exit::Success),
        Ok(Request::Check(format, files)) => {
            (check_files(format, &files, stdin, out, err), Exit::Invalid)
        }
        Err(message) => return complain(err, &message),
    };
    match result.and_then(|exit| out.flush().map(|()| exit)) {
        Ok(exit) => exit,
        Err(error) if error.kind() == ErrorKind::BrokenPipe => if_closed,
        Err(error) => complain(err, &format!("cannot write the report: {error}")),
    }
}

enum Request<'a> {
    Demonstrate,
    Help,
    Check(&'static Format, Vec<&'a OsStr>),
}

fn parse(arguments: &[OsString]) -> Result<Request<'_>, String> {
    let mut words = Vec::new();
    let mut arguments = arguments.iter().map(OsString::as_os_str);
    while let Some(argument) = arguments.next() {
        match &*argument.to_string_lossy() {
            "-h" | "--help" => return Ok(Request::Help),
            "--" => words.extend(&mut arguments),
            option if option.starts_with('-') && option != "-" => {
                return Err(format!("unknown option `{option}`; see `--help`"));
            }
            _ => words.push(argument),
        }
    }
    let Some((name, files)) = words.split_first() else { return Ok(Request::Demonstrate) };
    let name = name.to_string_lossy();
    let format = formats::find(&name).ok_or_else(|| {
        let names = FORMATS.iter().map(|format| format.name).collect::<Vec<_>>().join(", ");
        format!("unknown format `{name}`; the first argument must be one of: {names}")
    })?;
    let files = if files.is_empty() { vec![OsStr::new("-")] } else { files.to_vec() };
    Ok(Request::Check(format, files))
}

fn help(out: &mut impl Write) -> io::Result<Exit> {
    writeln!(out, "{USAGE}")?;
    for format in FORMATS {
        writeln!(out, "  {:<12}{}", format.name, format.example)?;
    }
    Ok(Exit::Success)
}

/// The sample's bad lines are there on purpose, so finding them is success.
fn demonstrate(out: &mut impl Write) -> io::Result<Exit> {
    writeln!(out, "Checking a sample of dates, some of them wrong on purpose:\n")?;
    for (number, line) in (1..).zip(SAMPLE.lines()) {
        writeln!(out, "{number:>4}  {line}")?;
    }
    writeln!(out)?;
    let tally = check_lines(DATE.dfa, SAMPLE_NAME, SAMPLE.as_bytes(), out)
        .map_err(|(Failure::Read(error) | Failure::Write(error))| error)?;
    writeln!(out, "{}\n", summary(SAMPLE_NAME, &DATE, &tally))?;
    writeln!(out, "For your own data: cargo run --release --example validate -- FORMAT [FILE]")?;
    writeln!(out, "For the formats:   cargo run --release --example validate -- --help")?;
    Ok(Exit::Success)
}

/// Fails only if `out` does. A file that cannot be read is reported, and the next is tried.
fn check_files(
    format: &Format,
    files: &[&OsStr],
    stdin: &mut impl Read,
    out: &mut impl Write,
    err: &mut impl Write,
) -> io::Result<Exit> {
    let mut worst = Exit::Success;
    for &file in files {
        let name = if file == "-" { "<stdin>".into() } else { Path::new(file).to_string_lossy() };
        let result = if file == "-" {
            check_lines(format.dfa, &name, &mut *stdin, out)
        } else {
            let file = File::open(file).map_err(Failure::Read);
            file.and_then(|file| check_lines(format.dfa, &name, file, out))
        };
        // The report goes out before its summary, in case both streams lead to one place.
        out.flush()?;
        worst = worst.max(match result {
            Ok(tally) => {
                let _ = writeln!(err, "{}", summary(&name, format, &tally));
                if tally.invalid == 0 { Exit::Success } else { Exit::Invalid }
            }
            Err(Failure::Read(error)) => complain(err, &format!("{name}: {error}")),
            Err(Failure::Write(error)) => return Err(error),
        });
    }
    Ok(worst)
}

fn summary(name: &str, format: &Format, tally: &Tally) -> String {
    let Tally { lines, invalid } = tally;
    format!("{name}: {} valid, {invalid} invalid ({})", lines - invalid, format.name)
}

fn complain(err: &mut impl Write, message: &str) -> Exit {
    // If standard error is closed too, the exit code is all that is left.
    let _ = writeln!(err, "validate: {message}");
    Exit::Trouble
}
