//! The program as data: a picture in its docs, and the value of `name_program()`.

mod describe;
mod diagram;
mod docs;
mod guards;
mod layout;
mod order;
mod place;
mod rank;
mod route;
mod tables;

pub use describe::describe;
pub use docs::attribute as docs_attribute;
