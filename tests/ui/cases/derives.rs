// Warnings, made into errors so that they can be pinned.
#![deny(deprecated)]

use renamed::validated;
// A derive is known by its name, so this stands in for the one in `derive_more`.
use std::clone::Clone as DerefMut;

#[validated("a+")]
#[derive(Debug, DerefMut)]
struct Mutable(String);

#[validated("a+")]
#[core::prelude::v1::derive(Default)]
struct ByPath(String);

#[validated("a+")]
#[derive(r#Default)]
struct Raw(String);

#[validated("a+")]
#[cfg_attr(all(), derive(serde::r#Deserialize))]
#[deprecated]
struct Conditional(String);

fn main() {}
