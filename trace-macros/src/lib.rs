//! The attribute macro of [`from-traces`](https://docs.rs/from-traces). Depend on that crate.

mod options;

use trace_compiler::Compiler;

thread_local! {
    /// One process compiles one crate, whose programs share what is known of it.
    static COMPILER: Compiler = Compiler::new(options::read);
}

/// Builds a function's control flow from its traces, and checks the two against each other.
///
/// It goes on a function, or on an inline module with one `#[program]` function.
///
/// | Inside it | Is |
/// |---|---|
/// | `let x: T;` | A variable, like the parameters |
/// | `#[op] fn name() { … }` | An operation: one step |
/// | `#[pred] fn name() -> bool { … }` | A predicate: a condition on the variables |
/// | `trace! { call(…) -> result; op x = 1; … }` | A run, with a row for each step |
/// | `flow! { a -> b if p(); … }` | Guards, for the states where you do not want them inferred |
///
/// | Option | Effect |
/// |---|---|
/// | `requires = expr` | A condition on the parameters, which traces and explored inputs meet |
/// | `reference = path` | A plain function with the same signature, which answers the macro's questions |
/// | `strict` | A question is an error, and so is a program that could not be explored |
/// | `explore = true`, `explore = false` | Explores in spite of side effects; does not explore |
/// | `max_states = k` | An operation may be several states without labels |
/// | `machine`, `machine = Name` | Generates a type that pauses for input |
/// | `fingerprint`, `fingerprint = 2` | A stored machine opens only in a program with the same format and version |
/// | `check = "test"` | Values are checked by `cargo test`, for code that cannot run at build time |
/// | `inspect` | Adds `name_program`, `name_watch` and `name_record` |
/// | `doc = false` | Leaves the graph and the traces out of the docs |
/// | `crate = path` | Where `from_traces` is, if your crate has it only through another |
#[proc_macro_attribute]
pub fn from_traces(
    options: proc_macro::TokenStream,
    item: proc_macro::TokenStream,
) -> proc_macro::TokenStream {
    COMPILER.with(|compiler| compiler.expand(options.into(), item.into())).into()
}
