//! The program as data, as a picture and as a page.

mod data;
pub mod programs;
