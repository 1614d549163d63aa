//! Prints the lines that hold an address, a date or another named kind of text.
//!
//! ```text
//! cargo run --release --example grep                      # a demonstration on sample.txt
//! cargo run --release --example grep -- -no url notes.txt
//! cargo run --release --example grep -- --help
//! ```
//!
//! The patterns are in `kinds.rs`, and the calls that search are in `Search::line`.

mod kinds;
#[path = "../validate/lines.rs"]
mod lines;
mod shell;
#[cfg(test)]
mod tests;

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use kleene::bytes::Regex;

use kinds::KINDS;
use shell::{Exit, Place, Shell};

const SAMPLE: &str = include_str!("sample.txt");

const USAGE: &str = "\
Prints the lines that hold a given kind of text.

Usage: grep [-cnov] KIND [FILE]...

  -c  print only the number of lines, over all files
  -n  print line numbers
  -o  print each match, not its line
  -v  select the lines with no match

With no FILE, or for `-`, it reads standard input. With no arguments, it searches a sample.
Input is UTF-8, with any line ends.
The exit code is 0 if a line was selected, 1 if none was, and 2 if it could not search everything.

Kinds:";

#[derive(Default)]
struct Search {
    counts: bool,
    inverts: bool,
    only_matches: bool,
    shows_file: bool,
    shows_number: bool,
}

impl Search {
    /// Prints what is wanted of one line, and tells whether it was selected.
    fn line(&self, regex: &Regex, place: &Place<'_>, out: &mut dyn Write) -> io::Result<bool> {
        let is_selected = regex.is_match(place.line) != self.inverts;
        if is_selected && !self.counts {
            if self.only_matches {
                for found in regex.find_iter(place.line) {
                    self.print(place, found.as_bytes(), out)?;
                }
            } else {
                self.print(place, place.line, out)?;
            }
        }
        Ok(is_selected)
    }

    fn print(&self, place: &Place<'_>, text: &[u8], out: &mut dyn Write) -> io::Result<()> {
        if self.shows_file {
            write!(out, "{}:", place.file)?;
        }
        if self.shows_number {
            write!(out, "{}:", place.number)?;
        }
        out.write_all(text)?;
        writeln!(out)
    }
}

fn main() -> ExitCode {
    shell::main(run)
}

fn run(arguments: &[OsString], shell: &mut Shell<'_>) -> io::Result<Exit> {
    if arguments.is_empty() {
        return demonstrate(shell.out);
    }
    let (options, words) = shell::split(arguments);
    let names = KINDS.iter().map(|kind| kind.0).collect::<Vec<_>>().join(", ");
    let mut search = Search { shows_file: words.len() > 2, ..Search::default() };
    for option in &options {
        if option == "-h" || option == "--help" {
            return writeln!(shell.out, "{USAGE} {names}").map(|()| Exit::Yes);
        }
        for letter in option.chars().skip(1) {
            match letter {
                'c' => search.counts = true,
                'n' => search.shows_number = true,
                'o' => search.only_matches = true,
                'v' => search.inverts = true,
                _ => return Ok(shell.complain(&format!("unknown option `{option}`; see `--help`"))),
            }
        }
    }
    let Some((_, regex)) = KINDS.iter().find(|kind| words.first().is_some_and(|&w| w == kind.0))
    else {
        return Ok(shell.complain(&format!("the first argument must be one of: {names}")));
    };

    let (mut selected, mut warned_of) = (0_u64, String::new());
    shell.for_each_line(&words[1..], |shell, place| {
        if warned_of != place.file && std::str::from_utf8(place.line).is_err() {
            let Place { file, number, .. } = place;
            shell.warn(&format!(
                "{file}:{number}: not UTF-8, so matches may be cut or missed; save it as UTF-8"
            ));
            warned_of = file.into();
        }
        selected += u64::from(search.line(regex, &place, shell.out)?);
        Ok(())
    })?;
    if search.counts {
        writeln!(shell.out, "{selected}")?;
    }
    Ok(if selected > 0 { Exit::Yes } else { Exit::No })
}

fn demonstrate(out: &mut dyn Write) -> io::Result<Exit> {
    writeln!(out, "Searching this sample:\n\n{SAMPLE}")?;
    let search = Search { only_matches: true, shows_number: true, ..Search::default() };
    for (name, regex) in KINDS {
        writeln!(out, "grep -no {name}")?;
        for (number, line) in (1..).zip(SAMPLE.lines()) {
            search.line(
                regex,
                &Place { file: "sample.txt", number, line: line.as_bytes() },
                out,
            )?;
        }
        writeln!(out)?;
    }
    writeln!(out, "For your own files: cargo run --release --example grep -- KIND [FILE]")?;
    Ok(Exit::Yes)
}
