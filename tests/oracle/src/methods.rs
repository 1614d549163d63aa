//! Comparing the methods of a `Regex` with those of its namesake in the `regex` crate.

use kleene_kernels::vector::VectorSetting;
use kleene_search::regex::{bytes, text};

/// How many of the methods are compared.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Depth {
    /// Enough to run each engine in each way.
    Engines,
    EveryMethod,
}

/// Runs `check` with the algorithms of a user's debug build, which uses fewer vectors.
pub(crate) fn as_in_a_debug_build(check: impl FnOnce()) {
    if let Some(setting) = VectorSetting::of_debug_build() {
        setting.apply(check);
    }
}

/// Defines a function that compares every method of two regexes on one haystack.
macro_rules! check {
    ($name:ident, $to_depth:ident, $ours:ty, $oracle:ty, $haystack:ty) => {
        /// Checks each method of `ours` against the oracle. A short haystack is searched from every
        /// offset.
        pub fn $name(ours: &$ours, oracle: &$oracle, haystack: &$haystack) {
            $to_depth(Depth::EveryMethod, ours, oracle, haystack);
            as_in_a_debug_build(|| $to_depth(Depth::Engines, ours, oracle, haystack));
        }

        pub(crate) fn $to_depth(
            depth: Depth,
            ours: &$ours,
            oracle: &$oracle,
            haystack: &$haystack,
        ) {
            let shown = AsRef::<[u8]>::as_ref(haystack).escape_ascii();
            // An iterator that makes no progress is cut off after more matches than there can be.
            let too_many = haystack.len() + 2;
            macro_rules! same {
                ($what:expr, |$regex:ident| $answer:expr) => {{
                    let (found, expected) = (
                        {
                            let $regex = ours;
                            $answer
                        },
                        {
                            let $regex = oracle;
                            $answer
                        },
                    );
                    assert_eq!(
                        found,
                        expected,
                        "{}: {ours:?} by {:?} in b\"{shown}\"",
                        $what,
                        ours.engine()
                    );
                }};
            }
            same!("captures_iter", |regex| {
                let all = regex.captures_iter(haystack).take(too_many);
                all.map(|all| all.iter().map(|group| group.map(|m| m.range())).collect())
                    .collect::<Vec<Vec<_>>>()
            });
            let mut offsets = 2;
            if depth == Depth::EveryMethod {
                offsets = 24;
                same!("names", |regex| (
                    regex.capture_names().collect::<Vec<_>>(),
                    regex.static_captures_len()
                ));
                same!("is_match", |regex| regex.is_match(haystack));
                same!("find", |regex| regex.find(haystack).map(|m| m.range()));
                same!("captures_read", |regex| {
                    // The first search leaves offsets behind, which the second must not report.
                    let mut locations = regex.capture_locations();
                    regex.captures_read(&mut locations, haystack);
                    let rest = haystack.get(1..).unwrap_or(haystack);
                    let found = regex.captures_read(&mut locations, rest);
                    let groups = (0..locations.len()).map(|group| locations.get(group));
                    found.map(|_| groups.collect::<Vec<_>>())
                });
                same!("find_iter", |regex| regex
                    .find_iter(haystack)
                    .take(too_many)
                    .map(|m| m.range())
                    .collect::<Vec<_>>());
                same!("split", |regex| (
                    regex.split(haystack).collect::<Vec<_>>(),
                    regex.splitn(haystack, 2).collect::<Vec<_>>()
                ));
                let template = AsRef::<$haystack>::as_ref("<$1|$0>");
                same!("replace", |regex| regex.replacen(haystack, 3, template));
            }
            for at in (0..=haystack.len() + 1).step_by(1 + haystack.len() / offsets) {
                same!(format_args!("is_match_at {at}"), |regex| regex.is_match_at(haystack, at));
                if depth == Depth::EveryMethod {
                    same!(format_args!("find_at {at}"), |regex| regex
                        .find_at(haystack, at)
                        .map(|m| m.range()));
                }
                same!(format_args!("captures_at {at}"), |regex| {
                    regex
                        .captures_at(haystack, at)
                        .map(|all| all.iter().map(|g| g.map(|m| m.range())).collect::<Vec<_>>())
                });
                // The `regex` crate's answer depends on its engine, and is never earlier than ours.
                let (end, bound) =
                    (ours.shortest_match_at(haystack, at), oracle.shortest_match_at(haystack, at));
                assert!(
                    end.is_some() == bound.is_some() && end <= bound,
                    "shortest_match_at {at}: {ours:?} in b\"{shown}\""
                );
            }
        }
    };
}

check!(check_text, check_text_to, text::Regex, regex::Regex, str);
check!(check_bytes, check_bytes_to, bytes::Regex, regex::bytes::Regex, [u8]);
