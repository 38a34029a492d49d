//! `#[from_traces(machine)]`: the program as a type that pauses before each operation with an input.
//!
//! The program is written out three times, each as structured code: up to its first pause, from any
//! pause to the next, and from any pause on through a whole iterator or slice of inputs.

mod attributes;
mod beginning;
mod body_items;
mod channel;
mod interface;
mod items;
mod methods;
mod names;
mod nodes;
mod skip;
mod slots;
mod stored;
mod types;

pub use attributes::unexpectant;
pub use beginning::Beginning;
pub use body_items::Home;
pub use interface::Interface;
pub use items::{definition, inherent, outline};
pub use names::{camel_case, type_names};
