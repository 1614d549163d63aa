//! The one place that reads input: lines of UTF-8, in bounded memory. UTF-16 with a byte-order
//! mark is converted on the way.
//!
//! Lines stay bytes. A text pattern never matches invalid UTF-8, so a stray byte is a mismatch
//! with a position like any other, and the lines after it are still checked.

use std::io::{self, BufRead, BufReader, ErrorKind, Read};

use encoding_rs_io::{DecodeReaderBytes, DecodeReaderBytesBuilder};

/// How much of one line is kept, so that a file with no line ends cannot use up the memory.
pub const MAX_LINE: usize = 1 << 20;

pub struct Line<'a> {
    /// The line without its end, and at most [`MAX_LINE`] bytes of it.
    pub bytes: &'a [u8],
    pub is_cut: bool,
}

/// Splits at LF, CRLF and a lone CR. The last line needs no end.
pub struct Lines<R> {
    input: BufReader<DecodeReaderBytes<R, Vec<u8>>>,
    line: Vec<u8>,
    /// The last line ended in CR, so an LF that comes next belongs to it.
    after_cr: bool,
}

impl<R: Read> Lines<R> {
    pub fn new(input: R) -> Self {
        let text = DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(input);
        Self { input: BufReader::new(text), line: Vec::new(), after_cr: false }
    }

    pub fn next_line(&mut self) -> io::Result<Option<Line<'_>>> {
        self.line.clear();
        let mut is_cut = false;
        loop {
            let buffer = match self.input.fill_buf() {
                Ok([]) if self.line.is_empty() => return Ok(None),
                Ok([]) => break,
                Ok(buffer) => buffer,
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Err(error) => return Err(error),
            };
            if std::mem::take(&mut self.after_cr) && buffer[0] == b'\n' {
                self.input.consume(1);
                continue;
            }
            let end = buffer.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
            let length = end.unwrap_or(buffer.len());
            let kept = length.min(MAX_LINE - self.line.len());
            self.line.extend_from_slice(&buffer[..kept]);
            is_cut |= kept < length;
            if end.is_some() {
                self.after_cr = buffer[length] == b'\r';
                self.input.consume(length + 1);
                break;
            }
            self.input.consume(length);
        }
        Ok(Some(Line { bytes: &self.line, is_cut }))
    }
}
