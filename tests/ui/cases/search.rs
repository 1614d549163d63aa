use renamed::{bytes, regex};

fn main() {
    regex!("a(");
    regex!("(?-u:.)");
    regex!("a" - "b");
    bytes::regex!(b"a");
    regex!("a", verify = true);
    regex!("a", engine = fast);
    regex!("(a|b)*a(a|b){30}", engine = dfa);
    bytes::regex!(r"\b(?-u:\xFF)", engine = dfa);
    regex!("((a{1000}){1000}){1000}");
    regex!("a(?=(b|c))");
    regex!("(?<=a[ab]{30})c");
    regex!(r"\<\/b\>");
    renamed::regex_set!["OK", "ERROR|$GPGGA"];
}

#[derive(renamed::lex::Lex)]
enum Possessive {
    #[regex("[a-z]++")]
    Word,
}

#[derive(renamed::lex::Lex)]
enum Unescaped {
    #[regex("$[a-z]+")]
    Variable,
}

fn at_run_time() {
    renamed::Regex::new("a").unwrap();
    renamed::bytes::RegexSet::new(["a", "b"]).unwrap();
    renamed::Dfa::new("a").unwrap();
}
