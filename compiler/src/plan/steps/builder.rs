//! From a pattern's tree to its steps. Each row is built backwards, so that what follows is always
//! known.

use super::lookahead::{DEPTH, Lookahead, PAST_ASCII, all_bytes};
use super::scan::scanning_guard;
use super::step::{ByteAhead, Guarded, ProgramStep, RunStep};
use crate::syntax::sequence::{Element, sequence};
use crate::syntax::{CharClass, Look, Node, Repeat, Tree};
use crate::{ByteSet, Symbols};

/// A pattern with more nodes and bytes of literals is left to the tables, for the sake of the build's
/// time.
const MAX_SIZE: usize = 1000;
/// An outline passes over most parts, so it may be of a larger one.
const MAX_OUTLINED_SIZE: usize = 5000;
/// So is one whose choices and loops nest deeper.
const MAX_DEPTH: usize = 12;
/// So is a choice among more branches, which would be tried in turn.
const MAX_BRANCHES: usize = 64;
/// A search's program is data, and may be larger.
const MAX_SEARCHED_SIZE: usize = 50_000;
const MAX_SEARCHED_DEPTH: usize = 20;

/// The groups whose ends are to be found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum WantedGroups {
    #[default]
    All,
    Named,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Precision {
    /// The steps succeed on exactly the pattern's words.
    Exact,
    /// They succeed on other inputs too.
    Outline,
    /// They read a match from its start, and leave a choice open where the next byte does not settle
    /// it.
    Search,
    /// The same for a match whose end is known and is taken for that of the input. They leave out the
    /// assertions.
    Span,
}

/// The steps that read all of an input, if the pattern has any. `symbols` says what the input is made
/// of.
pub fn steps(
    pattern: &Tree,
    symbols: Symbols,
    wanted: WantedGroups,
    precision: Precision,
) -> Option<Vec<ProgramStep>> {
    let (size, groups) = size_and_groups(pattern, wanted);
    if size > if precision == Precision::Exact { MAX_SIZE } else { MAX_OUTLINED_SIZE } {
        return None;
    }
    let mut elements = sequence(pattern);
    // The whole input must match anyway, so anchors at the two ends say nothing.
    let is_part = |element: &Element<'_>| element.part().is_some();
    let last = elements.iter().rposition(is_part);
    remove_anchor(&mut elements, last, Look::End);
    let first = elements.iter().position(is_part);
    remove_anchor(&mut elements, first, Look::Start);

    let builder = StepBuilder { symbols, groups: &groups, precision, depth: 0 };
    let at_end = Sequel {
        lookahead: Lookahead::EMPTY,
        len: Some(0),
        takes_suffixes: true,
        parts: Some(Vec::new()),
    };
    let (mut steps, _) = builder.row(&elements, at_end)?;
    steps.push(ProgramStep::End);
    Some(steps)
}

/// The steps of a search, and a guard that holds at the start of each match.
pub fn search_steps(pattern: &Tree, precision: Precision) -> Option<(Vec<ProgramStep>, ByteAhead)> {
    let (size, groups) = size_and_groups(pattern, WantedGroups::All);
    let symbols = if pattern.properties().is_utf8 { Symbols::Chars } else { Symbols::Bytes };
    let builder = StepBuilder { symbols, groups: &groups, precision, depth: 0 };
    let is_span = precision == Precision::Span;
    let lookahead = if is_span { Lookahead::EMPTY } else { Lookahead::anything() };
    let after = Sequel { lookahead, len: None, takes_suffixes: !is_span, parts: None };
    let (mut steps, all) =
        (size <= MAX_SEARCHED_SIZE).then(|| builder.row(&sequence(pattern), after))??;
    steps.extend(is_span.then_some(ProgramStep::End));
    Some((steps, all.lookahead.test_at(0)))
}

/// The nodes and the bytes of literals, and the numbers of the wanted groups.
fn size_and_groups(pattern: &Tree, wanted: WantedGroups) -> (usize, Vec<usize>) {
    let (mut size, mut groups) = (0, Vec::new());
    for node in pattern.nodes() {
        size += if let Node::Literal(bytes) = node { bytes.len() } else { 1 };
        match node {
            Node::Group(it) if wanted == WantedGroups::All || it.name.is_some() => {
                groups.push(it.index)
            }
            _ => {}
        }
    }
    (size, groups)
}

