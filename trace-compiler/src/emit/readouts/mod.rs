//! Which variables can be read out after which step.
//!
//! A variable may be unassigned, moved or mutably borrowed there. The probe tries, and takes back
//! each readout that rustc refuses. A test gets no second try: see `conservative`.

mod carried;
mod conservative;
mod loans;
mod readout;
mod visible;

pub use carried::{Carried, Extras};
pub use loans::readout_order;
pub use readout::Readout;
pub use visible::Readouts;
