struct Opaque;

#[derive(renamed::Parse)]
#[pattern("(1)(b)?")]
struct NotFromStr(u8, Option<Opaque>);

#[derive(renamed::Parse)]
#[pattern("(a)(b)(c)")]
struct WrongConversions(
    #[pattern(radix = 16)] f32,
    Vec<u8>,
    #[pattern(with = str::parse::<u8>)] bool,
);

struct OnlyMismatch;

impl From<renamed::Mismatch> for OnlyMismatch {
    fn from(_: renamed::Mismatch) -> Self {
        Self
    }
}

#[derive(renamed::Parse)]
#[pattern("(a)([0-9])", error = OnlyMismatch)]
struct LacksFrom(String, u8);

#[renamed::validated("a+")]
struct NotText(u32);

mod sealed {
    #[renamed::validated("a+")]
    pub struct Name(String);
}

fn main() {
    let _ = |name: sealed::Name| name.0;
}