fn remove_anchor(elements: &mut Vec<Element<'_>>, index: Option<usize>, anchor: Look) {
    let Some(index) = index else { return };
    if matches!(elements[index].part().map(Tree::node), Some(&Node::Look(look)) if look == anchor) {
        elements.remove(index);
    }
}

/// What is known of the rest of the input.
#[derive(Clone)]
struct Sequel {
    lookahead: Lookahead,
    /// Its length, if that is always the same.
    len: Option<usize>,
    /// Whether it can be any suffix of what it can be, as `.*` can. A greedy run before it then never
    /// has to give anything back.
    takes_suffixes: bool,
    /// The parts that it matches, from the last. They are left out inside a loop, where a guard that
    /// scans could take quadratic time.
    parts: Option<Vec<Tree>>,
}

/// In an outline, the parts from the current one up to the next place that has to be found.
struct Unmarked {
    /// The number of the steps that come after them.
    later_steps: usize,
    bytes: ByteSet,
    sequel: Sequel,
}

#[derive(Clone, Copy)]
struct StepBuilder<'a> {
    symbols: Symbols,
    /// The numbers of the wanted groups.
    groups: &'a [usize],
    precision: Precision,
    depth: usize,
}

impl StepBuilder<'_> {
    fn is_search(self) -> bool {
        matches!(self.precision, Precision::Search | Precision::Span)
    }

    /// A search can go back, so it makes do with the next byte.
    fn lookahead(self, part: &Tree) -> Lookahead {
        Lookahead::of(part, if self.is_search() { 1 } else { DEPTH })
    }

    /// What is known of the input from the start of `part` on.
    fn before(self, part: &Tree, sequel: &Sequel) -> Sequel {
        let takes_suffixes = if self.is_search() {
            sequel.takes_suffixes && part.properties().min_len == 0 && !part.properties().looks.any
        } else {
            let is_optional_run = matches!(part.node(), Node::Repeat(Repeat { body, min: 0, .. }) if class_of(body).is_some());
            is_optional_run && sequel.len == Some(0)
        };
        Sequel {
            lookahead: self.lookahead(part).then(&sequel.lookahead),
            len: sequel.len.zip(part.fixed_len()).and_then(|(a, b)| a.checked_add(b)),
            takes_suffixes,
            parts: sequel.parts.as_ref().map(|later| [later, std::slice::from_ref(part)].concat()),
        }
    }

    /// The steps of a row, and what is known of the input from its start on.
    fn row(
        self,
        elements: &[Element<'_>],
        mut sequel: Sequel,
    ) -> Option<(Vec<ProgramStep>, Sequel)> {
        let mut reversed = Vec::new();
        let mut unmarked = None;
        for &element in elements.iter().rev() {
            let part = match element {
                Element::Part(part) => part,
                Element::Slot(slot) => {
                    if self.groups.contains(&(slot / 2)) {
                        reversed.push(ProgramStep::Mark(slot));
                        unmarked = None;
                    }
                    continue;
                }
            };
            if self.precision != Precision::Outline || self.has_wanted_group(part) {
                reversed.extend(self.part(part, &sequel)?.into_iter().rev());
                unmarked = None;
            } else {
                let unmarked = unmarked.get_or_insert_with(|| Unmarked {
                    later_steps: reversed.len(),
                    bytes: ByteSet::default(),
                    sequel: sequel.clone(),
                });
                unmarked.bytes = unmarked.bytes.union(all_bytes(part));
                if let Some(steps) = self.outline(part, &sequel) {
                    reversed.extend(steps.into_iter().rev());
                } else {
                    // The part's own end cannot be found, but nothing needs it.
                    reversed.truncate(unmarked.later_steps);
                    reversed.push(pass_over(unmarked.bytes, &unmarked.sequel)?);
                }
            }
            sequel = self.before(part, &sequel);
        }
        reversed.reverse();
        Some((reversed, sequel))
    }

    fn has_wanted_group(self, part: &Tree) -> bool {
        part.nodes().any(|node| matches!(node, Node::Group(it) if self.groups.contains(&it.index)))
    }

    /// The steps that find the end of a part in an input that matches.
    fn outline(self, part: &Tree, sequel: &Sequel) -> Option<Vec<ProgramStep>> {
        match (part.node(), part.fixed_len().and_then(|len| u32::try_from(len).ok())) {
            (Node::Literal(_), _) => self.part(part, sequel),
            (_, Some(len)) => Some(vec![byte_run(ByteSet::ALL, len, Some(len), 0)]),
            (node, None) => match pass_over(all_bytes(part), sequel) {
                Some(step) => Some(vec![step]),
                // Each branch may still show where it ends.
                None if matches!(
                    node,
                    Node::Alternation(_) | Node::Repeat(Repeat { max: Some(1), .. })
                ) =>
                {
                    self.part(part, sequel)
                }
                None => None,
            },
        }
    }

    fn part(self, part: &Tree, sequel: &Sequel) -> Option<Vec<ProgramStep>> {
        let step = match part.node() {
            Node::Empty => return Some(Vec::new()),
            Node::Literal(bytes) => {
                return Some(
                    bytes.iter().map(|&byte| ProgramStep::Byte(ByteSet::single(byte))).collect(),
                );
            }
            Node::Class(class) if class.is_single_byte() => ProgramStep::Byte(class.single_bytes()),
            Node::Class(class) => self.run(class, 1, Some(1), 0)?,
            Node::Repeat(repeat) => self.repeat(repeat, sequel)?,
            Node::Alternation(branches) => self.choice(branches, sequel)?,
            Node::Look(_) | Node::LookAround(_) if self.precision == Precision::Span => {
                return Some(Vec::new());
            }
            &Node::Look(look) if self.is_search() => ProgramStep::Look(look),
            _ => return None,
        };
        Some(vec![step])
    }

    fn repeat(self, repeat: &Repeat, sequel: &Sequel) -> Option<ProgramStep> {
        let &Repeat { ref body, min, max, is_greedy } = repeat;
        let open = |repeat| ProgramStep::Open {
            repeat: Box::new(repeat),
            sequel: sequel.lookahead.test_at(0),
            is_greedy,
        };
        if let Some(class) = class_of(body) {
            // Among bytes, what follows could start with any byte of a character.
            let may_share_bytes = self.symbols == Symbols::Bytes
                && !class.is_ascii()
                && self.is_search()
                && sequel.lookahead.first_bytes().intersects(PAST_ASCII);
            let finds_its_end = max == Some(min)
                || !(sequel.lookahead.may_start_with(&class) || may_share_bytes)
                || (is_greedy && sequel.takes_suffixes);
            match sequel.len {
                _ if finds_its_end => return self.run(&class, min, max, 0),
                Some(len) => return self.run(&class, min, max, len),
                None if !self.is_search() => return None,
                None if is_greedy || max.is_none() => {
                    return self.run(&class, min, max, 0).map(open);
                }
                None => {}
            }
        }
        // Where a round may be empty, the `regex` crate's priorities are not quite those of going back.
        let is_option = (min, max) == (0, Some(1));
        if body.properties().min_len == 0 && !(is_option && self.is_search()) {
            return None;
        }
        if is_option {
            let mut branches = [body.clone(), Tree::new(Node::Empty)];
            branches.rotate_left(usize::from(self.is_search() && !is_greedy));
            return self.choice(&branches, sequel);
        }
        let later_rounds = self.lookahead(body).repeated(0, max.map(|max| max.saturating_sub(1)));
        let lookahead = later_rounds.then(&sequel.lookahead);
        let mut builder = self.nested()?;
        // The round of an outline might take nothing, and so never end.
        if self.precision == Precision::Outline {
            builder.precision = Precision::Exact;
        }
        let (steps, round) = builder.row(
            &sequence(body),
            Sequel { lookahead, len: None, takes_suffixes: false, parts: None },
        )?;
        let exits = if max == Some(min) { &[] } else { std::slice::from_ref(&sequel.lookahead) };
        if self.is_search() {
            let round = Guarded { guard: vec![round.lookahead.test_at(0)], steps };
            return Some(open(ProgramStep::Loop { round, min, max }));
        }
        Some(ProgramStep::Loop {
            round: Guarded { guard: round.lookahead.guard(exits)?, steps },
            min,
            max,
        })
    }

    fn run(
        self,
        class: &CharClass,
        min: u32,
        max: Option<u32>,
        leaves: usize,
    ) -> Option<ProgramStep> {
        let bytes = class.single_bytes();
        if class.is_single_byte() {
            return Some(byte_run(bytes, min, max, leaves));
        }
        // Among bytes, what follows could start inside a character.
        if self.symbols == Symbols::Bytes && !self.is_search() {
            return None;
        }
        if class.has_all_past_ascii() && min <= 1 && max.is_none() && !self.is_search() {
            return Some(byte_run(bytes.union(PAST_ASCII), min, max, leaves));
        }
        Some(ProgramStep::Run(RunStep { bytes, chars: Some(class.set.clone()), min, max, leaves }))
    }

    fn choice(self, branches: &[Tree], sequel: &Sequel) -> Option<ProgramStep> {
        let builder =
            self.nested().filter(|_| branches.len() <= MAX_BRANCHES || self.is_search())?;
        let lookaheads: Vec<_> =
            branches.iter().map(|it| self.lookahead(it).then(&sequel.lookahead)).collect();
        let last_wanted = branches
            .iter()
            .rposition(|it| self.precision == Precision::Outline && self.has_wanted_group(it));
        let mut choices = Vec::new();
        for (index, branch) in branches.iter().enumerate() {
            // An outline need not tell apart branches that have no group and end alike.
            if self.precision == Precision::Outline
                && last_wanted < Some(index)
                && index + 1 < branches.len()
            {
                let bytes = branches[index..]
                    .iter()
                    .map(all_bytes)
                    .fold(ByteSet::default(), ByteSet::union);
                if let Some(step) = pass_over(bytes, sequel) {
                    choices.push(Guarded { guard: Vec::new(), steps: vec![step] });
                    break;
                }
            }
            let scanning = || {
                Some(vec![scanning_guard(branch, &branches[index + 1..], sequel.parts.as_ref()?)?])
            };
            let guard = match self.is_search() {
                true => vec![lookaheads[index].test_at(0)],
                false => lookaheads[index].guard(&lookaheads[index + 1..]).or_else(scanning)?,
            };
            choices
                .push(Guarded { guard, steps: builder.row(&sequence(branch), sequel.clone())?.0 });
        }
        Some(ProgramStep::Choice(choices))
    }

    fn nested(self) -> Option<Self> {
        let max_depth = if self.is_search() { MAX_SEARCHED_DEPTH } else { MAX_DEPTH };
        (self.depth < max_depth).then_some(Self { depth: self.depth + 1, ..self })
    }
}

