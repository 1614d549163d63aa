//! What the rows share: the contenders' names, and the check that they agree.

use std::fmt::Debug;

use kleene_bench::Contender;

pub const KLEENE: &str = "kleene";
pub const REGEX: &str = "regex";
pub const ERE: &str = "ere";

pub type Parser = Contender<[String]>;

/// A contender that counts the lines that `$parse` takes, once it has agreed with `$ours` on each.
macro_rules! contender {
    ($name:expr, $lines:expr, $ours:ident, |$line:ident| $parse:expr) => {{
        for $line in $lines {
            $crate::contenders::agree(
                $name,
                $line,
                $parse,
                $ours::parse($line).expect("every line matches"),
            );
        }
        Parser::new($name, move |lines| {
            lines.iter().filter(|$line| std::hint::black_box(&$parse).is_some()).count()
        })
    }};
}
pub(crate) use contender;

pub fn agree<T: Debug + PartialEq>(name: &str, line: &str, theirs: Option<T>, ours: T) {
    assert_eq!(theirs, Some(ours), "{name} on {line:?}");
}
