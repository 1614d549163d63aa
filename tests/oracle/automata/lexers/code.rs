//! Runs a lexer's machine as its emitted code would, without compiling that.

use kleene_compiler::code::EdgeTest;
use kleene_compiler::plan::lex::{FirstStep, LexMachine, RunRanges};
use kleene_kernels::run::{ByteRanges, skip_run};
use kleene_search::lex::{Accept, Action, LexTable, Lexeme};

fn run_bytes(run: &RunRanges) -> ByteRanges<'_> {
    if run.is_negated { ByteRanges::Outside(&run.ranges) } else { ByteRanges::Inside(&run.ranges) }
}

/// `None` where the code leaves the token to the table.
pub fn scan(
    lexer: &LexMachine<'_>,
    table: &LexTable<'_>,
    input: &[u8],
    start: usize,
    context: u32,
    is_partial: bool,
) -> Option<Lexeme> {
    let Some(&first) = input.get(start) else {
        return Some(Lexeme { action: Action::STOP, end: start });
    };
    if let Some(spaces) = lexer.spaces.as_ref().filter(|_| !is_partial && first == b' ') {
        return Some(Lexeme {
            action: Action::SKIP,
            end: skip_run(input, start + 1, run_bytes(spaces)),
        });
    }
    let list = context as usize % lexer.first_steps.len();
    let mut at = start + 1;
    let mut id = match lexer.first_steps[list][usize::from(first)] {
        FirstStep::Rescan => return None,
        FirstStep::Token(action) => return Some(Lexeme { action, end: at }),
        FirstStep::Goto(state) => state,
    };
    let report = |Accept { action, is_host, .. }, end| match lexer.keywords {
        Some(keywords) if is_host => {
            Lexeme::new(keywords.find_or(input, start, end, action.0), end)
        }
        _ => Lexeme { action, end },
    };
    let sets = lexer.machine.sets();
    let passes = |test: &EdgeTest, symbol: usize| {
        let has = |&(first, last): &(u16, u16)| (first.into()..=last.into()).contains(&symbol);
        match test {
            EdgeTest::Ranges(ranges) => ranges.iter().any(has),
            EdgeTest::AllBut(ranges) => !ranges.iter().any(has),
            EdgeTest::Set(index) => sets[index / 8][symbol] >> (index % 8) & 1 == 1,
        }
    };
    loop {
        let details = &lexer.states[id.index()];
        let state = lexer.machine.states().find(|state| state.id == id).expect("it has code");
        let (byte_edges, wide_edges) = state.edges.split_at(details.byte_edges);
        if details.rereads {
            at = start;
        }
        let step = match input.get(at) {
            None if is_partial || details.reads_end => return None,
            None => None,
            Some(&byte) => match byte_edges.iter().find(|edge| passes(&edge.test, byte.into())) {
                None if !byte.is_ascii() && !wide_edges.is_empty() => {
                    let (letter, len) = table.wide_letter(input, at);
                    wide_edges.iter().find(|edge| passes(&edge.test, letter)).map(|it| (it, len))
                }
                edge => edge.map(|edge| (edge, 1)),
            },
        };
        let Some((edge, len)) = step else {
            return details.retreat.map(|last| report(last.accept, at - last.bytes));
        };
        if let Some(accept) = lexer.states[edge.target.index()].shortcut {
            return Some(report(accept, if accept.is_late { at } else { at + len }));
        }
        at += len;
        if let Some(run) = details.run.as_ref().filter(|_| edge.target == id && len == 1) {
            at = skip_run(input, at, run_bytes(run));
        }
        id = edge.target;
    }
}
