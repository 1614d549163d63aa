//! Speed against length, from one byte to a megabyte.
//!
//! The inputs of a pattern are slices of one long document that match by themselves. At each point
//! their lengths vary by a quarter either way, so that no branch on the length is learnt.

use std::path::Path;
use std::time::Duration;

use kleene::dfa;
use kleene_bench::{Options, Rng, Table, race, times};

use crate::engines::whole_regex;
use crate::fields::in_one_buffer;
use crate::plot::{self, Curve, Point};
use crate::rows::{Counter, IS_MATCH, REGEX, counter};

/// The lengths are the powers of two up to this one.
const LONGEST: usize = 1 << 20;
/// A point has about this many bytes of input, in at most so many pieces.
const BYTES: usize = 1 << 20;
const MAX_INPUTS: usize = 10_000;
const BUDGET: Duration = Duration::from_millis(40);

const LOWER_OR_DIGIT: &[u8] = b"abcdefghijklmnopqrstuvwxyz0123456789";

struct Subject {
    name: &'static str,
    pattern: &'static str,
    /// Makes the next piece of the document.
    piece: fn(&mut Rng) -> String,
    ours: Counter,
}

macro_rules! subject {
    ($name:literal, $pattern:tt, $piece:expr) => {{
        let ours = counter(IS_MATCH, |text| dfa!($pattern).is_match(text));
        Subject { name: $name, pattern: $pattern, piece: $piece, ours }
    }};
}

fn subjects() -> [Subject; 4] {
    [
        subject!("slug", "[a-z0-9]+(-[a-z0-9]+)*", |rng| rng.word(LOWER_OR_DIGIT, 2..=9) + "-"),
        subject!("labels", r"[a-z0-9]{1,63}(\.[a-z0-9]{1,63})*", |rng| {
            rng.word(LOWER_OR_DIGIT, 2..=14) + "."
        }),
        subject!("quoted fields", r#"("([^"]|"")*"|[^",]*)(,("([^"]|"")*"|[^",]*))*"#, |rng| {
            let [first, second] = [(); 2].map(|()| rng.word(LOWER_OR_DIGIT, 2..=9));
            if rng.one_in(3) { format!("\"{first}, {second}\",") } else { first + "," }
        }),
        subject!("Russian words", r"\w+( \w+)*", |rng| {
            let letters = if rng.one_in(20) { '0'..='9' } else { 'а'..='я' };
            rng.word_in(letters, 1..=10) + " "
        }),
    ]
}

pub fn report(options: &Options) {
    let selected = subjects().into_iter().filter(|it| options.selects("lengths", it.name));
    let curves: Vec<Curve> = selected.map(measure).collect();
    let Some(first) = curves.first() else { return };

    println!("\n## Speed against length, as a multiple of that of `regex`\n");
    let mut table = Table::new(["Bytes"].into_iter().chain(curves.iter().map(|curve| curve.name)));
    for (index, point) in first.points.iter().enumerate() {
        let ratios = curves.iter().map(|curve| times(curve.points[index].ratio()));
        table.push([point.len.to_string()].into_iter().chain(ratios));
    }
    println!("{table}");

    if options.has_flag("--plot") {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/lengths.svg");
        std::fs::write(path, plot::draw(&curves)).expect("the docs are writable");
    }
}

fn measure(Subject { name, pattern, piece, ours }: Subject) -> Curve {
    let rng = &mut Rng::for_row(name);
    let mut document = String::new();
    while document.len() < 2 * LONGEST {
        document += &piece(rng);
    }
    let oracle = whole_regex(pattern);
    let peer = oracle.clone();
    let contenders = [ours, counter(REGEX, move |text| peer.is_match(text))];

    let point = |len: usize| {
        let slices = std::iter::repeat_with(|| {
            let len = rng.number(len - len / 4..=len + len / 4);
            document[..].get(rng.number(0..=document.len() - len)..)?.get(..len)
        });
        let matching = slices.flatten().filter(|slice| oracle.is_match(slice));
        let inputs: Vec<String> =
            matching.take(MAX_INPUTS.min(BYTES / len)).map(String::from).collect();
        let inputs = in_one_buffer(&inputs);
        assert_eq!(contenders[0].run(&inputs), inputs.len(), "{name} on about {len} bytes");

        let bytes: usize = inputs.iter().map(|input| input.len()).sum();
        let best = race(&contenders, &inputs, BUDGET);
        let speed = |name| bytes as f64 / 1e9 / best.seconds(name).expect("it raced");
        Point { len, ours: speed(IS_MATCH), regex: speed(REGEX) }
    };
    let points = (0..=LONGEST.ilog2()).map(|power| 1 << power).map(point).collect();
    Curve { name, points }
}
