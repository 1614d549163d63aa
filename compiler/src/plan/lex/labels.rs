//! A match as the label of a state, so that minimization keeps different matches apart.

use kleene_search::lex::Accept;

use crate::Label;
use crate::dfa::LabelSet;

pub fn to_labels(accept: Option<Accept>) -> LabelSet {
    accept.map(|accept| Label(accept.pack())).into_iter().collect()
}

pub fn from_labels(labels: &LabelSet) -> Option<Accept> {
    labels.labels().first().map(|label| Accept::unpack(label.0))
}
