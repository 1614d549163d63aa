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
    dfa!(include_str!("pattern.txt"));
    dfa!("(?&word)", word = word!());
    dfa!(concat!("a", -"b"));
    dfa!("a", state_limit = -1);
    dfa!(concat!('ab', 0b12, "\u{110000}", b"\u{e9}"));
    dfa!("a", case_insensitive = true);
}

#[no_implicit_prelude]
mod without_a_prelude {
    mod core {}

    static EMPTY: &::renamed::Dfa = ::renamed::dfa!(7);
}
