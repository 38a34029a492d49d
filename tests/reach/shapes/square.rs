#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Square {
    pub side: u32,
}

impl Square {
    pub const UNIT: Square = Square { side: 1 };

    pub fn grown(self) -> Self {
        Square { side: self.side + Self::step() }
    }

    fn step() -> u32 {
        crate::SCALE / 10
    }
}
