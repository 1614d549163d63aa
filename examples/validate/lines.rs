//! The one place that reads input: lines of UTF-8, in bounded memory.
//!
//! Lines stay bytes. A text pattern never matches invalid UTF-8, so a stray byte is a mismatch
//! with a position like any other, and the lines after it are still checked.

use std::io::{self, BufRead, BufReader, Chain, Cursor, ErrorKind, Read};

use crate::encoding;

/// How much of one line is kept, so that a file with no line ends cannot use up the memory.
pub const MAX_LINE: usize = 1 << 20;

const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

pub struct Line<'a> {
    /// The line without its end, and at most [`MAX_LINE`] bytes of it.
    pub bytes: &'a [u8],
    pub is_cut: bool,
}

/// Splits at LF, CRLF and a lone CR. The last line needs no end.
pub struct Lines<R> {
    input: BufReader<Chain<Cursor<Vec<u8>>, R>>,
    line: Vec<u8>,
    /// The last line ended in CR, so an LF that comes next belongs to it.
    after_cr: bool,
}

impl<R: Read> Lines<R> {
    /// Drops a UTF-8 byte-order mark, and refuses UTF-16 and UTF-32 by name.
    pub fn new(mut input: R) -> io::Result<Self> {
        let mut head = read_head(&mut input)?;
        if let Some(name) = encoding::detect_wide(&head) {
            let message = format!(
                "this looks like {name}, not UTF-8; save it as UTF-8, \
                 or convert it with `iconv -f {name} -t UTF-8`"
            );
            return Err(io::Error::new(ErrorKind::InvalidData, message));
        }
        if head.starts_with(BYTE_ORDER_MARK) {
            head.drain(..BYTE_ORDER_MARK.len());
        }
        let input = BufReader::new(Cursor::new(head).chain(input));
        Ok(Self { input, line: Vec::new(), after_cr: false })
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

/// Reads enough to tell the encoding, but does not wait for more than a pipe has to offer.
fn read_head(input: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut head = vec![0; 4096];
    let mut length = 0;
    // Four bytes hold any byte-order mark. A typed line may be shorter, and wants its answer.
    while length < 4 && !head[..length].ends_with(b"\n") {
        match input.read(&mut head[length..]) {
            Ok(0) => break,
            Ok(count) => length += count,
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    head.truncate(length);
    Ok(head)
}
