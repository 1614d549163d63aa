//! What the `grep`, `log` and `secrets` examples share: arguments, files and exit codes.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{self, BufWriter, ErrorKind, IsTerminal, Read, Write};
use std::process::ExitCode;

use crate::lines::{Lines, MAX_LINE};

const ZERO_BYTE: &str = "a zero byte: this is binary, UTF-32, or UTF-16 without a byte-order mark";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Yes = 0,
    No = 1,
    Trouble = 2,
}

/// A whole program. It fails only if it cannot write its output.
pub type Program = fn(&[OsString], &mut Shell<'_>) -> io::Result<Exit>;

/// The standard streams, which tests replace.
pub struct Shell<'a> {
    pub out: &'a mut dyn Write,
    stdin: &'a mut dyn Read,
    err: &'a mut dyn Write,
    has_trouble: bool,
}

pub fn main(program: Program) -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    // A person wants each line at once; a pipe or a file is better served in blocks.
    let capacity = if io::stdout().is_terminal() { 0 } else { 1 << 16 };
    let out = &mut BufWriter::with_capacity(capacity, io::stdout().lock());
    let shell = Shell { out, stdin: &mut io::stdin(), err: &mut io::stderr(), has_trouble: false };
    ExitCode::from(shell.run(program, &arguments) as u8)
}

/// The options, and the other words. Everything after `--` is a word.
pub fn split(arguments: &[OsString]) -> (Vec<String>, Vec<&OsStr>) {
    let (mut options, mut words) = (Vec::new(), Vec::new());
    let mut arguments = arguments.iter().map(OsString::as_os_str);
    while let Some(argument) = arguments.next() {
        match &*argument.to_string_lossy() {
            "--" => words.extend(&mut arguments),
            option if option.starts_with('-') && option != "-" => options.push(option.into()),
            _ => words.push(argument),
        }
    }
    (options, words)
}

/// A line, and where it is from.
pub struct Place<'a> {
    pub file: &'a str,
    pub number: u64,
    pub line: &'a [u8],
}

impl Shell<'_> {
    fn run(mut self, program: Program, arguments: &[OsString]) -> Exit {
        match program(arguments, &mut self).and_then(|exit| self.out.flush().map(|()| exit)) {
            // The reader has seen enough, as `head` does.
            Err(error) if error.kind() != ErrorKind::BrokenPipe => {
                self.complain(&format!("cannot write the output: {error}"))
            }
            _ if self.has_trouble => Exit::Trouble,
            result => result.unwrap_or(Exit::Yes),
        }
    }

    pub fn warn(&mut self, message: &str) {
        // Both streams may lead to one place. If standard error is closed, the exit code remains.
        let _ = self.out.flush();
        let _ = writeln!(self.err, "{}: {message}", env!("CARGO_CRATE_NAME"));
    }

    pub fn complain(&mut self, message: &str) -> Exit {
        self.warn(message);
        self.has_trouble = true;
        Exit::Trouble
    }

    /// Visits each line of each file, or of standard input for `-` or for no files. A file that
    /// cannot be read and a line that is too long are reported and passed over.
    pub fn for_each_line(
        &mut self,
        files: &[&OsStr],
        mut visit: impl FnMut(&mut Shell<'_>, Place<'_>) -> io::Result<()>,
    ) -> io::Result<()> {
        let Self { out, stdin, err, has_trouble } = self;
        let shell = &mut Shell { out, stdin: &mut io::empty(), err, has_trouble: *has_trouble };
        let default = [OsStr::new("-")];
        for &path in if files.is_empty() { &default } else { files } {
            let file = if path == "-" { "<stdin>".into() } else { path.to_string_lossy() };
            let input: io::Result<Box<dyn Read>> = match path == "-" {
                true => Ok(Box::new(&mut *stdin)),
                false => File::open(path).map(|file| Box::new(file) as _),
            };
            match input.map(Lines::new) {
                Ok(lines) => shell.visit_lines(&file, lines, &mut visit)?,
                Err(error) => _ = shell.complain(&format!("{file}: {error}")),
            }
        }
        *has_trouble = shell.has_trouble;
        Ok(())
    }

    fn visit_lines(
        &mut self,
        file: &str,
        mut lines: Lines<impl Read>,
        visit: &mut impl FnMut(&mut Shell<'_>, Place<'_>) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut is_text = true;
        for number in 1.. {
            match lines.next_line() {
                Ok(Some(line)) if line.is_cut => {
                    self.complain(&format!("{file}:{number}: skipped: over {MAX_LINE} bytes"));
                }
                Ok(Some(line)) => {
                    // To find nothing in such a file would not mean that it holds nothing.
                    if is_text && line.bytes.contains(&0) {
                        is_text = false;
                        self.complain(&format!("{file}:{number}: {ZERO_BYTE}"));
                    }
                    visit(self, Place { file, number, line: line.bytes })?;
                }
                Ok(None) => break,
                Err(error) => {
                    self.complain(&format!("{file}: {error}"));
                    break;
                }
            }
        }
        Ok(())
    }
}

/// The exit code, standard output and standard error.
#[cfg(test)]
pub fn capture(program: Program, arguments: &[&str], mut stdin: &[u8]) -> (Exit, String, String) {
    let arguments: Vec<_> = arguments.iter().map(Into::into).collect();
    let (mut out, mut err) = (Vec::new(), Vec::new());
    let shell = Shell { out: &mut out, stdin: &mut stdin, err: &mut err, has_trouble: false };
    let exit = shell.run(program, &arguments);
    (exit, String::from_utf8_lossy(&out).into(), String::from_utf8_lossy(&err).into())
}
