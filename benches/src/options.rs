//! The command line: words that select rows, and flags.

/// What the command line asks for.
#[derive(Debug)]
pub struct Options {
    words: Vec<String>,
    flags: Vec<String>,
}

impl Options {
    /// Reads the command line, or returns `None` if nothing should be timed.
    ///
    /// `cargo test --all-targets` runs benchmarks too, unoptimised, where they would take minutes
    /// and mean nothing.
    pub fn from_args() -> Option<Self> {
        if cfg!(debug_assertions) {
            eprintln!("skipped in a build with debug assertions; use `cargo bench`");
            return None;
        }
        let arguments = std::env::args().skip(1).map(|argument| argument.to_lowercase());
        let (flags, words) = arguments.partition(|argument| argument.starts_with('-'));
        Some(Self { words, flags })
    }

    /// Whether a row should run: there are no words, or its group or name holds one of them.
    pub fn selects(&self, group: &str, row: &str) -> bool {
        let name = format!("{group}/{row}").to_lowercase();
        self.words.is_empty() || self.words.iter().any(|word| name.contains(word))
    }

    /// Reports the selected rows of each group that has any.
    pub fn report_groups<Row>(
        &self,
        [core, extra]: [Vec<Row>; 2],
        name: fn(&Row) -> &str,
        report: fn(&str, Vec<Row>),
    ) {
        for (group, mut rows) in [("core", core), ("extra", extra)] {
            rows.retain(|row| self.selects(group, name(row)));
            if !rows.is_empty() {
                report(group, rows);
            }
        }
    }

    /// The number in a flag such as `--seed=7`, if that was given. Panics if it is no number.
    pub fn number(&self, flag: &str) -> Option<usize> {
        let value =
            self.flags.iter().find_map(|given| given.strip_prefix(flag)?.strip_prefix('='))?;
        Some(value.parse().unwrap_or_else(|_| panic!("{flag} takes a number")))
    }

    /// Whether `flag`, dashes included, was given.
    pub fn has_flag(&self, flag: &str) -> bool {
        self.flags.iter().any(|given| given == flag)
    }
}
