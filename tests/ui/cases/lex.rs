use renamed::lex::Lex;

macro_rules! enums {
    ($($(#[$attribute:meta])* $name:ident $(<$($lifetime:lifetime),*>)? { $($variants:tt)* })*) => {$(
        #[derive(Lex)]
        $(#[$attribute])*
        enum $name $(<$($lifetime),*>)? { $($variants)* }
    )*};
}

enums! {
    Tie { #[regex("[a-z]+x")] A, #[regex("b[a-z]+")] B }
    Empty { #[regex("[0-9]*")] A }
    InvalidUtf8 { #[token(b"\xFF")] A }
    Syntax { #[regex("[a-z]+(x", ignore(case))] A }
    #[lex(subpattern digit = "[0-9")]
    InSubpattern { #[regex("(?&digit)+")] A }
    #[lex(subpattern digit = "[0-9]")]
    UnknownSubpattern { #[regex("(?&digits)+")] A }
    #[lex(utf8 = false)]
    BoundaryAmongBytes { #[regex(r"a\b")] A, #[token(b"\xFF")] B }
    #[lex(state_limit = 10)]
    TooLarge { #[regex("[01]*1[01]{5}")] A }

    NoLiteral { #[token(A)] A }
    NoArguments { #[token] A }
    UnknownArgument { #[token("a", prio = 3)] A }
    NegativePriority { #[token("a", priority = -1)] A }
    OldFlag { #[token("a", ignore(ascii_case))] A }
    TwoCallbacks { #[token("a", |_| (), callback = |_| ())] A }
    TwoTokens { #[token("a", "b")] A }
    TwoFields { #[token("a")] A(u8, u8) }
    Misplaced { #[lex(skip " ")] A }

    #[lex(skip = " ", extras = u8)]
    SkipAssigned { #[token("a", |lex| lex.extras += 1)] A }
    #[lex(source = [u8])]
    OldSource {}
    #[lex(extra = u8)]
    UnknownSetting {}
    #[lex(error = u8, error = u8)]
    Twice {}
    #[lex(type T = u8)]
    UnknownType {}
    TwoLifetimes<'a, 'b> { A(&'a str, &'b str) }
    #[lex(lifetime = 's)]
    UnknownLifetime<'a> { A(&'a str) }
    #[lex(work_limit = 1_000_000)]
    CostlyLookAround { #[regex("a(?!bc)")] A, #[regex("(?<=a.{30})b")] B }
    Ties { #[token("a")] A, #[regex("[ab]")] B, #[regex("[bc]")] C, #[regex("c+")] D }
    NeverWins { #[regex("[a-z]+", priority = 9)] Name, #[token("if")] If }
    #[lex(subpattern pair = "a b")]
    DoubtfulSpace { #[regex("(?x) (?&pair)+")] A }
    ErrorVariant { #[error] Error }
}

#[derive(Lex)]
struct NoEnum;

#[derive(Lex)]
enum WrongTypes {
    #[token("a", |_| "text")]
    Callback(u8),
    #[token("b")]
    Slice(u8),
}

// The trait is implemented all the same, so these give no further errors.
fn main() {
    Tie::lexer("").next();
    SkipAssigned::lexer_with_extras("", 1_u8).next();
    TwoLifetimes::lexer("").next();
}
