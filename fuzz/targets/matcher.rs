//! From a pattern to each matcher, against `regex`: whole inputs, streams, searches and groups.
#![no_main]

use kleene_compiler::search::HaystackKind;
use kleene_fuzz::{Case, limits};
use kleene_oracle::{SearchSubject, Subject};
use kleene_runtime::Engine;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    Case::new(data).and_then(check);
});

fn check(case: Case<'_>) -> Option<()> {
    const SIZE_LIMIT: usize = 200_000;
    let pattern = case.pattern();
    let mut builder = regex::bytes::RegexBuilder::new(&pattern.text);
    builder.unicode(case.is_text).size_limit(SIZE_LIMIT).build().ok()?;
    let whole = Subject::with_limits(&pattern, limits()).ok()?;
    let mut inputs = whole.inputs(case.seed(), [3, case.rest.len()]);
    inputs.push(case.rest.to_vec());
    if case.flags & 1 == 0 {
        inputs.iter().for_each(|input| whole.check(input));
        return Some(());
    }

    let haystack =
        if case.is_text && case.flags & 2 == 0 { HaystackKind::Text } else { HaystackKind::Bytes };
    let engine = (case.flags & 12 == 0).then_some(Engine::Nfa);
    let source = format!("{}{}", if case.is_text { "" } else { "(?-u)" }, pattern.text);
    let search = SearchSubject::new(&source, haystack, engine).expect("`regex` takes the pattern");
    let variants = search.variants();
    for input in [&inputs[0], case.rest, &inputs.concat()] {
        search.check(input);
        search.check_variants(&variants, input);
    }
    Some(())
}
