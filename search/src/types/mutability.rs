//! Whether a validated type hands out its text for writing. A derive above the attribute is hidden
//! from the macro, but the impl that it wrote is not hidden from the compiler.

use core::marker::PhantomData;
use core::ops::DerefMut;

/// Asks for the traits of `T`, in the way of a [`PrimitiveProbe`](super::PrimitiveProbe).
pub struct MutabilityProbe<T, Target: ?Sized>(PhantomData<(T, Target)>);

impl<T: DerefMut, Target: ?Sized> MutabilityProbe<T, Target> {
    /// `T` is `DerefMut`.
    pub const IS_DEREF_MUT: bool = true;
}

impl<T: AsMut<Target>, Target: ?Sized> MutabilityProbe<T, Target> {
    /// `T` is `AsMut<Target>`.
    pub const IS_AS_MUT: bool = true;
}

/// The answers of a [`MutabilityProbe`] for a type that lacks the trait.
pub trait NotMutable {
    /// `T` is not `DerefMut`.
    const IS_DEREF_MUT: bool = false;
    /// `T` is not `AsMut<Target>`.
    const IS_AS_MUT: bool = false;
}

impl<T, Target: ?Sized> NotMutable for MutabilityProbe<T, Target> {}
