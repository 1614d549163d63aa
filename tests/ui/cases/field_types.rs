struct Opaque;

#[derive(renamed::Parse)]
#[pattern("(a)(b)?")]
struct NotFromStr(u8, Option<Opaque>);

#[renamed::validated("a+")]
struct NotText(u32);

mod sealed {
    #[renamed::validated("a+")]
    pub struct Name(String);
}

fn main() {
    let _ = |name: sealed::Name| name.0;
}
