//! A language in the terms of JSON Schema.

use kleene_runtime::describe::regex::{Dialect, Method, RegexTooLong, rebuild};

use crate::Language;
use crate::dfa::shape;
use crate::whole::Plan;

/// The keywords of a schema that accepts exactly the words of a language.
#[derive(Default)]
pub struct StringSchema {
    pub pattern: String,
    /// These two count characters.
    pub min_length: u32,
    pub max_length: Option<u32>,
}

impl StringSchema {
    pub fn new(language: &Language, plan: &Plan<'_>) -> Result<Self, RegexTooLong> {
        let regex = rebuild(plan.table, plan.names, Method::default(), Dialect::EcmaScript)?;
        let graph = &language.dfa.graph;
        Ok(Self {
            // A validator searches for the pattern.
            pattern: format!("^(?:{regex})$"),
            min_length: shape::shortest_path(graph),
            max_length: shape::longest_path(graph, &vec![1; graph.letters]),
        })
    }
}
