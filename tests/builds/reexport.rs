//! A crate that has `from_traces` only through another crate.

use crate::support::{Crate, Outcome, bare};
use crate::{build, run, with_facade};

const MACHINE: &str = r#"
#[ATTRIBUTE]
fn total() {
    let sum: u32 = 0;
    #[op] fn add(input: u32) -> u32 { sum += input; sum }
    trace! { total(); add(2) -> 2; add(3) -> 5; add(..); }
}

fn main() {
    let mut total = Total::new();
    total.resume(4, |sum| print!("{sum} "));
    total.feed([5, 6], |sum| print!("{sum} "));
    REST
}
"#;

const KIT: &[&str] = &["--extern=kit=libkit.rlib"];

/// A crate with the one dependency `kit`, whose source is given.
fn with_kit(source: &str) -> Crate {
    let user = Crate::new();
    let mut rustc = bare(user.write("kit.rs", source), "rustc", "kit.rs");
    Outcome::of(rustc.args(["--crate-type=lib", &with_facade()])).succeeds();
    user
}

fn machine(attribute: &str, rest: &str) -> String {
    MACHINE.replace("ATTRIBUTE", attribute).replace("REST", rest)
}

const INSPECTS: &str = r#"print!("{}", Total::program().to_mermaid().contains("add"));"#;

#[test]
fn the_attribute_alone_is_enough_for_a_machine() {
    let user = with_kit("pub use from_traces::from_traces;");
    let source = machine("kit::from_traces(machine)", "");
    assert_eq!(run(&user, &source, KIT), "4 9 15 ");
    build(&user, &source.replace("-> 5", "-> 6"), KIT).fails_with("the trace expects 6");
    build(&user, &machine("kit::from_traces(machine, inspect)", ""), KIT)
        .fails_with("`inspect` needs the crate `from_traces`, and no path to it was found");
}

#[test]
fn the_whole_crate_is_found() {
    let user = with_kit("pub extern crate from_traces;");
    let source = machine("from_traces(machine, inspect)", INSPECTS);
    let source = format!("use kit::from_traces::from_traces;{source}");
    assert_eq!(run(&user, &source, KIT), "4 9 15 true");
}

#[test]
fn an_option_leads_to_a_hidden_place() {
    let user =
        with_kit("pub use from_traces::from_traces; pub mod deep { pub use ::from_traces as it; }");
    let source = machine("kit::from_traces(machine, inspect, crate = kit::deep::it)", INSPECTS);
    assert_eq!(run(&user, &source, KIT), "4 9 15 true");
}
