pub use crate::emit::readouts::{Readout, Readouts, readout_order as in_order_of_looks};
