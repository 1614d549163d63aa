//! The cliffs that have been found: patterns that need the floor, and iterations that could be
//! quadratic.

use std::time::Duration;

use kleene_bench::{Contender, Rng, Table, figure, race, times};
use kleene_compiler::Target;

use crate::patterns::Patterns;
use crate::subjects::{self, Subject};
use crate::texts::Texts;

const BUDGET: Duration = Duration::from_millis(100);
const SHORT_LEN: usize = 20_000;

pub fn report(texts: &Texts, patterns: &Patterns) {
    floor(texts, patterns);
    growth(texts.english());
}

fn floor(texts: &Texts, patterns: &Patterns) {
    let rng = &mut Rng::for_row("floor");
    let names = "www.some-domain-name.org\n".repeat(500);
    let host_name = r"^(?=.{1,253}$)(?:[a-z-]{1,63}\.)+[a-z]{2,63}$";
    let other_host_name = r"^(?=.{1,255}$)(.{1,63}\.){1,127}[a-z]+$";
    let mut word = |index: usize| {
        let word = rng.word(b"etaoinshrdlucm", 4..=9);
        match index % 40 {
            0 => format!(r"(?<!no ){word}"),
            20 => format!(r"{word}(?!\s+of)"),
            _ => word,
        }
    };
    let words = (0..200).map(&mut word).collect::<Vec<_>>().join("|");
    let url = patterns.real_with("{1,256}");
    let url_or_other = format!(r"{url}|\w+@\w+\.[a-z]{{2,6}}");
    let [.., (_, cut_urls)] = &texts.for_pattern(url, rng)[..] else {
        unreachable!("there are texts")
    };
    let counted =
        format!("[A-Za-z]{{5,40}}(?:{})", rng.joined("|", 30..=30, |rng| patterns.word(rng)));
    let rows = [
        ("a host name", Subject::with_look_around(host_name), "is_match on lines", &names[..]),
        (
            "a host name of up to 127 labels",
            Subject::with_look_around(other_host_name),
            "is_match on lines",
            &names,
        ),
        (
            "200 words, ten with look-around",
            Subject::with_look_around(&words),
            "is_match on lines",
            texts.english(),
        ),
        ("a URL, on words cut short", Subject::plain(url), "find_iter", cut_urls),
        ("the same in an alternation", Subject::plain(&url_or_other), "find_iter", cut_urls),
        (
            "a count before words, on a genome",
            Subject::plain(&counted),
            "find_iter",
            texts.genome(),
        ),
    ];
    let mut table = Table::new(["Row", "engine", "MB/s", "vs peer"]);
    for (name, subject, work, text) in rows {
        let subject = subject.unwrap_or_else(|| panic!("{name} is refused"));
        let pair = &subject.works.iter().find(|it| it.name == work).expect("it has this work").pair;
        assert_eq!(pair[0].run(text), pair[1].run(text), "{name}");
        let best = race(pair, text, BUDGET);
        let [ours, peer] = pair.each_ref().map(|each| best.seconds(each.name()).expect("it raced"));
        table.push([
            name.into(),
            subject.engine.clone(),
            figure(text.len() as f64 / ours / 1e6),
            times(peer / ours),
        ]);
    }
    println!("\n## The floor, against `regex` or `fancy-regex`\n\n{table}");
}

fn growth(english: &str) {
    let set = |patterns: &[&str], target| {
        let patterns: Vec<String> = patterns.iter().map(|&it| it.into()).collect();
        let (set, _) = subjects::set(&patterns, target).expect("it compiles");
        Contender::new("kleene", move |text: &str| set.find_iter(text).count())
    };
    let regex = |pattern| subjects::regex(pattern).expect("it compiles");
    let (outside_tags, outside_quotes) =
        (regex(r"(?<!<[^>]*)(\w+) (\w+)"), regex(r#",(?![^"]*"\B)"#));
    let rules = ["error: invalid command", ": [^|]+[0-9]", "key.{0,40}=.{32}"];
    let log = "12:00:07 error: invalid command 7 from key=1\n";
    let plain: String = english.chars().filter(|c| c.is_ascii() && !"\"<>".contains(*c)).collect();
    let rows = [
        ("three rules, on a log", set(&rules, Target::Hosted), log),
        ("a set with a look-behind", set(&[r"\bthe\b", r"(?<=id=\s*)\w+"], Target::Hosted), &plain),
        ("the three rules, compact", set(&rules, Target::BareMetal), log),
        (
            "groups after a look-behind",
            Contender::new("kleene", |text: &str| outside_tags.captures_iter(text).count()),
            &plain,
        ),
        (
            "replacing those",
            Contender::new("kleene", |text: &str| outside_tags.replace_all(text, "$2 $1").len()),
            &plain,
        ),
        (
            "a look-ahead to the end",
            Contender::new("kleene", |text: &str| outside_quotes.find_iter(text).count()),
            &plain,
        ),
    ];
    let mut table = Table::new(["Row", "ms for 20 KB", "for 200 KB", "growth"]);
    for (name, contender, piece) in rows {
        let [short, long] = [SHORT_LEN, 10 * SHORT_LEN].map(|len| {
            let text: String = piece.chars().cycle().take(len).collect();
            race(std::slice::from_ref(&contender), &text, BUDGET)
                .seconds("kleene")
                .expect("it raced")
        });
        table.push([name.into(), figure(short * 1e3), figure(long * 1e3), times(long / short)]);
    }
    println!("\n## Iteration\n\n{table}");
}
