//! Which variables can be read out after which step.
//!
//! A variable may be unassigned, moved or mutably borrowed there. The probe tries, and takes back
//! each readout that rustc refuses. A test gets no second try: see `conservative`.

mod conservative;
mod loans;
mod visible;

pub use loans::readout_order;
pub use visible::{Readout, Readouts};
