//! How far a counter can move at once, with the same result as step by step.

use core::any::Any;
use core::cmp::Ordering;

pub trait Counter: Copy + Ord {
    const MIN: Self;
    const MAX: Self;

    /// `other - self`, or 0 if that is negative.
    fn steps_to(self, other: Self) -> usize;

    fn plus(self, steps: usize) -> Self;

    fn minus(self, steps: usize) -> Self;
}

macro_rules! counters {
    ($($ty:ident)*) => {$(
        impl Counter for $ty {
            const MIN: Self = $ty::MIN;
            const MAX: Self = $ty::MAX;

            #[inline(always)]
            fn steps_to(self, other: Self) -> usize {
                let steps = other.max(self).abs_diff(self);
                <usize as core::convert::TryFrom<_>>::try_from(steps).unwrap_or(usize::MAX)
            }

            #[inline(always)]
            fn plus(self, steps: usize) -> Self {
                self.wrapping_add(steps as $ty)
            }

            #[inline(always)]
            fn minus(self, steps: usize) -> Self {
                self.wrapping_sub(steps as $ty)
            }
        }
    )*};
}

counters!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

/// How often `counter` can rise before it overflows.
#[inline(always)]
pub fn room_above<T: Counter>(counter: T) -> usize {
    counter.steps_to(T::MAX)
}

#[inline(always)]
pub fn room_below<T: Counter>(counter: T) -> usize {
    T::MIN.steps_to(counter)
}

/// How often `low` can rise, or `high` fall, while the two compare as they do now.
#[inline(always)]
pub fn room_between<T: Counter>(low: T, high: T) -> usize {
    if low > high { usize::MAX } else { low.steps_to(high).saturating_sub(1) }
}

#[inline(always)]
pub fn compare<T: Counter>(a: T, b: T) -> Ordering {
    a.cmp(&b)
}

/// `None` for a constant of another type, whose comparison with a number could do anything.
#[inline(always)]
pub fn number<T: Counter + Any>(constant: &dyn Any) -> Option<T> {
    constant.downcast_ref().copied()
}
