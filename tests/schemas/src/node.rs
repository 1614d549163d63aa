//! Asking node.

use std::collections::BTreeSet;
use std::error::Error;
use std::io::Write;
use std::process::{Command, Stdio};

use crate::case::Case;

/// A flag, and the answer on each input or else why the regex was refused.
type Reading = (String, Result<Vec<bool>, String>);

/// Fails unless node gives the right answers. Returns the flags that it knew.
pub fn check(cases: &[Case]) -> Result<String, Box<dyn Error>> {
    let mut node = Command::new("node")
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/match.mjs"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .map_err(|error| format!("cannot run node: {error}"))?;
    // The script reads all of this before it writes.
    node.stdin.take().ok_or("node has no input")?.write_all(&serde_json::to_vec(cases)?)?;
    let readings: Vec<Vec<Reading>> = serde_json::from_slice(&node.wait_with_output()?.stdout)?;
    if readings.len() != cases.len() {
        return Err("node left out some cases".into());
    }

    let mut flags = BTreeSet::new();
    for (case, readings) in cases.iter().zip(readings) {
        for (flag, answers) in readings {
            case.compare(&format!("node under `{flag}`"), answers)?;
            flags.insert(flag);
        }
    }
    Ok(Vec::from_iter(flags).join(", "))
}
