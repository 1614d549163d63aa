//! Finding a dead branch in a marked pattern, and the assertion that kills it.
//!
//! The assertions are switched on one by one, in the order of the text, and the first with which the branch
//! dies is the culprit. A branch that is dead with none of them, as `[^\s\S]` is, was meant to be.
//!
//! Only a branch that must read something counts. In `x(?:^|,)y` the `^` is idle, but no text is lost.

use std::convert::Infallible;

use super::reachability::useful_states;
use super::scope::Scope;
use crate::HaystackKind;
use crate::dfa::Letters;
use crate::dfa::look_around::{Aim, eliminate};
use crate::nfa::{Nfa, NfaState, Tag, thompson, thompson_with_tags};
use crate::syntax::{Mark, MarkKind, Node, Repeat, Tree};
use crate::{Budget, EdgeList, Exceeded, Expression, Limit, Limits, Symbols};

/// The work that an operand's look-arounds may take: about 20 ms of an unoptimised build. Ordinary ones
/// need a fraction of it.
const LOOK_AROUND_WORK: u64 = 1_000_000;

/// Both are indices of marks.
pub struct DeadBranch {
    pub branch: usize,
    pub assertion: usize,
}

/// The search through one operand.
pub struct BranchChecker<'a> {
    expression: &'a Expression,
    marks: &'a [Mark],
    budget: &'a mut Budget,
    look_around_budget: Budget,
}

impl<'a> BranchChecker<'a> {
    pub fn new(expression: &'a Expression, marks: &'a [Mark], budget: &'a mut Budget) -> Self {
        let look_around_budget = Budget::new(Limits::default().with(Limit::Work, LOOK_AROUND_WORK));
        Self { expression, marks, budget, look_around_budget }
    }

    /// A dead branch of the operand, or of one of its look-arounds.
    pub fn find(
        &mut self,
        operand: &EdgeList<Tree>,
        scope: Scope,
    ) -> Result<Option<DeadBranch>, Exceeded> {
        let inner_scope = match scope {
            Scope::WholeInput if is_utf8(operand) => Scope::Within(HaystackKind::Text),
            Scope::WholeInput => Scope::Within(HaystackKind::Bytes),
            Scope::Within(_) => scope,
        };
        // The bodies come first, the innermost of them first, so that `(?=$5)` is blamed on its `$`.
        let nodes: Vec<&Node> = operand.edges.iter().flat_map(|edge| edge.1.all_nodes()).collect();
        for node in nodes.into_iter().rev() {
            let Node::LookAround(look_around) = node else { continue };
            if look_around.body.properties().looks.any {
                let body = EdgeList::single(look_around.body.clone());
                if let Some(dead) = self.find_in(&body, inner_scope, inner_scope)? {
                    return Ok(Some(dead));
                }
            }
        }
        self.find_in(operand, scope, inner_scope)
    }

    /// `inner_scope` is that of a part of the automaton, when it is taken alone.
    fn find_in(
        &mut self,
        automaton: &EdgeList<Tree>,
        scope: Scope,
        inner_scope: Scope,
    ) -> Result<Option<DeadBranch>, Exceeded> {
        let is_alive = self.live_marks(automaton, scope, self.marks.len())?;
        let mut pending: Vec<&Tree> = automaton.edges.iter().rev().map(|edge| &edge.1).collect();
        while let Some(tree) = pending.pop() {
            let Some(branch) = self.branch_mark(tree, automaton) else {
                pending.extend(tree.children().iter().rev());
                continue;
            };
            let own_scope = if self.is_whole(branch, automaton) { scope } else { inner_scope };
            let assertion = if is_alive[branch] {
                pending.extend(tree.children().iter().rev());
                // A look-around that is too costly to judge is taken to be right.
                self.look_around_culprit(tree, own_scope).unwrap_or(None)
            } else if self.is_in_fragment(branch) {
                // Another use of the fragment may need the branch.
                self.culprit(&EdgeList::single(tree.clone()), own_scope, branch)?
            } else {
                self.culprit(automaton, scope, branch)?
            };
            if let Some(assertion) = assertion.filter(|&it| self.is_mistake(tree, branch, it)) {
                return Ok(Some(DeadBranch { branch, assertion }));
            }
        }
        Ok(None)
    }

