//! The AT commands, as a type. The patterns are byte strings, so `parse` takes the UART's buffer as
//! it is.

/// The first variant that matches wins, so the general ones come last.
#[derive(kleene::Parse)]
pub enum Command<'a> {
    #[pattern(b"AT")]
    Attention,
    #[pattern(br"AT\+IPR=([0-9]+)")]
    Baud(u32),
    #[pattern(br"AT\+CFUN=(?<level>[0-9]+)(,(?<reset>[0-9]+))?")]
    Power { level: u8, reset: Option<u8> },
    #[pattern(br"AT\+LED=([0-9,]+)")]
    Colour(#[pattern(split = ",")] [u8; 3]),
    #[pattern(br"AT\+([A-Z]+)\?")]
    Read(&'a str),
    #[pattern(br"AT\+([A-Z]+)(?:=.*)?")]
    Unknown(&'a str),
}
