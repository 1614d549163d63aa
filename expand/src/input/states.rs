//! The states of an `automaton!`. They are not declared, so a mistyped name makes a new state, which
//! then has no way in or no way out.

use std::collections::HashMap;

use kleene_compiler::EdgeList;
use proc_macro2::{TokenStream, TokenTree};
use syn::Result;

use super::list::peel;
use crate::error;

#[derive(Default)]
pub struct WrittenStates {
    numbers: HashMap<String, usize>,
    /// The name of each state, and where it is first written.
    mentions: Vec<(String, TokenStream)>,
}

impl WrittenStates {
    /// The number of the state that `tokens` names.
    pub fn add(&mut self, tokens: TokenStream) -> Result<usize> {
        let name = state_name(tokens.clone())?;
        Ok(*self.numbers.entry(name).or_insert_with_key(|name| {
            self.mentions.push((name.clone(), tokens));
            self.mentions.len() - 1
        }))
    }

    pub fn name(&self, state: usize) -> &str {
        &self.mentions[state].0
    }

    pub fn count(&self) -> usize {
        self.mentions.len()
    }

    /// Fails at a state that is a dead end or cannot be reached. A trap that loops is no dead end.
    pub fn check(&self, automaton: &EdgeList) -> Result<()> {
        let mut targets = vec![Vec::new(); self.count()];
        let mut is_entered = vec![false; self.count()];
        for &(from, _, to) in &automaton.edges {
            targets[from].push(to);
            is_entered[to] |= from != to;
        }
        let mut is_dead_end: Vec<bool> = targets.iter().map(Vec::is_empty).collect();
        automaton.accepting.iter().for_each(|&state| is_dead_end[state] = false);
        let dead_end = is_dead_end.iter().position(|&is_dead_end| is_dead_end);
        if let Some(state) = dead_end.filter(|_| !automaton.accepting.is_empty()) {
            let help =
                "correct its name or list it under `accept`; for a trap, leave out the edges to it";
            return Err(self.error(
                state,
                "is a dead end: it does not accept, and no edge leaves it",
                help,
            ));
        }

        let is_reached = reachable(&targets);
        // A state that no edge enters is the likelier typo than those that come after it.
        let unreached = (0..self.count()).filter(|&state| !is_reached[state]);
        match unreached.min_by_key(|&state| is_entered[state]) {
            Some(state) => {
                let help = "correct its name, add an edge to it, or remove it";
                Err(self.error(state, "cannot be reached from the start", help))
            }
            None => Ok(()),
        }
    }

    fn error(&self, state: usize, fault: &str, help: &str) -> syn::Error {
        let (name, tokens) = &self.mentions[state];
        error::at(tokens, &format!("the state `{name}` {fault}"), help)
    }
}

/// Whether each state can be reached from state 0, given the targets of each one's edges.
fn reachable(targets: &[Vec<usize>]) -> Vec<bool> {
    let mut is_reached = vec![false; targets.len()];
    let mut pending = vec![0];
    while let Some(state) = pending.pop() {
        if !std::mem::replace(&mut is_reached[state], true) {
            pending.extend(&targets[state]);
        }
    }
    is_reached
}

fn state_name(tokens: TokenStream) -> Result<String> {
    let tokens = peel(tokens);
    match syn::parse2(tokens.clone()) {
        Ok(TokenTree::Ident(name)) => Ok(name.to_string()),
        Ok(TokenTree::Literal(number))
            if number.to_string().bytes().all(|b| b.is_ascii_digit()) =>
        {
            Ok(number.to_string())
        }
        _ => Err(error::at(tokens, "expected a state", "name it with an identifier or a number")),
    }
}
