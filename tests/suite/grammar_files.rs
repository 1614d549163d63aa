//! `grammar = "file"`: every macro takes it, files are read as people save them, and errors say where.

use std::path::Path;

use kleene_compiler::Target;
use kleene_expand::Macro;
use proc_macro2::TokenStream;
use quote::quote;
use renamed::{Lex, assert_equivalent, assert_subset, dfa, regex, regex_set, watch};

/// The expansion of a proof, whose grammars are files with these endings and contents.
fn prove(test: &str, sides: &TokenStream, files: &[(&str, &[u8])]) -> String {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("grammar-{test}"));
    std::fs::create_dir_all(&folder).unwrap();
    let paths = files.iter().map(|(name, bytes)| {
        std::fs::write(folder.join(name), bytes).unwrap();
        folder.join(name).to_str().unwrap().to_owned()
    });
    let expansion =
        Macro::Prove.expand(Target::Hosted, quote!(equivalent; #sides #(, grammar = #paths)*));
    let Ok(error) = syn::parse2::<syn::Macro>(expansion.clone()) else {
        assert!(
            expansion.to_string().contains("include_bytes"),
            "an edit must rebuild: {expansion}"
        );
        return String::new();
    };
    error
        .parse_body::<syn::LitStr>()
        .unwrap()
        .value()
        .replace(&format!("{}/", folder.display()), "")
}

#[test]
fn every_macro_takes_a_grammar() {
    assert_subset!(
        "(?&IPv4address)",
        "(?&reg-name)",
        grammar = "../examples/grammars/uri.abnf",
        grammar = "../examples/grammars/ip.abnf"
    );
    assert_equivalent!(
        "(?&dec-octet)",
        "(?&byte)",
        byte = 0..256,
        grammar = "../examples/grammars/ip.abnf"
    );
    let address = regex!(
        r"(?&IPv4address):(?&port)",
        port = 1..=65535,
        grammar = "../examples/grammars/ip.abnf"
    );
    assert_eq!(address.find("at 10.0.0.255:8080.").unwrap().as_str(), "10.0.0.255:8080");
    let set = regex_set!["(?&date)", "(?&time)", grammar = "../examples/grammars/timestamp.abnf"];
    assert_eq!(set.first("at 23:59:60"), Some(1));
    let versions = watch!["v(?&version);", grammar = "../examples/grammars/semver.fragments"];
    assert_eq!(versions.watcher().feed(b"v1.2.3-01; v1.2.3-0a;"), Some((0, 21)));

    #[derive(Lex, Debug, PartialEq)]
    #[lex(skip "(?&WSP)+", grammar = "../examples/grammars/ip.abnf")]
    enum Token {
        #[regex("(?&IPv4address)")]
        Address,
    }
    assert!(Token::lexer("1.2.3.4\t5.6.7.8").eq([Ok(Token::Address), Ok(Token::Address)]));
}

#[test]
fn an_argument_fills_a_missing_rule_and_does_not_change_a_core_rule() {
    let uri = dfa!(
        "(?&host)(?&digit)",
        grammar = "../examples/grammars/uri.abnf",
        ipv6address = "::",
        IPv4address = "4",
        digit = "!"
    );
    assert!(uri.is_match("[::]!") && uri.is_match("a1!") && !uri.is_match("a1"));
}

const RFC_TEXT: &str = "
   Greeting     = salute 1*SP name    ; with \"=\" in a comment
                  [ \"!\" ]

   salute       = \"hi\"
                / %s\"Yo\"



Someone, et al.              Standards Track                   [Page 49]
\x0C
RFC 9999                     Greetings                      January 2027


                / %d104.101 %x79
   name
                = 1*2ALPHA 0<anything> 0( list )
   SALUTE      =/ %b1111000
   list         = \"(\" *list \")\" / <more>
";

#[test]
fn a_rule_list_is_read_as_people_save_it() {
    let sides = quote!("(?&greeting)", "([Hh][Ii]|Yo|hey|x) +[A-Za-z]{1,2}!?");
    let utf16 = |text: &str| {
        [0xFEFF].into_iter().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect()
    };
    let copies: [Vec<u8>; 7] = [
        RFC_TEXT.into(),
        RFC_TEXT.replace('\n', "\r\n").into(),
        RFC_TEXT.replace('\n', "\r").into(),
        format!("\u{FEFF}{}", RFC_TEXT.trim()).into(),
        RFC_TEXT.replace("        ", "\t").into(),
        RFC_TEXT.replace("  ", "\u{A0} ").into(),
        utf16(RFC_TEXT),
    ];
    for copy in copies {
        assert_eq!(prove("saved", &sides, &[("a.abnf", &copy)]), "");
    }
}

#[test]
fn a_rule_that_is_only_prose_yields_to_a_definition() {
    let importing = b"x = port DIGIT host
port = <port, see [URI],
        Section 3.2.3> ; wrapped
DIGIT = <see RFC 5234>
host = <host, see [URI]>
unreached = 0#port / <any
  thing>";
    let files: [(_, &[u8]); 3] =
        [("a.abnf", importing), ("b.abnf", b"port = \":\""), ("c.txt", b"host = \"h\"")];
    assert_eq!(prove("imports", &quote!("(?&x)", ":[0-9]h"), &files), "");
}

#[test]
fn a_file_of_fragments_has_the_comments_and_the_values_of_a_call() {
    let text = "/// Digits, or /* not\r\npair = r#\"(?&n),\"(?&w)\"#, /* a /* nested */ one, */\r\nn = 1 // \"\r\n ..3,\r\nw = concat!('\"', \"[ab]\") - \"\\\"b\", unused = b\"//\",";
    assert_eq!(
        prove("fragments", &quote!("(?&pair)", r#"[12],""a"#), &[("a.txt", text.as_bytes())]),
        ""
    );
}

#[test]
fn an_error_names_the_file_the_line_and_the_rule() {
    let cases: &[(&str, &str, &str)] = &[
        (
            "a.abnf",
            "x = y\n\ny = \"(\"\n  [x] \")\"",
            "a.abnf, line 4, rule `y`: the rule `x` contains itself: x -> y -> x\n      [x] \")\"\n       ^\n",
        ),
        (
            "a.abnf",
            "x = \"a\"\nx =/ 2<two words>",
            "a.abnf, line 2, rule `x`: prose cannot be compiled\n    x =/ 2<two words>\n          ^^^^^^^^^^^\n",
        ),
        ("a.abnf", "x = \"a\" other", "a.abnf, line 1, rule `x`: unknown rule `other`"),
        ("a.abnf", "x = \"a\"\nX = \"b\"", "a.abnf, line 2, rule `X`: `X` is defined twice"),
        (
            "a.abnf",
            "x =/ \"a\"",
            "a.abnf, line 1, rule `x`: `=/` adds to a rule that is not defined",
        ),
        ("a.abnf", "x = \"a\"\ny = \"a\" | \"b\"", "a.abnf, line 2, rule `y`: '|' is not ABNF"),
        ("a.abnf", " x = \"a\"\nAcknowledgments", "a.abnf, line 2, rule `x`: expected a rule"),
        ("a.abnf", "Appendix A.\n x = \"a\"", "a.abnf, line 1: expected a rule"),
        ("a.abnf", "x = (\"a\"\ny = \"b\"", "a.abnf, line 1, rule `x`: this bracket is not closed"),
        (
            "a.abnf",
            "x = \"a\" /\ny = \"b\"",
            "a.abnf, line 1, rule `x`: expected an element after this",
        ),
        ("a.abnf", "x = 3*2\"a\"", "a.abnf, line 1, rule `x`: this is no count"),
        ("a.abnf", "x = 0#y\ny = \"a\"", "a.abnf, line 1, rule `x`: `#` is not ABNF"),
        ("a.abnf", "y = <a\nx = <b>", "a.abnf, line 1, rule `y`: this `<` is not closed"),
        ("a.abnf", "x = %xD800", "a.abnf, line 1, rule `x`: no character has this number"),
        ("a.abnf", "; nothing", "a.abnf has no rule"),
        ("a.txt", "y = \"a\",\n\nx = \"(\"", "a.txt, line 3, fragment `x`: "),
        (
            "a.txt",
            "x = \"a\"\ny = \"b\"",
            "a.txt, line 1, fragment `x`: expected an operator or `,`",
        ),
        ("a.txt", "y = 1..=2,\nx = \"\\d\"", "a.txt, line 2: this is not Rust's syntax"),
        ("a.txt", "x = 2..2", "a.txt, line 1, fragment `x`: this range is empty"),
        ("a.txt", "x = b\"a\"", "a.txt, line 1, fragment `x`: text and bytes do not mix"),
        ("a.txt", "\nx = \"a", "a.txt, line 2: this string is not closed"),
    ];
    for (name, text, expected) in cases {
        let error = prove("errors", &quote!("(?&x)", "a"), &[(name, text.as_bytes())]);
        assert!(error.starts_with(expected), "{text}\n{error}");
    }
    let error = prove("errors", &quote!(b"(?&x)", b"a"), &[("a.abnf", b"x = %x100")]);
    assert!(error.contains("above 255"), "{error}");
    let error = prove(
        "errors",
        &quote!("(?&x)", "a"),
        &[("a.abnf", b"x = \"a\""), ("b.txt", b"X = \"a\"")],
    );
    assert!(error.starts_with("b.txt, line 1, fragment `X`: `X` is defined twice"), "{error}");
}
