//! The patterns, each spelled again for the peers whose dialect differs.
//!
//! `ere` and `safe-regex` have no Unicode classes, so they sit out the rows that need them.

#![allow(clippy::question_mark, reason = "it fires in the code that `ere` generates")]

use kleene_bench::Rng;

use crate::peers::{self, Counter};
use crate::{inputs, text};

pub struct Row {
    pub name: &'static str,
    pub pattern: &'static str,
    /// Makes one input that matches.
    pub input: fn(&mut Rng) -> String,
    /// The matchers that were built at compile time.
    pub contenders: Vec<Counter>,
}

macro_rules! row {
    ($name:literal, $input:path, $pattern:tt; $($($peer:ident),+: $dialect:tt;)*) => {{
        let mut contenders = Vec::from(kleene!($pattern));
        contenders.extend(logos!($pattern));
        $($(contenders.extend($peer!($dialect));)+)*
        Row { name: $name, pattern: $pattern, input: $input, contenders }
    }};
}

pub fn core() -> Vec<Row> {
    vec![
        row! {
            "date", text::date,
            r"[0-9]{4}-[0-9]{2}-[0-9]{2}";
            proc_macro_regex, ere: r"^[0-9]{4}-[0-9]{2}-[0-9]{2}$";
            safe_regex: br"[0-9]{4}-[0-9]{2}-[0-9]{2}";
        },
        // `ere` 0.2.4 does not finish compiling this one.
        row! {
            "uuid", text::uuid,
            r"[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}";
            proc_macro_regex: r"^[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}$";
            safe_regex: br"[0-9a-fA-F]{8}(?:-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}";
        },
        row! {
            "mac", inputs::mac,
            r"[0-9A-F]{2}(:[0-9A-F]{2}){5}";
            proc_macro_regex, ere: r"^[0-9A-F]{2}(:[0-9A-F]{2}){5}$";
            safe_regex: br"[0-9A-F]{2}(?::[0-9A-F]{2}){5}";
        },
        row! {
            "timestamp", text::timestamp,
            r"[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])T([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9]Z";
            proc_macro_regex, ere: r"^[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])T([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9]Z$";
            safe_regex: br"[0-9]{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12][0-9]|3[01])T(?:[01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9]Z";
        },
        row! {
            "e-mail", inputs::email,
            r"[a-zA-Z0-9_.+-]+@[a-zA-Z0-9-]+\.[a-zA-Z0-9.-]+";
            proc_macro_regex, ere: r"^[a-zA-Z0-9_.+-]+@[a-zA-Z0-9-]+\.[a-zA-Z0-9.-]+$";
            safe_regex: br"[-a-zA-Z0-9_.+]+@[-a-zA-Z0-9]+\.[-a-zA-Z0-9.]+";
        },
        row! {
            "ipv4", text::ipv4,
            r"((25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])\.){3}(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])";
            proc_macro_regex, ere: r"^((25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])\.){3}(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])$";
            safe_regex: br"(?:(?:25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])\.){3}(?:25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])";
        },
        row! {
            "number", inputs::number,
            r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
            proc_macro_regex, ere: r"^-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?$";
            safe_regex: br"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?";
        },
        row! {
            "user name", inputs::user_name,
            r"[a-z][a-z0-9_]{2,31}";
            proc_macro_regex, ere: r"^[a-z][a-z0-9_]{2,31}$";
            safe_regex: br"[a-z][a-z0-9_]{2,31}";
        },
        row! {
            "keyword", inputs::keyword,
            r"as|async|await|break|const|continue|crate|dyn|else|enum|extern|false|fn|for|if|impl|in|let|loop|match|mod|move|mut|pub|ref|return|self|Self|static|struct|super|trait|true|type|unsafe|use|where|while";
            proc_macro_regex, ere: r"^(as|async|await|break|const|continue|crate|dyn|else|enum|extern|false|fn|for|if|impl|in|let|loop|match|mod|move|mut|pub|ref|return|self|Self|static|struct|super|trait|true|type|unsafe|use|where|while)$";
            safe_regex: br"as|async|await|break|const|continue|crate|dyn|else|enum|extern|false|fn|for|if|impl|in|let|loop|match|mod|move|mut|pub|ref|return|self|Self|static|struct|super|trait|true|type|unsafe|use|where|while";
        },
        row! {
            "identifier", inputs::identifier,
            r"\p{XID_Start}\p{XID_Continue}*";
            proc_macro_regex_unicode: r"^\p{XID_Start}\p{XID_Continue}*$";
        },
    ]
}

