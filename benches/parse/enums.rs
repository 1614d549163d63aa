//! The enums, beside `regex` tried pattern by pattern. `ere` has no `\d`, `\w` or `\S`.

use kleene::Parse;
use regex::Regex;

use crate::contenders::{KLEENE, Parser, REGEX, contender};

fn anchored<const N: usize>(patterns: [&str; N]) -> [Regex; N] {
    patterns.map(|pattern| Regex::new(&format!("^{pattern}$")).unwrap())
}

#[derive(Parse, Debug, PartialEq)]
enum Command<'a> {
    #[pattern(r"GET (\S+)")]
    Get(&'a str),
    #[pattern(r"SET (\w+) (\S+)")]
    Set(&'a str, &'a str),
    #[pattern(r"ADD (\w+) (\d+)")]
    Add(&'a str, u32),
}

pub fn command(lines: &[String]) -> Vec<Parser> {
    fn by_regex<'a>([get, set, add]: &[Regex; 3], line: &'a str) -> Option<Command<'a>> {
        if let Some(groups) = get.captures(line) {
            return Some(Command::Get(groups.get(1)?.as_str()));
        }
        if let Some(groups) = set.captures(line) {
            return Some(Command::Set(groups.get(1)?.as_str(), groups.get(2)?.as_str()));
        }
        let groups = add.captures(line)?;
        Some(Command::Add(groups.get(1)?.as_str(), groups[2].parse().ok()?))
    }
    let regexes = anchored([r"GET (\S+)", r"SET (\w+) (\S+)", r"ADD (\w+) (\d+)"]);
    vec![
        contender!(KLEENE, lines, Command, |line| Command::parse(line).ok()),
        contender!(REGEX, lines, Command, |line| by_regex(&regexes, line)),
    ]
}

/// Its variants start alike, so that no one of them can be picked by the first byte.
#[derive(Parse, Debug, PartialEq)]
enum Event<'a> {
    #[pattern(r"(\d+) (?:login|logout) (\w+) from (\S+)")]
    Session(u64, &'a str, &'a str),
    #[pattern(r"(\d+) fetch (\S+) (\d+)")]
    Fetch(u64, &'a str, u16),
    #[pattern(r"(\d+) (\w+)=(\S+)")]
    Setting(u64, &'a str, &'a str),
}

pub fn event(lines: &[String]) -> Vec<Parser> {
    fn by_regex<'a>([session, fetch, setting]: &[Regex; 3], line: &'a str) -> Option<Event<'a>> {
        if let Some(groups) = session.captures(line) {
            let (_, [time, user, host]) = groups.extract();
            return Some(Event::Session(time.parse().ok()?, user, host));
        }
        if let Some(groups) = fetch.captures(line) {
            let (_, [time, path, status]) = groups.extract();
            return Some(Event::Fetch(time.parse().ok()?, path, status.parse().ok()?));
        }
        let (_, [time, key, value]) = setting.captures(line)?.extract();
        Some(Event::Setting(time.parse().ok()?, key, value))
    }
    let regexes = anchored([
        r"(\d+) (?:login|logout) (\w+) from (\S+)",
        r"(\d+) fetch (\S+) (\d+)",
        r"(\d+) (\w+)=(\S+)",
    ]);
    vec![
        contender!(KLEENE, lines, Event, |line| Event::parse(line).ok()),
        contender!(REGEX, lines, Event, |line| by_regex(&regexes, line)),
    ]
}
