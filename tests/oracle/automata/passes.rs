//! What each pass must do beyond giving the right language, and inputs that random patterns miss.

use std::collections::BTreeSet;

use kleene_compiler::HaystackKind;
use kleene_compiler::dfa::ClassDfa;
use kleene_compiler::dfa::alphabet::Alphabet;
use kleene_compiler::nfa::{Nfa, NfaState, thompson};
use kleene_compiler::{
    Budget, EdgeList, Expression, Limit, Limits, Operator, Parser, Pattern, PatternId, SymbolSet,
    Symbols, compile,
};
use kleene_oracle::exhaustive::strings;
use kleene_oracle::{Choices, SearchSubject, Subject, expression};

fn budget() -> Budget {
    Budget::new(Limits::default())
}

fn nfa(expression: &Expression, automaton: &EdgeList) -> Nfa {
    let parsed = Parser::new(expression).unwrap().operand(automaton, &mut budget()).unwrap();
    thompson(&[parsed], Symbols::Chars, &mut budget()).unwrap()
}

fn minimal(pattern: &str) -> ClassDfa {
    compile(&Pattern::text(pattern), Limits::default()).unwrap().dfa
}

#[test]
fn symbol_sets_agree_with_bit_masks() {
    let members = |mask: u32| (0..6).filter(move |bit| mask >> bit & 1 == 1);
    let set = |mask| SymbolSet::from_ranges(members(mask).map(|bit| (bit, bit)));
    let span = |first: u32, last: u32| (2 << last) - (1 << first);
    for mask in 0..64_u32 {
        assert_eq!(set(mask).size(), mask.count_ones() as usize);
        assert_eq!(set(mask).ranges().len(), (mask & !(mask << 1)).count_ones() as usize);
        assert_eq!(set(mask).ranges().map(|(first, last)| span(first, last)).sum::<u32>(), mask);
        for (first, last) in (0..7).flat_map(|last| (0..=last).map(move |first| (first, last))) {
            assert_eq!(set(mask).covers(first, last), span(first, last) & !mask == 0);
        }
        for other in 0..64 {
            assert_eq!(set(mask).intersects(&set(other)), mask & other != 0);
        }
    }
}

#[test]
fn an_alphabet_is_the_coarsest_partition() {
    let set = |ranges: &[(u32, u32)]| SymbolSet::from_ranges(ranges.iter().copied());
    let sets = [set(&[(1, 2), (5, 6), (9, 9)]), set(&[(2, 5)]), set(&[(1, 2), (5, 6), (9, 9)])];
    let (alphabet, _) =
        Alphabet::partition(Symbols::Bytes, &sets.each_ref(), &mut budget()).unwrap();
    let classes: [&[_]; 4] =
        [&[(0, 0), (7, 8), (10, 255)], &[(1, 1), (6, 6), (9, 9)], &[(2, 2), (5, 5)], &[(3, 4)]];
    assert_eq!(alphabet.sets(), classes.map(set));
}

#[test]
fn long_lists_of_words_keep_their_language_and_their_priorities() {
    let choices = &mut Choices::Seed(1);
    let haystacks = strings(&[b"a", b"b", b"c", "é".as_bytes()], 4);
    for round in 0..24 {
        let pieces = &["a", "b", "c", "é", "[aé]", "[ab]", "[bc]", "a?"][..4 + round % 5];
        let mut word = |_| String::from_iter((0..=choices.below(3)).map(|_| choices.pick(pieces)));
        let pattern = format!("({})(a|b)?", Vec::from_iter((0..20).map(&mut word)).join("|"));
        let wholes = [
            Subject::text(&pattern),
            Subject::bytes(&format!("(?u){}", pattern.replace('é', r"\u{E9}"))),
        ];
        let search = SearchSubject::new(&pattern, HaystackKind::Text, None).unwrap();
        for haystack in &haystacks {
            for whole in &wholes {
                assert_eq!(
                    whole.plan.table.accepts(haystack),
                    whole.oracle.accepts(haystack),
                    "{pattern}"
                );
            }
        }
        search.check(&haystacks.join(&b' '));
    }
}

#[test]
fn long_lists_of_words_share_their_prefixes() {
    let readers = |pattern: &str| {
        let nfa = nfa(&Pattern::text(pattern).into(), &EdgeList::single(PatternId(0)));
        nfa.states.iter().filter(|node| matches!(node, NfaState::Symbol { .. })).count()
    };
    // All 16 words of four letters, with neighbours that start differently, make a binary tree.
    let word =
        |n: u32| String::from_iter((0..4).map(|bit| if n >> bit & 1 == 0 { 'a' } else { 'b' }));
    let words = Vec::from_iter((0..16).map(word)).join("|");
    assert_eq!(readers(&format!("(?:{words})x")), 2 + 4 + 8 + 16 + 1);
    assert_eq!(readers(&format!("(?i){words}")), 2 + 4 + 8 + 16);
    assert_eq!(readers(&words.replace('a', "[aé]")), 2 + 4 + 8 + 16);
}

