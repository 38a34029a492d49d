//! The program as data, as a picture and as a page.

mod browser;
mod data;
mod escaping;
mod examples;
mod manual;
pub mod programs;
mod rustdoc;
#[path = "../support/mod.rs"]
mod support;
