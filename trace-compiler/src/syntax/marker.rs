//! The attributes that say what a function is.

#[derive(Clone, Copy, PartialEq)]
pub enum Marker {
    Operation,
    Predicate,
    Program,
}

impl Marker {
    pub const ALL: [Marker; 3] = [Marker::Operation, Marker::Predicate, Marker::Program];

    pub fn name(self) -> &'static str {
        match self {
            Marker::Operation => "op",
            Marker::Predicate => "pred",
            Marker::Program => "program",
        }
    }
}
