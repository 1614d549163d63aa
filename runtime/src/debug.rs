//! `Debug` output that links no panic on bare metal.
//!
//! The standard library's builders, which `derive` uses, and its `Debug` for `str` slice in ways
//! that the optimiser cannot prove to be in bounds. So each function here calls the standard
//! library on a hosted target, and writes a plainer form itself on bare metal: one that is always
//! on one line, with all but ASCII escaped.

use core::fmt::{self, Debug, Write};

use crate::Target;
use crate::table::Symbols;
use crate::table::notation::write_symbol;

/// What `debug_struct` writes, for a struct with at least one field.
pub fn record(
    f: &mut fmt::Formatter<'_>,
    name: &str,
    fields: &[(&str, &dyn Debug)],
) -> fmt::Result {
    if Target::IS_HOSTED {
        let mut record = f.debug_struct(name);
        for (name, value) in fields {
            record.field(name, value);
        }
        return record.finish();
    }
    f.write_str(name)?;
    for (index, (name, value)) in fields.iter().enumerate() {
        let separator = if index == 0 { " {" } else { "," };
        write!(f, "{separator} {name}: {value:?}")?;
    }
    f.write_str(" }")
}

/// What `char::escape_debug` gives. Its Unicode tables are too large for firmware.
pub fn write_escaped(f: &mut fmt::Formatter<'_>, c: char) -> fmt::Result {
    if Target::IS_HOSTED {
        return write!(f, "{}", c.escape_debug());
    }
    write_symbol(f, Symbols::Chars, c.into(), "\"\\")
}

/// A string that is shown as `Debug` shows a `str`.
pub struct Quoted<'a>(pub &'a str);

impl Debug for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if Target::IS_HOSTED {
            return self.0.fmt(f);
        }
        f.write_char('"')?;
        for c in self.0.chars() {
            write_escaped(f, c)?;
        }
        f.write_char('"')
    }
}
