//! The manual. Begin with the [`tutorial`], and look things up in [`language`].
//!
//! These modules hold only text, and exist only in the documentation.

#[cfg(not(doctest))]
pub mod examples;

// A page defines its links as paths in the repository. In Markdown the first definition counts, so
// those in `links.md` take their place here. Doctests go without, to keep the page's line numbers.
macro_rules! pages {
    ($($name:ident)*) => {$(
        #[cfg_attr(not(doctest), doc = include_str!("links.md"))]
        #[doc = include_str!(concat!("../../docs/", stringify!($name), ".md"))]
        pub mod $name {}
    )*};
}

pages! {
    architecture
    checking
    corrections
    inference
    inspecting
    language
    machines
    performance
    pictures
    questions
    theory
    tutorial
}
