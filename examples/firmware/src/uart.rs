//! Stands in for the modem's UART, so that the example runs alike on every board.

/// What the modem answers to each command.
const SCRIPT: &[(&str, &[u8])] = &[
    ("AT+CFUN=1,1", b"\0\xFF\xFEboot v2.1\r\nRD\x80\r\nRDY\r\n"),
    ("AT+CSQ", b"+CSQ: 23,99\r\nOK\r\n"),
    // A reply that noise has spoilt, one that nobody asked for, and a number out of range.
    (
        "AT+COPS?",
        b"+CO\xFF\x03S: 0\r\nRING\r\n+CSQ: 300,1\r\n+COPS: 0,0,\"Example Mobile\"\r\nOK\r\n",
    ),
    // The payload holds what would otherwise end the reply.
    ("AT+QIRD=0", b"+QIRD: 12\r\nOK\r\n\x00\x01hello!\r\nOK\r\n"),
    ("AT+CPIN?", b"+CME ERROR: 10\r\n"),
];

/// The chunks have these lengths in turn, as if a DMA transfer ended whenever the line fell idle.
const CHUNK_LENS: [usize; 5] = [3, 11, 1, 7, 20];

#[derive(Default)]
pub struct Uart {
    pending: &'static [u8],
    reads: usize,
}

impl Uart {
    pub fn send(&mut self, command: &str) {
        let answer = SCRIPT.iter().find(|(known, _)| *known == command);
        self.pending = answer.map_or(b"ERROR\r\n", |(_, answer)| answer);
    }

    /// Reads a chunk, and gives its length. That is 0 if the modem has fallen silent.
    pub fn read(&mut self, room: &mut [u8]) -> usize {
        self.reads += 1;
        let len = CHUNK_LENS[self.reads % CHUNK_LENS.len()].min(room.len()).min(self.pending.len());
        let (chunk, rest) = self.pending.split_at(len);
        // Hidden from the optimiser, as a data register would be.
        room[..len].copy_from_slice(core::hint::black_box(chunk));
        self.pending = rest;
        len
    }
}
