//! A compiled pattern beside the `regex` crate's, and the checks that compare them.

use kleene_compiler::Target;
use kleene_compiler::plan::whole::{Backend, Plan, plan};
use kleene_compiler::{
    Arena, EdgeList, Error, Expression, Language, Limits, Pattern, PatternId, Symbols, Term,
    compile,
};
use kleene_kernels::generated::{accepts_decoded, accepts_narrow};
use kleene_kernels::vector::Isa;
use kleene_runtime::generated::StreamKernel;
use kleene_runtime::table::utf8::Validity;
use kleene_runtime::{Dfa, Status};

use crate::{Choices, Definition, Walker, interpret, spoil};

/// Single steps are compared on so many bytes of an input. More would only repeat them.
const MAX_STEPPED_LEN: usize = 64;

/// The `regex` crate, asked about whole inputs.
#[derive(Debug)]
pub struct Oracle {
    /// It has no look-around, and there the definition stands in.
    regex: Result<regex::bytes::Regex, Definition>,
    is_text: bool,
}

impl Oracle {
    /// Panics if `regex` refuses the pattern for any other reason.
    pub fn new(pattern: &Pattern) -> Self {
        let is_text = pattern.symbols == Symbols::Chars;
        // The line break ends a comment, should the pattern have left one open.
        let mut builder =
            regex::bytes::RegexBuilder::new(&format!("\\A(?:{}(?x)\n)\\z", pattern.text));
        let regex = builder.unicode(is_text).size_limit(1 << 30).build().map_err(|error| {
            assert!(error.to_string().contains("look-around"), "{error}");
            Definition::new(pattern).unwrap()
        });
        Self { regex, is_text }
    }

    /// Whether all of `input` matches.
    pub fn accepts(&self, input: &[u8]) -> bool {
        match &self.regex {
            _ if self.is_text && std::str::from_utf8(input).is_err() => false,
            Ok(regex) => regex.is_match(input),
            Err(definition) => definition.on(input).matches(0..input.len()),
        }
    }
}

/// A pattern compiled in this process. Its tables are leaked, as a `Dfa` needs static ones.
#[derive(Debug)]
#[allow(missing_docs, reason = "the types say it all")]
pub struct Subject {
    pub language: Language,
    pub plan: Plan<'static>,
    pub bare_metal: Plan<'static>,
    pub dfa: Dfa,
    pub oracle: Oracle,
    pub walker: Walker,
}

impl Subject {
    /// Compiles `pattern` at the default limits.
    pub fn new(pattern: &Pattern) -> Result<Self, Error> {
        Self::with_limits(pattern, Limits::default())
    }

    /// Compiles `pattern`.
    pub fn with_limits(pattern: &Pattern, limits: Limits) -> Result<Self, Error> {
        let language = compile(pattern, limits)?;
        let arena = Box::leak(Box::new(Arena::new()));
        let [plan, bare_metal] =
            [Target::Hosted, Target::BareMetal].map(|it| plan(&language, it, Backend::Auto, arena));
        let dfa = interpret::dfa(&plan, pattern.text.clone().leak());
        let walker = Walker::new(&language.dfa);
        Ok(Self { language, plan, bare_metal, dfa, oracle: Oracle::new(pattern), walker })
    }

    /// A text pattern that must compile.
    pub fn text(pattern: &str) -> Self {
        Self::new(&Pattern::text(pattern))
            .unwrap_or_else(|error| panic!("{}", error.render(pattern)))
    }

    /// A byte pattern that must compile.
    pub fn bytes(pattern: &str) -> Self {
        let compiled = Self::new(&Pattern::bytes(pattern.as_bytes()));
        compiled.unwrap_or_else(|error| panic!("{}", error.render(pattern)))
    }

