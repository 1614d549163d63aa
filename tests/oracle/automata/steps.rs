//! Step programs against `regex`. They are interpreted here, and `tests/types` checks their code.

use std::cell::Cell;

use kleene_compiler::plan::steps::{ByteAhead, LookOffset, ProgramStep, RunStep};
use kleene_compiler::plan::variants::{
    Continuation, TrieNode, VariantCheck, VariantOptions, VariantsPlan, compile_variants,
};
use kleene_compiler::{Arena, Limit, Limits, Pattern, Symbols, Target};
use kleene_oracle::{Choices, Walker, expression, for_all, patterns, spoil};
use regex::bytes::RegexBuilder;

#[derive(Clone)]
struct Reader<'a> {
    input: &'a [u8],
    at: usize,
    slots: Vec<Option<usize>>,
}

impl Reader<'_> {
    fn takes(&mut self, steps: &[ProgramStep]) -> bool {
        steps.iter().all(|step| match step {
            &ProgramStep::Mark(slot) => {
                self.slots[slot] = Some(self.at);
                true
            }
            &ProgramStep::Byte(bytes) => {
                self.run(&RunStep { bytes, chars: None, min: 1, max: Some(1), leaves: 0 })
            }
            ProgramStep::Run(run) => self.run(run),
            ProgramStep::Choice(branches) => {
                let branch = branches.iter().find(|branch| self.sees(&branch.guard));
                self.takes(&branch.expect("the last has no guard").steps)
            }
            &ProgramStep::Loop { ref round, min, max } => {
                let mut rounds = 0;
                while Some(rounds) != max && (rounds < min || self.sees(&round.guard)) {
                    let start = self.at;
                    if !self.takes(&round.steps) {
                        return false;
                    }
                    assert!(self.at > start, "a round must take some input");
                    rounds += 1;
                }
                true
            }
            ProgramStep::End => self.at == self.input.len(),
            ProgramStep::Look(_) | ProgramStep::Open { .. } => panic!("only a search has {step:?}"),
        })
    }

    fn sees(&self, guard: &[ByteAhead]) -> bool {
        guard.iter().all(|it| {
            let mut ahead = self.input.iter().skip(self.at);
            match it.offset {
                LookOffset::Bytes(offset) => ahead.nth(offset),
                LookOffset::Past(set) => ahead.find(|&&byte| !set.contains(byte)),
            }
            .map_or(it.allows_end, |&byte| it.bytes.contains(byte))
        })
    }

    fn run(&mut self, run: &RunStep) -> bool {
        let Some(end) = self.input.len().checked_sub(run.leaves).filter(|&end| end >= self.at)
        else {
            return false;
        };
        let mut count = 0;
        while Some(count) != run.max && self.at < end {
            let first = self.input[self.at..end]
                .utf8_chunks()
                .next()
                .and_then(|it| it.valid().chars().next());
            self.at += match (&run.chars, first) {
                (None, _) if run.bytes.contains(self.input[self.at]) => 1,
                (Some(chars), Some(first)) if chars.contains(first.into()) => first.len_utf8(),
                _ => break,
            };
            count += 1;
        }
        count >= run.min
    }

    /// The variant that the trie finds, and its slots.
    fn find(
        &self,
        plan: &VariantsPlan<'_>,
        nodes: &[TrieNode],
    ) -> Option<(usize, Vec<Option<usize>>)> {
        nodes.iter().find_map(|node| {
            let mut reader = self.clone();
            match node.then {
                _ if !reader.takes(&node.steps) => None,
                Continuation::Fork(ref nodes) => reader.find(plan, nodes),
                Continuation::Variant(variant) => {
                    let is_confirmed = match &plan.checks[variant] {
                        VariantCheck::None => true,
                        VariantCheck::Whole => plan.whole.table.accepts(self.input),
                        VariantCheck::Own(own) => own.table.accepts(self.input),
                    };
                    is_confirmed.then_some((variant, reader.slots))
                }
            }
        })
    }
}

#[test]
fn steps_find_the_variant_and_the_groups_of_regex() {
    const SLOTS: usize = 200;
    let [exact, outlined, tagged] = [const { Cell::new(0) }; 3];
    for_all(2500, |choices| {
        let is_text = choices.below(3) > 0;
        let new = |text: String| {
            if is_text { Pattern::text(&text) } else { Pattern::bytes(text.as_bytes()) }
        };
        // Variants that begin alike share steps.
        let start =
            if choices.below(3) == 0 { patterns::message(choices, is_text) } else { String::new() };
        let count = 1 + choices.below(3);
        let patterns: Vec<_> = (0..count)
            .map(|_| new(format!("{start}{}", patterns::message(choices, is_text))))
            .collect();
        let target = choices.pick(&[Target::Hosted, Target::BareMetal]);
        let limits = Limits::default().with(Limit::Work, 2_000_000);
        let (options, arena) =
            (VariantOptions { target, limits, ..VariantOptions::default() }, Arena::new());
        let Ok(plan) = compile_variants(&expression(&patterns, &[]), &[], options, &arena) else {
            return;
        };
        let left = plan.tagged.as_ref().map_or(&[][..], |it| &it.variants);
        let oracles = patterns.iter().map(|pattern| {
            let mut builder = RegexBuilder::new(&format!(r"\A(?:{})\z", pattern.text));
            builder.unicode(pattern.symbols == Symbols::Chars).build().unwrap()
        });
        let oracles: Vec<_> = oracles.collect();
        let choices = &mut Choices::Seed(2);
        for pattern in &patterns {
            let Ok(language) = kleene_compiler::compile(pattern, limits) else { continue };
            let walker = Walker::new(&language.dfa);
            for len in (0..12).chain([20, 40]) {
                let word = walker.word(choices, len);
                for mut input in [spoil(choices, &word), spoil(choices, &word), word] {
                    if is_text {
                        input = String::from_utf8_lossy(&input).into_owned().into_bytes();
                    }
                    let winner = oracles
                        .iter()
                        .enumerate()
                        .find_map(|(index, it)| Some((index, it.captures(&input)?)));
                    let expected = winner
                        .as_ref()
                        .filter(|(variant, _)| !left.contains(variant))
                        .map(|(variant, groups)| {
                            let ends = groups
                                .iter()
                                .skip(1)
                                .flat_map(|it| [it.map(|it| it.start()), it.map(|it| it.end())]);
                            let slots =
                                [None; 2].into_iter().chain(ends).chain(std::iter::repeat(None));
                            (*variant, slots.take(SLOTS).collect())
                        });
                    let found = Reader { input: &input, at: 0, slots: vec![None; SLOTS] }
                        .find(&plan, &plan.trie);
                    assert_eq!(found, expected, "{patterns:?} on {}", input.escape_ascii());
                    let counter = match winner
                        .map(|(variant, _)| (left.contains(&variant), &plan.checks[variant]))
                    {
                        None => continue,
                        Some((true, _)) => &tagged,
                        Some((false, VariantCheck::None)) => &exact,
                        Some(_) => &outlined,
                    };
                    counter.set(counter.get() + 1);
                }
            }
        }
    });
    assert!(
        exact.get() > tagged.get() && outlined.get() > 100 && tagged.get() > 100,
        "{exact:?} {outlined:?} {tagged:?}"
    );
}
