//! The program as a user meets it: arguments and input in, text and an exit code out.

use crate::request::Request;
use crate::shell::{Exit, capture};
use crate::{SAMPLE, run};

fn summarise(input: impl AsRef<[u8]>) -> (Exit, String, String) {
    capture(run, &["-"], input.as_ref())
}

fn line(request: &str) -> String {
    format!("::1 - - [14/Mar/2026:09:26:53 +0000] \"{request}\" 200 7")
}

#[test]
fn no_arguments_summarises_the_sample() {
    let (exit, out, _) = capture(run, &[], b"");
    assert_eq!(exit, Exit::Yes);
    for expected in
        ["Requests: 7\nBytes sent: 8265\n", "3  200\n", "routes\n       3  GET /orders/:id\n"]
    {
        assert!(out.contains(expected), "{out}");
    }
}

#[test]
fn a_route_loses_its_query_and_its_identifiers() {
    for (request, route) in [
        ("GET /v2/1/2/3d?page=4 HTTP/1.1", "GET /v2/:id/:id/3d"),
        ("PUT /3F2B8C1E-9a4d-4e6f-b7c0-5d1a2e3f4a5b HTTP/1.1", "PUT /:id"),
        (r#"GET /\"a\" HTTP/1.1"#, r#"GET /\"a\""#),
        ("-", "(not HTTP)"),
    ] {
        assert_eq!(Request::parse(&line(request)).unwrap().route(), route);
    }
}

#[test]
fn marks_line_ends_and_blank_lines_change_nothing() {
    let untidy = format!("\u{FEFF}{}", SAMPLE.replace('\n', " \r\n\r\n\u{FEFF}"));
    assert_eq!(summarise(untidy), summarise(SAMPLE));
}

#[test]
fn lines_in_another_format_are_named_and_counted() {
    let (exit, out, err) = summarise(line("GET /") + &"\nhello".repeat(30));
    assert_eq!((exit, err.lines().count()), (Exit::No, 10));
    assert!(out.contains("Requests: 1\n") && out.ends_with("Lines left out: 30\n"), "{out}");
    assert!(err.starts_with("log: <stdin>:2: expected CLIENT"), "{err}");
}

#[test]
fn a_stray_byte_matters_only_in_a_counted_field() {
    assert_eq!(summarise([line("GET /").as_bytes(), b" \"caf\xE9\""].concat()).0, Exit::Yes);
    let (exit, _, err) = summarise(b"::1 - - [now] \"GET /caf\xE9\" 200 7");
    assert!(exit == Exit::No && err.contains("not UTF-8"), "{err}");
}

#[test]
fn control_characters_do_not_reach_the_terminal() {
    assert!(summarise(line("GET /\x1B[2J")).1.contains("GET /\u{FFFD}[2J"));
}

#[test]
fn a_missing_file_is_trouble() {
    assert_eq!(capture(run, &["no such file"], b"").0, Exit::Trouble);
}
