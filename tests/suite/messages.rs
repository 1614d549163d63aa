//! The messages that name literal words, or say that a text is not allowed.

use renamed::{Dfa, dfa};

fn message(dfa: &Dfa, input: &str) -> String {
    dfa.check(input).unwrap_err().to_string()
}

#[test]
fn a_few_literal_words_are_named() {
    let request = dfa!("(GET|POST|DELETE) /[a-z]* (?i-u:http/1\\.[01]|h2)");
    assert_eq!(
        message(request, "PUT /"),
        r#"expected "DELETE", "GET" or "POST", found 'U' at byte 1"#
    );
    assert_eq!(
        message(request, "GE"),
        r#"expected "DELETE", "GET" or "POST", found the end of the input at byte 2"#
    );
    assert_eq!(
        message(request, "GET / HTTP/2"),
        r#"expected "h2", "http/1.0" or "http/1.1", found '2' at byte 11"#
    );
    assert_eq!(message(request, "GETS"), "expected ' ' at byte 3, found 'S'");
    let error = request.check("PUT /").unwrap_err();
    assert_eq!((error.offset(), error.expected().to_string().as_str()), (1, "'O'"));
}

#[test]
fn a_word_is_named_whole_or_marked() {
    let cases = [
        (dfa!("(?i)ask|desc"), r#""ask" or "desc""#),
        (dfa!("café|thé"), r#""café" or "thé""#),
        (dfa!("don't|won't"), r#""don't" or "won't""#),
        (dfa!("New York|Boston"), r#""Boston" or "New...""#),
    ];
    for (dfa, words) in cases {
        assert_eq!(message(dfa, "?"), format!("expected {words}, found '?' at byte 0"));
    }
}

#[test]
fn words_that_may_be_the_wrong_ones_are_not_named() {
    // The minimal DFA has one state for the last letter of `true` and of `nine`.
    let setting = dfa!("on=(true|false)|n=(nine|zero)");
    assert_eq!(message(setting, "on=tx"), r#"expected "false" or "true", found 'x' at byte 4"#);
    assert_eq!(message(setting, "n=ninx"), "expected 'e' at byte 5, found 'x'");
    assert_eq!(message(dfa!("(19|20)[0-9]{2}"), "18"), "expected '9' at byte 1, found '8'");
}

#[test]
fn only_what_an_operator_took_out_is_not_allowed() {
    let name = dfa!("[a-z]{3,}" - "root" & !".*--.*|.*zz.*");
    assert_eq!(message(name, "root"), "this text is not allowed");
    assert_eq!(message(name, "pizza"), "this text is not allowed: found 'z' at byte 3");
    // The minimal DFA has one state for this and for `root`.
    assert_eq!(message(name, "ab"), "expected [a-z] at byte 2, found the end of the input");
    assert_eq!(message(name, "root!"), "expected [a-z] at byte 4, found '!'");
    assert_eq!(name.check("root").unwrap_err().offset(), 4);
    assert_eq!(name.check("roots"), Ok(()));
}
