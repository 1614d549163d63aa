// A derive is known by its name, so these stand in for those of other crates.
use std::clone::Clone as From;

use renamed::validated;

mod sqlx {
    pub use std::clone::Clone as Type;
}

mod rkyv {
    pub use std::clone::Clone as Deserialize;
}

#[validated("a+")]
#[derive(Debug, From)]
struct Built(String);

#[validated("a+")]
#[core::prelude::v1::derive(Default)]
struct ByPath(String);

#[validated("a+", unchecked(From))]
#[derive(From, r#Default)]
struct Raw(String);

#[validated("a+")]
#[cfg_attr(all(), derive(serde::r#Deserialize))]
struct Conditional(String);

#[validated("a+")]
#[derive(sqlx::Type)]
struct Column(String);

#[validated("a+")]
#[derive(serde::Deserialize, rkyv::Deserialize)]
#[serde(try_from = "String")]
struct Archived(String);

#[validated("a+", unchecked)]
struct Unsaid(String);

// What a derive above the attribute would write.
#[validated("a+")]
struct Mutable(String);

impl AsMut<String> for Mutable {
    fn as_mut(&mut self) -> &mut String {
        &mut self.0
    }
}

fn main() {}
