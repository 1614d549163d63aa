//! State diagrams as Graphviz source.

use kleene_oracle::Subject;
use renamed::dfa;

/// The label of each edge of a pattern's diagram, still escaped for DOT.
fn labels(pattern: &str) -> Vec<String> {
    let dot = Subject::text(pattern).dfa.to_dot().to_string();
    let labels =
        dot.lines().filter_map(|line| line.split_once("[label=\"")?.1.strip_suffix("\"];"));
    labels.map(String::from).collect()
}

#[test]
fn a_diagram_has_the_live_states_and_one_edge_a_pair() {
    let expected = r#"digraph {
    rankdir=LR;
    node [shape=circle];
    start [shape=point];
    start -> 1;
    2 [shape=doublecircle];
    1 -> 2 [label="\\w"];
    2 -> 1 [label="-"];
    2 -> 2 [label="\\d"];
}
"#;
    assert_eq!(dfa!(r"\w(\d|-\w)*").to_dot().to_string(), expected);
}

#[test]
fn the_empty_language_has_no_states() {
    assert!(!dfa!(r"[^\s\S]").to_dot().to_string().contains("->"));
}

#[test]
fn labels_are_escaped_for_graphviz() {
    assert_eq!(labels(r#""\n &[N\\]"#), [r#"\""#, r"\\n", "[ ]", "&amp;", r"[N\\\\]"]);
}

#[test]
fn labels_that_share_a_place_in_the_cache_stay_apart() {
    // There are more labels than the cache has slots, and each comes twice.
    let word: Vec<String> = ('一'..).take(200).map(String::from).collect();
    assert_eq!(labels(&word.concat().repeat(2)), [word.clone(), word].concat());
}

#[test]
fn a_long_label_is_broken_into_lines() {
    let class: String = ('一'..).step_by(2).take(100).collect();
    let label = &labels(&format!("[{class}]"))[0];
    assert_eq!(label.split(r#"\n" + ""#).count(), 2);
    assert_eq!(label.replace(r#"\n" + ""#, ""), format!("[{class}]"));
}

#[test]
fn a_large_automaton_is_written_in_full() {
    assert_eq!(labels("[ab]*a[ab]{14}").len(), 1 << 16);
}
