//! The AT commands, as a type.

/// The first variant that matches wins, so the general ones come last.
#[derive(kleene::Parse)]
pub enum Command<'a> {
    #[pattern("AT")]
    Attention,
    #[pattern(r"AT\+IPR=([0-9]+)")]
    Baud(u32),
    #[pattern(r"AT\+CFUN=(?<level>[0-9]+)(,(?<reset>[0-9]+))?")]
    Power { level: u8, reset: Option<u8> },
    #[pattern(r"AT\+([A-Z]+)\?")]
    Read(&'a str),
    #[pattern(r"AT\+([A-Z]+)(?:=.*)?")]
    Unknown(&'a str),
}
