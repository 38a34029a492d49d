//! What exploring finds. The faults of the paper's programs are in `pasting`.

use std::fmt;
use std::panic::catch_unwind;

use from_traces::inspect::{Doubt, Literal, explore};
use proptest::collection::vec;

use crate::programs::*;

fn euclid(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { euclid(b, a % b) }
}

#[test]
fn gcd_lacks_the_trace_for_zero() {
    let search = explore((0..100u64, 0..100u64), |&(a, b)| gcd_record(a, b));
    let report = search.reference(|&(a, b)| euclid(a, b)).run();
    let [finding] = report.findings() else { panic!("{report}") };
    assert_eq!((finding.doubt(), finding.input()), (Doubt::Panic, &(0, 0)));
    let trace = finding.trace();
    assert!(
        trace.starts_with("trace! { gcd(0, 0) -> 0;\n    // `step` panics at tests"),
        "{trace}"
    );

    let panic = catch_unwind(|| report.assert_ok()).unwrap_err();
    assert!(
        panic.downcast_ref::<String>().unwrap().starts_with("on (0, 0), `gcd` panics\n\ntrace!")
    );
}

#[test]
fn a_fault_that_keeps_coming_up_hides_no_rare_one() {
    let search = explore((0..5000u64, 0..2u64), |&(a, b)| gcd_record(a, b));
    let report = search.property(|&(a, _), _| a < 4995).cases(20_000).run();
    let doubts: Vec<_> = report.findings().iter().map(|it| it.doubt()).collect();
    assert_eq!((report.cases(), &doubts[..]), (20_000, &[Doubt::Panic, Doubt::Property][..]));
}

#[test]
fn a_sound_program_passes() {
    let search = explore((0..100u64, 1..100u64), |&(a, b)| gcd_record(a, b));
    let report = search
        .reference(|&(a, b)| euclid(a, b))
        .property(|it, gcd| it.1 % gcd == 0)
        .cases(50)
        .run();
    assert_eq!(report.to_string(), "cases: 50, findings: 0");
}

#[test]
fn runs_that_raise_no_doubt_format_nothing() {
    #[derive(Clone, Copy, PartialEq, PartialOrd)]
    struct Mute(u8);

    impl fmt::Debug for Mute {
        fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
            panic!("formatted")
        }
    }

    impl Literal for Mute {}

    explore(0..9u8, |&n| largest_record(&[Mute(n), Mute(4)])).run().assert_ok();
}

#[test]
fn an_endless_run() {
    let report = explore(0..1000, |&n| halve_record(n)).max_steps(600).run();
    let [finding] = report.findings() else { panic!("{report}") };
    assert_eq!(finding.doubt(), Doubt::Unfinished);
    assert!(finding.input() % 2 == 1 && *finding.input() < 10, "{report}");
}

#[test]
fn an_unwitnessed_edge_hides_no_fault() {
    let search = || explore(vec(0..50u8, 0..4), |items| largest_record(items));
    let report = search().property(|items, best| items.first() == best.as_ref()).run();
    let found: Vec<_> = report.findings().iter().map(|it| (it.doubt(), &it.input()[..])).collect();
    let edge = Doubt::Unwitnessed { from: "start", to: "end" };
    assert_eq!(found, [(Doubt::Property, &[0, 1][..]), (edge, &[])]);
    assert_eq!(report.findings()[1].trace(), "trace! { largest::<u8>(&[]) -> None; }");

    let report = search().allow_unwitnessed().run();
    assert_eq!(report.to_string(), "cases: 1000, findings: 0\nnever taken: start -> advance");
}

#[test]
fn a_property_may_assert() {
    let report = explore(vec(0..50u8, 1..4), |items| largest_record(items)).property(|_, best| {
        assert!(*best < Some(20), "too large");
        true
    });
    assert!(
        report.run().to_string().starts_with("on [20], `largest` breaks a property: too large\n")
    );
}

#[test]
fn a_seed_gives_the_same_inputs_each_time() {
    let inputs = |seed| {
        let seen = std::cell::RefCell::new(Vec::new());
        let search = explore(1..u64::MAX, |&b| {
            seen.borrow_mut().push(b);
            gcd_record(1, b)
        });
        search.seed(seed).cases(3).run().assert_ok();
        seen.into_inner()
    };
    assert_eq!(inputs(1), inputs(1));
    assert_ne!(inputs(1), inputs(2));
}

#[test]
fn the_outputs_of_a_machine_against_a_reference() {
    let change = |&coins: &u32| {
        let mut change = 0;
        let inputs = [ShopInput::Order("tea"), ShopInput::Pay(coins)];
        let keep = |output| {
            if let ShopOutput::Pay(coins) = output {
                change = coins
            }
        };
        Shop::record(1, inputs, keep).map(|_| change)
    };
    let report = explore(0..100u32, change).reference(|coins| coins.saturating_sub(4)).run();
    let expected = "on 4, `shop` gives 1, but the reference gives 0\n\ntrace! { shop(1) -> true;";
    assert!(report.to_string().starts_with(expected), "{report}");
}
