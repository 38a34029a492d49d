use std::fmt;

use super::square::Square as Shape;

pub trait Area {
    fn area(&self) -> u32;

    fn is_large(&self) -> bool {
        self.area() > super::super::SCALE
    }
}

impl Area for Shape {
    fn area(&self) -> u32 {
        self.side * self.side
    }
}

impl<T: Area> Area for [T] {
    fn area(&self) -> u32 {
        self.iter().map(T::area).sum()
    }
}

type Alias = Shape;

impl fmt::Display for Alias {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{0}x{0}", self.side)
    }
}
