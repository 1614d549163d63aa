//! A language in the terms of JSON Schema.
//!
//! One pattern is the plainest schema, but an intersection multiplies states, and so the length of
//! its regex. Then the operands are written one by one, under `allOf`, `anyOf` and `not`.

mod condition;
mod simplify;

use kleene_runtime::describe::regex::{Dialect, Method, RegexTooLong, rebuild};
use kleene_runtime::describe::schema::StringSchema;

use crate::dfa::{ClassDfa, shape};
use crate::{Arena, Budget, Language, Limits, table};
use condition::Condition;

/// A pattern of up to so many characters is kept whole, as more tools read `pattern` than `allOf`.
const MAX_PLAIN_LEN: usize = 200;

/// The highest count that RE2 takes in a repeat.
const MAX_PORTABLE_COUNT: u32 = 1000;

/// About as many characters as a subschema's keyword and punctuation take.
const SUBSCHEMA_LEN: usize = 15;

/// `$` also matches before a last line feed in Python, and before any of these in Java. Each has its
/// spelling in a class.
const LINE_ENDS: [(char, &str); 5] = [
    ('\n', r"\n"),
    ('\r', r"\r"),
    ('\u{85}', r"\x85"),
    ('\u{2028}', "\u{2028}"),
    ('\u{2029}', "\u{2029}"),
];

/// A schema that accepts exactly the words of `language`, which is over characters.
/// Each of its patterns takes linear time.
pub fn schema<'a>(
    language: &Language,
    limits: Limits,
    arena: &'a Arena,
) -> Result<StringSchema<'a>, RegexTooLong> {
    let graph = &language.dfa.graph;
    let min_length = shape::shortest_path(graph);
    let max_length = shape::longest_path(graph, &vec![1; graph.letters]);
    let writer = Writer { arena, may_end_in_line_feed: may_end_in(&language.dfa, &['\n']) };

    let whole = writer.anchored(&language.dfa);
    let is_portable = max_length.unwrap_or(min_length) <= MAX_PORTABLE_COUNT;
    let shortest = match whole {
        Ok(whole) if is_portable && len(&whole) <= MAX_PLAIN_LEN => whole,
        _ => {
            let conditions = simplify::conditions(language, min_length, max_length, limits);
            let in_parts = conditions.and_then(|it| writer.all_of(&it, &mut Budget::new(limits)));
            // The parts may do without the count that RE2 refuses, which is worth some length.
            let handicap = if is_portable { 0 } else { MAX_PLAIN_LEN };
            match in_parts {
                Some(in_parts)
                    if !whole.is_ok_and(|whole| len(&whole) + handicap <= len(&in_parts)) =>
                {
                    in_parts
                }
                _ => whole?,
            }
        }
    };
    let guarded = writer.guarded(shortest, &language.dfa);
    Ok(StringSchema { min_length: Some(min_length), max_length, ..guarded })
}

/// About as many characters as a schema has in JSON.
fn len(schema: &StringSchema<'_>) -> usize {
    let lists = [schema.all_of, schema.any_of];
    let subschemas = lists.into_iter().flatten().chain(schema.not);
    let own = schema.pattern.map_or(0, |pattern| pattern.chars().count());
    own + subschemas.map(|subschema| SUBSCHEMA_LEN + len(subschema)).sum::<usize>()
}

/// Whether any word of a minimal DFA ends in `ending`.
fn may_end_in(dfa: &ClassDfa, ending: &[char]) -> bool {
    let step = |state, &symbol: &char| dfa.step(state, dfa.alphabet.class(symbol.into()));
    dfa.graph.live_states().any(|state| dfa.graph.is_accepting(ending.iter().fold(state, step)))
}

struct Writer<'a> {
    arena: &'a Arena,
    /// If a word of the whole language may, one guard cannot serve all the operands.
    may_end_in_line_feed: bool,
}

impl<'a> Writer<'a> {
    fn pattern(&self, pattern: &str) -> StringSchema<'a> {
        StringSchema { pattern: Some(self.arena.str(pattern)), ..StringSchema::default() }
    }

    fn regex(&self, dfa: &ClassDfa) -> Result<String, RegexTooLong> {
        let table = table::table(dfa, &[], false, self.arena);
        rebuild(table, &[], Method::default(), Dialect::EcmaScript)
    }

    fn anchored(&self, dfa: &ClassDfa) -> Result<StringSchema<'a>, RegexTooLong> {
        Ok(self.pattern(&format!("^(?:{})$", self.regex(dfa)?)))
    }

    /// `schema`, which describes `dfa`, and a guard that refuses the [`LINE_ENDS`] in which no word ends.
    /// JavaScript, Python and RE2 have no other way in common to ask for the very end of the text.
    fn guarded(&self, schema: StringSchema<'a>, dfa: &ClassDfa) -> StringSchema<'a> {
        // In Python the guard's own `$` matches before a last line feed too.
        let is_needed = |last| may_end_in(dfa, &[last]) || may_end_in(dfa, &[last, '\n']);
        let refused = LINE_ENDS.iter().filter(|(last, _)| !is_needed(*last));
        let refused: String = refused.map(|(_, spelling)| *spelling).collect();
        if refused.is_empty() {
            return schema;
        }
        let guard = self.pattern(&format!("[{refused}]$"));
        let not = match schema.not {
            None => guard,
            Some(&other) => {
                StringSchema { any_of: self.arena.slice(&[other, guard]), ..Default::default() }
            }
        };
        StringSchema { not: Some(self.arena.alloc(not)), ..schema }
    }

    /// `None`, here and below, if an operand is past a limit.
    fn condition(&self, condition: &Condition, budget: &mut Budget) -> Option<StringSchema<'a>> {
        let any_string = StringSchema::default();
        Some(match condition {
            Condition::Matches(_) => {
                let dfa = condition.dfa(budget).ok()?;
                let schema = self.anchored(&dfa).ok()?;
                if self.may_end_in_line_feed { self.guarded(schema, &dfa) } else { schema }
            }
            Condition::Contains(tree) => {
                let dfa = Condition::Matches(tree.clone()).dfa(budget).ok()?;
                self.pattern(&self.regex(&dfa).ok()?)
            }
            Condition::Not(refused) => {
                let refused = self.condition(refused, budget)?;
                StringSchema { not: Some(self.arena.alloc(refused)), ..any_string }
            }
            Condition::AllOf(parts) => self.all_of(parts, budget)?,
            Condition::AnyOf(parts) => {
                StringSchema { any_of: self.list(parts, budget)?, ..any_string }
            }
        })
    }

    fn all_of(&self, parts: &[Condition], budget: &mut Budget) -> Option<StringSchema<'a>> {
        Some(match self.list(parts, budget)? {
            &[only] => only,
            all_of => StringSchema { all_of, ..StringSchema::default() },
        })
    }

    fn list(&self, parts: &[Condition], budget: &mut Budget) -> Option<&'a [StringSchema<'a>]> {
        let schemas: Option<Vec<_>> = parts.iter().map(|it| self.condition(it, budget)).collect();
        Some(self.arena.slice(&schemas?))
    }
}
