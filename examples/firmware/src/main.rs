//! A driver for a cellular modem, with a shell, and with no allocator.
//!
//! | File | Shows |
//! |---|---|
//! | `modem.rs` | `parse_prefix` on a buffer that fills in chunks, and `watch!` to find the next reply after garbage |
//! | `shell.rs` | completing a command from its type's `DFA` |

#![no_std]
#![no_main]

mod modem;
mod shell;
mod uart;

use modem::{Event, Modem, Reply, Timeout};
use semihosting::{println, process};
use shell::{Command, Line};
use uart::Uart;

/// What the operator types.
const KEYS: &[u8] = b"res\t\rsi\t\rox\t\rrea\t0\rse\t+CPIN?\rse\tI\rre\t\r";

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut modem = Modem::new(Uart::default());
    let mut line = Line::EMPTY;
    for &key in KEYS {
        if key == b'\r' {
            println!("> {}", line.as_str());
            match Command::parse(line.as_str()) {
                Ok(command) => {
                    run(&mut modem, command).unwrap_or_else(|Timeout| println!("  no answer"))
                }
                Err(why) => println!("  {why}"),
            }
            line = Line::EMPTY;
        } else if !line.press(key) {
            println!("refused {:?} after {:?}", char::from(key), line.as_str());
        }
    }
    process::exit(0)
}

fn run(modem: &mut Modem, command: Command<'_>) -> Result<(), Timeout> {
    match command {
        Command::Restart => modem
            .restart()
            .map(|is_up| println!("  {}", if is_up { "ready" } else { "powered down" })),
        Command::Read(socket) => {
            let mut text = *b"AT+QIRD=0";
            text[8] += socket;
            modem.command(core::str::from_utf8(&text).unwrap_or_default(), show)
        }
        Command::Signal => modem.command("AT+CSQ", show),
        Command::Operator => modem.command("AT+COPS?", show),
        Command::Send(text) => modem.command(text, show),
    }
}

fn show(event: Event<'_>) {
    match event {
        Event::Reply(Reply::Done) => println!("  done"),
        Event::Reply(Reply::Failed(Some(code))) => println!("  failed with code {code}"),
        Event::Reply(Reply::Failed(None)) => println!("  failed"),
        Event::Reply(Reply::Ring) => println!("  a call is coming in"),
        Event::Reply(Reply::Signal { strength }) => println!("  signal {strength} of 31"),
        Event::Reply(Reply::Operator(name)) => println!("  on {name}"),
        Event::Reply(Reply::Data(len)) => println!("  {len} bytes:"),
        Event::Payload(bytes) => println!("    {}", bytes.escape_ascii()),
        Event::Garbage(why) => println!("  skipped a line: {why}"),
        Event::TooLong => println!("  skipped a long line"),
    }
}
