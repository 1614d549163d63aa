//! Every entry point of `dfa!` and `watch!` that needs no allocator.

use core::error::Error;
use core::hint::black_box;

use kleene::{Dfa, Mismatch, Stream, Watch, dfa, watch};

use crate::{keep, show};

pub fn probe(text: &str, bytes: &[u8]) {
    macro_rules! on_each_backend {
        ($($pattern:literal),*) => {$(
            known(dfa!($pattern), text, bytes);
            known(dfa!($pattern, backend = table), text, bytes);
            known(dfa!($pattern, backend = match), text, bytes);
        )*};
    }
    on_each_backend!(
        "[0-9]{4}-[0-9]{2}-[0-9]{2}",
        "-?[0-9]+",
        "[a-z][a-z0-9_]{2,31}",
        r"\$GP[A-Z]{3},[^*]*\*[0-9A-F]{2}",
        br"\xAA\x55[\x00-\xFF]{4}(\x01[^\x00]*)?",
        "[^,]{2},.",
        r"\p{XID_Start}\p{XID_Continue}*",
        r"\w+\b.é"
    );
    // States of two bytes, and no states.
    known(dfa!("[ab]*a[ab]{8}"), text, bytes);
    known(dfa!(r"[^\s\S]"), text, bytes);
    // The optimiser knows nothing of this one, so it stands for all tables.
    known(black_box(dfa!("a")), text, bytes);
    // Its table is sparse.
    known(dfa!("get|set|reset|reboot|status|version|uptime|help [a-zé]+"), text, bytes);

    watching(watch![b"\r\nOK\r\n", br"\+CME ERROR: [0-9]+\r\n"], bytes);
    watching(watch![r"\b\w+:", "é"], bytes);
    watching(watch![r"\d+;", "OK", backend = match], bytes);
    watching(watch!["OK", backend = table], bytes);
}

#[inline(always)]
fn watching(watch: &'static Watch, bytes: &[u8]) {
    for mut watcher in [watch.watcher(), black_box(watch.watcher())] {
        keep((watcher.push(black_box(0)), watcher.feed(bytes)));
        show(format_args!("{watch:?} {:?}", { watcher }));
        watcher.reset();
        keep(watcher);
    }
}

/// Inlined, so that the optimiser sees the tables as it does in a user's code.
#[inline(always)]
fn known(dfa: &'static Dfa, text: &str, bytes: &[u8]) {
    keep((dfa.is_match(text), dfa.is_match_bytes(bytes), dfa.is_match_iter(bytes)));
    keep((dfa.is_match_const(text), dfa.is_match_bytes_const(bytes)));
    keep((dfa.longest_prefix(text), dfa.longest_prefix_bytes(bytes)));
    keep((dfa.as_str(), dfa.state_count(), dfa.table_size()));
    show(format_args!("{dfa} {dfa:?} {}", dfa.to_dot()));
    if let (Err(a), Err(b)) = (dfa.check(text), dfa.check_bytes(bytes)) {
        mismatch(black_box(a), black_box(b));
    }
    stream(dfa.stream(), bytes);
    stream(black_box(dfa.stream()), bytes);
    let run = dfa.run(bytes.iter().copied());
    keep(run.size_hint());
    show(format_args!("{:?}", dfa.run(core::iter::empty::<u8>())));
    for step in run {
        keep((step.state().index(), step.status()));
        show(format_args!("{step:?} {}", step.state()));
    }
}

#[inline(always)]
fn stream(mut stream: Stream, bytes: &[u8]) {
    keep((stream.push(black_box(0)), stream.feed(bytes), stream.status(), stream.state()));
    keep(stream.feed_until(bytes));
    show(format_args!("{:?}", { stream }));
    stream.reset();
    keep(stream);
}

fn mismatch(a: Mismatch, b: Mismatch) {
    keep((a.offset(), a == b, &a as &dyn Error));
    show(format_args!("{a} {a:?} {} {}", a.expected(), a.found()));
}
