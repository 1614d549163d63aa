//! The methods of `Lexer` and of `Source`.

use kleene::lex::source::Chunk;
use kleene::lex::{Lex, Lexer, Source, Span, SpannedIter};

#[derive(Lex, Clone, Debug, PartialEq)]
#[lex(skip " +", extras = u8)]
enum Outer {
    #[regex("[a-z]+")]
    Word,
    #[token("<")]
    Less,
    #[token("<<=")]
    Shift,
    #[token(";")]
    End,
}

#[derive(Lex, Debug, PartialEq)]
#[lex(extras = u32)]
enum Inner {
    #[regex("[^;]+")]
    Text,
}

#[test]
fn the_span_follows_the_tokens_to_the_end() {
    let mut lexer = Outer::lexer(" ab; ");
    assert_eq!((lexer.span(), lexer.slice(), lexer.remainder()), (0..0, "", " ab; "));
    lexer.next();
    assert_eq!((lexer.span(), lexer.slice(), lexer.remainder()), (1..3, "ab", "; "));
    assert_eq!(lexer.clone().count(), 1);
    assert_eq!((lexer.nth(1), lexer.span(), lexer.next()), (None, 5..5, None));
    assert_eq!(lexer.source(), " ab; ");
    assert_eq!(format!("{lexer:?}"), r#"Lexer { source: " ab; ", extras: 0, .. }"#);
}

#[test]
fn a_spanned_iterator_is_also_its_lexer() {
    let mut tokens: SpannedIter<'_, Outer> = Lexer::with_extras("ab12;", 3).spanned();
    let first: Option<(_, Span)> = tokens.next();
    assert_eq!(first, Some((Ok(Outer::Word), 0..2)));
    tokens.bump(2);
    assert_eq!((tokens.slice(), tokens.extras), ("ab12", 3));
    assert_eq!(tokens.clone().next(), Some((Ok(Outer::End), 4..5)));
}

#[test]
fn morphing_keeps_the_span() {
    let mut outer = Outer::lexer_with_extras("<a <;", 3);
    outer.next();
    assert_eq!(outer.clone().morph_with_extras::<Inner>(9).extras, 9);
    assert_eq!(outer.clone().morph_default_extras::<Inner>().extras, 0);
    let mut inner = outer.morph::<Inner>();
    assert_eq!((inner.span(), inner.extras), (0..1, 3));
    assert_eq!((inner.next(), inner.slice()), (Some(Ok(Inner::Text)), "a <"));
    let mut outer = inner.morph_map_extras::<Outer, _>(|extras| extras as u8 + 1);
    assert_eq!((outer.next(), outer.extras), (Some(Ok(Outer::End)), 4));
}

#[test]
fn a_partial_lexer_stops_before_what_could_change() {
    let partial = |text| {
        let mut lexer = Lexer::<Outer>::new_partial(text);
        let count = lexer.by_ref().count();
        assert!(lexer.span().is_empty());
        (count, lexer.remainder())
    };
    assert_eq!(partial("ab cd"), (1, "cd"));
    assert_eq!(partial("ab  "), (1, "  "));
    assert_eq!(partial("ab;"), (2, ""));
    assert_eq!(partial("<<"), (0, "<<"));
    assert_eq!(partial("<<="), (1, ""));
    assert_eq!(partial("<<;"), (3, ""));
    assert_eq!(partial("?"), (1, ""));
    let morphed = Lexer::<Outer>::partial_with_extras("ab", 1).morph::<Inner>();
    assert_eq!((morphed.extras, morphed.count()), (1, 0));
}

#[test]
fn each_token_of_a_hand_written_lexer_starts_where_the_last_ended() {
    struct Byte;
    impl<'s> Lex<'s> for Byte {
        type Extras = ();
        type Source = str;
        type Error = ();

        fn lex(lexer: &mut Lexer<'s, Self>) -> Option<Result<Self, ()>> {
            lexer.remainder().bytes().next()?;
            lexer.bump(1);
            Some(Ok(Self))
        }
    }
    assert_eq!(Vec::from_iter(Byte::lexer("ab").spanned().map(|it| it.1)), [0..1, 1..2]);
}

#[test]
fn a_direct_call_reads_from_the_start_of_the_span() {
    let mut lexer = Outer::lexer(" ab <;");
    assert_eq!((Outer::lex(&mut lexer), lexer.span()), (Some(Ok(Outer::Word)), 1..3));
    assert_eq!((Outer::lex(&mut lexer), lexer.span()), (Some(Ok(Outer::Word)), 1..3));
    let mut inner = lexer.morph::<Inner>();
    assert_eq!((Inner::lex(&mut inner), inner.span()), (Some(Ok(Inner::Text)), 1..5));
}

#[test]
fn bump_panics_past_the_end_and_inside_a_character() {
    let bump = |len| std::panic::catch_unwind(|| Outer::lexer("aé").bump(len)).is_ok();
    assert_eq!([0, 1, 2, 3, 4, usize::MAX].map(bump), [true, true, false, true, false, false]);
}

#[test]
fn a_source_is_read_within_its_bounds() {
    let text = String::from("aéb");
    assert_eq!((Source::len(&text), text.read::<u8>(3), text.read::<u8>(4)), (4, Some(b'b'), None));
    assert_eq!(text.read(1), Some(b"\xC3\xA9b"));
    assert_eq!(text.read::<&[u8; 2]>(usize::MAX), None);
    assert_eq!((text.slice(1..3), text.slice(1..2)), (Some("é"), None));
    assert_eq!([1, 2, 4].map(|at| text.find_boundary(at)), [1, 3, 4]);
    assert_eq!([2, 4, 5].map(|at| text.is_boundary(at)), [false, true, false]);
    let bytes = text.as_bytes();
    assert_eq!((bytes.find_boundary(2), bytes.is_boundary(2)), (2, true));
    assert_eq!(<&[u8; 3]>::SIZE, 3);
}
