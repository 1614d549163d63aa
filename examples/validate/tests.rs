//! The program as a user meets it: arguments and input in, text and an exit code out.

use std::io::{self, ErrorKind, Read, Write};

use crate::formats::{DATE, FORMATS};
use crate::lines::MAX_LINE;
use crate::{Exit, run};

/// The exit code, standard output and standard error.
fn validate(arguments: &[&str], mut stdin: impl Read) -> (Exit, String, String) {
    let arguments: Vec<_> = arguments.iter().map(Into::into).collect();
    let (mut out, mut err) = (Vec::new(), Vec::new());
    let exit = run(&arguments, &mut stdin, &mut out, &mut err);
    (exit, String::from_utf8(out).unwrap(), String::from_utf8(err).unwrap())
}

fn report(format: &str, input: impl AsRef<[u8]>) -> String {
    validate(&[format], input.as_ref()).1
}

/// A pipe that delivers one byte at a time.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        (&mut self.0).take(1).read(buffer)
    }
}

/// A pipe of bad lines that never ends.
struct Endless;

impl Read for Endless {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        (&b"x\n"[..]).read(buffer)
    }
}

struct Unwritable(ErrorKind);

impl Write for Unwritable {
    fn write(&mut self, _: &[u8]) -> io::Result<usize> {
        Err(self.0.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn no_arguments_checks_the_sample_and_succeeds() {
    let (exit, out, _) = validate(&[], io::empty());
    assert_eq!(exit, Exit::Success);
    assert!(out.contains("sample.txt:5:7: expected [0-2], found 'x'"), "{out}");
    assert!(out.contains("5 valid, 7 invalid"), "{out}");
}

#[test]
fn help_lists_every_format_with_an_example_that_it_accepts() {
    let (exit, out, _) = validate(&["date", "--help"], io::empty());
    assert_eq!(exit, Exit::Success);
    for format in FORMATS {
        assert!(out.contains(format.name) && out.contains(format.example));
        assert_eq!(validate(&[format.name], format.example.as_bytes()).0, Exit::Success);
    }
}

#[test]
fn dates_follow_the_calendar() {
    for year in [1900, 1996, 2000, 2023, 2024, 2100, 2400] {
        let leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
        let lengths = [0, 31, 28 + usize::from(leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31, 0];
        for (month, length) in lengths.into_iter().enumerate() {
            for day in 0..=32 {
                let date = format!("{year}-{month:02}-{day:02}");
                assert_eq!(DATE.dfa.is_match(&date), (1..=length).contains(&day), "{date}");
            }
        }
    }
}

#[test]
fn a_bad_line_is_reported_with_its_place_and_what_was_expected() {
    let (exit, out, err) = validate(&["date"], &b"2026-12-20\n20x6-12-20\n"[..]);
    assert_eq!(exit, Exit::Invalid);
    assert_eq!(out, "<stdin>:2:3: expected [0-9], found 'x'\n");
    assert_eq!(err, "<stdin>: 1 valid, 1 invalid (date)\n");
}

#[test]
fn columns_count_characters() {
    assert!(report("identifier", "größe→").starts_with("<stdin>:1:6: "));
}

#[test]
fn line_ends_and_a_byte_order_mark_change_nothing_however_the_input_arrives() {
    let lines = ["2026-12-20", "", "2026-12-2x", "2026-12-21"];
    let expected = validate(&["date"], lines.join("\n").as_bytes());
    assert!(expected.2.contains("2 valid, 2 invalid"));
    for end in ["\n", "\r\n", "\r"] {
        for (first, last) in [("", ""), ("", end), ("\u{FEFF}", ""), ("\u{FEFF}", end)] {
            let text = format!("{first}{}{last}", lines.join(end));
            assert_eq!(validate(&["date"], text.as_bytes()), expected, "{text:?}");
            assert_eq!(validate(&["date"], Trickle(text.as_bytes())), expected, "{text:?}");
        }
    }
}

#[test]
fn an_empty_input_has_no_bad_lines() {
    for input in ["", "\u{FEFF}"] {
        assert_eq!(validate(&["date"], input.as_bytes()).0, Exit::Success);
    }
}

#[test]
fn blank_lines_are_skipped_at_the_end_and_reported_before_a_value() {
    for end in ["\n\n", "\r\n\r\n\r\n", "\n \t\n\n  "] {
        let (exit, out, err) = validate(&["date"], format!("2026-12-20{end}").as_bytes());
        assert_eq!((exit, &*out), (Exit::Success, ""), "{end:?}");
        assert_eq!(err, "<stdin>: 1 valid, 0 invalid (date)\n");
    }
    let out = report("date", "2026-12-20\n\n \nx\n\n");
    let places: Vec<_> = out.lines().filter_map(|line| line.split(' ').next()).collect();
    assert_eq!(places, ["<stdin>:2:1:", "<stdin>:3:1:", "<stdin>:4:1:"]);
}

#[test]
fn invalid_utf8_is_named_and_spoils_only_its_line() {
    let (_, out, err) = validate(&["identifier"], &b"gr\xF6\xDFe\nsize\n"[..]);
    assert!(out.starts_with("<stdin>:1:3: ") && out.contains("save the file as UTF-8"), "{out}");
    assert!(err.contains("1 valid, 1 invalid"));
}

#[test]
fn invisible_causes_are_named() {
    assert!(report("date", "\n2026-12-20").contains("the line is empty"));
    assert!(report("date", "2026-12-20\u{A0}").contains("no-break space"));
    assert!(report("date", "2026-12-20\n\u{FEFF}2026-12-20").contains("byte-order mark"));
}

#[test]
fn utf16_is_read_if_it_has_a_mark_and_named_if_it_has_none() {
    let text = "größe\r\n名前→\r\n";
    let expected = validate(&["identifier"], text.as_bytes());
    assert!(expected.1.starts_with("<stdin>:2:3: "));
    for unit in [u16::to_le_bytes, u16::to_be_bytes] {
        let bytes: Vec<u8> = format!("\u{FEFF}{text}").encode_utf16().flat_map(unit).collect();
        assert_eq!(validate(&["identifier"], Trickle(&bytes)), expected);
        assert!(report("identifier", &bytes[2..]).contains("UTF-16 without a byte-order mark"));
    }
}

#[test]
fn a_line_too_long_to_keep_is_never_passed() {
    let longest = "1".repeat(MAX_LINE);
    assert_eq!(report("number", &longest), "");
    let (_, out, err) = validate(&["number"], format!("{longest}x\n7\n").as_bytes());
    assert!(out.contains("too long") && err.contains("1 valid, 1 invalid"), "{out}");
    assert!(report("number", format!("1x{longest}")).starts_with("<stdin>:1:2: expected"));
}

#[test]
fn a_missing_file_is_named_and_the_rest_are_still_checked() {
    let (exit, _, err) = validate(&["IPv4", "no-such-file", "-"], &b"192.0.2.1"[..]);
    assert_eq!(exit, Exit::Trouble);
    assert!(err.starts_with("validate: no-such-file: ") && err.contains("1 valid"), "{err}");
}

#[test]
fn a_wrong_argument_is_named_with_the_way_out() {
    for (argument, advice) in [("dates.txt", "date, time, uuid"), ("--strict", "--help")] {
        let (exit, _, err) = validate(&[argument], io::empty());
        assert_eq!(exit, Exit::Trouble);
        assert!(err.contains(argument) && err.contains(advice), "{err}");
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly_and_a_full_disk_does_not() {
    let run_into = |kind| {
        let mut err = Vec::new();
        let mut endless = Endless;
        (run(&["date".into()], &mut endless, &mut Unwritable(kind), &mut err), err.is_empty())
    };
    assert_eq!(run_into(ErrorKind::BrokenPipe), (Exit::Invalid, true));
    assert_eq!(run_into(ErrorKind::StorageFull), (Exit::Trouble, false));
}
