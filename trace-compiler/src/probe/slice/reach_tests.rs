//! What a program reaches, in crates of one file.

use std::rc::Rc;

use quote::ToTokens;

use super::lex::File;
use super::position::{Position, Whereabouts};
use super::reached::{Depth, Reached};
use super::signs::Sign;
use super::surroundings::Crate;

/// From the last traced item of a crate that has `source` and another crate `other`.
fn reached_in(source: &str) -> Reached {
    let text = format!("extern crate other; {source}");
    let file = Rc::new(File::new(Some("no/such/lib.rs".into()), text));
    let attribute = Position::at(&file, file.text.rfind("#[from_traces").unwrap()).unwrap();
    let whereabouts =
        Whereabouts { attribute: None, name: "traced".into(), tokens: <_>::default() };
    Crate::new(Some(&file)).reached(&attribute, &whereabouts, Depth::FirstEffect).unwrap()
}

fn source(items: &str, body: &str) -> String {
    format!("{items} #[from_traces] fn traced(n: u32) {{ {body} }}")
}

/// Empty for code that stays in the process.
fn sign(source: &str) -> String {
    match reached_in(source).effect.map(|it| it.sign) {
        None => String::new(),
        Some(Sign::Standard(path)) => path.join("::"),
        Some(Sign::Keyword(name) | Sign::Crate(name)) => name,
        Some(Sign::Macro(name)) => format!("{name}!"),
        Some(Sign::Attribute(path)) => format!("#[{path}]"),
        Some(Sign::Glob(path)) => format!("{path}::*"),
        Some(Sign::Method { name, .. }) => format!(".{name}"),
        Some(Sign::Unresolved(name)) => format!("{name}?"),
        Some(Sign::Unreadable) => "unreadable".to_owned(),
    }
}

