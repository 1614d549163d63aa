//! Many small patterns on haystacks of 300 bytes to 64 KB, with the plans that the compiler picks.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use kleene_compiler::HaystackKind;
use kleene_compiler::plan::search::SearchOptions;
use kleene_kernels::vector::VectorSetting;
use kleene_oracle::{
    Background, Choices, Haystacks, SearchSubject, SetSubject, for_all, realistic_pattern,
};

/// The longest block of a prefilter has 128 places, and its tests reach 32 bytes further.
const DISTANCES: usize = 170;
const MIN_LEN: usize = 300;
const MAX_LEN: usize = 64 * 1024;

/// Runs `test`, which names each case that it starts. A search that makes no progress cannot be
/// interrupted, so this waits on another thread, and fails if a case never ends.
fn without_hanging(test: impl FnOnce(&dyn Fn(&str)) + Send + 'static) {
    /// Thousands of times what a case takes, so that no machine is too slow.
    const PATIENCE: Duration = Duration::from_secs(120);
    let (sender, receiver) = mpsc::channel();
    let worker = thread::spawn(move || test(&|case| sender.send(case.to_string()).unwrap()));
    let mut case = String::new();
    loop {
        match receiver.recv_timeout(PATIENCE) {
            Ok(next) => case = next,
            Err(RecvTimeoutError::Timeout) => panic!("a search makes no progress: {case}"),
            Err(RecvTimeoutError::Disconnected) => break,
        }
    }
    assert!(worker.join().is_ok(), "a search is wrong or panics: {case}");
}

/// The pattern comes from the tape, so that it can be shrunk. Its haystacks need more than a tape holds.
fn seeded(choices: &mut Choices<'_>) -> Choices<'static> {
    Choices::Seed(choices.below(1 << 24) as u64)
}

#[test]
fn realistic_patterns_agree_with_regex_at_every_distance_from_both_ends() {
    without_hanging(|announce| {
        let settings: Vec<_> = VectorSetting::all().collect();
        for_all(400, |choices| {
            let seed = &mut seeded(choices);
            let kind = choices.pick(&[HaystackKind::Text, HaystackKind::Bytes]);
            let pattern = realistic_pattern(choices);
            announce(&pattern);
            let subject = SearchSubject::new(&pattern, kind, None).unwrap();
            let words = Haystacks::new(&pattern, kind);
            let backgrounds = [(); 4].map(|()| Background::new(seed, &words));

            // The settings take turns, since all of them at each distance would leave time for few patterns.
            let turns = settings.chunks(1).cycle().skip(seed.below(settings.len()));
            for (distance, setting) in (0..DISTANCES).zip(turns) {
                let gaps =
                    [DISTANCES - 1 - distance, MIN_LEN - DISTANCES + 1 + seed.below(300), distance];
                let background = &backgrounds[seed.below(backgrounds.len())];
                subject.check_as_compiled(setting, &background.haystack(seed, &words, gaps));
            }
            let len = MAX_LEN >> seed.below(7);
            let gaps = [seed.below(DISTANCES), len, seed.below(DISTANCES)];
            subject.check_as_compiled(&settings, &backgrounds[0].haystack(seed, &words, gaps));
            subject.check_engines(&backgrounds[1].haystack(
                seed,
                &words,
                [gaps[0], MIN_LEN, gaps[2]],
            ));
        });
    });
}

#[test]
fn sets_of_realistic_patterns_agree_with_regex() {
    without_hanging(|announce| {
        for_all(20, |choices| {
            let seed = &mut seeded(choices);
            let patterns: Vec<_> = (0..3).map(|_| realistic_pattern(choices)).collect();
            announce(&format!("{patterns:?}"));
            let kind = HaystackKind::Text;
            let subject = SetSubject::new(&patterns, SearchOptions::new(kind)).unwrap();
            for (pattern, setting) in patterns.iter().cycle().zip(VectorSetting::all()) {
                let words = Haystacks::new(pattern, kind);
                let gaps =
                    [seed.below(DISTANCES), MIN_LEN + seed.below(700), seed.below(DISTANCES)];
                let haystack = Background::new(seed, &words).haystack(seed, &words, gaps);
                setting.apply(|| subject.check(&haystack));
            }
        });
    });
}

#[test]
fn a_candidate_that_fails_its_second_test_in_the_last_window_ends_the_search() {
    without_hanging(|announce| {
        let settings: Vec<_> = VectorSetting::all().collect();
        let matches = " A12345678 AB12345678 ABC12345678 abc0123456789";
        for (pattern, near_miss) in
            [(r"\w[A-Z0-9]{8}\b", "ABCDEFGHx"), (r"[a-z]+\d{10}", "-0123456789")]
        {
            announce(pattern);
            let subject = SearchSubject::new(pattern, HaystackKind::Text, None).unwrap();
            for (start, gap) in [("", 257), (matches, 341)] {
                for after in 0..70 {
                    let haystack =
                        [start, &" ".repeat(gap), near_miss, &" ".repeat(after)].concat();
                    subject.check_as_compiled(&settings, haystack.as_bytes());
                }
            }
        }
    });
}
