//! What a watcher is told, and what a recording holds and prints.

use std::ops::ControlFlow::{Break, Continue};
use std::pin::pin;
use std::task::{Context, Poll, Waker};

use from_traces::ResumeError;
use from_traces::inspect::{Ending, Literal};

use crate::programs::ShopInput::{Order, Pay};
use crate::programs::*;

pub fn ready<T>(future: impl Future<Output = T> + Send) -> T {
    match pin!(future).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(value) => value,
        Poll::Pending => panic!("nothing here waits"),
    }
}

#[test]
fn a_watcher_gets_each_step() {
    let mut steps = Vec::new();
    assert_eq!(gcd_watch(12, 18, |step| steps.push(step.clone())), gcd(12, 18));
    let lines: Vec<_> = steps.iter().map(ToString::to_string).collect();
    assert_eq!(lines, ["1: step a = 18, b = 12", "2: step a = 12, b = 6", "3: step a = 6, b = 0"]);
    assert_eq!((steps[0].previous(), steps[1].previous()), ("start", "step"));
    assert_eq!((steps[2].number(), steps[2].value("a")), (3, Some("6")));
}

#[test]
fn a_moved_variable_has_no_value() {
    let mut words = Vec::new();
    let text =
        join_watch(vec!["a".into()], '-', |step| words.push(step.value("word").map(str::to_owned)));
    assert_eq!(text, join(vec!["a".into()], '-'));
    assert_eq!(words, [Some("\"a\"".to_owned()), None]);
}

#[test]
fn a_step_that_leaves_is_still_a_step() {
    let mut totals = Vec::new();
    assert_eq!(
        sum_watch("4 x", |step| totals.extend(step.value("total").map(str::to_owned))),
        sum("x")
    );
    assert_eq!(totals, ["4", "4"]);
}

#[test]
fn a_recording_is_an_aligned_table() {
    let recording = largest_record(&[7u8, 200]);
    assert_eq!(recording.result(), Some(&largest(&[7, 200])));
    assert_eq!((recording.ending(), recording.steps().len()), (&Ending::Finished, 4));
    let expected = "\
trace! { largest::<u8>(&[7, 200]) -> Some(200);
            | items  | best      ;
    take    |        | Some(7)   ;
    advance | &[200] |           ;
    take    |        | Some(200) ;
    advance | &[]    |           ;
}";
    assert_eq!(recording.to_string(), expected);
}

#[test]
fn a_result_may_borrow_from_the_receiver() {
    let mut tank = Tank { level: 1 };
    *tank.pour_record((2, true)).into_result().unwrap() += 10;
    *tank.pour_watch((2, true), |step| assert_eq!(step.value("self.level"), Some("15"))) += 10;
    assert_eq!(*tank.pour((0, true)), 25);
}

#[test]
fn a_panic_is_caught() {
    let recording = sum_record("100 100");
    assert_eq!(recording.ending(), &Ending::Panicked("attempt to add with overflow".into()));
    assert!(
        recording
            .to_string()
            .ends_with("100   ;\n    // `add` panics: attempt to add with overflow\n}")
    );
    let parts = [(0, (1.0, None))].into();
    assert!(matches!(ready(share_record(&parts)).ending(), Ending::Panicked(_)));
    assert_eq!(ready(share(&[(0, (1.0, None)), (1, (0.5, None))].into())), 2.0);
}

#[test]
fn an_endless_run_is_cut_though_its_values_grow() {
    let recording = halve_record(1);
    assert_eq!((recording.ending(), recording.steps().len()), (&Ending::Unfinished, 100_000));
    assert_eq!(recording.steps()[99_999].values().count(), 0);
    let text = recording.to_string();
    assert!(
        text.ends_with("..; // still running after 100000 steps\n}") && text.lines().count() < 30
    );
    assert_eq!(halve(2), [2]);
}

#[test]
fn what_cannot_be_written_is_left_out_or_marked() {
    let recording = hoard_record(1, Opaque);
    let expected = "\
trace! {
    // The type of `make` is no `Literal`, so its value may need rewriting.
    hoard(1, todo!()) -> _;
        | made ;
    add | 1    ;
}";
    assert_eq!(recording.to_string(), expected);
    assert!(recording.into_result().unwrap().map(|it| it.0).eq(hoard(1, Opaque).map(|it| it.0)));
}

#[test]
fn a_machine_runs_until_its_inputs_are_used_up() {
    let (mut lines, mut outputs) = (Vec::new(), Vec::new());
    let inputs = [Order("tea"), Pay(5)];
    let answer = Shop::watch(1, inputs, |it| outputs.push(it), |step| lines.push(step.to_string()));
    assert_eq!(answer, Ok(Break(true)));
    assert_eq!(outputs, [ShopOutput::Pay(2), ShopOutput::Deliver("tea".into())]);
    assert_eq!(lines[1], "2: pay(5) -> 2, stock = 1, name = \"tea\", paid = 3");
    assert_eq!(Shop::watch(1, [Pay(1)], drop, |_| {}), Err(ResumeError::WrongInput));
    assert_eq!(Shop::record(1, [Pay(1)], drop).ending(), &Ending::WrongInput);

    let recording = Shop::record(2, inputs, drop);
    assert_eq!((recording.ending(), recording.result()), (&Ending::Paused, Some(&Continue(()))));
    let expected = r#"trace! { shop(2);
                     | stock | name  | paid ;
    order("tea")     |       | "tea" |      ;
    pay(5) -> 2      |       |       | 3    ;
    deliver -> "tea" | 1     | _     |      ;
    order(..);
}"#;
    assert_eq!(recording.to_string(), expected);
}

#[test]
fn bytes_and_paths_are_written_as_a_person_would() {
    let expected = r#"trace! { strip(b"aba*", &mut b"xy".to_owned(), b"\"".to_vec()) -> Some(Less);
        | text  | copy   | tail    | pair   | order ;
    cut | b"a*" | *b"ab" | b"\"a*" | *b"ab" | Less  ;
}"#;
    assert_eq!(strip_record(b"aba*", &mut [b'x', b'y'], b"\"".to_vec()).to_string(), expected);

    assert_eq!(strip(&[2, 1], &mut [0, 0], Vec::new()), Some(std::cmp::Ordering::Greater));
    let other = strip_record(&[2, 1], &mut [0, 0], Vec::new()).to_string();
    let call = "trace! { strip(&[2, 1], &mut [0, 0], vec![]) -> Some(Ordering::Greater);";
    assert!(other.starts_with(call), "{other}");
}

/// Each value is written just as it stands here.
#[test]
#[rustfmt::skip]
fn expressions_are_rust() {
    macro_rules! check {
        ($($value:expr,)*) => {$(
            let bare = |text: &str| text.replace(char::is_whitespace, "");
            assert_eq!(bare(&Literal::expression(&$value)), bare(stringify!($value)));
        )*};
    }
    check! {
        ('\'', "\"\n", -1.5e300, f32::NEG_INFINITY, (1,), ()),
        Some(&[1, 2][..]),
        (b"a*", *b"\n", &b"a"[..], &mut b"a".to_owned(), &mut b"a".to_owned()[..], b"'".to_vec()),
        &mut vec![String::from("a")],
        &mut *String::from("a"),
        Box::new(::core::cmp::Ordering::Less),
        ::std::collections::HashMap::from([(1, (0..2)), (2, (3..4))]),
        ::std::collections::VecDeque::from([Ok(true), Err(&"no")]),
        ::core::time::Duration::new(1, 5),
    }
}
