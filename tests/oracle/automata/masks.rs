//! The bit-mask programs: each operation across the edges of words and windows, and the decoding that
//! comes before them.

use kleene_compiler::Target;
use kleene_compiler::plan::whole::{Backend, plan};
use kleene_compiler::{Arena, Limits, Operator, Pattern, Term, compile_expression};
use kleene_kernels::generated::{Isa, MaskOpKind, Reading};
use kleene_oracle::{Choices, Subject, Walker, expression, for_all, spoil};
use kleene_runtime::generated::Validity;

/// For each operation and each way of reading, patterns whose programs have it.
pub fn mask_subjects() -> Vec<Subject> {
    use MaskOpKind::*;
    use Reading::*;

    let cases = [
        (Maybe, Bytes, r"a*b?c+d{0,3}[ab]*"),
        (Exactly, Bytes, r"([ab]{5}|[bc]{63}-)[a-c]*"),
        (Exactly, Bytes, r"(-[ab]{70})+"),
        (UpTo, Bytes, r"([ab]{0,9}c)+"),
        (UpTo, Bytes, r"(a[ab]{0,63},b{0,300};)*"),
        (Branch, Bytes, r"<(aa*|b+c|cd*)(ab|b+)d*>"),
        (CutBefore, Bytes, r"[a-c]*(/[ab]+(:c*)?)+"),
        (CutAfter, Bytes, r"c*((a+,)+b+;)*"),
        (SaveEvery, Bytes, r"c+:([ab]{3})*a?"),
        (SaveEvery, Bytes, r"([ab]{63})+"),
        (CutEvery, Bytes, r"([ab]a[ab])+c?"),
        (And, Bytes, r"(a+b+)+c"),
        (AtMost, Bytes, r"a+(,a+){0,40}"),
        (MoreThan, Bytes, r"(a{1,3},){70,90}b*"),
        (Star, Utf8, r".+.,[^a]{2,}"),
        (AtMost, Utf8, r"[a-cа-я€]{5,150}"),
        (UpTo, Chars, r"([^,]{4,80},)*"),
        (UpTo, Chars, r"[а-я]{1,20}( [а-я]{1,20})*"),
        (Plus, Chars, r"\pL+( \pL+)*"),
        (Close, Chars, r"\b\d(\d+ [\p{Greek}😀]{1,9};)*\w\b"),
    ];
    let subject = |(kind, reading, pattern)| {
        let subject = Subject::text(pattern);
        let masks = subject.plan.masks.expect(pattern);
        assert!(masks.ops.iter().any(|op| op.kind == kind), "{pattern}: {:?}", masks.ops);
        assert_eq!(masks.program.reading, reading, "{pattern}");
        subject
    };
    let mut subjects: Vec<Subject> = cases.into_iter().map(subject).collect();
    subjects.push(Subject::bytes(r"(\xFF[\x80-\xFE\x00]+|[^a\xFF]{2})a(?s:.)*"));
    subjects
}

#[test]
fn each_operation_is_right_at_every_length_and_alignment() {
    for subject in mask_subjects() {
        let lengths = (0..140).chain(188..196).chain(250..262).chain(508..516).chain([1030, 2100]);
        for (index, input) in subject.inputs(11, lengths).iter().enumerate() {
            let offset = index % 33;
            subject.check_kernels(&[&vec![b'a'; offset], &input[..]].concat()[offset..]);
        }
    }
}

/// Whether the program accepts `input`, which must be so on each instruction set or on none.
fn accepts(subject: &Subject, input: &str) -> bool {
    let program = subject.plan.masks.expect("a program").program;
    let answer = |isa| program.accepts(isa, input.as_bytes(), Validity::Valid);
    let answers: Vec<bool> = Isa::available().map(answer).collect();
    assert!(answers.iter().all(|&it| it == answers[0]), "{:?} on {input:?}", subject.dfa);
    answers[0]
}

#[test]
fn a_count_is_exact_wherever_its_run_starts() {
    let cases = [("b", 0, 5), ("b", 4, 62), ("b", 63, 126), ("b", 1, 300), ("(bc+)", 5, 70)];
    for (round, min, max) in cases {
        let subject = Subject::text(&format!("a*:{round}{{{min},{max}}}d*"));
        let text = round.replace(['(', '+', ')'], "");
        for (start, rounds) in (0..260)
            .step_by(7)
            .flat_map(|start| [min.max(1) - 1, min, max, max + 1].map(|rounds| (start, rounds)))
        {
            let input = format!("{}:{}d", "a".repeat(start), text.repeat(rounds));
            assert_eq!(accepts(&subject, &input), (min..=max).contains(&rounds), "{input}");
        }
    }
}

