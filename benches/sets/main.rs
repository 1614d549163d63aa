//! `regex_set!`, beside `regex` and, if it is installed, Hyperscan.
//!
//! ```text
//! cargo bench --bench sets                # everything
//! cargo bench --bench sets -- lines/      # one table: rebar/ or lines/
//! ```
//!
//! The patterns and haystacks are read from the folder that `KLEENE_DATA` names during the build.

#[path = "../search/hyperscan.rs"]
#[allow(dead_code, reason = "shared with the benchmark of searches")]
mod hyperscan;
mod lines;
mod rebar;
#[path = "../common/stand_in.rs"]
mod stand_in;
#[path = "../common/words.rs"]
mod words;

use std::path::Path;

use kleene_bench::Options;

fn main() {
    let Some(options) = Options::from_args() else { return };
    let Some(folder) = option_env!("KLEENE_DATA_FOUND").map(Path::new) else {
        return println!("\n## Sets\n\nSkipped: `KLEENE_DATA` named no folder.");
    };
    rebar::report(&options, folder);
    lines::report(&options, folder);
}

fn read(path: &Path) -> Vec<u8> {
    std::fs::read(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}
