mod area;
pub mod square;

pub mod prelude {
    pub use super::area::Area;
    pub use super::square::*;
}

pub enum Turn {
    Left,
    Right,
}
