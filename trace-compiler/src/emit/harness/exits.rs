pub use crate::emit::exits::{redirect, step};
