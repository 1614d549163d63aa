//! Patterns before they are automata: the parser, the tree that it makes, and the expressions that
//! join patterns with operators.

pub mod abnf;
mod class;
mod expression;
mod fragment;
mod look;
mod overhang;
mod parser;
mod scanner;
pub mod sequence;
mod term;
mod tree;

pub use class::CharClass;
pub use expression::Expression;
pub use fragment::{Fragment, FragmentBody, FragmentKind, mentioned_names, name_key};
pub use look::{Look, LookAroundKind, LookSet, LookSide, WordRule};
pub(crate) use overhang::has_overhang;
pub use parser::{Integer, Name, Parser, integer_range, named_set, utf8_sequences};
pub(crate) use parser::{Mark, MarkKind, may_have_assertion};
pub use scanner::{FLAGS, PatternScanner};
pub use term::{EdgeList, Operator, Term};
pub use tree::{Automaton, Group, LookAround, Node, Properties, Repeat, Tree};
