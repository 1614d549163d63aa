//! The simplifier's rules, one by one. Each case checks the text, and that the words of up to
//! `DEPTH` letters are still those of the pattern.

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::count::Count;
use super::dialect::Dialect;
use super::print::print;
use super::sets::ClassSets;
use super::speller::ClassSpeller;
use super::term::{TermId, TermNode, TermPool};
use crate::describe::sparse_nfa::SparseNfa;
use crate::table::{ClassId, ClassMap, Symbols};

/// Long enough for a few copies of any body in these tests, and short enough to list every word.
const DEPTH: usize = 7;

type ShortWords = BTreeSet<String>;

/// Each word of `left` followed by each of `right`.
fn product(left: &ShortWords, right: &ShortWords) -> ShortWords {
    let pairs = left.iter().flat_map(|a| right.iter().map(move |b| (a, b)));
    pairs.filter(|(a, b)| a.len() + b.len() <= DEPTH).map(|(a, b)| format!("{a}{b}")).collect()
}

/// The words of `body`, `count` times over.
fn power(body: &ShortWords, count: Count) -> ShortWords {
    let mut words = ShortWords::new();
    let mut copies = ShortWords::from([String::new()]);
    for number in 0..=count.max.unwrap_or(count.min + DEPTH as u32) {
        if number >= count.min {
            words.extend(copies.iter().cloned());
        }
        copies = product(&copies, body);
    }
    words
}

/// What a term means, worked out with none of the simplifier's identities.
fn words(terms: &TermPool<'_>, term: TermId) -> ShortWords {
    match terms.node(term) {
        TermNode::Empty => ShortWords::new(),
        TermNode::Epsilon => ShortWords::from([String::new()]),
        &TermNode::Set(set) => {
            let text = terms.sets.speller.spell(terms.sets.classes(set)).replace("a-c", "abc");
            text.matches(char::is_alphabetic).map(String::from).collect()
        }
        TermNode::Concat(items) => {
            items.iter().map(|&item| words(terms, item)).reduce(|a, b| product(&a, &b)).unwrap()
        }
        TermNode::Union(members) => {
            members.iter().flat_map(|&member| words(terms, member)).collect()
        }
        &TermNode::Repeat(body, count) => power(&words(terms, body), count),
    }
}

/// Reads a pattern over `a`, `b` and `c` into a simplified term and, apart from it, into words.
struct TestParser<'a> {
    terms: TermPool<'a>,
    rest: &'a str,
}

impl TestParser<'_> {
    fn eat(&mut self, token: char) -> bool {
        let Some(rest) = self.rest.strip_prefix(token) else { return false };
        self.rest = rest;
        true
    }

    fn union(&mut self) -> (TermId, ShortWords) {
        let (mut term, mut words) = self.concat();
        while self.eat('|') {
            let (member, member_words) = self.concat();
            term = self.terms.union(term, member);
            words.extend(member_words);
        }
        (term, words)
    }

    fn concat(&mut self) -> (TermId, ShortWords) {
        let mut items = Vec::new();
        let mut words = ShortWords::from([String::new()]);
        while let Some((body, body_words)) = self.atom() {
            let count = self.count();
            items.push(self.terms.repeat(body, count));
            words = product(&words, &power(&body_words, count));
        }
        (self.terms.concat(&items), words)
    }

    fn atom(&mut self) -> Option<(TermId, ShortWords)> {
        if self.eat('(') {
            let group = self.union();
            assert!(self.eat(')'));
            return Some(group);
        }
        let (class, letter) = (1..).zip('a'..='c').find(|&(_, letter)| self.eat(letter))?;
        Some((self.terms.set(&[ClassId(class)]), ShortWords::from([letter.into()])))
    }

    fn count(&mut self) -> Count {
        if self.eat('{') {
            let (bounds, rest) = self.rest.split_once('}').unwrap();
            let (min, max) = bounds.split_once(',').unwrap_or((bounds, bounds));
            self.rest = rest;
            return Count { min: min.parse().unwrap(), max: max.parse().ok() };
        }
        let operators = [('*', Count::STAR), ('+', Count::PLUS), ('?', Count::OPTIONAL)];
        let operator = operators.into_iter().find(|&(token, _)| self.eat(token));
        operator.map_or(Count::ONE, |(_, count)| count)
    }
}

