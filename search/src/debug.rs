//! More `Debug` output that links no panic on bare metal, in the manner of the runtime's `debug.rs`.

use core::fmt::{self, Debug};

use kleene_runtime::Target;
pub use kleene_runtime::debug::{Quoted, record, write_escaped};

/// What `debug_tuple` writes, for a struct with one field.
pub fn newtype(f: &mut fmt::Formatter<'_>, name: &str, field: &dyn Debug) -> fmt::Result {
    if Target::IS_HOSTED {
        return f.debug_tuple(name).field(field).finish();
    }
    f.write_str(name)?;
    write!(f, "({field:?})")
}

/// What `debug_map` writes.
pub fn map(
    f: &mut fmt::Formatter<'_>,
    entries: impl Iterator<Item = (impl Debug, impl Debug)>,
) -> fmt::Result {
    if Target::IS_HOSTED {
        return f.debug_map().entries(entries).finish();
    }
    f.write_str("{")?;
    for (index, (key, value)) in entries.enumerate() {
        let separator = if index == 0 { "" } else { ", " };
        write!(f, "{separator}{key:?}: {value:?}")?;
    }
    f.write_str("}")
}

/// What `debug_list` writes.
pub fn list(f: &mut fmt::Formatter<'_>, items: impl Iterator<Item = impl Debug>) -> fmt::Result {
    if Target::IS_HOSTED {
        return f.debug_list().entries(items).finish();
    }
    f.write_str("[")?;
    for (index, item) in items.enumerate() {
        let separator = if index == 0 { "" } else { ", " };
        write!(f, "{separator}{item:?}")?;
    }
    f.write_str("]")
}

/// A value whose `Debug` output is whatever `write` writes.
pub fn from_fn(write: impl Fn(&mut fmt::Formatter<'_>) -> fmt::Result) -> impl Debug {
    struct FromFn<F>(F);

    impl<F: Fn(&mut fmt::Formatter<'_>) -> fmt::Result> Debug for FromFn<F> {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            self.0(f)
        }
    }

    FromFn(write)
}
