//! All small patterns against all short strings.

use std::collections::HashMap;

use kleene_compiler::Pattern;
use kleene_kernels::vector::Isa;
use kleene_oracle::exhaustive::{patterns, strings};
use kleene_oracle::{Subject, interpret};
use kleene_runtime::table::utf8::Validity;

#[test]
fn the_operators_are_right_and_equal_languages_get_equal_automata() {
    let inputs = strings(&[b"a", b"b"], 5);
    let mut automata = HashMap::new();
    for pattern in patterns(&["a", "b", "[ab]", ""], &["*", "+", "?", "{1,2}"], 5) {
        let subject = Subject::text(&pattern);
        let answers: Vec<bool> = inputs.iter().map(|input| subject.check_kernels(input)).collect();
        // Automata of three states that agree on words of five symbols agree on all.
        if subject.dfa.state_count() <= 3 && !answers.iter().all(|&answer| !answer) {
            let dump = subject.language.dfa.to_string();
            assert_eq!(*automata.entry(answers).or_insert_with(|| dump.clone()), dump, "{pattern}");
        }
    }
}

#[test]
fn anchors_are_right_beside_line_ends() {
    let inputs = strings(&[b"a", b"\n", b"\r"], 3);
    let atoms = ["(?s:.)", r"\n", "^", "$", "(?m:^)", "(?m:$)", "(?mR:^)", "(?mR:$)"];
    for pattern in patterns(&atoms, &["*"], 5) {
        let subject = Subject::text(&pattern);
        inputs.iter().for_each(|input| _ = subject.check_kernels(input));
    }
}

#[test]
fn word_boundaries_are_right_in_text_and_in_any_bytes() {
    let pieces: [&[u8]; 8] =
        [b"a", b" ", b"\xC3\xA9", b"\xE2\x80\x94", b"\xF0\x90\x90\x80", b"\x80", b"\xC3", b"\xFF"];
    let inputs = strings(&pieces, 3);
    for look in [r"\b", r"\B", r"\<", r"\>", r"\b{start-half}", r"\b{end-half}"] {
        for look in [format!("(?u:{look})"), format!("(?-u:{look})")] {
            let shapes = ["L.*", ".*L", ".L.*", "..L.*", ".*L.", ".*L..", "(.L)*", ".*L.L.*"];
            for pattern in shapes.map(|shape| shape.replace('L', &look)) {
                for pattern in [Pattern::text(&pattern), Pattern::bytes(pattern.as_bytes())] {
                    let subject = Subject::new(&pattern).unwrap();
                    inputs.iter().for_each(|input| _ = subject.check_kernels(input));
                }
            }
        }
    }
}

#[test]
fn every_character_is_in_the_right_class() {
    // The first has the common trie, and the others have their own.
    for class in [r"\w", r"[\w--é]", r"[\p{Lu}\d--[Ѐ-Г]]|\p{Greek}\s?", r"(?i)\p{Ll}+"] {
        let subject = Subject::text(&format!("(?:{class})+"));
        let alphabet = subject.plan.table.alphabet;
        let trie = alphabet.non_ascii.unwrap().trie.unwrap();
        assert_eq!(trie.kind_classes.is_some(), class == r"\w");
        assert!(subject.plan.char_masks.is_some(), "{class}");
        for c in ('\0'..'\u{33000}').chain('\u{E0000}'..'\u{E0200}').chain([char::MAX]) {
            assert_eq!(alphabet.run_at(c.into()).0, subject.language.dfa.alphabet.class(c.into()));
            let mut buffer = [0; 4];
            let text = c.encode_utf8(&mut buffer);
            let expected = subject.oracle.accepts(text.as_bytes());
            assert_eq!(subject.dfa.is_match(text), expected, "{c:?}");
            let general = subject.plan.general.unwrap();
            assert_eq!(general.is_match(text.as_bytes(), Validity::Valid), expected, "{c:?}");
            let by_masks = interpret::char_masks(&subject.plan, Isa::detect(), text.as_bytes());
            assert_ne!(by_masks, Some(!expected), "{c:?}");
        }
    }
}
