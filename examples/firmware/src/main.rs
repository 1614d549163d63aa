//! Reads NMEA sentences and AT commands a byte at a time, with no allocator, and rejects a bad line
//! at its first bad byte. A command that gets through is parsed into an enum.

#![no_std]
#![no_main]

mod command;
mod receiver;
mod uart;

use command::Command;
use kleene::{Dfa, dfa};
use receiver::{Event, Receiver};
use semihosting::{print, println, process};

static LINE: &Dfa = dfa!(
    br"(?x)
    ( \$ G[PLN] [A-Z]{3} , [\x20-~--$*]* \* [0-9A-F]{2}      # a sentence
    | AT ( \+ [A-Z]+ ( \? | =\? | = [0-9]+ (,[0-9]+)* )? )?  # a command
    ) \r\n"
);

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut receiver = Receiver::new(LINE);
    let (mut accepted, mut rejected) = (0, 0);
    for byte in uart::bytes() {
        let Some(event) = receiver.push(byte) else { continue };
        match event {
            Event::Line(_) => accepted += 1,
            Event::BadByte(_) | Event::TooLong => rejected += 1,
        }
        match event {
            Event::Line(line) => handle(line.trim_ascii_end()),
            Event::BadByte(start) => {
                // The stream has already decided. This second look is only for the message, and
                // firmware that is short of flash would leave it out.
                if let Err(why) = LINE.check_bytes(start) {
                    println!("rejected  {}: {why}", start.escape_ascii());
                }
            }
            Event::TooLong => println!("rejected  a line of over {} bytes", receiver::CAPACITY),
        }
    }
    println!("{accepted} accepted, {rejected} rejected");
    process::exit(0)
}

/// Acts on a line that is known to be well formed.
fn handle(line: &[u8]) {
    if line.starts_with(b"$") {
        return println!("sentence  {}", line.escape_ascii());
    }
    print!("command   {}: ", line.escape_ascii());
    match Command::parse(line) {
        Ok(Command::Attention) => println!("ready"),
        Ok(Command::Baud(rate)) => println!("{rate} baud"),
        Ok(Command::Power { level, reset: Some(1..) }) => println!("reset, then power {level}"),
        Ok(Command::Power { level, .. }) => println!("power {level}"),
        Ok(Command::Colour([red, green, blue])) => {
            println!("light #{red:02x}{green:02x}{blue:02x}")
        }
        Ok(Command::Read(name)) => println!("read {name}"),
        Ok(Command::Unknown(name)) => println!("{name} is not supported"),
        Err(why) => println!("{why}"),
    }
}
