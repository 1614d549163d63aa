//! Conditions on the rest of the input, and the sets of threads that they are made of.
//!
//! A set of threads *succeeds* if one of them comes to the end of its body, and the input meets that
//! thread's own condition. A condition is some sets that must succeed, and one that must not. Equal
//! sets have equal ids, and so have equal conditions.

use crate::interner::Interner;
use crate::nfa::NfaStateId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ConditionId(pub u32);

impl ConditionId {
    /// The condition that any input meets.
    pub const NONE: Self = Self(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ThreadSetId(pub u32);

impl ThreadSetId {
    /// No thread is left.
    pub const FAILED: Self = Self(0);
    /// A thread is done, and has no condition.
    pub const SUCCEEDED: Self = Self(1);
}

/// A state of the NFA that has been reached, provided that the input meets a condition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BoundThread {
    pub state: NfaStateId,
    pub condition: ConditionId,
}

impl BoundThread {
    /// The state of a thread that has matched its body, whichever that was.
    pub const DONE: NfaStateId = NfaStateId(u32::MAX);

    pub fn free(state: NfaStateId) -> Self {
        Self { state, condition: ConditionId::NONE }
    }
}

pub struct Conditions {
    /// The key of a set is its threads in order, two words each.
    sets: Interner,
    /// The key of a condition is the set that must fail, and then in order those that must succeed.
    conditions: Interner,
    /// The words that have been handled since this was last taken.
    pub work: usize,
}

impl Conditions {
    pub fn new() -> Self {
        let mut sets = Interner::new();
        sets.intern(&[]);
        sets.intern(&[BoundThread::DONE.0, ConditionId::NONE.0]);
        let mut conditions = Interner::new();
        conditions.intern(&[ThreadSetId::FAILED.0]);
        Self { sets, conditions, work: 0 }
    }

    pub fn set(&mut self, threads: &[BoundThread]) -> ThreadSetId {
        self.work += threads.len();
        let mut pairs = Vec::with_capacity(threads.len());
        for &thread in threads {
            if thread == BoundThread::free(BoundThread::DONE) {
                return ThreadSetId::SUCCEEDED;
            }
            pairs.push([thread.state.0, thread.condition.0]);
        }
        pairs.sort_by_key(|&[state, condition]| u64::from(state) << 32 | u64::from(condition));
        pairs.dedup();
        ThreadSetId(self.sets.intern(pairs.as_flattened()).0)
    }

    pub fn threads(&self, set: ThreadSetId) -> Vec<BoundThread> {
        let thread = |pair: &[u32]| BoundThread {
            state: NfaStateId(pair[0]),
            condition: ConditionId(pair[1]),
        };
        self.sets.get(set.0 as usize).chunks(2).map(thread).collect()
    }

    /// The sets of a condition, each with whether it must fail.
    pub fn clauses(&self, condition: ConditionId) -> Vec<(ThreadSetId, bool)> {
        let sets = self.conditions.get(condition.0 as usize).iter().enumerate();
        sets.map(|(index, &set)| (ThreadSetId(set), index == 0)).collect()
    }

    /// `condition`, and that `set` succeeds or else that it fails. `None` if that cannot be.
    pub fn and(
        &mut self,
        condition: ConditionId,
        set: ThreadSetId,
        must_fail: bool,
    ) -> Option<ConditionId> {
        if set == ThreadSetId::FAILED || set == ThreadSetId::SUCCEEDED {
            return (must_fail == (set == ThreadSetId::FAILED)).then_some(condition);
        }
        let mut key = self.conditions.get(condition.0 as usize).to_vec();
        self.work += key.len();
        if must_fail {
            key[0] = self.union(ThreadSetId(key[0]), set).0;
        } else if let Err(index) = key[1..].binary_search(&set.0) {
            key.insert(1 + index, set.0);
        }
        Some(ConditionId(self.conditions.intern(&key).0))
    }

    /// Whether `strong` has all the demands of `weak`.
    pub fn implies(&mut self, strong: ConditionId, weak: ConditionId) -> bool {
        if strong == weak || weak == ConditionId::NONE {
            return true;
        }
        let [strong, weak] = [strong, weak].map(|id| self.conditions.get(id.0 as usize));
        self.work += weak.len();
        let [strong_failing, weak_failing] = [strong[0], weak[0]].map(ThreadSetId);
        weak[1..].iter().all(|set| strong[1..].binary_search(set).is_ok())
            && self.union(strong_failing, weak_failing) == strong_failing
    }

    fn union(&mut self, left: ThreadSetId, right: ThreadSetId) -> ThreadSetId {
        if left == ThreadSetId::FAILED || left == right {
            return right;
        }
        let threads = [self.threads(left), self.threads(right)].concat();
        self.set(&threads)
    }
}
