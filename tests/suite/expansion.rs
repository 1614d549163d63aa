//! The macros as functions: their output, and how they read literals.

use kleene_compiler::Scope;
use kleene_compiler::Target;
use kleene_expand::{Macro, derive_parse, validated};
use kleene_oracle::{accepted, for_all, patterns};
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use renamed::dfa;

fn is_refused(expansion: &TokenStream) -> bool {
    expansion.to_string().contains("compile_error")
}

#[test]
fn the_same_input_gives_the_same_tokens() {
    for_all(25, |choices| {
        let pattern = accepted(&patterns::any(choices, true), true, Scope::WholeInput);
        let expand = || {
            let calls = [Macro::Dfa, Macro::Regex, Macro::BytesRegex]
                .map(|it| it.expand(Target::Hosted, quote!(kleene; #pattern)));
            let machine =
                Macro::Dfa.expand(Target::Hosted, quote!(kleene; #pattern, backend = match));
            let newtype =
                validated(Target::Hosted, quote!(#pattern), quote! { struct Name(String); });
            quote!(#(#calls)* #machine #newtype)
        };
        let expansion = expand();
        // Two equal errors would show nothing.
        assert!(!is_refused(&expansion), "{pattern}");
        assert_eq!(expansion.to_string(), expand().to_string());
    });
}

#[test]
fn a_literal_has_the_value_that_rustc_gives_it() {
    macro_rules! same {
        ($($literal:expr),*) => {$(assert_eq!(dfa!($literal).as_str(), $literal);)*};
    }
    same!("", "\t\r\n\0\'\"\\\\", "\x41\u{e9}\u{1_F600}é", r#"a"\n"#, r##"#"#"##);
    same!(
        "a\
           b
         c"
    );
    same!(concat!(
        'a',
        '\'',
        '\u{e9}',
        true,
        1_000u32,
        0x1F,
        0b11,
        0o17,
        -7,
        1_0.5f32,
        -2e3,
        1E+3,
        stringify!(a::b),
        concat!("b",),
    ));
    assert!(
        dfa!(
            b"\xFF\n\
        a"
        )
        .is_match_bytes(b"\xFF\na")
    );
    assert_eq!(dfa!("a{15}", state_limit = 0x1_0usize).state_count(), 16);

    let negative = Literal::i32_unsuffixed(-3);
    assert!(
        Macro::Dfa
            .expand(Target::Hosted, quote!(kleene; concat!("a", #negative)))
            .to_string()
            .contains(r#""a-3""#)
    );
}

#[test]
fn the_match_back_end_takes_ten_thousand_states_and_ranges() {
    let expand =
        |options| Macro::Dfa.expand(Target::Hosted, quote!(kleene; #options, backend = match));
    assert!(!is_refused(&expand(quote!("a{4999}"))));
    assert!(is_refused(&expand(quote!("a{5000}"))));
    assert!(!is_refused(&expand(quote!("a{5000}", state_limit = 5001))));
}

#[test]
fn the_architecture_page_shows_what_is_emitted() {
    let call = quote!(kleene; br"(\x01\x02)+", backend = match);
    let without_spaces = |text: &str| text.split_whitespace().collect::<String>();
    let emitted = without_spaces(&Macro::Dfa.expand(Target::Hosted, call).to_string());
    let blocks: Vec<&str> =
        include_str!("../../docs/architecture.md").split("```text").skip(1).collect();
    assert_eq!(blocks.len(), 2);
    for block in blocks {
        let shown = block.split("```").next().unwrap();
        assert!(emitted.contains(&without_spaces(shown)), "{shown}\nis not in\n{emitted}");
    }
}

#[test]
fn a_verified_pattern_gets_no_program_from_its_tree() {
    let has_program = |options| {
        let expansion =
            Macro::Dfa.expand(Target::Hosted, quote!(kleene; "[a-z]+@[a-z]+", #options));
        expansion.to_string().contains("MaskProgram")
    };
    assert!(has_program(quote!(verify = false)));
    assert!(!has_program(quote!(verify = true)));
}

#[test]
fn each_limit_can_be_set_up_to_its_maximum() {
    let expand = |option: &str| {
        let option: TokenStream = option.parse().unwrap();
        Macro::Dfa.expand(Target::Hosted, quote!(kleene; "a", #option))
    };
    let maxima = [
        ("state", 1_000_000_000),
        ("memory", 16_000_000_000),
        ("nest", 2000),
        ("work", u128::from(u64::MAX)),
    ];
    for (name, max) in maxima {
        for (value, is_valid) in [(0, false), (max, true), (max + 1, false)] {
            assert_eq!(
                is_refused(&expand(&format!("{name}_limit = {value}"))),
                !is_valid,
                "{name} {value}"
            );
        }
    }
}

fn words(count: u32) -> Vec<String> {
    let word = |n: u32| format!("{:x}", n.wrapping_mul(0x9E37_79B9));
    (1..=count).map(word).collect()
}

fn derive_enum(patterns: &[String]) -> TokenStream {
    let names = (0..patterns.len()).map(|index| quote::format_ident!("V{index}"));
    derive_parse(Target::Hosted, quote!(enum Word { #(#[pattern(#patterns)] #names),* }))
}

#[test]
fn a_long_union_has_all_its_members_and_keeps_its_precedence() {
    for count in [16, 17, 18, 35, 36, 70, 1500] {
        let (words, all) = (words(count), words(count).join("|") + "|x");
        let claim = quote!(equivalent; #(#words |)* "[xy]" - "y" & "." | !"(?s).*", #all);
        assert_eq!(Macro::Prove.expand(Target::Hosted, claim).to_string(), "");
        assert!(!is_refused(
            &Macro::Dfa.expand(Target::Hosted, quote!(kleene; #(#words)|*, verify = true))
        ));
    }
}

#[test]
fn many_variants_are_each_checked_against_all_before_them() {
    let mut patterns = words(600);
    assert!(!is_refused(&derive_enum(&patterns)));
    patterns.push([0, 300, 590, 599].map(|index| &patterns[index][..]).join("|"));
    assert!(derive_enum(&patterns).to_string().contains("can never win"));
    patterns[600].push_str("|z");
    assert!(!is_refused(&derive_enum(&patterns)));
}

#[test]
fn a_variant_without_a_pattern_is_seen_after_a_discriminant() {
    for rest in [
        quote!(B),
        quote!(B = 64 >> 1),
        quote!(
            B = 1 << 3,
            #[pattern("c")]
            C = 64 >> 1
        ),
    ] {
        let expansion =
            derive_parse(Target::Hosted, quote!(enum E { #[pattern("a")] A = 1 << 2, #rest }));
        assert!(expansion.to_string().contains("`B` has no pattern"), "{rest}");
    }
}

#[test]
fn parentheses_and_concat_nest_deeply() {
    const DEPTH: usize = 2000;
    for opening in ["(", "!!(", "concat!("] {
        let nested = format!(r#"{}"a"{}"#, opening.repeat(DEPTH), ")".repeat(DEPTH));
        let nested: TokenStream = nested.parse().unwrap();
        assert_eq!(
            Macro::Prove.expand(Target::Hosted, quote!(equivalent; #nested, "a")).to_string(),
            ""
        );
    }
}

#[test]
fn a_field_may_have_a_name_that_later_editions_reserve() {
    let item = r#"#[pattern("(?<async>a)(?<dyn>b)(?<try>c)")]
                  struct Old { async: char, dyn: Of<dyn Send>, try: char }"#;
    let expansion = derive_parse(Target::Hosted, item.parse().unwrap());
    assert!(!is_refused(&expansion) && expansion.to_string().contains("r#dyn :"), "{expansion}");
}