    /// Checks the plain walk and each kernel, on each instruction set, against the oracle.
    pub fn check_kernels(&self, input: &[u8]) -> bool {
        let (expected, table) = (self.oracle.accepts(input), self.plan.table);
        let case = |kernel: &str| describe(&self.dfa, input, kernel);
        assert_eq!(table.accepts(input), expected, "{}", case("plain walk"));
        if let Some(compact) = self.bare_metal.rules {
            let is_valid = !compact.assumes_utf8 || std::str::from_utf8(input).is_ok();
            assert_eq!(compact.rules.accepts(input) && is_valid, expected, "{}", case("rules"));
            if let Some(rules) = compact.validating {
                assert_eq!(rules.accepts(input), expected, "{}", case("validating rules"));
            }
        }
        if table.alphabet.non_ascii.is_none() && table.next.states <= 256 {
            assert_eq!(accepts_narrow(table, input), expected, "{}", case("narrow walk"));
        } else {
            assert_eq!(accepts_decoded(table, input), expected, "{}", case("decoding walk"));
        }
        if let Some(general) = self.plan.general {
            assert_eq!(general.is_match(input, Validity::Unknown), expected, "{}", case("general"));
            if std::str::from_utf8(input).is_ok() {
                assert_eq!(
                    general.is_match(input, Validity::Valid),
                    expected,
                    "{}",
                    case("general text")
                );
            }
        }
        let (mut cursor, mut small) = (table.cursor(), table.progress(table.cursor()));
        for &byte in input.iter().take(MAX_STEPPED_LEN) {
            table.push(&mut cursor, byte);
            small = StreamKernel::push(self.bare_metal.table, small, byte);
            let plain = (cursor.state, table.progress(cursor).status());
            assert_eq!((small.state, small.status()), plain, "{}", case("step on bare metal"));
        }
        let mut cursor = table.cursor();
        table.feed(&mut cursor, input);
        let state =
            if cursor.decoder.is_pending() { kleene_runtime::StateId::DEAD } else { cursor.state };
        for isa in Isa::available() {
            if let Some(short) = self.plan.short {
                let answer = interpret::short(short, isa, input, |input, _| table.accepts(input));
                assert_eq!(answer, expected, "{}", case(&format!("short kernel on {isa:?}")));
            }
            if let Some(masks) = self.plan.masks {
                let answer = masks.program.accepts(isa, input, Validity::Unknown);
                assert_eq!(answer, expected, "{}", case(&format!("bit masks on {isa:?}")));
                let answer = interpret::short_masks(masks, isa, input, |_, _| expected);
                assert_eq!(answer, expected, "{}", case(&format!("short masks on {isa:?}")));
            }
            if let Some(answer) = interpret::char_masks(&self.plan, isa, input) {
                assert_eq!(answer, expected, "{}", case(&format!("character masks on {isa:?}")));
            }
            if let Some(general) = self.plan.general {
                let reached = general.dfa.advance(isa, table.start(), input, Validity::Unknown);
                assert_eq!(reached, state, "{}", case(&format!("state of the walk on {isa:?}")));
                if input.len() < 256 {
                    let answer = general.dfa.accepts(isa, input, Validity::Unknown);
                    assert_eq!(answer, expected, "{}", case(&format!("short walk on {isa:?}")));
                }
            }
        }
        expected
    }

    /// Words of the given lengths, each followed by spoiled copies.
    pub fn inputs(&self, seed: u64, lengths: impl IntoIterator<Item = usize>) -> Vec<Vec<u8>> {
        let (choices, mut inputs) = (&mut Choices::Seed(seed), Vec::new());
        for len in lengths {
            let word = self.walker.word(choices, len);
            let spoiled = [spoil(choices, &word), spoil(choices, &word)];
            inputs.push(word);
            inputs.extend(spoiled);
        }
        inputs
    }

    /// Every check, on one input.
    pub fn check(&self, input: &[u8]) {
        self.check_kernels(input);
        check_api(&self.dfa, &self.oracle, input);
        // Up to the mismatch, the input can still be made a word.
        if let (Err(mismatch), true) = (self.dfa.check_bytes(input), self.dfa.state_count() > 0) {
            let prefix = &input[..mismatch.offset()];
            if !self.oracle.is_text || std::str::from_utf8(prefix).is_ok() {
                let mut stream = self.dfa.stream();
                stream.feed(prefix);
                let ending = self.walker.finish(&mut Choices::Seed(0), stream.state(), 0);
                let word = [prefix, &ending].concat();
                assert!(self.oracle.accepts(&word), "{}", describe(&self.dfa, input, "offset"));
            }
        }
    }
}

