use renamed::Parse;

#[derive(Parse)]
#[pattern("(?<year>[0-9]+)")]
struct FieldWithoutGroup {
    year: u16,
    month: u8,
}

#[derive(Parse)]
#[pattern("(?<year>[0-9]+)-(?<month>[0-9]+)")]
struct GroupWithoutField {
    year: u16,
}

#[derive(Parse)]
#[pattern("([0-9]+)")]
struct LongTuple(u8, u16);

#[derive(Parse)]
#[pattern("([0-9]+)(a|b)")]
struct ShortTuple(u8);

#[derive(Parse)]
#[pattern("(?<sign>-)?[0-9]+")]
struct Skipped<'a> {
    sign: &'a str,
}

#[derive(Parse)]
#[pattern("([0-9]+)|none")]
struct Alternative(u8);

#[derive(Parse)]
enum Shadowed {
    #[pattern("[a-z]+")]
    Word,
    #[pattern("if|else")]
    Keyword,
}

#[derive(Parse)]
enum ShadowedByTwo {
    #[pattern(r"\pL")]
    Letter,
    #[pattern("[0-9]")]
    Digit,
    #[pattern("[0-5é]")]
    Some,
    #[pattern(".")]
    Any,
}

#[derive(Parse)]
#[pattern("a^")]
struct Empty;

#[derive(Parse)]
struct Missing;

#[derive(Parse)]
enum MissingOnVariant {
    #[pattern("a")]
    A,
    B,
}

#[derive(Parse)]
#[pattern("a")]
enum OnEnum {
    #[pattern("a")]
    A,
}

#[derive(Parse)]
#[pattern("(a)")]
struct OnField(#[pattern("a")] char);

#[derive(Parse)]
#[pattern("[ab]")]
#[pattern("b")]
struct ShadowedLayout;

#[derive(Parse)]
#[pattern = "a"]
struct NoParentheses;

#[derive(Parse)]
enum Never {}

#[derive(Parse)]
enum Unclosed {
    #[pattern("a")]
    A,
    #[pattern("b(")]
    B,
}

#[derive(Parse)]
#[pattern("\d")]
struct Escape;

#[derive(Parse)]
#[pattern("[a-z]" - "a")]
struct Operator;

#[derive(Parse)]
#[pattern(b"a")]
#[pattern("b")]
struct Mixed;

#[derive(Parse)]
#[pattern("a", verify = true)]
struct Unknown;

#[derive(Parse)]
#[pattern("a{20}", state_limit = 10)]
struct Large;

#[derive(Parse)]
#[pattern("(?:([0-9]+),?)+")]
struct Repeated(u8);

// None of these uses adds an error.
fn main() {
    let _ = (Skipped::parse(""), "".parse::<Shadowed>(), Missing::parse(""));
    let _ = Mixed::parse(b"");
}
