//! Another attribute macro that wraps the body, as `#[instrument]` does.

use crate::support::{Crate, Outcome, bare};
use crate::{INFERRED, build, run, with_facade};

const LOGGED: &str = r#"
extern crate proc_macro;
use proc_macro::{Delimiter, Group, TokenStream, TokenTree};

#[proc_macro_attribute]
pub fn logged(_: TokenStream, item: TokenStream) -> TokenStream {
    let mut tokens = Vec::from_iter(item);
    let mut body: TokenStream = "print!(\"called \");".parse().unwrap();
    body.extend(tokens.pop());
    tokens.push(TokenTree::Group(Group::new(Delimiter::Brace, body)));
    tokens.into_iter().collect()
}
"#;

#[test]
fn it_works_below_and_is_told_to_move_from_above() {
    let user = Crate::new();
    let mut rustc = bare(user.write("wraps.rs", LOGGED), "rustc", "wraps.rs");
    Outcome::of(rustc.arg("--crate-type=proc-macro")).succeeds();
    let flags = ["--extern=wraps", "-L.", &with_facade()];
    let source = format!("{INFERRED} fn main() {{ print!(\"{{}}\", halvings(32)); }}");
    let below = source.replace("pub fn", "#[wraps::logged] pub fn");
    assert_eq!(run(&user, &below, &flags), "called 5");
    build(&user, &format!("#[wraps::logged]{source}"), &flags)
        .fails_with("move `#[from_traces]` above `#[wraps::logged]`");
}
