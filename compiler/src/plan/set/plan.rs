//! From a set's patterns to its plan.

use std::num::NonZeroUsize;

use super::joint::{JointPlan, joint_plan};
use super::split::{SplitPlan, alternation, split_plan};
use crate::plan::regex::{RegexPlan, plan_regex, search_parser};
use crate::plan::search::{SearchOptions, Standing};
use crate::syntax::{Node, Tree};
use crate::{Arena, EdgeList, Error, Expression, Name, Parser, PatternId};

#[derive(Clone, Copy, Debug)]
pub struct SetOptions {
    pub search: SearchOptions,
    /// Whether each pattern is also compiled alone, with its groups.
    pub each: bool,
    /// Tests turn this off, so that a small set is split too.
    pub may_be_joint: bool,
}

/// Everything that is emitted for a `regex_set!`.
pub struct SetPlan<'a> {
    pub joint: Option<JointPlan<'a>>,
    /// Present unless `joint` has both its tables.
    pub split: Option<SplitPlan<'a>>,
    /// Empty without [`SetOptions::each`].
    pub regexes: Vec<RegexPlan<'a>>,
}

impl SetPlan<'_> {
    /// The most words of memory that are needed at once.
    pub fn scratch_words(&self) -> u32 {
        let joint = self.joint.iter().map(|joint| &joint.alternation);
        let members = self.split.iter().flat_map(|split| &split.members).map(|it| &it.search);
        let plans = joint.chain(members).chain(&self.regexes);
        plans.map(RegexPlan::scratch_words).max().unwrap_or(0)
    }
}

/// Compiles the first `len` patterns of `expression`. The others are its fragments.
pub fn compile_set<'a>(
    expression: &Expression,
    len: usize,
    SetOptions { search: options, each, may_be_joint }: SetOptions,
    arena: &'a Arena,
) -> Result<SetPlan<'a>, Error> {
    let mut parser = search_parser(expression, options)?;
    parser.reports_groups = each;
    let mut trees = Vec::new();
    let mut names = Vec::new();
    for index in 0..len {
        trees.push(parse(&mut parser, PatternId(index), options)?);
        names.push(std::mem::take(&mut parser.names));
    }
    parser.check_all_used()?;

    let fellows = NonZeroUsize::new(len).unwrap_or(NonZeroUsize::MIN);
    let mut plan_one = |index: usize, tree: &Tree, standing| {
        let options = SearchOptions { fellows, ..options };
        plan_regex(tree.clone(), &names[index], standing, options, arena).or_else(|refusal| {
            // Reading the pattern again makes it the one that a limit is blamed on.
            parse(&mut parser, PatternId(index), options)?;
            Err(refusal.explain(&parser, PatternId(index)))
        })
    };
    let mut plan_all = |trees: &[Tree], standing| -> Result<Vec<_>, Error> {
        trees.iter().enumerate().map(|(index, tree)| plan_one(index, tree, standing)).collect()
    };
    let regexes = if each { plan_all(&trees, Standing::Each)? } else { Vec::new() };

    let trees: Vec<Tree> = trees.iter().map(without_groups).collect();
    let joint =
        if may_be_joint { joint_plan(&trees, &distinct(&names), options, arena) } else { None };
    let split = match joint {
        Some(JointPlan { sweeps: Some(_), .. }) => None,
        _ => {
            let members = plan_all(&trees, Standing::Member)?;
            let alternation = alternation(&trees, &distinct(&names), options, arena);
            Some(split_plan(members, alternation, joint.is_some(), options, arena))
        }
    };
    Ok(SetPlan { joint, split, regexes })
}

fn parse(parser: &mut Parser<'_>, id: PatternId, options: SearchOptions) -> Result<Tree, Error> {
    let mut operand = parser.operand(&EdgeList::single(id), &mut options.pattern_budget())?;
    Ok(operand.edges.remove(0).1)
}

fn without_groups(tree: &Tree) -> Tree {
    tree.fold(|tree, mut children| match tree.node() {
        Node::Group(_) => children.remove(0),
        _ if tree.properties().has_groups => tree.with_children(children),
        _ => tree.clone(),
    })
}

fn distinct(lists: &[Vec<Name>]) -> Vec<Name> {
    let mut names: Vec<Name> = Vec::new();
    for name in lists.iter().flatten() {
        if names.iter().all(|known| known.name != name.name) {
            names.push(name.clone());
        }
    }
    names
}
