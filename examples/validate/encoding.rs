//! Recognises UTF-16 and UTF-32, which would otherwise fail on every line for no visible reason.

struct Encoding {
    name: &'static str,
    width: usize,
    big_endian: bool,
}

// UTF-32 comes first, because its little-endian byte-order mark starts with that of UTF-16.
const ENCODINGS: [Encoding; 4] = [
    Encoding { name: "UTF-32LE", width: 4, big_endian: false },
    Encoding { name: "UTF-32BE", width: 4, big_endian: true },
    Encoding { name: "UTF-16LE", width: 2, big_endian: false },
    Encoding { name: "UTF-16BE", width: 2, big_endian: true },
];

/// The name of the wide encoding that an input starting with `head` seems to be in, if any.
pub fn detect_wide(head: &[u8]) -> Option<&'static str> {
    let marked = ENCODINGS.iter().find(|encoding| encoding.units(head).next() == Some(0xFEFF));
    let encoding = marked.or_else(|| ENCODINGS.iter().find(|encoding| encoding.fits(head)));
    encoding.map(|encoding| encoding.name)
}

impl Encoding {
    fn units(&self, bytes: &[u8]) -> impl Iterator<Item = u32> {
        let append = |unit: u32, byte: &u8| (unit << 8) | u32::from(*byte);
        bytes.chunks_exact(self.width).map(move |unit| match self.big_endian {
            true => unit.iter().fold(0, append),
            false => unit.iter().rev().fold(0, append),
        })
    }

    /// Without a mark, the sign is ASCII padded with zeros: most of the characters or, in another
    /// script, most of the line feeds. A stray NUL in UTF-8 gives neither.
    fn fits(&self, head: &[u8]) -> bool {
        let ascii = self.units(head).filter(|unit| (1..0x80).contains(unit)).count();
        let wide_feeds = self.units(head).filter(|&unit| unit == u32::from(b'\n')).count();
        let feeds = head.iter().filter(|&&byte| byte == b'\n').count();
        self.units(head).all(|unit| unit <= u32::from(char::MAX))
            && (2 * ascii > head.len() / self.width || (wide_feeds > 1 && 2 * wide_feeds > feeds))
    }
}
