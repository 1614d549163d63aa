//! What logos refuses, or does not promise.

use kleene::Lex;
use kleene::lex::Lexer;
use kleene_compiler::Target;

#[test]
fn assertions_see_unicode_on_both_sides_of_the_token() {
    macro_rules! check {
        ($is_text:literal, $source:expr) => {{
            #[derive(Lex, Debug, PartialEq)]
            #[lex(utf8 = $is_text, skip("(?s:.)", priority = 0))]
            enum Token {
                #[regex(r"\bда\b")]
                Yes,
                #[regex("(?m)^#")]
                Heading,
            }
            let tokens = Token::lexer($source("да дать еда\n# #да")).spanned();
            let expected = [(Token::Yes, 0..4), (Token::Heading, 21..22), (Token::Yes, 24..28)];
            assert!(tokens.eq(expected.map(|(token, span)| (Ok(token), span))));
        }};
    }
    check!(true, str::trim);
    check!(false, str::as_bytes);
}

#[test]
fn a_rule_with_a_lazy_repeat_ends_where_regex_ends_it() {
    #[derive(Lex, Debug, PartialEq)]
    enum Token {
        #[regex(r"/\*.*?\*/")]
        Comment,
        #[token("/**/!")]
        Longer,
        #[regex("x|xx")]
        Greedy,
    }
    use Token::*;
    let tokens = Vec::from_iter(Token::lexer("/**/xx/**//**/!").spanned());
    let expected = [(Comment, 0..4), (Greedy, 4..6), (Comment, 6..10), (Longer, 10..15)];
    assert_eq!(tokens, expected.map(|(token, span)| (Ok(token), span)));
}

#[test]
fn an_error_covers_no_text_that_only_a_look_ahead_has_read() {
    #[derive(Lex, Debug, PartialEq)]
    enum Token {
        #[regex("a(?=xy)")]
        #[token("abcd")]
        #[regex("[bc]")]
        #[regex(r"z\b")]
        Any,
    }
    let spans = |text| Vec::from_iter(Token::lexer(text).spanned().map(|it| (it.0.is_ok(), it.1)));
    assert_eq!(spans("abc"), [(false, 0..3)]);
    assert_eq!(spans("axb"), [(false, 0..1), (false, 1..2), (true, 2..3)]);
    // `×` begins with the same byte as `é`, and would have ended the word.
    assert_eq!(spans("zé"), [(false, 0..1), (false, 1..3)]);
}

#[test]
fn a_callback_is_an_ordinary_closure() {
    #[derive(Lex, Debug, PartialEq)]
    #[lex(extras = std::collections::BTreeMap<&'text str, u8>)]
    enum Token<'text> {
        #[regex("[a-z]=[0-9]+", |lex: &mut Lexer<'_, Self>| -> Option<u8> {
            let (_, value) = lex.slice().split_once('=')?;
            value.parse().ok()
        })]
        Setting(u8),
        #[regex("#.*")]
        Comment(&'text str),
    }
    let expected = [Ok(Token::Setting(1)), Err(()), Ok(Token::Comment("# c"))];
    assert_eq!(Vec::from_iter(Token::lexer("a=1b=256# c")), expected);
}

#[test]
fn an_enum_may_stay_generic_and_have_other_variants() {
    #[derive(Lex, Debug, PartialEq)]
    #[lex(skip("x", ignore(case)))]
    enum Token<N: std::str::FromStr, const RADIX: u32 = 10>
    where
        N: Copy,
    {
        #[regex("[0-9]+", |lex| lex.slice().parse::<N>().ok())]
        Number(N),
        #[expect(dead_code)]
        Indent { depth: u8, is_tab: bool },
    }
    assert_eq!(Token::<u16>::lexer("X300").next(), Some(Ok(Token::Number(300))));
}

#[test]
fn each_back_end_reads_ten_megabytes_on_a_small_stack() {
    macro_rules! lexer {
        ($($setting:tt)*) => {{
            #[derive(Lex, Debug, PartialEq)]
            #[lex(skip " ", skip("_", kleene::lex::skip), $($setting)*)]
            enum Token {
                #[regex(r#""([^"\\]|\\.)*""#)]
                Text,
            }
            |text| Token::lexer(text).spanned().map(|(token, span)| (token.is_ok(), span)).collect()
        }};
    }
    let check = || {
        let skipped = " _".repeat(50_000);
        let text = format!(
            "{skipped}\"{}\"\"",
            "a string, with é and \\\" in it, goes on ".repeat(260_000)
        );
        let end = text.len();
        assert!(end - skipped.len() > 10_000_000);
        let lexers: [fn(&str) -> Vec<_>; 2] = [lexer!(backend = match), lexer!(backend = table)];
        for lex in lexers {
            assert_eq!(lex(&text), [(true, skipped.len()..end - 1), (false, end - 1..end)]);
        }
    };
    std::thread::Builder::new().stack_size(48 * 1024).spawn(check).unwrap().join().unwrap();
}

#[test]
fn a_subpattern_cannot_stand_in_a_class() {
    let items = [
        r#"#[lex(subpattern stops = ",;")] enum E { #[regex("[^(?&stops)]+")] A }"#,
        r#"#[lex(subpattern a = "x", subpattern b = "[y(?&a)]", skip "(?&b)")] enum E {}"#,
    ];
    for item in items {
        let expansion =
            kleene_expand::derive_lex(Target::Hosted, item.parse().unwrap()).to_string();
        assert!(expansion.contains("a fragment cannot stand in a class"), "{item}");
    }
}

#[test]
fn an_attribute_of_logos_is_refused_unless_the_enum_has_ours_too() {
    let expansion =
        |item: &str| kleene_expand::derive_lex(Target::Hosted, item.parse().unwrap()).to_string();
    assert!(expansion(r#"#[logos(skip " ")] enum E {}"#).contains("write `#[lex(..)]`"));
    assert!(
        !expansion(r#"#[logos(skip " ")] #[lex(skip " ")] enum E {}"#).contains("compile_error")
    );
}

#[test]
fn bad_attributes_give_one_error_and_never_a_panic() {
    const PIECES: &[&str] = &[
        "skip",
        "error",
        "extras",
        "subpattern",
        "type",
        "lifetime",
        "crate",
        "utf8",
        "backend",
        "state_limit",
        "priority",
        "callback",
        "ignore",
        "(case)",
        "(T, f)",
        "()",
        "=",
        ",",
        "T",
        "'a",
        "none",
        "1",
        "-1",
        "false",
        "|lex|",
        "|",
        "\"a\"",
        "\"(\"",
        "\"\"",
        "b\"\\xFF\"",
        "\"(?&T)\"",
        "(\"a\", f)",
    ];
    kleene_oracle::for_all(400, |choices| {
        let mut arguments = || Vec::from_iter((0..choices.below(6)).map(|_| choices.pick(PIECES)));
        let (setting, rule) = (arguments().join(" "), arguments().join(" "));
        for item in [
            format!("#[lex({setting})] enum E<'a, T> {{ #[token(\"a\")] A(&'a T) }}"),
            format!("enum E {{ #[regex(\"a\", {rule})] A, #[token({setting})] B }}"),
        ] {
            let expansion = kleene_expand::derive_lex(Target::Hosted, item.parse().unwrap());
            assert!(expansion.to_string().matches("compile_error").count() <= 1, "{item}");
            assert!(syn::parse2::<syn::File>(expansion).is_ok(), "{item}");
        }
    });
}