fn byte_run(bytes: ByteSet, min: u32, max: Option<u32>, leaves: usize) -> ProgramStep {
    ProgramStep::Run(RunStep { bytes, chars: None, min, max, leaves })
}

/// The step over some text made of `bytes`, if its end can be found.
fn pass_over(bytes: ByteSet, sequel: &Sequel) -> Option<ProgramStep> {
    match sequel.len {
        Some(len) => Some(byte_run(ByteSet::ALL, 0, None, len)),
        None if bytes.intersects(sequel.lookahead.first_bytes()) => None,
        None => {
            // The input is known to match, so a run up to what follows ends at the same place.
            let up_to_sequel = ByteSet::ALL.minus(sequel.lookahead.first_bytes());
            let simpler = std::cmp::min_by_key(up_to_sequel, bytes, |set| set.ranges().len());
            Some(byte_run(simpler, 0, None, 0))
        }
    }
}

/// The class that `tree` is, if it is one or a single byte.
fn class_of(tree: &Tree) -> Option<CharClass> {
    match tree.node() {
        Node::Literal(bytes) if bytes.len() == 1 => {
            Some(CharClass::of_bytes(ByteSet::single(bytes[0])))
        }
        Node::Class(class) => Some(class.clone()),
        _ => None,
    }
}