/// The text of a pattern after simplifying and tidying, which must not have changed its words.
fn simplify(pattern: &str) -> String {
    // The three letters are the classes 1 to 3, and every other symbol is in class 0.
    let bytes = &[vec![0; b'a'.into()], vec![1, 2, 3]].concat();
    let alphabet = ClassMap { symbols: Symbols::Chars, bytes, rest: ClassId(0), non_ascii: None };
    let speller = ClassSpeller::new(&alphabet, &[], Dialect::Rust);
    let terms = TermPool::new(ClassSets::new(speller, &alphabet, &SparseNfa::default()));
    let mut parser = TestParser { terms, rest: pattern };
    let (term, expected) = parser.union();
    assert_eq!(parser.rest, "");
    let term = parser.terms.tidy(term);
    let text = print(&parser.terms, term).unwrap();
    assert!(words(&parser.terms, term) == expected, "{pattern} became {text}");
    text
}

fn check(cases: &[(&str, &str)]) {
    for &(pattern, expected) in cases {
        assert_eq!(simplify(pattern), expected, "{pattern}");
    }
}

#[test]
fn neighbouring_repeats_add_up() {
    check(&[("aa*", "a+"), ("a?a{2,3}", "a{2,4}"), ("ab(ab)*", "(ab)+")]);
}

#[test]
fn a_star_swallows_an_optional_neighbour_within_it() {
    check(&[("(a|b)+a*", "[ab]+"), ("(ab)?(a|b)*", "[ab]*"), ("(a|b)*a", "[ab]*a")]);
}

#[test]
fn nested_repeats_multiply_unless_they_leave_gaps() {
    check(&[("(a+)?", "a*"), ("(a{2,3}){2,3}", "a{4,9}"), ("(a{2,3})?", "(aaa?)?")]);
    check(&[("(a{2,})*", "(aa+)*"), ("(a?b?){2,3}", "(a?b?){0,3}"), ("(a?b?)?", "a?b?")]);
}

#[test]
fn repeated_stretches_roll() {
    check(&[("abcabcabca", "(abc){3}a"), ("b(ab)*a", "(ba)+"), ("(ab)*ab", "(ab)+")]);
}

#[test]
fn short_repeats_are_written_out() {
    check(&[("a{2}", "aa"), ("a{2,}", "aa+"), ("a{1,2}", "aa?"), ("a{4}", "a{4}")]);
}

#[test]
fn symbols_merge_into_classes() {
    check(&[("a|b", "[ab]"), ("a|a", "a")]);
}

#[test]
fn the_empty_word_becomes_an_operator() {
    check(&[("|ab", "(ab)?"), ("|a+|b", "a*|b"), ("|a?b?", "a?b?")]);
}

#[test]
fn counts_join_unless_they_leave_a_gap() {
    check(&[("a{1,2}|a{3,6}", "a{1,6}"), ("a|a{3,6}", "a|a{3,6}"), ("a|a{3,6}|aa", "a{1,6}")]);
    check(&[("a{1,2}b|a{4,5}b|aaab", "a{1,5}b")]);
}

#[test]
fn a_plus_swallows_an_alternative_within_it() {
    check(&[("(a|b)+|ab", "[ab]+"), ("(a|b)+|a?b?", "[ab]*"), ("(a|b){2,}|a", "a|[ab]{2,}")]);
}

#[test]
fn prefixes_and_suffixes_are_factored() {
    check(&[
        ("abac|abbc", "ab[ab]c"),
        ("a+bc|a+", "a+(bc)?"),
        ("a+c{3,5}|b+c{4,6}", "(a+|b+c)c{3,5}"),
    ]);
}

#[test]
fn a_union_is_found_among_the_members_of_another() {
    check(&[("cc(ab|ba)|(ab|ba)", "(cc)?(ab|ba)"), ("(ab|ba)cc|(ab|ba)", "(ab|ba)(cc)?")]);
    check(&[("ab?|b?", "a?b?"), ("(a|bc){2,5}|(a|bc)", "(a|bc){1,5}")]);
}

#[test]
fn factors_that_save_nothing_are_multiplied_out() {
    check(&[
        ("a(bc|cb)", "abc|acb"),
        ("(a(bb)?)*", "(a|abb)*"),
        ("abcacba(ab|ca)", "abcacba(ab|ca)"),
    ]);
}

#[test]
fn every_pair_of_small_terms_keeps_its_words() {
    let atoms = ["a", "ab", "a|b", "a|bc", "a?b", "a*b"];
    let counts = ["", "?", "*", "{2}", "{2,}"];
    let small: Vec<String> =
        atoms.iter().flat_map(|atom| counts.map(|count| format!("({atom}){count}"))).collect();
    for (a, b) in small.iter().flat_map(|a| small.iter().map(move |b| (a, b))) {
        simplify(&format!("{a}{b}"));
        simplify(&format!("c{a}|c{b}"));
    }
}
