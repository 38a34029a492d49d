//! What `cargo doc` makes of a crate, and what `inspect` needs of one.

use std::fs;

use crate::support::Crate;

const MORE: &str = "
/// Left out.
#[from_traces(doc = false)]
pub fn plain() { trace! { plain(); } }

#[from_traces]
pub fn undocumented() { trace! { undocumented(); } }

/// Not run.
///
///    Indented, but no code.
#[from_traces(check = \"test\")]
pub fn stated(mut n: u8) {
    #[op] fn bump() { n += 1; }
    trace! { stated(1); bump n = 1 + 1; }
}
";

/// Our part of a page.
fn fragment(page: &str) -> &str {
    let from = page.find("<div class=\"ft\"").expect("a picture");
    &page[from..from + page[from..].find("</script>").unwrap()]
}

#[test]
fn cargo_doc_shows_each_program_under_its_docs() {
    let rows: String = (0..210).map(|label| format!("idle@{label};")).collect();
    let huge = format!(
        "#[from_traces] pub fn huge() {{ #[op] fn idle() {{}} trace! {{ huge(); {rows} }} }}"
    );
    let programs = include_str!("programs.rs").replace("#![deny(warnings, missing_docs)]", "");
    let mut user = Crate::new();
    user.write("src/lib.rs", &(programs.replace("(inspect)", "") + MORE + &huge));
    user.set("RUSTDOCFLAGS", "-D warnings").cargo(&["doc", "--no-deps"]).succeeds();
    let folder = user.target().join("doc").join(user.name().replace('-', "_"));
    let page = |name: &str| fs::read_to_string(folder.join(name)).unwrap();

    // Markdown has changed nothing, and the docs have the values that `inspect` has.
    let hostile = crate::programs::hostile_program().to_html();
    assert_eq!(fragment(&page("fn.hostile.html")), fragment(&hostile));
    assert!(page("fn.gcd.html").contains("<p>The README’s.</p>\n<div class=\"ft\""));
    assert!(fragment(&page("struct.Pairs.html")).contains("<th>emit -&gt; 7</th>"));
    assert!(fragment(&page("fn.undocumented.html")).contains("<svg"));
    assert!(!page("index.html").contains("Flow and traces"));
    assert!(!page("fn.plain.html").contains("Flow and traces"));

    let stated = page("fn.stated.html");
    assert!(stated.contains("<p>Indented, but no code.</p>"));
    assert!(fragment(&stated).contains("data-changes=\"0=1 + 1\""));

    let huge = page("fn.huge.html");
    assert!(fragment(&huge).contains("too large") && !fragment(&huge).contains("<svg"));
    assert!(fragment(&huge).contains("idle@209 → end"));
}

#[test]
fn inspect_without_std_says_what_it_needs() {
    let user = Crate::new();
    let manifest = user.read("Cargo.toml");
    user.write("Cargo.toml", &manifest.replace("{ path", "{ default-features = false, path"));
    user.write(
        "src/lib.rs",
        "#![no_std]\n#[from_traces::from_traces(inspect)]\npub fn idle() { trace! { idle(); } }",
    );
    let outcome = user.cargo(&["check"]).fails_with("`inspect` needs the `std` feature");
    assert_eq!(outcome.errors[0].line, 2);
}
