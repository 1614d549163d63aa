//! The fragments of a call: its own, and those of its grammars.

use std::rc::Rc;

use kleene_compiler::syntax::FragmentBody;
use kleene_compiler::{Fragment, Symbols};
use syn::Result;
use syn::spanned::Spanned;

use super::expression;
use super::literal::{LiteralSource, PatternLiteral};
use super::named::NamedArgument;
use super::range::IntegerRange;
use super::text_file::TextFile;

/// All the patterns of a call, and the names that some of them have.
#[derive(Default)]
pub struct Definitions {
    /// Where each of the expression's patterns was written.
    pub literals: Vec<PatternLiteral>,
    pub fragments: Vec<Fragment>,
    /// The value of each fragment, as it was written.
    pub values: Vec<String>,
    /// The files that have been read.
    pub files: Vec<Rc<TextFile>>,
}

impl Definitions {
    /// Those of the call's first pattern that is not empty.
    pub fn symbols(&self) -> Symbols {
        let first = self.literals.iter().find(|it| !it.pattern.text.is_empty());
        first.map_or(Symbols::Chars, |it| it.pattern.symbols)
    }

    /// Adds a fragment whose value is a pattern, a range or an expression.
    pub fn assign(
        &mut self,
        NamedArgument { name, value, .. }: &NamedArgument,
    ) -> Result<&mut Fragment> {
        let made_up = |text| PatternLiteral::new(text, value.span(), LiteralSource::Call);
        let (pattern, body, written) = if IntegerRange::is_meant(value) {
            let pattern = made_up(IntegerRange::pattern(value)?).add_to(&mut self.literals);
            (pattern, FragmentBody::Generated, value.to_string().replace(' ', ""))
        } else if let Ok(literal) = PatternLiteral::parse(value) {
            let written = literal.as_written();
            (literal.add_to(&mut self.literals), FragmentBody::Written, written)
        } else {
            // The fragment's own pattern is only a place for errors, and comes before its operands.
            let pattern = made_up(String::new()).add_to(&mut self.literals);
            let parsed = expression::parse(value, &mut self.literals)?;
            (pattern, FragmentBody::expression(parsed.terms), parsed.source)
        };
        Ok(self.add(Fragment { body, ..Fragment::argument(name, pattern) }, written))
    }

    pub fn add(&mut self, fragment: Fragment, written: String) -> &mut Fragment {
        self.values.push(written);
        self.fragments.push(fragment);
        self.fragments.last_mut().expect("it has just been added")
    }
}
