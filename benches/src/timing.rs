//! Timing in interleaved rounds.
//!
//! A round runs every contender once. A slow spell of the machine then falls on all of them alike,
//! and no contender runs twice in a row, which would help the branch predictor to learn its input.
//! Noise only ever adds time, so the best round counts.

use std::hint::black_box;
use std::time::{Duration, Instant};

const MIN_ROUNDS: usize = 5;

/// One way of doing a row's work on an input of type `I`.
///
/// The work is boxed as a whole, so whatever loop it holds is statically dispatched.
pub struct Contender<I: ?Sized> {
    name: &'static str,
    work: Box<dyn Fn(&I) -> usize>,
}

impl<I: ?Sized> Contender<I> {
    /// A contender whose `work` returns an answer, such as a count of matches.
    ///
    /// A peer with several modes enters once for each under one name, and the fastest counts.
    pub fn new(name: &'static str, work: impl Fn(&I) -> usize + 'static) -> Self {
        Self { name, work: Box::new(work) }
    }

    /// The name of its column.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Does the work once. Answers are checked through this too, so they are the timed code's.
    pub fn run(&self, input: &I) -> usize {
        black_box((self.work)(black_box(input)))
    }
}

/// The best time of each contender.
#[derive(Debug)]
pub struct Times(Vec<(&'static str, Duration)>);

impl Times {
    /// The seconds that the fastest contender called `name` took, if there was one.
    pub fn seconds(&self, name: &str) -> Option<f64> {
        let named = self.0.iter().filter(|entry| entry.0 == name);
        named.map(|entry| entry.1).min().map(|time| time.as_secs_f64())
    }
}

/// Times `contenders` in turn on `input`, for five rounds or for `budget`, whichever is longer.
pub fn race<I: ?Sized>(contenders: &[Contender<I>], input: &I, budget: Duration) -> Times {
    let mut best: Vec<_> = contenders.iter().map(|each| (each.name, Duration::MAX)).collect();
    let deadline = Instant::now() + budget;
    let mut rounds = 0;
    while rounds < MIN_ROUNDS || Instant::now() < deadline {
        for (contender, (_, best)) in contenders.iter().zip(&mut best) {
            let start = Instant::now();
            contender.run(input);
            *best = start.elapsed().min(*best);
        }
        rounds += 1;
    }
    Times(best)
}