/// The number of subsets that the textbook's construction reaches, over `a` and `b`.
fn count_subsets(nfa: &Nfa) -> usize {
    let step = |subset: &BTreeSet<u32>, symbol: u8| {
        let (mut pending, mut seen, mut targets) =
            (Vec::from_iter(subset.clone()), BTreeSet::new(), BTreeSet::new());
        while let Some(state) = pending.pop() {
            match nfa.states[state as usize] {
                _ if !seen.insert(state) => {}
                NfaState::Split { first, second } => pending.extend([first.0, second.0]),
                NfaState::Symbol { set, next }
                    if nfa.sets[set.0 as usize].contains(symbol.into()) =>
                {
                    _ = targets.insert(next.0)
                }
                _ => {}
            }
        }
        targets
    };
    let (mut known, mut pending) = (BTreeSet::new(), vec![BTreeSet::from([nfa.start.0])]);
    while let Some(subset) = pending.pop() {
        if !subset.is_empty() && known.insert(subset.clone()) {
            pending.extend([step(&subset, b'a'), step(&subset, b'b')]);
        }
    }
    known.len()
}

#[test]
fn each_subset_is_one_state_in_whatever_order_it_is_reached() {
    let labels = expression(&["a", "b", ""].map(Pattern::text), &[]);
    let choices = &mut Choices::Seed(1);
    for states in (0..200).map(|round| if round % 50 == 0 { 150 } else { 1 + round % 8 }) {
        // Dense enough that there are few subsets, and those large. Cycles of ε-moves are among them.
        let count = states * if states > 8 { 12 } else { 1 + choices.below(3) };
        let kinds = if states > 8 { 2 } else { 3 };
        let edge =
            |_| (choices.below(states), PatternId(choices.below(kinds)), choices.below(states));
        let nfa = nfa(
            &labels,
            &EdgeList { states, accepting: Vec::new(), edges: (0..count).map(edge).collect() },
        );
        assert_eq!(
            ClassDfa::determinize(&nfa, &mut budget()).unwrap().state_count(),
            count_subsets(&nfa)
        );
    }
}

#[test]
fn a_product_follows_no_pair_that_cannot_accept() {
    let (small, large) = (minimal("a{3}"), minimal("a{3000}"));
    let budget = || Budget::new(Limits::default().with(Limit::Work, 10_000));
    assert!(small.product(Operator::Difference, &large, &mut budget()).is_ok());
    assert!(large.product(Operator::Intersection, &small, &mut budget()).is_ok());
    assert!(small.product(Operator::Union, &large, &mut budget()).is_err());
}

#[test]
fn a_word_boundary_in_bytes_tells_an_unfinished_character_from_a_whole_one() {
    let inputs = strings(&[b"a", b" ", b"\xC2", b"\xAA", b"\xA0", b"\xC3"], 4);
    for pattern in [r"..(?u:\b)", r".*(?u:\b)", r".*(?u:\b).", r"(?u:\b).*", r".*(?u:\B).*"] {
        let subject = Subject::bytes(pattern);
        for input in &inputs {
            assert_eq!(
                subject.plan.table.accepts(input),
                subject.oracle.accepts(input),
                "{pattern} {input:?}"
            );
        }
    }
}

#[test]
fn each_pass_charges_for_what_grows_faster_than_the_pattern() {
    let passed = |pattern: Pattern, limit, value| {
        compile(&pattern, Limits::default().with(limit, value)).err().and_then(|error| error.limit)
    };
    // Each of 1,000 nested ranges holds 1,000 intervals on average.
    let nested = (0..1000).map(|n| format!(r"[\u{{{:X}}}-\u{{{:X}}}]", 0x1000 - n, 0x1001 + n));
    let sets = Pattern::text(&format!("a^{}", String::from_iter(nested)));
    assert_eq!(passed(sets.clone(), Limit::Work, 5_000_000), Some(Limit::Work));
    assert_eq!(passed(sets, Limit::Memory, 8_000_000), Some(Limit::Memory));
    // The subsets hold two million states.
    assert_eq!(passed(Pattern::text("(a?){2000}"), Limit::Memory, 8_000_000), Some(Limit::Memory));
    // The table has a million cells.
    let literal = Pattern::text(&String::from_iter(('一'..).take(1000)));
    assert_eq!(passed(literal.clone(), Limit::Memory, 4_000_000), Some(Limit::Memory));
    assert_eq!(passed(literal, Limit::Work, 1_000_000), Some(Limit::Work));
    // In bytes, each class becomes hundreds of states.
    let classes = Pattern::bytes(format!("a^(?u){}", r"\w".repeat(50)).as_bytes());
    assert_eq!(passed(classes.clone(), Limit::Memory, 3_000_000), Some(Limit::Memory));
    assert_eq!(passed(classes, Limit::Work, 5_000_000), Some(Limit::Work));
}

#[test]
fn a_refusal_tells_a_long_pattern_from_an_exploding_one() {
    let note = |pattern: &str| {
        let limits = Limits::default().with(Limit::Memory, 1_000_000);
        compile(&Pattern::text(pattern), limits).unwrap_err().note.unwrap()
    };
    assert!(note("a{5000}").contains("written out in full"));
    assert!(note("[ab]*a[ab]{20}").contains("doubles"));
    assert!(note("(a?){1000}").contains("doubles"));
}
