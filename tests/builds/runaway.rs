//! User code that does not come back ends in an error at its row, and leaves nothing behind.

use crate::support::{Crate, Outcome, facade, rustc};

/// Each capital word stands for code that a test may put there.
const PROGRAM: &str = "
#[from_traces::from_traces(explore = false)]
pub fn count(limit: u64) -> u64 {
    let n: u64 = 0;
    let items: Vec<u64> = vec![7; 100_000];
    #[op]
    fn step() {
        n += 1;
        if n == 2 { OPERATION; }
        EACH_STEP;
    }
    #[pred]
    fn done() -> bool {
        if n == 2 { PREDICATE; }
        n == limit
    }
    FLOW
    trace! {
        let limit = { SET_UP; 3 };
        count(limit) -> 3;
        step n = 1;
        step n = 2;
        step n = 3;
    }
    trace! { count(2) -> 2; step; step; }
    trace! { count(4) -> 4; step; step; ..; }
    TRACE
    n
}
";

const HANG: &str = "loop { std::thread::park() }";
const ONE_SECOND: (&str, &str) = ("FROM_TRACES_MAX_SECONDS", "1");

/// Uses bare `rustc`, since cargo would keep other tests waiting for its lock.
fn build(user: &Crate, code: &[(&str, &str)], variables: &[(&str, &str)]) -> Outcome {
    let flow = "flow! { step -> step if { GUARD; !done() }; }";
    let blanks =
        ["OPERATION", "EACH_STEP", "PREDICATE", "GUARD", "SET_UP", "TRACE"].map(|word| (word, ""));
    let all =
        code.iter().copied().chain([("FLOW", flow)]).chain(code.iter().copied()).chain(blanks);
    let source = all.fold(PROGRAM.to_owned(), |source, (word, code)| source.replace(word, code));
    user.write("lib.rs", &source);
    Outcome::of(rustc(user, &facade(), "lib.rs").arg("-Awarnings").envs(variables.iter().copied()))
}

#[track_caller]
fn assert_error(
    code: &[(&str, &str)],
    variables: &[(&str, &str)],
    line: &str,
    text: &str,
) -> Outcome {
    let user = Crate::new();
    let outcome = build(&user, code, variables).fails_with(text);
    assert_eq!(outcome.errors[0].line, user.line_of("lib.rs", line), "{}", outcome.stderr);
    outcome
}

#[test]
fn a_hang_is_reported_where_it_is() {
    let late = "is still running after 1 second";
    for (code, line, text) in [
        (
            ("PREDICATE", HANG),
            "step n = 2",
            format!("the predicate `done()` {late} after this row"),
        ),
        (("GUARD", HANG), "step n = 1", format!("!done() }}` {late} after this row")),
        (
            ("SET_UP", HANG),
            "count(limit)",
            format!("the set-up or an argument of this call {late}"),
        ),
    ] {
        assert_error(&[code], &[ONE_SECOND], line, &text);
    }
}

#[test]
fn a_hang_in_every_trace_is_waited_for_once() {
    let unnamed = "trace! { count(2) -> 2; _ n = 1; _ n = 2; }";
    for more in [&[][..], &[("FLOW", "")], &[("FLOW", ""), ("TRACE", unnamed)]] {
        let user = Crate::new();
        let log = user.write("log", "").path().join("log");
        let hang = format!(
            "let old = std::fs::read_to_string({log:?}).unwrap(); \
             std::fs::write({log:?}, old + \"hang\").unwrap(); {HANG}"
        );
        build(&user, &[&[("OPERATION", &*hang)], more].concat(), &[ONE_SECOND])
            .fails_with("the operation `step` is still running after 1 second at this row");
        assert_eq!(user.read("log"), "hang", "{more:?}");
    }
}

