//! Timing the scratch crates, in interleaved rounds of which the best counts.

use std::io;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::scratch::{Crate, Workspace};
use crate::{caps, sources};

const ROUNDS: usize = 7;

/// A job sits out the remaining rounds once they have cost it this many seconds, as the noise is
/// small beside a slow job's time.
const BUDGET: f64 = 1.5;

#[derive(Clone, Copy)]
pub enum Outcome {
    /// In seconds.
    Took(f64),
    TimedOut,
    Refused,
}

/// The seconds that `cargo check` takes on an empty crate with each dependency.
pub struct Empty {
    pub kleene: f64,
    pub logos: f64,
}

/// The raw times of one pattern, in seconds.
pub struct Costs {
    pub kleene: f64,
    pub kleene_copies: f64,
    pub logos: Outcome,
    pub dense: Outcome,
    pub dense_bytes: Option<usize>,
    pub minimized: Option<Outcome>,
}

pub fn measure(patterns: &[&str], minimize: bool) -> (Empty, Vec<Costs>) {
    let workspace = Workspace::new();
    let check = |name: &str, dependency, text: &str| {
        Check::new(workspace.add(&format!("{dependency}-{name}"), dependency, "lib.rs", text))
    };
    let mut empty = ["kleene", "logos"].map(|dependency| check("empty", dependency, ""));
    let row = |(index, pattern): (usize, &&str)| {
        [
            check(&format!("one-{index}"), "kleene", &sources::kleene(pattern)),
            check(&format!("copies-{index}"), "kleene", &sources::kleene_copies(pattern)),
            check(&format!("one-{index}"), "logos", &sources::logos(pattern)),
        ]
    };
    let mut rows: Vec<_> = patterns.iter().enumerate().map(row).collect();
    let dense = workspace.add("dense", "regex-automata", "main.rs", sources::DENSE);

    // Dependencies first: a failure here is the set-up's, and must not pass for a peer's refusal.
    let dependencies =
        [("build", &dense), ("check", &empty[0].member), ("check", &empty[1].member)];
    for (subcommand, member) in dependencies {
        let output = workspace.cargo(subcommand, member);
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }
    for round in 0..=ROUNDS {
        for check in empty.iter_mut().chain(rows.iter_mut().flatten()) {
            // The first round fills the incremental cache, which a crate being edited has.
            check.run(&workspace, round > 0);
        }
    }

    let dense = workspace.executable(&dense);
    let costs = patterns.iter().zip(rows).map(|(pattern, [one, copies, logos])| {
        let (outcome, dense_bytes) = build_dense(&dense, pattern, false);
        Costs {
            kleene: one.seconds(),
            kleene_copies: copies.seconds(),
            logos: logos.outcome,
            dense: outcome,
            dense_bytes,
            minimized: minimize.then(|| build_dense(&dense, pattern, true).0),
        }
    });
    (Empty { kleene: empty[0].seconds(), logos: empty[1].seconds() }, costs.collect())
}

/// A crate to check again and again.
struct Check {
    member: Crate,
    outcome: Outcome,
    spent: f64,
    errors: String,
}

impl Check {
    fn new(member: Crate) -> Self {
        Self { member, outcome: Outcome::Took(f64::INFINITY), spent: 0.0, errors: String::new() }
    }

    fn run(&mut self, workspace: &Workspace, counts: bool) {
        let Outcome::Took(best) = self.outcome else { return };
        if self.spent > BUDGET {
            return;
        }
        self.member.touch();
        let start = Instant::now();
        let output = workspace.cargo("check", &self.member);
        let seconds = start.elapsed().as_secs_f64();

        if !output.status.success() {
            self.errors = String::from_utf8_lossy(&output.stderr).into_owned();
            let timed_out = self.errors.contains(caps::TIMED_OUT);
            self.outcome = if timed_out { Outcome::TimedOut } else { Outcome::Refused };
        } else if counts {
            self.outcome = Outcome::Took(best.min(seconds));
            self.spent += seconds;
        }
    }

    /// The time of a crate that has no excuse for failing.
    fn seconds(&self) -> f64 {
        let Outcome::Took(seconds) = self.outcome else { panic!("{}", self.errors) };
        seconds
    }
}

/// The best time that `regex-automata` takes over a dense DFA, and the DFA's bytes.
fn build_dense(program: &Path, pattern: &str, minimize: bool) -> (Outcome, Option<usize>) {
    let (mut best, mut bytes, mut spent) = (f64::INFINITY, None, 0.0);
    for _ in 0..ROUNDS {
        let mut command = Command::new(program);
        command.args([pattern, &minimize.to_string()]).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut child = command.spawn().expect("starting the dense DFA's builder");
        match caps::wait(&mut child) {
            None => return (Outcome::TimedOut, None),
            Some(status) if !status.success() => return (Outcome::Refused, None),
            Some(_) => {}
        }
        let output = child.stdout.and_then(|pipe| io::read_to_string(pipe).ok());
        let figures = output.as_deref().and_then(|line| line.trim().split_once(' '));
        let (seconds, size) = figures.expect("the builder prints seconds and bytes");
        let seconds: f64 = seconds.parse().expect("seconds");
        (best, bytes, spent) = (best.min(seconds), size.parse().ok(), spent + seconds);
        if spent > BUDGET {
            break;
        }
    }
    (Outcome::Took(best), bytes)
}
