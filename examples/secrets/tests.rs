//! The program as a user meets it: arguments and input in, text and an exit code out.

use crate::run;
use crate::shell::{Exit, capture};

#[test]
fn no_arguments_scans_the_sample() {
    let (exit, out, _) = capture(run, &[], b"");
    assert_eq!(exit, Exit::Yes);
    assert!(
        out.ends_with("sample:1:28: password_in_url: not-...\nsample:3:12: password: corr...\n")
    );
}

#[test]
fn each_secret_of_a_line_is_reported_without_being_shown_whole() {
    let input = format!("clean\r\nid=AKIA{} token=ghp_{}\r\n", "7".repeat(16), "x".repeat(36));
    let (exit, out, _) = capture(run, &["-"], input.as_bytes());
    assert_eq!(exit, Exit::No);
    assert_eq!(out, "<stdin>:2:4: aws_key: AKIA...\n<stdin>:2:31: github_token: ghp_...\n");
}

#[test]
fn clean_input_and_a_missing_file_have_their_own_exit_codes() {
    assert_eq!(
        capture(run, &["-"], b"password = input()\n\xFF"),
        (Exit::Yes, "".into(), "".into())
    );
    assert_eq!(capture(run, &["absent.txt"], b"").0, Exit::Trouble);
}