#[test]
fn a_crash_is_reported_at_its_row() {
    for (code, does) in [
        ("std::process::exit(0)", "exits the process with code 0"),
        ("eprint!(\"{items:?}\"); std::process::abort()", "aborts the process"),
        ("fn f(n: u64) -> u64 { f(n + 1) + 1 } n = f(0)", "overflows the stack"),
        ("loop { items.extend_from_within(..) }", "needs more than 20 MB of memory"),
        ("items = vec![0; 1 << 40]", "needs more than 20 MB of memory"),
    ] {
        let text = format!("the operation `step` {does} at this row");
        let limit = ("FROM_TRACES_MAX_MEGABYTES", "20");
        assert_error(&[("OPERATION", code)], &[limit], "step n = 2", &text);
    }
}

#[test]
fn a_crash_deep_in_a_gap_is_reported_as_one() {
    let crash = ("EACH_STEP", "if n == 50_000 { std::process::abort() }");
    let trace = ("TRACE", "trace! { count(0) -> 0;\n..; // gap\n}");
    let text = "the operation `step` aborts the process in this gap";
    assert_error(&[crash, trace], &[("FROM_TRACES_MAX_SECONDS", "60")], "// gap", text);
}

#[test]
fn an_endless_gap_ends_at_either_limit() {
    let trace = ("TRACE", "trace! { count(0) -> 0;\n..; // gap\nstep n = 0, items = [1]; }");
    let text = "the run does not end: after 50 steps it is still in this gap, at `step`";
    let outcome = assert_error(&[trace], &[("FROM_TRACES_MAX_STEPS", "50")], "// gap", text);
    let message = &outcome.errors[0].message;
    assert!(message.contains("7, …") || message.contains("7…"), "{message}");
    assert!(message.len() < 1000, "{message}");

    let text = "the run does not end: after 1 second it is still in this gap, at `step`";
    assert_error(
        &[trace],
        &[ONE_SECOND, ("FROM_TRACES_MAX_STEPS", "1_000_000_000")],
        "// gap",
        text,
    );
}

#[test]
fn output_input_and_files_disturb_nothing() {
    let code = "println!(\"{items:?}\"); eprintln!(\"error: {items:?}\"); \
        assert_eq!(std::io::stdin().lines().count(), 0); \
        std::fs::write(\"events\", \"litter\").unwrap()";
    let user = Crate::new();
    let outcome = build(&user, &[("OPERATION", code)], &[]).succeeds();
    assert_eq!(outcome.stdout + &outcome.stderr, "");
    assert!(!user.path().join("events").exists());
}

#[test]
#[cfg(target_os = "linux")]
fn no_process_is_left_behind() {
    let stop = "std::process::Command::new(\"sh\").args([\"-c\", \"kill -STOP $PPID\"]).status()";
    for (ending, error) in [
        ("", None),
        (HANG, Some("still running")),
        (stop, Some("still running")),
        ("std::process::abort()", Some("aborts")),
    ] {
        let user = Crate::new();
        let code = format!(
            "let child = std::process::Command::new(\"sleep\").arg(\"60\").spawn().unwrap(); \
             std::fs::write({:?}, format!(\"{{}} {{}}\", child.id(), std::process::id())).unwrap(); {ending}",
            user.path().join("ids"),
        );
        let outcome = build(&user, &[("SET_UP", &code)], &[ONE_SECOND]);
        match error {
            Some(error) => outcome.fails_with(error),
            None => outcome.succeeds(),
        };
        for id in user.read("ids").split(' ') {
            // A process that is gone, or only waits to be reaped, has no command line.
            let command = std::fs::read(format!("/proc/{id}/cmdline")).unwrap_or_default();
            assert_eq!(String::from_utf8_lossy(&command), "", "after {ending:?}");
        }
    }
}

#[test]
fn a_trace_may_have_thousands_of_rows() {
    let rows: String = (1..=2000).map(|n| format!("step n = {n};\n")).collect();
    let trace = format!("trace! {{ count(2000) -> 2000;\n{}}}", rows.replace("= 1999", "= 0"));
    let patience = ("FROM_TRACES_MAX_SECONDS", "60");
    assert_error(
        &[("TRACE", &trace)],
        &[patience],
        "step n = 0",
        "`n` is 1999, but the trace expects 0",
    );
}
