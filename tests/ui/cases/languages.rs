use renamed::{automaton, dfa};

fn main() {
    dfa!("a" & "b(" | "c");
    dfa!("a" - b"b");
    dfa!("a" && "b");
    dfa!("a" + "b");
    dfa!("a" -);
    dfa!("a" | ());
    dfa!("[ab]*a[ab]{3}" & "(.{7})*", state_limit = 10);

    dfa!("(?&word) (?&wrod)", word = "[a-z]+");
    dfa!("(?&a)", a = "x", b = "y");
    dfa!("(?&a)", a = "x(?&b)", b = "(?&a)?");
    dfa!("(?&a)", a = "x(");
    dfa!("long enough (?&a)", a = r"x\p{Nothing}");
    dfa!("(?&a)", a = b"x");
    dfa!("(?&a)", a = 1);
    dfa!("a", verify = yes);

    automaton! { accept: q; p -> q: "a"; };
    automaton! { start: p, q; };
    automaton! { start: p; p -> q: "a" q -> p: "b" };
    automaton! { start: p; p -> q: "\d" };
    automaton! { start: p; accept: p; accept: q; };
    automaton! { start: p; p => q: "a"; };
    automaton! { start: p; p -> q: "a"; q -> p: "[b"; accept: q; };
    automaton! { start: p; p -> q: "a"; };
    automaton! { start: even; accept: even; even -> odd: "a"; odd -> evne: "a"; };
    automaton! { start: p; accept: q; p -> q: "a"; qq -> p: "b"; };
    automaton! { start: 0; accept: 2; 0 -> 2: "EUR"; 0 -> 1: "$"; 1 -> 2: "[0-9]"; };

    dfa!("(?&u)[(?&u)/]*", u = "[a-z]");
    dfa!("[a-z^]+" - "x^y");
}
