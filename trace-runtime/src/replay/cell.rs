//! Decides whether a cell holds for a value.

use std::fmt::Debug;

use super::floats::{has_nan, is_between};
use super::text::{is_clipped, preview};

/// A request to compare a value with one cell.
pub struct Cell {
    pub id: usize,
    /// Which item is meant, if the cell has all the outputs of a message.
    pub index: usize,
    pub(super) expected: String,
    /// Whether the cell has a `~`, so that more than one value meets it.
    pub(super) is_rough: bool,
    wants_bounds: bool,
    /// The whole texts of the least and the greatest value that meet it.
    bounds: [String; 2],
}

impl Cell {
    pub(super) fn new(id: usize) -> Self {
        let (expected, bounds) = Default::default();
        Cell { id, index: 0, expected, is_rough: false, wants_bounds: false, bounds }
    }

    /// Notes the cell's value on its way into `==`.
    pub fn is<'a, T: Debug + ?Sized>(&mut self, expected: &'a T) -> &'a T {
        self.expected = preview(&expected);
        if self.wants_bounds {
            self.bounds = [expected; 2].map(|it| format!("{it:?}"));
        }
        expected
    }

    /// The same for a cell with `~`: its value, then that with each such float at either limit.
    pub fn is_about<'a, T: Debug + ?Sized>(&mut self, written: &str, all: [&'a T; 3]) -> &'a T {
        (self.expected, self.is_rough) = (written.to_owned(), true);
        self.bounds = [all[1], all[2]].map(|it| format!("{it:?}"));
        all[0]
    }

    /// `equals` is the `==` of `value` and a cell. Only NaN and `~` get a second hearing, as text.
    pub(super) fn holds(&mut self, value: &dyn Debug, equals: &dyn Fn(&mut Cell) -> bool) -> bool {
        if equals(self) {
            return true;
        } else if !self.is_rough {
            // A gap compares at every step, and a value may be large.
            let may_have_nan = has_nan(&self.expected)
                || is_clipped(&self.expected) && is_near(&preview(value), &self.expected);
            if !may_have_nan {
                return false;
            }
            self.wants_bounds = true;
            equals(self);
        }
        let [low, high] = &self.bounds;
        (low != high || has_nan(low)) && is_between(&format!("{value:?}"), [low, high])
    }
}

/// Whether two clipped texts begin alike, but for the signs that a zero may have.
fn is_near(a: &str, b: &str) -> bool {
    let [a, b] = [a, b].map(|it| it.chars().filter(|it| !matches!(it, '-' | '…')));
    a.zip(b).all(|(a, b)| a == b)
}
