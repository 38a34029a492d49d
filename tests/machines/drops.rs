//! The probe, a test and a recording drop a variable at the pause where the machine does.

use std::ops::ControlFlow::Break;
use std::rc::Rc;

use from_traces::from_traces;

macro_rules! share {
    ($name:ident, $($options:tt)*) => {
        #[from_traces(machine, inspect, $($options)*)]
        fn $name(token: Rc<()>, spare: Rc<()>) {
            let copy: Rc<()>;
            let untyped = Rc::clone(&token);

            #[op]
            fn grab(input: u8) -> usize {
                copy = Rc::clone(&token);
                Rc::strong_count(&copy) + usize::from(input)
            }

            #[op]
            fn ask(input: u8) -> usize {
                untyped = Rc::clone(&token);
                Rc::strong_count(&untyped) + usize::from(input)
            }

            #[op]
            fn check() {
                assert!(Rc::ptr_eq(&spare, &untyped));
            }

            trace! { let token = Rc::new(()); $name(token.clone(), token);
                check; grab(0) -> 2; ask(10) -> 12; grab(..);
            }
            trace! { let token = Rc::new(()); $name(token.clone(), token);
                check; grab(1) -> 3; ask(0) -> 2; grab(0) -> 2; ask(..);
            }
        }
    };
}

share!(probed,);
share!(tested, check = "test");

#[test]
fn a_recording_has_the_outputs_of_the_machine() {
    let (token, mut outputs) = (Rc::new(()), Vec::new());
    _ = Probed::record(token.clone(), token, [0, 0, 0], |count| outputs.push(count));
    let token = Rc::new(());
    _ = Tested::record(token.clone(), token, [0, 0, 0], |count| outputs.push(count));
    let token = Rc::new(());
    Probed::new(token.clone(), token).feed([0, 0, 0], |count| outputs.push(count));
    assert_eq!(outputs, [2; 9]);
}

/// The probe has to keep `copy` while it cannot tell whether a guard will test `is_shared`.
#[from_traces(machine, explore = false)]
fn unasked(token: Rc<()>) {
    let copy: Rc<()> = Rc::clone(&token);
    let byte: u8;

    #[op]
    fn read(input: u8) {
        byte = input;
    }

    #[op]
    fn count() -> usize {
        Rc::strong_count(&token)
    }

    #[pred]
    fn is_zero() -> bool {
        byte == 0
    }

    #[pred]
    fn _is_shared() -> bool {
        Rc::strong_count(&copy) > 1
    }

    trace! { unasked(Rc::new(())); read(1); read(0); count -> 1; read(..); }
}

#[test]
fn a_variable_that_only_an_untested_predicate_reads_is_dropped() {
    let mut counts = Vec::new();
    Unasked::new(Rc::new(())).feed([0, 1, 0], |count| counts.push(count));
    assert_eq!(counts, [1, 1]);
}

#[from_traces(machine)]
fn kept(token: Rc<()>) {
    let _copy: Rc<()> = Rc::clone(&token);

    #[op]
    fn count(_input: ()) -> usize {
        let _ = &_copy;
        Rc::strong_count(&token)
    }

    trace! { kept(Rc::new(())); count(()) -> 2; count(..); }
}

#[test]
fn a_borrow_in_a_later_step_keeps_a_variable() {
    let mut counts = Vec::new();
    Kept::new(Rc::new(())).feed([(), ()], |count| counts.push(count));
    assert_eq!(counts, [2, 2]);
}

macro_rules! give_up_above {
    ($value:expr, $limit:expr) => {
        if $value > $limit {
            return $value;
        }
    };
}

#[from_traces(machine, inspect)]
fn total() -> u32 {
    let sum: u32 = 0;

    #[op]
    fn add(input: u32) {
        sum += input;
        give_up_above!(sum, 9);
    }

    flow! { start | add -> add; }

    trace! { total() -> 12; add(5); add(7); }
}

#[test]
fn a_recording_ends_where_a_macro_returns() {
    assert_eq!(Total::watch([4, 4, 4, 4], |_| {}), Ok(Break(12)));
}