fn assert_signs(cases: impl IntoIterator<Item = (String, &'static str)>) {
    let found = cases.into_iter().map(|(source, expected)| (sign(&source), expected, source));
    let wrong: Vec<_> = found.filter(|it| it.0 != it.1).collect();
    assert!(wrong.is_empty(), "found, expected, source: {wrong:#?}");
}

#[test]
fn ordinary_code_stays_in_the_process() {
    let cases = [
        ("use std::collections::*;", "HashMap::new(); hash_map::Entry::Vacant(n)"),
        ("", "println!(\"{n}\"); line!(); std::mem::swap(a, b); u32::from(n); Vec::<u8>::new()"),
        ("", "use std::{cmp, mem as m}; m::take(cmp::min(n, 1)); n.collect::<Vec<_>>()"),
        ("use std::io::{self, Write};", "let r: io::Result<()> = write!(Vec::new(), \"\");"),
        ("use std::io::*;", "Cursor::new(n).write_all(b\"\")"),
        ("use std::{env, fs}; fn main() { fs::read(env::args()); }", "let (env, fs) = (1, 2);"),
        ("use std::{fs::File, process::exit};", "n"),
        ("use std::net::Ipv4Addr;", "Ipv4Addr::new(n, 0, 0, 0)"),
        ("use std::path::Path;", "Path::new(\"a\").extension()"),
        ("struct A; impl A { fn exists(&self) {} }", "A.exists()"),
        ("use from_traces::*;", "from_traces::ResumeError::Finished"),
        ("#[doc = \"unsafe\"] #[unsafe(no_mangle)] #[forbid(unsafe_code)] fn f() {}", "f()"),
        ("use other::Serialize; #[derive(Debug, Serialize)] #[serde(x)] enum E { A }", "E::A.f()"),
        ("use other::Error; #[derive(Error)] enum E { #[error(\"a\")] A }", "E::A"),
        ("", "#[derive(other::Serialize)] struct A;"),
        ("struct A; impl A { fn get() {} fn save() { std::fs::write() } }", "A::get()"),
        ("struct A; struct B; impl Drop for B { fn drop() { std::fs::write() } }", "A"),
        ("struct A; impl other::Save for A { fn save() { other::f() } }", "A"),
        ("struct A; impl From<other::Fault> for A { fn from() {} }", "A::from(A)"),
        ("struct A; fn unused() { other::bail!(A); }", "A"),
        ("struct A; mod tests { other::proptest! { fn t(a: A) {} } }", "A"),
        ("use other::{Context, Result};", "v.iter().rev().count()"),
        ("use other::trace;", "trace! { Self::traced(1) -> 1; }"),
        (
            "fn run() { std::fs::write() }",
            "#[op] fn run() {} flow! { run -> run; } trace! { f(); run; }",
        ),
        ("other::flags! { struct F: u32 { const A = 1; } }", "let f = |n| n; Some(f(n).min(1))"),
        ("#[other::main] fn main() {}", "enum E { A(u8) } fn id<T>(t: T) {} id(E::A(1))"),
        ("macro_rules! twice { ($e:expr) => { $e + $e } }", "twice!(n)"),
        ("thread_local!(static COUNT: u32 = 0);", "COUNT.with(|it| *it)"),
    ];
    assert_signs(cases.map(|(items, body)| (source(items, body), "")));
}

#[test]
fn an_effect_is_found_wherever_it_hides() {
    let cases = [
        ("", "std::fs::write()", "fs::write"),
        ("", "::std::process::Command::new()", "process::Command::new"),
        ("", "trace! { let a = std::net::TcpStream::connect(); }", "net::TcpStream::connect"),
        ("use std::fs as f;", "f::write()", "fs::write"),
        ("use std::{fs::File as F};", "F::create()", "fs::File::create"),
        ("use std as s;", "s::os::unix::f()", "os::unix::f"),
        ("mod m { pub use std::fs::write as w; }", "m::w()", "fs::write"),
        ("use std::env;", "env::set_current_dir()", "env::set_current_dir"),
        ("use std::io;", "io::stdin()", "io::stdin"),
        ("", "use std::fs as f; f::write()", "fs"),
        ("", "use std::io as i; i::stdin()", "io::stdin"),
        ("", "use std as s; s::fs::write()", "fs"),
        ("use std::fs::*;", "write()", "std::fs::*"),
        ("use std::io::*;", "stdin()", "std::io::*"),
        ("use std::path::Path;", "Path::new(n).exists()", "path::Path::exists"),
        ("use std::path::*;", "v.map(Path::is_dir)", "path::Path::is_dir"),
        ("", "\"a:1\".to_socket_addrs()", "net::ToSocketAddrs::to_socket_addrs"),
        ("fn f() { g() } fn g() { unsafe {} }", "f()", "unsafe"),
        ("unsafe extern \"C\" { safe fn f(); }", "f()", "unsafe"),
        ("extern \"C\" fn f() {}", "f()", "extern"),
        ("", "std::arch::asm!(\"\")", "asm!"),
        ("fn main() { std::fs::write() }", "main()", "fs::write"),
        ("static S: fn() = || std::fs::write();", "S()", "fs::write"),
        ("#[from_traces] fn f() { #[op] fn a() { std::fs::write() } }", "f()", "fs::write"),
        ("struct A; mod m { impl Drop for super::A { fn drop() { unsafe {} } } }", "A", "unsafe"),
        ("struct A; impl Add for A { fn add() { unsafe {} } }", "A + A", "unsafe"),
        ("struct A; fn f() { impl Drop for A { fn drop() { unsafe {} } } }", "A", "unsafe"),
        ("struct A(B); struct B; impl B { fn save() { unsafe {} } }", "A::f().0.save()", "unsafe"),
        ("trait T { fn f(); } impl T for u32 { fn f() { unsafe {} } }", "n.f()", "unsafe"),
        ("struct A; impl other::T for A { fn len() {} }", "A.len()", "other"),
        (
            "fn f() { unsafe {} } #[derive(other::Error)] #[error(\"{}\", f())] struct A;",
            "A",
            "unsafe",
        ),
        ("macro_rules! m { () => { std::fs::write() } }", "m!()", "fs::write"),
        ("macro_rules! m { ($f:ident) => { std::fs::$f() } }", "m!(write)", "fs"),
        ("macro_rules! m { ($f:ident) => { other::$f() } }", "m!(write)", "other"),
        ("macro_rules! m { ($f:ident) => { fn $f() { unsafe {} } } } m!(f);", "f()", "unsafe"),
        ("", "other::f()", "other"),
        ("use other::f;", "f()", "other"),
        ("use other::trace;", "trace!(\"{n}\")", "other"),
        ("use other::*;", "n", "other::*"),
        ("mod m { pub use other::*; }", "m::f()", "other::*"),
        ("use other::Save as _;", "n.save()", ".save"),
        ("", "log!(n)", "log!"),
        ("", "include!(\"a.rs\")", "include!"),
        ("#[other::wrap] fn f() {}", "f()", "#[other::wrap]"),
        ("#[derive(other::Wipe)] struct A;", "A", "#[other::Wipe]"),
        ("struct A; other::implement!(A);", "A", "other"),
        ("other::declare!();", "hidden()", "hidden?"),
        ("", "#[cfg(test)] only_in_tests::f();", "only_in_tests?"),
        ("mod missing;", "missing::f()", "unreadable"),
        ("struct A; mod missing;", "A", "unreadable"),
        ("struct A; mod m { include!(\"missing.rs\"); }", "A", "unreadable"),
    ];
    assert_signs(cases.map(|(items, body, sign)| (source(items, body), sign)));
}

#[test]
fn the_item_may_stand_anywhere_and_its_options_count() {
    let cases = [
        ("#[from_traces(reference = bad)] fn f() {}", "unsafe"),
        ("#[from_traces(strict, requires = v.fold(0, |a, b| bad()))] fn f() {}", "unsafe"),
        ("#[from_traces(requires = unsafe { n })] fn f() {}", "unsafe"),
        ("fn strict() { bad() } #[from_traces(strict, explore = true)] fn f() {}", ""),
        ("fn main() { bad(); fn g() {} #[from_traces] fn f() { g() } }", ""),
        ("fn main() { fn g() { bad() } #[from_traces] fn f() { g() } }", "unsafe"),
        ("#[from_traces] mod m { #[program] fn f() {} #[op] fn a() {} }", ""),
        ("#[from_traces] mod m { #[program] fn f() {} #[op] fn a() { super::bad() } }", "unsafe"),
        ("struct A; impl A { fn save() { bad() } #[from_traces] fn f(self) {} }", ""),
        (
            "struct A; impl A { fn save() { bad() } #[from_traces] fn f(self) { self.save() } }",
            "unsafe",
        ),
        ("macro_rules! m { ($e:expr) => { #[from_traces] fn f() { $e } } } m!(1);", ""),
        ("macro_rules! m { ($e:expr) => { #[from_traces] fn f() { $e } } } m!(bad());", "unsafe"),
    ];
    assert_signs(cases.map(|(item, sign)| (format!("fn bad() {{ unsafe {{}} }} {item}"), sign)));
}

#[test]
fn literals_come_from_the_code_that_is_reached() {
    let items = "const A: f64 = 1.5e-3; fn unused() { 9 }
        #[doc = \"text\"] fn f() { (A, pair.0, 2..0x1e, 3usize - 4, b'x', \"word\", 2) }";
    let literals = reached_in(&source(items, "trace! { traced(8); } f()")).literals();
    let texts: Vec<_> = literals.iter().map(|it| it.to_token_stream().to_string()).collect();
    assert_eq!(texts, ["1.5e-3", "2", "0x1e", "3usize", "4", "b'x'", "\"word\""]);
}

#[test]
fn a_name_has_the_definition_that_the_program_means() {
    let items = "mod a { pub enum E { A(Inner) } pub struct Inner(u8); }
        mod b { pub enum E { B } } use a::E; use b::E as Renamed; type Alias = b::E;";
    let reached = reached_in(&source(items, "enum Local { C } (E::A, Renamed::B, Alias::B)"));
    for (name, expected) in [
        ("E", Some("enum E { A (Inner) }")),
        ("Renamed", Some("enum E { B }")),
        ("Alias", Some("enum E { B }")),
        ("Inner", Some("struct Inner (u8) ;")),
        ("Local", Some("enum Local { C }")),
        ("Vec", None),
    ] {
        let text = reached.definition(name).map(|it| it.to_token_stream().to_string());
        assert_eq!(text.as_deref(), expected);
    }
}
