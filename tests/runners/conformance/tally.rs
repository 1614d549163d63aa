//! Runs a check in every configuration, and keeps the score.

use std::collections::BTreeMap;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};

use kleene_compiler::HaystackKind;
use kleene_compiler::{Error, Limits, Pattern, Scope, check_assertions};
use kleene_oracle::SearchSubject;
use kleene_search::Engine;

use crate::mistake::mistake;

/// `None` is the macro's own choice, which may be one engine to search and another for groups.
const ENGINES: [Option<Engine>; 3] = [None, Some(Engine::Dfa), Some(Engine::Nfa)];

pub enum Verdict {
    Passed,
    Failed(String),
    Skipped(&'static str),
    /// The macros take the pattern for a mistake, for this reason.
    Refused(&'static str),
}

#[derive(Default)]
pub struct Tally {
    passed: usize,
    failed: usize,
    skipped: CasesByReason,
    refused: CasesByReason,
}

/// For each reason, the cases, and how many configurations of each.
#[derive(Default)]
struct CasesByReason(BTreeMap<&'static str, BTreeMap<String, usize>>);

impl CasesByReason {
    fn add(&mut self, reason: &'static str, name: &str) {
        *self.0.entry(reason).or_default().entry(name.into()).or_default() += 1;
    }

    /// Lists the cases, and returns their number.
    fn list(&self, outcome: &str, f: &mut fmt::Formatter<'_>) -> Result<usize, fmt::Error> {
        let mut total = 0;
        for (why, cases) in &self.0 {
            let count: usize = cases.values().sum();
            let names: Vec<_> = cases.keys().map(String::as_str).collect();
            writeln!(f, "{count} {outcome}, as {why}:\n    {}", names.join(" "))?;
            total += count;
        }
        Ok(total)
    }
}

impl Tally {
    /// A panic in `check` is a failure of that one case.
    pub fn run(&mut self, name: &str, check: impl Fn(HaystackKind, Option<Engine>) -> Verdict) {
        for kind in [HaystackKind::Text, HaystackKind::Bytes] {
            for engine in ENGINES {
                let verdict = catch_unwind(AssertUnwindSafe(|| check(kind, engine)));
                match verdict.unwrap_or_else(|_| Verdict::Failed("see the panic above".into())) {
                    Verdict::Passed => self.passed += 1,
                    Verdict::Failed(how) => {
                        println!("FAILED {name} ({kind:?}, engine {engine:?}): {how}");
                        self.failed += 1;
                    }
                    Verdict::Skipped(why) => self.skipped.add(why, name),
                    Verdict::Refused(why) => self.refused.add(why, name),
                }
            }
        }
    }

    /// Finding nothing to check is not success.
    pub fn is_success(&self) -> bool {
        self.failed == 0 && self.passed > 0
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let skipped = self.skipped.list("skipped", f)?;
        let refused = self.refused.list("refused", f)?;
        let Self { passed, failed, .. } = self;
        write!(f, "{passed} passed, {failed} failed, {skipped} skipped, {refused} refused")
    }
}

/// The compiled pattern, or the verdict on a pattern that should have compiled.
pub fn compile(
    pattern: &str,
    kind: HaystackKind,
    engine: Option<Engine>,
) -> Result<SearchSubject, Verdict> {
    SearchSubject::new(pattern, kind, engine).map_err(|error| verdict_on(&error, pattern, engine))
}

/// The error that the macros give for an assertion of `pattern`, if any. The compiler takes such a
/// pattern, so its answers are checked all the same.
pub fn dead_branch(pattern: &str, kind: HaystackKind) -> Option<Error> {
    check_assertions(&Pattern::text(pattern).into(), Scope::Within(kind), Limits::default()).err()
}

/// The verdict on a refusal of `pattern`.
pub fn verdict_on(error: &Error, pattern: &str, engine: Option<Engine>) -> Verdict {
    if error.limit.is_some() && engine == Some(Engine::Dfa) {
        Verdict::Skipped("`engine = dfa` rightly refuses a DFA that passes the limits")
    } else if let Some(reason) = mistake(error) {
        Verdict::Refused(reason)
    } else {
        Verdict::Failed(error.render(pattern))
    }
}
