//! Each file in `tests/ui/<topic>` has the mistake that its name says, and must give the errors in
//! the `.stderr` file beside it. `TRYBUILD=overwrite cargo test --test ui` rewrites those.

#[test]
fn each_mistake_gives_its_error() {
    trybuild::TestCases::new().compile_fail("tests/ui/*/*.rs");
}
