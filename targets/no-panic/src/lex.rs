//! All that `Lex` generates. `bump` is documented to panic.

use core::hint::black_box;

use kleene::lex::{Context, Filter, Lex, Lexer, Source};

use crate::keep;

macro_rules! lexer {
    ($name:ident, $slice:ty, $($setting:tt)*) => {
        #[derive(Lex)]
        #[lex(skip " +", extras = u8, error(usize, |lex| lex.span().end), $($setting)*)]
        enum $name<'s> {
            #[regex("if|in|else|while")]
            Keyword,
            #[regex(r"\p{XID_Start}\p{XID_Continue}*")]
            Name(#[expect(dead_code)] &'s $slice),
            #[regex(r"[0-9]+(\.[0-9]+)?", |lex| lex.slice().len().checked_sub(2))]
            Number(#[expect(dead_code)] usize),
            #[regex(r#"(?m)^"[^"]*"\b"#, |lex| if lex.extras == 0 { Filter::Skip } else { Filter::Emit(()) })]
            Text,
        }
    };
}

lexer!(ByTable, str,);
lexer!(ByCode, str, backend = match);
lexer!(InBytes, [u8], utf8 = false);

#[derive(Lex)]
#[lex(utf8 = false, extras = u8, backend = match)]
enum Ascii {
    #[regex(b"[a-z]+|\xFF")]
    Word,
    #[regex("[0-9]+(?=px)")]
    Pixels,
    #[regex("(?<=#.*)<.*?>")]
    Tag,
}

pub fn probe(text: &str, bytes: &[u8]) {
    methods::<ByTable<'_>>(text);
    methods::<ByCode<'_>>(text);
    methods::<InBytes<'_>>(bytes);
    methods::<Ascii>(bytes);
    keep(ByTable::lexer(text).morph::<ByCode<'_>>().next());
    let at = black_box(0);
    keep((text.read::<u8>(at), text.read::<&[u8; 3]>(at), text.find_boundary(at)));
}

fn methods<'s, Token: Lex<'s, Extras = u8, Source: AsRef<[u8]>>>(source: &'s Token::Source) {
    for lexer in [Token::lexer(source), Lexer::new_partial(source)] {
        let mut tokens = black_box(lexer.with_context(black_box(Context::default()))).spanned();
        keep(tokens.next());
        keep((tokens.slice(), tokens.remainder(), tokens.context(), tokens.clone()));
    }
}
