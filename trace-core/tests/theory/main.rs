//! The paper's definitions and theorems, against brute force on seeded random cases.

mod brute;
mod coloring;
mod equivalence;
mod programs;
mod random;
