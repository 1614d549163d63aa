use renamed::dfa;

fn main() {
    dfa!("[01]*1[01]{40}");
    dfa!("((a{1000}){1000}){1000}");
    dfa!("a{10}", state_limit = 10);
    dfa!("(a?){300}", work_limit = 100_000);
    dfa!("a((((b))))", nest_limit = 3);
    dfa!("[ab]*a[ab]{12}", backend = match);
}