fn describe(dfa: &Dfa, input: &[u8], what: &str) -> String {
    let shown = input[..input.len().min(200)].escape_ascii();
    format!("{what}: {dfa:?} on {} bytes, b\"{shown}\"", input.len())
}

/// Checks each method of `dfa` against the oracle. A short input is also split at every place.
pub fn check_api(dfa: &Dfa, oracle: &Oracle, input: &[u8]) {
    let expected = oracle.accepts(input);
    let case = |method| describe(dfa, input, method);
    assert_eq!(dfa.is_match_bytes(input), expected, "{}", case("is_match_bytes"));
    assert_eq!(dfa.is_match_bytes_const(input), expected, "{}", case("is_match_bytes_const"));
    assert_eq!(dfa.is_match_iter(input), expected, "{}", case("is_match_iter"));
    assert_eq!(dfa.check_bytes(input).is_ok(), expected, "{}", case("check_bytes"));
    if let Ok(text) = std::str::from_utf8(input) {
        assert_eq!(dfa.is_match(text), expected, "{}", case("is_match"));
        assert_eq!(dfa.is_match_const(text), expected, "{}", case("is_match_const"));
        assert_eq!(dfa.check(text), dfa.check_bytes(input), "{}", case("check"));
        if oracle.is_text {
            assert_eq!(dfa.longest_prefix(text), dfa.longest_prefix_bytes(input));
        }
    }

    let steps = dfa.run(input).map(|step| step.status());
    let statuses: Vec<Status> = std::iter::once(dfa.stream().status()).chain(steps).collect();
    assert_eq!(statuses[input.len()] == Status::Match, expected, "{}", case("run"));
    let longest = statuses.iter().rposition(|&status| status == Status::Match);
    assert_eq!(dfa.longest_prefix_bytes(input), longest, "{}", case("longest_prefix"));
    if let Err(mismatch) = dfa.check_bytes(input) {
        // The symbol at the offset kills the run; only an unfinished character may linger.
        let death = statuses.iter().position(|&status| status == Status::Dead);
        let symbol = if oracle.is_text { 4 } else { 1 };
        let allowed =
            mismatch.offset() + usize::from(dfa.state_count() > 0)..=mismatch.offset() + symbol;
        let lingers = input.len() < mismatch.offset() + symbol;
        assert!(death.map_or(lingers, |death| allowed.contains(&death)), "{}", case("offset"));
    }

    for split in (0..=input.len()).step_by(if input.len() <= 80 { 1 } else { input.len() / 3 }) {
        let (mut stream, (head, tail)) = (dfa.stream(), input.split_at(split));
        assert_eq!(statuses[split] == Status::Match, oracle.accepts(head), "{}", case("prefix"));
        assert_eq!(stream.feed(head), statuses[split], "{} to {split}", case("feed"));
        let mut until = stream;
        assert_eq!(stream.feed(tail), statuses[input.len()], "{} from {split}", case("feed"));
        let decided = statuses[split + 1..].iter().position(|&it| it != Status::Partial);
        let used = decided.map_or(tail.len(), |index| index + 1);
        let expected = (used, statuses[split + used]);
        assert_eq!(until.feed_until(tail), expected, "{} from {split}", case("feed_until"));
        assert_eq!(until.feed(&tail[used..]), stream.status(), "{}", case("after feed_until"));
    }
}

/// The patterns as operands, and then the operators, in postfix order.
pub fn expression(patterns: &[Pattern], operators: &[Term]) -> Expression {
    let operands = (0..patterns.len()).map(|id| Term::Operand(EdgeList::single(PatternId(id))));
    let terms = operands.chain(operators.iter().cloned()).collect();
    Expression { patterns: patterns.to_vec(), terms, fragments: Vec::new() }
}
