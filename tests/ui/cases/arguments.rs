use renamed::dfa;

const PATTERN: &str = "a";

fn main() {
    dfa!();
    dfa!(PATTERN);
    dfa!(format!("{}", PATTERN));
    dfa!(concat!("a", PATTERN));
    dfa!(concat!("a", b"b"));
    dfa!(42);
    dfa!("\d+").is_match("1");
    dfa!(backend = match);
    dfa!("a" "b");
    dfa!("a", "b");
    dfa!("a", speed = 11);
    dfa!("a", backend = fast);
    dfa!("a", backend);
    dfa!("a", backend = match, backend = table);
    dfa!("a", state_limit = "many");
    dfa!("a", state_limit = 0);
}
