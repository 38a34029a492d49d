//! Each file in `tests/ui/<topic>` has the mistake that its name says, and must give the errors in
//! the `.stderr` file beside it. `TRYBUILD=overwrite cargo test --test ui` rewrites those.

#[test]
fn each_mistake_gives_its_error() {
    // On a busy machine, an endless gap could meet the time limit before the step limit.
    // SAFETY: this is the only test here, so no other thread reads the environment.
    unsafe { std::env::set_var("FROM_TRACES_MAX_SECONDS", "120") };
    trybuild::TestCases::new().compile_fail("tests/ui/*/*.rs");
}
