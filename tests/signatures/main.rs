//! Signatures and surroundings of every kind. `tests/crates` builds these files again: in test
//! mode, in older editions, under strict lints, and with the last number of each trace made wrong.

mod exits;
mod generics;
mod hygiene;
mod inferred;
mod macros;
mod methods;
mod names;
mod ownership;
mod qualifiers;
mod traits;
