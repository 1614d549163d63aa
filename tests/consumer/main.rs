//! Every macro, in hostile surroundings. `run` builds this with `library` as a renamed `kleene`, and
//! as a crate that re-exports it.
#![no_implicit_prelude]
#![forbid(unsafe_code)]
#![deny(warnings, clippy::pedantic)]

#[allow(dead_code, non_camel_case_types)]
mod shadowed {
    mod core {}
    mod std {}
    struct Option;
    struct Some;
    struct None;
    struct u8;

    ::library::assert_subset!("[0-9]{4}", r"\d+");

    ::library::documented! {
        /// A user name.
        pub static USER: &::library::Dfa = ::library::dfa!("[a-z]{3,16}" - "root");
    }

    #[::library::validated("[a-z]+", crate = ::library)]
    pub struct Word<'a>(&'a str);

    #[derive(::library::Parse)]
    #[pattern("(?<key>[a-z]+)=(?<value>[0-9]+)", crate = ::library)]
    pub struct Setting<'a> {
        pub key: &'a str,
        pub value: u32,
    }

    pub fn check() {
        ::core::assert!(USER.is_match("ada") && !USER.is_match("root"));
        ::core::assert!(::library::dfa!(r"\w+@\w+", backend = match).is_match("é@b"));
        ::core::assert!(::library::dfa!("[0-9]{4}-[0-9]{2}").is_match("2026-12"));
        let automaton = ::library::automaton! { start: p; accept: q; p -> q: "a+"; };
        ::core::assert_eq!(automaton.to_regex().unwrap(), "a+");

        let groups = ::library::regex!(r"(\w+?)(a*)-(b+)?!").captures("> xaa-b!").unwrap();
        ::core::assert_eq!(&groups[2], "aa");
        ::core::assert!(::library::regex!("[a-z]+ing|ed").is_match("going"));
        ::core::assert!(::library::bytes::regex!("(a|b)*(c)", engine = nfa).is_match(b"\xFFbc"));

        ::core::assert!(Word::new("ada").is_ok() && Word::new("Ada").is_err());
        let setting = Setting::parse("max=90").unwrap();
        ::core::assert_eq!((setting.key, setting.value), ("max", 90));
    }
}

fn main() {
    shadowed::check();
}
