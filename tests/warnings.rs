//! What rustc's JSON holds beside the errors: warnings of unused code, and quick fixes.

mod support;

use expect_test::expect;
use serde_json::Value;
use support::{Crate, facade, libraries};

/// The diagnostics of one build. Those without a place are left out.
struct Build {
    source: String,
    succeeds: bool,
    diagnostics: Vec<Value>,
}

fn build_with(source: &str, prepare: impl FnOnce(&mut std::process::Command)) -> Build {
    let user = Crate::new();
    let source = format!("use from_traces::from_traces;\n{source}");
    let mut rustc = user.write("lib.rs", &source).program("rustc");
    rustc.args(["lib.rs", "--edition=2024", "--crate-type=lib", "--emit=metadata"]);
    rustc.args(["--error-format=json", "-L"]).arg(libraries());
    rustc.arg(format!("--extern=from_traces={}", facade().display()));
    rustc.env_remove("CARGO_MANIFEST_DIR").env("CARGO_PRIMARY_PACKAGE", "1");
    prepare(&mut rustc);
    let output = rustc.output().unwrap();
    let stderr = String::from_utf8(output.stderr).unwrap();
    let diagnostics = stderr.lines().map(|line| line.parse::<Value>().unwrap());
    let diagnostics = diagnostics.filter(|it| it["spans"][0].is_object()).collect();
    Build { source, succeeds: output.status.success(), diagnostics }
}

fn build(source: &str) -> Build {
    build_with(source, |_| {})
}

impl Build {
    fn at_level(&self, level: &str) -> Vec<&Value> {
        self.diagnostics.iter().filter(|it| it["level"] == level).collect()
    }

    /// What a terminal shows.
    fn text(&self) -> String {
        self.diagnostics.iter().map(|it| it["rendered"].as_str().unwrap()).collect()
    }

    fn headlines(&self) -> Vec<&str> {
        let messages = self.diagnostics.iter().filter(|it| it["level"] != "help");
        messages.map(|it| it["message"].as_str().unwrap().lines().next().unwrap()).collect()
    }

    /// The source with every suggestion applied.
    fn fixed(&self) -> String {
        let children = self.diagnostics.iter().flat_map(|it| it["children"].as_array().unwrap());
        let mut edits: Vec<_> = children.flat_map(|it| it["spans"].as_array().unwrap()).collect();
        edits.sort_by_key(|it| std::cmp::Reverse(it["byte_start"].as_u64()));
        let mut source = self.source.clone();
        for edit in edits {
            assert_eq!(edit["suggestion_applicability"], "MaybeIncorrect");
            let [start, end] =
                ["byte_start", "byte_end"].map(|it| edit[it].as_u64().unwrap() as usize);
            source.replace_range(start..end, edit["suggested_replacement"].as_str().unwrap());
        }
        source.split_once('\n').unwrap().1.to_owned()
    }
}

const HALVE: &str = "#[from_traces]
pub fn halve(mut n: u32) -> u32 {
    #[op] fn step() { n /= 2; }
    #[pred] fn done() -> bool { n <= 1 }
    #[pred] fn is_odd() -> bool { n % 2 == 1 }
    flow! { start | step -> step if !done(); }
    trace! { halve(4) -> 1; step; step; }
    trace! { halve(1) -> 1; }
    n
}";

