//! `Debug` output that links no panic on bare metal.
//!
//! The standard library's builders, which `derive` uses, and its `Debug` for `str` slice in ways
//! that the optimiser cannot prove to be in bounds.

use core::fmt::{self, Debug, Write};

use crate::table::notation::write_symbol;
use crate::table::{Symbols, TUNED};

/// What `debug_struct` writes, though on bare metal always on one line.
pub fn record(
    f: &mut fmt::Formatter<'_>,
    name: &str,
    fields: &[(&str, &dyn Debug)],
) -> fmt::Result {
    if TUNED {
        let mut record = f.debug_struct(name);
        for (name, value) in fields {
            record.field(name, value);
        }
        return record.finish();
    }
    f.write_str(name)?;
    for (index, (name, value)) in fields.iter().enumerate() {
        write!(f, "{} {name}: {value:?}", if index == 0 { " {" } else { "," })?;
    }
    f.write_str(" }")
}

/// A string in quotes.
pub struct Quoted<'a>(pub &'a str);

impl Debug for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if TUNED {
            return self.0.fmt(f);
        }
        f.write_char('"')?;
        self.0.chars().try_for_each(|c| write_symbol(f, Symbols::Chars, c.into(), "\"\\"))?;
        f.write_char('"')
    }
}
