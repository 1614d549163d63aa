//! Runs a plan as its emitted code would, without compiling that.

use kleene_compiler::plan::captures::TaggerPlan;
use kleene_compiler::plan::regex::RegexPlan;
use kleene_compiler::plan::search::{
    LazyPlan, LookAroundPlan, RunnerPlan, SearchPlan, SearcherPlan, SweeperPlan, SweepersPlan,
};
use kleene_compiler::plan::set::{JointPlan, MemberPlan, SetPlan, SplitPlan};
use kleene_compiler::plan::whole::{MaskPlan, Plan, Short, ShortKernel};
use kleene_kernels::generated::{
    Isa, MAX_LOOPED_OPS, OwnMarkers, accepts_by_char_masks, accepts_by_looped_masks,
    accepts_by_masks, is_ascii,
};
use kleene_runtime::generated::StreamKernel;
use kleene_runtime::generated::{Dfa, Parts, Validity};
use kleene_search::generated::{
    AnyForm, AtomicU32, Automata, ByteForm, ByteTagger, CompactSearch, Conjunction, Course, Groups,
    JointCollector, JointFinder, LazyDfa, LeadingLookAhead, LetterMap, LookAroundSweeper, Member,
    RegexParts, RunEnd, Runner, Search, Searcher, SetCollector, SetParts, SplitSet, SweepSearch,
    Sweeper, Sweepers, Tagger, Trail, Whole, cache_words,
};

/// What `dfa!` would give, but that `is_match` takes the plain walk.
pub fn dfa(plan: &Plan<'static>, source: &'static str) -> Dfa {
    let Plan { table, hints, general, .. } = *plan;
    Dfa::from_parts(Parts {
        table,
        stream_kernel: general.map_or(table as &dyn StreamKernel, |general| general.dfa),
        matcher: None,
        kernel_size: 0,
        puller: None,
        hints: Some(leak(hints)),
        source,
    })
}

/// The answer of a short kernel, given the general path.
pub fn short(
    short: Short<'_>,
    isa: Isa,
    input: &[u8],
    general: impl Fn(&[u8], Validity) -> bool,
) -> bool {
    let accepted = match short.kernel {
        ShortKernel::Fixed(kernel) => kernel.accepts(input),
        ShortKernel::Words(kernel) => kernel.accepts(input),
        ShortKernel::Padded(kernel) => kernel.accepts(input),
        ShortKernel::Masks(masks) => return short_masks(masks, isa, input, general),
    };
    accepted || (!short.is_complete && !is_ascii(input) && general(input, Validity::Unknown))
}

/// The answer of a bit-mask program as a pattern's own code, given the general path.
pub fn short_masks(
    masks: MaskPlan<'_>,
    isa: Isa,
    input: &[u8],
    general: impl Fn(&[u8], Validity) -> bool,
) -> bool {
    let validity =
        if std::str::from_utf8(input).is_ok() { Validity::Valid } else { Validity::Unknown };
    let looped = |input: &[u8], validity| match masks.ops.len() <= MAX_LOOPED_OPS {
        true => accepts_by_looped_masks(
            isa,
            input,
            validity,
            || masks.program,
            perform(masks),
            &general,
        ),
        false => general(input, validity),
    };
    accepts_by_masks(isa, input, validity, || masks.program, perform(masks), looped)
}

/// The answer of the character masks, or `None` where the code goes on to the general path.
pub fn char_masks(plan: &Plan<'_>, isa: Isa, input: &[u8]) -> Option<bool> {
    let masks = plan.char_masks?;
    let has_given_up = std::cell::Cell::new(false);
    let next = |_: &[u8], _| has_given_up.replace(true);
    let (validity, program) = (Validity::Unknown, || masks.program);
    let answer = accepts_by_char_masks(isa, input, validity, program, perform(masks), next);
    (!has_given_up.get()).then_some(answer)
}

fn perform(masks: MaskPlan<'_>) -> impl Fn(&mut OwnMarkers<'_>) {
    move |markers| masks.ops.iter().for_each(|&op| markers.next_op().apply(op).unwrap())
}