#[test]
fn a_predicate_that_no_written_guard_uses() {
    let built = build(&format!("#[deny(warnings)] {HALVE}"));
    assert!(built.succeeds);
    expect![[r#"
        warning: no guard uses the predicate `is_odd`
                 help: if it should matter, test it in `flow!`
                 help: if not, remove it, or name it `_is_odd`
         --> lib.rs:6:16
          |
        6 |     #[pred] fn is_odd() -> bool { n % 2 == 1 }
          |                ^^^^^^

    "#]]
    .assert_eq(&built.text());
}

#[test]
fn a_predicate_that_is_called_or_excused_gets_no_warning() {
    let changes = [
        ("is_odd", "_is_odd"),
        ("#[pred] fn is_odd", "#[allow(dead_code)] #[pred] fn is_odd"),
        ("pub fn", "#[allow(unused)] pub fn"),
        ("n <= 1", "n == 0 || n < 2 && is_odd()"),
        ("n /= 2;", "n = (n - u32::from(is_odd())) / 2;"),
        ("!done()", "!done() || n > 1 && is_odd()"),
    ];
    for (old, new) in changes {
        assert_eq!(build(&HALVE.replace(old, new)).text(), "", "{new}");
    }
    assert_eq!(build_with(HALVE, |rustc| _ = rustc.arg("--allow=dead_code")).text(), "");
}

#[test]
fn a_predicate_is_unused_only_once_errors_and_questions_are_gone() {
    let wrong = build(&HALVE.replace("halve(4) -> 1", "halve(4) -> 2"));
    assert_eq!(wrong.headlines(), ["the result is 1, but the trace expects 2"]);

    let inferred =
        HALVE.replace("flow! { start | step -> step if !done(); }", "flow! { start | step -> _; }");
    let asked = build(&inferred);
    assert!(!asked.headlines().is_empty());
    assert!(
        asked.headlines().iter().all(|it| it.starts_with("no trace shows")),
        "{}",
        asked.text()
    );

    let more = "trace! { halve(3) -> 1; step; } trace! { halve(0) -> 0; } trace! { halve(1)";
    let answered = build(&inferred.replace("trace! { halve(1)", more));
    expect![[r#"
        warning: no guard uses the predicate `is_odd`
                 help: if it should matter, add a trace in which it decides the next step
                 help: if not, remove it, or name it `_is_odd`
         --> lib.rs:6:16
          |
        6 |     #[pred] fn is_odd() -> bool { n % 2 == 1 }
          |                ^^^^^^

    "#]]
    .assert_eq(&answered.text());
}

#[test]
fn a_dependency_gives_no_warning() {
    let fetched = Crate::new();
    fetched.write(".cargo-ok", "");
    let built = build_with(&format!("{HALVE}{METER}"), |rustc| {
        rustc.arg("--cap-lints=allow").env_remove("CARGO_PRIMARY_PACKAGE");
        rustc.env("CARGO_MANIFEST_DIR", fetched.path());
    });
    assert_eq!((built.succeeds, &*built.text()), (true, ""));
}

const METER: &str = "#[from_traces(machine)]
pub fn meter(rate: u32) {
    let last: u32;
    #[op] fn read(units: u32) { last = units; }
    #[op] fn skip(byte: u8) {}
    #[op] fn bill() -> String { String::new() }
    trace! { meter(2); read(1); skip(0); bill -> _; read(..); }
}";

#[test]
fn the_inputs_of_a_machine_that_nothing_reads() {
    expect![[r#"
        warning: nothing reads the parameter `rate`
                 help: if it should matter, use it in an operation or a predicate
                 help: if not, name it `_rate`
         --> lib.rs:3:14
          |
        3 | pub fn meter(rate: u32) {
          |              ^^^^

        warning: nothing reads the input `units` of `read`
                 it is stored in `last`, which is never read
                 help: if it should matter, use it in an operation or a predicate
                 help: if not, name it `_units`
         --> lib.rs:5:19
          |
        5 |     #[op] fn read(units: u32) { last = units; }
          |                   ^^^^^

        warning: nothing reads the input `byte` of `skip`
                 help: if it should matter, use it in an operation or a predicate
                 help: if not, name it `_byte`
         --> lib.rs:6:19
          |
        6 |     #[op] fn skip(byte: u8) {}
          |                   ^^^^

    "#]]
    .assert_eq(&build(METER).text());
    let read = METER.replace("String::new()", r#"format!("{last} at {rate}")"#);
    assert_eq!(build(&read.replace("byte", "_byte")).text(), "");
    assert_eq!(build(&METER.replace("pub fn", "#[allow(unused_variables)] pub fn")).text(), "");
}

#[test]
fn of_a_functions_parameter_only_rustc_warns() {
    let source = "#[from_traces] pub fn one(spare: u8) -> u8 {
        let n: u8; #[op] fn set() { n = 1; } trace! { one(0) -> 1; set; } n
    }";
    assert_eq!(build(source).headlines(), ["unused variable: `spare`"]);
}

/// Each `«wrong¦right»` is one mistake, and what its fix makes of it.
const MISTAKES: &str = r#"use std::cmp::Ordering::{self, Equal, Less};
#[derive(Debug, PartialEq)]
pub struct Point { pub x: i32, pub name: String }

#[from_traces]
pub fn order(mut n: i32, mut bytes: Vec<u8>) -> Option<Ordering> {
    let text = String::new();
    let at = Point { x: 0, name: String::new() };
    #[op] fn count() { n -= 3; }
    #[op] fn push() { bytes.push(b'*'); }
    #[op] fn write() { text.push_str("é|\""); }
    #[op] fn go() { at = Point { x: n, name: text.clone() }; }
    trace! { order(1, b"a".to_vec()) -> Some(«Equal¦Less»);
              | n       | bytes | text | at ;
        count | «7¦-2» |       |      |    ;
        push  | | «b"a"¦b"a*"» |      |    ;
        write | | | /* é */ «"x"¦"é|\""» | ;
        go    | | | | «Point { x: 0, name: "".into() }¦Point { x: -2, name: "é|\"".into() }»;
    }
    trace! { order(3, vec![]) -> Some(Equal); ..; }
    trace! { order(0, vec![]) -> Some(Less); ..; }
    Some(at.x.cmp(&(bytes.len() as i32 - 1)))
}

#[from_traces]
pub fn blanks(mut a: u8, mut b: u8, mut c: u8) -> u8 {
    #[op] fn first() { a += 1; }
    #[op] fn second() { b += 1; a += 1; }
    #[op] fn third() { c += 1; }
    trace! { blanks(0, 0, 0) -> 4; | a | b; first |«    ¦ 1  »| ; second | 2 | 1; third | | ; }
    trace! { blanks(0, 0, 0) -> 4; first a = 1; second a = 2«¦, b = 1»; third b = _; }
    trace! { blanks(0, 0, 0) -> 4; first c = 0; second; third«¦ c = 1»; }
    a + b + c
}

#[from_traces(machine)]
pub fn upper() {
    #[op] fn convert(byte: u8) -> u8 { byte.to_ascii_uppercase() }
    trace! { upper(); convert(b'a') -> «b'a'¦b'A'»; convert(..); }
}

#[from_traces]
pub fn wrapped(mut word: String) -> String {
    #[op] fn add() { word.push('s'); }
    trace! { wrapped("cat".into()).len() -> «3¦4»; add; }
    word
}"#;

/// [`MISTAKES`] with the one or the other side of each.
fn with_side(side: usize) -> String {
    let parts = MISTAKES.split(['«', '»']).enumerate();
    parts.map(|(at, part)| part.split('¦').nth(side * (at % 2)).unwrap()).collect()
}

#[test]
fn quick_fixes_correct_cells_outputs_and_results() {
    let (mut built, mut fixes) = (build(&with_side(0)), 0);
    for _ in 0..6 {
        let (errors, hints) = (built.at_level("error"), built.at_level("help"));
        assert_eq!(errors.len(), hints.len(), "{}", built.text());
        assert_eq!(built.succeeds, errors.is_empty());
        assert!(hints.iter().all(|it| it["rendered"] == ""), "a terminal shows only the error");
        fixes += hints.len();
        if !built.succeeds {
            built = build(&built.fixed());
        }
    }
    assert_eq!((built.fixed(), built.text()), (with_side(1), String::new()));
    assert_eq!(fixes, MISTAKES.matches('«').count());
}

#[test]
fn a_value_that_is_not_rust_gets_no_fix() {
    let built = build(
        r#"use std::time::Duration;
        #[derive(PartialEq)] pub struct Id(u8);
        impl std::fmt::Debug for Id {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result { self.0.fmt(f) }
        }
        #[from_traces] pub fn wait(mut time: Duration) -> (Id, String) {
            let (id, long) = (Id(0), String::new());
            #[op] fn double() { time *= 2; }
            #[op] fn rename() { id = Id(1); }
            #[op] fn fill() { long = "a".repeat(300); }
            trace! { wait(Duration::from_secs(1)) -> _; double time = Duration::ZERO; ..; }
            trace! { wait(Duration::ZERO) -> _; double; rename id = Id(2); ..; }
            trace! { wait(Duration::ZERO) -> _; double; rename; fill long = "a"; }
            (id, long)
        }"#,
    );
    assert_eq!(
        (built.at_level("error").len(), built.diagnostics.len()),
        (3, 3),
        "{}",
        built.text()
    );
}

#[test]
fn an_error_in_a_callee_gives_no_warning() {
    let source = "mod samples { pub const ONE: u32 = 1; pub const TWO: u32 = 2; }
        use samples::{ONE, TWO};
        #[from_traces(explore = false)] fn raise(mut n: u32, floor: u32) -> u32 {
            #[op] fn step() { n += 1; }
            #[pred] fn is_low() -> bool { n < floor }
            trace! { raise(ONE, 2) -> 2; step; }
            trace! { raise(2, 2) -> 2; }
            n
        }
        #[from_traces(explore = false)] pub fn climb(mut n: u32, top: u32) -> u32 {
            #[op] fn step() { n = raise(n, n + 1); }
            #[pred] fn done() -> bool { n >= top }
            trace! { climb(0, TWO) -> 2; step; step; }
            n
        }";
    assert_eq!(build(source).text(), "");
    let mistakes = [
        ("n += 1;", "n += true;"),
        ("n += 1;", "m += 1;"),
        ("2; step; }", "2; stop; }"),
        ("2; step; }", "2; step | 1; }"),
        ("raise(2, 2) -> 2", "raise(1, 2) -> 1"),
        ("fn is_low", "fn step"),
    ];
    for (old, new) in mistakes {
        let built = build(&source.replace(old, new));
        assert!(!built.succeeds && built.at_level("warning").is_empty(), "{new}: {}", built.text());
    }
}

#[test]
fn the_results_in_questions_compile_when_pasted() {
    let results = [
        ("Ordering", "n.cmp(&1)", "Greater"),
        ("Option<Ordering>", "n.partial_cmp(&1)", "Some(Greater)"),
        ("Vec<u8>", "vec![b'a', b'(' + n]", r#"b"a*""#),
        ("String", r#"format!("\"{n}")"#, r#""\"2""#),
        ("Point", "Point { x: n, name: n.to_string() }", r#"Point { x: 2, name: "2".into() }"#),
    ];
    let programs = results.iter().enumerate().map(|(at, (ty, result, expected))| {
        format!(
            "#[from_traces(requires = n < 9)] pub fn f{at}(mut n: u8) -> {ty} {{
                #[op] fn step() {{ n += 1; }}
                #[pred] fn is_zero() -> bool {{ n == 0 }}
                flow! {{ step -> end; }}
                trace! {{ f{at}(1) -> {expected}; step; }}
                {result}
            }}\n"
        )
    });
    let items = "use std::cmp::Ordering::{self, Greater};
        #[derive(Debug, PartialEq)] pub struct Point { pub x: u8, pub name: String }\n";
    let pasted = build(&programs.fold(items.to_owned(), |all, it| all + &it)).fixed();
    let traces = pasted.lines().map(str::trim).filter(|it| it.contains("(0) ->"));
    expect![[r#"
        trace! { f0(0) -> Ordering::Equal; step; }
        trace! { f1(0) -> Some(Ordering::Equal); step; }
        trace! { f2(0) -> b"a)"; step; }
        trace! { f3(0) -> "\"1"; step; }
        trace! { f4(0) -> Point { x: 1, name: "1".into() }; step; }"#]]
    .assert_eq(&traces.collect::<Vec<_>>().join("\n"));
    let built = build(&pasted);
    assert!(built.succeeds && !built.text().contains("no trace shows"), "{}", built.text());
}

#[test]
fn an_operation_gets_the_lints_of_plain_code() {
    let step = "let idle = 1; let mut twice = 1; twice = 2; let mut fixed = 3; last = 4;
        sum = n + twice + fixed; if sum == 9 { return 1; sum = 0; }";
    let lets = "let spare: u32 = 0; let (sum, mut last): (u32, u32); last = 0; let _ = last;";
    let traced = |options: &str, input: &str, row: &str| {
        format!(
            "#[from_traces(explore = false, {options})] pub fn f(n: u32) -> u32 {{
                let spare: u32 = 0; let (sum, last): (u32, u32);
                #[op] fn step({input}) {{ {step} }}
                trace! {{ f(1) -> 6; {row}; }}
                sum
            }}"
        )
    };
    let lints = |source: &str| {
        let built = build(source);
        let mut lints: Vec<_> = built.headlines().into_iter().map(str::to_owned).collect();
        lints.retain(|it| !it.contains("from_traces") && !it.contains("`last`"));
        lints.sort();
        (lints, built.text().contains("value assigned to `last` is never read"))
    };
    let plain = lints(&format!("pub fn f(n: u32) -> u32 {{ {lets} {step} sum }}"));
    assert!(plain.0.len() >= 5 && plain.1, "{plain:?}");
    assert_eq!(lints(&traced("", "", "step")), plain);
    assert_eq!(lints(&traced("machine", "_: u8", "step(0)")), plain);
}

#[test]
fn what_only_traces_use_needs_no_allow_that_forbid_refuses() {
    let source = "#[forbid(unused, dead_code, unused_mut)] #[deny(warnings)] pub mod strict {
        const ONE: u8 = 1;
        #[deprecated] fn two() -> u8 { 2 }
        #[super::from_traces] pub fn twice(n: u8) -> u8 {
            let r: u8;
            #[op] fn double() { r = n * 2; }
            trace! { let mut spare = 0; twice(ONE) -> 2; double r = two(); }
            r
        }
        const FOUR: u8 = 4;
        #[super::from_traces(machine)] pub fn mask(key: u8) {
            #[op] fn apply(byte: u8) -> u8 { byte ^ key }
            trace! { mask(FOUR); apply(5) -> 1; apply(..); }
        }
    }";
    let built = build(source);
    assert_eq!((built.succeeds, &*built.text()), (true, ""));
}
