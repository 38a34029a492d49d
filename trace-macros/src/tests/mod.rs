//! Tests of the stages that need no compiler around them.

mod expansion;
mod mutation;
