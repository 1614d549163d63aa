//! Patterns before they are automata: the parser, the tree that it makes, and the expressions that
//! join patterns with operators.

mod class;
mod expression;
mod look;
mod overhang;
mod parser;
pub mod sequence;
mod tree;

pub use class::CharClass;
pub use expression::{EdgeList, Expression, Operator, Term};
pub use look::{Look, LookAroundKind, LookSet, LookSide, WordRule};
pub(crate) use overhang::has_overhang;
pub(crate) use parser::{Mark, MarkKind, may_have_assertion};
pub use parser::{Name, Parser, named_set, utf8_sequences};
pub use tree::{Group, LookAround, Node, Properties, Repeat, Tree};
