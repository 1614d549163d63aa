//! The way back from a node of a breadth-first search to its start.

/// How a search reached each of its nodes. They are numbered as they are found, and the start is 0.
#[derive(Default)]
pub struct SearchTree {
    /// For each node after the start, the node that it was found from and the symbol between them.
    arrivals: Vec<(usize, u32)>,
}

impl SearchTree {
    /// Notes that the next node has been found, by reading `symbol` in the node `from`.
    pub fn push(&mut self, from: usize, symbol: u32) {
        self.arrivals.push((from, symbol));
    }

    /// The symbols that lead from the start to `node`.
    pub fn word_to(&self, mut node: usize) -> Vec<u32> {
        let mut word = Vec::new();
        while node != 0 {
            let (from, symbol) = self.arrivals[node - 1];
            word.push(symbol);
            node = from;
        }
        word.reverse();
        word
    }
}
