//! Holds a variable's type against that of its twin, which no cell has met.

use std::marker::PhantomData;

pub fn type_of<T: ?Sized>(_: &T) -> PhantomData<T> {
    PhantomData
}

/// Pass `0` first. That literal gets its type when all others that are still open get theirs, and
/// only then are the two types compared, so neither can lend the other its own.
pub fn same_type<Real: ?Sized, Seen: ?Sized>(
    _: impl Late<Real, Seen>,
    _: PhantomData<Real>,
    _: &Seen,
) {
}

#[diagnostic::on_unimplemented(
    message = "the program gives this column the type `{Real}`, but a cell takes it for `{Seen}`",
    label = "write the type in the variable's `let`, or correct the cell"
)]
pub trait Late<Real: ?Sized, Seen: ?Sized> {}

#[diagnostic::do_not_recommend]
impl<Real: Is<Seen> + ?Sized, Seen: ?Sized> Late<Real, Seen> for i32 {}

/// It keeps the choice open.
impl<Real: ?Sized, Seen: ?Sized> Late<Real, Seen> for u8 {}

pub trait Is<Seen: ?Sized> {}

impl<T: ?Sized> Is<T> for T {}
