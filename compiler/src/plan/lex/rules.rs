//! A lexer's rules, from their text to trees with priorities.

use std::fmt::Write;
use std::ops::Range;

use kleene_search::lex::Action;

use super::subpatterns::refuse_doubtful_spaces;
use crate::HaystackKind;
use crate::dfa::look_around::with_neighbours;
use crate::nfa::{Nfa, thompson};
use crate::syntax::{Node, Tree};
use crate::{
    Budget, EdgeList, Error, Exceeded, Expression, Fragment, Name, Parser, Pattern, PatternId,
    Symbols,
};

/// One `token`, `regex` or `skip`.
#[derive(Clone, Debug)]
pub struct Rule {
    /// What messages call it.
    pub name: String,
    pub spelling: Spelling,
    pub ignores_case: bool,
    /// The priority that the user gave.
    pub priority: Option<u64>,
    pub action: Action,
    /// Whether the user has allowed that it never wins.
    pub may_lose: bool,
}

#[derive(Clone, Debug)]
pub enum Spelling {
    /// These very bytes. The symbols say whether case is Unicode's or ASCII's.
    Token(Vec<u8>, Symbols),
    Regex(Pattern),
}

impl Rule {
    /// The pattern, without the flag for case.
    pub fn pattern(&self) -> Pattern {
        match &self.spelling {
            Spelling::Regex(pattern) => pattern.clone(),
            Spelling::Token(bytes, symbols) => {
                Pattern { text: escape(bytes, *symbols), symbols: *symbols }
            }
        }
    }
}

fn escape(literal: &[u8], symbols: Symbols) -> String {
    let mut text = String::new();
    match std::str::from_utf8(literal) {
        Ok(literal) if symbols == Symbols::Chars => {
            for c in literal.chars() {
                if r"\.+*?()|[]{}^$".contains(c) {
                    text.push('\\');
                }
                text.push(c);
            }
        }
        _ => {
            for byte in literal {
                write!(text, r"\x{byte:02X}").expect("a string takes any text");
            }
        }
    }
    text
}

/// The rules as trees.
pub struct ParsedRules {
    pub trees: Vec<Tree>,
    pub priorities: Vec<u64>,
    /// The named classes that they use.
    pub names: Vec<Name>,
}

/// An error's pattern is the index of a rule or, after those, of a subpattern, and then of one of
/// the grammar's patterns.
pub fn parse(
    rules: &[Rule],
    subpatterns: &[(String, Pattern)],
    grammar: &Expression,
    source: HaystackKind,
    budget: &mut Budget,
) -> Result<ParsedRules, Error> {
    let own = rules.iter().map(|rule| (rule.pattern(), rule.ignores_case));
    let shared = subpatterns.iter().map(|(_, pattern)| (pattern.clone(), false));
    let mut expression = Expression::default();
    let mut shifts = Vec::new();
    for (pattern, ignores_case) in own.chain(shared) {
        // Text and byte strings mix freely here, so each pattern starts with flags of its own.
        let case = if ignores_case { "i" } else { "" };
        let unicode = if pattern.symbols == Symbols::Chars { "u" } else { "-u" };
        let flags = format!("(?{case}{unicode})");
        shifts.push(flags.len());
        expression.patterns.push(Pattern::text(&(flags + &pattern.text)));
    }
    for ((name, _), id) in subpatterns.iter().zip(rules.len()..) {
        expression.fragments.push(Fragment::argument(name, PatternId(id)));
    }
    let first_of_grammar = shifts.len();
    shifts.resize(first_of_grammar + grammar.patterns.len(), 0);
    expression.patterns.extend(grammar.patterns.iter().cloned());
    for fragment in &grammar.fragments {
        let pattern = PatternId(first_of_grammar + fragment.pattern.0);
        expression.fragments.push(Fragment { pattern, ..fragment.clone() });
    }
    expression.check_names()?;
    crate::check_assertions(&expression, crate::Scope::Within(source), budget.limits)
        .map_err(|error| reword(error, &shifts))?;

    let mut parser = Parser::new(&expression)?;
    parser.requires_utf8 = false;
    let mut parsed = ParsedRules { trees: Vec::new(), priorities: Vec::new(), names: Vec::new() };
    for (index, rule) in rules.iter().enumerate() {
        let id = PatternId(index);
        let tree = parser.pattern(id, budget).map_err(|error| reword(error, &shifts))?;
        check(&tree, source).map_err(|error| error.in_pattern(id))?;
        parsed.priorities.push(rule.priority.unwrap_or_else(|| match &rule.spelling {
            Spelling::Token(bytes, _) => 2 * bytes.len() as u64,
            Spelling::Regex(_) => default_priority(&tree),
        }));
        parsed.trees.push(tree);
    }
    let texts: Vec<&str> =
        expression.patterns.iter().zip(&shifts).map(|(it, &shift)| &it.text[shift..]).collect();
    refuse_doubtful_spaces(&texts, &expression)?;
    parsed.names = parser.names;
    Ok(parsed)
}

