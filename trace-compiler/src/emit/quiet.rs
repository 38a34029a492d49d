//! Keeps lints off a copy of the user's code. The function itself gets those that it deserves.

use proc_macro2::TokenStream;
use quote::quote;

use crate::invocation::forbidden::forbidden_lints;

/// How the lints of the group `unused` begin.
const UNUSED: [&str; 6] =
    ["unused", "unreachable_", "dead_code", "path_statements", "redundant_semi", "map_unit_fn"];

/// An `allow` of every group in which the crate forbids nothing.
pub fn quiet() -> TokenStream {
    let forbidden = forbidden_lints();
    let groups = [
        (&["warnings"][..], quote!(warnings)),
        (&UNUSED, quote!(unused)),
        (
            &["clippy::"],
            quote!(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction),
        ),
    ];
    let is_forbidden = |start: &&str| forbidden.iter().any(|lint| lint.starts_with(start));
    let allowed = groups.iter().filter(|it| !it.0.iter().any(is_forbidden)).map(|it| &it.1);
    quote!(#(#[allow(#allowed)])*)
}
