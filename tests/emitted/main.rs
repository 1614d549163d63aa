//! The code that the macro emits, for patterns that the build script drew.

use kleene_compiler::{HaystackKind, Pattern};
use kleene_oracle::{
    Haystacks, Subject, WatchOracle, check_api, check_bytes, check_text, check_watch,
};
use renamed::{Dfa, Engine, Regex, Watch, bytes, dfa, regex, watch};

/// Whether the pattern is text, and its matchers.
static CASES: &[(bool, [&Dfa; 3])] = include!(concat!(env!("OUT_DIR"), "/dfas.rs"));

#[test]
fn emitted_code_agrees_with_regex() {
    for (is_text, dfas) in CASES {
        let compile = if *is_text { Subject::text } else { Subject::bytes };
        let subject = compile(dfas[0].as_str());
        for input in subject.inputs(2, (0..20).chain([31, 32, 33, 63, 64, 65, 128, 191, 700, 2100]))
        {
            dfas.iter().for_each(|dfa| check_api(dfa, &subject.oracle, &input));
        }
    }
}

static REGEXES: &[&Regex] = include!(concat!(env!("OUT_DIR"), "/regexes.rs"));
static BYTE_REGEXES: &[&bytes::Regex] = include!(concat!(env!("OUT_DIR"), "/byte_regexes.rs"));

const LENGTHS: &[usize] = &[0, 1, 2, 3, 4, 6, 9, 20, 40, 150];

#[test]
fn emitted_searches_agree_with_regex() {
    for ours in REGEXES {
        let oracle = ::regex::Regex::new(ours.as_str()).unwrap();
        for haystack in Haystacks::new(ours.as_str(), HaystackKind::Text).draw(3, LENGTHS) {
            check_text(ours, &oracle, &String::from_utf8(haystack).unwrap());
        }
    }
    for ours in BYTE_REGEXES {
        let oracle = ::regex::bytes::Regex::new(ours.as_str()).unwrap();
        for haystack in Haystacks::new(ours.as_str(), HaystackKind::Bytes).draw(3, LENGTHS) {
            check_bytes(ours, &oracle, &haystack);
        }
    }
}

/// Whether the patterns are text, the patterns, and their `Watch`.
static WATCHES: &[(bool, &[&str], &Watch)] = include!(concat!(env!("OUT_DIR"), "/watches.rs"));

#[test]
fn emitted_watchers_agree_with_regex() {
    for &(is_text, texts, watch) in WATCHES {
        let new = |text: &&str| {
            if is_text { Pattern::text(text) } else { Pattern::bytes(text.as_bytes()) }
        };
        let oracle = WatchOracle::new(&Vec::from_iter(texts.iter().map(new)));
        let union = format!("{}{}", if is_text { "" } else { "(?-u)" }, texts.join("|"));
        for haystack in Haystacks::new(&union, HaystackKind::Bytes).draw(3, &[1, 2, 4, 9]) {
            for len in [6, 70] {
                let input = &haystack[..haystack.len().min(len)];
                check_watch(watch, input, &oracle.sightings(input), &texts);
            }
        }
    }
}

#[test]
fn a_protocol_gets_a_sparse_table_that_every_method_reads() {
    macro_rules! replies {
        ($($option:tt)*) => {
            dfa!(r#"OK|ERROR|NO (CARRIER|DIALTONE)|\+(CSQ|CREG|CGATT): [0-9]+,[0-9]+|\+COPS: [0-9],"[^"]*"|BUSY"#, $($option)*)
        };
    }
    let (dense, sparse) = (replies!(backend = table), replies!(backend = compact));
    assert!(2 * sparse.table().size() < dense.table_size());
    assert_eq!(sparse.to_regex(), dense.to_regex());
    assert_eq!(sparse.to_dot().to_string(), dense.to_dot().to_string());
    let subject = Subject::text(dense.as_str());
    for input in subject.inputs(5, (0..24).cycle().take(100)) {
        check_api(sparse, &subject.oracle, &input);
        let message = |dfa: &Dfa| dfa.check_bytes(&input).map_err(|error| error.to_string());
        assert_eq!(message(sparse), message(dense));
    }
}

#[test]
fn a_machine_jumps_within_and_between_its_groups_of_arms() {
    let dfas = [
        dfa!("[ab]*a[ab]{6}", backend = match),
        dfa!("(([ac]|b[^ac]),){40}(x[dfh]+)*", backend = match),
    ];
    for dfa in dfas {
        let subject = Subject::text(dfa.as_str());
        for input in subject.inputs(3, (0..200).step_by(3)) {
            check_api(dfa, &subject.oracle, &input);
        }
    }
}

#[test]
fn compact_code_counts_the_rounds_of_a_repeat() {
    let dfas = [
        dfa!("[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}", backend = compact),
        dfa!("[a-z][a-z0-9_]{2,31}", backend = compact),
        dfa!("([0-9a-f]{40};|-)+x{37}", backend = compact),
        dfa!("(a{16}|b{19})c{0,18}", backend = compact),
        dfa!(r"=[^\r\n]*\r[0-9]{25}", backend = compact),
    ];
    for dfa in dfas {
        let subject = Subject::text(dfa.as_str());
        assert!(subject.bare_metal.small_machine.is_some(), "{dfa} should be code");
        for input in subject.inputs(4, 0..75) {
            check_api(dfa, &subject.oracle, &input);
        }
    }
}

#[test]
fn the_compact_back_end_leaves_out_the_tables_for_speed() {
    const WORD: &Dfa = dfa!(r"\pL+", backend = compact);
    assert!(WORD.table_size() < 2500);
    assert!(dfa!(r"\pL+").table_size() > 10_000);

    // Only a hosted search spends a DFA on attempts where the whole DFA would be too large.
    assert_eq!(regex!("[a-q][^u-z]{13}x").engine(), Engine::Dfa);
    assert_eq!(regex!("[a-q][^u-z]{13}x", backend = compact).engine(), Engine::Nfa);
}