#[test]
fn a_match_survives_each_review_of_its_markers() {
    // The reviews come after 1,024 and 2,048 bytes.
    let cases = [
        ("(a+,)*", "aaaaaa,"),
        ("(,a+)*", ",aa"),
        ("(aaa)*", "aaa"),
        ("([ad]{3})*", "ada"),
        ("(a{1,9},)+", "a,"),
    ];
    for (pattern, round) in cases {
        let subject = Subject::text(&format!("b*:{pattern}c*"));
        for lead in (0..7).chain(1020..1026) {
            let input = format!("{}:{}", "b".repeat(lead), round.repeat(2100 / round.len()));
            assert!(accepts(&subject, &input), "{pattern} after {lead}");
        }
    }
}

#[test]
fn a_literal_or_a_boundary_at_an_end_means_what_it_says() {
    for pattern in [r"\b—a*", r"a*é\b", r"\b[a—]+\b", r"aba*ab", r"(?-u:\b)é+", r"(^|a)b*($|c)"]
    {
        let subject = Subject::text(pattern);
        for input in ["", "—", "—a", "aé", "é", "a—a", "aba", "abab", "ab", "bbc"] {
            subject.check_kernels(input.as_bytes());
        }
    }
}

/// A pattern of groups that are repeated, counted and chosen among.
fn grouped(choices: &mut Choices<'_>, depth: u32) -> String {
    let mut pattern = String::new();
    for _ in 0..=choices.below(3) {
        pattern += &match choices.below(if depth == 0 { 1 } else { 4 }) {
            0 | 1 => choices.pick(&["a", "b", ",", ";", "[ab]", "[^,]", "[aя]", r"\d"]).into(),
            2 => format!("({})", grouped(choices, depth - 1)),
            _ => format!("({}|{})", grouped(choices, depth - 1), grouped(choices, depth - 1)),
        };
        pattern += choices.pick(&["", "", "", "+", "*", "?", "{2}", "{4,}", "{1,6}"]);
    }
    pattern
}

#[test]
fn programs_for_repeated_groups_agree_with_regex() {
    let limits = Limits::default().with(kleene_compiler::Limit::States, 300);
    for_all(600, |choices| {
        let Ok(subject) = Subject::with_limits(&Pattern::text(&grouped(choices, 2)), limits) else {
            return;
        };
        let Some(masks) = subject.plan.masks else { return };
        for input in subject.inputs(12, [0, 2, 4, 7, 12, 25, 70, 300, 1100]) {
            let answer = masks.program.accepts(Isa::detect(), &input, Validity::Unknown);
            assert_eq!(answer, subject.oracle.accepts(&input), "{:?} on {input:?}", subject.dfa);
        }
    });
}

#[test]
fn programs_for_operators_agree_with_the_plain_walk() {
    let patterns = ["[a-cя-]+", "-.*|.*--.*", r"[^c]{0,90}"].map(Pattern::text);
    let [union, intersection, difference] =
        [Operator::Union, Operator::Intersection, Operator::Difference].map(Term::Binary);
    let orders = [
        vec![union.clone(), difference.clone()],
        vec![Term::Not, intersection.clone(), union],
        vec![difference, intersection, Term::Not],
    ];
    for operators in orders {
        let expression = expression(&patterns, &operators);
        let language = compile_expression(&expression, Limits::default()).unwrap();
        let arena = Arena::new();
        let plan = plan(&language, Target::Hosted, Backend::Auto, &arena);
        let walker = Walker::new(&language.dfa);
        let choices = &mut Choices::Seed(13);
        for len in (0..140).chain([300, 1100]) {
            let word = walker.word(choices, len);
            for input in [spoil(choices, &word), word] {
                let answer =
                    plan.masks.unwrap().program.accepts(Isa::detect(), &input, Validity::Unknown);
                assert_eq!(answer, plan.table.accepts(&input), "{operators:?} on {input:?}");
            }
        }
    }
}

#[test]
fn dropping_repeated_letters_changes_no_answer() {
    // Only in the first is a letter the same as two.
    let subjects = [r"(\w+ )*", r"(\w{1,7} )*"].map(Subject::text);
    // Each stranger lies next to the letters' range.
    let scripts = [("слово", '\u{482}'), ("文字列", '\u{4DFF}'), ("ひらがな", '\u{3040}')];
    for (subject, (word, stranger)) in subjects.iter().flat_map(|it| scripts.map(|s| (it, s))) {
        let text = format!("{word} ").repeat(500);
        for (end, is_word) in [(String::new(), true), (format!("{word}{stranger}{word} "), false)] {
            assert_eq!(subject.check_kernels(format!("{text}{end}{word} ").as_bytes()), is_word);
        }
        subject.check_kernels(format!("{text}{word}{word}{word} {word} ").as_bytes());
    }
}
