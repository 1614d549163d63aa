use renamed::{bytes, regex_set};

fn main() {
    regex_set!["a", "b(", "c("];
    regex_set!["a{9}", "b{9999}{9999}", "c{99}"];
    regex_set!["a", "[01]*1[01]{40}", engine = dfa];
    regex_set!["a", "b" | "c"];
    regex_set!["a", , "b"];
    regex_set!["a", each = true, "b"];
    regex_set!["a", each = yes];
    regex_set!["a", unused = "b"];
    regex_set!["a", lines = "rules.txt"];
    regex_set![lines = RULES];
    regex_set![lines = "absent.txt"];
    bytes::regex_set![b"a"];
    regex_set![lines = concat!(env!("KLEENE_ABSENT"), "/rules.txt")];
}
