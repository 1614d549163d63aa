//! What `documented!` writes, read back as rustdoc and a browser would read it.

use kleene_compiler::Pattern;
use kleene_compiler::Target;
use kleene_compiler::describe::{describe, summary};
use kleene_expand::{Macro, validated};
use kleene_oracle::{Subject, for_all, patterns};
use proc_macro2::TokenStream;
use pulldown_cmark::{Event, Options, Parser, Tag};
use quote::quote;
use renamed::{Dfa, automaton, dfa};

renamed::documented! {
    /// A user name.
    pub static USER: &Dfa = dfa!("[a-z]{3,16}" - "admin|root");
    const EVEN: &Dfa = automaton! { start: p; accept: p; p -> p: "aa" };
}

#[test]
fn documented_items_are_still_matchers() {
    assert!(USER.is_match("ada") && !USER.is_match("root") && EVEN.is_match("aaaa"));
}

/// The table's cells and the diagram's texts. Panics if anything else came of the pattern.
fn read(subject: &Subject) -> (Vec<String>, Vec<String>) {
    let markdown = describe(
        &subject.language,
        subject.plan.table,
        subject.plan.hints.names,
        subject.dfa.as_str(),
        Default::default(),
    );
    let mut html = String::new();
    for event in Parser::new_ext(&markdown, Options::all()) {
        match event {
            Event::Html(text) => html.push_str(&text),
            Event::Text(text) => {
                assert!(["Language", "The whole input must match."].contains(&&*text))
            }
            Event::Start(Tag::Heading { .. } | Tag::Paragraph | Tag::HtmlBlock) | Event::End(_) => {
            }
            other => panic!("{other:?} in {markdown}"),
        }
    }
    let document = roxmltree::Document::parse(&html).unwrap();
    let tags = [
        "", "details", "summary", "div", "table", "tr", "th", "td", "code", "svg", "circle",
        "text", "path", "polygon",
    ];
    assert!(document.descendants().all(|node| tags.contains(&node.tag_name().name())), "{html}");
    assert!(!html.contains("NaN"));
    let texts = |tag| {
        let nodes = document.descendants().filter(|node| node.tag_name().name() == tag);
        nodes
            .map(|node| {
                node.descendants().filter(|n| n.is_text()).filter_map(|n| n.text()).collect()
            })
            .collect()
    };
    (texts("td"), texts("text"))
}

#[test]
fn the_description_has_all_its_parts() {
    let (cells, labels) = read(&Subject::text("a|ab+"));
    assert_eq!(cells[..3], ["a|ab+", "ab*", "2"]);
    assert!(cells[3].starts_with(r#""a", "ab"#) && cells[4].starts_with('"'), "{cells:?}");
    assert_eq!(labels, ["1", "2", "a", "b"]);
}

#[test]
fn a_pattern_stays_text() {
    for pattern in
        ["<script>", "`|```", "a\n\n```\nb\n```\n\n    c", r#""'\\&amp;"#, r"\[a]\(b\)</code>"]
    {
        assert_eq!(read(&Subject::text(pattern)).0[0], pattern);
    }
}

#[test]
fn a_summary_stays_one_code_span() {
    for source in ["<script>", "`|```", "a\n\n# b", r"[a](b)\", "*a  a*"] {
        let markdown = summary(source);
        let events: Vec<Event<'_>> = Parser::new_ext(&markdown, Options::all()).collect();
        let [_, Event::Text(_), Event::Code(code), _] = &events[..] else {
            panic!("{events:?}");
        };
        assert_eq!(**code, source.replace("\n\n# b", "…"));
    }
}

#[test]
fn an_item_without_a_comment_gets_a_summary() {
    let item =
        Macro::Documented.expand(Target::Hosted, quote!(kleene; const A: &Dfa = dfa!("a+");));
    assert_eq!(own_documentation(item), "Text that matches ` a+ `");
}

#[test]
fn examples_have_names_and_numbers_and_are_missed_by_one_symbol() {
    let (cells, _) = read(&Subject::text(r"[a-z][a-z0-9+.-]*@[a-z0-9_-]+(:[0-9]+)?"));
    let words = |cell: &str| -> Vec<String> { serde_json::from_str(&format!("[{cell}]")).unwrap() };
    let (accepted, rejected) = (words(&cells[3]), words(&cells[4]));
    let lifelike = regex::Regex::new("^[a-z]{4,}@[a-z]{4,}(:[1-9][0-9]?)?$").unwrap();
    assert!(accepted.len() == 4 && accepted.iter().all(|it| lifelike.is_match(it)), "{accepted:?}");
    let is_near = |miss: &str, word: &str| {
        let same_start = miss.bytes().zip(word.bytes()).take_while(|(a, b)| a == b).count();
        let same_end =
            miss.bytes().rev().zip(word.bytes().rev()).take_while(|(a, b)| a == b).count();
        same_start + same_end + 1 >= miss.len().max(word.len())
    };
    assert_eq!(rejected.len(), 4);
    assert!(rejected.iter().all(|miss| accepted.iter().any(|word| is_near(miss, word))));
}

#[test]
fn every_small_automaton_is_drawn() {
    for_all(150, |choices| {
        let Ok(subject) = Subject::new(&Pattern::text(&patterns::any(choices, true))) else {
            return;
        };
        let labels = read(&subject).1;
        assert!(
            subject.dfa.state_count() > 6 || labels.len() >= subject.dfa.state_count(),
            "{}",
            subject.dfa
        );
    });
}

/// The documentation of the first item, up to the description.
fn own_documentation(expansion: TokenStream) -> String {
    let parser = |input: syn::parse::ParseStream<'_>| {
        let attributes = syn::Attribute::parse_outer(input)?;
        input.parse::<TokenStream>()?;
        Ok(attributes)
    };
    let mut text = String::new();
    for attribute in syn::parse::Parser::parse2(parser, expansion).unwrap() {
        let value = &attribute.meta.require_name_value().unwrap().value;
        text += &syn::parse2::<syn::LitStr>(quote!(#value)).unwrap().value();
        text.push('\n');
    }
    text.split("# Language").next().unwrap().trim_matches('\n').to_string()
}

#[test]
fn comments_lose_their_stars_and_their_shared_indentation() {
    for (comment, expected) in [
        ("///    Prose.\n///    More.", "Prose.\nMore."),
        ("/// Prose.\n///\n///     code();", "Prose.\n\n    code();"),
        ("/**\n    Prose.\n\n        code();\n*/", "Prose.\n\n    code();"),
        ("/**\n     * Prose.\n     *\n     * * item\n     */", "Prose.\n\n* item"),
        ("/**\n  Prose.\n  * item\n*/", "Prose.\n* item"),
    ] {
        let comment: TokenStream = comment.parse().unwrap();
        let newtype = validated(Target::Hosted, quote!("a"), quote!(#comment struct Name(String);));
        let item = Macro::Documented
            .expand(Target::Hosted, quote!(kleene; #comment const A: &Dfa = dfa!("a");));
        assert_eq!(own_documentation(newtype).trim_end(), expected);
        assert_eq!(own_documentation(item).trim_end(), expected);
    }
}