    /// The mark that `tree` begins with, if it is all of the automaton or a branch that reads something.
    fn branch_mark(&self, tree: &Tree, automaton: &EdgeList<Tree>) -> Option<usize> {
        let Node::Concat(parts) = tree.node() else { return None };
        let mark = mark_of(&parts[0]).filter(|&it| self.marks[it].kind != MarkKind::Assertion)?;
        (tree.properties().min_len > 0 || self.is_whole(mark, automaton)).then_some(mark)
    }

    fn is_whole(&self, mark: usize, automaton: &EdgeList<Tree>) -> bool {
        self.marks[mark].kind == MarkKind::Whole && automaton.as_single().is_some()
    }

    fn is_in_fragment(&self, mark: usize) -> bool {
        self.expression.fragments.iter().any(|it| it.pattern == self.marks[mark].pattern)
    }

    /// Whether a dead branch, whose `tree` begins with its mark, cannot be what its author meant.
    fn is_mistake(&self, tree: &Tree, branch: usize, assertion: usize) -> bool {
        let text = self.text_of(branch);
        // In `\</?b\>` the slash shows a tag, whose author meant `<` and `>`.
        if [r"\<", r"\>"].contains(&self.text_of(assertion)) && text.contains('/') {
            return true;
        }
        let is_assertion = |node: &Node| matches!(node, Node::Group(it) if it.index == assertion);
        match self.marks[branch].kind {
            // In `\s*^a` and `a$\n?` a repeat is only idle, but `2(^3)?` has a mistake of its own.
            MarkKind::Repeated => false,
            MarkKind::Optional => tree.all_nodes().any(is_assertion),
            // In `(?m:$)(\r\n|\n)` the line feed does the work. If that is dead too, it is reported.
            _ => !matches!(text, r"\r\n" | r"\r" | "\r\n" | "\r"),
        }
    }

    fn text_of(&self, mark: usize) -> &str {
        let Mark { pattern, place, .. } = &self.marks[mark];
        self.expression.patterns[pattern.0].text.get(place.clone()).unwrap_or_default()
    }

    /// The anchor or the word boundary that kills a branch.
    fn culprit(
        &mut self,
        automaton: &EdgeList<Tree>,
        scope: Scope,
        branch: usize,
    ) -> Result<Option<usize>, Exceeded> {
        first_fatal(self.marks.len(), |heeded| {
            Ok(self.live_marks(automaton, scope, heeded)?[branch])
        })
    }

    /// Whether each mark is on a path to acceptance. Of the assertions, only the anchors and the word
    /// boundaries among the first `heeded` marks count.
    fn live_marks(
        &mut self,
        automaton: &EdgeList<Tree>,
        scope: Scope,
        heeded: usize,
    ) -> Result<Vec<bool>, Exceeded> {
        let is_ignored = |tree: &Tree| match tree.node() {
            Node::Group(group) => group.index >= heeded && group.body.properties().looks.any,
            node => matches!(node, Node::LookAround(_)),
        };
        let Ok(relaxed) = automaton.try_map(|tree| Ok::<_, Infallible>(without(tree, is_ignored)));
        let symbols = if is_utf8(&relaxed) { Symbols::Chars } else { Symbols::Bytes };
        self.budget.spend(self.marks.len(), 0)?;
        let tags = (0..self.marks.len() as u32).flat_map(|mark| [Some(Tag(mark)), None]).collect();
        let nfa = thompson_with_tags(&[relaxed], &[tags], symbols, self.budget)?;
        let letters = letters(&nfa, self.budget)?;

        let mut is_alive = vec![false; self.marks.len()];
        let is_useful = useful_states(&nfa, &letters, scope, self.budget)?;
        for (state, is_useful) in nfa.states.iter().zip(is_useful) {
            if let NfaState::Save { tag, .. } = state {
                is_alive[tag.0 as usize] |= is_useful;
            }
        }
        Ok(is_alive)
    }

