//! Totals over requests, and the report of them.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt;

use kleene::regex;

use crate::request::Request;

const TOP: usize = 5;

#[derive(Default)]
pub struct Summary {
    requests: u64,
    bytes: u128,
    statuses: BTreeMap<String, u64>,
    routes: BTreeMap<String, u64>,
    clients: BTreeMap<String, u64>,
}

impl Summary {
    pub fn add(&mut self, request: &Request<'_>) {
        self.requests += 1;
        self.bytes += u128::from(request.size);
        *self.statuses.entry(request.status.into()).or_default() += 1;
        *self.routes.entry(request.route()).or_default() += 1;
        *self.clients.entry(request.client.into()).or_default() += 1;
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "Requests: {}\nBytes sent: {}", self.requests, self.bytes)?;
        let tables = [
            ("Statuses", &self.statuses, usize::MAX),
            ("Top routes", &self.routes, TOP),
            ("Top clients", &self.clients, TOP),
        ];
        for (title, counts, limit) in tables.into_iter().filter(|table| !table.1.is_empty()) {
            let mut counts: Vec<_> = counts.iter().collect();
            counts.sort_by_key(|&(_, count)| Reverse(count));
            writeln!(f, "\n{title}")?;
            for (key, count) in counts.into_iter().take(limit) {
                // Strangers write a log's contents, and must not drive the reader's terminal.
                writeln!(f, "{count:>8}  {}", regex!(r"\p{Cc}").replace_all(key, "\u{FFFD}"))?;
            }
        }
        Ok(())
    }
}
