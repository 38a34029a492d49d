//! The source of each example. In the repository, run one with `cargo run --example <name>`.

macro_rules! listing {
    ($folder:literal, $($file:literal),+) => {
        concat!($(
            "\n# ", $file, "\n````\n", include_str!(concat!("../../", $folder, "/", $file)), "````\n"
        ),+)
    };
}

/// A generic function, table rows, `match` in the flow.
#[doc = listing!("examples", "binary_search.rs")]
pub mod binary_search {}

/// Two nested loops from traces alone.
#[doc = listing!("examples", "insertion_sort.rs")]
pub mod insertion_sort {}

/// A fast function from a slow `reference` and one trace by hand.
#[doc = listing!("examples", "least_rotation.rs")]
pub mod least_rotation {}

/// Named cells, gaps, leaving by `?`.
#[doc = listing!("examples", "parse_int.rs")]
pub mod parse_int {}

/// The module form, labels, named decisions.
#[doc = listing!("examples", "shell_words.rs")]
pub mod shell_words {}

/// A machine that decodes SLIP, with no written guard.
#[doc = listing!("examples/frames", "slip.rs", "main.rs")]
pub mod frames {}

/// HTTP/1.1 chunked bodies, as a tokio `Decoder` and as an `io::Read`.
#[doc = listing!("examples/chunked", "body.rs", "adapters.rs", "main.rs")]
pub mod chunked {}

/// A machine with time-outs and retries, and no I/O of its own.
#[doc = listing!("examples", "retries.rs")]
pub mod retries {}

/// Comparing two secret texts in n + m queries.
///
/// <div style="overflow-x: auto">
#[doc = include_str!("../../docs/string_matching.svg")]
/// </div>
///
#[doc = listing!("examples/string_matching", "matching.rs", "cli.rs", "main.rs", "secrets.rs")]
pub mod string_matching {}

/// The same algorithm with no written guard.
#[doc = listing!("examples", "inferred_matching.rs")]
pub mod inferred_matching {}

/// Lindell's tree isomorphism test: 46 edges, each with a witness.
#[doc = listing!("examples/lindell", "order.rs", "blocks.rs", "cli.rs", "main.rs", "stack.rs", "tree.rs")]
pub mod lindell {}
