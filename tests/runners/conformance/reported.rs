//! Every pattern of a line, and their set, against every haystack of that line, with `regex` as the oracle.

use kleene_compiler::plan::search::SearchOptions;
use kleene_oracle::SetSubject;
use serde_json::Value;

use crate::Fallible;
use crate::tally::{Tally, Verdict, compile, dead_branch, verdict_on};

pub fn run(file: &str, text: &str, tally: &mut Tally) -> Fallible<()> {
    for (number, line) in (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty()) {
        let list = |key: &str| {
            let list = serde_json::from_str(line)
                .and_then(|case: Value| serde_json::from_value::<Vec<String>>(case[key].clone()));
            list.map_err(|error| format!("line {number}, `{key}`: {error}"))
        };
        let haystacks = list("haystacks")?;
        let patterns = list("patterns")?;
        tally.run(&format!("{file}/{number} as a set"), |kind, engine| {
            match SetSubject::new(&patterns, SearchOptions { engine, ..SearchOptions::new(kind) }) {
                Ok(subject) => haystacks.iter().for_each(|each| subject.check(each.as_bytes())),
                Err(error) => return verdict_on(&error, "", engine),
            }
            Verdict::Passed
        });
        for (index, pattern) in (1..).zip(patterns) {
            // With no haystacks, the case is that the pattern compiles.
            tally.run(&format!("{file}/{number}.{index}"), |kind, engine| {
                match compile(&pattern, kind, engine) {
                    Ok(subject) => haystacks.iter().for_each(|each| subject.check(each.as_bytes())),
                    Err(verdict) => return verdict,
                }
                let refusal = dead_branch(&pattern, kind);
                refusal.map_or(Verdict::Passed, |error| verdict_on(&error, &pattern, engine))
            });
        }
    }
    Ok(())
}
