use renamed::{Parse, dfa, regex, validated};

fn main() {
    dfa!("(?&a)", grammar = "absent.abnf");
    dfa!("a", grammar);
    dfa!("(?&n)", n = 9..=1);
    dfa!("(?&n)", n = 1..);
    dfa!("(?&n)", n = 01..=12);
    dfa!("(?&n)", n = 0..=u8::MAX);
    dfa!("(?&a)", a = "x" | "y(?&a)");
    dfa!("(?i)(?&user)", user = "[a-z]+" - "root");
    dfa!("a", user = "[a-z]+" - "root");
    regex!("(?&user)@", user = "[a-z]+" - "root");
    dfa!("[a-z]+", accepts = ["ab", "a-b"]);
    dfa!("[a-z]{3}", accepts = ["ab"]);
    dfa!("[a-z]+", rejects = ["ab"]);
    dfa!("[a-z]+", accepts = "ab");
    dfa!("[a-z]+", len = 1..=3);
}

#[validated("[a-z]+", len = 3..3)]
struct Empty(String);

#[validated("[a-z]{5}", len = ..=4)]
struct NeverShortEnough(String);

#[validated("[a-z]+", len = ..=4, accepts = ["hello"])]
struct LongExample(String);

#[validated("[a-z]*", len = 1..)]
#[derive(Default)]
struct NoDefault(String);

#[validated("[a-z]+", traits(DerefMut))]
struct Mutable(String);

#[derive(Parse)]
#[pattern("(?&n),(?&n)", n = 0..=9)]
struct Twice {
    n: u8,
}

#[derive(Parse)]
#[pattern("(?&n)!|x", n = 0..=9)]
struct MayBeAbsent {
    n: u8,
}

#[derive(Parse)]
enum WrongVariant {
    #[pattern("on", accepts = ["off"])]
    On,
    #[pattern("off")]
    Off,
}

#[validated("(?&a)b", a = "x" - "x")]
struct EmptyFragment(String);

#[validated("(ab)*", len = 3)]
struct NeverOdd(String);

#[derive(Parse)]
#[pattern("a(?&n)", n = 0..=9, positive = "(?&n)" - "0")]
#[pattern("b(?&positive)")]
struct UnderOperators {
    n: Option<u8>,
}
