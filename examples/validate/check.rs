//! Checks the lines of one input, and turns each `Mismatch` into a message.

use std::io::{self, Read, Write};

use kleene::Dfa;

use crate::lines::{Line, Lines, MAX_LINE};

#[derive(Debug, Default, PartialEq)]
pub struct Tally {
    pub lines: u64,
    pub invalid: u64,
}

/// Failing to read ends one input; failing to write ends the program.
#[derive(Debug)]
pub enum Failure {
    Read(io::Error),
    Write(io::Error),
}

/// Writes `name:line:column: message` for each line of `input` that `dfa` rejects. Blank lines at
/// the end of the input are skipped.
pub fn check_lines(
    dfa: &Dfa,
    name: &str,
    input: impl Read,
    out: &mut impl Write,
) -> Result<Tally, Failure> {
    let mut lines = Lines::new(input);
    let mut tally = Tally::default();
    let mut check = |line: &Line<'_>| {
        tally.lines += 1;
        let Some((offset, message)) = fault(dfa, line) else { return Ok(()) };
        tally.invalid += 1;
        let column = column(line.bytes, offset);
        writeln!(out, "{name}:{}:{column}: {message}", tally.lines).map_err(Failure::Write)
    };
    // A blank line is a missing value only if another value follows, so it waits for one.
    let mut waiting_blanks: u64 = 0;
    while let Some(line) = lines.next_line().map_err(Failure::Read)? {
        if is_blank(&line) {
            waiting_blanks += 1;
            continue;
        }
        for _ in 0..std::mem::take(&mut waiting_blanks) {
            check(&Line { bytes: b"", is_cut: false })?;
        }
        check(&line)?;
    }
    Ok(tally)
}

/// Whether the line holds nothing but spaces and tabs.
fn is_blank(line: &Line<'_>) -> bool {
    !line.is_cut && line.bytes.iter().all(|byte| matches!(byte, b' ' | b'\t'))
}

/// The byte offset at which `line` goes wrong, and how.
fn fault(dfa: &Dfa, line: &Line<'_>) -> Option<(usize, String)> {
    match dfa.check_bytes(line.bytes) {
        Ok(()) if !line.is_cut => None,
        // Within a character of the cut, the cut itself may be what does not match.
        Err(mismatch) if !line.is_cut || mismatch.offset() + 4 <= MAX_LINE => {
            let (offset, expected, found) =
                (mismatch.offset(), mismatch.expected(), mismatch.found());
            Some((
                offset,
                format!("expected {expected}, found {found}{}", hint(line.bytes, offset)),
            ))
        }
        _ => Some((MAX_LINE, format!("the line is too long to check: over {MAX_LINE} bytes"))),
    }
}

/// Names the causes that do not show in an editor.
fn hint(line: &[u8], offset: usize) -> &'static str {
    let rest = line[offset..].utf8_chunks().next();
    match rest.map(|chunk| chunk.valid().chars().next()) {
        None if line.is_empty() => " (the line is empty)",
        Some(None) => "; save the file as UTF-8",
        Some(Some('\0')) => " (a zero byte, as in UTF-16 without a byte-order mark)",
        Some(Some('\u{FEFF}')) => " (a byte-order mark, as when files are joined)",
        Some(Some('\u{A0}' | '\u{202F}')) => " (a no-break space)",
        _ => "",
    }
}

/// Counts characters from 1, as editors do. Every byte but a continuation byte starts one.
fn column(line: &[u8], offset: usize) -> usize {
    1 + line[..offset].iter().filter(|&byte| byte & 0xC0 != 0x80).count()
}
