//! How a `Parse` type is read from a string with serde.

use core::fmt::{self, Display};

use serde_core::de::{Error, Unexpected, Visitor};
use serde_core::{Deserialize, Deserializer};

/// For a type called `name` that borrows nothing, and so can be made from any string.
pub fn parse_any<'de, D: Deserializer<'de>, T, E: Display>(
    deserializer: D,
    name: &str,
    parse: fn(&str) -> Result<T, E>,
) -> Result<T, D::Error> {
    deserializer.deserialize_str(ParseVisitor { name, parse })
}

/// For a type that borrows from the string, which the input must hold as it is.
pub fn parse_borrowed<'de, D: Deserializer<'de>, T, E: Display>(
    deserializer: D,
    name: &str,
    parse: impl FnOnce(&'de str) -> Result<T, E>,
) -> Result<T, D::Error> {
    parse(<&str>::deserialize(deserializer)?).map_err(|cause| invalid(name, cause))
}

fn invalid<E: Error>(name: &str, cause: impl Display) -> E {
    E::custom(format_args!("invalid {name}: {cause}"))
}

struct ParseVisitor<'a, T, E> {
    name: &'a str,
    parse: fn(&str) -> Result<T, E>,
}

impl<T, P: Display> Visitor<'_> for ParseVisitor<'_, T, P> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string")
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<T, E> {
        (self.parse)(text).map_err(|cause| invalid(self.name, cause))
    }

    fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<T, E> {
        let text = core::str::from_utf8(bytes);
        let text = text.map_err(|_| E::invalid_value(Unexpected::Bytes(bytes), &self))?;
        self.visit_str(text)
    }
}