/// Builds the engines of a search from their plans. The results are leaked.
#[derive(Clone, Copy)]
pub struct Engines {
    /// The most words that a lazy DFA gets for its states.
    pub max_room: u32,
    /// Whether the engines are to be those of bare metal, where the plan leaves that open.
    pub is_compact: bool,
}

impl Engines {
    /// As the macro emits them.
    pub const AS_EMITTED: Self = Self { max_room: u32::MAX, is_compact: false };
    /// With caches that a test overflows, and that thousands of patterns can leak.
    pub const FOR_TESTS: Self = Self { max_room: 2048, is_compact: false };

    /// What `regex!` would give.
    pub fn regex(self, plan: &RegexPlan<'static>, source: &'static str) -> RegexParts<'static> {
        /// Cells of one byte can name no more registers.
        const MAX_REGISTERS: usize = 256;
        let tagger = plan.captures.tagger.as_ref().map(|tagger| -> &dyn Tagger {
            match *tagger {
                TaggerPlan::Steps(program) => program,
                TaggerPlan::Dfa(table, _)
                    if self.is_compact && ByteForm::fits(table.letters, &table.next) =>
                {
                    leak(ByteTagger::<MAX_REGISTERS>(table))
                }
                TaggerPlan::Dfa(table, _) => leak(table),
                TaggerPlan::Nfa(tagger) => leak(tagger),
                TaggerPlan::LookAround(ref plan) => leak(look_around(plan)),
            }
        });
        let [min_len, max_len] = plan.haystack_lens();
        RegexParts {
            searcher: match self.conjunction(plan) {
                Some(conjunction) => leak(SweepSearch(conjunction)),
                None => self.searcher_of_rest(plan),
            },
            groups: leak(Groups { tagger, ..plan.captures.groups }),
            min_len,
            max_len,
            engine: plan.engine(),
            scratch_words: plan.scratch_words(),
            source,
        }
    }

    fn conjunction(self, plan: &RegexPlan<'static>) -> Option<Conjunction<'static>> {
        let look_ahead = |(plan, is_negated): &(_, bool)| LeadingLookAhead {
            searcher: self.regex(plan, "").searcher,
            is_negated: *is_negated,
        };
        let look_aheads = &*Vec::leak(plan.look_aheads.iter().map(look_ahead).collect());
        (!look_aheads.is_empty())
            .then(|| Conjunction { look_aheads, rest: self.searcher_of_rest(plan) })
    }

    fn searcher_of_rest(self, regex: &RegexPlan<'static>) -> &'static dyn Searcher {
        match regex.searcher {
            SearcherPlan::Whole(ref plan, validity) => {
                leak(Whole { dfa: leak(dfa(plan, "")), validity, walk_first: plan.walk_first() })
            }
            SearcherPlan::Runs(runs) if self.is_compact => leak(SweepSearch(runs)),
            SearcherPlan::Runs(runs) => leak(runs),
            SearcherPlan::Compact(tables) if tables.has_byte_form() => {
                leak(CompactSearch(tables, ByteForm))
            }
            SearcherPlan::Compact(tables) => leak(CompactSearch(tables, AnyForm)),
            SearcherPlan::EndAnchored(sweeper) => leak(SweepSearch(sweeper)),
            SearcherPlan::Sweep(ref plan, _) => leak(SweepSearch(BySweeper(self.sweeper(plan)))),
            SearcherPlan::Search(ref plan) => leak(self.search(plan, regex.letters)),
        }
    }

    /// The usual searcher.
    pub fn search(
        self,
        plan: &SearchPlan<'static>,
        letters: &'static LetterMap<'static>,
    ) -> Search<'static> {
        let SearchPlan { ref sweepers, is_anchored, min_len, required, prefilter, margin, borders } =
            *plan;
        let automata = match sweepers.sweeps {
            SweeperPlan::Tables(tables) => Automata::Tables(tables),
            _ => Automata::Sweepers(self.sweepers(sweepers)),
        };
        Search { letters, automata, is_anchored, min_len, required, prefilter, margin, borders }
    }

    fn sweepers(self, plan: &SweepersPlan<'static>) -> Sweepers<'static> {
        let attempts = plan.attempts.as_ref().map(|plan| self.sweeper(plan));
        Sweepers {
            attempts,
            sweeps: self.sweeper(&plan.sweeps),
            log_sweep_cost: plan.log_sweep_cost(),
        }
    }

    fn sweeper(self, plan: &SweeperPlan<'static>) -> &'static dyn Sweeper {
        match *plan {
            SweeperPlan::Tables(tables) => leak(tables),
            SweeperPlan::Attempts(table) => leak(table),
            SweeperPlan::Lazy(plan) => leak(self.lazy_dfa(plan)),
            SweeperPlan::Nfa(pike) => leak(pike),
            SweeperPlan::LookAround(ref plan) => leak(look_around(plan)),
        }
    }

    /// With an empty cache of its own.
    pub fn lazy_dfa(
        self,
        LazyPlan { stand_in, backward, is_end_anchored, room }: LazyPlan<'static>,
    ) -> LazyDfa<'static> {
        let words = cache_words(stand_in.nfa, backward, room.min(self.max_room));
        let cache = &*Vec::leak((0..words).map(|_| AtomicU32::new(0)).collect());
        LazyDfa {
            forward: stand_in.nfa,
            backward,
            is_end_anchored,
            cache: leak(move || cache),
            stand_in: leak(stand_in),
        }
    }

    /// What `regex_set!` would give.
    pub fn set(
        self,
        plan: &SetPlan<'static>,
        patterns: &'static [&'static str],
    ) -> SetParts<'static> {
        let split = plan.split.as_ref().map(|split| leak(self.split_set(split)));
        let Some(JointPlan { alternation, attempts, sweeps }) = &plan.joint else {
            let split = split.expect("a set is joint or split");
            return SetParts { finder: split, collector: split, patterns };
        };
        let searcher = self.regex(alternation, "").searcher;
        let collector: &dyn SetCollector = match *sweeps {
            Some(sweeps) => leak(JointCollector { searcher, sweeps }),
            None => split.expect("it has no table for sweeps"),
        };
        SetParts {
            finder: leak(JointFinder { searcher, attempts: *attempts }),
            collector,
            patterns,
        }
    }

    /// With room for 4,096 members.
    pub fn split_set(self, plan: &SplitPlan<'static>) -> SplitSet<'static, 64> {
        let member = |plan: &MemberPlan<'static>| {
            let MemberPlan { label, ref search, head, min_head, max_head, is_anchored, trail } =
                *plan;
            let sweepers = match (self.conjunction(search), &search.searcher) {
                (Some(sweeps), _) => {
                    Sweepers { attempts: None, sweeps: leak(sweeps), log_sweep_cost: 0 }
                }
                (None, SearcherPlan::Search(plan)) => self.sweepers(&plan.sweepers),
                (None, _) => panic!("a member has no other searcher"),
            };
            Member {
                label,
                sweepers,
                letters: search.letters,
                head,
                min_head,
                max_head,
                is_anchored,
                trail,
            }
        };
        SplitSet {
            members: Vec::leak(plan.members.iter().map(member).collect()),
            trails: plan.trails,
            sweeps_lines: plan.sweeps_lines,
            filters: plan.filters,
            alternation: plan.alternation.map(|plan| leak(self.lazy_dfa(plan)) as &dyn Sweeper),
        }
    }
}

/// The macro knows the type of a sweeper, and this does not.
struct BySweeper(&'static dyn Sweeper);

impl Sweeper for BySweeper {
    fn sweep(&self, haystack: &[u8], course: Course, trail: &mut Trail) -> RunEnd {
        self.0.sweep(haystack, course, trail)
    }
}

fn look_around(plan: &LookAroundPlan<'static>) -> LookAroundSweeper<'static> {
    let runner: &dyn Runner = match plan.runner {
        RunnerPlan::Dfa(runner) => leak(runner),
        RunnerPlan::Nfa(runner) => leak(runner),
    };
    LookAroundSweeper { contexts: plan.contexts, runner, is_for_attempts: plan.is_for_attempts }
}

/// Gives a value the lifetime that emitted constants have.
pub fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}