pub fn extra() -> Vec<Row> {
    vec![
        row! {
            "hex colour", inputs::hex_colour,
            r"#([0-9a-fA-F]{3}|[0-9a-fA-F]{6})";
            proc_macro_regex, ere: r"^#([0-9a-fA-F]{3}|[0-9a-fA-F]{6})$";
            safe_regex: br"#(?:[0-9a-fA-F]{3}|[0-9a-fA-F]{6})";
        },
        row! {
            "Unicode date", inputs::unicode_date,
            r"\d{4}-\d{2}-\d{2}";
            proc_macro_regex_unicode: r"^\d{4}-\d{2}-\d{2}$";
        },
        row! {
            "time of day", text::time,
            r"([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9]";
            proc_macro_regex, ere: r"^([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9]$";
            safe_regex: br"(?:[01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9]";
        },
        row! {
            "semver", inputs::semver,
            r"(0|[1-9][0-9]*)\.(0|[1-9][0-9]*)\.(0|[1-9][0-9]*)(-[0-9A-Za-z.-]+)?";
            proc_macro_regex, ere: r"^(0|[1-9][0-9]*)\.(0|[1-9][0-9]*)\.(0|[1-9][0-9]*)(-[0-9A-Za-z.-]+)?$";
            safe_regex: br"(?:0|[1-9][0-9]*)\.(?:0|[1-9][0-9]*)\.(?:0|[1-9][0-9]*)(?:-[-0-9A-Za-z.]+)?";
        },
        row! {
            "slug", inputs::slug,
            r"[a-z0-9]+(-[a-z0-9]+)*";
            proc_macro_regex, ere: r"^[a-z0-9]+(-[a-z0-9]+)*$";
            safe_regex: br"[a-z0-9]+(?:-[a-z0-9]+)*";
        },
        // `proc-macro-regex` 1.1.0 gets this one wrong: it accepts a label that ends in a hyphen.
        row! {
            "host name", inputs::host_name,
            r"([a-z0-9]([a-z0-9-]*[a-z0-9])?\.)+[a-z]{2,6}";
            ere: r"^([a-z0-9]([a-z0-9-]*[a-z0-9])?\.)+[a-z]{2,6}$";
            safe_regex: br"(?:[a-z0-9](?:[-a-z0-9]*[a-z0-9])?\.)+[a-z]{2,6}";
        },
        row! {
            "HTTP method", inputs::http_method,
            r"GET|HEAD|POST|PUT|DELETE|CONNECT|OPTIONS|TRACE|PATCH";
            proc_macro_regex, ere: r"^(GET|HEAD|POST|PUT|DELETE|CONNECT|OPTIONS|TRACE|PATCH)$";
            safe_regex: br"GET|HEAD|POST|PUT|DELETE|CONNECT|OPTIONS|TRACE|PATCH";
        },
        row! {
            "pair", inputs::pair,
            r"[^,]+,[^,]+";
            // As bytes, which is the same on valid UTF-8. As text it compiles for over a minute.
            proc_macro_regex: br"(?-u)^[^,]+,[^,]+$";
            ere: r"^[^,]+,[^,]+$";
            safe_regex: br"[^,]+,[^,]+";
        },
    ]
}
