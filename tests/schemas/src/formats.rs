//! Types with operators and look-aheads, whose schemas are written operand by operand.

use std::error::Error;

use arbitrary::{Arbitrary, Unstructured};
use kleene::{Dfa, validated};
use kleene_oracle::{Choices, spoil};
use schemars::{JsonSchema, SchemaGenerator};

use crate::case::Case;

/// The most characters of JSON that any of these schemas may take.
const MAX_SCHEMA_LEN: usize = 1000;

const WORDS: usize = 200;

#[validated("[a-z0-9]+(-[a-z0-9]+)*" & ".{1,64}", schemars, arbitrary)]
struct Slug(String);

#[validated(
    ".{8,64}" & ".*[A-Z].*" & ".*[0-9].*" & !"(?i).*password.*",
    schemars,
    arbitrary
)]
struct Password(String);

#[validated("^(?=.*[a-z])(?=.*[A-Z])(?=.*[0-9]).{8,}$", schemars, arbitrary)]
struct PasswordByLookAhead(String);

// RFC 5321 allows 64 characters before the `@`, and 254 in all.
#[validated(
    r"(?&atom)(\.(?&atom))*@(?&label)(\.(?&label))*" & "[^@]{1,64}@.*" & ".{3,254}",
    atom = "[A-Za-z0-9!#$%&'*+/=?^_`{|}~-]+",
    label = "[A-Za-z0-9]([A-Za-z0-9-]*[A-Za-z0-9])?",
    schemars,
    arbitrary
)]
struct Email(String);

#[validated("[a-z]{1,30}" - "(?s).*(root|admin).*" | "[0-9]{1,20}", schemars, arbitrary)]
struct NameOrNumber(String);

// A word may end in a line feed, so each operand has its own guard.
#[validated("(?s).*abcabd.*" | "[a-c]{1,30}", schemars, arbitrary)]
struct Either(String);

#[validated(r"([a-z]+\r\n)+", schemars, arbitrary)]
struct Lines(String);

// RE2 takes no count above 1,000.
#[validated("[a-z]{1,1200}|[0-9]{1,1200}" - "a.*", schemars, arbitrary)]
struct Long(String);

pub fn cases() -> Result<Vec<Case>, Box<dyn Error>> {
    let (local, domain) = ("a".repeat(64), "b".repeat(189));
    let [longest, long_domain, long_local] =
        [format!("{local}@{domain}"), format!("{local}@{domain}b"), format!("{local}a@b")];
    Ok(vec![
        case::<Slug>(Slug::DFA, &[&local, &format!("{local}a"), "a--b"])?,
        case::<Password>(Password::DFA, &["My1PassWord", "my1secret", "MySecrets", "My1"])?,
        case::<PasswordByLookAhead>(PasswordByLookAhead::DFA, &["MY1SECRET", "MySecrets"])?,
        case::<Email>(Email::DFA, &[&longest, &long_domain, &long_local])?,
        case::<NameOrNumber>(NameOrNumber::DFA, &["myroot", "admins", "a1"])?,
        case::<Lines>(Lines::DFA, &["ab\r\n", "ab\r"])?,
        case::<Long>(Long::DFA, &[&"b".repeat(1200), &"b".repeat(1201)])?,
        case::<Either>(Either::DFA, &["abcabd", "abcabd\n", "abc\n"])?,
    ])
}

/// The inputs are random words, spoiled ones, and the `edge_cases`.
fn case<T>(dfa: &Dfa, edge_cases: &[&str]) -> Result<Case, Box<dyn Error>>
where
    T: JsonSchema + AsRef<str> + for<'a> Arbitrary<'a>,
{
    let schema = T::json_schema(&mut SchemaGenerator::default()).to_value();
    let len = schema.to_string().chars().count();
    println!("{}: {len} characters", T::schema_name());
    if len >= MAX_SCHEMA_LEN {
        return Err(format!("the schema is too long: {schema}").into());
    }
    let choices = &mut Choices::Seed(1);
    let mut inputs: Vec<String> = edge_cases.iter().map(|&input| input.into()).collect();
    for _ in 0..WORDS {
        let bytes: Vec<u8> = (0..600).map(|_| choices.below(256) as u8).collect();
        let word = T::arbitrary(&mut Unstructured::new(&bytes))?;
        inputs.push(String::from_utf8_lossy(&spoil(choices, word.as_ref().as_bytes())).into());
        inputs.push(word.as_ref().into());
    }
    Ok(Case::of_type(schema, dfa, inputs))
}
