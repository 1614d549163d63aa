//! A part of the build script: it turns patterns of JSON schemas into rows, since a macro needs a
//! literal. They are the first of their file whose words can be long enough.

use std::fs;
use std::path::{Path, PathBuf};

const ROWS: usize = 6;
/// A row is named by so many characters of its pattern.
const NAME_LEN: usize = 30;
/// The bytes that 40 characters may take.
const LONG_ENOUGH: usize = 160;

/// Writes the rows to `out`. Without a data folder there are none.
pub fn write(folder: Option<&PathBuf>, out: &Path) {
    let mut lines = String::new();
    if let Some(folder) = folder {
        let path = folder.join("patterns/json-schema.jsonl");
        println!("cargo::rerun-if-changed={}", path.display());
        lines = fs::read_to_string(path).unwrap_or_default();
    }
    let rows = lines.lines().filter_map(|line| row(&unquote(line)?));
    let rows: String = rows.take(ROWS).collect();
    fs::write(out.join("schema_rows.rs"), format!("vec![{rows}]")).expect("OUT_DIR is writable");
}

fn row(pattern: &str) -> Option<String> {
    let tree = regex_syntax::parse(pattern).ok()?;
    if tree.properties().maximum_len().is_some_and(|len| len < LONG_ENOUGH) {
        return None;
    }
    // A token of logos has no use for anchors.
    let token = pattern.trim_start_matches('^').trim_end_matches('$');
    let name =
        format!("`{}`", pattern.chars().take(NAME_LEN).collect::<String>().replace('|', r"\|"));
    Some(format!("row!({name:?}, None, {pattern:?}, {token:?}),\n"))
}

/// The value of a JSON string.
fn unquote(line: &str) -> Option<String> {
    let mut rest = line.strip_prefix('"')?.strip_suffix('"')?.chars();
    let mut value = String::new();
    while let Some(c) = rest.next() {
        value.push(match c {
            '\\' => match rest.next()? {
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                'u' => {
                    let digits: String = rest.by_ref().take(4).collect();
                    char::from_u32(u32::from_str_radix(&digits, 16).ok()?)?
                }
                same @ ('"' | '\\' | '/') => same,
                _ => return None,
            },
            _ => c,
        });
    }
    Some(value)
}
