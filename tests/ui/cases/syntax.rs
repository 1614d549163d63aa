use renamed::{Dfa, dfa};

static UNCLOSED: &Dfa = dfa!("a(b|c");
static RANGE: &Dfa = dfa!("日本語[z-a]");
static LOOK_AHEAD: &Dfa = dfa!("foo(?=bar");
static LOOK_BEHIND: &Dfa = dfa!("(?x)( ?<!a)b");
static BACKREFERENCE: &Dfa = dfa!(r"(a)\1");
static NAMED_BACKREFERENCE: &Dfa = dfa!(r"(?<x>a)\k<x>");
static PROPERTY: &Dfa = dfa!(r"\p{Klingon}");
static NOT_UTF8: &Dfa = dfa!(r"(?-u:\xFF)");
static NOT_UNICODE: &Dfa = dfa!(br"\p{Greek}");
static LONG: &Dfa = dfa!("[a-z]+@[a-z]+[.](com|org|net|edu|gov|mil|int)|[0-9]{3,1}[.][0-9]{1,3}[.][0-9]{1,3}[.][0-9]{1,3}");
static PIECES: &Dfa = dfa!(concat!("[a-z]+", "b)", "c"));
static LINES: &Dfa = dfa!(r"(?x)
    [a-z]+   # a name
    \q       # a typo
");

// No second error follows from the first.
const _: () = assert!(UNCLOSED.is_match_const("ab"));

fn main() {
    let _: bool = dfa!("*").is_match("");

    dfa!(r"\p{N}{1,3}+|a++");
    dfa!("(?:ab)*+");
    dfa!("(?>ab|a)c");
    dfa!("$GPGGA,.*");
    dfa!(r"c\+\+\b");
    dfa!("(?=.*[0-9])[a-z]+");
    dfa!(r"[0-255]\.[0-255]");
    dfa!("[:alpha:]+");
    dfa!(r"a\Z");
    dfa!(r"\0");
    dfa!(r"\ud83d\ude00");
}
