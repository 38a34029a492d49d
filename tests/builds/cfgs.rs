//! A `cfg` means in a program, and in its probe, what it means in the code around it.

use crate::support::{Crate, Outcome, bare};
use crate::{INFERRED, WRONG_CELL, build, run, with_facade, with_wrong_cell};

/// Each condition adds a digit of its own.
const STEP: &str = r#"
    #[cfg(panic = "abort")] { n += 1; }
    #[cfg(panic = "unwind")] { n += 2; }
    #[cfg(target_feature = "sse3")] { n += 10; }
    n += match n { #[cfg(debug_assertions)] 0..100 => 100, _ => 200 };
    n += [#[cfg(level = "very high")] 1000, 2000][0];
    if cfg!(all(unix, panic = "abort")) { n += 10000; }
    n += helper();
"#;

const PROGRAMS: &str = r#"
use from_traces::from_traces;

#[cfg(panic = "abort")]
fn helper() -> u32 { 100000 }
#[cfg(not(panic = "abort"))]
fn helper() -> u32 { 200000 }

fn plain(mut n: u32) -> u32 { STEP n }

#[from_traces(inspect)]
fn function(mut n: u32) -> u32 {
    #[op] fn step() { STEP }
    trace! { function(0) -> _; step n = CELL; }
    n
}

#[from_traces(machine)]
fn adder() {
    let n: u32;
    #[op] fn take(input: u32) { n = input; }
    #[op] fn step() -> u32 { STEP n }
    trace! { adder(); take(0); step -> SUM; take(..); }
}

fn main() {
    println!("{}\n{}", plain(0), function(0));
    Adder::new().resume(0, |sum| println!("{sum}"));
    function_watch(0, |step| println!("{step}"));
    println!("{}", function_record(0).to_string().lines().next().unwrap());
}
"#;

#[test]
fn flags_decide_for_functions_machines_recordings_and_the_probe() {
    let (user, facade) = (Crate::new(), with_facade());
    let source = |cell: u32, sum: u32| {
        let source = PROGRAMS.replace("STEP", STEP);
        source.replace("CELL", &cell.to_string()).replace("SUM", &sum.to_string())
    };
    let mut flags =
        vec![&*facade, "-Cpanic=abort", "-Copt-level=1", "--cfg", "level = \"very high\""];
    let mut sum = 111201;
    if cfg!(target_arch = "x86_64") {
        flags.push("-Ctarget-feature=+sse3");
        sum += 10;
    }
    let usual = 202102 + if cfg!(target_feature = "sse3") { 10 } else { 0 };
    for (flags, sum) in [(&flags[..], sum), (&flags[..1], usual)] {
        assert_eq!(
            run(&user, &source(sum, sum), flags),
            format!("{sum}\n{sum}\n{sum}\n1: step n = {sum}\ntrace! {{ function(0) -> {sum};\n")
        );
    }
    build(&user, &source(usual, sum), &flags)
        .fails_with(&format!("`n` is {sum}, but the trace expects {usual}"));
}

#[test]
fn a_module_is_checked_under_a_cfg_that_no_flag_names() {
    let user = Crate::new();
    let cases = [
        ("rustc", "panic = \"abort\"", "-Cpanic=abort"),
        ("rustdoc", "any(windows, doc)", "--crate-type=lib"),
    ];
    for (compiler, condition, flag) in cases {
        let check = |program: &str| {
            user.write(
                "lib.rs",
                &format!("#[cfg({condition})] pub mod only {{ {program} }} fn main() {{}}"),
            );
            Outcome::of(bare(&user, compiler, "lib.rs").args([flag, "-Adead_code", &with_facade()]))
        };
        assert_eq!(check(INFERRED).succeeds().stderr, "");
        check(&with_wrong_cell(INFERRED)).fails_with(WRONG_CELL);
    }
}
