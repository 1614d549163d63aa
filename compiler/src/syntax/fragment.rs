//! What `(?&name)` stands for.

use super::term::Term;
use super::tree::Tree;
use crate::{Error, PatternId};

#[derive(Clone, Debug)]
pub struct Fragment {
    pub name: String,
    pub kind: FragmentKind,
    /// Its text, at which errors point.
    pub pattern: PatternId,
    pub body: FragmentBody,
    /// True of the call's own arguments, where an unused one is most likely a mistyped option.
    pub must_be_used: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FragmentKind {
    /// `name = value`, in a call or in a file.
    Assigned,
    /// A rule of ABNF.
    Rule,
    /// A rule such as `DIGIT`, which ABNF knows without its being written.
    CoreRule,
    /// A rule that is only prose. Any other definition of its name takes its place.
    Import,
}

#[derive(Clone, Debug)]
pub enum FragmentBody {
    /// The pattern is as the user wrote it.
    Written,
    /// The pattern was made from a rule or a range. It suits text and bytes alike.
    Generated,
    /// The error of any call that reaches it.
    Refused(Error),
    /// Patterns joined by operators. `language::resolve_fragments` gives it its tree.
    Expression { terms: Vec<Term>, tree: Result<Tree, Error> },
}

impl FragmentBody {
    /// An expression that is yet to be resolved, as it stays in a search.
    pub fn expression(terms: Vec<Term>) -> Self {
        let cause = "a search or a lexer cannot use a fragment with operators: they give words, but not which of them a match prefers";
        let help = "write it as one pattern, with `|` or a look-ahead such as `(?!root\\b)`";
        Self::Expression { terms, tree: Err(Error::new(cause, help)) }
    }
}

impl Fragment {
    pub const CYCLE_HELP: &str = "a finite automaton cannot recurse; use a repeat such as `*`";

    /// A pattern that is given as an argument.
    pub fn argument(name: &str, pattern: PatternId) -> Self {
        let (kind, body) = (FragmentKind::Assigned, FragmentBody::Written);
        Self { name: name.into(), kind, pattern, body, must_be_used: true }
    }

    pub fn is_rule(&self) -> bool {
        self.kind != FragmentKind::Assigned
    }

    pub fn has_operators(&self) -> bool {
        matches!(self.body, FragmentBody::Expression { .. })
    }

    /// What messages call it.
    pub fn noun(&self) -> &'static str {
        if self.is_rule() { "rule" } else { "fragment" }
    }

    /// Whether a pattern, a field or an argument means it by `name`.
    pub fn is_named(&self, name: &str) -> bool {
        are_one_name(&self.name, name, self.is_rule())
    }
}

/// `_` stands for a hyphen, which Rust's identifiers lack.
pub(super) fn are_one_name(a: &str, b: &str, ignores_case: bool) -> bool {
    let plain = |byte: u8| match byte {
        b'-' => b'_',
        _ if ignores_case => byte.to_ascii_lowercase(),
        _ => byte,
    };
    a.len() == b.len() && a.bytes().map(plain).eq(b.bytes().map(plain))
}

/// The same text for all the spellings of a name.
pub fn name_key(name: &str) -> String {
    name.to_ascii_lowercase().replace('-', "_")
}

/// Each `name` for which `text` contains `(?&name)`, even in a class or a comment.
pub fn mentioned_names(text: &str) -> impl Iterator<Item = &str> {
    text.split("(?&").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0))
}
