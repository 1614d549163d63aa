//! The operator's shell. It refuses a key that no command can have, and the tab key completes.

use kleene::{Parse, Status, Stream};

#[derive(Parse)]
#[pattern(dfa)]
pub enum Command<'a> {
    #[pattern("restart")]
    Restart,
    #[pattern("read ([0-9])")]
    Read(u8),
    #[pattern("signal")]
    Signal,
    #[pattern("operator")]
    Operator,
    #[pattern("send (AT[ -~]{0,20})")]
    Send(&'a str),
}

/// No command is longer.
const CAPACITY: usize = 32;

/// A line that is the start of a command.
pub struct Line {
    stream: Stream,
    text: [u8; CAPACITY],
    len: usize,
}

impl Line {
    pub const EMPTY: Self = Self { stream: Command::DFA.stream(), text: [0; CAPACITY], len: 0 };

    /// Whether the key was taken.
    pub fn press(&mut self, key: u8) -> bool {
        if key == b'\t' {
            self.complete();
            return true;
        }
        let is_allowed = self.allows(key);
        if is_allowed {
            self.stream.push(key);
            self.text[self.len] = key;
            self.len += 1;
        }
        is_allowed
    }

    pub fn as_str(&self) -> &str {
        core::str::from_utf8(&self.text[..self.len]).unwrap_or_default()
    }

    /// A copy of the stream tries the key, and leaves the stream as it is.
    fn allows(&self, key: u8) -> bool {
        { self.stream }.push(key) != Status::Dead
    }

    /// Types on for as long as only one key is allowed.
    fn complete(&mut self) {
        while self.stream.status() == Status::Partial {
            let mut keys = (b' '..=b'~').filter(|&key| self.allows(key));
            let (Some(key), None) = (keys.next(), keys.next()) else { break };
            self.press(key);
        }
    }
}
