//! A language as the user wrote it: patterns and automata, joined by operators.

use std::collections::HashMap;

use super::fragment::{
    Fragment, FragmentBody, FragmentKind, are_one_name, mentioned_names, name_key,
};
use super::term::{EdgeList, Term};
use crate::{Error, Pattern, PatternId, Symbols};

#[derive(Clone, Debug, Default)]
pub struct Expression {
    /// Every literal: first those of the operands and their edges, and then those of the fragments.
    pub patterns: Vec<Pattern>,
    /// In postfix order, so that no depth of parentheses needs recursion.
    pub terms: Vec<Term>,
    pub fragments: Vec<Fragment>,
}

impl From<Pattern> for Expression {
    fn from(pattern: Pattern) -> Self {
        let terms = vec![Term::Operand(EdgeList::single(PatternId(0)))];
        Self { patterns: vec![pattern], terms, fragments: Vec::new() }
    }
}

impl Expression {
    /// The patterns that belong to no fragment.
    pub fn own_patterns(&self) -> &[Pattern] {
        let first_of_a_fragment = self.fragments.iter().map(|it| it.pattern.0).min();
        &self.patterns[..first_of_a_fragment.unwrap_or(self.patterns.len())]
    }

    /// The symbols of all its own patterns. The empty pattern, an ε-move, goes with either kind.
    pub fn symbols(&self) -> Result<Symbols, Error> {
        let own = self.own_patterns();
        let is_decisive = |it: &&Pattern| !it.text.is_empty();
        let decisive =
            own.iter().find(is_decisive).or(own.iter().find(|it| it.symbols == Symbols::Bytes));
        let symbols = decisive.map_or(Symbols::Chars, |it| it.symbols);
        (0..own.len()).try_for_each(|index| self.check_symbols(PatternId(index), symbols))?;
        Ok(symbols)
    }

    /// Fails unless a pattern is over these symbols.
    pub(super) fn check_symbols(&self, id: PatternId, symbols: Symbols) -> Result<(), Error> {
        let pattern = &self.patterns[id.0];
        if pattern.symbols == symbols || pattern.text.is_empty() {
            return Ok(());
        }
        let help = match symbols {
            Symbols::Chars => r#"the first pattern is text, so write this one as "..." too"#,
            Symbols::Bytes => r#"the first pattern is over bytes, so write this one as b"..." too"#,
        };
        Err(Error::new("text and bytes do not mix", help).in_pattern(id))
    }

    /// The index of the fragment that `name` stands for.
    ///
    /// In a rule, every name ignores case. A core rule comes first there and last anywhere else, so
    /// that a fragment called `digit` cannot change what an RFC means by `DIGIT`.
    pub fn find_fragment(&self, name: &str, is_in_rule: bool) -> Option<usize> {
        let fragments = self.fragments.iter().enumerate();
        let named =
            fragments.filter(|(_, it)| are_one_name(&it.name, name, is_in_rule || it.is_rule()));
        let preferred = named.min_by_key(|(_, it)| {
            (it.kind == FragmentKind::Import, (it.kind == FragmentKind::CoreRule) != is_in_rule)
        });
        preferred.map(|(index, _)| index)
    }

    /// Fails if a name is defined twice.
    pub fn check_names(&self) -> Result<(), Error> {
        let mut seen: HashMap<String, Vec<&Fragment>> = HashMap::new();
        let may_yield = |kind| matches!(kind, FragmentKind::CoreRule | FragmentKind::Import);
        for fragment in self.fragments.iter().filter(|it| !may_yield(it.kind)) {
            let alike = seen.entry(name_key(&fragment.name)).or_default();
            let is_same =
                |it: &&&Fragment| it.is_named(&fragment.name) || fragment.is_named(&it.name);
            if let Some(earlier) = alike.iter().find(is_same) {
                let help = match (earlier.is_rule(), fragment.is_rule()) {
                    (true, true) => "remove one, or write `=/` to add alternatives".into(),
                    (false, false) => "remove or rename one".into(),
                    _ => format!("rename one; in ABNF, `{}` is the same name", earlier.name),
                };
                let cause = format!("`{}` is defined twice", fragment.name);
                return Err(Error::new(cause, help).in_pattern(fragment.pattern));
            }
            alike.push(fragment);
        }
        Ok(())
    }

    /// The indices of the fragments that the `roots` may reach. Outside a cycle, each comes after those
    /// that it uses.
    pub fn reached_fragments(&self, roots: impl Iterator<Item = PatternId>) -> Vec<usize> {
        let uses = |id: PatternId, is_rule| {
            let names = mentioned_names(&self.patterns[id.0].text);
            names.filter_map(move |name| self.find_fragment(name, is_rule))
        };
        let mut is_seen = vec![false; self.fragments.len()];
        let mut order = Vec::new();
        // A depth-first search. The flag says that the fragment's own uses are done.
        let mut pending: Vec<_> =
            roots.flat_map(|id| uses(id, false)).map(|it| (it, false)).collect();
        while let Some((index, is_done)) = pending.pop() {
            if is_done {
                order.push(index);
            } else if !std::mem::replace(&mut is_seen[index], true) {
                pending.push((index, true));
                let fragment = &self.fragments[index];
                let patterns = match &fragment.body {
                    FragmentBody::Expression { terms, .. } => Term::patterns(terms).collect(),
                    _ => vec![fragment.pattern],
                };
                let used = patterns.into_iter().flat_map(|id| uses(id, fragment.is_rule()));
                pending.extend(used.map(|it| (it, false)));
            }
        }
        order
    }
}
