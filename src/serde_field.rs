//! How the field of a validated type is written and read with serde.
//!
//! | The field | Is written | Is read |
//! |---|---|---|
//! | has `Serialize` and `Deserialize` | by its own impl | by its own impl |
//! | lacks `Deserialize` but is `TryFrom<&str>`, as `Arc<str>` is | as a string | from a string |
//! | is anything else | as a string | by its own impl, if it has one |
//!
//! Rust has no specialization, but it prefers an inherent item to a trait's, and passes over an
//! inherent item whose bounds do not hold. So `SerdeOf::<F>::write` is the inherent function if `F`
//! has serde's traits, and the one in [`WithoutSerde`] if not.

use core::fmt;
use core::marker::PhantomData;

use serde_core::de::{Error, Unexpected, Visitor};
use serde_core::{Deserialize, Deserializer, Serialize, Serializer};

/// What serde can do with a field of type `F`.
pub struct SerdeOf<F>(PhantomData<F>);

impl<'de, F: Deserialize<'de>> SerdeOf<F> {
    /// The field has a `Deserialize` of its own.
    pub const CAN_READ: bool = true;
}

impl<'de, F: Serialize + Deserialize<'de>> SerdeOf<F> {
    /// Writes the form that the field will expect when it is read, which need not be a string.
    pub fn write<S: Serializer>(field: &F, serializer: S) -> Result<S::Ok, S::Error> {
        field.serialize(serializer)
    }
}

/// The items of [`SerdeOf`] for a field that lacks serde's traits.
pub trait WithoutSerde {
    /// The field has no `Deserialize` of its own.
    const CAN_READ: bool = false;

    /// Writes the field's text.
    fn write<S: Serializer>(field: &impl AsRef<str>, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(field.as_ref())
    }
}

impl<F> WithoutSerde for SerdeOf<F> {}

/// Picks an impl of [`ReadField`] by whether the field has a `Deserialize` of its own.
pub struct FieldReader<const CAN_READ: bool>;

/// A way to read a field of type `F`.
#[diagnostic::on_unimplemented(message = "the field's type `{F}` is not `Deserialize`")]
pub trait ReadField<'de, F> {
    /// Reads the field, which is yet to be checked.
    fn read<D: Deserializer<'de>>(deserializer: D) -> Result<F, D::Error>;
}

impl<'de, F: Deserialize<'de>> ReadField<'de, F> for FieldReader<true> {
    fn read<D: Deserializer<'de>>(deserializer: D) -> Result<F, D::Error> {
        F::deserialize(deserializer)
    }
}

#[diagnostic::do_not_recommend]
impl<'de, F: for<'s> TryFrom<&'s str>> ReadField<'de, F> for FieldReader<false> {
    fn read<D: Deserializer<'de>>(deserializer: D) -> Result<F, D::Error> {
        deserializer.deserialize_string(TextVisitor(PhantomData))
    }
}

/// Takes what a `String` would, and copies it into an `F`.
struct TextVisitor<F>(PhantomData<F>);

impl<F: for<'s> TryFrom<&'s str>> Visitor<'_> for TextVisitor<F> {
    type Value = F;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string")
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<F, E> {
        let expected = &"a string that the field's type can hold";
        F::try_from(text).map_err(|_| E::invalid_value(Unexpected::Str(text), expected))
    }

    fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<F, E> {
        match core::str::from_utf8(bytes) {
            Ok(text) => self.visit_str(text),
            Err(_) => Err(E::invalid_value(Unexpected::Bytes(bytes), &self)),
        }
    }
}
