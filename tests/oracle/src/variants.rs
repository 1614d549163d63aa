//! The engines that a pattern might have been given, besides those that it was.

use kleene_compiler::plan::captures::TaggerPlan;
use kleene_compiler::plan::regex::{RegexPlan, compile_regex};
use kleene_compiler::plan::search::prefilter::{Prefilters, Surroundings};
use kleene_compiler::plan::search::{
    SearchOptions, SearchPlan, SearcherPlan, SweeperPlan, SweepersPlan,
};
use kleene_compiler::{Arena, Pattern, Target};
use kleene_kernels::vector::VectorSetting;
use kleene_search::generated::{AttemptTable, Groups, RegexParts, Runs, Search, Searcher};

use crate::SearchSubject;
use crate::interpret::{Engines, leak};

/// A searcher, the vectors to run it with, and what to call it if it fails.
#[allow(missing_docs, reason = "the types say it all")]
pub struct Variant {
    pub name: String,
    pub searcher: &'static dyn Searcher,
    pub setting: VectorSetting,
}

impl Variant {
    /// The searcher with each setting of the vectors.
    pub fn all_of(name: &str, searcher: &'static dyn Searcher) -> Vec<Self> {
        VectorSetting::all().map(|setting| Self { name: name.into(), searcher, setting }).collect()
    }
}

impl SearchSubject {
    /// The searcher with no prefilter and with each that is right for the pattern, however poor; and
    /// each of those with each setting of the vectors.
    pub fn variants(&self) -> Vec<Variant> {
        if let SearcherPlan::Runs(runs) = self.plan.searcher {
            let mut variants = Variant::all_of("runs", leak(runs));
            variants.extend(
                Variant::all_of("runs with no finder", leak(Runs { finder: None, ..runs }))
                    .into_iter()
                    .take(1),
            );
            return variants;
        }
        let searches = with_each_prefilter(&self.plan, self.arena).into_iter();
        searches
            .flat_map(|search| Variant::all_of(&format!("{:?}", search.prefilter), leak(search)))
            .collect()
    }
}

/// The plan's search with each prefilter, and with none.
pub(crate) fn with_each_prefilter(
    plan: &RegexPlan<'static>,
    arena: &'static Arena,
) -> Vec<Search<'static>> {
    let (SearcherPlan::Search(search), []) = (&plan.searcher, &plan.look_aheads[..]) else {
        return Vec::new();
    };
    let tree = search.margin.map_or(plan.tree.clone(), |_| Surroundings::of(&plan.tree).tree);
    let prefilters =
        Prefilters::new(&tree).all(&plan.alphabet, arena).into_iter().map(|it| Some(leak(it)));
    let search = Engines::FOR_TESTS.search(search, plan.letters);
    prefilters.chain([None]).map(|prefilter| Search { prefilter, ..search }).collect()
}

/// The pattern with each of its engines alone, with the smallest cache, and as on bare metal.
pub(crate) fn other_forms(
    plan: &RegexPlan<'static>,
    parts: RegexParts<'static>,
    options: SearchOptions,
) -> Vec<RegexParts<'static>> {
    let mut forms = Vec::new();
    if parts.groups.steps.is_some() && !matches!(plan.captures.tagger, Some(TaggerPlan::Steps(_))) {
        forms.push(RegexParts { groups: leak(Groups { steps: None, ..*parts.groups }), ..parts });
    }
    if let SearcherPlan::Search(search) = &plan.searcher {
        let mut alone = vec![search.sweepers.sweeps.clone()];
        match search.sweepers.sweeps {
            SweeperPlan::Tables(tables) if !search.is_anchored => {
                alone = vec![SweeperPlan::Attempts(AttemptTable {
                    letters: tables.letters,
                    table: tables.forward,
                })];
            }
            SweeperPlan::Tables(_) => alone.clear(),
            SweeperPlan::Lazy(lazy) => alone.push(SweeperPlan::Nfa(lazy.stand_in)),
            _ => {}
        }
        for sweeps in alone {
            let sweepers = SweepersPlan { attempts: None, sweeps, ..search.sweepers };
            let searcher = SearcherPlan::Search(SearchPlan { sweepers, ..*search });
            let engines = Engines { max_room: 0, is_compact: false };
            forms.push(engines.regex(&RegexPlan { searcher, ..plan.clone() }, parts.source));
        }
    }
    let options = SearchOptions { target: Target::BareMetal, ..options };
    let compact = compile_regex(&Pattern::text(parts.source).into(), options, leak(Arena::new()));
    let engines = Engines { max_room: 0, is_compact: true };
    // Where the user insists on DFAs, bare metal may need a tagged one that passes a limit.
    match compact {
        Ok(plan) => forms.push(engines.regex(&plan, parts.source)),
        Err(error) => assert!(error.limit.is_some(), "{}: {error:?}", parts.source),
    }
    forms
}
