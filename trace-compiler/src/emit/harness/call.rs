pub use crate::emit::caller::{Caller, set_up_names};
