//! Two copies of the library in one program. Each one's macros must use its own types.

#[kleene::validated("a+")]
struct First(String);

#[other::validated("b+")]
struct Second(String);

#[derive(kleene::Parse)]
#[pattern("c")]
struct Third;

#[derive(other::Parse)]
#[pattern("d")]
struct Fourth;

fn main() {
    let first: Result<First, kleene::Mismatch> = "a".parse();
    let second: Result<Second, other::Mismatch> = "b".parse();
    let third: Result<Third, kleene::ParseError> = "c".parse();
    let fourth: Result<Fourth, other::ParseError> = "d".parse();
    assert!(first.is_ok() && second.is_ok() && third.is_ok() && fourth.is_ok());
}
