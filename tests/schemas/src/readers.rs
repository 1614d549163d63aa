//! Asking programs in other languages.

use std::collections::BTreeSet;
use std::error::Error;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::case::Case;

/// The name of a reader, and its answer on each input or else why it refused the case.
type Reading = (String, Result<Vec<bool>, String>);

/// Fails unless `script` gives the right answers. Returns the names of its readers.
pub fn check(
    program: &str,
    script: &str,
    cases: &[Case],
) -> Result<BTreeSet<String>, Box<dyn Error>> {
    let mut child = Command::new(program)
        .arg(Path::new(env!("CARGO_MANIFEST_DIR")).join(script))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .map_err(|error| format!("cannot run {program}: {error}"))?;
    // The script reads all of this before it writes.
    child.stdin.take().ok_or("the script has no input")?.write_all(&serde_json::to_vec(cases)?)?;
    let readings: Vec<Vec<Reading>> = serde_json::from_slice(&child.wait_with_output()?.stdout)?;
    if readings.len() != cases.len() {
        return Err(format!("{script} left out some cases").into());
    }

    let mut readers = BTreeSet::new();
    for (case, readings) in cases.iter().zip(readings) {
        for (reader, answers) in readings {
            case.compare(&reader, answers)?;
            readers.insert(reader);
        }
    }
    Ok(readers)
}
