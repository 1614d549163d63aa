use renamed::Parse;

#[derive(Parse)]
#[pattern("(.*)")]
struct Unknown(#[pattern(base = 16)] u8);

#[derive(Parse)]
#[pattern("(.*)")]
struct NoValue(#[pattern(radix)] u8);

#[derive(Parse)]
#[pattern("(.*)")]
struct NoParentheses(#[pattern] u8);

#[derive(Parse)]
#[pattern("(.*)")]
struct HighRadix(#[pattern(radix = 37)] u8);

#[derive(Parse)]
#[pattern("(.*)")]
struct Twice(
    #[pattern(radix = 2)]
    #[pattern(radix = 8)]
    u8,
);

#[derive(Parse)]
#[pattern("(.*)")]
struct Both(#[pattern(radix = 2, with = str::parse)] u8);

#[derive(Parse)]
#[pattern("(.*)")]
struct QuotedFunction(#[pattern(with = "str::parse")] u8);

#[derive(Parse)]
#[pattern("(.*)")]
struct EmptySeparator(#[pattern(split = "")] Vec<u8>);

#[derive(Parse)]
#[pattern("(.*)")]
struct ByteSeparator(#[pattern(split = b"\xA9")] Vec<u8>);

#[derive(Parse)]
#[pattern("(.*)")]
struct NotAList(#[pattern(split = ",")] u8);

#[derive(Parse)]
#[pattern("(.*)", error = "MyError")]
struct QuotedError(u8);

#[derive(Parse)]
#[pattern("a", error = Box<dyn std::error::Error>)]
#[pattern("b", error = renamed::Mismatch)]
struct TwoErrors;

#[derive(Parse)]
#[pattern("(?<year>[0-9]{4})-(?<month>[0-9]{2})")]
#[pattern("(?<year>[0-9]{4})")]
struct ShortLayout {
    year: u16,
    month: u8,
}

#[derive(Parse)]
#[pattern("(?<year>[0-9]{4})-..|../(?<year>[0-9]{4})")]
struct JoinedLayouts {
    year: u16,
}

#[derive(Parse)]
#[pattern(br"(\xAA", error = renamed::Mismatch)]
struct Unclosed<'a>(&'a [u8]);

// None of these uses adds an error.
fn main() {
    let _ = (HighRadix::parse(""), "".parse::<NotAList>());
    let _: Result<Unclosed<'_>, renamed::Mismatch> = Unclosed::parse(b"");
}
