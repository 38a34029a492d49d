//! Write an algorithm's steps and a few runs; get its control flow, checked at compile time.
//!
//! ```
//! use from_traces::from_traces;
//!
//! #[from_traces]
//! fn gcd(mut a: u64, mut b: u64) -> u64 {
//!     #[op]
//!     fn step() {
//!         (a, b) = (b, a % b);
//!     }
//!
//!     #[pred]
//!     fn done() -> bool {
//!         b == 0
//!     }
//!
//!     trace! { gcd(12, 18) -> 6;
//!              | a  | b  ;
//!         step | 18 | 12 ;
//!         step | 12 | 6  ;
//!         step | 6  | 0  ;
//!     }
//!     trace! { gcd(7, 0) -> 7; }
//!
//!     a
//! }
//!
//! assert_eq!(gcd(1071, 462), 21);
//! ```
//!
//! Each `#[op]` is a step, each `#[pred]` is a condition, and each `trace!` is one run with a row for
//! each step. The control flow follows from the traces, or you write it in `flow!`. A cell that
//! disagrees with the code is a compiler error, and a situation that no row shows is a warning that
//! offers the missing trace. What remains is one plain function.
//!
//! The macro runs the operations while your crate compiles, with the rights of a build script.
//!
//! The package's `docs` folder has a tutorial and the language reference. The method is from Maurice
//! Chandoo, [*A Systematic Approach to Programming*](https://arxiv.org/abs/1808.08989).

#![no_std]

pub use trace_macros::from_traces;
#[cfg(feature = "std")]
pub use trace_runtime::inspect;
pub use trace_runtime::{IntoInput, ResumeError};

#[doc(hidden)]
pub mod __private {
    pub use crate::__inspection as inspection;
    pub use trace_runtime::{IntoInput, ResumeError, Split};
    #[cfg(feature = "std")]
    pub use trace_runtime::{inspect, replay};

    /// Named by a function that the macro leaves unchecked because the build is going to fail.
    /// Should it not, this stops it before any code is generated.
    pub fn unchecked<T>() {
        const {
            assert!(
                size_of::<T>() > 0,
                "the traces of a `#[from_traces]` function were not checked"
            )
        }
    }
}

/// Wraps the items that `inspect` adds. The attribute cannot see this crate's features.
#[cfg(feature = "std")]
#[doc(hidden)]
#[macro_export]
macro_rules! __inspection {
    ($($items:tt)*) => { $($items)* };
}

#[cfg(not(feature = "std"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __inspection {
    ($($items:tt)*) => {
        ::core::compile_error!(
            "`inspect` needs the `std` feature of from-traces\n\
             help: add `features = [\"std\"]` to the dependency, or remove `inspect`"
        );
    };
}

/// Runs the Rust blocks of the README and the docs pages as doctests.
#[cfg(doctest)]
mod pages {
    #[doc = include_str!("../README.md")]
    struct Readme;

    #[doc = include_str!("../docs/architecture.md")]
    struct Architecture;

    #[doc = include_str!("../docs/checking.md")]
    struct Checking;

    #[doc = include_str!("../docs/corrections.md")]
    struct Corrections;

    #[doc = include_str!("../docs/inference.md")]
    struct Inference;

    #[doc = include_str!("../docs/inspecting.md")]
    struct Inspecting;

    #[doc = include_str!("../docs/performance.md")]
    struct Performance;

    #[doc = include_str!("../docs/machines.md")]
    struct Machines;

    #[doc = include_str!("../docs/pictures.md")]
    struct Pictures;

    #[doc = include_str!("../docs/questions.md")]
    struct Questions;

    #[doc = include_str!("../docs/theory.md")]
    struct Theory;

    #[doc = include_str!("../docs/language.md")]
    struct Language;

    #[doc = include_str!("../docs/tutorial.md")]
    struct Tutorial;
}
