//! Grammars: URIs by RFC 3986's ABNF, validated beside `regex` and split beside two parsers of URIs.
//! And a host name, with and without `len`.

mod uris;

use std::hint::black_box;
use std::time::Duration;

use kleene::{Dfa, Parse};
use kleene_bench::{Contender, Options, Ratios, Rng, Table, figure, race, times};
use regex::Regex;

const COUNT: usize = 2000;
const BUDGET: Duration = Duration::from_millis(400);
const KLEENE: &str = "Kleene";

static URI: &Dfa = kleene::dfa!(
    "(?&URI)",
    grammar = "../examples/grammars/uri.abnf",
    grammar = "../examples/grammars/ip.abnf"
);

#[derive(Parse)]
#[pattern(
    "(?&URI)",
    grammar = "../examples/grammars/uri.abnf",
    grammar = "../examples/grammars/ip.abnf"
)]
struct Uri<'a> {
    scheme: &'a str,
    userinfo: Option<&'a str>,
    host: Option<&'a str>,
    port: Option<&'a str>,
    path_abempty: Option<&'a str>,
    query: Option<&'a str>,
    fragment: Option<&'a str>,
}

#[kleene::validated(r"(?&label)(\.(?&label))*", label = "[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?")]
struct Host<'a>(&'a str);

#[kleene::validated(r"(?&label)(\.(?&label))*", label = "[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?", len = 1..=253)]
struct BoundedHost<'a>(&'a str);

type Racer = Contender<[String]>;

fn racer(name: &'static str, work: impl Fn(&str) -> usize + 'static) -> Racer {
    Contender::new(name, move |inputs: &[String]| inputs.iter().map(|it| work(black_box(it))).sum())
}

/// A number that depends on the length of each part.
fn digest(scheme: &str, parts: [Option<&str>; 6]) -> usize {
    parts.into_iter().fold(scheme.len(), |sum, part| sum * 31 + part.map_or(0, |it| it.len() + 1))
}

fn validators() -> Vec<Racer> {
    let regex = Regex::new(&uris::pattern()).unwrap();
    vec![
        racer(KLEENE, |text| URI.is_match(text).into()),
        racer("regex", move |text| regex.is_match(text).into()),
    ]
}

fn splitters() -> Vec<Racer> {
    let ours = |text: &str| {
        let Ok(uri) = Uri::parse(text) else { return 0 };
        digest(
            uri.scheme,
            [uri.userinfo, uri.host, uri.port, uri.path_abempty, uri.query, uri.fragment],
        )
    };
    let fluent = |text: &str| {
        let Ok(uri) = fluent_uri::Uri::parse(text) else { return 0 };
        let authority = uri.authority();
        let parts = [
            authority.and_then(|it| it.userinfo()).map(|it| it.as_str()),
            authority.map(|it| it.host()),
            authority.and_then(|it| it.port()).map(|it| it.as_str()),
            authority.map(|_| uri.path().as_str()),
            uri.query().map(|it| it.as_str()),
            uri.fragment().map(|it| it.as_str()),
        ];
        digest(uri.scheme().as_str(), parts)
    };
    let iri = |text: &str| {
        let Ok(uri) = iri_string::types::UriStr::new(text) else { return 0 };
        let authority = uri.authority_components();
        let parts = [
            authority.and_then(|it| it.userinfo()),
            authority.map(|it| it.host()),
            authority.and_then(|it| it.port()),
            authority.map(|_| uri.path_str()),
            uri.query_str(),
            uri.fragment_str(),
        ];
        digest(uri.scheme_str(), parts)
    };
    vec![racer(KLEENE, ours), racer("fluent-uri", fluent), racer("iri-string", iri)]
}

/// Prints nanoseconds an input for each contender, and the ratio of the quickest peer to the first.
fn report(title: &str, contenders: &[Racer], rows: &[(&'static str, Vec<String>)]) {
    let names = || contenders.iter().map(Contender::name);
    let mut table = Table::new(["Row", "Bytes"].into_iter().chain(names()).chain(["Ratio"]));
    let mut ratios = Ratios::default();
    for (row, inputs) in rows {
        for peer in contenders {
            assert_eq!(peer.run(inputs), contenders[0].run(inputs), "{row}: {}", peer.name());
        }
        let best = race(contenders, inputs, BUDGET);
        let nanoseconds: Vec<f64> = names()
            .map(|name| best.seconds(name).expect("it raced") * 1e9 / inputs.len() as f64)
            .collect();
        let ratio = nanoseconds[1..].iter().copied().fold(f64::INFINITY, f64::min) / nanoseconds[0];
        ratios.push(row, ratio);
        let bytes = inputs.iter().map(String::len).sum::<usize>() / inputs.len();
        let cells = [row.to_string(), bytes.to_string()]
            .into_iter()
            .chain(nanoseconds.into_iter().map(figure));
        table.push(cells.chain([times(ratio)]));
    }
    println!("\n## {title}: ns\n\n{table}\n- {}", ratios.summary());
}

fn main() {
    let Some(_options) = Options::from_args() else { return };
    let inputs = |name, make: fn(&mut Rng) -> String| {
        let mut rng = Rng::for_row(name);
        (name, (0..COUNT).map(|_| make(&mut rng)).collect())
    };
    let rows = uris::KINDS.map(|(name, make)| inputs(name, make));
    report("Validating a URI", &validators(), &rows);
    report("Splitting a URI", &splitters(), &rows);
    let hosts = [
        racer("len = 1..=253", |text| BoundedHost::new(text).map_or(0, |it| it.as_str().len())),
        racer("no bound", |text| Host::new(text).map_or(0, |it| it.as_str().len())),
    ];
    report("A host name", &hosts, &[inputs("host names", uris::host)]);
    println!("- Its tables have {} bytes", BoundedHost::DFA.table_size());
}
