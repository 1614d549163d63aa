//! The program as a user meets it: arguments and input in, text and an exit code out.

use crate::lines::MAX_LINE;
use crate::shell::{Exit, capture};
use crate::{SAMPLE, run};

fn output(arguments: &[&str], input: &str) -> String {
    capture(run, arguments, input.as_bytes()).1
}

#[test]
fn no_arguments_searches_the_sample() {
    let (exit, out, _) = capture(run, &[], b"");
    assert_eq!(exit, Exit::Yes);
    assert!(out.contains("grep -no ipv4\n1:192.0.2.17\n3:198.51.100.4\n\n"), "{out}");
}

#[test]
fn each_kind_finds_its_own_and_no_near_miss() {
    for (kind, expected) in [
        ("date", "2026-03-14\n"),
        ("email", "ada@example.org\nzoë@example.net\n"),
        ("ipv4", "192.0.2.17\n198.51.100.4\n"),
        ("todo", "TODO\n"),
        ("url", "https://status.example.org/42\n"),
        ("uuid", "3f2b8c1e-9a4d-4e6f-b7c0-5d1a2e3f4a5b\n"),
    ] {
        assert_eq!(output(&["-o", kind], SAMPLE), expected);
    }
}

#[test]
fn options_number_count_and_invert() {
    let input = "a todo\nb\nfixme, todo\n";
    assert_eq!(output(&["todo"], input), "a todo\nfixme, todo\n");
    assert_eq!(output(&["-c", "todo"], input), "2\n");
    assert_eq!(output(&["todo", "-vn"], input), "2:b\n");
    assert_eq!(capture(run, &["url"], input.as_bytes()).0, Exit::No);
}

#[test]
fn a_byte_order_mark_and_line_ends_change_nothing() {
    assert_eq!(output(&["-n", "todo"], "\u{FEFF}todo\r\nb\rtodo"), "1:todo\n3:todo\n");
}

#[test]
fn other_encodings_are_named() {
    let (exit, out, err) = capture(run, &["-c", "todo"], b"caf\xE9 todo\n\xE9\n");
    assert_eq!((exit, &*out, err.matches("not UTF-8").count()), (Exit::Yes, "1\n", 1));
    let (exit, _, err) = capture(run, &["todo"], b"t\0o\0d\0o\0\n\0");
    assert_eq!((exit, err.matches("UTF-16 without").count()), (Exit::Trouble, 1), "{err}");
}

#[test]
fn a_missing_file_or_an_endless_line_does_not_stop_the_search() {
    let input = "x".repeat(MAX_LINE + 1) + "\ntodo\n";
    let (exit, out, err) = capture(run, &["todo", "no such file", "-"], input.as_bytes());
    assert_eq!((exit, &*out), (Exit::Trouble, "<stdin>:todo\n"));
    assert!(err.contains("no such file: ") && err.contains("<stdin>:1: skipped"), "{err}");
}

#[test]
fn bad_arguments_are_explained() {
    for (arguments, hint) in [(["a+"], "one of: date"), (["-n"], "one of"), (["-x"], "`-x`")] {
        let (exit, _, err) = capture(run, &arguments, b"");
        assert!(exit == Exit::Trouble && err.contains(hint), "{err}");
    }
}
