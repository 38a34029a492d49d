//! What the opt-in parts of [`from-traces`](https://docs.rs/from-traces) call at run time.
//!
//! Depend on `from-traces`, which re-exports everything here that is meant for you.

#![cfg_attr(not(feature = "std"), no_std)]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

#[cfg(feature = "std")]
pub mod inspect;

#[doc(hidden)]
mod counters;
#[doc(hidden)]
mod inputs;
mod machine;
#[cfg(not(feature = "alloc"))]
#[doc(hidden)]
mod no_vec;
#[doc(hidden)]
mod runs;
#[doc(hidden)]
mod slot;
#[doc(hidden)]
mod stored;
#[cfg(feature = "alloc")]
#[doc(hidden)]
mod vec;

#[cfg(feature = "alloc")]
use self::vec as no_vec;

pub use machine::{IntoInput, ResumeError};

/// Lists the modules whose public items a generated machine may name.
///
/// They are also copied into probes, and into crates that have no path to this one. So they import
/// only from `core` and `super`, need no more than the prelude of 2018, and hold no `cfg` or test.
macro_rules! for_machines {
    ($($module:ident),*) => {
        #[doc(hidden)]
        pub mod for_machines {
            $(pub use crate::$module::*;)*
        }

        /// The contents of a module that can stand for [`for_machines`].
        #[cfg(feature = "std")]
        #[doc(hidden)]
        pub const MACHINE_SOURCE: &str = concat!($(
            "mod ", stringify!($module), " {\n", include_str!(concat!(stringify!($module), ".rs")),
            "}\npub use self::", stringify!($module), "::*;\n",
        )*);
    };
}

for_machines!(counters, inputs, machine, no_vec, runs, slot, stored);

#[cfg(feature = "std")]
#[doc(hidden)]
pub mod replay;

/// What a probe needs of [`replay`], as source. The macro compiles it into the library they link.
#[cfg(feature = "std")]
#[doc(hidden)]
pub const REPLAY_SOURCE: &[(&str, &str)] = &[
    ("../machine.rs", MACHINE_SOURCE),
    ("mod.rs", include_str!("replay/mod.rs")),
    ("cell.rs", include_str!("replay/cell.rs")),
    ("compare.rs", include_str!("replay/compare.rs")),
    ("finding.rs", include_str!("replay/finding.rs")),
    ("floats.rs", include_str!("replay/floats.rs")),
    ("handle.rs", include_str!("replay/handle.rs")),
    ("judge/mod.rs", include_str!("replay/judge/mod.rs")),
    ("judge/alignment.rs", include_str!("replay/judge/alignment.rs")),
    ("judge/list.rs", include_str!("replay/judge/list.rs")),
    ("judge/log.rs", include_str!("replay/judge/log.rs")),
    ("judge/message.rs", include_str!("replay/judge/message.rs")),
    ("judge/position.rs", include_str!("replay/judge/position.rs")),
    ("judge/steps.rs", include_str!("replay/judge/steps.rs")),
    ("judge/values.rs", include_str!("replay/judge/values.rs")),
    ("outcome.rs", include_str!("replay/outcome.rs")),
    ("judged.rs", include_str!("replay/judged.rs")),
    ("same_type.rs", include_str!("replay/same_type.rs")),
    ("script.rs", include_str!("replay/script.rs")),
    ("search.rs", include_str!("replay/search.rs")),
    ("text.rs", include_str!("replay/text.rs")),
    ("wire.rs", include_str!("replay/wire.rs")),
];
