#![cfg_attr(not(doctest), doc = include_str!("manual/links.md"))]
#![doc = include_str!("README.md")]
#![no_std]

#[cfg(doc)]
pub mod manual;

pub use trace_macros::from_traces;
#[cfg(feature = "std")]
pub use trace_runtime::inspect;
pub use trace_runtime::{IntoInput, ResumeError};

#[doc(hidden)]
pub mod __private {
    pub use crate::__inspection as inspection;
    pub use trace_runtime::for_machines::*;
    #[cfg(feature = "std")]
    pub use trace_runtime::{inspect, replay};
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

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct RepositoryReadme;