/// If all the look-arounds see one symbol, this NFA has none left.
pub fn nfa_of(
    trees: &[Tree],
    symbols: Symbols,
    source: HaystackKind,
    budget: &mut Budget,
) -> Result<Nfa, Exceeded> {
    let patterns: Vec<_> = trees.iter().cloned().map(EdgeList::single).collect();
    with_neighbours(thompson(&patterns, symbols, budget)?, source == HaystackKind::Text, budget)
}

/// Such a rule ends where the `regex` crate ends it, and any other at its longest match.
pub fn has_lazy_repeat(tree: &Tree) -> bool {
    tree.nodes().any(|node| matches!(node, Node::Repeat(repeat) if !repeat.is_greedy))
}

/// The parser's error, for the pattern as the user wrote it. A shift is the length of the flags before
/// a pattern.
fn reword(mut error: Error, shifts: &[usize]) -> Error {
    if let (Some(id), Some(Range { start, end })) = (error.pattern, error.place.clone()) {
        error.place = Some(start.saturating_sub(shifts[id.0])..end.saturating_sub(shifts[id.0]));
    }
    error.drop_flags_from_help();
    if let Some(name) = error.cause.strip_prefix("unknown fragment ") {
        let bare_name = name.trim_matches('`');
        error.help = format!("define it on the enum: `#[lex(subpattern {bare_name} = \"...\")]`");
    }
    error.cause = error.cause.replacen("fragment `", "subpattern `", 1);
    error.note = error.note.map(|note| note.replacen("the fragments", "the subpatterns", 1));
    error
}

fn check(tree: &Tree, source: HaystackKind) -> Result<(), Error> {
    if tree.properties().min_len == 0 {
        let cause = "this rule can match the empty string, so the lexer would never move on";
        return Err(Error::new(cause, "make it read something, as with `+` in place of `*`"));
    }
    if source == HaystackKind::Text && !tree.properties().is_utf8 {
        let cause = "this rule can match invalid UTF-8, but the lexer reads a `str`";
        return Err(Error::new(cause, "to read bytes, put `#[lex(utf8 = false)]` on the enum"));
    }
    Ok(())
}

/// Twice the symbols of the shortest match, as in logos.
fn default_priority(tree: &Tree) -> u64 {
    tree.fold(|tree, parts: Vec<u64>| match tree.node() {
        Node::Literal(bytes) => {
            2 * std::str::from_utf8(bytes).map_or(bytes.len(), |text| text.chars().count()) as u64
        }
        Node::Class(_) => 2,
        Node::Repeat(repeat) => parts[0].saturating_mul(repeat.min.into()),
        Node::Group(_) | Node::Concat(_) => parts.into_iter().fold(0, u64::saturating_add),
        Node::Alternation(_) => parts.into_iter().min().unwrap_or(0),
        // The rest read nothing.
        _ => 0,
    })
}
