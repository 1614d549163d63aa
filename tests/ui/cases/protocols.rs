use renamed::{Lex, Parse, Watch, watch};

static NONE: &Watch = watch![];
static EMPTY: &Watch = watch![b"OK", b"[0-9]*"];
static BOUNDARY: &Watch = watch![r"\bOK\b"];
static END: &Watch = watch!["(?m)^OK$"];
static AHEAD: &Watch = watch!["a(?!bc)."];
static INSIDE: &Watch = watch![b"ERROR", br"\+CME ERROR: [0-9]+\r"];
static LATER: &Watch = watch!["[a-z]K", "oK"];
static OPERATOR: &Watch = watch![r"\b[a-z]{3};" - "foo;"];
static MIXED: &Watch = watch!["OK", b"ERROR"];

#[derive(Parse)]
#[pattern(prefix, dfa)]
enum Endless {
    #[pattern("OK")]
    Done,
    #[pattern(r"\+CSQ: ([0-9]+)")]
    Signal(u8),
}

#[derive(Parse)]
#[pattern(r"OK\b", prefix)]
struct Boundary;

#[derive(Parse)]
#[pattern(disjoint)]
enum Overlap<'a> {
    #[pattern("get ([a-z]+)")]
    Get(&'a str),
    #[pattern("([a-z]+) all")]
    All(&'a str),
}

#[derive(Parse)]
#[pattern("a", prefix = true)]
struct Valued;

#[derive(Parse)]
#[pattern("([ab]*)a([ab]{7})[ab]*", backend = match)]
struct TooLarge<'a>(&'a str, &'a str);

#[derive(Lex)]
#[lex(utf8 = false, backend = match)]
enum Bytes {
    #[regex(r"\w+\b")]
    Word,
}

fn main() {
    // The errors above are the only ones.
    let _ = (Endless::parse_prefix("OK"), Endless::DFA, Boundary::parse_prefix("OK"));
}
