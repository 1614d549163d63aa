renamed::assert_equivalent!("(ab)*", "a(ba)*b");
renamed::assert_subset!(r"\w+", "[a-zA-Z0-9_]+");
renamed::assert_disjoint!(br"[^a]\xFF", b"(?s)..");
renamed::assert_equivalent!("a");
renamed::assert_equivalent!("\d", "a");
renamed::assert_subset!("a{100}", "a*", state_limit = 10);
renamed::assert_subset!("a", b"a");

renamed::documented! {
    static BAD: &renamed::Dfa = renamed::dfa!("a(");
    static OTHER: u8 = 1;
}

fn main() {
    renamed::assert_disjoint!("a+", "(aa)+");
    let _ = (BAD.is_match("a"), OTHER);
    renamed::assert_subset!("$[0-9]+", "[a-z]");
}
