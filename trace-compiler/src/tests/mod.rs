//! Tests of the stages that need no compiler around them.

mod dense;
mod expansion;
mod imports;
mod mutation;
mod speed;
