use renamed::validated;

#[validated("a+")]
struct Named {
    text: String,
}

#[validated("a+")]
struct Two(String, String);

#[validated("a+")]
fn function() {}

#[validated("a+")]
struct Public(pub String);

#[validated("a+")]
struct Restricted(pub(crate) String);

#[validated("a+")]
#[derive(Clone, Default)]
struct Defaulted(String);

#[validated("a+", serde)]
#[derive(serde::Deserialize)]
struct Deserialized(String);

macro_rules! forward {
    ($derive:path) => {
        #[validated("a+")]
        #[derive($derive)]
        struct Forwarded(String);
    };
}
forward!(core::default::Default);

#[validated(b"a+")]
struct Bytes(String);

#[validated("a(")]
struct Unclosed<'a>(&'a str);

#[validated("\d")]
struct Escape(String);

#[validated]
struct Bare(String);

#[validated("a+", serde, engine = dfa)]
struct Unknown(String);

#[validated("a+", serde = true)]
struct Valued(String);

#[validated("a+", crate = 1)]
struct Rootless(String);

#[validated("a+")]
struct Disabled(#[cfg(any())] String);

#[validated("a+")]
struct EitherPublic(#[cfg(all())] pub String, #[cfg(any())] pub Box<str>);

#[validated("a+", display)]
struct Unsaid(String);

#[validated(r"(?&w)a(?&w)b(?&w)c(?&w)d", w = r"\w0\w1\w2\w3\w4\w5\w6\w7", schemars)]
struct NoSchema(String);

#[validated("a+" - "a*", arbitrary)]
struct NoValue(String);

#[validated("a+", arbitrary)]
struct NoOwner<'a>(&'a str);

// None of these uses adds an error.
const UNCLOSED: Unclosed<'_> = Unclosed::from_static("a");

fn main() {
    let _ = (Public::new(String::new()), "a".parse::<Bare>(), UNCLOSED.as_str());
    let _ = schemars::schema_for!(NoSchema);
    let _ = arbitrary::Unstructured::new(&[]).arbitrary::<(NoValue, NoOwner<'_>)>();
    let _ = serde_json::from_str::<Unknown>("");
}
