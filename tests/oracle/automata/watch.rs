//! `watch!`'s plans against `regex`, on each target.

use kleene_compiler::plan::watch::{WatchPlan, compile_watch};
use kleene_compiler::plan::whole::Backend;
use kleene_compiler::{Arena, Error, HaystackKind, Limit, Limits, Operator, Pattern, Target, Term};
use kleene_oracle::{
    Choices, Haystacks, WatchOracle, check_watch, expression, for_all, patterns, pushed,
};
use kleene_runtime::Watch;
use kleene_runtime::generated::{Layout, Progress, StreamKernel, Table};
use kleene_search::generated::WatchSearch;

/// What is emitted where there is no stepper.
struct TableWatch(&'static Table<'static>);

impl StreamKernel for TableWatch {
    fn push(&self, from: Progress, byte: u8) -> Progress {
        Watch::step(from, |from| StreamKernel::push(self.0, from, byte))
    }
}

fn plan(
    patterns: &[Pattern],
    operators: &[Term],
    target: Target,
) -> Result<WatchPlan<'static>, Error> {
    let (arena, limits) =
        (Box::leak(Box::new(Arena::new())), Limits::default().with(Limit::Work, 3_000_000));
    compile_watch(&expression(patterns, operators), target, Backend::Auto, limits, arena)
}

fn watch(&WatchPlan { table, last_match, walks, prefilter, .. }: &WatchPlan<'static>) -> Watch {
    let kernel: Box<dyn StreamKernel> = match walks {
        Some(walks) => {
            Box::new(WatchSearch { table, classes: walks.classes, last_match, walks, prefilter })
        }
        None => Box::new(TableWatch(table)),
    };
    Watch::from_kernel(Box::leak(kernel))
}

fn haystacks(patterns: &[Pattern], lengths: &[usize]) -> Vec<Vec<u8>> {
    let texts: Vec<_> = patterns.iter().map(|it| format!("(?:{})", it.text)).collect();
    let flags = if patterns[0].symbols == kleene_compiler::Symbols::Bytes { "(?-u)" } else { "" };
    Haystacks::new(&format!("{flags}{}", texts.join("|")), HaystackKind::Bytes).draw(5, lengths)
}

fn draw(choices: &mut Choices<'_>) -> Vec<Pattern> {
    let is_text = choices.below(3) > 0;
    let new =
        |text: String| if is_text { Pattern::text(&text) } else { Pattern::bytes(text.as_bytes()) };
    (0..=choices.below(3)).map(|_| new(patterns::awaited(choices, is_text))).collect()
}

#[test]
fn a_watcher_finds_the_earliest_end_however_the_input_is_cut() {
    let counts = std::cell::Cell::new([0; 3]);
    for_all(500, |choices| {
        let patterns = draw(choices);
        let Ok(hosted) = plan(&patterns, &[], Target::Hosted) else { return };
        let small = plan(&patterns, &[], Target::BareMetal).unwrap();
        let [all, filtered, sparse] = counts.get();
        let is_sparse = small.table.layout != Layout::Dense;
        counts.set([
            all + 1,
            filtered + usize::from(hosted.prefilter.is_some()),
            sparse + usize::from(is_sparse),
        ]);
        let (oracle, watches) = (WatchOracle::new(&patterns), [watch(&hosted), watch(&small)]);
        for haystack in haystacks(&patterns, &[1, 2, 3, 4, 6]) {
            let input = &haystack[..haystack.len().min(40)];
            for input in [input, &input[..input.len().min(7)]] {
                let expected = oracle.sightings(input);
                watches.iter().for_each(|watch| check_watch(watch, input, &expected, &patterns));
            }
        }
        // The oracle takes quadratic time, so the table has to stand in for it here.
        for haystack in haystacks(&patterns, &[30, 700]) {
            check_watch(&watches[0], &haystack, &pushed(&watches[1], &haystack), &patterns);
        }
    });
    assert!(counts.get().iter().all(|&count| count > 10), "{counts:?}");
}

#[test]
fn a_member_with_operators_is_a_language_of_stretches() {
    let operands = [Pattern::text("[a-cé]{2,3}x"), Pattern::text(".*éb.*")];
    let oracle = WatchOracle::new(&[Pattern::text("(?:[a-c][a-cé]|é[acé])x")]);
    for target in [Target::Hosted, Target::BareMetal] {
        let watch = watch(&plan(&operands, &[Term::Binary(Operator::Difference)], target).unwrap());
        for input in
            kleene_oracle::exhaustive::strings(&[b"a", b"b", "é".as_bytes(), b"x", b"\xC3"], 5)
        {
            assert_eq!(
                pushed(&watch, &input),
                oracle.sightings(&input),
                "{}",
                input.escape_ascii()
            );
        }
    }
}

#[test]
fn an_anchor_sees_the_last_match_as_the_start_and_noise_as_a_symbol() {
    for texts in [
        &["^OK"][..],
        &[r"(?m)^\w;", r"\Aé"],
        &[r"\Bé", r"(?<![aé])a"],
        &[r"(?<![aé])[aé]", r"\b;"],
    ] {
        let patterns: Vec<_> = texts.iter().map(|it| Pattern::text(it)).collect();
        let oracle = WatchOracle::new(&patterns);
        let pieces: [&[u8]; 7] = [b"OK", b"a", b";", b"\n", "é".as_bytes(), b"\xFF", b"\xC3"];
        for target in [Target::Hosted, Target::BareMetal] {
            let watch = watch(&plan(&patterns, &[], target).unwrap());
            for input in kleene_oracle::exhaustive::strings(&pieces, 4) {
                assert_eq!(
                    pushed(&watch, &input),
                    oracle.sightings(&input),
                    "{texts:?} on {}",
                    input.escape_ascii()
                );
            }
        }
    }
}
