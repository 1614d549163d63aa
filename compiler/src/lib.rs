//! Kleene.
