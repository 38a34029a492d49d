//! Lets generated code ask for a value's texts without knowing which traits it has.

use std::fmt::Debug;
use std::ops::Deref;

use crate::inspect::Literal;
use crate::replay::floats::has_nan;

/// Each method gives `None` where its bounds are not known to hold.
pub struct Look<'a, T: ?Sized>(pub &'a T);

impl<T: Debug + ?Sized> Look<'_, T> {
    pub fn debug(&self) -> Option<&dyn Debug> {
        Some(&self.0)
    }
}

impl<T: Literal + ?Sized> Look<'_, T> {
    pub fn expression(&self) -> Option<String> {
        Some(self.0.expression())
    }
}

impl<T: Literal + PartialEq + ?Sized> Look<'_, T> {
    pub fn cell(&self) -> Option<String> {
        // No cell holds for a value that differs from itself, unless a NaN shows why.
        let can_hold = T::eq(self.0, self.0) || has_nan(&format!("{:?}", self.0));
        Some(if can_hold { self.0.cell() } else { "_".to_owned() })
    }
}

/// Where method lookup goes on.
pub struct Otherwise;

impl Otherwise {
    pub fn debug(&self) -> Option<&dyn Debug> {
        None
    }

    pub fn expression(&self) -> Option<String> {
        None
    }

    pub fn cell(&self) -> Option<String> {
        None
    }
}

impl<T: ?Sized> Deref for Look<'_, T> {
    type Target = Otherwise;

    fn deref(&self) -> &Otherwise {
        &Otherwise
    }
}
