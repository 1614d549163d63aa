//! The driver: it sends a command, and reads the replies from a small buffer.

use kleene::{Parse, ParseError, Watch, watch};

use crate::uart::Uart;

#[derive(Parse)]
#[pattern(prefix, disjoint)]
pub enum Reply<'a> {
    #[pattern(b"OK\r\n")]
    Done,
    #[pattern(br"(?:ERROR|\+CME ERROR: ([0-9]+))\r\n")]
    Failed(Option<u16>),
    #[pattern(b"RING\r\n")]
    Ring,
    #[pattern(br"\+CSQ: (?<strength>[0-9]+),[0-9]+\r\n")]
    Signal { strength: u8 },
    #[pattern(br#"\+COPS: [0-9],[0-9],"([^"\r\n]*)"\r\n"#)]
    Operator(&'a str),
    /// So many bytes of any kind follow, and then a line end.
    #[pattern(br"\+QIRD: ([0-9]+)\r\n")]
    Data(u16),
}

pub enum Event<'a> {
    Reply(Reply<'a>),
    /// A part of the payload after [`Reply::Data`].
    Payload(&'a [u8]),
    /// The line is skipped.
    Garbage(ParseError),
    /// So is one that does not fit the buffer.
    TooLong,
}

/// The modem fell silent too early.
pub struct Timeout;

static BOOTED: &Watch = watch![b"\r\nRDY\r\n", b"\r\nPOWERED DOWN\r\n"];
static LINE_END: &Watch = watch![b"\r\n"];

const CAPACITY: usize = 48;

pub struct Modem {
    uart: Uart,
    buffer: [u8; CAPACITY],
    len: usize,
}

impl Modem {
    pub fn new(uart: Uart) -> Self {
        Self { uart, buffer: [0; CAPACITY], len: 0 }
    }

    /// Restarts the modem, and tells whether it came up. It prints anything until then.
    pub fn restart(&mut self) -> Result<bool, Timeout> {
        self.uart.send("AT+CFUN=1,1");
        Ok(self.skip_past(BOOTED)? == 0)
    }

    /// Sends a command, and reports all that comes up to its last reply.
    pub fn command(
        &mut self,
        command: &str,
        mut report: impl FnMut(Event<'_>),
    ) -> Result<(), Timeout> {
        self.uart.send(command);
        loop {
            match Reply::parse_prefix(&self.buffer[..self.len]) {
                Ok(Some((reply, len))) => {
                    let is_last = matches!(reply, Reply::Done | Reply::Failed(_));
                    let payload_len = if let Reply::Data(len) = reply { Some(len) } else { None };
                    report(Event::Reply(reply));
                    self.consume(len);
                    if let Some(len) = payload_len {
                        self.read_payload(len.into(), &mut report)?;
                    }
                    if is_last {
                        return Ok(());
                    }
                }
                Ok(None) if self.len < CAPACITY => self.fill()?,
                other => {
                    report(other.err().map_or(Event::TooLong, Event::Garbage));
                    self.skip_past(LINE_END)?;
                }
            }
        }
    }

    fn read_payload(
        &mut self,
        mut left: usize,
        report: &mut impl FnMut(Event<'_>),
    ) -> Result<(), Timeout> {
        while left > 0 {
            if self.len == 0 {
                self.fill()?;
            }
            let len = left.min(self.len);
            report(Event::Payload(&self.buffer[..len]));
            self.consume(len);
            left -= len;
        }
        self.skip_past(LINE_END).map(drop)
    }

    /// Drops the input up to the end of the first match, however long that takes, and gives its index.
    fn skip_past(&mut self, watch: &Watch) -> Result<usize, Timeout> {
        let mut watcher = watch.watcher();
        loop {
            if let Some((index, used)) = watcher.feed(&self.buffer[..self.len]) {
                self.consume(used);
                return Ok(index);
            }
            self.len = 0;
            self.fill()?;
        }
    }

    fn fill(&mut self) -> Result<(), Timeout> {
        let len = self.uart.read(&mut self.buffer[self.len..]);
        self.len += len;
        if len == 0 { Err(Timeout) } else { Ok(()) }
    }

    fn consume(&mut self, len: usize) {
        self.buffer.copy_within(len..self.len, 0);
        self.len -= len;
    }
}