    /// The assertion that kills a branch by itself, if look-arounds count too. Those outside the branch
    /// do not: `(?!if$)(?:if|else)` leaves one out on purpose.
    fn look_around_culprit(
        &mut self,
        tree: &Tree,
        scope: Scope,
    ) -> Result<Option<usize>, Exceeded> {
        if !tree.properties().looks.around || !must_pass_look_around(tree) {
            return Ok(None);
        }
        first_fatal(self.marks.len(), |heeded| {
            let is_ignored = |tree: &Tree| {
                mark_of(tree).is_some_and(|mark| mark >= heeded) && tree.properties().looks.any
            };
            self.look_around_budget.spend(self.marks.len(), 0)?;
            can_match(without(tree, is_ignored), scope, &mut self.look_around_budget)
        })
    }
}

/// The first of `count` marks with which a branch dies, given whether it `survives` the first so many.
fn first_fatal(
    count: usize,
    mut survives: impl FnMut(usize) -> Result<bool, Exceeded>,
) -> Result<Option<usize>, Exceeded> {
    if survives(count)? || !survives(0)? {
        return Ok(None);
    }
    let (mut alive, mut dead) = (0, count);
    while dead - alive > 1 {
        let middle = (alive + dead) / 2;
        if survives(middle)? {
            alive = middle;
        } else {
            dead = middle;
        }
    }
    Ok(Some(alive))
}

fn mark_of(tree: &Tree) -> Option<usize> {
    match tree.node() {
        Node::Group(group) => Some(group.index),
        _ => None,
    }
}

fn is_utf8(automaton: &EdgeList<Tree>) -> bool {
    automaton.edges.iter().all(|(_, tree, _)| tree.properties().is_utf8)
}

/// The tree with the empty word in place of some of its assertions.
fn without(tree: &Tree, is_ignored: impl Fn(&Tree) -> bool) -> Tree {
    tree.fold(|tree, children| match tree.properties().looks.any {
        true if is_ignored(tree) => Tree::new(Node::Empty),
        true => tree.with_children(children),
        false => tree.clone(),
    })
}

/// Whether every match passes a look-around that the user wrote. Those of atomic groups have no mark.
fn must_pass_look_around(tree: &Tree) -> bool {
    tree.fold(|tree, children: Vec<bool>| match tree.node() {
        Node::Group(group) => group.body.properties().looks.around,
        Node::Repeat(Repeat { min: 0, .. }) => false,
        Node::Alternation(_) => !children.contains(&false),
        _ => children.contains(&true),
    })
}

/// Whether any input has a match of `tree`, with its look-arounds.
fn can_match(tree: Tree, scope: Scope, budget: &mut Budget) -> Result<bool, Exceeded> {
    let is_text = tree.properties().is_utf8 && scope != Scope::Within(HaystackKind::Bytes);
    let symbols = if is_text { Symbols::Chars } else { Symbols::Bytes };
    let whole = match scope {
        Scope::WholeInput => tree,
        Scope::Within(_) => {
            let around = Tree::anything(symbols, 0, None);
            Tree::new(Node::Concat(vec![around.clone(), tree, around]))
        }
    };
    let mut nfa = thompson(&[EdgeList::single(whole)], symbols, budget)?;
    let mut letters = letters(&nfa, budget)?;
    if nfa.looks.around {
        let plain = eliminate(&nfa, &letters, Aim::WholeInput, true, budget)?;
        (nfa, letters) = (plain.nfa, plain.letters);
    }
    Ok(useful_states(&nfa, &letters, Scope::WholeInput, budget)?[nfa.start.0 as usize])
}

fn letters(nfa: &Nfa, budget: &mut Budget) -> Result<Letters, Exceeded> {
    Letters::new(nfa.symbols, &nfa.sets, nfa.looks, &nfa.neighbours, budget)
}
